//! Decides which of an array's pages are in its window, and when pages of zeros are freed.
//!
//! **The window** is the quickest place for a cell, so it should cover the largest cluster of
//! stores. It is chosen again, by [`runs`], whenever the array's memory has grown by a quarter. In
//! between, it grows when the program stores just beyond one of its ends. It never holds an entry
//! that is too big for a word, so a load from it needs no check.
//!
//! **Pages of zeros** are normally kept, because a page that has been stored into is likely to be
//! stored into again. But a program that uses an array as a queue writes at ever higher indexes and
//! clears the entries behind it, and its memory would grow without end. So when most of a large
//! array is zeros, those pages are freed. One of them is remembered as a sample. If that has
//! cells again when the window is next chosen, the array was no queue after all, and it is allowed
//! more zeros from then on.

mod runs;
#[cfg(test)]
mod tests;

use std::mem;
use std::ops::Range;

use super::pages::{BIG_MARKER, Chunk, PageTable, first_index, is_extreme, offset_of, page_of};
use super::window::Window;

/// Pages of zeros are freed only if the array takes more words of memory than this, and is at least
/// three quarters zeros.
const SIZE_TO_FREE_ZEROS: usize = 1 << 19;

/// The limit that takes the place of [`SIZE_TO_FREE_ZEROS`] for an array that has just been copied. It is
/// lower because zeros take as long to copy as any other entries.
const SIZE_TO_FREE_ZEROS_IN_COPY: usize = 1 << 10;

/// About how many words of the hash table each chunk needs. A slot is two words, and there are
/// about two vacant slots for each that is in use.
const SLOT_WORDS_PER_CHUNK: usize = 6;

/// All the cells of an array. Each is in the `window` or in the hash `table`, and never in both.
///
/// An [extreme](is_extreme) index, which is within 2⁵⁸ of either end of `i64`, has no cell, and
/// must not be passed to these methods.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) window: Window,
    pub(super) table: PageTable,
    /// The window is chosen again once [`Self::size`] is above this.
    size_for_next_choice: usize,
    /// One of the pages of zeros that have been freed, as a sample. If it has cells again later,
    /// then freeing them was a mistake.
    freed_sample: Option<i64>,
    /// How often freeing zeros has proved a mistake. Each time, four times as many are allowed.
    mistaken_frees: u8,
}

fn is_all_zero(cells: &[i64]) -> bool {
    cells.iter().all(|&cell| cell == 0)
}

fn page_count(pages: &Range<i64>) -> i64 {
    pages.end - pages.start
}

