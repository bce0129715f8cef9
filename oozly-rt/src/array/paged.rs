//! All of an array's cells, borrowed for as long as a loop runs in words.
//!
//! Each place in the loop's code that names an entry is a *site*, and remembers the cells where it
//! last found one: the window, a page or a lone cell. So a walk along any cluster hashes once in a
//! page. The loop hands over only for a store that needs a new cell, and for an entry that is
//! large.
//!
//! An index comes in two parts, as for [`Words`](super::words::Words).

use std::cell::Cell;

use super::pages::{LARGE, Stored, Table, Word, first_index, is_far, offset_of, page_of};
use super::{Array, Credit};

pub struct Paged<'a, W, const SITES: usize> {
    whole: Whole<'a, W>,
    /// Nothing that is not inlined sees their address, so they can stay in registers.
    sites: [Site<'a, W>; SITES],
}

struct Whole<'a, W> {
    window: Site<'a, W>,
    pages: Table<'a, W>,
    /// The array has cells, but another shares them.
    is_withheld: bool,
}

struct Site<'a, W> {
    /// Minus the index of the first cell.
    shift: i64,
    cells: &'a [W],
}

#[doc(hidden)]
impl Array {
    /// For a loop that only loads.
    #[inline(always)]
    pub fn paged<const SITES: usize>(&self) -> Paged<'_, i64, SITES> {
        let Some(layout) = self.0.as_ref().map(|cells| &cells.layout) else {
            return Paged::new(Site::EMPTY, Table::EMPTY, false);
        };
        let window = Site { shift: layout.window.shift, cells: &layout.window.cells };
        Paged::new(window, layout.pages.table(), false)
    }

    /// For a loop that may store.
    #[inline(always)]
    pub fn paged_mut<const SITES: usize>(
        &mut self,
        credit: &mut Credit,
    ) -> Paged<'_, Cell<i64>, SITES> {
        let is_withheld = !self.is_untouched();
        let Some(layout) = self.unshared_on(credit).map(|cells| &mut cells.layout) else {
            return Paged::new(Site::EMPTY, Table::EMPTY, is_withheld);
        };
        let cells = Cell::from_mut(&mut layout.window.cells[..]).as_slice_of_cells();
        Paged::new(Site { shift: layout.window.shift, cells }, layout.pages.table_mut(), false)
    }
}

impl<'a, W: Word, const SITES: usize> Paged<'a, W, SITES> {
    #[inline(always)]
    fn new(window: Site<'a, W>, pages: Table<'a, W>, is_withheld: bool) -> Self {
        Self { sites: [window; SITES], whole: Whole { window, pages, is_withheld } }
    }

    /// The entry, if it is plainly a word.
    #[inline(always)]
    pub fn get(&mut self, site: usize, base: i64, offset: i64) -> Option<i64> {
        let index = base.wrapping_add(offset);
        let word = match self.sites[site].cell(index) {
            Some(cell) => cell.get(),
            None if let Some(cell) = seldom!(self.find(site, index)) => cell.get(),
            None => return (!self.whole.is_withheld && !is_far(index)).then_some(0),
        };
        (word != LARGE).then_some(word)
    }

    /// The entry's cell, if it has one, and that plainly holds a word.
    #[inline(always)]
    pub fn cell(&mut self, site: usize, base: i64, offset: i64) -> Option<&'a W> {
        let index = base.wrapping_add(offset);
        let cell = match self.sites[site].cell(index) {
            Some(cell) => cell,
            None => seldom!(self.find(site, index))?,
        };
        (cell.get() != LARGE).then_some(cell)
    }

    /// Moves the `site` to the cells that have `index`.
    #[inline(always)]
    fn find(&mut self, site: usize, index: i64) -> Option<&'a W> {
        let Whole { window, pages, .. } = &self.whole;
        if let Some(cell) = window.cell(index) {
            self.sites[site] = *window;
            return Some(cell);
        }
        let page = page_of(index);
        if let Some(cells) = pages.page_at_once(page) {
            self.sites[site] = Site { shift: -first_index(page), cells };
            return Some(&cells[offset_of(index)]);
        }
        let Stored { first_index, cells } = seldom!(pages.of_page(page))?;
        self.sites[site] = Site { shift: -first_index, cells };
        self.sites[site].cell(index)
    }
}

impl<'a, W> Site<'a, W> {
    const EMPTY: Self = Self { shift: 0, cells: &[] };

    #[inline(always)]
    fn cell(&self, index: i64) -> Option<&'a W> {
        self.cells.get(usize::try_from(index.wrapping_add(self.shift).cast_unsigned()).ok()?)
    }
}

// Deriving these would ask for a `W` that can be copied.
impl<W> Clone for Site<'_, W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Site<'_, W> {}
