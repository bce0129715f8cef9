//! A program as a person would write it -> a strict one.
//!
//! The front end already knows the cure for a repeated spelling, for wrong parens and for quotes. Here
//! those cures are applied, and not shown.

use crate::driver::{check, checked_tree};
use crate::front_end::diagnostic::{Diagnostics, Edit, Message, Report};
use crate::front_end::source::{Source, Span, limits};

/// A strict program.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fixed {
    /// The corrected file, in the encoding that it came in.
    pub contents: Vec<u8>,
    /// Warnings only, at their places in the original.
    pub warnings: Diagnostics,
}

/// The edits that `fix` would make, whatever else is wrong with the program.
#[cfg(feature = "interactive")]
pub(crate) fn repairs(source: &Source) -> Vec<Edit> {
    let mut report = Report::repairing();
    crate::front_end::syntax::parse(source, None, &mut report);
    report.take_repairs().unwrap_or_default()
}

/// Respells repeated names, corrects the counts of dotted parens, puts dots in plain ones, and turns
/// quoted characters into numbers. Layout and comments stay as they are, and so does a program that is accepted already.
///
/// # Errors
///
/// If the program has errors of any other kind.
pub fn fix(source: &Source) -> Result<Fixed, Diagnostics> {
    let (edits, warnings) = corrections(source)?;
    Ok(Fixed { contents: source.edited(&edits), warnings })
}

/// The edits that make a program strict, and its warnings.
pub(crate) fn corrections(source: &Source) -> Result<(Vec<Edit>, Diagnostics), Diagnostics> {
    let mut report = Report::repairing();
    checked_tree(source, None, &mut report);
    let edits = report.take_repairs().unwrap_or_else(|| {
        let what = "the corrected source would be too long";
        report.add(Message::limit(Span::default(), what, limits::SOURCE_BYTES, "bytes"));
        Vec::new()
    });
    let diagnostics =
        report.finish(source).with_fixes_tried_by(|edited| check(&edited.clone().draft()));
    if diagnostics.has_errors() {
        return Err(diagnostics);
    }

    // Longer names and more parens can take a program past a limit.
    let after = check(&source.corrected(&source.edited(&edits)));
    if after.has_errors() { Err(after) } else { Ok((edits, diagnostics)) }
}
