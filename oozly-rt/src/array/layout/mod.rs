//! Decides which of an array's pages are its window, and which zeros it keeps.
//!
//! The window is the quickest place for a cell, so it is the longest run of pages that are close
//! together. It is chosen again whenever the array has grown by a quarter. No large entry is ever
//! in it, so that a load from it needs no check.

#[cfg(test)]
mod tests;

use std::mem;
use std::ops::Range;

use super::pages::{LARGE, PAGE, Pages, Stored, first_index, is_far, offset_of, page_of};
use super::window::Window;

/// How many pages of gap in the window each page that is in use pays for.
const GAPS_PER_PAGE: i64 = 2;

/// Zeros show where the stores go. But a queue leaves a trail of them without end, so they are
/// given up once they take more words than this, and three quarters of the array.
const KEPT_ZEROS: usize = 1 << 19;

/// The same for an array that is being copied, where zeros cost as much as other entries do.
const COPIED_ZEROS: usize = 1 << 10;

#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) window: Window,
    pub(super) pages: Pages,
    /// The size at which the window is chosen again.
    next_choice: usize,
    /// A page of zeros that was given up. If it comes back, the array is a table and no queue.
    given_up: Option<i64>,
    /// How often that has happened. Each time, four times as many zeros are kept.
    comebacks: u8,
}

/// Pages that are close enough together to be a window.
#[derive(Clone)]
struct Run {
    pages: Range<i64>,
    /// How many more pages of gap its pages would pay for.
    credit: i64,
}

fn is_zero(cells: &[i64]) -> bool {
    cells.iter().all(|&cell| cell == 0)
}

fn count(pages: &Range<i64>) -> i64 {
    pages.end - pages.start
}

