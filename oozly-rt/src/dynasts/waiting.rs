//! The dynasts that exist but have not started.

use std::any::Any;
use std::num::NonZeroU32;

use rustc_hash::FxHashMap;

use super::shelf::{Shelf, Slab};
use super::{Body, Instance, Privates, Spares};
use crate::Int;

/// Slots that are there whatever the number of dynasts, and slots for each dynast.
const FREE_SLOTS: usize = 1024;
const SLOTS_PER_DYNAST: usize = 256;

/// The most slots that there may be, so that every place fits a [`Slot`].
const SLOTTED: usize = 1 << 30;

/// To find the next dynast that waits, so many far ones are looked through, or else so many labels.
const FEW_FAR: usize = 256;
const LOOK_AHEAD: i64 = 4_096;

#[derive(Default)]
pub(super) struct Waiting {
    /// The label of the first slot, which is not above the next one to run.
    base: i64,
    /// One for each label around the running one, where nearly all look-ups fall.
    slots: Vec<Option<Slot>>,
    /// For the copies that one dynast makes of itself, with its [`Instance::body`].
    shelf: Option<(Body, Box<dyn Shelf>)>,
    boxed: Slab<Instance>,
    /// Those whose labels have no slot.
    far: FxHashMap<Int, Instance>,
}

/// A [`Place`] in four bytes, so that many fit the processor's cache.
#[derive(Clone, Copy)]
struct Slot(NonZeroU32);

enum Place {
    Shelved(usize),
    Boxed(usize),
}

impl Slot {
    #[inline]
    fn new(place: Place) -> Self {
        let bits = match place {
            Place::Shelved(place) => 2 * place,
            Place::Boxed(place) => 2 * place + 1,
        };
        Self(NonZeroU32::MIN.saturating_add(bits as u32))
    }

    #[inline]
    fn place(self) -> Place {
        let bits = self.0.get() as usize - 1;
        if bits.is_multiple_of(2) { Place::Shelved(bits / 2) } else { Place::Boxed(bits / 2) }
    }
}

impl Waiting {
    /// Labels below the `first` to run have no slots.
    pub(super) fn new(first: &Int) -> Self {
        Self { base: first.word().unwrap_or(i64::MAX), ..Self::default() }
    }

    /// The slot that `label` has, or would have if there were enough. For a label below `base`,
    /// that is more than there ever are.
    #[inline]
    fn slot_of(&self, label: i64) -> usize {
        usize::try_from(label.wrapping_sub(self.base).cast_unsigned()).unwrap_or(usize::MAX)
    }

    #[inline]
    pub(super) fn is_near(&self, label: i64) -> bool {
        matches!(self.slots.get(self.slot_of(label)), Some(Some(_)))
    }

    #[inline]
    pub(super) fn is_far(&self, label: i64) -> bool {
        #[cold]
        #[inline(never)]
        fn look_up(waiting: &Waiting, label: i64) -> bool {
            waiting.far.contains_key(&Int::new(label))
        }
        !self.far.is_empty()
            && self.slot_of(label) >= self.slots.len()
            && seldom!(look_up(self, label))
    }

    fn count(&self) -> usize {
        self.boxed.len()
            + self.far.len()
            + self.shelf.as_ref().map_or(0, |(_, shelf)| shelf.count())
    }

    /// A label up to `last` such that none waits between `running` and it, or at it.
    pub(super) fn last_free(&self, running: i64, last: i64) -> i64 {
        if self.count() == self.far.len() && self.far.len() <= FEW_FAR {
            let ahead = self.far.keys().map(Int::nearest_word).filter(|&label| label > running);
            return ahead.fold(last, |last, label| last.min(label - 1));
        }
        let is_free = |label: &i64| self.get(&Int::new(*label)).is_none();
        let ahead = running + 1..=last.min(running + LOOK_AHEAD);
        ahead.take_while(is_free).last().unwrap_or(running)
    }

