//! Dynasts that each make the next even one, among odd dynasts that all exist.
//!
//! That is how an endless program goes on, so it takes a short cut. While no other dynast waits near,
//! the one that is made is the *successor*, and needs no slot. If its body is blank, making it is only a
//! matter of noting which body that is, and an odd dynast's function may go on to run it as a *turn*.

use super::{Body, Dynasty, Instance, Privates};
use crate::Int;

/// A prime, so that labels at any regular distance get different entries.
const KNOWN_SOURCES: usize = 127;

/// If every finished dynast is kept, room is made for this many at a time.
const RESERVED_AHEAD: i64 = 1 << 14;

pub(super) struct Relay {
    /// Up to this label the short cut is open: every odd one exists, no even one but the successor does,
    /// and the runtime has nothing else to do before it gets there.
    pub(super) end: i64,
    /// The successor's, if that is above the running label.
    pub(super) label: i64,
    body: Body,
    /// `None` for a blank body.
    privates: Option<Box<dyn Privates>>,
    /// Labels that have been copied, and have a blank body. A label's body never changes.
    sources: [Option<(i64, Body)>; KNOWN_SOURCES],
}

impl Relay {
    pub(super) fn new() -> Self {
        let body = Body { index: 0, is_blank: true };
        Self { end: 0, label: 0, body, privates: None, sources: [None; KNOWN_SOURCES] }
    }

    /// Its body and its variables.
    pub(super) fn successor(&self) -> (Body, &dyn Privates) {
        (self.body, self.privates.as_deref().unwrap_or(&()))
    }

    #[inline]
    pub(super) fn take_successor(&mut self) -> Instance {
        Instance { body: self.body, privates: self.privates.take().unwrap_or(Box::new(())) }
    }
}

#[inline(always)]
fn entry_for(source: i64) -> usize {
    (source.cast_unsigned() % KNOWN_SOURCES as u64) as usize
}

/// In all of these the running label is a word, and `label` is 1 or 2 above it.
impl Dynasty {
    #[inline(always)]
    pub(crate) fn is_relay_open(&self, label: i64) -> bool {
        label <= self.relay.end
    }

    /// Sees to it that `label` exists, by making it a copy of a dynast with this `body`. `None` if that
    /// takes more than the short cut, or the body is not blank.
    #[inline(always)]
    pub(crate) fn relay_blank(&mut self, label: i64, body: Option<Body>) -> Option<()> {
        if !self.is_relay_open(label) {
            return None;
        }
        if label % 2 == 0 && label != self.relay.label {
            self.relay.body = body.filter(|body| body.is_blank)?;
            self.relay.label = label;
            self.note_successor();
        }
        Some(())
    }

    /// The body of the dynast `source`, if that is blank and [`Self::note_source`] has been told.
    #[inline(always)]
    pub(crate) fn known_source(&self, source: i64) -> Option<Body> {
        let (label, body) = self.relay.sources[entry_for(source)]?;
        (label == source).then_some(body)
    }

    pub(crate) fn note_source(&mut self, source: &Int, body: Body) {
        if let Some(source) = source.word().filter(|_| body.is_blank) {
            self.relay.sources[entry_for(source)] = Some((source, body));
        }
    }

    /// Whether a new dynast with this even `label` can be the successor. The run is not traced.
    #[inline]
    pub(crate) fn has_relay_to(&mut self, label: i64) -> bool {
        self.is_relay_open(label) || label <= seldom!(self.lengthen_relay())
    }

    /// For a `label` that is free, and that it [`has_relay_to`](Self::has_relay_to).
    #[inline]
    pub(crate) fn relay(&mut self, label: i64, Instance { body, privates }: Instance) {
        self.relay.privates = (!body.is_blank).then_some(privates);
        (self.relay.label, self.relay.body) = (label, body);
        self.note_successor();
    }

    #[inline(always)]
    fn note_successor(&mut self) {
        self.additions += 1;
        self.stretch_end = 0;
    }

    /// Gives the new end.
    #[cold]
    #[inline(never)]
    fn lengthen_relay(&mut self) -> i64 {
        let running = self.running.known_word();
        let Some((odd, _)) = self.odd_successors() else { return running };
        self.relay.end = self.last_quiet_label();
        if self.finished.keeps_all {
            let ahead = if odd.is_blank { RESERVED_AHEAD } else { 0 };
            self.relay.end = self.relay.end.min(running + ahead);
            self.finished.reserve_up_to(self.place_of(self.relay.end));
        }
        self.relay.end
    }

    /// As [`Self::advance`], to a `next` label that the relay is open to, if `done` is not to be kept.
    #[inline(always)]
    pub(super) fn advance_in_relay(&mut self, next: i64, done: Instance) -> Option<Instance> {
        let body = done.body;
        self.spares.put(done);
        let successor = if next == self.relay.label {
            self.relay.take_successor()
        } else {
            let Instance { body, privates } =
                &self.odd.as_ref().filter(|_| next % 2 == 1)?.original;
            Instance::copy_of(*body, &**privates, self.spares.take(*body))
        };
        self.spares.reset(body);
        self.running.replace_word(next);
        Some(successor)
    }

    /// Moves on from an odd dynast to its successor, if that is blank and among the `bodies`, which has a
    /// bit for each index. Gives its body. [`Self::end_turn`] is then sure to be allowed.
    #[inline(always)]
    pub(crate) fn start_turn(&mut self, bodies: i64) -> Option<Body> {
        let Relay { end, label, body, .. } = self.relay;
        let is_wanted = bodies.checked_shr(body.index).is_some_and(|bits| bits & 1 == 1);
        (label == self.running.known_word() + 1 && label < end && is_wanted).then(|| {
            self.running.replace_word(label);
            self.finished.note_blank(self.place_of(label), body);
            body
        })
    }

    /// Moves on to the odd dynast after a turn, and gives its body.
    #[inline(always)]
    pub(crate) fn end_turn(&mut self) -> Body {
        self.running.replace_word(self.running.known_word() + 1);
        self.odd_body
    }
}
