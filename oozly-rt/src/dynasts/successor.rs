//! The fast path for an endless program, in which each dynast makes at most the next even one.
//!
//! An endless program makes all the odd dynasts at once, and then one even dynast at a time, just
//! before it is due. So only one dynast is ever waiting, one or two labels ahead. We call it the
//! *successor*, and hold it in a few fields here, which is much quicker than a trip through
//! [`Waiting`](super::Waiting). If its body is *blank*, which means that it needs no private
//! variables, then making it only means noting which body that is.
//!
//! The function of an odd dynast may also contain the code of a blank successor, and run that
//! without returning to the runtime. That is called a *turn*. For example, dynast 7 makes dynast 8,
//! runs it as a turn, and goes on as dynast 9, all in one call.

use super::{Body, Dynasty, Instance, Privates};
use crate::Int;

/// The number of entries in the cache of *originals*, which are the dynasts that have been copied. It
/// is a prime, so that evenly spaced labels get different entries.
const ORIGINAL_CACHE_SIZE: usize = 127;

/// If the program may copy any finished dynast, then each has to be recorded. The fast path then
/// grows by this many labels at a time, and the room for their records is reserved beforehand.
const RESERVED_AHEAD: i64 = 1 << 14;

/// The successor, and how far the fast path may be used.
pub(super) struct FastPath {
    /// The last label that the fast path covers. From the running label up to here:
    ///
    /// - Every odd dynast exists.
    /// - No even dynast exists, except the successor.
    /// - Nothing else needs the runtime, such as a stop for `--max-dynasts`. In other words, the
    ///   labels are [uneventful](super::fast_forward).
    pub(super) end: i64,
    /// The label of the latest successor. If it is not above the running label, no successor is
    /// waiting.
    pub(super) successor_label: i64,
    successor_body: Body,
    /// The successor's private variables, or `None` if its body is blank.
    successor_privates: Option<Box<dyn Privates>>,
    /// The labels of some blank dynasts that have been copied, each with its body. A label's body
    /// never changes, so an entry never goes stale.
    original_cache: [Option<(i64, Body)>; ORIGINAL_CACHE_SIZE],
}

impl FastPath {
    /// Returns a fast path that covers no label yet.
    pub(super) fn new() -> Self {
        Self {
            end: 0,
            successor_label: 0,
            successor_body: Body::PLACEHOLDER,
            successor_privates: None,
            original_cache: [None; ORIGINAL_CACHE_SIZE],
        }
    }

    /// Returns the successor's body and its private variables.
    pub(super) fn successor(&self) -> (Body, &dyn Privates) {
        (self.successor_body, self.successor_privates.as_deref().unwrap_or(&()))
    }

    /// Moves the successor out, so that it can run.
    #[inline]
    pub(super) fn take_successor(&mut self) -> Instance {
        let privates = self.successor_privates.take().unwrap_or(Box::new(()));
        Instance { body: self.successor_body, privates }
    }
}

/// Returns the entry of the cache of originals that the label `original` would use.
#[inline(always)]
fn cache_index(original: i64) -> usize {
    (original.cast_unsigned() % ORIGINAL_CACHE_SIZE as u64) as usize
}

/// These methods require that the running label fits a word, and that any `label` they are given is
/// 1 or 2 above it.
impl Dynasty {
    /// Whether the fast path is already known to reach `label`.
    #[inline(always)]
    pub(crate) fn fast_path_covers(&self, label: i64) -> bool {
        label <= self.fast_path.end
    }

    /// Whether the fast path reaches the even `label`, after extending it if need be. If so, a new
    /// dynast there can be the successor. The fast path reports no events, so a traced run must not
    /// call this.
    #[inline]
    pub(crate) fn extend_fast_path_to(&mut self, label: i64) -> bool {
        self.fast_path_covers(label) || label <= seldom!(self.update_fast_path_end())
    }

    /// Works out afresh how far the fast path reaches, caches that label and returns it.
    #[cold]
    #[inline(never)]
    fn update_fast_path_end(&mut self) -> i64 {
        let running = self.running.known_word();
        let Some((odd_body, _)) = self.remaining_odd_dynasts() else { return running };
        self.fast_path.end = self.last_uneventful_label();
        if self.finished.keeps_all {
            // Odd dynasts with private variables would each have to be stored, which a turn cannot
            // do.
            let ahead = if odd_body.is_blank { RESERVED_AHEAD } else { 0 };
            self.fast_path.end = self.fast_path.end.min(running + ahead);
            self.finished.reserve_up_to(self.ordinal_of(self.fast_path.end));
        }
        self.fast_path.end
    }

