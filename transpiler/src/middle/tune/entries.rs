//! Chooses how a loop in words looks up each entry of an array.
//!
//! Every choice is correct, since a lookup that misses only hands over to the exact version. The aim is
//! speed: if all the lookups of an entry check its index in the same way, LLVM makes that check once.
//! So a load of an entry that the loop also stores is made the way that the store is. And two neighbours
//! that one statement loads, as in `a[i] > a[i - 1]` before a swap, share one check.

use std::collections::BTreeMap;

use crate::middle::ir::{
    ArrayUse, Expression, Location, Lookup, Node, Operation, Operator, Site, Statement,
};

/// A literal below this size can be the `offset` of an index.
const LARGEST_OFFSET: i64 = 1 << 32;

/// The entry `array[base + offset]`.
#[derive(Clone, Copy)]
struct Entry<'a> {
    array: Location,
    base: &'a Expression,
    offset: i64,
}

/// How the loop with this `round` uses each of its arrays.
pub(super) fn array_uses(round: &[Statement]) -> BTreeMap<Location, ArrayUse> {
    let mut statements = Vec::new();
    for outer in round {
        outer.walk(&mut |statement| statements.push(statement));
    }
    let accesses: Vec<_> = statements.into_iter().map(accesses_of).collect();

    let stores = accesses.iter().flatten().filter(|access| is_store(access));
    let stored: Vec<_> = stores.map(|store| Entry::named_by(store)).collect();
    let pairs: Vec<_> = accesses.iter().flat_map(|accesses| pairs_in(accesses, &stored)).collect();

    let mut uses = BTreeMap::<_, ArrayUse>::new();
    for access in accesses.into_iter().flatten() {
        let entry = Entry::named_by(access);
        let index = &access.operands()[1];
        let array_use = uses.entry(entry.array).or_default();
        array_use.is_stored_into |= is_store(access);
        if array_use.site_number(index).is_none() {
            array_use.sites.push(Site {
                index: index.clone(),
                base: entry.base.clone(),
                offset: entry.offset,
                lookup: entry.lookup(&stored, &pairs),
            });
        }
    }
    uses
}

/// The calls in `statement` itself that load or store an entry.
fn accesses_of(statement: &Statement) -> Vec<&Expression> {
    let mut accesses = Vec::new();
    statement.walk_expressions(&mut |call| {
        let is_load = matches!(call.operation(), Some(Operation::Get | Operation::HoldsIndex));
        if is_load || is_store(call) {
            accesses.push(call);
        }
    });
    accesses
}

fn is_store(call: &Expression) -> bool {
    matches!(call.operation(), Some(Operation::Set | Operation::AddAt))
}

/// The lower entry of each pair of neighbours that the `accesses` of one statement both load, and that
/// the loop stores somewhere.
fn pairs_in<'a>(accesses: &[&'a Expression], stored: &[Entry]) -> Vec<Entry<'a>> {
    let loads = accesses.iter().filter(|access| !is_store(access));
    let mut loaded: Vec<_> = loads.map(|load| Entry::named_by(load)).collect();
    loaded.retain(|entry| entry.is_among(stored));
    loaded.iter().copied().filter(|entry| entry.moved_by(1).is_among(&loaded)).collect()
}

impl<'a> Entry<'a> {
    fn named_by(access: &'a Expression) -> Self {
        let array = access.operands()[0].as_place();
        let array = array.expect("a loop in words has no temporary array");
        let index = &access.operands()[1];
        match &index.node {
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), terms)
                if let Some(distance @ 0..LARGEST_OFFSET) = terms[1].as_number() =>
            {
                let offset = if *operator == Operator::Add { distance } else { -distance };
                Self { array, base: &terms[0], offset }
            }
            _ => Self { array, base: index, offset: 0 },
        }
    }

    /// `pairs` has the lower entry of each pair.
    fn lookup(self, stored: &[Entry], pairs: &[Entry]) -> Lookup {
        if self.is_among(pairs) {
            Lookup::CellOfPair { side: 0 }
        } else if self.moved_by(-1).is_among(pairs) {
            Lookup::CellOfPair { side: 1 }
        } else if self.is_among(stored) {
            Lookup::Cell
        } else {
            Lookup::Get
        }
    }

    fn moved_by(self, places: i64) -> Self {
        Self { offset: self.offset + places, ..self }
    }

    fn is_among(self, entries: &[Entry]) -> bool {
        entries.iter().any(|other| {
            self.array == other.array
                && self.offset == other.offset
                && self.base.is_like(other.base)
        })
    }
}
