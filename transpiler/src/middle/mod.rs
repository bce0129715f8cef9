//! The middle of the transpiler, which turns the tree and its facts into a finished [`ir::Module`].
//!
//! ```text
//! lower -> idioms -+-> plain -> teach -> functions     the plain form
//!                  +-> tune ----------> functions      the tuned form
//! ```
//!
//! The *plain form* is Rust for reading, and the *tuned form* is Rust for running. That picture is
//! only the rough order. Start with [`ir`], which shows what the passes work on, and with
//! [`passes`], which lists them in their exact order.
//! [`module::build`] is the way in.
//!
//! The modules below are listed in three groups. Apart from tests, none imports from a later group.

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
