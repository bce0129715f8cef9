//! The hash table for the cells outside an array's window. A *cell* is the word that holds one entry,
//! and the *window* is the vector of cells for the array's largest cluster of stores.
//!
//! A *page* is an aligned group of [`PAGE_SIZE`] neighbouring indexes, and has at most one *slot*
//! in the table. After the first store into a page, the slot holds just that one cell, which is
//! called a *lone cell*. A store at a second index gives the page all its cells, and the slot then
//! says where those are. So a cluster of stores is quick wherever it is, and an entry that is far
//! from all others takes only a slot.
//!
//! The table uses open addressing with linear probing. It is our own, and not a `HashMap`,
//! so that a hot loop can borrow all its cells at once as plain slices.
//!
//! A slot's key is a single word, and its range says what kind of slot it is:
//!
//! | key | slot |
//! |---|---|
//! | from −2⁵⁷ to just below 2⁵⁷ | a whole page, and the key is its number |
//! | [`VACANT`], which is 2⁵⁷ | not in use |
//! | below −2⁵⁸, or from 2⁵⁸ on | a lone cell, and the key is its index with the top bit flipped |

use std::cell::Cell;
use std::{mem, slice};

/// The number of indexes in a page.
pub(super) const PAGE_SIZE: usize = 64;

/// What a cell outside the window holds when its entry is too big for a word. The value itself is
/// in the map of [`Cells`](super::cells::Cells). If that map has nothing at the index, then the
/// entry really is `i64::MIN`.
pub(super) const BIG_MARKER: i64 = i64::MIN;

/// The key of a slot that is not in use. Every page's number is below it.
const VACANT: i64 = 1 << 57;

/// An index is [extreme](is_extreme) if it is this close to either end of the range of an `i64`.
const EXTREME_MARGIN: i64 = 1 << 58;

/// A key and its content. For a whole page, the content is the position of its cells in
/// [`PageTable::pages`]. For a lone cell, the content is the cell itself.
type Slot<W = i64> = [W; 2];

/// Returns the number of the page that `index` is in.
#[inline(always)]
pub(super) fn page_of(index: i64) -> i64 {
    index >> PAGE_SIZE.ilog2()
}

/// Returns the lowest index in `page`.
#[inline(always)]
pub(super) fn first_index(page: i64) -> i64 {
    page << PAGE_SIZE.ilog2()
}

/// Returns how far `index` is from the start of its page.
#[inline(always)]
pub(super) fn offset_of(index: i64) -> usize {
    index as usize % PAGE_SIZE
}

/// Whether `index` is within 2⁵⁸ of `i64::MIN` or `i64::MAX`. Such an index never gets a cell, for
/// two reasons. Its key as a lone cell could be mistaken for another kind of key. And if adding a
/// small literal to an index overflows, the sum wraps round to such an index, so a hot loop that does
/// not check for that still finds no wrong cell.
#[inline(always)]
pub(super) fn is_extreme(index: i64) -> bool {
    // Flipping the top bit moves both ends of the range next to 0.
    (-EXTREME_MARGIN..EXTREME_MARGIN).contains(&lone_key(index))
}

/// Returns the key of a lone cell at `index`.
#[inline(always)]
fn lone_key(index: i64) -> i64 {
    index ^ i64::MIN
}

/// Returns the index of the lone cell that has this `key`.
#[inline(always)]
fn lone_index(key: i64) -> i64 {
    key ^ i64::MIN
}

/// Whether `key` is that of a whole page.
#[inline(always)]
fn is_page(key: i64) -> bool {
    (-VACANT..VACANT).contains(&key)
}

/// Returns the number of the page that the slot with this `key` is for. The slot must be in use.
#[inline(always)]
fn page_of_key(key: i64) -> i64 {
    if is_page(key) { key } else { page_of(lone_index(key)) }
}

/// A borrowed cell that can be read. A loop that only loads borrows cells as `i64`s, and a loop
/// that also stores borrows them as `Cell<i64>`s. Generic code calls the type `W`, for word.
pub trait CellValue {
    fn get(&self) -> i64;
}

