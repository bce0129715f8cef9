//! Statements that are right -> statements as a person would have written them. Only the plain form
//! goes through these passes.
//!
//! Afterwards guards have become `if` and `else`, characters are shown as characters, clippy has nothing
//! unexpected to say, and each variable has a word. None of this depends on how the source is laid out,
//! or on its comments.

pub(crate) mod bindings;
pub(crate) mod branches;
pub(crate) mod characters;
pub(crate) mod fields;
pub(crate) mod lints;
mod unread;
