//! The bag, which holds a count of copies for each line. Each line has a *slot* in a vector.
//!
//! The bag also records which counts the running line looks at and changes. From that,
//! [`schedule`](super::schedule) can tell when a line would do nothing if it were drawn again.

use std::cell::Cell;
use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::{Line, join};
use crate::guests::Io;
use crate::{Flow, Int, Integer, Position};

/// A line whose number is below this has the slot with that index, and needs no look-up.
const DIRECT_SLOTS: usize = 256;

/// The copies of lines that are still to run, which the language calls its to-do list.
///
/// The methods that only look take `&self`, so that a call of one can be an argument of a method
/// that adds copies.
pub struct Bag {
    /// The slots of the lines with larger numbers.
    other_slots: FxHashMap<i64, usize>,
    pub(super) slots: Vec<Slot>,
    /// Each slot whose count the running line has touched.
    pub(super) journal: Vec<usize>,
    /// For each [`Aspect`], a bit for each [`group`] of slots in which the running line has looked
    /// at that aspect.
    pub(super) observed: [Cell<u64>; 2],
    /// Whether the running line has printed, or has used up any input.
    pub(super) has_communicated: Cell<bool>,
}

#[derive(Default)]
pub(super) struct Slot {
    pub(super) line: Option<Line>,
    pub(super) count: Int,
    /// The count as it was before the running line, if this slot is in the journal.
    pub(super) before: Option<Int>,
}

/// What a line has looked at in a slot.
#[derive(Clone, Copy)]
pub(super) enum Aspect {
    /// The number of copies.
    Count,
    /// Only whether there are any copies.
    Presence,
}

/// Returns which of 64 groups a slot is in. Looks are recorded by group, so that recording one only
/// sets a bit.
#[inline]
pub(super) fn group(slot: usize) -> usize {
    slot % u64::BITS as usize
}

/// Returns the slot of a line whose `number` is small enough to be its index.
#[inline]
fn direct_slot(number: i64) -> Option<usize> {
    usize::try_from(number).ok().filter(|&slot| slot < DIRECT_SLOTS)
}

impl Bag {
    pub(super) fn new(lines: &[Line]) -> Self {
        let mut slots: Vec<_> = (0..DIRECT_SLOTS).map(|_| Slot::default()).collect();
        let mut other_slots = FxHashMap::default();
        for &line in lines {
            let slot = Slot { line: Some(line), count: Int::new(1), before: None };
            match direct_slot(line.number) {
                Some(direct) => slots[direct] = slot,
                None => {
                    other_slots.insert(line.number, slots.len());
                    slots.push(slot);
                }
            }
        }
        Self {
            other_slots,
            slots,
            journal: Vec::new(),
            observed: Default::default(),
            has_communicated: Cell::new(false),
        }
    }

    /// `N(line)`, which includes the copy that is running.
    #[inline]
    pub fn count(&self, line: impl Integer) -> Int {
        self.slot(&line).map_or(Int::ZERO, |slot| self.observe(slot, Aspect::Count).clone())
    }

    /// Whether that line is in the bag, which is what a number means where a boolean is wanted.
    #[inline]
    pub fn has(&self, line: impl Integer) -> bool {
        self.slot(&line).is_some_and(|slot| *self.observe(slot, Aspect::Presence) != 0)
    }

    /// `line#times` adds copies, or removes as many as there are if just one of the two is
    /// negative. A line that the program does not have is ignored.
    #[doc(hidden)]
    #[inline(always)]
    pub fn add_copies(&mut self, line: impl Integer, times: impl Integer) {
        let line = line.into_int();
        let times = times.into_int();
        let (line, times) = if line.is_below(0) { (-line, -times) } else { (line, times) };
        if let Some(slot) = self.slot(&line).filter(|&slot| self.slots[slot].line.is_some()) {
            // How many copies can be removed depends on how many there are.
            if times.is_below(0) {
                self.observe(slot, Aspect::Count);
            }
            self.change(slot, times);
        }
    }

    /// `line#times` adds copies, or removes them if just one of the two is negative. It never
    /// fails.
    #[inline(always)]
    pub fn add(&mut self, line: impl Integer, times: impl Integer, _: Position) -> Flow {
        self.add_copies(line, times);
        Ok(())
    }

    /// `print()` writes the `pieces`, and then a newline.
    pub fn print(&self, io: &mut Io, pieces: &[&dyn Display]) -> Flow {
        self.has_communicated.set(true);
        let mut text = join(pieces);
        text.push('\n');
        io.print(text.as_bytes())
    }

    /// `read()` gives a number if digits come next, or else a character's number. The end of the
    /// input is -1.
    pub fn read(&self, io: &mut Io) -> Flow<Int> {
        self.has_communicated.set(self.has_communicated.get() || io.peek(0)?.is_some());
        match Int::split_decimal(&io.read_while(|byte| byte.is_ascii_digit())?) {
            Some((number, _)) => Ok(number),
            None => Ok(io.input.code_point(&mut io.output)?.into()),
        }
    }

    #[inline]
    fn slot(&self, line: &impl Integer) -> Option<usize> {
        let number = line.word()?;
        direct_slot(number).or_else(|| self.other_slots.get(&number).copied())
    }

    /// Returns the count in `slot`, and records that the running line has looked at this `aspect`
    /// of it.
    #[inline]
    fn observe(&self, slot: usize, aspect: Aspect) -> &Int {
        self.observed[aspect as usize].update(|groups| groups | 1 << group(slot));
        &self.slots[slot].count
    }

    /// Adds `amount` to the count in `slot`, which stops at 0, and records the old count in the
    /// journal.
    #[inline(always)]
    pub(super) fn change(&mut self, slot: usize, amount: Int) {
        let Slot { count, before, .. } = &mut self.slots[slot];
        if before.is_none() {
            *before = Some(count.clone());
            self.journal.push(slot);
        }
        *count += amount;
        if count.is_below(0) {
            *count = Int::ZERO;
        }
    }
}