impl CellValue for i64 {
    #[inline(always)]
    fn get(&self) -> i64 {
        *self
    }
}

impl CellValue for Cell<i64> {
    #[inline(always)]
    fn get(&self) -> i64 {
        Cell::get(self)
    }
}

/// The cells that exist in one page: either all of them, or a lone cell.
pub(super) struct Chunk<'a, W = i64> {
    pub(super) first_index: i64,
    pub(super) cells: &'a [W],
}

/// A borrowed view of [`PageTable`], through which all look-ups go.
pub(super) struct PageTableView<'a, W> {
    slots: &'a [Slot<W>],
    pages: &'a [[W; PAGE_SIZE]],
}

impl<'a, W: CellValue> PageTableView<'a, W> {
    pub(super) const EMPTY: Self = Self { slots: &[], pages: &[] };

    /// Returns the position at which probing for `page` starts.
    #[inline(always)]
    fn home_slot(&self, page: i64) -> usize {
        // Each group of four neighbouring pages gets four neighbouring slots, which together are
        // the size of a line of the processor's cache.
        let group = page.cast_unsigned() / 4;
        let member = page as usize % 4;
        let product = u128::from(group) * 0x9E37_79B9_7F4A_7C15;
        let group_hash = (product ^ (product >> 64)) as usize;
        (group_hash ^ member) & self.slots.len().wrapping_sub(1)
    }

    /// Returns the cells of `page`, if it is a whole page and is in its home slot, as most are.
    /// `None` only means that [`Self::chunk_of`] has to be asked.
    #[inline(always)]
    pub(super) fn page_without_probing(&self, page: i64) -> Option<&'a [W; PAGE_SIZE]> {
        let [key, content] = self.slots.get(self.home_slot(page))?;
        let cells = self.pages.get(content.get() as usize)?;
        (key.get() == page).then_some(cells)
    }

    /// Returns the position of the slot that `page` has, or else of the vacant slot that it would
    /// get. If the table has no slots, the position is out of range.
    #[inline(always)]
    fn slot_for(&self, page: i64) -> usize {
        let mut position = self.home_slot(page);
        while let Some(key) = self.slots.get(position).map(|[key, _]| key.get())
            && key != VACANT
            && page_of_key(key) != page
        {
            position = (position + 1) & (self.slots.len() - 1);
        }
        position
    }

    /// Returns the cells that the table has in `page`, if it has any.
    #[inline(always)]
    pub(super) fn chunk_of(&self, page: i64) -> Option<Chunk<'a, W>> {
        self.chunk_in(self.slots.get(self.slot_for(page))?)
    }

    /// Returns the cells that a slot stands for, or `None` if it is vacant.
    #[inline(always)]
    fn chunk_in(&self, [key, content]: &'a Slot<W>) -> Option<Chunk<'a, W>> {
        let key = key.get();
        if is_page(key) {
            let cells = self.pages.get(content.get() as usize)?;
            return Some(Chunk { first_index: first_index(key), cells });
        }
        let cells = slice::from_ref(content);
        (key != VACANT).then_some(Chunk { first_index: lone_index(key), cells })
    }
}

/// The hash table itself.
#[derive(Clone, Default)]
pub(super) struct PageTable {
    /// The number of slots is 0 or a power of two. Some are always vacant, so that probing ends.
    slots: Vec<Slot>,
    /// The cells of the whole pages, in the order that they were added.
    pages: Vec<[i64; PAGE_SIZE]>,
    /// How many slots hold a lone cell.
    lone_count: usize,
}

impl PageTable {
    /// Returns an empty table with as many slots as `other` has.
    pub(super) fn with_slots_of(other: &Self) -> Self {
        Self { slots: vec![[VACANT, 0]; other.slots.len()], ..Self::default() }
    }

