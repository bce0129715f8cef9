//! Which method of `oozly-rt/src/array/words.rs` a loop in words calls for an entry of an array.
//!
//! Every choice is right, since a miss only hands over to the exact version. The aim is that LLVM
//! sees the same check of an index each time, and makes it once.

use crate::ir::{Expression, Node, Operation, Operator, Statement};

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

    fn moved(self, places: i64) -> Self {
        Self { offset: self.offset + places, ..self }
    }

    fn is_among(self, entries: &[Entry]) -> bool {
        entries.iter().any(|other| {
            self.offset == other.offset
                && self.array.is_like(other.array)
                && self.base.is_like(other.base)
        })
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
                statement.walk_expressions(&mut |call| match call.operation() {
                    Some(Operation::Get) => loads.push(Entry::new(call.operands())),
                    Some(Operation::Set | Operation::AddAt) => {
                        entries.stored.push(Entry::new(call.operands()));
                    }
                    _ => {}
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

    /// The arrays that the loop stores into.
    pub(super) fn stored_arrays(&self) -> impl Iterator<Item = &Expression> {
        self.stored.iter().map(|entry| entry.array)
    }

    pub(super) fn access(&self, entry: Entry) -> Access {
        match (0..2).find(|side| entry.moved(-side).is_among(&self.pairs)) {
            Some(side) => Access::CellOfPair(side),
            None if entry.is_among(&self.stored) => Access::Cell,
            None => Access::Get,
        }
    }
}
