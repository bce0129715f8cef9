//! Names each local, and finds out how it is used.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::middle::ir::{
    Access, Action, Binding, Block, Function, LocalId, Locals, Location, Statement, WordLoop,
};

/// The locals that go in the dynast's frame.
pub(crate) fn shared_locals(functions: &[Function], word_loops: &[WordLoop]) -> BTreeSet<LocalId> {
    let locals = |block| Statement::mentions(block).into_iter().filter_map(Location::as_local);
    let mut shared: BTreeSet<_> = word_loops.iter().flat_map(|words| locals(&words.body)).collect();
    if functions.len() > 1 {
        let mut seen = BTreeSet::new();
        shared.extend(
            functions
                .iter()
                .flat_map(|function| locals(&function.body))
                .filter(|&local| !seen.insert(local)),
        );
    }
    shared
}

pub(crate) fn name_locals(function: &mut Function, locals: &Locals, frame: &BTreeSet<LocalId>) {
    let mut uses = Uses::default();
    uses.block(&function.body, 0);
    uses.of.retain(|local, _| !frame.contains(local));
    let mut in_order: Vec<_> = uses.of.into_iter().collect();
    in_order.sort_by_key(|(_, usage)| usage.first);

    // A name is free again once its local has been mentioned for the last time.
    let mut busy_until: HashMap<_, _> =
        function.bindings.values().map(|binding| (binding.name.clone(), usize::MAX)).collect();
    for (local, usage) in in_order {
        let (mut name, mut number) = (locals[local].stem.to_string(), 1);
        while busy_until.get(&name).is_some_and(|&last| usage.first <= last) {
            number += 1;
            name = format!("{}_{number}", locals[local].stem);
        }
        busy_until.insert(name.clone(), usage.last);
        let access = if usage.writes > 1 { Access::Mutable } else { Access::Owned };
        function.bindings.insert(Location::Local(local), Binding { name, access });
        function.consumed.extend((usage.reads == 1).then_some(local));
    }
}

#[derive(Default)]
struct Uses {
    of: BTreeMap<LocalId, Usage>,
    /// Goes up with each statement, in the order of the text.
    clock: usize,
}

struct Usage {
    /// The clock at its first and at its last mention.
    first: usize,
    last: usize,
    /// How many loops its `let` is within. A read within more of them counts as several.
    loops: usize,
    reads: usize,
    /// Its `let` is one.
    writes: usize,
}

impl Uses {
    fn block(&mut self, block: &Block, loops: usize) {
        for statement in block {
            let first = self.clock + 1;
            self.clock = first;
            let is_loop = matches!(statement.action, Action::Loop(_) | Action::Repeat(_));
            statement.own_mentions(&mut |location| {
                let new = Usage { first, last: first, loops, reads: 0, writes: 0 };
                location.as_local().map(|local| self.of.entry(local).or_insert(new));
            });
            statement.blocks().for_each(|inner| self.block(inner, loops + usize::from(is_loop)));

            // The value of a choice comes after its body.
            let now = self.clock;
            statement.own_mentions(&mut |location| self.change(location, |usage| usage.last = now));
            statement.own_writes(&mut |location| self.change(location, |usage| usage.writes += 1));
            statement.walk_expressions(&mut |expression| {
                if let Some(location) = expression.as_place() {
                    self.change(location, |usage| {
                        usage.reads += 1 + usize::from(loops > usage.loops)
                    });
                }
            });
        }
    }

    fn change(&mut self, location: Location, change: impl FnOnce(&mut Usage)) {
        location.as_local().and_then(|local| self.of.get_mut(&local)).map(change);
    }
}
