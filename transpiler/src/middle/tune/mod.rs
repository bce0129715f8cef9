//! Statements that are right -> statements that run quickly. Only the tuned form goes through these
//! passes, and they may do anything that no run can tell apart.
//!
//! Afterwards an endless loop is a Rust loop, and each hot loop has a second version in machine words.

mod counters;
pub(crate) mod endless;
mod entries;
pub(crate) mod host;
mod labels;
mod pieces;
pub(crate) mod quotients;
mod resume;
pub(crate) mod reuse;
mod signed;
pub(crate) mod turns;
pub(crate) mod words;
