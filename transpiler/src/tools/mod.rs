//! What is built on the transpiler: the command, the language server, the evaluator and the page, and
//! the support for macros, build scripts and the playground.

pub mod build;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
#[doc(hidden)]
pub mod embedding;
#[cfg(feature = "interactive")]
mod evaluator;
#[cfg(feature = "interactive")]
#[cfg_attr(
    not(feature = "command"),
    expect(dead_code, unused_imports, reason = "the playground explains only messages")
)]
mod explain;
#[cfg(feature = "command")]
mod lsp;
#[cfg(feature = "interactive")]
mod page;
#[cfg(feature = "interactive")]
#[doc(hidden)]
pub mod playground;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod stages;
