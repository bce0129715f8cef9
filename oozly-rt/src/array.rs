//! Arrays that are a plain vector where their indexes cluster, and a map everywhere else.

use std::{fmt, mem};

use rustc_hash::FxHashMap;
use triomphe::Arc;

use crate::int::{Detour, Operand};
use crate::{Condition, Int, Integer};

/// The type `a`: an [`Int`] at every integer index, 0 until something else is stored.
///
/// Arrays are values. A clone shares its cells with the original until either is written to.
///
/// ```
/// use oozly_rt::Array;
///
/// let mut array = Array::default();
/// array.set(-1_000_000_000_000, 7);
/// assert_eq!(array.get(-1_000_000_000_000), 7);
/// assert_eq!(array.get(3), 0);
/// ```
// Unlike the standard `Arc`, this one has no weak count, so the check for sharing that precedes
// every store is a plain load and not a locked instruction.
#[derive(Clone, Default)]
pub struct Array(Arc<Cells>);

#[derive(Clone, Default)]
struct Cells {
    /// The index of `window[0]`. The window never reaches past `i64::MAX`.
    start: i64,
    window: Vec<i64>,
    /// Every non-zero entry that is outside the window, or marked [`SCATTERED`] in it.
    scattered: FxHashMap<Int, Int>,
    /// Stores that have fallen outside the window since it was placed.
    misses: usize,
}

/// In the window, marks a value that is too large to be there.
const SCATTERED: i64 = i64::MIN;

/// How many cells of window one non-zero entry is worth.
const CELLS_PER_ENTRY: i128 = 32;

impl Array {
    /// `array[index]`
    #[inline]
    pub fn get(&self, index: impl Integer) -> Int {
        #[inline(never)]
        fn scattered(cells: &Cells, index: impl Integer) -> Detour {
            Detour::new(cells.scattered_entry(&index.into_int()))
        }
        match index.word().and_then(|index| self.0.window.get(self.0.offset(index))) {
            Some(&value) if value != SCATTERED => Int::new(value),
            _ if self.0.scattered.is_empty() => Int::ZERO,
            _ => scattered(&self.0, index).rejoin(),
        }
    }

    /// `array[index] := value`
    #[inline]
    pub fn set(&mut self, index: impl Integer, value: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(array: &mut Array, index: impl Integer, value: impl Integer) {
            array.store(index.into_int(), value.into_int());
        }
        match value.word().zip(self.writable_cell(&index)) {
            Some((value, cell)) if value != SCATTERED => *cell = value,
            _ => slowly(self, index, value),
        }
    }

    /// `array[index] := array[index] + amount`
    #[inline]
    pub fn add_at(&mut self, index: impl Integer, amount: impl Integer) {
        #[cold]
        #[inline(never)]
        fn slowly(array: &mut Array, index: impl Integer, amount: impl Integer) {
            let index = index.into_int();
            array.store(index.clone(), array.get(index) + amount);
        }
        if let Some((amount, cell)) = amount.word().zip(self.writable_cell(&index))
            && let Some(sum) = cell.checked_add(amount).filter(|&sum| sum != SCATTERED)
        {
            *cell = sum;
        } else {
            slowly(self, index, amount);
        }
    }

    /// `array ? index`: go if the entry at `index` is `index` itself.
    ///
    /// On an empty array this is a test for zero.
    #[inline]
    pub fn holds_index(&self, index: impl Integer) -> Condition {
        #[cold]
        #[inline(never)]
        fn slowly(array: &Array, index: impl Integer) -> bool {
            let index = index.into_int();
            array.get(&index) == index
        }
        Condition::go_if(
            index.word().map_or_else(|| slowly(self, index), |index| self.get(index) == index),
        )
    }

    /// The index and value of each entry that is not 0, by rising index.
    pub fn entries(&self) -> impl Iterator<Item = (Int, Int)> {
        let in_window =
            words(self.0.start, &self.0.window).map(|(index, value)| (index.into(), value.into()));
        let mut entries: Vec<_> = in_window.chain(self.0.scattered.clone()).collect();
        entries.sort_unstable();
        entries.into_iter()
    }

    /// The cell for `index`, if it is in the window, holds its own value, and is not shared.
    #[inline]
    fn writable_cell(&mut self, index: &impl Integer) -> Option<&mut i64> {
        let index = index.word()?;
        Arc::get_mut(&mut self.0)?.cell(index).filter(|cell| **cell != SCATTERED)
    }

    fn store(&mut self, index: Int, value: Int) {
        let cells = Arc::make_mut(&mut self.0);
        cells.store(index, value);
        // Moving costs time in proportion to the array, so it waits for as many misses.
        if cells.misses > 2 + cells.window.len() / 64 + cells.scattered.len() / 2 {
            cells.move_window();
        }
    }
}

