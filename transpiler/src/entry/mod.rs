//! The library's ways in, besides `check` and `translate`. `lib.rs` gives each its public path.

pub mod build;
pub(crate) mod fix;
#[doc(hidden)]
pub mod mapping;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod stages;
#[doc(hidden)]
pub mod watching;
