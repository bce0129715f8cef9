//! The dynasts that exist but have not started.
//!
//! Programs ask very often whether a label exists, and nearly always about one that is close to the
//! running label. So each label in a range around it has a *slot* in a vector, which says where its
//! dynast is stored, or that there is none. A dynast with a slot is *near*. Any other is *far*, and
//! is in a hash map.

use std::any::Any;
use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use super::slab::{PrivatesSlab, Slab};
use super::{Body, Instance, Pool, Privates};
use crate::Int;

/// The slots of labels that have run are dropped in batches of at least this many.
const FEWEST_SLOTS_DROPPED: usize = 1024;

/// The slots may grow to reach a new label if that takes fewer than `BASE_SLOTS`, plus
/// [`SLOTS_PER_DYNAST`] for each waiting dynast. Memory thus stays in proportion to the number of
/// dynasts, however far apart their labels are.
const BASE_SLOTS: usize = 2 * FEWEST_SLOTS_DROPPED;
/// How many more slots each waiting dynast allows, on top of [`BASE_SLOTS`].
const SLOTS_PER_DYNAST: usize = 256;

/// There are never more slots than this, so that the location of every near dynast fits a [`Slot`].
const MAX_SLOTS: usize = 1 << 30;

/// To find the next waiting dynast, [`Waiting::end_of_free_labels`] goes through at most this many far
/// dynasts.
const MAX_FAR_SCANNED: usize = 256;
/// If any dynast is near, or too many are far, [`Waiting::end_of_free_labels`] tries the labels one by
/// one instead, and at most this many.
const MAX_LABELS_SCANNED: i64 = 4_096;

#[derive(Default)]
pub(super) struct Waiting {
    /// The label of the first slot. It is never above the next label to run.
    base: i64,
    /// One slot for each label from `base` on, with `None` where no dynast waits.
    slots: Vec<Option<Slot>>,
    /// The private variables of the near copies that a dynast has made of itself, and the body that
    /// they all run. Only one body at a time can use this cheaper storage.
    unboxed: Option<(Body, Box<dyn PrivatesSlab>)>,
    /// All the other near dynasts.
    boxed: Slab<Instance>,
    /// The dynasts whose labels have no slot.
    far: FxHashMap<Int, Instance>,
}

/// Where a near dynast is stored.
enum Location {
    /// At this index of [`Waiting::unboxed`].
    Unboxed(usize),
    /// At this index of [`Waiting::boxed`].
    Boxed(usize),
}

/// A [`Location`] packed into four bytes, so that many slots fit the processor's cache. It is never
/// zero, so an `Option<Slot>` is no larger.
#[derive(Clone, Copy)]
struct Slot(NonZeroU32);

impl Slot {
    #[inline]
    fn new(location: Location) -> Self {
        let bits = match location {
            Location::Unboxed(index) => 2 * index,
            Location::Boxed(index) => 2 * index + 1,
        };
        Self(NonZeroU32::MIN.saturating_add(bits as u32))
    }

    #[inline]
    fn location(self) -> Location {
        let bits = self.0.get() as usize - 1;
        if bits.is_multiple_of(2) { Location::Unboxed(bits / 2) } else { Location::Boxed(bits / 2) }
    }
}

impl Waiting {
    /// Returns an empty set whose slots start at `first`, the label that runs first.
    pub(super) fn new(first: &Int) -> Self {
        Self { base: first.word().unwrap_or(i64::MAX), ..Self::default() }
    }

    /// Returns the index that the slot of `label` has, or would have if there were enough slots.
    /// For a label below `base` the subtraction wraps, and gives an index at which no dynast
    /// is ever found.
    #[inline]
    fn slot_index(&self, label: i64) -> usize {
        usize::try_from(label.wrapping_sub(self.base).cast_unsigned()).unwrap_or(usize::MAX)
    }

    /// Whether a near dynast waits at `label`.
    #[inline]
    pub(super) fn has_near(&self, label: i64) -> bool {
        matches!(self.slots.get(self.slot_index(label)), Some(Some(_)))
    }

    /// Whether a far dynast waits at `label`.
    #[inline]
    pub(super) fn has_far(&self, label: i64) -> bool {
        #[cold]
        #[inline(never)]
        fn look_up(waiting: &Waiting, label: i64) -> bool {
            waiting.far.contains_key(&Int::new(label))
        }
        !self.far.is_empty()
            && self.slot_index(label) >= self.slots.len()
            && seldom!(look_up(self, label))
    }

    fn near_count(&self) -> usize {
        let unboxed_count = self.unboxed.as_ref().map_or(0, |(_, slab)| slab.count());
        self.boxed.len() + unboxed_count
    }

    /// Returns an `end <= at_most` such that no dynast waits in `running + 1..=end`. It is the
    /// highest such label if that is cheap to find.
    pub(super) fn end_of_free_labels(&self, running: i64, at_most: i64) -> i64 {
        if self.near_count() == 0 && self.far.len() <= MAX_FAR_SCANNED {
            let far_labels = self.far.keys().map(Int::nearest_word);
            let next_taken = far_labels.filter(|&label| label > running).min();
            return next_taken.map_or(at_most, |taken| at_most.min(taken - 1));
        }
        let is_free = |label: &i64| self.get(&Int::new(*label)).is_none();
        let ahead = running + 1..=at_most.min(running + MAX_LABELS_SCANNED);
        ahead.take_while(is_free).last().unwrap_or(running)
    }

