//! Moving on to a later label without starting a dynast.
//!
//! The tuned form can run the copies of one dynast as the rounds of a single Rust loop. Between two
//! rounds it *fast-forwards*: it adds to the running label, and nothing is copied, stored or
//! started.
//!
//! That is right only over *uneventful* labels, which need nothing from the runtime but to be
//! counted. A label is uneventful if no dynast waits at it, `--max-dynasts` allows it to run, and
//! Goldbach's conjecture has been verified that far. Nor may it come after a dynast that is still
//! to be kept when it has finished. The last such label is worked out seldom and cached, so a round
//! costs one comparison.

use super::{Body, Dynasty, Privates};

/// Every even number from 4 up to here is the sum of two primes (Oliveira e Silva, Herzog and
/// Pardi, 2014).
const GOLDBACH_VERIFIED: i64 = 4_000_000_000_000_000_000;

impl Dynasty {
    /// Returns the running label, if it is at least `lowest` and Goldbach's conjecture has been
    /// verified for the next two labels.
    #[inline]
    pub(crate) fn verified_label(&self, lowest: i64) -> Option<i64> {
        self.running.word().filter(|running| (lowest..GOLDBACH_VERIFIED - 2).contains(running))
    }

    /// If every odd label after the running one exists, returns the body and the private variables
    /// that all of those dynasts start with.
    #[inline]
    pub(crate) fn remaining_odd_dynasts(&self) -> Option<(Body, &dyn Privates)> {
        let odd = self.odd.as_ref()?;
        if self.running.nearest_word() < self.odd_above {
            return None;
        }
        Some((odd.original.body, &*odd.original.privates))
    }

    /// Adds `stride` to the running label, if every label on the way is uneventful. Returns whether
    /// it did.
    #[inline(always)]
    pub(crate) fn fast_forward(&mut self, stride: i64) -> bool {
        let next = self.running.known_word() + stride;
        let is_allowed =
            next <= self.fast_forward_end || seldom!(self.update_fast_forward_end()) >= next;
        if is_allowed {
            self.running.replace_word(next);
        }
        is_allowed
    }

    /// Works out afresh how far [`Self::fast_forward`] may go, caches that label and returns it.
    #[cold]
    #[inline(never)]
    fn update_fast_forward_end(&mut self) -> i64 {
        let running = self.running.known_word();
        let has_successor = self.fast_path.successor_label > running;
        self.fast_forward_end = if self.finished.keeps_all || has_successor {
            running
        } else {
            self.last_uneventful_label()
        };
        self.fast_forward_end
    }

    /// Returns a label up to which all the labels after the running one are uneventful. It may stop
    /// short of the very last, where that would take long to find.
    pub(super) fn last_uneventful_label(&self) -> i64 {
        let next_kept = match self.finished.next_listed().map(i64::try_from) {
            Some(Ok(ordinal)) => self.first.known_word() + ordinal,
            _ => i64::MAX,
        };
        let last_allowed = self.first_over_limit.nearest_word() - 1;
        let last = next_kept.min(last_allowed).min(GOLDBACH_VERIFIED - 3);
        self.waiting.end_of_free_labels(self.running.known_word(), last)
    }

    /// Makes both fast-forwarding and the [fast path](super::successor) stop before `label`,
    /// because a new dynast is going to wait there.
    #[inline]
    pub(super) fn end_short_cuts_before(&mut self, label: i64) {
        self.fast_forward_end = self.fast_forward_end.min(label - 1);
        self.fast_path.end = self.fast_path.end.min(label - 1);
    }
}
