//! A translation that reports assignments as it runs, for this project's own tools and tests. It may
//! change in any release.

use std::fmt;

use crate::driver::{Checked, Translation, checked};
use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::{Diagnostics, Report};
use crate::front_end::source::{Source, abridged};
use crate::front_end::tree::{Program, Variable, VariableId};
use crate::front_end::{analysis, syntax};
use crate::middle::style::Style;
use crate::output::Form;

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
    declared: String,
}

/// As [`translate`](crate::translate), but the Rust reports each assignment to the variables that
/// have these `names`.
///
/// # Errors
///
/// If the program is rejected, or has no variable of some name.
pub fn translate(source: &Source, form: Form, names: &[String]) -> Result<Translation, Refusal> {
    let (program, facts, warnings) = checked_for_watching(source, names)?;
    let rust = crate::driver::back_end(&program, &facts, source, form, Style::default(), None);
    Ok(Translation { rust, warnings })
}

/// An accepted program, the facts for watching the variables with these `names`, and its warnings.
pub(crate) fn checked_for_watching(
    source: &Source,
    names: &[String],
) -> Result<(Program, Facts, Diagnostics), Refusal> {
    let Checked { program, facts, diagnostics } = checked(source);
    let Some(mut facts) = facts else { return Err(Refusal::Rejected(diagnostics)) };
    let mut watched = Vec::new();
    for name in names {
        watched.extend(variables_named(name, &program, source).map_err(Refusal::Unknown)?);
    }
    if !watched.is_empty() {
        facts = analysis::facts(&program, &watched);
    }
    Ok((program, facts, diagnostics))
}

/// In every scope. `name` is any spelling, with or without its slashes or its quote, or else a
/// string to match.
pub(crate) fn variables_named(
    name: &str,
    program: &Program,
    source: &Source,
) -> Result<Vec<VariableId>, UnknownName> {
    let pattern = name.trim_matches('/');
    let class =
        syntax::parse_name(&Source::new("", format!("/{pattern}/")), &mut Report::default());
    let named = program.variables.iter().filter(|(_, variable)| match &class {
        _ if name == ALL => true,
        Some(class) => variable.dfa == *class,
        None => variable.dfa.matches(pattern) || variable.dfa.matches(&format!("'{pattern}")),
    });
    let named: Vec<_> = named.map(|(id, _)| id).collect();
    if named.is_empty() && name != ALL {
        Err(UnknownName::new(name, program, source))
    } else {
        Ok(named)
    }
}

impl UnknownName {
    fn new(name: &str, program: &Program, source: &Source) -> Self {
        let declared = listed(program.variables.iter().map(|(_, variable)| variable), source);
        Self { name: abridged(name), declared }
    }
}

/// The first few of the `variables`, as they are declared.
pub(crate) fn listed<'a>(variables: impl Iterator<Item = &'a Variable>, source: &Source) -> String {
    let names =
        variables.take(LISTED + 1).map(|variable| abridged(source.slice(variable.declared_at)));
    let names: Vec<_> = names.collect();
    match names.split_at_checked(LISTED) {
        Some((listed, [_, ..])) => listed.join(", ") + " and more",
        _ if names.is_empty() => "none".into(),
        _ => names.join(", "),
    }
}

impl fmt::Display for UnknownName {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, declared } = self;
        write!(formatter, "there is no variable `{name}` to watch; the program declares {declared}")
    }
}
