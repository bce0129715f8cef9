//! A translation that reports assignments as it runs, for this project's own tools and tests. It may
//! change in any release.

use std::fmt;

use crate::diagnostic::Report;
use crate::source::abridged;
use crate::tree::{Program, VariableId};
use crate::{Checked, Diagnostics, Form, Source, Style, Translation, analysis, front_end, syntax};

/// The name that stands for every variable.
pub const ALL: &str = "all";

/// More variables than this are not listed.
const LISTED: usize = 12;

/// Why there is no translation.
#[derive(Debug)]
pub enum Refusal {
    /// The program has errors.
    Rejected(Diagnostics),
    /// A name stands for no variable.
    Unknown(UnknownName),
}

/// A name that stands for no variable, and the names that there are.
#[derive(Debug)]
pub struct UnknownName {
    name: String,
    declared: Vec<String>,
}

/// As [`translate`](crate::translate), but the Rust reports each assignment to the variables that
/// have these `names`.
///
/// # Errors
///
/// If the program is rejected, or has no variable of some name.
pub fn translate(source: &Source, form: Form, names: &[String]) -> Result<Translation, Refusal> {
    let Checked { program, facts, diagnostics } = front_end(source);
    if facts.is_none() {
        return Err(Refusal::Rejected(diagnostics));
    }
    let mut watched = Vec::new();
    for name in names {
        let found = variables_named(name, &program);
        if found.is_empty() && name != ALL {
            return Err(Refusal::Unknown(UnknownName::new(name, &program, source)));
        }
        watched.extend(found);
    }
    let facts = analysis::facts(&program, &watched);
    Ok(Translation {
        rust: crate::back_end(&program, &facts, source, form, Style::default(), None),
        warnings: diagnostics,
    })
}

/// In every scope. `name` is any spelling, with or without its slashes, or else a string to match.
fn variables_named(name: &str, program: &Program) -> Vec<VariableId> {
    let pattern = name.trim_matches('/');
    let class =
        syntax::parse_name(&Source::new("", format!("/{pattern}/")), &mut Report::default());
    let named = program.variables.iter().filter(|(_, variable)| match &class {
        _ if name == ALL => true,
        Some(class) => variable.dfa == *class,
        None => variable.dfa.matches(pattern),
    });
    named.map(|(id, _)| id).collect()
}

impl UnknownName {
    fn new(name: &str, program: &Program, source: &Source) -> Self {
        let declared =
            program.variables.iter().map(|(_, variable)| source.slice(variable.declared_at));
        Self { name: abridged(name), declared: declared.take(LISTED + 1).map(abridged).collect() }
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let declared = match self.declared.split_at_checked(LISTED) {
            Some((listed, [_, ..])) => listed.join(", ") + " and more",
            _ if self.declared.is_empty() => "none".into(),
            _ => self.declared.join(", "),
        };
        write!(
            formatter,
            "there is no variable `{}` to watch; the program declares {declared}",
            self.name
        )
    }
}
