//! Proves that a program never halts, by induction from two moments at the same operation: an
//! earlier *checkpoint*, and now.
//!
//! A cell is *pinned* between them if its exact value mattered or was lost, as when a test found it
//! to be 0, or it was overwritten.
//!
//! Say the head has moved by `d` between them, and no byte has been read. Call a cell's *excess*
//! its value now, less the value then of the cell `d` behind it. If no excess is negative, and none
//! is positive where a value was pinned, then the same steps follow again: a test that found no 0
//! finds none in a larger cell, and a decrement that was legal stays legal. Those steps keep each
//! excess, so in the round after them it lies `d` further back. If none ever lands on a pinned
//! cell, the rounds never end.

use std::ops::RangeInclusive;

use super::machine::{Cells, Machine};
use super::prover::Looping;

/// The least number of steps between two checkpoints.
const FIRST_INTERVAL: u64 = 64;

/// How many cells may be compared for each step that is simulated. Beyond that, comparisons are
/// skipped, so that they never take most of the time.
const COMPARISONS_PER_STEP: u64 = 16;

/// A copy of the machine's state at an earlier step.
pub(super) struct Checkpoint {
    next: usize,
    head: i64,
    cells: Cells,
    steps: u64,
    bytes_read: usize,
    /// The cells that the head has been on since the checkpoint. No other cell has had any
    /// influence.
    heads: RangeInclusive<i64>,
    comparisons: u64,
}

impl Checkpoint {
    pub(super) fn new(machine: &Machine) -> Self {
        let &Machine { next, head, steps, bytes_read, .. } = machine;
        let cells = machine.cells.clone();
        Self { next, head, cells, steps, bytes_read, heads: head..=head, comparisons: 0 }
    }

    /// Whether it is time for a new checkpoint. The intervals double, so if the program has a
    /// cycle, some interval starts within it and is longer than it.
    pub(super) fn is_stale(&self, steps: u64) -> bool {
        steps > 2 * self.steps + FIRST_INTERVAL
    }

    #[inline]
    pub(super) fn note_head(&mut self, head: i64) {
        self.heads = head.min(*self.heads.start())..=head.max(*self.heads.end());
    }

    /// Returns a proof that the program loops, if comparing the machine `now` with this checkpoint
    /// gives one. A few cheap tests come first.
    #[inline]
    pub(super) fn cycle(&mut self, now: &Machine) -> Option<Looping> {
        let is_candidate = now.next == self.next
            && now.bytes_read == self.bytes_read
            && now.value(now.head) >= self.cells.get(self.head).value
            && self.comparisons <= COMPARISONS_PER_STEP * now.steps;
        if is_candidate { self.compare(now) } else { None }
    }

    /// Checks the excess of every cell that can matter, as the top of this file describes.
    fn compare(&mut self, now: &Machine) -> Option<Looping> {
        let period = now.steps - self.steps;
        let distance = now.head - self.head;
        // A drifting head will come to every cell ahead of it, and to none behind.
        let (mut place, last, direction) = match distance {
            0 => (*self.heads.start(), *self.heads.end(), 1),
            1.. => (*self.heads.start(), now.visited().end, 1),
            ..0 => (*self.heads.end(), now.visited().start - 1, -1),
        };
        // For each cell so far, whether an excess there is on a pinned cell, or will come to one.
        let mut is_pinned = Vec::new();
        while place != last + direction {
            self.comparisons += 1;
            let excess = now.value(place + distance).checked_sub(self.cells.get(place).value)?;
            let behind = is_pinned.len().checked_sub(distance.unsigned_abs() as usize);
            let comes_to_pin = now.cells.get(place).pinned_at > self.steps
                || behind.and_then(|index| is_pinned.get(index)) == Some(&true);
            if excess > 0 && comes_to_pin {
                return None;
            }
            is_pinned.push(comes_to_pin);
            place += direction;
        }
        Some(match distance {
            0 if now.visited().any(|place| now.value(place) != self.cells.get(place).value) => {
                Looping::Grows { period }
            }
            0 => Looping::Repeats { period },
            _ => Looping::Drifts { period, distance },
        })
    }
}
