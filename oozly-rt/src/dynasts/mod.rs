//! Which dynasts exist, and the private variables of each.
//!
//! A *dynast* is a piece of code with private variables, under a positive integer, its *label*. A
//! program runs the lowest label, then the label that is 1 higher, and so on until the next label
//! does not exist. It can add dynasts as it goes, by copying one that exists. The code of a dynast
//! is its [`Body`], which is *blank* if it needs no private variables.
//!
//! [`Dynasty`] is the set of all the dynasts in a run. Each of them is in one of these places:
//!
//! | dynast | where it is |
//! |---|---|
//! | running | Its variables are with the function that runs it, and only its label is here. |
//! | finished | Its label is in the range from the first to the running one. [`finished`] keeps its variables if it may still be copied. |
//! | one of the countably many odd ones | [`OddDynasts`] stands for all of them. |
//! | the next even one of an endless program | It is in the fast path of [`successor`]. |
//! | any other that has not started | It is in [`waiting`]. |
//!
//! The range and the rule for odd labels take the same memory however many dynasts they cover, so
//! an endless program can run in constant memory.

mod fast_forward;
mod finished;
mod instance;
mod pool;
mod slab;
mod successor;
mod waiting;

use std::mem;

use crate::error::ErrorKind;
use crate::{Int, Integer};

pub(crate) use finished::Finished;
pub(crate) use instance::{Body, Instance, box_reusing};
pub use instance::{NO_PRIVATES, Privates, cloned};
pub(crate) use pool::{Initialiser, Pool};
use successor::FastPath;
use waiting::Waiting;

/// The error for a new dynast whose label belongs to one that already exists.
pub(crate) struct LabelTaken;

/// All the dynasts of one run.
pub(crate) struct Dynasty {
    /// The label that ran first. Every label from here to just before `running` has finished.
    first: Int,
    /// The label of the running dynast.
    running: Int,
    /// A range of labels from `first` on that are all known to exist. It is a cache, which is
    /// extended up to the first gap whenever a waiting or odd dynast is added. Nearly every
    /// `exists/dynast` in a loop asks about one of these labels.
    contiguous: LabelRange,
    finished: Finished,
    /// The dynasts that have not started. That includes any below `first`, which never will.
    waiting: Waiting,
    fast_path: FastPath,
    pub(crate) pool: Pool,
    /// The dynasts that `create/countably/many/dynasts` has made, once it has run.
    odd: Option<OddDynasts>,
    /// The body of the `odd` dynasts, repeated here so that hot code can read it without a test.
    odd_body: Body,
    /// Every odd word above this is the label of one of the `odd` dynasts. It is `i64::MAX` if no
    /// word is.
    odd_above: i64,
    /// The lowest label that `--max-dynasts` does not allow to run.
    first_over_limit: Int,
    /// The last label that [`Self::fast_forward`] is known to be allowed to reach.
    fast_forward_end: i64,
    /// How many times dynasts have been added. A loop uses this to tell whether a round has made
    /// any.
    pub(crate) additions: u64,
}

/// The `count` labels from `first` on. In this form, one comparison tells whether a label is among
/// them.
#[derive(Clone, Copy, Default)]
struct LabelRange {
    first: i64,
    count: u64,
}

impl LabelRange {
    #[inline]
    fn contains(self, label: i64) -> bool {
        label.wrapping_sub(self.first).cast_unsigned() < self.count
    }
}

/// The countably many odd dynasts: every odd label from `first` on is a copy of `original`.
struct OddDynasts {
    first: Int,
    original: Instance,
}

impl Dynasty {
    /// Returns a dynasty in which the label `first` is running, and no other dynast exists yet. At
    /// most `limit` dynasts may run.
    pub(crate) fn new(first: Int, limit: u64, finished: Finished) -> Self {
        let contiguous = match first.word() {
            Some(first) => LabelRange { first, count: 1 },
            None => LabelRange::default(),
        };
        Self {
            running: first.clone(),
            waiting: Waiting::new(&first),
            first_over_limit: &first + Int::from(limit),
            fast_forward_end: 0,
            additions: 0,
            contiguous,
            first,
            finished,
            odd_above: i64::MAX,
            odd: None,
            odd_body: Body::PLACEHOLDER,
            fast_path: FastPath::new(),
            pool: Pool::default(),
        }
    }

