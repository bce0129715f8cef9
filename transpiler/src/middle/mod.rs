//! The middle: the tree and its facts -> a finished [`ir::Module`].
//!
//! ```text
//! lower -> idioms -+-> plain -> teach -> functions     the plain form
//!                  +-> tune ----------> functions      the tuned form
//! ```
//!
//! The modules are listed in three groups, and each group imports only those above it.

// What the passes work on.
pub(crate) mod context;
pub(crate) mod ir;
pub(crate) mod print_length;
pub(crate) mod style;

// The passes.
pub(crate) mod functions;
pub(crate) mod idioms;
pub(crate) mod lower;
mod plain;
mod teach;
mod tune;

// What runs them.
pub(crate) mod loop_traps;
pub(crate) mod module;
pub(crate) mod passes;
#[cfg(test)]
mod testing;