impl Layout {
    /// The memory that it takes, in words.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.window.cells.len() + self.pages.size()
    }

    /// What the cell for an `index` that is not far holds, or would start with.
    #[inline]
    pub(super) fn get(&self, index: i64) -> i64 {
        self.window.get(index).or_else(|| self.pages.get(index)).unwrap_or(0)
    }

    /// The cell for an `index` that is not far.
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> &mut i64 {
        if self.window.get(index).is_none() && self.pages.cell(index).is_none() {
            self.add_cell(index);
        }
        self.window.cell(index).or_else(|| self.pages.cell(index)).expect("it has a cell")
    }

    fn add_cell(&mut self, index: i64) {
        if self.size() > self.next_choice {
            self.choose_window(KEPT_ZEROS);
        }
        if let Some(pages) = self.growth_towards(page_of(index)) {
            self.move_window(pages, false);
        }
        if self.window.get(index).is_none() {
            self.pages.add_cell(index);
        }
    }

    /// Takes `index` out of the window, and puts [`LARGE`] in its cell.
    pub(super) fn mark_as_large(&mut self, index: i64) {
        self.cell(index);
        let (window, page) = (self.window.pages(), page_of(index));
        if window.contains(&page) {
            // It loses an eighth at least, so that many large entries do not move it often.
            let least = count(&window) / 8;
            let below = window.start..page.min(window.end - least);
            let above = (page + 1).max(window.start + least)..window.end;
            self.move_window(if count(&below) > count(&above) { below } else { above }, false);
        }
        *self.pages.cell(index).expect("it has a cell outside the window") = LARGE;
    }

    /// For a copy that has just been made.
    pub(super) fn shed_zeros(&mut self) {
        if self.has_too_many_zeros(COPIED_ZEROS) {
            self.choose_window(COPIED_ZEROS);
        }
    }

    /// A window that is being filled need not wait to be chosen again. Otherwise the last entries
    /// of a table would stay outside it.
    fn growth_towards(&self, page: i64) -> Option<Range<i64>> {
        let window = self.window.pages();
        if self.size() == 0 {
            return Some(page..page + 1);
        }
        let is_beside = page == window.end || page == window.start - 1;
        let is_worth_it = || {
            self.pages.size() <= 2 * self.window.cells.len()
                && !self.has_too_many_zeros(KEPT_ZEROS)
                && self.may_be_in_window(page)
        };
        (is_beside && is_worth_it())
            .then(|| self.with_room(window.start.min(page)..window.end.max(page + 1)))
    }

    fn may_be_in_window(&self, page: i64) -> bool {
        !is_far(first_index(page))
            && self.pages.table().of_page(page).is_none_or(|stored| !stored.cells.contains(&LARGE))
    }

    /// With half as many pages again, on each side on which it reaches beyond the window.
    fn with_room(&self, mut pages: Range<i64>) -> Range<i64> {
        let (window, room) = (self.window.pages(), count(&pages) as usize / 2);
        let is_free = |page: &i64| self.may_be_in_window(*page);
        if pages.start < window.start {
            pages.start -=
                (i64::MIN..pages.start).rev().take(room).take_while(is_free).count() as i64;
        }
        if pages.end > window.end {
            pages.end += (pages.end..).take(room).take_while(is_free).count() as i64;
        }
        pages
    }

    /// Each page of the window, and all that is outside it.
    fn iter(&self) -> impl Iterator<Item = Stored<'_>> {
        pages_of(&self.window).chain(self.pages.iter())
    }

    fn has_too_many_zeros(&self, allowed: usize) -> bool {
        let allowed = allowed.saturating_mul(4_usize.saturating_pow(self.comebacks.into()));
        if self.size() <= allowed {
            return false;
        }
        // A slot is two words, and up to two more slots are vacant for each that is not.
        let size = |stored: Stored| stored.cells.len() + 6;
        let mut needed = 0;
        self.iter().filter(|stored| !is_zero(stored.cells)).all(|stored| {
            needed += size(stored);
            needed < self.size() / 4
        })
    }

    #[cold]
    fn choose_window(&mut self, allowed_zeros: usize) {
        let has = |page| {
            self.window.pages().contains(&page) || self.pages.table().of_page(page).is_some()
        };
        if self.given_up.is_some_and(has) {
            (self.given_up, self.comebacks) = (None, self.comebacks.saturating_add(1));
        }
        let drops_zeros = self.has_too_many_zeros(allowed_zeros);
        if drops_zeros && self.given_up.is_none() {
            let zeros = self.iter().filter(|stored| is_zero(stored.cells));
            let mut zeros = Vec::from_iter(zeros.map(|stored| page_of(stored.first_index)));
            let middle = zeros.len() / 2;
            self.given_up = (!zeros.is_empty()).then(|| *zeros.select_nth_unstable(middle).1);
        }
        let longest = self.longest_run(drops_zeros);
        if drops_zeros || count(&longest) > count(&self.window.pages()) {
            self.move_window(self.with_room(longest), drops_zeros);
        }
        self.next_choice = self.size() + self.size() / 4;
    }

    /// Lone cells count for nothing, since they are well off where they are.
    fn longest_run(&self, drops_zeros: bool) -> Range<i64> {
        let window = self.window.pages();
        let page_and_credit = |Stored { first_index, cells }: Stored| {
            let page = page_of(first_index);
            let credit = match (window.contains(&page), is_zero(cells)) {
                (false, _) if cells.contains(&LARGE) => None,
                (_, is_zero) if cells.len() < PAGE || (is_zero && drops_zeros) => return None,
                // This may be a gap that has been paid for already.
                (true, true) => Some(0),
                _ => Some(GAPS_PER_PAGE),
            };
            Some((page, credit))
        };
        let mut pages = Vec::from_iter(self.iter().filter_map(page_and_credit));
        pages.sort_unstable();

        let (mut longest, mut runs) = (window.start..window.start, Vec::<Run>::new());
        for (page, credit) in pages {
            // Nothing joins across a large entry.
            let Some(credit) = credit else {
                runs.clear();
                continue;
            };
            let mut run = Run { pages: page..page + 1, credit };
            while let Some(joined) = runs.last().and_then(|last| last.joined(&run)) {
                (run, _) = (joined, runs.pop());
            }
            if count(&run.pages) > count(&longest) {
                longest = run.pages.clone();
            }
            runs.push(run);
        }
        longest
    }

    /// Makes `pages` the window. None of them has a large entry.
    fn move_window(&mut self, pages: Range<i64>, drops_zeros: bool) {
        let (old_window, old_pages) = (mem::take(&mut self.window), mem::take(&mut self.pages));
        let is_inside = |stored: &Stored| pages.contains(&page_of(stored.first_index));
        self.pages = Pages::with_slots_of(&old_pages);
        for stored in pages_of(&old_window).chain(old_pages.iter()) {
            if !(is_inside(&stored) || (drops_zeros && is_zero(stored.cells))) {
                self.pages.add(stored);
            }
        }
        self.pages.shrink();
        self.window = old_window.moved_to(&pages);
        for Stored { first_index, cells } in old_pages.iter().filter(is_inside) {
            let page = self.window.page_mut(page_of(first_index));
            page[offset_of(first_index)..][..cells.len()].copy_from_slice(cells);
        }
    }
}

fn pages_of(window: &Window) -> impl Iterator<Item = Stored<'_>> {
    window.pages().map(|page| Stored { first_index: first_index(page), cells: window.page(page) })
}

impl Run {
    fn joined(&self, next: &Self) -> Option<Self> {
        let credit = self.credit + next.credit - (next.pages.start - self.pages.end);
        (credit >= 0).then_some(Self { pages: self.pages.start..next.pages.end, credit })
    }
}
