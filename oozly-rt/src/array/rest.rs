//! All of an array that is outside its main window, and the moving of its windows.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{mem, slice};

use rustc_hash::{FxHashMap, FxHashSet};

use super::clusters::{self, CELLS_PER_INDEX, Cluster, LEAST_ROOM};
use super::trail::Trail;
use super::window::{Extent, Window};

/// A window that every this many stores outside the main one fall in takes its place.
const DETOURS: usize = 64;

/// Zeros show where the stores go, and are kept until there are this many. Then they may be the
/// trail of an endless queue.
const ZERO_CELLS: i128 = 1 << 16;
const SCATTERED_ZEROS: usize = 1 << 20;

/// The same, for an array that is being copied. Zeros cost every copy as much as other entries do.
pub(super) const COPIED_ZERO_CELLS: usize = 1 << 10;
const COPIED_SCATTERED_ZEROS: usize = 32;

#[derive(Default)]
pub(super) struct Rest {
    /// Rising, and apart from each other.
    pub(super) windows: Vec<Window>,
    /// The cells for the indexes that have been stored into, and that no window has.
    pub(super) scattered: FxHashMap<i64, i64>,
    /// Stores into `windows` since the main one was chosen.
    detours: usize,
    /// Stores into `scattered` that are still to come before the windows move. Moving takes time in
    /// proportion to the array, so it waits for as many.
    patience: usize,
    /// Of `scattered`, when the windows last moved.
    settled_count: usize,
    /// The starts of the windows that were found to be mostly zero since then.
    thin: FxHashSet<i64>,
    pub(super) trail: Trail,
    /// The place of the window that was found last. A load changes it too, and may be on any thread.
    latest: AtomicUsize,
    /// How many cells of the windows are there only to join two that were near each other.
    bridged: i128,
}

impl Clone for Rest {
    fn clone(&self) -> Self {
        let mut scattered = self.scattered.clone();
        forget_zeros(&mut scattered, COPIED_SCATTERED_ZEROS + self.scattered.len() / 2);
        let (windows, thin, trail) = (self.windows.clone(), self.thin.clone(), self.trail.clone());
        Self { windows, scattered, thin, trail, latest: AtomicUsize::default(), ..*self }
    }
}

fn forget_zeros(scattered: &mut FxHashMap<i64, i64>, most: usize) {
    if scattered.len() > most && scattered.values().filter(|&&cell| cell == 0).count() > most {
        scattered.retain(|_, cell| *cell != 0);
        scattered.shrink_to(2 * scattered.len());
    }
}