    /// Its body and its variables.
    pub(super) fn get(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        let slot = label.word().and_then(|label| *self.slots.get(self.slot_of(label))?);
        let dynast = match slot.map(Slot::place) {
            Some(Place::Shelved(place)) => {
                return self.shelf.as_ref().map(|(body, shelf)| (*body, shelf.get(place)));
            }
            Some(Place::Boxed(place)) => self.boxed.at(place),
            None => self.far.get(label)?,
        };
        Some((dynast.body, &*dynast.privates))
    }

    pub(super) fn insert(&mut self, label: Int, dynast: Instance) {
        match label.word().and_then(|label| self.slot_for(label)) {
            Some(slot) => {
                self.slots[slot] = Some(Slot::new(Place::Boxed(self.boxed.insert(|| dynast))))
            }
            None => drop(self.far.insert(label, dynast)),
        }
    }

    /// As [`Self::insert`], for a dynast whose variables' type is known.
    #[inline]
    pub(super) fn insert_own<Own: Clone + 'static>(&mut self, label: i64, body: Body, own: &Own) {
        let slot = self.slot_for(label);
        if self.shelf.as_ref().is_none_or(|(shelved, shelf)| *shelved != body && shelf.count() == 0)
        {
            self.shelf = Some((body, Box::<Slab<Own>>::default()));
        }
        let shelf = self.shelf.as_mut().filter(|(shelved, _)| *shelved == body);
        match slot.zip(
            shelf.and_then(|(_, shelf)| (&mut **shelf as &mut dyn Any).downcast_mut::<Slab<Own>>()),
        ) {
            Some((slot, shelf)) => {
                self.slots[slot] = Some(Slot::new(Place::Shelved(shelf.insert(|| own.clone()))))
            }
            _ => self.insert(Int::new(label), Instance::copy_of(body, own, None)),
        }
    }

    /// The slot for a new dynast, if it is to have one.
    #[inline]
    fn slot_for(&mut self, label: i64) -> Option<usize> {
        let slot = self.slot_of(label);
        (slot < self.slots.len() || self.widen_to(slot)).then_some(slot)
    }

    /// Empty slots stay in proportion to dynasts, however far apart the labels are.
    fn widen_to(&mut self, slot: usize) -> bool {
        if slot >= (2 * FREE_SLOTS + SLOTS_PER_DYNAST * self.count()).min(SLOTTED / 2) {
            return false;
        }
        // This looks at every far dynast, and so must not happen often.
        let slots = (slot + 64 + slot / 8 + self.far.len()).min(SLOTTED);
        self.slots.resize(slots, None);
        let covered = self.base..=self.base.saturating_add(slots as i64 - 1);
        let is_covered =
            |label: &Int, _: &mut _| label.word().is_some_and(|label| covered.contains(&label));
        for (label, dynast) in Vec::from_iter(self.far.extract_if(is_covered)) {
            self.insert(label, dynast);
        }
        true
    }

    /// Moves on to the label `next`, and takes out its dynast.
    #[inline]
    pub(super) fn advance(&mut self, next: &Int, spares: &mut Spares) -> Option<Instance> {
        let Some(label) = next.word() else { return self.far.remove(next) };
        let passed = self.slot_of(label);
        if passed >= FREE_SLOTS.max(self.slots.len() / 2) {
            self.slots.drain(..passed.min(self.slots.len()));
            self.base = label;
        }
        let slot = self.slot_of(label);
        let Some(slot) = self.slots.get_mut(slot) else {
            return if self.far.is_empty() { None } else { self.far.remove(next) };
        };
        match slot.take()?.place() {
            Place::Boxed(place) => Some(self.boxed.remove(place)),
            Place::Shelved(place) => {
                let (body, shelf) = self.shelf.as_mut()?;
                Some(Instance { body: *body, privates: shelf.take(place, spares.take(*body)) })
            }
        }
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = Int> {
        let filled = self.slots.iter().enumerate().filter(|(_, slot)| slot.is_some());
        filled.map(|(slot, _)| Int::new(self.base + slot as i64)).chain(self.far.keys().cloned())
    }
}