    /// Returns the body and the private variables of the dynast that waits at `label`.
    pub(super) fn get(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        let slot = label.word().and_then(|label| *self.slots.get(self.slot_index(label))?);
        let dynast = match slot.map(Slot::location) {
            Some(Location::Unboxed(index)) => {
                let (body, slab) = self.unboxed.as_ref()?;
                return Some((*body, slab.get(index)));
            }
            Some(Location::Boxed(index)) => self.boxed.at(index),
            None => self.far.get(label)?,
        };
        Some((dynast.body, &*dynast.privates))
    }

    /// Adds a dynast at `label`, which must be free.
    pub(super) fn insert(&mut self, label: Int, dynast: Instance) {
        if let Some(word) = label.word()
            && let Some(slot) = self.make_slot_for(word)
        {
            let index = self.boxed.insert(|| dynast);
            self.slots[slot] = Some(Slot::new(Location::Boxed(index)));
        } else {
            self.far.insert(label, dynast);
        }
    }

    /// Adds a dynast at the free `label`, with a clone of the variables `own`. Since their type is
    /// known here, they can usually be stored without a box.
    #[inline]
    pub(super) fn insert_clone<Own: Clone + 'static>(&mut self, label: i64, body: Body, own: &Own) {
        let slot = self.make_slot_for(label);
        let slab = self.unboxed_slab_for::<Own>(body);
        if let Some(slot) = slot
            && let Some(slab) = slab
        {
            let index = slab.insert(|| own.clone());
            self.slots[slot] = Some(Slot::new(Location::Unboxed(index)));
        } else {
            self.insert(Int::new(label), Instance::copy_of(body, own, None));
        }
    }

    /// Returns the slab of unboxed variables for the use of `body`, or `None` while it holds copies
    /// of another body.
    #[inline(always)]
    fn unboxed_slab_for<Own: Clone + 'static>(&mut self, body: Body) -> Option<&mut Slab<Own>> {
        let needs_new_slab = match &self.unboxed {
            Some((owner, slab)) => *owner != body && slab.count() == 0,
            None => true,
        };
        if needs_new_slab {
            self.unboxed = Some((body, Box::<Slab<Own>>::default()));
        }
        let (owner, slab) = self.unboxed.as_mut()?;
        if *owner != body {
            return None;
        }
        let slab: &mut dyn Any = &mut **slab;
        slab.downcast_mut()
    }

    /// Returns the index of the slot for a new dynast at `label`, after adding slots if need be.
    /// Returns `None` if the dynast has to be far.
    #[inline]
    fn make_slot_for(&mut self, label: i64) -> Option<usize> {
        let slot = self.slot_index(label);
        if slot < self.slots.len() || self.grow_to(slot) { Some(slot) } else { None }
    }

    /// Adds slots up to and beyond the index `slot`, unless that would leave too many empty.
    /// Returns whether it did. Each far dynast that the new slots cover becomes near.
    fn grow_to(&mut self, slot: usize) -> bool {
        let dynast_count = self.near_count() + self.far.len();
        // Only half of the most slots are allowed here, to leave room for the headroom below.
        let allowed = (BASE_SLOTS + SLOTS_PER_DYNAST * dynast_count).min(MAX_SLOTS / 2);
        if slot >= allowed {
            return false;
        }
        // Growing looks at every far dynast, so there is a slot of headroom for each, to spread that cost.
        let headroom = 64 + slot / 8 + self.far.len();
        let length = (slot + headroom).min(MAX_SLOTS);
        self.slots.resize(length, None);

        let covered = self.base..=self.base.saturating_add(length as i64 - 1);
        let is_covered = |label: &Int| label.word().is_some_and(|label| covered.contains(&label));
        let now_near: Vec<_> = self.far.extract_if(|label, _| is_covered(label)).collect();
        for (label, dynast) in now_near {
            self.insert(label, dynast);
        }
        true
    }

    /// Takes out the dynast at `next`, the label that is about to run, if there is one. Now and
    /// then this also drops the slots of the labels before it.
    #[inline]
    pub(super) fn take_next(&mut self, next: &Int, pool: &mut Pool) -> Option<Instance> {
        let Some(label) = next.word() else { return self.far.remove(next) };
        // Dropping slots moves all the others, so it waits until half of them can go.
        let passed = self.slot_index(label);
        if passed >= FEWEST_SLOTS_DROPPED.max(self.slots.len() / 2) {
            self.slots.drain(..passed.min(self.slots.len()));
            self.base = label;
        }
        let slot = self.slot_index(label);
        let Some(slot) = self.slots.get_mut(slot) else {
            return if self.far.is_empty() { None } else { self.far.remove(next) };
        };
        match slot.take()?.location() {
            Location::Boxed(index) => Some(self.boxed.remove(index)),
            Location::Unboxed(index) => {
                let (body, slab) = self.unboxed.as_mut()?;
                let privates = slab.take(index, pool.take(*body));
                Some(Instance { body: *body, privates })
            }
        }
    }

    /// Returns the label of every waiting dynast, in no particular order.
    pub(super) fn labels(&self) -> impl Iterator<Item = Int> {
        let filled_slots = self.slots.iter().enumerate().filter(|(_, slot)| slot.is_some());
        let near_labels = filled_slots.map(|(index, _)| Int::new(self.base + index as i64));
        near_labels.chain(self.far.keys().cloned())
    }
}
