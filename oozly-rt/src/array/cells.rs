//! An array's contents: a main window, and whatever does not fit that.

use std::{mem, ptr};

use triomphe::Arc;

use super::clusters::LEAST_ROOM;
use super::mixed::Mixed;
use super::rest::{COPIED_ZERO_CELLS, Rest};
use super::window::{Extent, Window};
use crate::Int;

#[derive(Clone, Default)]
pub(crate) struct Cells {
    /// The only window that inlined code looks in.
    pub(crate) main: Window,
    beyond: Option<Arc<Beyond>>,
}

#[derive(Clone)]
enum Beyond {
    Rest(Rest),
    /// All of the array, and the main window has no cells. So inlined code meets only words.
    Mixed(Mixed),
}

impl Cells {
    #[inline]
    pub(crate) fn is_untouched(&self) -> bool {
        // One branch, where `&&` would be two in every test for equality.
        (self.main.cells().len() | usize::from(self.beyond.is_some())) == 0
    }

    pub(super) fn shares_all_with(&self, other: &Self) -> bool {
        let beyond = |cells: &Self| cells.beyond.as_ref().map(Arc::heap_ptr);
        ptr::eq(self.main.cells(), other.main.cells())
            && self.main.offset(0) == other.main.offset(0)
            && beyond(self) == beyond(other)
    }

    #[inline]
    pub(super) fn is_in_one_window(&self) -> bool {
        self.beyond
            .as_deref()
            .is_none_or(|beyond| matches!(beyond, Beyond::Rest(rest) if rest.is_empty()))
    }

    /// The entry at `index`, if it is a word.
    #[inline(never)]
    pub(crate) fn word_at(&self, index: i64) -> Option<i64> {
        match (self.main.get(index), self.beyond.as_deref()) {
            (Some(word), _) => Some(word),
            (None, None) => Some(0),
            (None, Some(Beyond::Rest(rest))) => Some(rest.get(index)),
            (None, Some(Beyond::Mixed(mixed))) => mixed.word_at(index),
        }
    }

    pub(crate) fn load(&self, index: &Int) -> Int {
        match self.beyond.as_deref() {
            Some(Beyond::Mixed(mixed)) => mixed.load(index),
            _ => index.word().and_then(|index| self.word_at(index)).map_or(Int::ZERO, Int::new),
        }
    }

    pub(crate) fn holds_index(&self, index: &Int) -> bool {
        self.load(index) == *index
    }

    /// Those that are not 0, in no order.
    pub(super) fn entries(&self) -> Vec<(Int, Int)> {
        let as_ints = |(index, value)| (Int::new(index), Int::new(value));
        match self.beyond.as_deref() {
            None => self.main.filled().map(as_ints).collect(),
            Some(Beyond::Rest(rest)) => {
                self.main.filled().chain(rest.filled()).map(as_ints).collect()
            }
            Some(Beyond::Mixed(mixed)) => mixed.entries(),
        }
    }

    pub(super) fn store_word(&mut self, index: i64, value: i64) {
        match self.cell(index) {
            Some(cell) => *cell = value,
            None => self.store(Int::new(index), Int::new(value)),
        }
    }

    pub(super) fn store(&mut self, index: Int, value: Int) {
        if let Some(Beyond::Mixed(mixed)) = self.beyond.as_mut().map(Arc::make_mut) {
            if let Some(words) = mixed.store(index, value) {
                *self = words;
            }
        } else if let Some((index, value)) = index.word().zip(value.word()) {
            self.store_word(index, value);
        } else {
            self.beyond = Some(Arc::new(Beyond::Mixed(Mixed::new(mem::take(self)))));
            self.store(index, value);
        }
    }

