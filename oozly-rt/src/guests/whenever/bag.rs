//! How many copies of each line there are, and what the running line has looked at and done.

use std::cell::Cell;
use std::fmt::Display;

use rustc_hash::FxHashMap;

use super::{Line, join};
use crate::guests::Io;
use crate::{Flow, Int, Integer, Position};

/// Slots that need no look-up: a line with a number below this is in the slot of that number.
const DIRECT_SLOTS: usize = 256;

/// The to-do list.
///
/// What only looks takes `&self`, so that it can stand among the arguments of `add_copies`.
pub struct Bag {
    /// The slots of the lines with larger numbers.
    other_slots: FxHashMap<i64, usize>,
    pub(super) slots: Vec<Slot>,
    /// Each slot whose count the running line has touched.
    pub(super) journal: Vec<usize>,
    /// For each [`Aspect`], the [`group`]s of the slots that the running line has looked at.
    pub(super) observed: [Cell<u64>; 2],
    pub(super) has_communicated: Cell<bool>,
}

#[derive(Default)]
pub(super) struct Slot {
    pub(super) line: Option<Line>,
    pub(super) count: Int,
    /// Its count before the running line, if it is in the journal.
    pub(super) before: Option<Int>,
}

#[derive(Clone, Copy)]
pub(super) enum Aspect {
    Count,
    /// Only whether the count is 0.
    Presence,
}

/// Slots are watched in groups, so that noting a look at one is setting a bit.
#[inline]
pub(super) fn group(slot: usize) -> usize {
    slot % u64::BITS as usize
}

/// A line with a small number has the slot of that number.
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

    /// A number as a boolean: whether that line is in the bag.
    #[inline]
    pub fn has(&self, line: impl Integer) -> bool {
        self.slot(&line).is_some_and(|slot| *self.observe(slot, Aspect::Presence) != 0)
    }

    /// `line#times` adds copies, or removes as many as there are if just one of the two is
    /// negative. A line that the program does not have is ignored.
    #[doc(hidden)]
    #[inline(always)]
    pub fn add_copies(&mut self, line: impl Integer, times: impl Integer) {
        let (line, times) = (line.into_int(), times.into_int());
        let (line, times) = if line.is_below(0) { (-line, -times) } else { (line, times) };
        if let Some(slot) = self.slot(&line).filter(|&slot| self.slots[slot].line.is_some()) {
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

    /// `print()` ends the line.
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

    #[inline]
    fn observe(&self, slot: usize, aspect: Aspect) -> &Int {
        self.observed[aspect as usize].update(|groups| groups | 1 << group(slot));
        &self.slots[slot].count
    }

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
