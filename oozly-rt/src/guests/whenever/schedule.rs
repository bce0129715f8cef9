//! Draws lines from the bag until it is empty.
//!
//! Every copy is as likely to be drawn as any other. But a draw that changes nothing might as well
//! not have happened. So such a line goes to *sleep*, and is not drawn again until something that
//! it looked at changes. The draws that matter keep the same odds, and no number of deferred copies
//! can crowd them out.

use super::bag::{Aspect, Slot, group};
use super::{Bag, Fate, Line};
use crate::guests::{Io, fault};
use crate::{Flow, Int};

/// Larger counts are scaled down to this many bits, so that their sum fits a word.
const WEIGHT_BITS: u64 = 40;

/// Runs a program that starts with one copy of each of `lines`.
///
/// It is a fault if only deferred lines are left, and nothing can change that.
pub fn run_lines(io: &mut Io, lines: &[Line]) -> Flow {
    let mut bag = Bag::new(lines);
    let mut awake = Awake { lines: Vec::new(), indexes: vec![None; bag.slots.len()] };
    for (index, slot) in bag.slots.iter().enumerate() {
        awake.set(index, slot.line.is_some());
    }
    let mut sleepers = Sleepers {
        lists: std::array::from_fn(|_| Default::default()),
        groups: vec![[0; 2]; bag.slots.len()],
    };
    let mut fates = vec![Fate::Done; bag.slots.len()];

    while let Some(drawn) = awake.draw(io, &bag.slots) {
        let line = bag.slots[drawn].line.expect("only a line can be in the bag");
        bag.observed = Default::default();
        let fate = (line.body)(io, &mut bag)?;
        if fate == Fate::Done {
            bag.change(drawn, Int::new(-1));
        }
        let mut has_mattered = bag.has_communicated.take();
        while let Some(slot) = bag.journal.pop() {
            let Slot { count, before, .. } = &mut bag.slots[slot];
            let Some(before) = before.take() else { continue };
            if before == *count {
                continue;
            }
            let was_present = before != 0;
            let is_present = *count != 0;
            let mut wake = |line: usize| awake.set(line, bag.slots[line].count != 0);
            sleepers.wake(slot, Aspect::Count, &mut wake);
            if was_present != is_present {
                sleepers.wake(slot, Aspect::Presence, &mut wake);
                wake(slot);
            }
            has_mattered = true;
        }
        if !has_mattered {
            fates[drawn] = fate;
            awake.set(drawn, false);
            for aspect in [Aspect::Count, Aspect::Presence] {
                sleepers.add(drawn, aspect, bag.observed[aspect as usize].get());
            }
        }
    }
    end(io, &bag, &fates)
}

/// Ends a run in which no line is awake. `fates` says what became of each line when it was last
/// drawn.
///
/// An empty bag is a normal end. If every line that is left is deferred, that is a fault. Otherwise
/// some line would run for ever and do nothing.
fn end(io: &mut Io, bag: &Bag, fates: &[Fate]) -> Flow {
    let mut left = bag.slots.iter().zip(fates).filter(|(slot, _)| slot.count != 0);
    if left.clone().any(|(_, &fate)| fate != Fate::Deferred) {
        return io.idle_forever();
    }
    match left.find_map(|(slot, _)| slot.line) {
        Some(Line { number, position, .. }) => {
            let explanation =
                format!("line {number} is deferred forever, as is every line in the bag");
            Err(fault(explanation, position))
        }
        None => Ok(()),
    }
}

/// Which sleeping lines are waiting for which changes. A line that is woken needlessly just goes
/// back to sleep.
struct Sleepers {
    /// For each group of slots and each aspect, the lines to wake when that changes.
    lists: [[Vec<usize>; 2]; u64::BITS as usize],
    /// For each line and each aspect, a bit for each group whose list has that line.
    groups: Vec<[u64; 2]>,
}

impl Sleepers {
    /// Arranges for `line` to be woken when this `aspect` changes in any of the `groups`, which
    /// have a bit each.
    #[inline(always)]
    fn add(&mut self, line: usize, aspect: Aspect, groups: u64) {
        let joined = &mut self.groups[line][aspect as usize];
        let mut new = groups & !*joined;
        *joined |= groups;
        while new != 0 {
            self.lists[new.trailing_zeros() as usize][aspect as usize].push(line);
            new &= new - 1;
        }
    }

    /// Calls `wake` for each line that is waiting for this `aspect` of the slot that has `changed`.
    #[inline(always)]
    fn wake(&mut self, changed: usize, aspect: Aspect, wake: &mut impl FnMut(usize)) {
        while let Some(line) = self.lists[group(changed)][aspect as usize].pop() {
            self.groups[line][aspect as usize] &= !(1 << group(changed));
            wake(line);
        }
    }
}

/// The slots of the lines that are in the bag and not asleep.
struct Awake {
    lines: Vec<usize>,
    /// Where each line is in `lines`.
    indexes: Vec<Option<usize>>,
}

impl Awake {
    #[inline(always)]
    fn set(&mut self, line: usize, is_awake: bool) {
        match (self.indexes[line], is_awake) {
            (None, true) => {
                self.indexes[line] = Some(self.lines.len());
                self.lines.push(line);
            }
            (Some(index), false) => {
                // The last line is about to take this one's index.
                let moved = self.lines[self.lines.len() - 1];
                self.indexes[moved] = Some(index);
                self.indexes[line] = None;
                self.lines.swap_remove(index);
            }
            (None, false) | (Some(_), true) => {}
        }
    }

    /// Draws one of the lines that are awake, with odds in proportion to its count. Returns `None`
    /// if there are none.
    #[inline(always)]
    fn draw(&self, io: &mut Io, slots: &[Slot]) -> Option<usize> {
        if let [] | [_] = self.lines[..] {
            return self.lines.first().copied();
        }
        let mut total = 0;
        for &line in &self.lines {
            match slots[line].count.word() {
                Some(count) if count >> WEIGHT_BITS == 0 => total += count,
                _ => return self.draw_with_scaled_counts(io, slots),
            }
        }
        self.pick(io, total, |line| slots[line].count.known_word())
    }

    /// Draws a line when some count has more than [`WEIGHT_BITS`] bits.
    #[cold]
    fn draw_with_scaled_counts(&self, io: &mut Io, slots: &[Slot]) -> Option<usize> {
        let most_bits = self.lines.iter().map(|&line| slots[line].count.as_big().bits()).max()?;
        let surplus = most_bits - WEIGHT_BITS;
        let weight = |line: usize| {
            i64::try_from(&*slots[line].count.as_big() >> surplus).unwrap_or(0).max(1)
        };
        self.pick(io, self.lines.iter().map(|&line| weight(line)).sum(), weight)
    }

    /// Draws a line with odds in proportion to its `weight`. `total` is the sum of the weights.
    #[inline(always)]
    fn pick(&self, io: &mut Io, total: i64, weight: impl Fn(usize) -> i64) -> Option<usize> {
        let mut copy = io.random.below(total.cast_unsigned()).cast_signed();
        for &line in &self.lines {
            copy -= weight(line);
            if copy < 0 {
                return Some(line);
            }
        }
        None
    }
}
