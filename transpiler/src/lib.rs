//! Translates Oozlybub and Murphy, Chris Pressey's esoteric language, to readable Rust.
//!
//! ```
//! use oozly2rs::{Form, Source};
//!
//! let source = Source::new("hi.oozm", "dynast(1) <-> write 72 + write 105");
//! let translation = oozly2rs::translate(&source, Form::Program)?;
//! assert!(translation.rust.contains(r#"rt.print("Hi")?;"#));
//!
//! let diagnostics = oozly2rs::check(&Source::new("oops.oozm", "dynast(1) <-> write (65)"));
//! assert_eq!(diagnostics.iter().next().unwrap().code(), "plain-parens");
//! # Ok::<(), oozly2rs::Diagnostics>(())
//! ```
//!
//! The Rust compiles against the `oozly-rt` crate. [`build`] does the job from a build script, and
//! the `oozly` crate from a macro. The default feature `command` builds the `oozly2rs` command; a
//! library user can do without it. The feature `guests` adds the module of that name, for Brainfuck
//! and ten more languages.

// These are in the order of the pipeline, and each imports only those above it.
mod front_end;

mod middle;

mod output;

mod driver;

#[cfg(feature = "guests")]
pub mod guests;

mod tools;

pub use driver::fix::{Fixed, fix};
pub use driver::{Translation, check, translate, translate_as};
#[doc(hidden)]
pub use driver::{mapping, watching};
pub use front_end::diagnostic::{Diagnostic, Diagnostics};
pub use front_end::source::{Position, Source};
pub use middle::style::{Comments, Style};
pub use output::Form;
pub use tools::build;
#[doc(hidden)]
pub use tools::embedding;
#[cfg(feature = "interactive")]
#[doc(hidden)]
pub use tools::playground;
#[cfg(feature = "command")]
#[doc(hidden)]
pub use tools::{command, stages};
