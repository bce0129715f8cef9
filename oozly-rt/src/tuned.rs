//! What only the tuned form calls. A loop in words also uses the slices of `array`, and `quotients`.

use std::any::Any;

use crate::array::Credit;
use crate::dynasts::{Instance, boxed};
use crate::int::limit_word;
use crate::run::Host;
use crate::{Flow, Int, Integer, Position, PrimesDown, Privates, Rounds, Runtime};

/// The word in an `Option`. If there is none, the loop in words that is `$label` hands over to the
/// exact one, which is to go on at `$point`.
// Without the `black_box`, LLVM would prepare for every way out before each test, in the hot path.
#[doc(hidden)]
#[macro_export]
macro_rules! word_or_hand_over {
    ($word:expr, $label:lifetime, $point:literal) => {
        match $word {
            $crate::tuned::Some(word) => word,
            $crate::tuned::None => {
                $crate::tuned::cold_path();
                break $label $crate::tuned::Ok($crate::tuned::black_box($point));
            }
        }
    };
}

/// As `?`, for a loop in words, which has to put its variables back before it returns.
#[doc(hidden)]
#[macro_export]
macro_rules! value_or_stop {
    ($flow:expr, $label:lifetime) => {
        match $flow {
            $crate::tuned::Ok(value) => value,
            $crate::tuned::Err(stop) => {
                $crate::tuned::cold_path();
                break $label $crate::tuned::Err(stop);
            }
        }
    };
}

pub use std::hint::{black_box, cold_path};
pub use std::option::Option::{None, Some};
pub use std::result::Result::{Err, Ok};

#[doc(hidden)]
impl Int {
    /// The number, if it is so far from the ends of a word that counting will not get it there.
    #[inline]
    pub fn half_word(&self) -> Option<i64> {
        self.word().filter(|word| word.unsigned_abs() <= 1 << 62)
    }
}

#[doc(hidden)]
impl<'run> Runtime<'run> {
    /// [`label`](Self::label), if it is a word.
    #[inline(always)]
    pub fn label_word(&self) -> Option<i64> {
        self.dynasty.running().word()
    }

