//! The runtime for the *guest languages*, which are the other esoteric languages that `oozly2rs`
//! can translate. It is behind the feature `guests`.
//!
//! Whatever its language, a guest's [`Program`] is one function that works on an [`Io`].
//!
//! ```
//! use oozly_rt::Flow;
//! use oozly_rt::guests::tape::Tape;
//! use oozly_rt::guests::{Io, Program};
//!
//! fn run(io: &mut Io) -> Flow {
//!     let tape = &mut Tape::<u8>::new();
//!     tape.read(io, 0)?;
//!     tape.add(0, 1);
//!     tape.write(io, 0)
//! }
//!
//! assert_eq!(Program::new("next.b", run).run_str("H")?, "I");
//! # Ok::<(), oozly_rt::Error>(())
//! ```

mod arithmetic;
mod io;
mod program;

pub mod befunge;
pub mod linguine;
pub mod muriel;
pub mod obcode;
pub mod reading;
pub mod snusp;
pub mod tape;
pub mod thue;
pub mod unlambda;
pub mod whenever;

pub use io::Io;
pub use program::Program;

use crate::{ErrorKind, Position, Stop};

/// Returns the [`Stop`] for a program that has done what its language forbids.
#[cold]
fn fault(explanation: impl Into<String>, position: Position) -> Stop {
    Stop::fault(ErrorKind::GuestFault(explanation.into()), position)
}
