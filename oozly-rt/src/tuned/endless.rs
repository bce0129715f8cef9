//! What the tuned form calls to run an endless program without searching for primes.
//!
//! An endless program makes all the odd dynasts at once. To make the next even one it runs a
//! *search*: a loop that looks for two primes whose sum is that label, because `copy/dynast` wants
//! the label in that form. The *stride* is how far that label is above the running one, which is 1
//! or 2. With a stride of 1, an even dynast runs the same search for an odd label, which normally
//! exists already.
//!
//! Goldbach's conjecture has been verified up to 4 × 10¹⁸, so below that label a search is *sure*:
//! it will find its primes. The tuned form then skips it, in one of three ways, from the slowest to
//! the fastest:
//!
//! - It makes the new dynast, the *successor*, directly. See [`Runtime::make_successor`].
//! - It also runs that successor within the function of the odd dynast that made it, as a *turn*.
//!   See [`Runtime::start_turn`].
//! - If every dynast from here on runs the same function, it makes none at all, and that function
//!   goes round a loop, once for each label. See [`Runtime::is_endless`].
//!
//! A *blank* body is the code of a dynast that needs no private variables, so all its copies are
//! alike. The *fast path*, in `dynasts::successor`, is a range of labels ahead in which every odd
//! dynast exists, and no even one but the successor.

use std::any::Any;

use crate::dynasts::{Instance, box_reusing};
use crate::{Flow, Int, Integer, Position, Privates, Runtime};

