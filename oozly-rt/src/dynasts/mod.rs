//! Which dynasts exist, and the private variables of each.
//!
//! Execution only ever moves to the next label, so the dynasts that have run are one range, and
//! the countably many odd ones are one rule. Neither takes memory by the dynast.

mod finished;
mod instance;
mod shelf;
mod stretch;
mod waiting;

use crate::error::ErrorKind;
use crate::{Int, Integer};

pub(crate) use finished::Finished;
pub(crate) use instance::Instance;
pub use instance::{NO_PRIVATES, Privates, cloned};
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
    odd: Option<OddDynasts>,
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
        }
    }

    #[inline]
    pub(crate) fn running(&self) -> &Int {
        &self.running
    }

    #[inline]
    pub(crate) fn is_within_limit(&self) -> bool {
        self.running < self.forbidden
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
            || (label > 0 && (self.waiting.is_far(label) || self.was_passed(label)))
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
    fn unstarted(&self, label: &Int) -> Option<(usize, &dyn Privates)> {
        self.waiting
            .get(label)
            .or_else(|| self.odd_dynast(label).map(|odd| (odd.body, &*odd.privates)))
    }

    #[inline]
    fn odd_dynast(&self, label: &Int) -> Option<&Instance> {
        let odd = self.odd.as_ref()?;
        (label.is_odd() && *label >= odd.first).then_some(&odd.original)
    }

    /// A copy of a dynast other than the running one, whose variables are on loan to its function.
    pub(crate) fn copy_of_resting(&self, label: &Int) -> Result<Instance, ErrorKind> {
        let (body, privates) = if self.has_started(label) {
            let finished = self.finished.get(label, &self.first);
            let finished = finished.ok_or_else(|| ErrorKind::ForgottenDynast(label.clone()))?;
            (finished.body, &*finished.privates)
        } else {
            self.unstarted(label).ok_or_else(|| ErrorKind::NoSuchDynast(label.clone()))?
        };
        Ok(Instance::copy_of(body, privates))
    }

    /// As [`Self::add`], for a `label` that is free.
    #[inline]
    pub(crate) fn add_own<Own: Clone + 'static>(&mut self, label: i64, body: usize, own: &Own) {
        self.waiting.insert_own(label, body, own);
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
        self.odd = Some(OddDynasts { first, original });
        self.note_addition();
        Ok(())
    }

    /// Takes back the dynast that has just run, and hands out its successor, if there is one.
    #[inline]
    pub(crate) fn advance(&mut self, done: Instance) -> Option<Instance> {
        let next = &self.running + 1;
        let mut spare = self.finished.push(&self.running, done).map(|forgotten| forgotten.privates);
        let successor = self.waiting.advance(&next, &mut spare).or_else(|| {
            let odd = self.odd_dynast(&next)?;
            Some(Instance { body: odd.body, privates: (*odd.privates).snapshot(spare) })
        })?;
        self.running = next;
        Some(successor)
    }
}
