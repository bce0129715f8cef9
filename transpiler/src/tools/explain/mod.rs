//! A program as the front end has understood it, and what each kind of message means.

mod codes;
mod dot;
mod grouping;
mod loops;

use std::collections::{HashMap, HashSet};

use crate::front_end::analysis::Facts;
use crate::front_end::source::{Position, Source, abridged, printable};
use crate::front_end::tree::{Program, Variable};

pub(crate) use codes::{code, entry};
pub(crate) use dot::dot;
pub(crate) use grouping::explicit;
pub(crate) use loops::fates;

/// More spellings of one variable than this are only counted.
const SPELLINGS_SHOWN: usize = 40;

/// Characters of a loop's heading.
const HEADING_SHOWN: usize = 80;

/// The streams, variables and dynasts of `program`, accepted or not; and its loops, if it has `facts`.
pub(crate) fn explain(program: &Program, facts: Option<&Facts>, source: &Source) -> String {
    let mut lines = vec!["PARSE STREAMS".to_string()];
    for (number, pieces) in (1..).zip(program.streams.iter().map(|stream| &stream.text)) {
        lines.push(format!(
            "\nstream {number}, from line {}",
            source.position(pieces[0].start).line
        ));
        lines.extend(source.lines_of(pieces).iter().map(|line| format!("    {line}")));
    }

    lines.push("\nVARIABLES".into());
    let owners = program
        .dynasts
        .iter()
        .flat_map(|dynast| dynast.privates.iter().map(move |&id| (id, dynast)));
    let owners: HashMap<_, _> = owners.collect();
    for (id, variable) in program.variables.iter() {
        let global = if variable.is_from_rust { "global, and a Rust variable" } else { "global" };
        let scope = owners.get(&id).map_or(global.into(), |dynast| {
            format!("private to dynast {}", abridged(dynast.label.digits()))
        });
        lines.extend([
            format!("\n{}", source.slice(variable.declared_at)),
            format!("    type:      {}", variable.ty),
            format!("    scope:     {scope}"),
        ]);
        if !variable.is_from_rust {
            lines.push(format!("    spellings: {}", spellings(variable, source)));
            lines.push(format!("    names:     {}", variable.sample_names()));
        }
        lines.push(format!("    field:     {}", variable.field));
    }

    lines.push("\nDYNASTS\n\nPlain parens show how each one groups. A `,then` guards all that follows it in its parens.".into());
    for dynast in &program.dynasts {
        lines.push(format!("\ndynast({}) <->", dynast.label.digits()));
        lines.push(format!("    {}", grouping::explicit(&dynast.body, &program.variables, source)));
    }

    let fates = facts.map(|facts| fates(program, facts, source)).unwrap_or_default();
    lines.extend((!fates.is_empty()).then(|| "\nLOOPS".into()));
    for (heading, fate) in fates {
        let Position { line, column } = source.position(heading.start);
        let words = Vec::from_iter(source.slice(heading).split_whitespace());
        lines
            .push(format!("\n{line}:{column}: {}", abridged_heading(&printable(&words.join(" ")))));
        lines.extend(
            fate.split_inclusive(". ").map(|sentence| format!("    {}", sentence.trim_end())),
        );
    }
    lines.join("\n") + "\n"
}

fn abridged_heading(heading: &str) -> String {
    match heading.char_indices().nth(HEADING_SHOWN) {
        Some((end, _)) => format!("{}…", &heading[..end]),
        None => heading.into(),
    }
}

fn spellings(variable: &Variable, source: &Source) -> String {
    let mut seen = HashSet::new();
    let all = [variable.declared_at]
        .into_iter()
        .chain(variable.used_at.iter().copied())
        .map(|name| source.slice(name));
    let distinct: Vec<_> = all.filter(|&spelling| seen.insert(spelling)).collect();
    match distinct.split_at_checked(SPELLINGS_SHOWN) {
        Some((shown, more @ [_, ..])) => format!("{} and {} more", shown.join(" "), more.len()),
        _ => distinct.join(" "),
    }
}
