//! All of an array's cells, borrowed for as long as a [loop in words](crate::tuned) runs.
//!
//! A loop uses this for an array that has cells outside its window, where
//! [`Words`](super::words::Words) would make it hand over to the exact version all the time. With
//! [`Paged`] it hands over only for a store that needs a new cell, for a number that no cell can
//! hold, and while another array shares the cells that it wants to write.
//!
//! Each load or store in the loop's code is a *site*, and the transpiler numbers them. A site
//! caches the cells in which it last found its entry: the window, a page or a lone cell. So a site
//! that walks along a cluster looks in the hash table only once for each page.
//!
//! An index comes as a `base` and a small literal `offset`, so `a[i + 1]` is `get(site, i, 1)`. If
//! their sum wraps round, it is an [extreme](is_extreme) index, which has no cell.

use std::cell::Cell;

use super::pages::{
    BIG_MARKER, CellValue, Chunk, PageTableView, first_index, is_extreme, offset_of, page_of,
};
use super::{Array, Credit};

/// A borrowed array, for a loop that has `SITES` sites for it. `W` is `i64` if the loop only loads,
/// and `Cell<i64>` if it may store.
pub struct Paged<'a, W, const SITES: usize> {
    all: AllCells<'a, W>,
    /// The cache of each site. No function that is not inlined is given the address of these, so
    /// they can stay in registers.
    sites: [CellSlice<'a, W>; SITES],
}

/// Where a site looks when its cache does not have an index.
struct AllCells<'a, W> {
    window: CellSlice<'a, W>,
    pages: PageTableView<'a, W>,
    /// Whether the array has cells that could not be borrowed, because another array shares them.
    /// An entry that is not found here is then unknown, where it would otherwise be 0.
    is_unavailable: bool,
}

/// Cells with neighbouring indexes: the window, a page or a lone cell.
struct CellSlice<'a, W> {
    /// What to add to an index to get its offset in `cells`, which is minus the index of the first
    /// cell.
    shift: i64,
    cells: &'a [W],
}

#[doc(hidden)]
impl Array {
    /// Borrows all the cells, for a loop that only loads.
    #[inline(always)]
    pub fn paged<const SITES: usize>(&self) -> Paged<'_, i64, SITES> {
        let Some(layout) = self.0.as_ref().map(|cells| &cells.layout) else {
            return Paged::new(CellSlice::EMPTY, PageTableView::EMPTY, false);
        };
        let window = CellSlice { shift: layout.window.shift, cells: &layout.window.cells };
        Paged::new(window, layout.table.view(), false)
    }

    /// Borrows all the cells, for a loop that may store. If another array shares them, the loop may
    /// get none; see `Credit`.
    #[inline(always)]
    pub fn paged_mut<const SITES: usize>(
        &mut self,
        credit: &mut Credit,
    ) -> Paged<'_, Cell<i64>, SITES> {
        let has_cells = !self.is_untouched();
        let Some(layout) = self.cells_for_loop(credit).map(|cells| &mut cells.layout) else {
            return Paged::new(CellSlice::EMPTY, PageTableView::EMPTY, has_cells);
        };
        let cells = Cell::from_mut(&mut layout.window.cells[..]).as_slice_of_cells();
        let window = CellSlice { shift: layout.window.shift, cells };
        Paged::new(window, layout.table.view_mut(), false)
    }
}

impl<'a, W: CellValue, const SITES: usize> Paged<'a, W, SITES> {
    #[inline(always)]
    fn new(window: CellSlice<'a, W>, pages: PageTableView<'a, W>, is_unavailable: bool) -> Self {
        Self { sites: [window; SITES], all: AllCells { window, pages, is_unavailable } }
    }

    /// Returns the entry at `base + offset`, or `None` if the loop has to hand over to find it.
    #[inline(always)]
    pub fn get(&mut self, site: usize, base: i64, offset: i64) -> Option<i64> {
        let index = base.wrapping_add(offset);
        let word = match self.sites[site].cell(index) {
            Some(cell) => cell.get(),
            None if let Some(cell) = seldom!(self.find(site, index)) => cell.get(),
            None if self.all.is_unavailable || is_extreme(index) => return None,
            // An entry that could have a cell, and has none, has never been stored into.
            None => return Some(0),
        };
        (word != BIG_MARKER).then_some(word)
    }

    /// Returns the cell of the entry at `base + offset`. Returns `None`, so that the loop hands
    /// over, if there is no such cell or the entry may be too big for a word.
    #[inline(always)]
    pub fn cell(&mut self, site: usize, base: i64, offset: i64) -> Option<&'a W> {
        let index = base.wrapping_add(offset);
        let cell = match self.sites[site].cell(index) {
            Some(cell) => cell,
            None => seldom!(self.find(site, index))?,
        };
        (cell.get() != BIG_MARKER).then_some(cell)
    }

    /// Looks for the cell of `index` in the window and then in the hash table, and caches the cells
    /// around it for this `site`.
    #[inline(always)]
    fn find(&mut self, site: usize, index: i64) -> Option<&'a W> {
        let AllCells { window, pages, .. } = &self.all;
        if let Some(cell) = window.cell(index) {
            self.sites[site] = *window;
            return Some(cell);
        }
        let page = page_of(index);
        if let Some(cells) = pages.page_without_probing(page) {
            self.sites[site] = CellSlice { shift: -first_index(page), cells };
            return Some(&cells[offset_of(index)]);
        }
        let Chunk { first_index, cells } = seldom!(pages.chunk_of(page))?;
        self.sites[site] = CellSlice { shift: -first_index, cells };
        self.sites[site].cell(index)
    }
}

impl<'a, W> CellSlice<'a, W> {
    const EMPTY: Self = Self { shift: 0, cells: &[] };

    #[inline(always)]
    fn cell(&self, index: i64) -> Option<&'a W> {
        // An index below the first wraps round to a huge offset, so one check serves both ends.
        let offset = index.wrapping_add(self.shift).cast_unsigned();
        self.cells.get(usize::try_from(offset).ok()?)
    }
}

// Deriving `Clone` and `Copy` would require `W: Copy`, and `Cell` is not `Copy`.
impl<W> Clone for CellSlice<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for CellSlice<'_, W> {}
