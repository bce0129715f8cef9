//! A pool of the boxes that finished dynasts leave behind.
//!
//! A running dynast has its private variables in a box. An endless program starts millions of
//! dynasts with the same few bodies, so the box of one that has finished is handed to the next one
//! with that body, and the allocator is not called. The pool holds at most one box for each body.

use super::{Body, Instance, Privates};

/// A function that boxes the initial values of one body's private variables. If it is given a
/// recycled box, it puts them in that.
pub(crate) type Initialiser = fn(Option<Box<dyn Privates>>) -> Box<dyn Privates>;

/// The boxes that are free to be used again.
#[derive(Default)]
pub(crate) struct Pool {
    /// The entry for each body, by the body's index. A blank body needs no box, and has `None`.
    entries: Vec<Option<Entry>>,
}

struct Entry {
    initialiser: Initialiser,
    free_box: Option<Box<dyn Privates>>,
}

impl Pool {
    /// Makes an entry for `body`. This is called for each body before the run starts.
    pub(crate) fn register(&mut self, body: Body, initialiser: Initialiser) {
        let index = body.index as usize;
        if self.entries.len() <= index {
            self.entries.resize_with(index + 1, || None);
        }
        if !body.is_blank {
            self.entries[index] = Some(Entry { initialiser, free_box: None });
        }
    }

    /// Takes in the box of a dynast that has finished. The old values are still in it, so the
    /// caller has to call [`Self::reset`] before another dynast runs.
    #[inline]
    pub(super) fn put(&mut self, Instance { body, privates }: Instance) {
        if let Some(Some(entry)) = self.entries.get_mut(body.index as usize) {
            entry.free_box = Some(privates);
        }
    }

    /// Drops the old values in the free box of `body`, if the pool has one.
    ///
    /// An array that stayed in the box would still share its cells with its copies, and the next
    /// store into one of those would copy every cell. This is apart from [`Self::put`] because the
    /// next dynast often takes the box at once and overwrites it, and then there is nothing to
    /// reset.
    #[inline]
    pub(super) fn reset(&mut self, body: Body) {
        if let Some(Some(entry)) = self.entries.get_mut(body.index as usize)
            && entry.free_box.is_some()
        {
            entry.free_box = Some((entry.initialiser)(entry.free_box.take()));
        }
    }

    /// Takes out the free box for the variables of `body`, if there is one.
    #[inline]
    pub(crate) fn take(&mut self, body: Body) -> Option<Box<dyn Privates>> {
        let entry = self.entries.get_mut(body.index as usize)?.as_mut()?;
        entry.free_box.take()
    }
}