    pub(super) fn add_at(&mut self, index: Int, amount: Int) {
        if let Some((index, amount)) = index.word().zip(amount.word())
            && let Some(cell) = self.cell(index)
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            let sum = self.load(&index) + amount;
            self.store(index, sum);
        }
    }

    /// The cell for `index`, for a store. A mixed array gives none.
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> Option<&mut i64> {
        if self.main.get(index).is_none() {
            self.expect_store(index);
        } else if !self.keeps_zeros() && self.main.would_copy_zeros(COPIED_ZERO_CELLS) {
            self.with_rest(|rest, main| rest.expect_copy(index, main), index);
        }
        self.main.cell(index).or_else(|| match self.beyond.as_mut().map(Arc::make_mut) {
            Some(Beyond::Rest(rest)) => Some(rest.cell(index)),
            _ => None,
        })
    }

    /// Prepares for a store at an `index` that is outside the main window.
    fn expect_store(&mut self, index: i64) {
        if self.is_untouched() {
            self.main = Window::zeroed(Extent::at(index).with_room(LEAST_ROOM, None));
            return;
        }
        self.with_rest(|rest, main| rest.expect_store(index, main), index);
    }

    fn keeps_zeros(&self) -> bool {
        matches!(self.beyond.as_deref(), Some(Beyond::Rest(rest)) if rest.trail.is_revisited)
    }

    /// Lets the rest `prepare` for a store at `index`.
    #[inline]
    fn with_rest(&mut self, prepare: impl FnOnce(&mut Rest, &mut Window), index: i64) {
        let beyond = self.beyond.get_or_insert_with(|| Arc::new(Beyond::Rest(Rest::default())));
        if let Beyond::Rest(rest) = Arc::make_mut(beyond) {
            prepare(rest, &mut self.main);
            // Sharing it would double what a clone costs.
            if rest.is_needless() && self.main.get(index).is_some() {
                self.beyond = None;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Array;

    fn filled(indexes: impl IntoIterator<Item = i64>, value: i64) -> Array {
        let mut array = Array::default();
        indexes.into_iter().for_each(|index| array.set(index, value));
        array
    }

    /// The numbers of its windows, of their cells, and of its scattered cells.
    fn layout(array: &Array) -> (usize, usize, usize) {
        let rest = if let Some(Beyond::Rest(rest)) = array.0.beyond.as_deref() {
            rest
        } else {
            &Rest::default()
        };
        let cells = rest.windows.iter().chain([&array.0.main]).map(|window| window.cells().len());
        (rest.windows.len() + 1, cells.sum(), rest.scattered.len())
    }

    #[test]
    fn a_run_of_indexes_is_one_window_wherever_it_is() {
        for origin in [0, -77_000, 1_000_000_000_000, i64::MAX - 10_000, i64::MIN] {
            let run = (0..=10_000).map(|offset| origin + offset);
            let outwards =
                (0..=5_000).flat_map(|offset| [origin + 5_000 + offset, origin + 5_000 - offset]);
            for array in [filled(run.clone(), 1), filled(run.rev(), 1), filled(outwards, 1)] {
                assert_eq!(array.entries().count(), 10_001);
                assert!(
                    matches!(layout(&array), (1, ..21_000, 0)),
                    "{:?} at {origin}",
                    layout(&array)
                );
            }
        }
    }

    #[test]
    fn zeros_get_a_window_too() {
        let array = filled((0..3).flat_map(|_| 0..500_000), 0);
        assert!(matches!(layout(&array), (1, 500_000..1_100_000, 0)), "{:?}", layout(&array));
    }

    #[test]
    fn a_window_grows_by_leaps_whatever_is_stored() {
        for gap in [1, 30, 101, 10_000, i64::MAX] {
            let (mut array, mut moves) = (Array::default(), 0);
            for index in 1..200_000 {
                let before = array.0.main.cells().len();
                array.set(index, i64::from(index % gap == 0));
                moves += usize::from(array.0.main.cells().len() != before);
            }
            assert!(moves < 100, "{moves} moves for a gap of {gap}");
        }
    }

    #[test]
    fn scattered_stores_that_grow_dense_end_up_in_one_window() {
        for value in [0, 1] {
            let mut random = fastrand::Rng::with_seed(1);
            let array = filled((0..400_000).map(|_| random.i64(0..200_000)), value);
            assert!(matches!(layout(&array), (1, ..410_000, 0)), "{:?}", layout(&array));
        }
    }

    #[test]
    fn distant_clusters_have_a_window_each() {
        for count in [2, 3, 100] {
            let array = filled(
                (0..5_000).flat_map(|offset| (0..count).map(move |row| (row << 32) + offset)),
                1,
            );
            let (windows, cells, scattered) = layout(&array);
            assert_eq!((windows, scattered), (count as usize, 0));
            assert!(cells < windows * 11_000);
        }
    }

    #[test]
    fn scattered_indexes_do_not_stretch_the_windows() {
        let strided = filled((0..10_000).map(|step| step * 1_000_000_007), 1);
        let doubling = filled((0..10_000).map(|step| 1 << (step % 62)), 1);
        assert!(layout(&strided).1 < 200 && layout(&doubling).1 < 10_000);
    }

    #[test]
    fn the_window_follows_a_queue() {
        for direction in [1, -1] {
            let mut array = Array::default();
            for index in 0..1_000_000 {
                array.set(direction * (index + 50), 1);
                array.set(direction * index, 0);
            }
            assert_eq!(array.entries().count(), 50);
            assert!(matches!(layout(&array), (1, ..150_000, ..2_000)), "{:?}", layout(&array));
        }
    }

    #[test]
    fn windows_follow_several_queues_away_from_an_entry_that_stays() {
        let mut array = filled([0], 1);
        for index in (1..500_000).flat_map(|index| [index, index + (1 << 40)]) {
            array.set(index + 50, 1);
            array.set(index, 0);
        }
        assert_eq!(array.entries().count(), 101);
        assert!(matches!(layout(&array), (..5, ..250_000, ..4_000)), "{:?}", layout(&array));
    }

    #[test]
    fn copies_of_a_queue_leave_its_zeros_behind() {
        for stride in [1, -1, 7, 1_000] {
            let mut array = Array::default();
            for index in 1..20_000 {
                let copy = array.clone();
                array.set(stride * (index + 1), 1);
                array.set(stride * index, 0);
                assert_eq!(copy.get(stride * index), i64::from(index > 1));
            }
            assert!(
                matches!(layout(&array), (_, ..4_000, ..200)),
                "{:?} at {stride}",
                layout(&array)
            );
        }
    }

    #[test]
    fn copies_of_a_table_of_zeros_keep_their_window() {
        let mut array = Array::default();
        for _ in 0..4 {
            let copy = array.clone();
            (0..10_000).for_each(|index| array.set(index, i64::from(index == 17)));
            assert!(copy.entries().count() <= 1);
        }
        assert!(matches!(layout(&array), (1, 10_000.., 0)), "{:?}", layout(&array));
    }

    #[test]
    fn an_array_is_quick_again_once_its_large_entries_are_gone() {
        let mut array = filled(0..1_000, 1);
        array.set(7, Int::from(u64::MAX));
        assert!(array.0.main.cells().is_empty());
        array.set(7, 2);
        assert_eq!((array.0.main.get(7), array.0.main.get(8)), (Some(2), Some(1)));
    }

    #[test]
    fn a_clone_shares_its_cells_until_one_side_writes() {
        let original = filled(0..1_000, 1);
        let mut copy = original.clone();
        assert!(std::ptr::eq(original.0.main.cells(), copy.0.main.cells()));
        copy.set(5, 9);
        assert_eq!((original.get(5), copy.get(5)), (Int::new(1), Int::new(9)));
    }
}
