//! Runs the Rust examples of the READMEs and the manual as doctests.

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/embedding.md")]
#[doc = include_str!("../docs/guests.md")]
#[doc = include_str!("../macro/README.md")]
#[doc = include_str!("../oozly-rt/README.md")]
#[doc = include_str!("../transpiler/README.md")]
mod manual {}