    /// Returns the label of the running dynast.
    #[inline]
    pub(crate) fn running(&self) -> &Int {
        &self.running
    }

    /// Whether `--max-dynasts` allows the dynast with the running label to run.
    #[inline]
    pub(crate) fn is_within_limit(&self) -> bool {
        // The default limit is too large for a word, so the exact comparison takes a call. The
        // first comparison nearly always makes that unnecessary.
        self.running.nearest_word() < self.first_over_limit.nearest_word()
            || self.running < self.first_over_limit
    }

    /// Whether a dynast with this `label` is waiting, running or finished.
    #[inline]
    pub(crate) fn exists(&self, label: impl Integer) -> bool {
        #[cold]
        #[inline(never)]
        fn slow_path(dynasty: &Dynasty, label: impl Integer) -> bool {
            dynasty.has_label(&label.into_int())
        }
        match label.word() {
            Some(label) => self.has_word_label(label),
            None => seldom!(slow_path(self, label.rebuilt_for_call())),
        }
    }

    /// Whether a `label` that fits a word exists. The likeliest and cheapest tests come first.
    #[inline]
    fn has_word_label(&self, label: i64) -> bool {
        self.contiguous.contains(label)
            || self.waiting.has_near(label)
            || (label & 1 == 1 && label > self.odd_above)
            || (label > 0
                && (label == self.fast_path.successor_label
                    || self.waiting.has_far(label)
                    || self.word_label_has_started(label)))
    }

    /// Whether `label` is running or has finished. `contiguous` lags behind the labels that were
    /// fast-forwarded over or were on the fast path, so it cannot answer for those.
    #[inline]
    fn word_label_has_started(&self, label: i64) -> bool {
        label <= self.running.nearest_word()
            && label >= self.first.nearest_word()
            && self.first.is_word()
    }

    /// Whether a `label` of any size exists.
    #[inline]
    fn has_label(&self, label: &Int) -> bool {
        match label.word() {
            Some(label) => self.has_word_label(label),
            None => self.get_unstarted(label).is_some() || self.has_started(label),
        }
    }

    /// Counts an addition, and extends `contiguous`, since the new dynast may have closed a gap in
    /// the labels.
    #[inline]
    fn note_addition(&mut self) {
        self.additions += 1;
        if let Some(running) = self.running.word() {
            let finished_count = running.abs_diff(self.contiguous.first);
            self.contiguous.count = self.contiguous.count.max(finished_count);
        }
        while let Some(next) = self.contiguous.first.checked_add_unsigned(self.contiguous.count)
            && self.has_word_label(next)
        {
            self.contiguous.count += 1;
        }
    }

    /// Whether `label` is running or has finished.
    #[inline]
    fn has_started(&self, label: &Int) -> bool {
        (&self.first..=&self.running).contains(&label)
    }

    /// Returns the body and the private variables of the dynast at `label`, which has not started,
    /// if it exists.
    fn get_unstarted(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        if self.fast_path.successor_label > 0 && *label == self.fast_path.successor_label {
            return Some(self.fast_path.successor());
        }
        if let Some(waiting) = self.waiting.get(label) {
            return Some(waiting);
        }
        let odd = self.odd_dynast(label)?;
        Some((odd.body, &*odd.privates))
    }

    /// If `label` is one of the countably many odd dynasts, returns the original that it starts as
    /// a copy of.
    #[inline]
    fn odd_dynast(&self, label: &Int) -> Option<&Instance> {
        let odd = self.odd.as_ref()?;
        (label.is_odd() && *label >= odd.first).then_some(&odd.original)
    }

    /// Returns how many dynasts run before the one at `label`. The first label must fit a word, and
    /// not be above `label`.
    #[inline(always)]
    fn ordinal_of(&self, label: i64) -> usize {
        (label - self.first.known_word()) as usize
    }

    /// Returns the body and the private variables of the finished dynast at `label`, unless it has
    /// been forgotten.
    fn get_finished(&self, label: &Int) -> Option<(Body, &dyn Privates)> {
        let ordinal = usize::try_from(label - &self.first).ok()?;
        if let Some(Instance { body, privates }) = self.finished.get(ordinal) {
            return Some((*body, &**privates));
        }
        let blank_body = if label.is_odd() {
            self.odd_dynast(label).map(|odd| odd.body).filter(|body| body.is_blank)?
        } else {
            self.finished.blank_body(ordinal)?
        };
        Some((blank_body, &()))
    }

