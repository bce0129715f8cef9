//! The cells outside an array's window, found by hashing.
//!
//! A *page* is [`PAGE`] neighbouring indexes. The first of them to be stored into is a *lone* cell,
//! which lies in the hash table itself. A second makes it a whole page. So clusters are quick
//! wherever they are, and an entry that is far from all others takes only a slot.
//!
//! The table is our own, so that a loop in words can borrow all its cells at once, as plain slices.

use std::cell::Cell;
use std::{mem, slice};

pub(super) const PAGE: usize = 64;

/// Outside the window, a cell that holds this may stand for a large value. If the array has none
/// at that index, it means itself.
pub(super) const LARGE: i64 = i64::MIN;

/// The key of a slot that is not in use. Every page's number is below it.
const VACANT: i64 = 1 << 57;

/// A key, and its content. That is a page's number and its place among the pages, or the
/// [`lone_key`] of an index and the lone cell itself.
type Slot<Word = i64> = [Word; 2];

#[inline(always)]
pub(super) fn page_of(index: i64) -> i64 {
    index >> PAGE.ilog2()
}

#[inline(always)]
pub(super) fn first_index(page: i64) -> i64 {
    page << PAGE.ilog2()
}

/// Where `index` is in its page.
#[inline(always)]
pub(super) fn offset_of(index: i64) -> usize {
    index as usize % PAGE
}

/// Whether `index` is so near an end of the words that it can have no cell. That leaves keys for
/// the pages' numbers, and lets an index that has wrapped round be told from the others.
#[inline(always)]
pub(super) fn is_far(index: i64) -> bool {
    (-2 * VACANT..2 * VACANT).contains(&lone_key(index))
}

/// It also turns such a key back into its index.
#[inline(always)]
fn lone_key(index: i64) -> i64 {
    index ^ i64::MIN
}

#[inline(always)]
fn is_page(key: i64) -> bool {
    (-VACANT..VACANT).contains(&key)
}

/// A cell, as a loop that only loads has it, or as one that stores too.
pub trait Word {
    fn get(&self) -> i64;
}

impl Word for i64 {
    #[inline(always)]
    fn get(&self) -> i64 {
        *self
    }
}

impl Word for Cell<i64> {
    #[inline(always)]
    fn get(&self) -> i64 {
        Cell::get(self)
    }
}

/// Cells that lie side by side.
pub(super) struct Stored<'a, W = i64> {
    pub(super) first_index: i64,
    pub(super) cells: &'a [W],
}

/// [`Pages`], borrowed.
pub(super) struct Table<'a, W> {
    slots: &'a [Slot<W>],
    pages: &'a [[W; PAGE]],
}

impl<'a, W: Word> Table<'a, W> {
    pub(super) const EMPTY: Self = Self { slots: &[], pages: &[] };

    #[inline(always)]
    fn first_choice(&self, page: i64) -> usize {
        // Four neighbours share a line of the processor's cache.
        let (group, member) = (page.cast_unsigned() / 4, page as usize % 4);
        let product = u128::from(group) * 0x9E37_79B9_7F4A_7C15;
        ((product ^ (product >> 64)) as usize ^ member) & self.slots.len().wrapping_sub(1)
    }

    /// The cells of `page`, if it is whole and has the slot of its first choice, as most have.
    #[inline(always)]
    pub(super) fn page_at_once(&self, page: i64) -> Option<&'a [W; PAGE]> {
        let [key, content] = self.slots.get(self.first_choice(page))?;
        self.pages.get(content.get() as usize).filter(|_| key.get() == page)
    }

    /// The slot that `page` has, or else the one that it would get.
    #[inline(always)]
    fn slot_for(&self, page: i64) -> usize {
        let mut place = self.first_choice(page);
        while let Some(key) = self.slots.get(place).map(|[key, _]| key.get())
            && key != page
            && key != VACANT
            && (is_page(key) || page_of(lone_key(key)) != page)
        {
            place = (place + 1) & (self.slots.len() - 1);
        }
        place
    }

    /// What it has of `page`: all of it, or a lone cell.
    #[inline(always)]
    pub(super) fn of_page(&self, page: i64) -> Option<Stored<'a, W>> {
        self.stored(self.slots.get(self.slot_for(page))?)
    }

    #[inline(always)]
    fn stored(&self, [key, content]: &'a Slot<W>) -> Option<Stored<'a, W>> {
        let key = key.get();
        if is_page(key) {
            let cells = self.pages.get(content.get() as usize)?;
            return Some(Stored { first_index: first_index(key), cells });
        }
        let cells = slice::from_ref(content);
        (key != VACANT).then_some(Stored { first_index: lone_key(key), cells })
    }
}

