//! Takes a source through the stages in their order: the front end, the middle and the output.
//!
//! Here are `check` and `translate`. The submodules run the same stages for another result: a corrected
//! source, a source map, or Rust that reports its assignments.

pub(crate) mod fix;
#[doc(hidden)]
pub mod mapping;
#[doc(hidden)]
pub mod watching;

use crate::front_end::analysis::{self, Facts};
use crate::front_end::diagnostic::{Diagnostics, Report};
use crate::front_end::names::Memory;
use crate::front_end::source::Source;
use crate::front_end::tree::Program;
use crate::front_end::{syntax, traps};
use crate::middle::style::Style;
use crate::middle::{self, loop_traps};
use crate::output::source_map::SourceMap;
use crate::output::{self, Form};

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
    checked(source).diagnostics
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

/// Fills in the `map`, if there is one.
fn translate_with(
    source: &Source,
    form: Form,
    style: Style,
    map: Option<&mut SourceMap>,
) -> Result<Translation, Diagnostics> {
    let Checked { program, facts, diagnostics } = checked(source);
    let Some(facts) = facts else { return Err(diagnostics) };
    let rust = back_end(&program, &facts, source, form, style, map);
    Ok(Translation { rust, warnings: diagnostics })
}

/// The text of the Rust for an accepted `program`.
pub(crate) fn back_end(
    program: &Program,
    facts: &Facts,
    source: &Source,
    form: Form,
    style: Style,
    map: Option<&mut SourceMap>,
) -> String {
    let module = middle::module::build(program, facts, source, style);
    output::text(module, program, source, form, map)
}

/// What the front end has made of a source.
pub(crate) struct Checked {
    /// If there are errors, this has error nodes.
    pub(crate) program: Program,
    /// `None` if there are errors.
    pub(crate) facts: Option<Facts>,
    pub(crate) diagnostics: Diagnostics,
}

/// Parses and checks a source. Every way into the transpiler starts here.
pub(crate) fn checked(source: &Source) -> Checked {
    checked_with(source, None)
}

/// As [`checked`]. The `memory` holds the automata of names from an earlier version of the same text,
/// which makes this quicker and changes nothing else.
pub(crate) fn checked_with(source: &Source, memory: Option<&mut Memory>) -> Checked {
    let mut report = Report::about(source);
    let (program, facts) = checked_tree(source, memory, &mut report);
    Checked { program, facts, diagnostics: report.finish(source).with_fixes_tried_by(check) }
}

/// Adds every message about `source` to the `report`. There are facts only if there is no error.
fn checked_tree(
    source: &Source,
    memory: Option<&mut Memory>,
    report: &mut Report,
) -> (Program, Option<Facts>) {
    let parsed = syntax::parse(source, memory, report);
    debug_assert!(
        report.has_errors() || parsed.program.dynasts.iter().all(|dynast| !dynast.body.has_error),
        "an error node always comes with a message"
    );
    let facts = (!report.has_errors()).then(|| analysis::facts(&parsed.program, &[]));
    if let Some(facts) = &facts {
        analysis::check(&parsed.program, facts, source, report);
        traps::check(&parsed, facts, source, report);
        loop_traps::check(&parsed.program, facts, source, report);
    }
    (parsed.program, facts.filter(|_| !report.has_errors()))
}
