//! Scan loops, such as `[>>]`, which move the head by a fixed *stride* until it is on a 0. These
//! are for cells that wrap.
//!
//! Most scans end within a few cells, so those are tried in inlined code. A long scan with a short
//! stride is left to a search that LLVM turns into vector instructions.

use super::layout::Layout;
use super::{Tape, Wrapping};

/// How many cells the inlined code tries before it moves the head.
const BATCH: isize = 4;

/// How many more cells a search tries one by one, before it starts on vectors. A vector load has to
/// wait for recent stores to finish, so it is slow for a short scan.
const SINGLY: usize = 8;

/// How many neighbouring cells a search then tests at once. They are called a chunk.
const LANES: usize = 32;

impl<C: Wrapping, L: Layout<C>> Tape<C, L> {
    /// A scan loop, such as `[>>]`: moves the head by `stride` until it is on a 0.
    #[inline(always)]
    pub fn scan(&mut self, stride: isize) {
        self.scan_at(0, stride);
    }

    /// A scan loop that looks at `cell`, and not at the one under the head.
    #[doc(hidden)]
    #[inline(always)]
    pub fn scan_at(&mut self, cell: isize, stride: isize) {
        while self[cell] != C::default() {
            for step in 1..BATCH {
                if self[cell + step * stride] == C::default() {
                    return self.shift(step * stride);
                }
            }
            let (cells, head) = self.cells.surroundings();
            let start = head.wrapping_add_signed(cell);
            self.shift(match stride {
                1 => rightwards::<C, 1>(cells, start),
                2 => rightwards::<C, 2>(cells, start),
                4 => rightwards::<C, 4>(cells, start),
                -1 => leftwards::<C, 1>(cells, start),
                -2 => leftwards::<C, 2>(cells, start),
                -4 => leftwards::<C, 4>(cells, start),
                _ => BATCH * stride,
            });
        }
    }
}

/// Returns how far a scan to the right moves from the index `start`: to the first 0 that it lands
/// on, or else to its first landing beyond `cells`. The first [`BATCH`] landings are known not to
/// be 0.
#[inline(never)]
fn rightwards<C: Wrapping, const STRIDE: usize>(cells: &[C], start: usize) -> isize {
    let cells = cells.get(start..).unwrap_or_default();
    let is_filled = |distance: usize| cells.get(distance).is_some_and(|cell| *cell != C::default());
    let clear_chunks_from = |from: usize| {
        let chunks = cells.get(from..).unwrap_or_default().as_chunks().0.iter();
        chunks.take_while(|chunk| has_no_zero::<C, STRIDE>(chunk, 0)).count()
    };
    search::<STRIDE>(is_filled, clear_chunks_from)
}

/// The mirror image of [`rightwards`], for a scan to the left. Its result is negative.
#[inline(never)]
fn leftwards<C: Wrapping, const STRIDE: usize>(cells: &[C], start: usize) -> isize {
    let is_filled = |distance: usize| {
        cells.get(start.wrapping_sub(distance)).is_some_and(|cell| *cell != C::default())
    };
    let clear_chunks_from = |from: usize| {
        let chunks = cells[..(start + 1).saturating_sub(from)].as_rchunks().1.iter().rev();
        chunks.take_while(|chunk| has_no_zero::<C, STRIDE>(chunk, STRIDE - 1)).count()
    };
    -search::<STRIDE>(is_filled, clear_chunks_from)
}

/// Returns the distance at which a scan stops, in either direction.
///
/// `is_filled` says whether the cell at a distance is stored and is not 0. `clear_chunks_from`
/// counts the whole chunks, from a distance on, that the scan passes through without stopping.
#[inline(always)]
fn search<const STRIDE: usize>(
    is_filled: impl Fn(usize) -> bool,
    clear_chunks_from: impl Fn(usize) -> usize,
) -> isize {
    let tried = BATCH.cast_unsigned();
    for step in tried..tried + SINGLY {
        if !is_filled(step * STRIDE) {
            return (step * STRIDE).cast_signed();
        }
    }
    let mut distance = (tried + SINGLY) * STRIDE;
    distance += clear_chunks_from(distance) * LANES;
    while is_filled(distance) {
        distance += STRIDE;
    }
    distance.cast_signed()
}

/// Whether a scan finds no 0 in this `chunk`, where it lands on the index `first` and every
/// `STRIDE`th after it. All the cells are looked at, because stopping early would keep the loop
/// from being vectorised.
#[inline(always)]
fn has_no_zero<C: Wrapping, const STRIDE: usize>(chunk: &[C; LANES], first: usize) -> bool {
    let is_zero = |lane: usize| {
        // A cell that the scan skips has a bit set, so that it never looks like 0.
        let mask = i64::from(lane % STRIDE != first);
        C::wrap(chunk[lane].into() | mask) == C::default()
    };
    !(0..LANES).fold(false, |found, lane| found | is_zero(lane))
}