    /// Returns a copy of the dynast at `label`, which must not be the running one: the variables of
    /// that one are not here, but with its function.
    pub(crate) fn copy_of_other(&mut self, label: &Int) -> Result<Instance, ErrorKind> {
        // The source borrows all of `self`, so the pool is moved out while it is needed.
        let mut pool = mem::take(&mut self.pool);
        let source = if self.has_started(label) {
            self.get_finished(label).ok_or_else(|| ErrorKind::ForgottenDynast(label.clone()))
        } else {
            self.get_unstarted(label).ok_or_else(|| ErrorKind::NoSuchDynast(label.clone()))
        };
        let copy = match source {
            Ok((body, privates)) => Ok(Instance::copy_of(body, privates, pool.take(body))),
            Err(error) => Err(error),
        };
        self.pool = pool;
        copy
    }

    /// Adds a waiting dynast with this `body` and a clone of the variables `own`. The caller has
    /// checked that `label` is free. This is quicker than [`Self::add`], because the clone usually
    /// needs no box.
    #[inline]
    pub(crate) fn add_clone<Own: Clone + 'static>(&mut self, label: i64, body: Body, own: &Own) {
        if body.is_blank {
            self.waiting.insert_clone(label, body, &());
        } else {
            self.waiting.insert_clone(label, body, own);
        }
        self.end_short_cuts_before(label);
        self.note_addition();
    }

    /// Adds a waiting dynast, unless its `label` is taken.
    pub(crate) fn add(&mut self, label: Int, dynast: Instance) -> Result<(), LabelTaken> {
        if self.has_label(&label) {
            return Err(LabelTaken);
        }
        self.end_short_cuts_before(label.nearest_word());
        self.waiting.insert(label, dynast);
        self.note_addition();
        Ok(())
    }

    /// Adds a copy of `original` at every odd label from `first` on, unless one of those labels is
    /// taken. `first` must be odd.
    pub(crate) fn add_odd(&mut self, first: Int, original: Instance) -> Result<(), LabelTaken> {
        let is_wanted = |label: &Int| label.is_odd() && *label >= first;
        // The highest odd label that has started is the running one or the one before it.
        let previous = &self.running - 1;
        let meets_started =
            is_wanted(&self.running) || (self.has_started(&previous) && is_wanted(&previous));
        if self.odd.is_some()
            || meets_started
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

    /// Takes back the dynast that is `done`, moves on to the next label, and returns the dynast
    /// there. Returns `None` if that label does not exist, which ends the program.
    #[inline]
    pub(crate) fn advance(&mut self, done: Instance) -> Option<Instance> {
        match self.running.word() {
            Some(running) if running < self.fast_path.end && !self.finished.keeps_all => {
                self.advance_on_fast_path(running + 1, done)
            }
            _ => self.advance_on_slow_path(done),
        }
    }

    /// Does the work of [`Self::advance`] in the general case.
    #[inline(never)]
    fn advance_on_slow_path(&mut self, done: Instance) -> Option<Instance> {
        let next = &self.running + 1;
        let done_body = done.body;
        // A blank odd dynast ends as it started, so `odd` is all the record that it needs.
        let needs_no_record = self.finished.keeps_all
            && done_body.is_blank
            && self.odd_dynast(&self.running).is_some();
        if !needs_no_record {
            let ordinal = (&self.running - &self.first).known_word() as usize;
            if let Some(forgotten) = self.finished.push(ordinal, self.running.is_odd(), done) {
                self.pool.put(forgotten);
            }
        }
        let next_dynast = if next == self.fast_path.successor_label {
            self.fast_path.take_successor()
        } else if let Some(odd) = &self.odd
            && next.is_odd()
            && next >= odd.first
        {
            let Instance { body, privates } = &odd.original;
            Instance::copy_of(*body, &**privates, self.pool.take(*body))
        } else {
            self.waiting.take_next(&next, &mut self.pool)?
        };
        self.pool.reset(done_body);
        self.running = next;
        Some(next_dynast)
    }
}