    /// [`rounds`](Self::rounds), for a loop that has no condition.
    #[inline(always)]
    pub fn all_rounds(&self, limit: impl Integer) -> Rounds<'run> {
        Rounds::counted(limit_word(limit), self.primes)
    }

    /// For `Array::words_mut`.
    #[inline(always)]
    pub fn credit(&mut self) -> &mut Credit {
        &mut self.credit
    }

    /// Whether anything will look at the globals once the run has ended.
    #[inline]
    pub fn host_sees_globals(&self) -> bool {
        self.host == Host::SeesGlobals
    }

    /// The primes for a global that nothing reads until its loop has ended. Only the host could see
    /// one of them, if the program stopped in that round.
    #[inline]
    pub fn primes_for_host(&self, limit: impl Integer) -> PrimesDown<'run> {
        let primes = self.primes_down_from(limit);
        if self.host_sees_globals() { primes } else { primes.with_stand_ins() }
    }

    /// Whether a search for the label `stride` ahead can only end with that label existing, and
    /// nobody is told how. The search is known to try a right pair from the `lowest` label on.
    #[inline]
    pub fn is_search_sure(&self, stride: i64, lowest: i64) -> bool {
        let is_sure = |label: i64| {
            label % 2 == 0 || self.dynasty.is_relay_open(label) || self.dynasty.exists(label)
        };
        !self.tracing
            && self.dynasty.verified_label(lowest).is_some_and(|label| is_sure(label + stride))
    }

    /// `true`, if the last such search has shown that this one is sure too.
    #[inline(always)]
    pub fn is_search_sure_at_once(&self, stride: i64) -> Option<bool> {
        self.dynasty.is_relay_open(self.label_word()?.checked_add(stride)?).then_some(true)
    }

    /// What such a search does, if it copies the running dynast.
    #[inline]
    pub fn make_successor<Own: Clone + 'static>(&mut self, stride: i64, own: &Own) {
        let (label, body) = (self.dynasty.running().known_word() + stride, self.running_body);
        if self.make_blank_successor(stride).is_some() || self.dynasty.exists(label) {
            return;
        }
        if !self.dynasty.has_relay_to(label) {
            return self.dynasty.add_own(label, body, own);
        }
        let privates = match body.is_blank {
            true => Box::new(()),
            false => boxed(|| own.clone(), self.dynasty.spares.take(body)),
        };
        self.dynasty.relay(label, Instance { body, privates });
    }

    /// What such a search does, if it copies `source`.
    #[inline]
    pub fn make_successor_from<Own: Clone + 'static>(
        &mut self,
        source: impl Integer,
        stride: i64,
        own: &Own,
        position: Position,
    ) -> Flow {
        match source.word().and_then(|source| self.make_blank_successor_from(source, stride)) {
            Some(()) => Ok(()),
            None => self.make_any_successor(Int::of(source), stride, own, position),
        }
    }

    fn make_any_successor(
        &mut self,
        source: Int,
        stride: i64,
        own: &dyn Privates,
        position: Position,
    ) -> Flow {
        let label = self.dynasty.running().known_word() + stride;
        if !self.dynasty.exists(label) {
            let copy = self.snapshot(&source, own, position)?;
            self.dynasty.note_source(&source, copy.body);
            if self.dynasty.has_relay_to(label) {
                self.dynasty.relay(label, copy);
            } else {
                let _ = self.dynasty.add(Int::new(label), copy);
            }
        }
        Ok(())
    }

    /// [`make_successor`](Self::make_successor), if that takes no call.
    #[inline(always)]
    pub fn make_blank_successor(&mut self, stride: i64) -> Option<()> {
        let label = self.dynasty.running().known_word() + stride;
        self.dynasty.relay_blank(label, Some(self.running_body))
    }

    /// [`make_successor_from`](Self::make_successor_from), if that takes no call.
    #[inline(always)]
    pub fn make_blank_successor_from(&mut self, source: i64, stride: i64) -> Option<()> {
        let label = self.dynasty.running().known_word() + stride;
        self.dynasty.relay_blank(label, self.dynasty.known_source(source))
    }

    /// Lets one of the odd dynasts run its successor in its own function, if that is a copy of one of
    /// the blank `bodies`. Those have a bit each, by their order in the program. Says whether it did.
    #[inline(always)]
    pub fn start_turn(&mut self, bodies: i64) -> bool {
        self.dynasty.start_turn(bodies).map(|body| self.running_body = body).is_some()
    }

    /// Whether the running dynast has the body with this `index`.
    #[inline(always)]
    pub fn is_turn_of(&self, index: i64) -> bool {
        i64::from(self.running_body.index) == index
    }

    /// Goes on to the next odd dynast.
    #[inline(always)]
    pub fn end_turn(&mut self) {
        self.running_body = self.dynasty.end_turn();
    }

    /// Whether the copies of the running dynast can be the rounds of one loop from here on. With a
    /// `stride` of 1 the odd dynasts must be among them; with 2, the caller knows that those do nothing.
    #[inline]
    pub fn is_endless(&self, stride: i64, lowest: i64) -> bool {
        let odd_body = self.dynasty.odd_successors().map(|(body, _)| body);
        self.is_search_sure(stride, lowest)
            && match stride {
                1 => odd_body == Some(self.running_body),
                _ => odd_body.is_some() && !self.is_label_odd(),
            }
    }

    /// Goes on to the next such round, unless the runtime has to see to it. Says whether it did.
    #[inline(always)]
    pub fn next_round(&mut self, stride: i64) -> bool {
        self.dynasty.move_on(stride)
    }

    #[inline(always)]
    pub fn is_label_odd(&self) -> bool {
        self.dynasty.running().is_odd()
    }

    /// The value that each odd round starts with in the private variable that `field` picks. If there
    /// are no such rounds, nothing will use it.
    pub fn odd_start<Own: 'static, Value: Clone + Default>(
        &self,
        field: impl FnOnce(&Own) -> &Value,
    ) -> Value {
        let odd =
            self.dynasty.odd_successors().and_then(|(_, odd)| (odd as &dyn Any).downcast_ref());
        odd.map(field).cloned().unwrap_or_default()
    }
}
