//! Which dynasts exist, and the private variables of each.
//!
//! Execution only ever moves to the next label, so the dynasts that have run are one range, and
//! the countably many odd ones are one rule. Neither takes memory by the dynast.

mod finished;
mod instance;
mod relay;
mod shelf;
mod spares;
mod stretch;
mod waiting;

use std::mem;

use crate::error::ErrorKind;
use crate::{Int, Integer};

pub(crate) use finished::Finished;
pub(crate) use instance::{Body, Instance, boxed};
pub use instance::{NO_PRIVATES, Privates, cloned};
use relay::Relay;
pub(crate) use spares::{Initialiser, Spares};
use waiting::Waiting;

/// A new dynast's label belongs to one that exists.
pub(crate) struct LabelTaken;

pub(crate) struct Dynasty {
    /// Every label from here up to `running` has finished.
    first: Int,
    running: Int,
    /// Labels that all exist: from `first` up to the first gap, as far as they fit a word. Nearly
    /// every `exists/dynast` in a loop asks about one of these.
    unbroken: Unbroken,
    finished: Finished,
    /// The dynasts that have not started, those below `first` included, which never will.
    waiting: Waiting,
    relay: Relay,
    pub(crate) spares: Spares,
    odd: Option<OddDynasts>,
    /// Theirs, once they exist.
    odd_body: Body,
    /// Every odd word above this is one of those.
    odd_above: i64,
    /// The lowest label that `--max-dynasts` does not allow to run.
    forbidden: Int,
    /// The last label of the [`stretch`] that the running dynast is in, if it is above `running`.
    stretch_end: i64,
    /// How often dynasts have been added.
    pub(crate) additions: u64,
}

/// A range in the form that takes one comparison to test.
#[derive(Clone, Copy, Default)]
struct Unbroken {
    first: i64,
    count: u64,
}

impl Unbroken {
    #[inline]
    fn contains(self, label: i64) -> bool {
        label.wrapping_sub(self.first).cast_unsigned() < self.count
    }
}

/// Every odd label from `first` on is a copy of `original`.
struct OddDynasts {
    first: Int,
    original: Instance,
}

impl Dynasty {
    /// A dynasty in which `first` is running, and no other dynast exists yet. At most `limit` may run.
    pub(crate) fn new(first: Int, limit: u64, finished: Finished) -> Self {
        let unbroken =
            first.word().map_or(Unbroken::default(), |first| Unbroken { first, count: 1 });
        Self {
            running: first.clone(),
            waiting: Waiting::new(&first),
            forbidden: &first + Int::from(limit),
            stretch_end: 0,
            additions: 0,
            unbroken,
            first,
            finished,
            odd_above: i64::MAX,
            odd: None,
            odd_body: Body { index: 0, is_blank: true },
            relay: Relay::new(),
            spares: Spares::default(),
        }
    }

    #[inline]
    pub(crate) fn running(&self) -> &Int {
        &self.running
    }

    #[inline]
    pub(crate) fn is_within_limit(&self) -> bool {
        // The usual limit is beyond the words, and comparing with it would take a call.
        self.running.nearest_word() < self.forbidden.nearest_word() || self.running < self.forbidden
    }

    #[inline]
    pub(crate) fn exists(&self, label: impl Integer) -> bool {
        #[cold]
        #[inline(never)]
        fn slowly(dynasty: &Dynasty, label: impl Integer) -> bool {
            dynasty.has_label(&label.into_int())
        }
        match label.word() {
            Some(label) => self.has_word(label),
            None => seldom!(slowly(self, label.rebuilt_for_call())),
        }
    }

    #[inline]
    fn has_word(&self, label: i64) -> bool {
        self.unbroken.contains(label)
            || self.waiting.is_near(label)
            || (label & 1 == 1 && label > self.odd_above)
            || (label > 0
                && (label == self.relay.label
                    || self.waiting.is_far(label)
                    || self.was_passed(label)))
    }

    #[inline]
    fn has_label(&self, label: &Int) -> bool {
        match label.word() {
            Some(label) => self.has_word(label),
            None => self.unstarted(label).is_some() || self.has_started(label),
        }
    }

    /// A new dynast may have closed a gap in the labels.
    #[inline]
    fn note_addition(&mut self) {
        self.additions += 1;
        if let Some(running) = self.running.word() {
            self.unbroken.count = self.unbroken.count.max(running.abs_diff(self.unbroken.first));
        }
        while let Some(next) = self.unbroken.first.checked_add_unsigned(self.unbroken.count)
            && self.has_word(next)
        {
            self.unbroken.count += 1;
        }
    }

    #[inline]
    fn has_started(&self, label: &Int) -> bool {
        (&self.first..=&self.running).contains(&label)
    }

