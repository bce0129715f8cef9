//! Each class's minimal DFA, for Graphviz.

use std::collections::{BTreeMap, HashSet};

use crate::front_end::names::Dfa;
use crate::front_end::source::{Source, abridged};
use crate::front_end::tree::Program;

/// One graph, with a box for each class. States have the numbers that the field's hash uses.
pub(crate) fn dot(program: &Program, source: &Source) -> String {
    let mut lines = ["digraph classes {", "    rankdir=LR;", "    node [shape=circle];"]
        .map(String::from)
        .to_vec();
    let mut drawn = HashSet::new();
    let classes = program
        .variables
        .iter()
        .map(|(_, variable)| variable)
        .filter(|variable| !variable.is_from_rust && drawn.insert(&variable.dfa));
    for (class, variable) in classes.enumerate() {
        // A valid name has no character that would need escaping.
        let spelling = abridged(source.slice(variable.declared_at));
        lines.push(format!("    subgraph cluster_{class} {{"));
        lines.push(format!("        label=\"{spelling}\\n{}\";", variable.field));
        lines.extend(
            automaton(&variable.dfa, class).iter().map(|statement| format!("        {statement};")),
        );
        lines.push("    }".into());
    }
    lines.join("\n") + "\n}\n"
}

fn automaton(dfa: &Dfa, class: usize) -> Vec<String> {
    let node = |state: u32| format!("c{class}_{state}");
    let mut statements =
        vec![format!("c{class}_start [shape=point]"), format!("c{class}_start -> {}", node(0))];
    for state in dfa.states() {
        let shape = if dfa.is_accepting(state) { ", shape=doublecircle" } else { "" };
        statements.push(format!("{} [label=\"{state}\"{shape}]", node(state)));
        let mut symbols: BTreeMap<u32, Vec<String>> = BTreeMap::new();
        for edge in dfa.edges(state) {
            let symbol =
                if edge.symbol == b' ' { "space".into() } else { char::from(edge.symbol).into() };
            symbols.entry(edge.target).or_default().push(symbol);
        }
        let arrow = |(&target, symbols): (_, &Vec<_>)| {
            format!("{} -> {} [label=\"{}\"]", node(state), node(target), symbols.join(", "))
        };
        statements.extend(symbols.iter().map(arrow));
    }
    statements
}
