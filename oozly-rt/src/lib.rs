//! The runtime for Oozlybub and Murphy programs that `oozly2rs` has translated to Rust.
//!
//! The language's seven types are seven Rust types:
//!
//! | `i` | `p` | `a` | `b` | `t` | `z` | `c` |
//! |---|---|---|---|---|---|---|
//! | [`Int`] | [`Prime`] | [`Array`] | [`Boolean`] | [`TruthValue`] | [`Bit`] | [`Condition`] |
//!
//! # For people
//!
//! Those seven types, the methods that run a [`Program`], and the [`Error`] that a run may give are
//! meant for your own code. The `oozly` crate exports them too.
//!
//! # For generated code
//!
//! These items exist for generated code to call: [`Runtime`], [`PrimesDown`], [`Rounds`],
//! [`Privates`], [`NO_PRIVATES`], [`Flow`], [`Stop`], [`at`], [`huge`], [`assigned`], and the
//! methods that put a [`Program`] together. So does the module `guests`, apart from the methods
//! that run its `Program`. They are described here to help you read that code, and other helpers of
//! this kind are hidden. Whatever a release's generated code calls keeps working in later releases.
//!
//! A [`Program`] is a set of *dynasts*, each of which is a piece of code under a positive integer,
//! its *label*. The dynast with the lowest label runs first, then the one whose label is 1 higher,
//! and so on until a label is missing. In Rust, a dynast is a function that works on a [`Runtime`]:
//!
//! ```
//! use oozly_rt::{Flow, Program, Runtime, at};
//!
//! fn dynast_7(rt: &mut Runtime, _globals: &mut ()) -> Flow {
//!     for prime in rt.primes_down_from(rt.label()) {
//!         rt.write(prime + 48, at(1, 1))?;
//!     }
//!     Ok(())
//! }
//!
//! let mut program = Program::new("countdown.oozm");
//! program.add_dynast(7, dynast_7);
//! assert_eq!(program.run_str("")?, "7532");
//! # Ok::<(), oozly_rt::Error>(())
//! ```

// Terms that the whole crate uses:
//
// - A *word* is a machine word: an `i64`, or in places a `u64`. A *big* number does not fit one.
// - A *round* is one pass through the body of a loop.
// - To *halt* is to end the program normally. A *fault* ends it with an error that names a place in
//   its source.
// - The *host* is the Rust code that runs a program, and may set or read its globals.
// - The *tuned form*, a *loop in words* and *handing over* are explained in `tuned`.
//
// `run` is the place to start reading, and `runtime` has what a dynast can do.

/// Marks the call of a slow path as unlikely. `#[cold]` on the function is not enough: where calls
/// can unwind, LLVM overlooks it, and lays the call out in the middle of a hot loop.
macro_rules! seldom {
    ($call:expr) => {{
        std::hint::cold_path();
        $call
    }};
}

mod array;
mod blocking;
mod boxed;
mod command_line;
mod dynasts;
mod error;
#[cfg(feature = "evaluator")]
#[doc(hidden)]
pub mod evaluation;
mod event;
#[cfg(feature = "guests")]
pub mod guests;
#[doc(hidden)]
pub mod inline;
mod input;
mod int;
mod logic;
mod output;
mod plan;
mod primes;
mod program;
mod quotients;
mod random;
mod released;
mod run;
mod runtime;
#[cfg(feature = "source")]
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod tuned;
mod watch;

pub use array::{Array, Indexes};
#[doc(hidden)]
pub use blocking::Patient;
pub use boxed::AnyGlobals;
#[doc(hidden)]
pub use dynasts::cloned;
pub use dynasts::{NO_PRIVATES, Privates};
pub use error::{Error, ErrorKind, Flow, Position, Stop, at};
#[doc(inline)]
pub use inline::BorrowingProgram;
pub use int::{Int, Integer, OutOfRange, huge};
pub use logic::{Bit, Boolean, Condition, TruthValue, assigned};
pub use num_bigint::BigInt;
pub use primes::{Prime, PrimesDown, Rounds};
pub use program::Program;
#[doc(hidden)]
pub use released::{WordPrime, wide};
pub use run::Run;
pub use runtime::Runtime;
