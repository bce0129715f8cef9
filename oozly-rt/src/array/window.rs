//! An array's window: a range of whole pages, whose cells lie side by side in one vector.
//!
//! Finding a cell here takes one addition and one bounds check. [`layout`](super::layout) decides
//! which pages the window covers.

use std::ops::Range;

use super::pages::{Chunk, PAGE_SIZE, first_index};

#[derive(Clone, Default)]
pub(super) struct Window {
    /// What to add to an index to get its offset in `cells`, which is minus the index of the first
    /// cell. It is kept negated because adding takes one instruction less than subtracting.
    pub(super) shift: i64,
    pub(super) cells: Vec<i64>,
}

impl Window {
    /// Returns a window over these `pages`, with 0 in every cell.
    pub(super) fn zeroed(pages: &Range<i64>) -> Self {
        Self { shift: -first_index(pages.start), cells: vec![0; cell_count(pages)] }
    }

    /// Returns a window over these `pages`. A page that this window has too keeps its values, and
    /// any other is all 0.
    pub(super) fn moved_to(mut self, pages: &Range<i64>) -> Self {
        let old = self.pages();
        if old.start == pages.start {
            // The allocator can often resize a large vector without copying it.
            self.cells.reserve_exact(cell_count(pages).saturating_sub(self.cells.len()));
            self.cells.resize(cell_count(pages), 0);
            self.cells.shrink_to_fit();
            return self;
        }
        let mut moved = Self::zeroed(pages);
        for page in old.start.max(pages.start)..old.end.min(pages.end) {
            moved.page_mut(page).copy_from_slice(self.page(page));
        }
        moved
    }

    /// Returns the numbers of the pages that the window covers.
    pub(super) fn pages(&self) -> Range<i64> {
        let first = -self.shift / PAGE_SIZE as i64;
        first..first + (self.cells.len() / PAGE_SIZE) as i64
    }

    /// Returns the cells of `page`, which must be in the window.
    pub(super) fn page(&self, page: i64) -> &[i64] {
        &self.cells[self.offset(first_index(page))..][..PAGE_SIZE]
    }

    /// Returns each of the window's pages, in order.
    pub(super) fn chunks(&self) -> impl Iterator<Item = Chunk<'_>> {
        self.pages().map(|page| Chunk { first_index: first_index(page), cells: self.page(page) })
    }

    /// Returns the cells of `page` for writing. It must be in the window.
    pub(super) fn page_mut(&mut self, page: i64) -> &mut [i64] {
        let offset = self.offset(first_index(page));
        &mut self.cells[offset..][..PAGE_SIZE]
    }

    /// Returns the offset of `index` in `cells`. An index below the window wraps round to a huge
    /// offset, so one bounds check serves both ends.
    #[inline]
    fn offset(&self, index: i64) -> usize {
        usize::try_from(index.wrapping_add(self.shift).cast_unsigned()).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(super) fn get(&self, index: i64) -> Option<i64> {
        self.cells.get(self.offset(index)).copied()
    }

    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> Option<&mut i64> {
        let offset = self.offset(index);
        self.cells.get_mut(offset)
    }
}

fn cell_count(pages: &Range<i64>) -> usize {
    (pages.end - pages.start) as usize * PAGE_SIZE
}
