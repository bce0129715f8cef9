//! Finds the best range of pages for an array's window.
//!
//! A window has cells for every page in its range, even those that the program has never stored
//! into. To bound that waste, each page that is in use *allows* [`GAP_PAGES_PER_PAGE`] unused ones.
//! A *run* is a range of pages whose gaps are all allowed for, and the longest run makes the best
//! window.
//!
//! For example, if pages 0, 1, 5 and 40 are in use, then `0..6` is a run: its three pages allow six
//! unused ones, and it has three. Page 40 is too far off to join it.

use std::ops::Range;

use super::{Layout, is_all_zero, page_count};
use crate::array::pages::{BIG_MARKER, Chunk, PAGE_SIZE, page_of};

/// How many unused pages a window may have for each page that is in use.
const GAP_PAGES_PER_PAGE: i64 = 2;

/// What a page means for a run that would include it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    /// The page has a big value, so no run may include it.
    Barrier,
    /// The page may be in a run, and allows this many unused pages.
    Member { allowance: i64 },
}

/// Pages that are close enough together to be a window.
struct Run {
    pages: Range<i64>,
    /// How many more unused pages the run could take in.
    allowance: i64,
}

impl Run {
    /// Returns this run and the `next` one as one run, if together they allow the gap between them.
    fn joined(&self, next: &Self) -> Option<Self> {
        let gap = next.pages.start - self.pages.end;
        let allowance = self.allowance + next.allowance - gap;
        (allowance >= 0).then_some(Self { pages: self.pages.start..next.pages.end, allowance })
    }
}

impl Layout {
    /// Returns the pages of the longest run, or an empty range if there is no run. With
    /// `drops_zeros`, a page that has only zeros counts as unused.
    pub(super) fn longest_run(&self, drops_zeros: bool) -> Range<i64> {
        let mut roles = Vec::new();
        for chunk in self.chunks() {
            if let Some(role) = self.role_of(&chunk, drops_zeros) {
                roles.push((page_of(chunk.first_index), role));
            }
        }
        roles.sort_unstable();

        let window_start = self.window.pages().start;
        let mut longest = window_start..window_start;
        // The runs since the last barrier, from left to right.
        let mut runs: Vec<Run> = Vec::new();
        for (page, role) in roles {
            let Role::Member { allowance } = role else {
                runs.clear();
                continue;
            };
            // Each join may raise the allowance enough to reach the run before, too.
            let mut run = Run { pages: page..page + 1, allowance };
            while let Some(joined) = runs.last().and_then(|last| last.joined(&run)) {
                runs.pop();
                run = joined;
            }
            if page_count(&run.pages) > page_count(&longest) {
                longest = run.pages.clone();
            }
            runs.push(run);
        }
        longest
    }

    /// Returns the role of the page that `chunk` is in, or `None` if that page counts as unused.
    fn role_of(&self, chunk: &Chunk, drops_zeros: bool) -> Option<Role> {
        let is_in_window = self.window.pages().contains(&page_of(chunk.first_index));
        if !is_in_window && chunk.cells.contains(&BIG_MARKER) {
            return Some(Role::Barrier);
        }
        // A lone cell takes far less memory where it is than a page of the window would.
        let is_lone_cell = chunk.cells.len() < PAGE_SIZE;
        let has_only_zeros = is_all_zero(chunk.cells);
        if is_lone_cell || (has_only_zeros && drops_zeros) {
            return None;
        }
        // A page of zeros in the window may be an old gap. If it allowed further gaps, then the
        // window could grow without bound.
        let allowance = if is_in_window && has_only_zeros { 0 } else { GAP_PAGES_PER_PAGE };
        Some(Role::Member { allowance })
    }
}
