//! The front end as the `oozly` macros need it. Their crate pins this one's exact version, and
//! nothing here is meant for anyone else.

use std::mem;
use std::ops::Range;

use proc_macro2::TokenStream;

use crate::diagnostic::Report;
use crate::names::field_name;
use crate::tree::Program;
use crate::{
    Checked, Diagnostic, Diagnostics, Position, Source, Style, analysis, emit, front_end, middle,
    syntax,
};

pub use crate::source::Dialect;
pub use crate::syntax::block_comment_length;

/// An offset in a macro's input, and its line and column in the user's file.
pub struct Anchor {
    /// In bytes.
    pub offset: usize,
    /// From 1.
    pub line: usize,
    /// From 1.
    pub column: usize,
}

/// A macro's input, with the rising `anchors` that tie it to the file `name`.
pub fn source(name: &str, text: &str, dialect: Dialect, anchors: &[Anchor]) -> Source {
    let position =
        |anchor: &Anchor| Position { line: anchor.line as u32, column: anchor.column as u32 };
    Source::new(name, text)
        .embedded(dialect, anchors.iter().map(|anchor| (anchor.offset as u32, position(anchor))))
}

/// The contents of a module for the program, where `runtime` is the path to `oozly_rt`.
///
/// A rejected program has no dynasts, but keeps its globals: code that uses them should not add
/// errors of its own.
pub fn module(source: &Source, runtime: &TokenStream) -> (TokenStream, Diagnostics) {
    let Checked { mut program, facts, diagnostics } = front_end(source);
    let facts = facts.unwrap_or_else(|| {
        program = Program { variables: mem::take(&mut program.variables), ..Program::default() };
        analysis::facts(&program, &[])
    });
    let module = middle::module(&program, &facts, source, Style::Tuned);
    (emit::tokens(module, &program, source, runtime), diagnostics)
}

/// The field for a `source` that is one name.
pub fn field(source: &Source) -> Result<String, Diagnostics> {
    let mut report = Report::default();
    syntax::parse_name(source, &mut report)
        .map(|dfa| field_name(&dfa))
        .ok_or_else(|| report.finish(source))
}

/// The messages to show, and the line that stands for those that are left out.
pub fn abridged(
    diagnostics: &Diagnostics,
) -> (impl Iterator<Item = Diagnostic<'_>>, Option<String>) {
    (diagnostics.abridged(), diagnostics.draft_advice("`draft;` before the program"))
}

/// Whether `fix` would mend it.
pub fn is_mechanical(diagnostic: Diagnostic) -> bool {
    diagnostic.message.code.is_mechanical()
}

/// The bytes of the input that a message is about.
pub fn offending_range(diagnostic: Diagnostic) -> Range<usize> {
    diagnostic.message.primary.span.range()
}

/// A message without its snippet, for rustc to show under the offending tokens.
pub fn prose(diagnostic: Diagnostic) -> String {
    diagnostic.prose()
}

/// A file's bytes, or enough of them to show that it is over the size limit.
pub fn read(file: impl std::io::Read) -> std::io::Result<Vec<u8>> {
    Source::read_bytes(file)
}
