//! Storage for many waiting dynasts in one allocation.
//!
//! A *slab* is a vector whose values keep their indexes until they are removed, with a free list of
//! the indexes that can be used again. A program may make millions of copies of a dynast before it
//! runs any of them. If each copy had a box of its own, the allocator would take a third of that
//! program's time, so their private variables lie side by side in a slab.

use std::any::Any;

use super::{Privates, box_reusing};

/// Values that are found by the index that [`Self::insert`] gave them.
pub(super) struct Slab<T> {
    values: Vec<Option<T>>,
    /// The indexes at which `values` has `None`.
    free_list: Vec<u32>,
}

impl<T> Default for Slab<T> {
    fn default() -> Self {
        Self { values: Vec::new(), free_list: Vec::new() }
    }
}

impl<T> Slab<T> {
    #[inline]
    pub(super) fn len(&self) -> usize {
        self.values.len() - self.free_list.len()
    }

    /// Stores the result of `make_value`, and returns its index. The value is made only once there
    /// is room for it, so that a large one is not moved twice.
    #[inline]
    pub(super) fn insert(&mut self, make_value: impl FnOnce() -> T) -> usize {
        let index = self.free_list.pop().map_or(self.values.len(), |index| index as usize);
        if index == self.values.len() {
            self.values.push(None);
        }
        self.values[index] = Some(make_value());
        index
    }

    pub(super) fn at(&self, index: usize) -> &T {
        self.values[index].as_ref().expect("an index is not used after its value is removed")
    }

    #[inline]
    pub(super) fn remove(&mut self, index: usize) -> T {
        self.free_list.push(index as u32);
        self.values[index].take().expect("an index is not used after its value is removed")
    }
}

/// A [`Slab`] of private variables, for code that does not know which struct those are.
pub(super) trait PrivatesSlab: Any {
    fn get(&self, index: usize) -> &dyn Privates;

    /// Moves the variables at `index` out of the slab and into a box. That is the `recycled` box,
    /// if it has the right type.
    fn take(&mut self, index: usize, recycled: Option<Box<dyn Privates>>) -> Box<dyn Privates>;

    /// How many dynasts have their variables in the slab.
    fn count(&self) -> usize;
}

impl<Own: Clone + 'static> PrivatesSlab for Slab<Own> {
    fn get(&self, index: usize) -> &dyn Privates {
        self.at(index)
    }

    fn take(&mut self, index: usize, recycled: Option<Box<dyn Privates>>) -> Box<dyn Privates> {
        box_reusing(|| self.remove(index), recycled)
    }

    fn count(&self) -> usize {
        self.len()
    }
}
