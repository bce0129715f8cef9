//! Turning Rust into an executable: the user's rustc and cargo, and the cache of what they make.
//!
//! [`compiler::Compiler`] is the way in.

mod cache;
mod cargo;
pub(super) mod compiler;
mod leash;
mod linker;
pub(super) mod progress;
pub(super) mod runtime;
mod rustc;
pub(super) mod rustc_messages;
mod seal;
mod surroundings;
