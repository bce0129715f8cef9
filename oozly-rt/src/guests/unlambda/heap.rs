//! The heap of the Unlambda machine, and its garbage collector.
//!
//! Everything in the heap is a *pair* of references, and never changes. So a pair can refer only to
//! older ones, and the heap is kept in order of age. One pass from the young end marks all that is
//! live, and one pass back slides it together. Neither pass needs a stack, and the young end can be
//! collected by itself.

use crate::{ErrorKind, Flow, Stop};

/// The kinds of [`Reference`]. One whose tag is below `FIRST_BUILT_IN` refers to a pair.
pub(super) mod tag {
    /// An operator and an operand, not yet evaluated. Every other term is a value.
    pub const APPLICATION: u32 = 0;
    /// `k` with one argument.
    pub const K1: u32 = 1;
    /// `s` with one argument.
    pub const S1: u32 = 2;
    /// `s` with two arguments.
    pub const S2: u32 = 3;
    pub const PROMISE: u32 = 4;
    pub const CONTINUATION: u32 = 5;
    /// `` `s`kf ``, which becomes a `COMPOSE2` when it gets another argument.
    pub const COMPOSE1: u32 = 6;
    /// ``` ``s`kfg ``` takes `x` to `` `f`gx ``.
    pub const COMPOSE2: u32 = 7;
    /// ``` ``sf`ky ``` takes `x` to ``` ``fxy ```.
    pub const FLIP: u32 = 8;
    /// ``` ``si`ky ``` takes `x` to `` `xy ``.
    pub const FEED1: u32 = 9;
    /// ``` ``s``si`ky`kz ``` takes `x` to ``` ``xyz ```.
    pub const FEED2: u32 = 10;
    /// This and the next two tags are for frames that have moved to the heap. The pair is the
    /// frame's content, and the frames below it.
    pub const OPERAND_FRAME: u32 = 11;
    pub const FUNCTION_FRAME: u32 = 12;
    pub const ARGUMENT_FRAME: u32 = 13;

    pub const FIRST_BUILT_IN: u32 = 14;
    pub const S: u32 = 14;
    pub const K: u32 = 15;
    pub const I: u32 = 16;
    pub const V: u32 = 17;
    pub const DELAY: u32 = 18;
    pub const CALL_CC: u32 = 19;
    pub const EXIT: u32 = 20;
    pub const PRINT: u32 = 21;
    pub const READ: u32 = 22;
    pub const COMPARE: u32 = 23;
    pub const REPRINT: u32 = 24;
    /// The machine's own function, whose argument is a term to evaluate.
    pub const EVALUATE: u32 = 25;
}

const TAG_BITS: u32 = 5;
/// The most pairs that a [`Reference`] can tell apart.
const CAPACITY: usize = 1 << (u32::BITS - TAG_BITS);

/// How many pairs are made between two collections. It is few enough to fit a processor's
/// second-level cache.
const NURSERY: usize = 1 << 16;

/// A tag, and a *payload* that is the index of a pair or a byte. The tag is here and not in the
/// pair, so that the machine can branch on it without waiting for memory.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reference(u32);

impl Reference {
    pub(super) const I: Self = Self::new(tag::I, 0);
    pub(super) const V: Self = Self::new(tag::V, 0);
    pub(super) const DELAY: Self = Self::new(tag::DELAY, 0);
    pub(super) const EXIT: Self = Self::new(tag::EXIT, 0);
    pub(super) const EVALUATE: Self = Self::new(tag::EVALUATE, 0);

    #[inline]
    pub(super) const fn new(tag: u32, payload: usize) -> Self {
        Self((payload as u32) << TAG_BITS | tag)
    }

    #[inline]
    pub(super) fn tag(self) -> u32 {
        self.0 % (1 << TAG_BITS)
    }

    #[inline]
    pub(super) fn payload(self) -> usize {
        (self.0 >> TAG_BITS) as usize
    }

    /// If this refers to a pair at the index `from` or later, returns how much later.
    #[inline]
    fn offset(self, from: usize) -> Option<usize> {
        self.payload().checked_sub(from).filter(|_| self.tag() < tag::FIRST_BUILT_IN)
    }
}

pub(super) type Pair = [Reference; 2];

#[derive(Default)]
pub(super) struct Heap {
    pub(super) pairs: Vec<Pair>,
    /// How many of `pairs` are in use.
    pub(super) used: usize,
    /// How many of the pairs have lived through a collection.
    old: usize,
    /// How many pairs were left by the last collection of the whole heap.
    live: usize,
}

impl Heap {
    /// Adds a pair while the program is being loaded. The running machine has its own, quicker way.
    pub(super) fn add(&mut self, tag: u32, left: Reference, right: Reference) -> Reference {
        self.pairs.push([left, right]);
        self.used += 1;
        Reference::new(tag, self.used - 1)
    }

    /// Collects garbage, and leaves room for a nursery and `slack` more pairs. It collects only the
    /// young pairs, unless the old ones have grown enough to be worth collecting too.
    pub(super) fn make_room(&mut self, roots: &mut [Reference], slack: usize) -> Flow {
        self.collect(self.old, roots);
        let is_full = |used| used + NURSERY + slack > CAPACITY;
        if self.used > 2 * self.live + 4 * NURSERY || is_full(self.used) {
            self.collect(0, roots);
            self.live = self.used;
            // With less room than this, nearly every collection would be a whole one.
            if is_full(self.used + CAPACITY / 16) {
                let explanation = "the program's terms have outgrown the heap, at a gibibyte";
                return Err(Stop::error(ErrorKind::GuestFault(explanation.into())));
            }
        }
        self.old = self.used;
        self.pairs.resize(self.used + NURSERY + slack, [Reference::I; 2]);
        Ok(())
    }

    /// Of the pairs from the index `from` on, keeps only those that the `roots` lead to, and
    /// updates the roots to their new indexes.
    fn collect(&mut self, from: usize, roots: &mut [Reference]) {
        let young = &mut self.pairs[from..self.used];
        let mut marks = vec![0_u64; young.len().div_ceil(64)];
        let mark = |marks: &mut [u64], references: &[Reference]| {
            for offset in references.iter().filter_map(|reference| reference.offset(from)) {
                marks[offset / 64] |= 1 << (offset % 64);
            }
        };
        mark(&mut marks, roots);
        for word in (0..marks.len()).rev() {
            let mut unvisited = u64::MAX;
            while let Some(bit) = (marks[word] & unvisited).checked_ilog2() {
                mark(&mut marks, &young[word * 64 + bit as usize]);
                unvisited = (1 << bit) - 1;
            }
        }

        // A pair's new offset is the number of marks before its own.
        let mut kept = 0;
        let mut kept_before = Vec::with_capacity(marks.len());
        let forward = |kept_before: &[usize], reference: Reference| {
            let Some(offset) = reference.offset(from) else { return reference };
            let marks_below = marks[offset / 64] & ((1 << (offset % 64)) - 1);
            let new_offset = kept_before[offset / 64] + marks_below.count_ones() as usize;
            Reference::new(reference.tag(), from + new_offset)
        };
        for (word, mut bits) in marks.iter().copied().enumerate() {
            kept_before.push(kept);
            while bits != 0 {
                let pair = young[word * 64 + bits.trailing_zeros() as usize];
                young[kept] = pair.map(|reference| forward(&kept_before, reference));
                kept += 1;
                bits &= bits - 1;
            }
        }
        for root in roots {
            *root = forward(&kept_before, *root);
        }
        self.used = from + kept;
    }
}
