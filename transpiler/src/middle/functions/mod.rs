//! A dynast's statements -> its functions, in either form.
//!
//! Afterwards each function is of a size that rustc takes quickly, and each local has a name.

mod locals;
mod parts;
pub(crate) mod size;

pub(crate) use locals::{name_locals, shared_locals};
pub(crate) use parts::{split, weight};
