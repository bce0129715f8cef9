//! What the page says about each variable.

use std::collections::HashMap;

use serde_json::{Value, json};

use super::automaton;
use crate::front_end::source::{Source, abridged};
use crate::front_end::tree::{Program, RustNames, Scope};

const FIRST_STRINGS: usize = 4;

/// The variables, and the automata of their classes.
pub(super) fn describe(program: &Program, source: &Source) -> (Value, Value) {
    let names = RustNames::new(program, source);
    let (mut classes, mut automata) = (HashMap::new(), Vec::new());
    let variables = program.variables.iter().map(|(id, variable)| {
        let class = *classes.entry(&variable.dfa).or_insert_with(|| {
            automata.push(automaton::describe(&variable.dfa));
            automata.len() - 1
        });
        let empty = variable.dfa.matches("").then(String::new);
        let strings = empty.into_iter().chain(variable.dfa.shortest_names(FIRST_STRINGS));
        json!({
            "name": abridged(source.slice(variable.declared_at)),
            "type": variable.ty.letter().to_string(),
            "isGlobal": variable.scope == Scope::Global,
            "isFromRust": variable.is_from_rust,
            "field": names[id].field,
            "word": names[id].short,
            "plain": abridged(&names[id].plain),
            "strings": Value::from_iter(strings.take(FIRST_STRINGS).map(|string| abridged(&string))),
            "automaton": class,
        })
    });
    (variables.collect(), automata.into())
}