    /// Its body and its variables.
    fn unstarted(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        if self.relay.label > 0 && *label == self.relay.label {
            return Some(self.relay.successor());
        }
        self.waiting
            .get(label)
            .or_else(|| self.odd_dynast(label).map(|odd| (odd.body, &*odd.privates)))
    }

    #[inline]
    fn odd_dynast(&self, label: &Int) -> Option<&Instance> {
        let odd = self.odd.as_ref()?;
        (label.is_odd() && *label >= odd.first).then_some(&odd.original)
    }

    /// How many dynasts run before the one with this `label`, which is a word and not below the first.
    #[inline(always)]
    fn place_of(&self, label: i64) -> usize {
        (label - self.first.known_word()) as usize
    }

    /// The body and the variables of a dynast that has finished, if it has been kept.
    fn kept(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        let place = usize::try_from(label - &self.first).ok()?;
        if let Some(Instance { body, privates }) = self.finished.get(place) {
            return Some((*body, &**privates));
        }
        let blank = match label.is_odd() {
            true => self.odd_dynast(label).map(|odd| odd.body).filter(|body| body.is_blank),
            false => self.finished.blank_body(place),
        };
        Some((blank?, &()))
    }

    /// A copy of a dynast other than the running one, whose variables are on loan to its function.
    pub(crate) fn copy_of_resting(&mut self, label: &Int) -> Result<Instance, ErrorKind> {
        let mut spares = mem::take(&mut self.spares);
        let resting = if self.has_started(label) {
            self.kept(label).ok_or_else(|| ErrorKind::ForgottenDynast(label.clone()))
        } else {
            self.unstarted(label).ok_or_else(|| ErrorKind::NoSuchDynast(label.clone()))
        };
        let copy = resting.map(|(body, own)| Instance::copy_of(body, own, spares.take(body)));
        self.spares = spares;
        copy
    }

    /// As [`Self::add`], for a `label` that is free.
    #[inline]
    pub(crate) fn add_own<Own: Clone + 'static>(&mut self, label: i64, body: Body, own: &Own) {
        if body.is_blank {
            self.waiting.insert_own(label, body, &());
        } else {
            self.waiting.insert_own(label, body, own);
        }
        self.end_stretch_before(label);
        self.note_addition();
    }

    pub(crate) fn add(&mut self, label: Int, dynast: Instance) -> Result<(), LabelTaken> {
        if self.has_label(&label) {
            return Err(LabelTaken);
        }
        self.end_stretch_before(label.nearest_word());
        self.waiting.insert(label, dynast);
        self.note_addition();
        Ok(())
    }

    /// Adds a copy of `original` at every odd label from `first`, which is odd.
    pub(crate) fn add_odd(&mut self, first: Int, original: Instance) -> Result<(), LabelTaken> {
        let is_wanted = |label: &Int| label.is_odd() && *label >= first;
        let previous = &self.running - 1;
        if self.odd.is_some()
            || is_wanted(&self.running)
            || (self.has_started(&previous) && is_wanted(&previous))
            || self.waiting.labels().any(|label| is_wanted(&label))
        {
            return Err(LabelTaken);
        }
        self.odd_above = first.word().map_or(i64::MAX, |first| first - 1);
        self.odd_body = original.body;
        self.odd = Some(OddDynasts { first, original });
        self.note_addition();
        Ok(())
    }

    /// Takes back the dynast that has just run, and hands out its successor, if there is one.
    #[inline]
    pub(crate) fn advance(&mut self, done: Instance) -> Option<Instance> {
        match self.running.word() {
            Some(running) if running < self.relay.end && !self.finished.keeps_all => {
                self.advance_in_relay(running + 1, done)
            }
            _ => self.advance_anywhere(done),
        }
    }

    #[inline(never)]
    fn advance_anywhere(&mut self, done: Instance) -> Option<Instance> {
        let (next, body) = (&self.running + 1, done.body);
        let is_told_by_rule = || body.is_blank && self.odd_dynast(&self.running).is_some();
        if !(self.finished.keeps_all && is_told_by_rule()) {
            let place = (&self.running - &self.first).known_word() as usize;
            if let Some(forgotten) = self.finished.push(place, self.running.is_odd(), done) {
                self.spares.put(forgotten);
            }
        }
        let successor = if next == self.relay.label {
            self.relay.take_successor()
        } else if let Some(odd) = self.odd.as_ref().filter(|odd| next.is_odd() && next >= odd.first)
        {
            let Instance { body, privates } = &odd.original;
            Instance::copy_of(*body, &**privates, self.spares.take(*body))
        } else {
            self.waiting.advance(&next, &mut self.spares)?
        };
        self.spares.reset(body);
        self.running = next;
        Some(successor)
    }
}
