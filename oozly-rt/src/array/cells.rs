//! An array's contents: a window, pages for whatever is outside that, and a map for what is no
//! word.

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::pages::{LARGE, Stored, first_index, is_far};
use crate::Int;

#[derive(Clone, Default)]
pub(super) struct Cells {
    pub(super) layout: Layout,
    /// The entries that are no words, and those whose indexes have no cells. None is 0.
    large: FxHashMap<Int, Int>,
}

/// The index as a word, if it can have a cell.
fn near(index: &Int) -> Option<i64> {
    index.word().filter(|&index| !is_far(index))
}

impl Cells {
    #[inline]
    pub(super) fn is_in_window(&self) -> bool {
        self.layout.pages.size() == 0 && self.large.is_empty()
    }

    pub(super) fn load(&self, index: &Int) -> Int {
        let cell = near(index).map(|index| self.layout.get(index));
        match cell {
            Some(word) if word != LARGE => Int::new(word),
            _ => self.large.get(index).cloned().unwrap_or(Int::new(cell.unwrap_or(0))),
        }
    }

    /// Those that are not 0, in no order.
    pub(super) fn entries(&self) -> Vec<(Int, Int)> {
        let window = &self.layout.window;
        let window =
            Stored { first_index: first_index(window.pages().start), cells: &window.cells };
        let cells = self.layout.pages.iter().chain([window]);
        let words =
            cells.flat_map(|stored| (stored.first_index..).zip(stored.cells.iter().copied()));
        let is_word = |index| !self.large.contains_key(&Int::new(index));
        words
            .filter(|&(index, cell)| cell != 0 && (cell != LARGE || is_word(index)))
            .map(|(index, cell)| (Int::new(index), Int::new(cell)))
            .chain(self.large.clone())
            .collect()
    }

    pub(super) fn store(&mut self, index: Int, value: Int) {
        match (near(&index), value.word()) {
            (Some(near), Some(word)) => {
                if std::mem::replace(self.layout.cell(near), word) == LARGE {
                    self.large.remove(&index);
                }
            }
            (Some(near), None) => {
                self.layout.mark_as_large(near);
                self.large.insert(index, value);
            }
            (None, Some(0)) => drop(self.large.remove(&index)),
            (None, _) => drop(self.large.insert(index, value)),
        }
    }

    pub(super) fn add_at(&mut self, index: Int, amount: Int) {
        if let Some((index, amount)) = near(&index).zip(amount.word())
            && let cell = self.layout.cell(index)
            && *cell != LARGE
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            let sum = self.load(&index) + amount;
            self.store(index, sum);
        }
    }
}