#[doc(hidden)]
impl Runtime<'_> {
    /// Whether the search for the label `stride` ahead may be skipped: that label is sure to exist
    /// afterwards, and no trace would show how it came to.
    ///
    /// `lowest` is the lowest running label for which the transpiler has proved that the search finds
    /// two primes with the wanted sum, if there are any.
    #[inline]
    pub fn is_search_sure(&self, stride: i64, lowest: i64) -> bool {
        if self.tracing {
            return false;
        }
        let Some(running) = self.dynasty.verified_label(lowest) else { return false };
        let label = running + stride;
        // An odd label may be no sum of two primes, so it has to exist already.
        label % 2 == 0 || self.dynasty.fast_path_covers(label) || self.dynasty.exists(label)
    }

    /// Answers [`is_search_sure`](Self::is_search_sure) without a call, for a loop in words.
    /// Returns `Some(true)` if an earlier search has already shown that this one is sure, and
    /// otherwise `None`, which makes the loop hand over.
    #[inline(always)]
    pub fn is_search_known_sure(&self, stride: i64) -> Option<bool> {
        let label = self.label_word()?.checked_add(stride)?;
        self.dynasty.fast_path_covers(label).then_some(true)
    }

    /// Does the work of a sure search that copies the running dynast, whose variables are `own`:
    /// makes that copy `stride` labels ahead, unless the label exists.
    #[inline]
    pub fn make_successor<Own: Clone + 'static>(&mut self, stride: i64, own: &Own) {
        let label = self.dynasty.running().known_word() + stride;
        let body = self.running_body;
        if self.dynasty.try_ensure_label_exists(label, Some(body)) || self.dynasty.exists(label) {
            return;
        }
        if !self.dynasty.extend_fast_path_to(label) {
            self.dynasty.add_clone(label, body, own);
            return;
        }
        let privates = if body.is_blank {
            Box::new(())
        } else {
            box_reusing(|| own.clone(), self.dynasty.pool.take(body))
        };
        self.dynasty.set_successor(label, Instance { body, privates });
    }

    /// Does the work of a sure search that copies the dynast `source`: makes that copy `stride`
    /// labels ahead, unless the label exists. It is a fault at `position` if a copy is needed and
    /// `source` does not exist.
    ///
    /// `own` holds the running dynast's variables, in case that is the source.
    #[inline]
    pub fn make_successor_from<Own: Clone + 'static>(
        &mut self,
        source: impl Integer,
        stride: i64,
        own: &Own,
        position: Position,
    ) -> Flow {
        if let Some(source) = source.word()
            && self.make_blank_successor_from(source, stride).is_some()
        {
            return Ok(());
        }
        self.make_any_successor(Int::of(source), stride, own, position)
    }

    /// The general case of [`make_successor_from`](Self::make_successor_from), which has to look
    /// the source up.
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
            self.dynasty.cache_original(&source, copy.body);
            if self.dynasty.extend_fast_path_to(label) {
                self.dynasty.set_successor(label, copy);
            } else {
                // The label has just been found free, so this cannot fail.
                let _ = self.dynasty.add(Int::new(label), copy);
            }
        }
        Ok(())
    }

    /// Does the work of [`make_successor`](Self::make_successor) for a loop in words, if the fast
    /// path covers the label, and either it exists or the copied body is blank. Otherwise it changes
    /// nothing and returns `None`, on which `word_or_hand_over!` leaves the loop.
    #[inline(always)]
    pub fn make_blank_successor(&mut self, stride: i64) -> Option<()> {
        let label = self.dynasty.running().known_word() + stride;
        let is_done = self.dynasty.try_ensure_label_exists(label, Some(self.running_body));
        is_done.then_some(())
    }

    /// Does the work of [`make_successor_from`](Self::make_successor_from) for a loop in words, on
    /// the same terms as [`make_blank_successor`](Self::make_blank_successor). The blank body of
    /// `source` must also have been cached by an earlier copy.
    #[inline(always)]
    pub fn make_blank_successor_from(&mut self, source: i64, stride: i64) -> Option<()> {
        let label = self.dynasty.running().known_word() + stride;
        let body = self.dynasty.cached_original(source);
        self.dynasty.try_ensure_label_exists(label, body).then_some(())
    }

    /// Moves on from the running odd dynast to its successor, if the calling function has the code
    /// for that. Returns whether it did. If so, the caller runs that code and then calls
    /// [`end_turn`](Self::end_turn).
    ///
    /// `bodies` is the set of blank bodies whose code the caller has. Bit `n` stands for the dynast
    /// that was added to the program `n`th, counting from 0.
    #[inline(always)]
    pub fn start_turn(&mut self, bodies: i64) -> bool {
        let Some(body) = self.dynasty.start_turn(bodies) else { return false };
        self.running_body = body;
        true
    }

    /// Whether the running dynast has the body with this `index`. During a turn, this picks the
    /// code to run.
    #[inline(always)]
    pub fn is_turn_of(&self, index: i64) -> bool {
        i64::from(self.running_body.index) == index
    }

    /// Ends a turn, by moving on to the odd dynast that follows it.
    #[inline(always)]
    pub fn end_turn(&mut self) {
        self.running_body = self.dynasty.end_turn();
    }

    /// Whether the copies of the running dynast can be the rounds of one loop from here on.
    ///
    /// With a `stride` of 1 there is a round for every label, so the odd dynasts must have the
    /// running body too. With a `stride` of 2 there is a round for every even label, and the
    /// transpiler has proved that the odd dynasts do nothing. `lowest` is passed on to
    /// [`is_search_sure`](Self::is_search_sure).
    #[inline]
    pub fn is_endless(&self, stride: i64, lowest: i64) -> bool {
        let odd_body = self.dynasty.remaining_odd_dynasts().map(|(body, _)| body);
        if !self.is_search_sure(stride, lowest) {
            return false;
        }
        match stride {
            1 => odd_body == Some(self.running_body),
            _ => odd_body.is_some() && !self.is_label_odd(),
        }
    }

    /// Adds `stride` to the running label, for the next round of an [endless](Self::is_endless)
    /// loop. Returns `false`, and stays at this label, if the runtime has work to do on the way,
    /// such as starting another dynast that waits there.
    #[inline(always)]
    pub fn next_round(&mut self, stride: i64) -> bool {
        self.dynasty.fast_forward(stride)
    }

    /// Whether the running dynast has an odd label.
    #[inline(always)]
    pub fn is_label_odd(&self) -> bool {
        self.dynasty.running().is_odd()
    }

    /// Returns the value that every odd dynast starts with in the private variable that `field`
    /// picks. An endless loop assigns this at the start of each round with an odd label.
    ///
    /// If the odd dynasts do not exist, or have other variables, then there will be no such rounds.
    /// The result is then a default value that nothing uses.
    pub fn odd_start<Own: 'static, Value: Clone + Default>(
        &self,
        field: impl FnOnce(&Own) -> &Value,
    ) -> Value {
        if let Some((_, privates)) = self.dynasty.remaining_odd_dynasts()
            && let Some(own) = (privates as &dyn Any).downcast_ref()
        {
            field(own).clone()
        } else {
            Value::default()
        }
    }
}
