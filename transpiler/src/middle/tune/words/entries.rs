//! Chooses how the word version of a loop looks up each entry of an array.
//!
//! The word version borrows each array as a slice. An *access* is a call that loads or stores an entry,
//! and it has to check that its index is within that slice. Every choice of [`Lookup`] is correct, since
//! a lookup that cannot find its entry only hands over to the exact version. The aim is speed: if all
//! the accesses to an entry check its index in the same way, LLVM makes that check once.
//!
//! | what the loop does | lookup |
//! |---|---|
//! | It only loads `a[i]`. | `Get` |
//! | It stores `a[i]`. | `Cell`, for the loads too |
//! | It stores `a[i]` and `a[i - 1]`, and one statement loads both, as before a swap. | `CellOfPair`, with one check for the two |

use std::collections::BTreeMap;

use crate::middle::ir::{
    ArrayUse, Expression, Location, Lookup, Node, Operation, Operator, Site, Statement,
};

/// A literal that is added to an index, or subtracted, counts as an offset only if it is below this.
const OFFSET_BOUND: i64 = 1 << 32;

/// The entry `array[base + offset]`.
#[derive(Clone, Copy)]
struct Entry<'a> {
    array: Location,
    base: &'a Expression,
    offset: i64,
}

/// Works out how the word version with this `body` uses each of its arrays.
pub(super) fn array_uses(body: &[Statement]) -> BTreeMap<Location, ArrayUse> {
    let mut accesses_by_statement = Vec::new();
    for outer in body {
        outer.walk(&mut |statement| accesses_by_statement.push(accesses_of(statement)));
    }

    let stores = accesses_by_statement.iter().flatten().filter(|access| is_store(access));
    let stored: Vec<_> = stores.map(|store| Entry::named_by(store)).collect();
    let mut lower_of_pairs = Vec::new();
    for accesses in &accesses_by_statement {
        lower_of_pairs.extend(lower_entries_of_pairs(accesses, &stored));
    }

    let mut uses = BTreeMap::<_, ArrayUse>::new();
    for access in accesses_by_statement.into_iter().flatten() {
        let entry = Entry::named_by(access);
        let index = &access.operands()[1];
        let array_use = uses.entry(entry.array).or_default();
        array_use.is_stored_into |= is_store(access);
        if array_use.site_number(index).is_none() {
            array_use.sites.push(Site {
                index: index.clone(),
                base: entry.base.clone(),
                offset: entry.offset,
                lookup: entry.lookup(&stored, &lower_of_pairs),
            });
        }
    }
    uses
}

/// Returns the accesses that `statement` makes itself, leaving aside the blocks within it.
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

/// Finds the pairs of neighbouring entries that the `accesses` of one statement load, where both are
/// among the entries that are `stored` in the loop. Returns the lower entry of each pair.
fn lower_entries_of_pairs<'a>(accesses: &[&'a Expression], stored: &[Entry]) -> Vec<Entry<'a>> {
    let loads = accesses.iter().filter(|access| !is_store(access));
    let mut loaded: Vec<_> = loads.map(|load| Entry::named_by(load)).collect();
    loaded.retain(|entry| entry.is_among(stored));
    loaded.iter().copied().filter(|entry| entry.moved_by(1).is_among(&loaded)).collect()
}

impl<'a> Entry<'a> {
    /// Returns the entry that `access` loads or stores.
    fn named_by(access: &'a Expression) -> Self {
        let array = access.operands()[0].as_place();
        let array = array.expect("a loop in words has no temporary array");
        let index = &access.operands()[1];
        match &index.node {
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), terms)
                if let Some(distance @ 0..OFFSET_BOUND) = terms[1].as_number() =>
            {
                let offset = if *operator == Operator::Add { distance } else { -distance };
                Self { array, base: &terms[0], offset }
            }
            _ => Self { array, base: index, offset: 0 },
        }
    }

    /// Chooses the lookup for this entry, given all the entries that the loop stores, and the lower
    /// entry of each pair.
    fn lookup(self, stored: &[Entry], lower_of_pairs: &[Entry]) -> Lookup {
        if self.is_among(lower_of_pairs) {
            Lookup::CellOfPair { side: 0 }
        } else if self.moved_by(-1).is_among(lower_of_pairs) {
            Lookup::CellOfPair { side: 1 }
        } else if self.is_among(stored) {
            Lookup::Cell
        } else {
            Lookup::Get
        }
    }

    fn moved_by(self, distance: i64) -> Self {
        Self { offset: self.offset + distance, ..self }
    }

    fn is_among(self, entries: &[Entry]) -> bool {
        entries.iter().any(|other| {
            self.array == other.array
                && self.offset == other.offset
                && self.base.is_like(other.base)
        })
    }
}
