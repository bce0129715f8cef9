//! The contents of one array: cells for the entries that fit a word, and a hash map for the rest.
//!
//! | entry | where it is |
//! |---|---|
//! | Its index and its value both fit a word. | It is in a cell of the [`Layout`]. |
//! | Its value is *big*, that is, too large for a word. | It is in the map, and its cell holds [`BIG_MARKER`]. |
//! | Its index is big, or [extreme](is_extreme). | It is in the map, and has no cell. |

use std::mem;

use rustc_hash::FxHashMap;

use super::layout::Layout;
use super::pages::{BIG_MARKER, is_extreme};
use crate::Int;

#[derive(Clone, Default)]
pub(super) struct Cells {
    pub(super) layout: Layout,
    /// The entries that a cell cannot hold, by index. None of them is 0.
    overflow: FxHashMap<Int, Int>,
}

/// Returns `index` as a word, if it can have a cell.
fn cell_index(index: &Int) -> Option<i64> {
    index.word().filter(|&index| !is_extreme(index))
}

impl Cells {
    /// Whether nothing is stored outside the window.
    #[inline]
    pub(super) fn is_all_in_window(&self) -> bool {
        self.layout.table.size() == 0 && self.overflow.is_empty()
    }

    pub(super) fn load(&self, index: &Int) -> Int {
        let word_if_not_in_map = match cell_index(index).map(|index| self.layout.get(index)) {
            // The marker is also a number that the program may have stored.
            Some(BIG_MARKER) => BIG_MARKER,
            Some(word) => return Int::new(word),
            None => 0,
        };
        self.overflow.get(index).cloned().unwrap_or(Int::new(word_if_not_in_map))
    }

    /// Returns the index and the value of each entry that is not 0, in no particular order.
    pub(super) fn entries(&self) -> Vec<(Int, Int)> {
        let mut entries = Vec::new();
        for chunk in self.layout.chunks() {
            for (index, &word) in (chunk.first_index..).zip(chunk.cells) {
                let is_marker = word == BIG_MARKER && self.overflow.contains_key(&Int::new(index));
                if word != 0 && !is_marker {
                    entries.push((Int::new(index), Int::new(word)));
                }
            }
        }
        entries.extend(self.overflow.clone());
        entries
    }

    pub(super) fn store(&mut self, index: Int, value: Int) {
        match (cell_index(&index), value.word()) {
            (Some(cell_index), Some(word)) => {
                let old_word = mem::replace(self.layout.cell(cell_index), word);
                if old_word == BIG_MARKER {
                    self.overflow.remove(&index);
                }
            }
            (Some(cell_index), None) => {
                self.layout.mark_as_big(cell_index);
                self.overflow.insert(index, value);
            }
            (None, Some(0)) => {
                self.overflow.remove(&index);
            }
            (None, _) => {
                self.overflow.insert(index, value);
            }
        }
    }

    /// Adds `amount` to the entry at `index`.
    pub(super) fn add_at(&mut self, index: Int, amount: Int) {
        if let Some(index) = cell_index(&index)
            && let Some(amount) = amount.word()
            && let cell = self.layout.cell(index)
            && *cell != BIG_MARKER
            && let Some(sum) = cell.checked_add(amount)
        {
            *cell = sum;
        } else {
            let sum = self.load(&index) + amount;
            self.store(index, sum);
        }
    }
}
