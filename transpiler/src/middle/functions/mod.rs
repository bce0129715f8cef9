//! Turns the statements of a dynast into Rust functions. Both forms go through this, after their
//! passes.
//!
//! Afterwards each function is of a size that rustc compiles quickly, and each local has a name or
//! is a field of the frame. The *frame* is a struct of the locals that several functions share.

mod locals;
mod parts;
pub(crate) mod size;

pub(crate) use locals::{name_locals, shared_locals};
pub(crate) use parts::{split, weight};