#[derive(Clone, Default)]
pub(super) struct Pages {
    /// Their number is 0 or a power of two, and some are always vacant.
    slots: Vec<Slot>,
    pages: Vec<[i64; PAGE]>,
    lone_count: usize,
}

impl Pages {
    /// With nothing in it yet, and as many slots as `other` has.
    pub(super) fn with_slots_of(other: &Self) -> Self {
        Self { slots: vec![[VACANT, 0]; other.slots.len()], ..Self::default() }
    }

    #[inline(always)]
    pub(super) fn table(&self) -> Table<'_, i64> {
        Table { slots: &self.slots, pages: &self.pages }
    }

    #[inline(always)]
    pub(super) fn table_mut(&mut self) -> Table<'_, Cell<i64>> {
        let slots = Cell::from_mut(self.slots.as_flattened_mut()).as_slice_of_cells();
        let cells = Cell::from_mut(self.pages.as_flattened_mut()).as_slice_of_cells();
        Table { slots: slots.as_chunks().0, pages: cells.as_chunks().0 }
    }

    /// The memory that it takes, in words.
    #[inline]
    pub(super) fn size(&self) -> usize {
        2 * self.slots.len() + PAGE * self.pages.len()
    }

    /// Each page and each lone cell, in no order.
    pub(super) fn iter(&self) -> impl Iterator<Item = Stored<'_>> {
        self.slots.iter().filter_map(|slot| self.table().stored(slot))
    }

    /// What the cell for `index` holds, if it has one.
    #[inline]
    pub(super) fn get(&self, index: i64) -> Option<i64> {
        let Stored { first_index, cells } = self.table().of_page(page_of(index))?;
        cells.get((index - first_index) as usize).copied()
    }

    /// The cell for an `index` that is not far, if it has one.
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> Option<&mut i64> {
        let place = self.table().slot_for(page_of(index));
        let [key, content] = self.slots.get_mut(place)?;
        if is_page(*key) {
            return Some(&mut self.pages[*content as usize][offset_of(index)]);
        }
        (*key == lone_key(index)).then_some(content)
    }

    /// Gives `index`, which has no cell and is not far, one that holds 0.
    pub(super) fn add_cell(&mut self, index: i64) {
        let Some(lone) = self.table().of_page(page_of(index)) else {
            return self.add(Stored { first_index: index, cells: &[0] });
        };
        let mut cells = [0; PAGE];
        cells[offset_of(lone.first_index)] = lone.cells[0];
        self.lone_count -= 1;
        self.add(Stored { first_index: first_index(page_of(index)), cells: &cells });
    }

    /// What is `stored` takes the slot of its page.
    pub(super) fn add(&mut self, Stored { first_index, cells }: Stored) {
        let slot = if let Ok(page) = cells.try_into() {
            self.pages.push(page);
            [page_of(first_index), self.pages.len() as i64 - 1]
        } else {
            self.lone_count += 1;
            [lone_key(first_index), cells[0]]
        };
        if self.needed_slots() > self.slots.len() {
            self.rehash();
        }
        let place = self.table().slot_for(page_of(first_index));
        self.slots[place] = slot;
    }

    /// Gives up the slots that it has no need of.
    pub(super) fn shrink(&mut self) {
        if 2 * self.needed_slots() <= self.slots.len() {
            self.rehash();
        }
    }

    /// A page is so much larger than a slot that it can afford more vacant ones than a lone cell
    /// can.
    fn needed_slots(&self) -> usize {
        6 * self.pages.len() + (3 * self.lone_count).div_ceil(2)
    }

    #[cold]
    fn rehash(&mut self) {
        let needed = self.needed_slots();
        let length = if needed == 0 { 0 } else { needed.next_power_of_two() };
        for slot @ [key, _] in mem::replace(&mut self.slots, vec![[VACANT, 0]; length]) {
            if key != VACANT {
                let page = if is_page(key) { key } else { page_of(lone_key(key)) };
                let place = self.table().slot_for(page);
                self.slots[place] = slot;
            }
        }
    }
}
