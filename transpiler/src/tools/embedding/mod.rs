//! Programs inside Rust, for the `oozly` macros and for the command. The macros' crate pins this
//! one's exact version, and nothing here is meant for anyone else.

mod angles;
mod inline;
mod rust_file;

use std::mem;
use std::ops::Range;

use proc_macro2::TokenStream;

use crate::driver::watching::{self, UnknownName};
use crate::driver::{Checked, checked};
use crate::front_end::diagnostic::{Diagnostic, Diagnostics, Report};
use crate::front_end::names::field_name;
use crate::front_end::source::Position;
use crate::front_end::source::{self, Source, abridged as abridged_name};
use crate::front_end::tree::{Program, Scope, Type, Variable};
use crate::front_end::{analysis, syntax};
use crate::middle;
use crate::middle::style::{Comments, Style};
use crate::output;

pub use crate::front_end::source::Dialect;
pub use crate::front_end::syntax::{FRAGMENT_BRACKETS, gap_length};
pub use angles::closing_angle;
pub use inline::{InlineProgram, programs_in};
pub use rust_file::{Call, RustFile, RustToken};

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
    let anchor = |&Anchor { offset, line, column }: &Anchor| source::Anchor {
        offset: offset as u32,
        offset_in_file: 0,
        position: Position { line: line as u32, column: column as u32 },
    };
    Source::new(name, text).embedded(dialect, anchors.iter().map(anchor))
}

/// The same input, for a macro that is an expression. As tokens, it may name Rust variables.
pub fn in_expression(source: Source) -> Source {
    source.in_expression()
}

/// The text of a macro's input.
pub fn text(source: &Source) -> &str {
    source.text()
}

/// What a macro needs of a program.
pub struct Module {
    /// A rejected program has no dynasts, but keeps its globals: code that uses them should not add
    /// errors of its own.
    pub items: TokenStream,
    /// Its errors and warnings.
    pub diagnostics: Diagnostics,
    /// A rejected program has none.
    pub rust_variables: Vec<RustVariable>,
    /// Each name to watch that stands for no variable, after its index among those names.
    pub unknown_names: Vec<(usize, UnknownName)>,
}

/// A `'name` of a program.
pub struct RustVariable {
    /// Where each of its mentions starts in the input, in bytes. There is at least one.
    pub mentions: Vec<usize>,
    /// The position of the first of those.
    pub position: Position,
    /// Its field of `Globals`.
    pub field: String,
    /// What Rust has to supply.
    pub shape: RustKind,
    /// Whether the program assigns it, or stores into it, anywhere.
    pub is_changed: bool,
}

/// The seven types, as far as Rust tells them apart.
#[derive(Clone, Copy)]
pub enum RustKind {
    /// `i` or `p`
    Integer,
    /// `a`
    Array,
    /// `b`, `t`, `z` or `c`
    Logic,
}

/// The module for the program, where `runtime` is the path to `oozly_rt`.
pub fn module(source: &Source, names_to_watch: &[String], runtime: &TokenStream) -> Module {
    let Checked { mut program, facts, diagnostics } = checked(source);
    let (mut watched, mut unknown_names) = (Vec::new(), Vec::new());
    for (index, name) in names_to_watch.iter().enumerate().filter(|_| facts.is_some()) {
        match watching::variables_named(name, &program, source) {
            Ok(variables) => watched.extend(variables),
            Err(unknown) => unknown_names.push((index, unknown)),
        }
    }
    if facts.is_none() {
        program = Program { variables: mem::take(&mut program.variables), ..Program::default() };
    }
    let facts = facts.filter(|_| watched.is_empty());
    let facts = facts.unwrap_or_else(|| analysis::facts(&program, &watched));
    let style = if watched.is_empty() { Style::Tuned } else { Style::Plain(Comments::None) };
    let module = middle::module::build(&program, &facts, source, style);

    let from_rust = (program.variables.iter())
        .filter(|(_, variable)| variable.is_from_rust && !diagnostics.has_errors());
    let rust_variables =
        from_rust.map(|(id, variable)| RustVariable::new(variable, facts[id].is_changed, source));
    Module {
        rust_variables: rust_variables.collect(),
        items: output::tokens(module, &program, source, runtime),
        diagnostics,
        unknown_names,
    }
}

impl RustVariable {
    fn new(variable: &Variable, is_changed: bool, source: &Source) -> Self {
        let mentions = [&variable.declared_at].into_iter().chain(&variable.used_at);
        Self {
            mentions: mentions.map(|name| name.start as usize).collect(),
            position: source.position(variable.declared_at.start),
            field: variable.field.clone(),
            shape: match variable.ty {
                Type::Integer | Type::Prime => RustKind::Integer,
                Type::Array => RustKind::Array,
                Type::Logic(_) => RustKind::Logic,
            },
            is_changed,
        }
    }
}

/// The field for a `source` that is one name.
pub fn field(source: &Source) -> Result<String, Diagnostics> {
    let mut report = Report::default();
    syntax::parse_name(source, &mut report)
        .map(|dfa| field_name(&dfa))
        .ok_or_else(|| report.finish(source))
}

/// Why the `Globals` of `module`, which has this `source`, have no field for the valid `name`.
/// `None` if they have one, or if the program is rejected.
pub fn missing_field(name: &Source, module: &str, source: &Source) -> Option<String> {
    let (dfa, checked) = (syntax::parse_name(name, &mut Report::default())?, checked(source));
    let variables = || checked.program.variables.iter().map(|(_, variable)| variable);
    let globals = || variables().filter(|variable| variable.scope == Scope::Global);
    if checked.facts.is_none() || globals().any(|variable| variable.dfa == dfa) {
        return None;
    }
    let name = abridged_name(name.text().trim());
    let cure = "declare it among the globals, in a stream with no dynast";
    Some(match variables().find(|variable| variable.dfa == dfa) {
        Some(private) => format!(
            "`{name}` is private to a dynast of `{module}`, and Rust can reach only globals\n\
             help: it is declared on line {}; {cure}: `VARIABLES ARE {} {name}. {{@+}}{{@>}}`",
            source.position(private.declared_at.start).line,
            private.ty.letter(),
        ),
        None => format!(
            "`{module}` has no variable `{name}`\nnote: its globals are: {}\nhelp: name one of those, or {cure}",
            watching::listed(globals(), source)
        ),
    })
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