    /// Borrows the table for reading.
    #[inline(always)]
    pub(super) fn view(&self) -> PageTableView<'_, i64> {
        PageTableView { slots: &self.slots, pages: &self.pages }
    }

    /// Borrows the table so that its cells can be written through shared references. A loop can
    /// then hold on to several pages at once.
    #[inline(always)]
    pub(super) fn view_mut(&mut self) -> PageTableView<'_, Cell<i64>> {
        let slots = Cell::from_mut(self.slots.as_flattened_mut()).as_slice_of_cells();
        let cells = Cell::from_mut(self.pages.as_flattened_mut()).as_slice_of_cells();
        PageTableView { slots: slots.as_chunks().0, pages: cells.as_chunks().0 }
    }

    /// Returns the memory that the table takes, in words.
    #[inline]
    pub(super) fn size(&self) -> usize {
        2 * self.slots.len() + PAGE_SIZE * self.pages.len()
    }

    /// Returns each whole page and each lone cell, in no particular order.
    pub(super) fn chunks(&self) -> impl Iterator<Item = Chunk<'_>> {
        self.slots.iter().filter_map(|slot| self.view().chunk_in(slot))
    }

    /// Returns what the cell for `index` holds, if there is such a cell.
    #[inline]
    pub(super) fn get(&self, index: i64) -> Option<i64> {
        let Chunk { first_index, cells } = self.view().chunk_of(page_of(index))?;
        cells.get((index - first_index) as usize).copied()
    }

    /// Returns the cell for `index`, if there is one. The index must not be [extreme](is_extreme).
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> Option<&mut i64> {
        let position = self.view().slot_for(page_of(index));
        let [key, content] = self.slots.get_mut(position)?;
        if is_page(*key) {
            return Some(&mut self.pages[*content as usize][offset_of(index)]);
        }
        (*key == lone_key(index)).then_some(content)
    }

    /// Makes a cell that holds 0 for `index`, which has none and is not [extreme](is_extreme). If
    /// its page has a lone cell already, that becomes a whole page.
    pub(super) fn add_cell(&mut self, index: i64) {
        let Some(lone) = self.view().chunk_of(page_of(index)) else {
            self.add(Chunk { first_index: index, cells: &[0] });
            return;
        };
        let mut cells = [0; PAGE_SIZE];
        cells[offset_of(lone.first_index)] = lone.cells[0];
        self.lone_count -= 1;
        self.add(Chunk { first_index: first_index(page_of(index)), cells: &cells });
    }

    /// Adds a whole page or a lone cell. Its page must have no slot yet, or else a lone cell that the
    /// caller has already taken off `lone_count`, which is then replaced.
    pub(super) fn add(&mut self, Chunk { first_index, cells }: Chunk) {
        let slot = if let Ok(all_cells) = <[i64; PAGE_SIZE]>::try_from(cells) {
            self.pages.push(all_cells);
            [page_of(first_index), self.pages.len() as i64 - 1]
        } else {
            self.lone_count += 1;
            [lone_key(first_index), cells[0]]
        };
        if self.needed_slots() > self.slots.len() {
            self.rehash();
        }
        let position = self.view().slot_for(page_of(first_index));
        self.slots[position] = slot;
    }

    /// Makes the table smaller, if it has at least twice the slots that it needs.
    pub(super) fn shrink(&mut self) {
        if 2 * self.needed_slots() <= self.slots.len() {
            self.rehash();
        }
    }

    /// Returns how many slots the table should have at the least: six for a whole page, and one and
    /// a half for a lone cell. Vacant slots make probing short, and they cost little beside the 64
    /// cells of a page.
    fn needed_slots(&self) -> usize {
        6 * self.pages.len() + (3 * self.lone_count).div_ceil(2)
    }

    /// Moves every slot that is in use to a new table of the right size.
    #[cold]
    fn rehash(&mut self) {
        let needed = self.needed_slots();
        let length = if needed == 0 { 0 } else { needed.next_power_of_two() };
        let old_slots = mem::replace(&mut self.slots, vec![[VACANT, 0]; length]);
        for slot @ [key, _] in old_slots {
            if key != VACANT {
                let position = self.view().slot_for(page_of_key(key));
                self.slots[position] = slot;
            }
        }
    }
}
