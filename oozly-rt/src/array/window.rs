//! A run of neighbouring pages whose cells lie side by side.

use std::ops::Range;

use super::pages::{PAGE, first_index};

#[derive(Clone, Default)]
pub(super) struct Window {
    /// Minus the index of the first cell, since adding takes one instruction less than subtracting.
    pub(super) shift: i64,
    pub(super) cells: Vec<i64>,
}

impl Window {
    pub(super) fn zeroed(pages: &Range<i64>) -> Self {
        Self { shift: -first_index(pages.start), cells: vec![0; length_of(pages)] }
    }

    /// With these `pages`. It keeps the cells that it has of those, and any other is 0.
    pub(super) fn moved_to(mut self, pages: &Range<i64>) -> Self {
        let old = self.pages();
        if old.start == pages.start {
            // The allocator can change the length of a large one without copying it.
            self.cells.reserve_exact(length_of(pages).saturating_sub(self.cells.len()));
            self.cells.resize(length_of(pages), 0);
            self.cells.shrink_to_fit();
            return self;
        }
        let mut moved = Self::zeroed(pages);
        for page in old.start.max(pages.start)..old.end.min(pages.end) {
            moved.page_mut(page).copy_from_slice(self.page(page));
        }
        moved
    }

    pub(super) fn pages(&self) -> Range<i64> {
        let first = -self.shift / PAGE as i64;
        first..first + (self.cells.len() / PAGE) as i64
    }

    pub(super) fn page(&self, page: i64) -> &[i64] {
        &self.cells[self.offset(first_index(page))..][..PAGE]
    }

    pub(super) fn page_mut(&mut self, page: i64) -> &mut [i64] {
        let offset = self.offset(first_index(page));
        &mut self.cells[offset..][..PAGE]
    }

    /// Where `index` is among the cells; past their end for any index that is not in the window.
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

fn length_of(pages: &Range<i64>) -> usize {
    (pages.end - pages.start) as usize * PAGE
}