impl Layout {
    /// Returns the memory that the cells take, in words.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.window.cells.len() + self.table.size()
    }

    /// Returns what the cell for `index` holds, or 0 if there is no such cell yet.
    #[inline]
    pub(super) fn get(&self, index: i64) -> i64 {
        self.window.get(index).or_else(|| self.table.get(index)).unwrap_or(0)
    }

    /// Returns the cell for `index`, after making one if there is none.
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> &mut i64 {
        if self.window.get(index).is_none() && self.table.cell(index).is_none() {
            self.add_cell(index);
        }
        self.window.cell(index).or_else(|| self.table.cell(index)).expect("it has a cell")
    }

    /// Returns each page of the window, and then each page and lone cell outside it.
    pub(super) fn chunks(&self) -> impl Iterator<Item = Chunk<'_>> {
        self.window.chunks().chain(self.table.chunks())
    }

    /// Makes a cell for `index`, which has none. New cells are what makes an array grow, so this is
    /// also where the window is reconsidered.
    fn add_cell(&mut self, index: i64) {
        if self.size() > self.size_for_next_choice {
            self.choose_window(SIZE_TO_FREE_ZEROS);
        }
        if let Some(pages) = self.window_grown_to(page_of(index)) {
            self.move_window(pages, false);
        }
        if self.window.get(index).is_none() {
            self.table.add_cell(index);
        }
    }

    /// Puts [`BIG_MARKER`] in the cell for `index`. If that cell is in the window, the window first
    /// shrinks to one side of it.
    pub(super) fn mark_as_big(&mut self, index: i64) {
        // This makes the cell if it is missing, and that may move the window.
        self.cell(index);
        let window = self.window.pages();
        let page = page_of(index);
        if window.contains(&page) {
            // The window loses at least an eighth of its pages, so that a row of big values does
            // not move it once for every page.
            let fewest_lost = page_count(&window) / 8;
            let below = window.start..page.min(window.end - fewest_lost);
            let above = (page + 1).max(window.start + fewest_lost)..window.end;
            let longer_side = if page_count(&below) > page_count(&above) { below } else { above };
            self.move_window(longer_side, false);
        }
        *self.table.cell(index).expect("it has a cell outside the window") = BIG_MARKER;
    }

    /// Frees the pages of zeros in an array that has just been copied, if they are most of it. An
    /// array that has been copied once is likely to be copied again.
    pub(super) fn drop_zeros_after_copy(&mut self) {
        if self.has_too_many_zeros(SIZE_TO_FREE_ZEROS_IN_COPY) {
            self.choose_window(SIZE_TO_FREE_ZEROS_IN_COPY);
        }
    }

    /// Returns the pages of a larger window that includes `page`, if the window should grow to it
    /// now.
    ///
    /// It should if the array is empty, or if `page` is just beyond one end of a window that is a
    /// good part of the array. Without this, the last entries of a table that is filled in order
    /// would stay outside the window, since the array might never grow enough for another choice.
    fn window_grown_to(&self, page: i64) -> Option<Range<i64>> {
        if self.size() == 0 {
            return Some(page..page + 1);
        }
        let window = self.window.pages();
        let is_adjacent = page == window.end || page == window.start - 1;
        // Moving the window rebuilds the hash table, which is too slow if that is much the larger.
        let is_table_small = self.table.size() <= 2 * self.window.cells.len();
        if is_adjacent
            && is_table_small
            && !self.has_too_many_zeros(SIZE_TO_FREE_ZEROS)
            && self.may_join_window(page)
        {
            let with_page = window.start.min(page)..window.end.max(page + 1);
            Some(self.with_headroom(with_page))
        } else {
            None
        }
    }

    /// Whether a `page` outside the window may become part of it: its indexes can have cells, and
    /// it has no big value.
    fn may_join_window(&self, page: i64) -> bool {
        if is_extreme(first_index(page)) {
            return false;
        }
        let chunk = self.table.view().chunk_of(page);
        chunk.is_none_or(|chunk| !chunk.cells.contains(&BIG_MARKER))
    }

    /// Widens `pages` by up to half their number, on each side where they reach beyond the present
    /// window. A window that keeps growing one way then moves seldom, as a `Vec` does.
    fn with_headroom(&self, mut pages: Range<i64>) -> Range<i64> {
        let window = self.window.pages();
        let headroom = page_count(&pages) as usize / 2;
        let may_join = |page: &i64| self.may_join_window(*page);
        if pages.start < window.start {
            let pages_below = (i64::MIN..pages.start).rev();
            pages.start -= pages_below.take(headroom).take_while(may_join).count() as i64;
        }
        if pages.end > window.end {
            let pages_above = pages.end..;
            pages.end += pages_above.take(headroom).take_while(may_join).count() as i64;
        }
        pages
    }

    /// Whether the array takes more than `size_to_free_zeros` words, and would take less than a quarter of
    /// its memory without its pages of zeros. The limit is raised for each of the `mistaken_frees`.
    fn has_too_many_zeros(&self, size_to_free_zeros: usize) -> bool {
        let factor = 4_usize.saturating_pow(self.mistaken_frees.into());
        if self.size() <= size_to_free_zeros.saturating_mul(factor) {
            return false;
        }
        let mut size_without_zeros = 0;
        for chunk in self.chunks().filter(|chunk| !is_all_zero(chunk.cells)) {
            size_without_zeros += chunk.cells.len() + SLOT_WORDS_PER_CHUNK;
            if size_without_zeros >= self.size() / 4 {
                return false;
            }
        }
        true
    }

    /// Moves the window to the longest *run*, if that is longer than the window, or over the whole
    /// array, if that costs little more. A run is a range of pages of which few enough are unused;
    /// see [`runs`]. If the array has too many zeros by the limit `size_to_free_zeros`, this frees
    /// them and moves the window in any case.
    #[cold]
    fn choose_window(&mut self, size_to_free_zeros: usize) {
        if self.freed_sample.is_some_and(|page| self.has_cells_in(page)) {
            self.freed_sample = None;
            self.mistaken_frees = self.mistaken_frees.saturating_add(1);
        }
        let drops_zeros = self.has_too_many_zeros(size_to_free_zeros);
        if drops_zeros && self.freed_sample.is_none() {
            self.freed_sample = self.middle_page_of_zeros();
        }
        let longest = self.longest_run(drops_zeros);
        if drops_zeros {
            self.move_window(self.with_headroom(longest), true);
        } else if let Some(pages) = self.window_over_everything(&longest) {
            self.move_window(pages, false);
        } else if page_count(&longest) > page_count(&self.window.pages()) {
            self.move_window(self.with_headroom(longest), false);
        }
        self.size_for_next_choice = self.size() + self.size() / 4;
    }

    /// Returns the pages of a window that would leave no cell outside it, if that is at most twice
    /// as long as the `longest` run. It is worth the memory, because even one cell outside the
    /// window makes every loop over the array take the slower, [paged](super::paged) way.
    fn window_over_everything(&self, longest: &Range<i64>) -> Option<Range<i64>> {
        let mut pages = longest.clone();
        for chunk in self.chunks() {
            let page = page_of(chunk.first_index);
            pages = pages.start.min(page)..pages.end.max(page + 1);
            if page_count(&pages) > 2 * page_count(longest) {
                return None;
            }
        }
        let has_big_value = self.table.chunks().any(|chunk| chunk.cells.contains(&BIG_MARKER));
        (!has_big_value).then_some(pages)
    }

    fn has_cells_in(&self, page: i64) -> bool {
        self.window.pages().contains(&page) || self.table.view().chunk_of(page).is_some()
    }

    /// Returns the median of the pages whose cells are all 0. It makes a good sample, because a
    /// queue's ends are unlikely to reach it.
    fn middle_page_of_zeros(&self) -> Option<i64> {
        let zero_chunks = self.chunks().filter(|chunk| is_all_zero(chunk.cells));
        let mut pages: Vec<i64> = zero_chunks.map(|chunk| page_of(chunk.first_index)).collect();
        if pages.is_empty() {
            return None;
        }
        let middle = pages.len() / 2;
        let (_, median, _) = pages.select_nth_unstable(middle);
        Some(*median)
    }

    /// Makes `pages` the window. None of them may have a big value. The cells outside the new
    /// window go to a new hash table, except that with `drops_zeros` the pages of zeros are left
    /// out.
    fn move_window(&mut self, pages: Range<i64>, drops_zeros: bool) {
        let old_window = mem::take(&mut self.window);
        let old_table = mem::take(&mut self.table);
        let is_inside = |chunk: &Chunk| pages.contains(&page_of(chunk.first_index));

        self.table = PageTable::with_slots_of(&old_table);
        for chunk in old_window.chunks().chain(old_table.chunks()) {
            if is_inside(&chunk) || (drops_zeros && is_all_zero(chunk.cells)) {
                continue;
            }
            self.table.add(chunk);
        }
        self.table.shrink();

        self.window = old_window.moved_to(&pages);
        for Chunk { first_index, cells } in old_table.chunks().filter(is_inside) {
            let page = self.window.page_mut(page_of(first_index));
            page[offset_of(first_index)..][..cells.len()].copy_from_slice(cells);
        }
    }
}
