//! The front end: the bytes of a file -> a typed tree, the facts about it, and messages for its author.
//!
//! [`source`] decodes the text. [`syntax`] parses it into the [`tree`], and asks [`names`] which
//! variable each pattern stands for. [`analysis`] works out what is known without running the program,
//! and [`traps`] warns where it does not mean what it looks like. All of them report through [`diagnostic`].

pub(crate) mod analysis;
pub(crate) mod diagnostic;
pub(crate) mod names;
pub(crate) mod source;
pub(crate) mod syntax;
pub(crate) mod traps;
pub(crate) mod tree;