    /// Makes a new dynast the successor. Its `label` must be free, and covered by the fast path.
    #[inline]
    pub(crate) fn set_successor(&mut self, label: i64, Instance { body, privates }: Instance) {
        self.fast_path.successor_privates = (!body.is_blank).then_some(privates);
        self.fast_path.successor_label = label;
        self.fast_path.successor_body = body;
        self.note_new_successor();
    }

    /// Makes sure that `label` exists. If it is missing, it becomes a successor with this `body`.
    /// All of this is inlined, so that a hot loop can keep its variables in registers.
    ///
    /// Returns `false`, and changes nothing, if the fast path does not cover `label`, or if a
    /// successor is needed and `body` is unknown or is not blank.
    #[inline(always)]
    pub(crate) fn try_ensure_label_exists(&mut self, label: i64, body: Option<Body>) -> bool {
        if !self.fast_path_covers(label) {
            return false;
        }
        let is_missing = label % 2 == 0 && label != self.fast_path.successor_label;
        if is_missing {
            let Some(body) = body.filter(|body| body.is_blank) else { return false };
            self.fast_path.successor_body = body;
            self.fast_path.successor_label = label;
            self.note_new_successor();
        }
        true
    }

    /// Counts the successor as an added dynast. It also clears the cached label up to which a loop
    /// may fast-forward, since the loop would then skip the successor.
    #[inline(always)]
    fn note_new_successor(&mut self) {
        self.additions += 1;
        self.fast_forward_end = 0;
    }

    /// Returns the body of the dynast with the label `original`, if the cache of originals has it. Such
    /// a body is always blank.
    #[inline(always)]
    pub(crate) fn cached_original(&self, original: i64) -> Option<Body> {
        let (label, body) = self.fast_path.original_cache[cache_index(original)]?;
        (label == original).then_some(body)
    }

    /// Caches the `body` of a dynast that has just been copied, if that body is blank. The next
    /// copy of `original` then needs no look-up.
    pub(crate) fn cache_original(&mut self, original: &Int, body: Body) {
        if let Some(original) = original.word()
            && body.is_blank
        {
            self.fast_path.original_cache[cache_index(original)] = Some((original, body));
        }
    }

    /// Does the work of [`Self::advance`] when the fast path covers the `next` label, and the
    /// dynast that is `done` need not be kept.
    #[inline(always)]
    pub(super) fn advance_on_fast_path(&mut self, next: i64, done: Instance) -> Option<Instance> {
        let done_body = done.body;
        self.pool.put(done);
        let next_dynast = if next == self.fast_path.successor_label {
            self.fast_path.take_successor()
        } else if let Some(odd) = &self.odd
            && next % 2 == 1
        {
            let Instance { body, privates } = &odd.original;
            Instance::copy_of(*body, &**privates, self.pool.take(*body))
        } else {
            return None;
        };
        // If the next dynast did not reuse the finished one's box, its old values are dropped.
        self.pool.reset(done_body);
        self.running.replace_word(next);
        Some(next_dynast)
    }

    /// Starts a turn: moves on from an odd dynast to the successor, and returns the successor's
    /// body.
    ///
    /// `bodies` is the set of blank bodies that the caller can run, with bit `n` set for the body
    /// whose index is `n`. Returns `None`, and changes nothing, if the next label is not a
    /// successor with one of those bodies. The fast path must also cover the label after the
    /// successor, so that [`Self::end_turn`] cannot fail.
    #[inline(always)]
    pub(crate) fn start_turn(&mut self, bodies: i64) -> Option<Body> {
        let FastPath { end, successor_label: label, successor_body: body, .. } = self.fast_path;
        let caller_can_run_it = bodies.checked_shr(body.index).is_some_and(|bits| bits & 1 == 1);
        if label == self.running.known_word() + 1 && label < end && caller_can_run_it {
            self.running.replace_word(label);
            self.finished.record_blank(self.ordinal_of(label), body);
            Some(body)
        } else {
            None
        }
    }

    /// Ends a turn: moves on to the odd dynast that follows it, and returns that dynast's body.
    #[inline(always)]
    pub(crate) fn end_turn(&mut self) -> Body {
        self.running.replace_word(self.running.known_word() + 1);
        self.odd_body
    }
}