impl Rest {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.windows.is_empty() && self.scattered.is_empty()
    }

    /// Whether the array would do as well without it.
    pub(super) fn is_needless(&self) -> bool {
        self.is_empty() && self.patience == 0 && self.bridged == 0 && self.trail.is_blank()
    }

    /// The index and the cell of each entry that is not 0.
    pub(super) fn filled(&self) -> impl Iterator<Item = (i64, i64)> {
        let scattered = self.scattered.iter().map(|(&index, &cell)| (index, cell));
        self.windows.iter().flat_map(Window::filled).chain(scattered.filter(|&(_, cell)| cell != 0))
    }

    /// The first window that is not wholly below `index`.
    #[inline]
    fn window_from(&self, index: i64) -> usize {
        self.windows.partition_point(|window| window.extent().high < index)
    }

    /// A table with rows far apart is walked along a row or down a column, so the latest window and
    /// the one after it come first.
    #[inline]
    fn window_with(&self, index: i64) -> Option<usize> {
        let has_it = |&place: &usize| {
            self.windows.get(place).is_some_and(|window| window.get(index).is_some())
        };
        let latest = self.latest.load(Relaxed);
        Some(latest).filter(has_it).or_else(|| {
            let place = Some(latest + 1)
                .filter(has_it)
                .or_else(|| Some(self.window_from(index)).filter(has_it))?;
            self.latest.store(place, Relaxed);
            Some(place)
        })
    }

    #[inline]
    pub(super) fn get(&self, index: i64) -> i64 {
        match self.window_with(index) {
            Some(place) => self.windows[place].get(index),
            None => self.scattered.get(&index).copied(),
        }
        .unwrap_or(0)
    }

    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> &mut i64 {
        let in_window = self.window_with(index).and_then(|place| self.windows[place].cell(index));
        in_window.unwrap_or_else(|| self.scattered.entry(index).or_default())
    }

    /// Prepares for a store at an `index` that is outside `main`. Any window may move.
    #[inline]
    pub(super) fn expect_store(&mut self, index: i64, main: &mut Window) {
        if let Some(place) = self.window_with(index) {
            self.detours += 1;
            if self.detours > DETOURS + self.windows.len() {
                self.promote(place, main);
            }
        } else if let Some(extent) = self.growth_towards(index, main) {
            self.grow(extent, main);
        } else if let Some(patience) = self.patience.checked_sub(1) {
            self.patience = patience;
        } else {
            self.scattered.entry(index).or_default();
            if self.scattered.len() != self.settled_count {
                self.gather(index, main);
            }
        }
    }

    fn promote(&mut self, place: usize, main: &mut Window) {
        let old = mem::replace(main, self.windows.remove(place));
        self.windows.insert(self.window_from(old.extent().low), old);
        self.detours = 0;
    }

    /// A window that is well filled need not wait to grow. Otherwise the last entries of a table
    /// would stay scattered for as long as it is only read.
    #[inline]
    fn growth_towards(&mut self, index: i64, main: &Window) -> Option<Extent> {
        let (next, others) = (self.window_from(index), self.scattered.len() + self.windows.len());
        let neighbours = self.windows[next.saturating_sub(1)..].iter().take(2);
        let is_near = |window: &&Window| {
            let (extent, length) = (window.extent(), window.cells().len());
            others <= length && extent.including(Extent::at(index)).len() <= 2 * length as i128
        };
        let window = neighbours.chain([main]).find(is_near)?;
        let old = window.extent();
        let least_filled = window.cells().len() / CELLS_PER_INDEX as usize;
        if !self.thin.insert(old.low) || window.filled().nth(least_filled).is_none() {
            return None;
        }
        Some(
            old.including(Extent::at(index))
                .with_room(LEAST_ROOM + old.len() as i64 / 2, Some(old)),
        )
    }

    #[cold]
    fn grow(&mut self, extent: Extent, main: &mut Window) {
        self.patience = 0;
        self.take_in(main);
        let mut extents: Vec<_> = self.windows.iter().map(Window::extent).chain([extent]).collect();
        self.rehouse(&mut extents, main);
    }

    /// Makes windows of the clusters among the scattered indexes, of which `latest` is one.
    #[cold]
    fn gather(&mut self, latest: i64, main: &mut Window) {
        self.trail.note_store(latest);
        self.take_in(main);
        let mut indexes: Vec<_> = self.scattered.keys().copied().collect();
        indexes.sort_unstable();
        let clusters = clusters::find(&self.windows, &indexes);
        let mut extents =
            clusters.into_iter().flat_map(|cluster| self.extents_for(cluster)).collect();
        self.rehouse(&mut extents, main);

        forget_zeros(&mut self.scattered, SCATTERED_ZEROS);
        // An array that has shown no clusters is asked less often.
        let is_sparse = self.scattered.len() > indexes.len() / 8 * 7;
        let cells: usize =
            self.windows.iter().chain([&*main]).map(|window| window.cells().len()).sum();
        self.settled_count = self.scattered.len();
        self.patience = 2 + cells / 64 + self.settled_count * if is_sparse { 4 } else { 1 } / 2;
    }

    /// With room to grow. A long `cluster` that moves on loses the zeros that are most of it.
    fn extents_for(&mut self, cluster: Cluster) -> Vec<Extent> {
        let moving = cluster.old.filter(|old| cluster.moves_on() && old.len() > ZERO_CELLS);
        let mut extents = moving
            .and_then(|old| {
                let windows = &self.windows[self.window_from(old.low)..=self.window_from(old.high)];
                self.trail.cut(cluster.extent, windows, cluster.extent.len() / 2)
            })
            .unwrap_or_else(|| vec![cluster.extent]);
        extents.iter_mut().for_each(|extent| *extent = cluster.with_room(*extent));
        extents
    }

    /// Prepares to copy `main`, which has `index`, by leaving out a run of zeros that is half of it.
    #[cold]
    pub(super) fn expect_copy(&mut self, index: i64, main: &mut Window) {
        let whole = main.extent();
        if let Some(mut extents) = self.trail.cut(whole, slice::from_ref(main), whole.len() / 2 - 1)
        {
            extents.push(Extent::at(index));
            extents.extend(self.windows.iter().map(Window::extent));
            self.take_in(main);
            self.rehouse(&mut extents, main);
        }
    }

    fn take_in(&mut self, main: &mut Window) {
        self.windows.insert(self.window_from(main.extent().low), mem::take(main));
    }

    /// Loads are often as dense between two windows as in them, and one window is faster than two.
    /// So a gap is closed if it is no longer than a window beside it, while that less than doubles
    /// the array.
    fn join_neighbours(&mut self, extents: &mut Vec<Extent>) {
        extents.sort_unstable_by_key(|extent| extent.low);
        let cells: i128 = self.windows.iter().map(|window| window.extent().len()).sum();
        extents.dedup_by(|next, first| {
            let gap = (i128::from(next.low) - i128::from(first.high) - 1).max(0);
            let allowance = first.len().max(next.len()).min(cells - 2 * self.bridged);
            let is_near = gap == 0 || gap <= allowance;
            if is_near {
                *first = first.including(*next);
                self.bridged += gap;
            }
            is_near
        });
    }

    /// Replaces the windows by ones at `extents`, and makes the largest the main one. Whatever
    /// those leave out of the old ones is 0.
    fn rehouse(&mut self, extents: &mut Vec<Extent>, main: &mut Window) {
        self.join_neighbours(extents);
        let mut old = mem::take(&mut self.windows).into_iter().peekable();
        for &extent in &*extents {
            while old.next_if(|window| window.extent().high < extent.low).is_some() {}
            let is_its_start = |window: &Window| {
                window.extent().low == extent.low && window.extent().high <= extent.high
            };
            let mut window = (old.next_if(is_its_start))
                .map_or_else(|| Window::zeroed(extent), |start| start.lengthened(extent.high));
            while let Some(within) = old.next_if(|old| old.extent().high <= extent.high) {
                window.copy_from(&within);
            }
            old.peek().inspect(|partly_within| window.copy_from(partly_within));
            self.windows.push(window);
        }

        let mut scattered = mem::take(&mut self.scattered);
        scattered.retain(|&index, &mut value| {
            let place = self.window_from(index);
            self.windows
                .get_mut(place)
                .and_then(|window| window.cell(index))
                .map(|cell| *cell = value)
                .is_none()
        });
        scattered.shrink_to(2 * scattered.len());
        self.scattered = scattered;
        self.thin.clear();
        let largest =
            (0..self.windows.len()).max_by_key(|&place| self.windows[place].cells().len());
        *main = self.windows.remove(largest.expect("every old window is in some extent"));
    }
}
