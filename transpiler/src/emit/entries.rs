//! How a loop in words asks for an entry of an array: which method of `oozly-rt/src/array/words.rs` it
//! calls, or which site of `paged.rs` it uses.
//!
//! Every choice is right, since a miss only hands over to the exact version. The aim is that LLVM
//! sees the same check of an index each time, and makes it once.

use std::collections::BTreeMap;

use crate::ir::{Expression, Node, Operation, Operator, State, Statement};

/// A literal up to this size can be the `offset` of an index.
const LARGEST_OFFSET: i64 = 1 << 32;

/// `array[base + offset]`.
#[derive(Clone, Copy)]
pub(super) struct Entry<'a> {
    pub(super) array: &'a Expression,
    pub(super) base: &'a Expression,
    pub(super) offset: i64,
}

impl<'a> Entry<'a> {
    /// Of the `operands` of a load or a store.
    pub(super) fn new(operands: &'a [Expression]) -> Self {
        let (array, index) = (&operands[0], &operands[1]);
        match &index.node {
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), terms)
                if let Some(offset @ 0..LARGEST_OFFSET) = terms[1].as_number() =>
            {
                let offset = if *operator == Operator::Add { offset } else { -offset };
                Self { array, base: &terms[0], offset }
            }
            _ => Self { array, base: index, offset: 0 },
        }
    }

    fn place(self) -> State {
        self.array.as_place().expect("a loop in words has no temporary array")
    }

    fn moved(self, places: i64) -> Self {
        Self { offset: self.offset + places, ..self }
    }

    fn is_among(self, entries: &[Entry]) -> bool {
        entries.iter().any(|&other| self.is_like(other))
    }

    fn is_like(self, other: Entry) -> bool {
        self.offset == other.offset
            && self.array.is_like(other.array)
            && self.base.is_like(other.base)
    }
}

pub(super) enum Access {
    /// The loop never stores this entry, so it may well be outside the slice, and 0.
    Get,
    /// The loop stores it, so it will be in the slice.
    Cell,
    /// The same holds for a neighbour that is loaded along with it, as in `a[i] > a[i - 1]` before a
    /// swap. The entry is this many places, 0 or 1, after the lower of the two.
    CellOfPair(i64),
}

#[derive(Default)]
pub(super) struct Entries<'a> {
    /// Those of each array, with none twice.
    sites: BTreeMap<State, Vec<Entry<'a>>>,
    stored: Vec<Entry<'a>>,
    /// The lower entry of each pair.
    pairs: Vec<Entry<'a>>,
}

impl<'a> Entries<'a> {
    pub(super) fn of(round: &'a [Statement]) -> Self {
        let (mut entries, mut loads_by_statement) = (Self::default(), Vec::new());
        for outer in round {
            outer.walk(&mut |statement| {
                let mut loads = Vec::new();
                statement.walk_expressions(&mut |call| {
                    let list = match call.operation() {
                        Some(Operation::Get | Operation::HoldsIndex) => &mut loads,
                        Some(Operation::Set | Operation::AddAt) => &mut entries.stored,
                        _ => return,
                    };
                    let entry = Entry::new(call.operands());
                    list.push(entry);
                    let sites = entries.sites.entry(entry.place()).or_default();
                    if !entry.is_among(sites) {
                        sites.push(entry);
                    }
                });
                loads_by_statement.push(loads);
            });
        }
        for mut loads in loads_by_statement {
            loads.retain(|load| load.is_among(&entries.stored));
            entries.pairs.extend(loads.iter().filter(|load| load.moved(1).is_among(&loads)));
        }
        entries
    }

    /// Those whose entries the loop names.
    pub(super) fn arrays(&self) -> impl Iterator<Item = State> {
        self.sites.keys().copied()
    }

    pub(super) fn stores_into(&self, array: State) -> bool {
        self.stored.iter().any(|entry| entry.place() == array)
    }

    pub(super) fn site_count(&self, array: State) -> usize {
        self.sites.get(&array).map_or(0, Vec::len)
    }

    pub(super) fn site(&self, entry: Entry) -> usize {
        let mut sites = self.sites[&entry.place()].iter();
        sites.position(|&site| site.is_like(entry)).expect("every entry has a site")
    }

    pub(super) fn access(&self, entry: Entry) -> Access {
        match (0..2).find(|side| entry.moved(-side).is_among(&self.pairs)) {
            Some(side) => Access::CellOfPair(side),
            None if entry.is_among(&self.stored) => Access::Cell,
            None => Access::Get,
        }
    }
}
