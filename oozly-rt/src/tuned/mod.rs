//! What only the tuned form calls.
//!
//! The transpiler writes a program in one of two forms: the *plain form* is for reading, and the
//! *tuned form* does the same faster. The tuned form has two main devices:
//!
//! - A hot loop gets a second version, the *loop in words*, which works on `i64`s (*words*) in
//!   place of [`Int`]s. When a result would overflow, or a step would need a function call, it
//!   *hands over*: it returns the number of the point that it has reached, and the *exact version*
//!   goes on from there with `Int`s. This module has the macros for that. A loop in words also uses
//!   the borrowed arrays of `array::words` and `array::paged`, and the divisions of `quotients`.
//! - An endless program skips its searches for primes. The submodule `endless` has the calls for
//!   that.

mod endless;

use crate::array::Credit;
use crate::int::limit_word;
use crate::run::Host;
use crate::{Int, Integer, PrimesDown, Rounds, Runtime};

/// Unwraps the `Option` that a step of a loop in words gives. On `None` it hands over: it leaves
/// the block `$label` with the number `$point`, which tells the exact version where to go on.
// Without the `black_box`, LLVM would set up the result of every way out before its test, in the
// hot path.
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

/// Does the job of `?` in a loop in words. It leaves the block `$label` with the error, and does
/// not return, because the function still has to copy its words back into the program's variables.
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

// The macros above name these by way of this module, so that nothing of the user's can shadow them.
pub use std::hint::{black_box, cold_path};
pub use std::option::Option::{None, Some};
pub use std::result::Result::{Err, Ok};

#[doc(hidden)]
impl Int {
    /// Returns the number if its magnitude is at most 2⁶². A counter that starts there and moves in
    /// small steps cannot overflow in any run that could be made, so its arithmetic needs no
    /// checks.
    #[inline]
    pub fn half_word(&self) -> Option<i64> {
        self.word().filter(|word| word.unsigned_abs() <= 1 << 62)
    }
}

#[doc(hidden)]
impl<'run> Runtime<'run> {
    /// Returns the label of the running dynast, if it fits a word.
    #[inline(always)]
    pub fn label_word(&self) -> Option<i64> {
        self.dynasty.running().word()
    }

    /// Returns the [`rounds`](Self::rounds) of a loop that no guard can end early. All of them will
    /// be needed, so they are counted at the start if that is cheap.
    #[inline(always)]
    pub fn all_rounds(&self, limit: impl Integer) -> Rounds<'run> {
        Rounds::counted(limit_word(limit), self.primes)
    }

    /// Returns the run's account of the time that shared arrays have cost, which
    /// [`Array::words_mut`](crate::Array::words_mut) and
    /// [`Array::paged_mut`](crate::Array::paged_mut) need.
    #[inline(always)]
    pub fn credit(&mut self) -> &mut Credit {
        &mut self.credit
    }

    /// Whether the Rust code that started this run can look at the globals once it has ended.
    #[inline]
    pub fn host_sees_globals(&self) -> bool {
        self.host == Host::SeesGlobals
    }

    /// Returns the primes for a loop whose variable is a global that the program does not read
    /// until the loop has ended.
    ///
    /// Only the host could see one of those primes, if the program stopped in that round. So unless
    /// the host sees the globals, a loop with a large limit gets the right number of 2s, and no
    /// time goes into finding primes.
    #[inline]
    pub fn primes_for_host(&self, limit: impl Integer) -> PrimesDown<'run> {
        let primes = self.primes_down_from(limit);
        if self.host_sees_globals() { primes } else { primes.with_placeholders() }
    }
}