impl Cells {
    /// Where `index` is in the window; past its end for any index that is not in it.
    #[inline]
    fn offset(&self, index: i64) -> usize {
        usize::try_from(index.wrapping_sub(self.start).cast_unsigned()).unwrap_or(usize::MAX)
    }

    #[inline]
    fn cell(&mut self, index: i64) -> Option<&mut i64> {
        let offset = self.offset(index);
        self.window.get_mut(offset)
    }

    fn scattered_entry(&self, index: &Int) -> Int {
        self.scattered.get(index).cloned().unwrap_or_default()
    }

    fn store(&mut self, index: Int, value: Int) {
        let scatter = match index.word().and_then(|index| self.cell(index)) {
            Some(cell) => {
                *cell = value.word().unwrap_or(SCATTERED);
                *cell == SCATTERED
            }
            None => {
                self.misses += 1;
                value != 0
            }
        };
        if scatter {
            self.scattered.insert(index, value);
        } else if !self.scattered.is_empty() {
            self.scattered.remove(&index);
        }
    }

    /// Puts the window over the best cluster of entries, with room to grow on both sides.
    fn move_window(&mut self) {
        let in_window = words(self.start, &self.window).map(|(index, _)| index);
        let mut indexes: Vec<_> =
            in_window.chain(self.scattered.keys().filter_map(|index| index.word())).collect();
        indexes.sort_unstable();
        if let Some((first, last)) = best_cluster(indexes) {
            let room = 16 + (last - first) / 2;
            let (start, end) = (first.saturating_sub(room), last.saturating_add(room));
            let old_start = mem::replace(&mut self.start, start);
            let old_window = mem::replace(&mut self.window, vec![0; (end - start + 1) as usize]);
            let is_covered = |index: &Int, _: &mut Int| {
                index.word().is_some_and(|index| (start..=end).contains(&index))
            };
            let covered: Vec<_> = self.scattered.extract_if(is_covered).collect();
            covered.into_iter().for_each(|(index, value)| self.store(index, value));
            words(old_start, &old_window)
                .for_each(|(index, value)| self.store(index.into(), value.into()));
        }
        self.misses = 0;
    }
}

/// The index and value of each entry that a window holds itself.
fn words(start: i64, window: &[i64]) -> impl Iterator<Item = (i64, i64)> {
    let filled = window.iter().zip(0..).filter(|&(&value, _)| value != 0 && value != SCATTERED);
    filled.map(move |(&value, offset)| (start + offset, value))
}

/// The first and last of the run of rising `indexes` whose entries most outweigh its length.
/// This is the maximum subarray problem, so one pass finds it.
fn best_cluster(indexes: Vec<i64>) -> Option<(i64, i64)> {
    let (mut best, mut best_worth) = (None, 0);
    let (mut first, mut previous, mut worth) = (0, i128::from(i64::MIN), 0);
    for index in indexes {
        worth -= i128::from(index) - previous;
        if worth <= 0 {
            (first, worth) = (index, 0);
        }
        worth += CELLS_PER_ENTRY;
        previous = index.into();
        if worth > best_worth {
            (best, best_worth) = (Some((first, index)), worth);
        }
    }
    best
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.entries().eq(other.entries())
    }
}

impl Eq for Array {}

impl fmt::Debug for Array {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_map().entries(self.entries()).finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn filled(indexes: impl Iterator<Item = i64>) -> Array {
        let mut array = Array::default();
        indexes.for_each(|index| array.set(index, 1));
        array
    }

    #[test]
    fn clustered_indexes_end_up_in_the_window_wherever_they_are() {
        for origin in [0, -77_000, 1_000_000_000_000, i64::MAX - 10_000, i64::MIN] {
            let rising = filled((0..=10_000).map(|offset| origin + offset));
            let falling = filled((0..=10_000).rev().map(|offset| origin + offset));
            for array in [rising, falling] {
                assert_eq!(array.entries().count(), 10_001);
                assert!(array.0.scattered.len() < 1_000, "around {origin}");
                assert!(array.0.window.len() < 21_000, "around {origin}");
            }
        }
    }

    #[test]
    fn scattered_indexes_do_not_stretch_the_window() {
        let array = filled((0..10_000).map(|step| step * 1_000_000_007));
        assert!(array.0.window.len() < 100);
    }

    #[test]
    fn the_window_follows_a_queue() {
        let mut array = Array::default();
        for index in 0..100_000 {
            array.set(index + 50, 1);
            array.set(index, 0);
        }
        assert_eq!(array.entries().count(), 50);
        assert!(array.0.window.len() < 200);
    }

    #[test]
    fn a_clone_shares_its_cells_until_one_side_writes() {
        let original = filled(0..1_000);
        let mut copy = original.clone();
        assert!(Arc::ptr_eq(&original.0, &copy.0));
        copy.set(5, 9);
        assert_eq!((original.get(5), copy.get(5)), (Int::new(1), Int::new(9)));
    }
}
