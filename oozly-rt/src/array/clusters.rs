//! Decides which ranges of an array's indexes get a window, which is a plain slice.
//!
//! A store outside every window goes to a hash map, and is called *scattered*. Once there are many,
//! this groups them with the old windows into *clusters*, and each cluster becomes one window.
//!
//! A window takes memory for the gaps too, so each scattered index earns [`CELLS_PER_INDEX`] cells of
//! *credit*, and two neighbours join only if their credit covers the gap between them. Stores at 0, 10
//! and 20 make one window; stores at 0 and 1,000,000 do not.

use super::window::{Extent, Window};

/// How many cells of window one touched index pays for.
pub(super) const CELLS_PER_INDEX: i64 = 32;

/// The least room that a window gets to grow into.
pub(super) const LEAST_ROOM: i64 = 16;

/// Up to this many windows, any cluster gets one. After that it needs [`WORTHY`] indexes.
const UNCONDITIONAL_WINDOWS: usize = 4;
const WORTHY: i64 = 16;

/// Windows and scattered indexes that lie close enough to pay for the gaps between them.
#[derive(Clone, Copy)]
pub(super) struct Cluster {
    pub(super) extent: Extent,
    /// The range that its windows span, if it has any.
    pub(super) old: Option<Extent>,
    /// The range that its scattered indexes span, if it has any.
    new: Option<Extent>,
    /// How many scattered indexes it has.
    count: i64,
    /// The cells that are paid for, and not yet in `extent`.
    credit: i128,
}

impl Cluster {
    fn joined(self, next: Self) -> Option<Self> {
        let extent = self.extent.including(next.extent);
        let credit =
            self.credit + next.credit - (extent.len() - self.extent.len() - next.extent.len());
        let both =
            |ours: Option<Extent>, theirs| ours.into_iter().chain(theirs).reduce(Extent::including);
        (credit >= 0).then(|| Self {
            extent,
            old: both(self.old, next.old),
            new: both(self.new, next.new),
            count: self.count + next.count,
            credit,
        })
    }

    /// Whether it has scattered indexes, all on one side of its windows. A queue's does, so the zeros
    /// at the other end are worth dropping.
    pub(super) fn moves_on(self) -> bool {
        self.old.zip(self.new).is_some_and(|(old, new)| new.low > old.high || new.high < old.low)
    }

    /// A `part` of its extent, and room to grow by half. The room is limited to twice the credit of its
    /// scattered indexes, so that memory stays in proportion to the stores.
    pub(super) fn with_room(self, part: Extent) -> Extent {
        let room = (part.len() as i64 / 2).min(2 * CELLS_PER_INDEX * self.count);
        part.with_room(LEAST_ROOM + room, self.old)
    }
}

/// The clusters that deserve a window, rising. `windows` and `scattered` rise too.
pub(super) fn find(windows: &[Window], scattered: &[i64]) -> Vec<Cluster> {
    let mut clusters: Vec<Cluster> = Vec::new();
    let mut add = |mut cluster: Cluster| {
        while let Some(joined) = clusters.last().and_then(|last| last.joined(cluster)) {
            (cluster, _) = (joined, clusters.pop());
        }
        clusters.push(cluster);
    };
    let window = |extent| Cluster { extent, old: Some(extent), new: None, count: 0, credit: 0 };
    let mut extents = windows.iter().map(Window::extent).peekable();
    for &index in scattered {
        while let Some(extent) = extents.next_if(|extent| extent.low < index) {
            add(window(extent));
        }
        let extent = Extent::at(index);
        add(Cluster {
            extent,
            old: None,
            new: Some(extent),
            count: 1,
            credit: CELLS_PER_INDEX.into(),
        });
    }
    extents.map(window).for_each(add);

    let mut free = UNCONDITIONAL_WINDOWS.saturating_sub(windows.len());
    let mut is_free = || free.checked_sub(1).map(|left| free = left).is_some();
    clusters.retain(|cluster| cluster.old.is_some() || cluster.count >= WORTHY || is_free());
    clusters
}
