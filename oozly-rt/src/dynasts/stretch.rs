//! Dynasts that run as the rounds of one Rust loop.
//!
//! A *stretch* is a run of labels that need nothing from the runtime but to be counted: no dynast
//! waits at any of them, none is to be kept when it has finished, and `--max-dynasts` allows them
//! all. Within one, the tuned form of an endless loop moves on by adding to the running label.

use super::{Body, Dynasty, Privates};

/// Every even number from 4 up to here is the sum of two primes (Oliveira e Silva, Herzog and Pardi,
/// 2014).
const VERIFIED: i64 = 4_000_000_000_000_000_000;

impl Dynasty {
    /// The running label, if it is at least `lowest`, and those just after it are verified.
    #[inline]
    pub(crate) fn verified_label(&self, lowest: i64) -> Option<i64> {
        self.running.word().filter(|running| (lowest..VERIFIED - 2).contains(running))
    }

    /// The body and the variables that every odd dynast after the running one has, if they all exist.
    #[inline]
    pub(crate) fn odd_successors(&self) -> Option<(Body, &dyn Privates)> {
        let odd = self.odd.as_ref().filter(|_| self.running.nearest_word() >= self.odd_above)?;
        Some((odd.original.body, &*odd.original.privates))
    }

    /// Adds `stride` to the running label, unless that would leave the stretch. Says whether it did.
    #[inline(always)]
    pub(crate) fn move_on(&mut self, stride: i64) -> bool {
        let next = self.running.known_word() + stride;
        let is_within = next <= self.stretch_end || seldom!(self.lengthen_stretch()) >= next;
        if is_within {
            self.running.replace_word(next);
        }
        is_within
    }

    /// Gives the new end.
    #[cold]
    #[inline(never)]
    fn lengthen_stretch(&mut self) -> i64 {
        let running = self.running.known_word();
        let is_open = !self.finished.keeps_all && self.relay.label <= running;
        self.stretch_end = if is_open { self.last_quiet_label() } else { running };
        self.stretch_end
    }

    /// How far the running label can rise, for all that the waiting dynasts, the listed ones and
    /// `--max-dynasts` have to say.
    pub(super) fn last_quiet_label(&self) -> i64 {
        let listed = self.finished.next_listed().and_then(|place| i64::try_from(place).ok());
        let listed = listed.map_or(i64::MAX, |place| self.first.known_word() + place);
        let last = listed.min(self.forbidden.nearest_word() - 1).min(VERIFIED - 3);
        self.waiting.last_free(self.running.known_word(), last)
    }

    /// For a new dynast with this `label`, which is to wait.
    #[inline]
    pub(super) fn end_stretch_before(&mut self, label: i64) {
        self.stretch_end = self.stretch_end.min(label - 1);
        self.relay.end = self.relay.end.min(label - 1);
    }

    /// Whether `label` has run. The other tests for that miss those that [`Self::move_on`] passed.
    #[inline]
    pub(super) fn was_passed(&self, label: i64) -> bool {
        label <= self.running.nearest_word()
            && label >= self.first.nearest_word()
            && self.first.is_word()
    }
}
