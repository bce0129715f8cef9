//! Rewrites correct statements into those that a person would have written. Only the plain form
//! goes through these steps.
//!
//! | module | what holds afterwards |
//! |---|---|
//! | [`branches`] | Guards have become `if`, `&&` and `else`. |
//! | [`characters`] | Literals that stand for characters are shown as characters. |
//! | [`lints`], [`dead_stores`] | Every lint is either avoided or expected. |
//! | [`bindings`] | The variables that a function uses have short names. |
//! | [`fields`] | Each field that is never read has a reason for that. |
//!
//! None of this depends on how the source is laid out, or on its comments.

pub(crate) mod bindings;
pub(crate) mod branches;
pub(crate) mod characters;
mod dead_stores;
pub(crate) mod fields;
pub(crate) mod lints;
