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

mod analysis;
#[cfg(feature = "command")]
#[doc(hidden)]
pub mod command;
mod diagnostic;
#[doc(hidden)]
pub mod embedding;
mod emit;
mod entry;
#[cfg(feature = "interactive")]
mod evaluator;
#[cfg(feature = "interactive")]
#[cfg_attr(
    not(feature = "command"),
    expect(dead_code, unused_imports, reason = "the playground explains only messages")
)]
mod explain;
#[cfg(feature = "guests")]
pub mod guests;
mod idioms;
mod ir;
mod layout;
mod lower;
#[cfg(feature = "command")]
mod lsp;
mod middle;
mod names;
#[cfg(feature = "interactive")]
mod page;
mod plain;
#[cfg(feature = "interactive")]
#[doc(hidden)]
pub mod playground;
mod shape;
mod source;
mod syntax;
mod teach;
mod traps;
mod tree;
mod tune;

pub use diagnostic::{Diagnostic, Diagnostics};
pub use emit::{Comments, Form, Style};
pub use entry::build;
pub use entry::fix::{Fixed, fix};
#[cfg(feature = "command")]
#[doc(hidden)]
pub use entry::stages;
#[doc(hidden)]
pub use entry::{mapping, watching};
pub use source::{Position, Source};

use analysis::Facts;
use diagnostic::Report;
use emit::source_map::SourceMap;
use names::Memory;
use tree::Program;

/// An accepted program, as Rust.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The text of a Rust file.
    pub rust: String,
    /// Warnings only.
    pub warnings: Diagnostics,
}

/// The errors and warnings about a program.
pub fn check(source: &Source) -> Diagnostics {
    front_end(source).diagnostics
}

/// Translates a program to the plain form, with all its comments. The same source always gives the same Rust.
///
/// # Errors
///
/// If the program is rejected: its errors, with any warnings among them.
pub fn translate(source: &Source, form: Form) -> Result<Translation, Diagnostics> {
    translate_as(source, form, Style::default())
}

/// As [`translate`], in any [`Style`].
///
/// # Errors
///
/// If the program is rejected: its errors, with any warnings among them.
pub fn translate_as(source: &Source, form: Form, style: Style) -> Result<Translation, Diagnostics> {
    translate_with(source, form, style, None)
}

fn translate_with(
    source: &Source,
    form: Form,
    style: Style,
    map: Option<&mut SourceMap>,
) -> Result<Translation, Diagnostics> {
    let Checked { program, facts, diagnostics } = front_end(source);
    let Some(facts) = facts else { return Err(diagnostics) };
    Ok(Translation {
        rust: back_end(&program, &facts, source, form, style, map),
        warnings: diagnostics,
    })
}

/// The text of the Rust for an accepted `program`.
fn back_end(
    program: &Program,
    facts: &Facts,
    source: &Source,
    form: Form,
    style: Style,
    map: Option<&mut SourceMap>,
) -> String {
    let module = middle::module(program, facts, source, style);
    emit::text(module, program, source, form, map)
}

/// What the front end has made of a source.
struct Checked {
    /// If there are errors, this has error nodes.
    program: Program,
    /// `None` if there are errors.
    facts: Option<Facts>,
    diagnostics: Diagnostics,
}

/// The one front end.
fn front_end(source: &Source) -> Checked {
    front_end_with(source, None)
}

/// A `memory` only makes it quicker.
fn front_end_with(source: &Source, memory: Option<&mut Memory>) -> Checked {
    let mut report = Report::about(source);
    let (program, facts) = checked_tree(source, memory, &mut report);
    Checked { program, facts, diagnostics: report.finish(source).with_fixes_tried_by(check) }
}

fn checked_tree(
    source: &Source,
    memory: Option<&mut Memory>,
    report: &mut Report,
) -> (Program, Option<Facts>) {
    let parsed = syntax::parse(source, memory, report);
    let facts = (!report.has_errors()).then(|| analysis::facts(&parsed.program, &[]));
    if let Some(facts) = &facts {
        analysis::check(&parsed.program, facts, source, report);
        traps::check(&parsed, facts, source, report);
    }
    (parsed.program, facts.filter(|_| !report.has_errors()))
}
