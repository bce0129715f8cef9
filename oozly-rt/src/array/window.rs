//! A run of neighbouring indexes whose entries lie side by side.

use triomphe::Arc;

// Unlike the standard `Arc`, this one has no weak count, so the check for sharing that precedes
// every store is a plain load and not a locked instruction.
#[derive(Clone, Default)]
pub(crate) struct Window {
    /// Minus the index of the first cell, since adding takes one instruction less than subtracting.
    /// No window reaches past `i64::MAX`.
    pub(super) shift: i64,
    /// A `Vec`, since the allocator can lengthen a large one without copying it.
    cells: Arc<Vec<i64>>,
}

/// The indexes from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Extent {
    pub(super) low: i64,
    pub(super) high: i64,
}

impl Extent {
    pub(super) fn at(index: i64) -> Self {
        Self { low: index, high: index }
    }

    pub(super) fn len(self) -> i128 {
        i128::from(self.high) - i128::from(self.low) + 1
    }

    pub(super) fn contains(self, index: i64) -> bool {
        (self.low..=self.high).contains(&index)
    }

    pub(super) fn including(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// With `room` more indexes on each side on which it reaches beyond `old`.
    pub(super) fn with_room(self, room: i64, old: Option<Self>) -> Self {
        let below = if old.is_none_or(|old| self.low < old.low) { room } else { 0 };
        let above = if old.is_none_or(|old| self.high > old.high) { room } else { 0 };
        Self { low: self.low.saturating_sub(below), high: self.high.saturating_add(above) }
    }
}

impl Window {
    pub(super) fn zeroed(extent: Extent) -> Self {
        Self { shift: extent.low.wrapping_neg(), cells: Arc::new(vec![0; extent.len() as usize]) }
    }

    /// With its last cell at `high`, which is not below its present one.
    pub(super) fn lengthened(mut self, high: i64) -> Self {
        let length = self.offset(high) + 1;
        if length > self.cells.len() {
            Arc::make_mut(&mut self.cells).resize(length, 0);
        }
        self
    }

    #[inline]
    pub(super) fn cells(&self) -> &[i64] {
        &self.cells
    }

    #[inline]
    fn start(&self) -> i64 {
        self.shift.wrapping_neg()
    }

    /// Of a window that has cells.
    #[inline]
    pub(super) fn extent(&self) -> Extent {
        Extent { low: self.start(), high: self.start() + (self.cells.len() as i64 - 1) }
    }

    /// Where `index` is among the cells; past their end for any index that is not in the window.
    #[inline]
    pub(super) fn offset(&self, index: i64) -> usize {
        usize::try_from(index.wrapping_add(self.shift).cast_unsigned()).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(crate) fn get(&self, index: i64) -> Option<i64> {
        self.cells.get(self.offset(index)).copied()
    }

    /// Whether a store would copy more than `least` cells, whose middle half is all 0.
    #[inline]
    pub(super) fn would_copy_zeros(&self, least: usize) -> bool {
        let length = self.cells.len();
        length > least
            && self.is_shared()
            && self.cells[length / 4..length - length / 4].iter().all(|&cell| cell == 0)
    }

    #[inline(always)]
    pub(super) fn is_shared(&self) -> bool {
        !self.cells.is_unique()
    }

    /// None, if another array shares them.
    #[inline(always)]
    pub(super) fn unshared_cells(&mut self) -> &mut [i64] {
        Arc::get_mut(&mut self.cells).map_or(&mut [], |cells| cells)
    }

    /// The cell for `index`, if it is in the window and no other array shares it.
    #[inline(always)]
    pub(super) fn unshared_cell(&mut self, index: i64) -> Option<&mut i64> {
        let offset = self.offset(index);
        self.unshared_cells().get_mut(offset)
    }

    /// The cell for `index`, if it is in the window. Shared cells are copied first.
    #[inline]
    pub(super) fn cell(&mut self, index: i64) -> Option<&mut i64> {
        let offset = Some(self.offset(index)).filter(|&offset| offset < self.cells.len())?;
        Some(&mut self.cells_mut()[offset])
    }

    #[inline]
    pub(super) fn cells_mut(&mut self) -> &mut [i64] {
        Arc::make_mut(&mut self.cells).as_mut_slice()
    }

    /// Copies the cells that `other` has in common with this window.
    pub(super) fn copy_from(&mut self, other: &Self) {
        let (ours, theirs) = (self.extent(), other.extent());
        let (low, high) = (ours.low.max(theirs.low), ours.high.min(theirs.high));
        if low <= high {
            let range = self.offset(low)..=self.offset(high);
            self.cells_mut()[range]
                .copy_from_slice(&other.cells[other.offset(low)..=other.offset(high)]);
        }
    }

    /// The index and the cell of each entry that is not 0.
    pub(super) fn filled(&self) -> impl DoubleEndedIterator<Item = (i64, i64)> {
        let filled = self.cells.iter().enumerate().filter(|&(_, &cell)| cell != 0);
        filled.map(|(offset, &cell)| (self.start() + offset as i64, cell))
    }
}
