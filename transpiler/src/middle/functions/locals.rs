//! Decides how each local is declared in the Rust: in the frame or in a function, under which name,
//! whether it is `mut`, and whether its value can be moved.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::middle::ir::{
    Access, Action, Binding, Block, Function, LocalId, Locals, Location, Statement, WordLoop,
};

/// The locals that have to go in the dynast's frame: those that a loop in words mentions, and those
/// that more than one of the `functions` mentions.
pub(crate) fn shared_locals(functions: &[Function], word_loops: &[WordLoop]) -> BTreeSet<LocalId> {
    let locals_of = |block| Statement::mentions(block).into_iter().filter_map(Location::as_local);
    let mut shared = BTreeSet::new();
    for word_loop in word_loops {
        shared.extend(locals_of(&word_loop.body));
    }
    if functions.len() > 1 {
        let mut in_earlier_function = BTreeSet::new();
        for function in functions {
            for local in locals_of(&function.body) {
                if !in_earlier_function.insert(local) {
                    shared.insert(local);
                }
            }
        }
    }
    shared
}

/// Gives a binding to each local of `function` that is not in the `frame`, and finds those that can
/// be moved. The function's variables must have their bindings already.
pub(crate) fn name_locals(function: &mut Function, locals: &Locals, frame: &BTreeSet<LocalId>) {
    let mut counter = UsageCounter::default();
    counter.block(&function.body, 0);
    let mut usages: Vec<_> =
        counter.usages.into_iter().filter(|(local, _)| !frame.contains(local)).collect();
    usages.sort_by_key(|(_, usage)| usage.first);

    // A local's name is free again after its last mention. A variable's name never is.
    let mut busy_until: HashMap<_, _> =
        function.bindings.values().map(|binding| (binding.name.clone(), usize::MAX)).collect();
    for (local, usage) in usages {
        let mut name = locals[local].stem.to_string();
        let mut number = 1;
        while busy_until.get(&name).is_some_and(|&last| usage.first <= last) {
            number += 1;
            name = format!("{}_{number}", locals[local].stem);
        }
        busy_until.insert(name.clone(), usage.last);
        let access = if usage.writes > 1 { Access::Mutable } else { Access::Owned };
        function.bindings.insert(Location::Local(local), Binding { name, access });
        if usage.reads == 1 {
            function.consumed.insert(local);
        }
    }
}

/// A walk through a function that finds the [`Usage`] of each local.
#[derive(Default)]
struct UsageCounter {
    usages: BTreeMap<LocalId, Usage>,
    /// The number of the latest statement. Statements are numbered from 1, in the order of the
    /// Rust.
    statement_number: usize,
}

/// How one function uses one local.
struct Usage {
    /// The number of the statement that first mentions the local.
    first: usize,
    /// The number of the last statement that mentions the local, or of the last one within that.
    last: usize,
    /// How many loops enclose the local's `let`.
    loop_depth: usize,
    /// How often the local is read. A read in a loop that its `let` is outside counts as two, since
    /// it may be repeated.
    reads: usize,
    /// How often the local is written, including by its `let`.
    writes: usize,
}

impl UsageCounter {
    fn block(&mut self, block: &Block, loop_depth: usize) {
        for statement in block {
            self.statement_number += 1;
            let first = self.statement_number;
            statement.own_mentions(&mut |location| {
                if let Location::Local(local) = location {
                    let unused = Usage { first, last: first, loop_depth, reads: 0, writes: 0 };
                    self.usages.entry(local).or_insert(unused);
                }
            });
            let is_loop = matches!(statement.action, Action::Loop(_) | Action::Repeat(_));
            for inner in statement.blocks() {
                self.block(inner, loop_depth + usize::from(is_loop));
            }
            // This comes after the blocks, because the value of a choice is evaluated after its
            // body.
            self.count(statement, loop_depth);
        }
    }

    /// Counts the reads and writes of `statement` itself.
    fn count(&mut self, statement: &Statement, loop_depth: usize) {
        let now = self.statement_number;
        statement.own_mentions(&mut |location| {
            if let Some(usage) = self.usage(location) {
                usage.last = now;
            }
        });
        statement.own_writes(&mut |location| {
            if let Some(usage) = self.usage(location) {
                usage.writes += 1;
            }
        });
        statement.walk_expressions(&mut |expression| {
            if let Some(location) = expression.as_place()
                && let Some(usage) = self.usage(location)
            {
                usage.reads += if loop_depth > usage.loop_depth { 2 } else { 1 };
            }
        });
    }

    /// The entry for `location`, if that is a local.
    fn usage(&mut self, location: Location) -> Option<&mut Usage> {
        self.usages.get_mut(&location.as_local()?)
    }
}
