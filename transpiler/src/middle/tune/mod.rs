//! The passes that only the tuned form goes through. They make the Rust fast rather than readable, and
//! may do anything that no run can observe.
//!
//! | pass | what it does |
//! |---|---|
//! | [`endless`] | skips the search for a successor, and turns an endless chain of copies into a loop |
//! | [`host`] | saves finding primes that only a host could observe |
//! | [`reuse`] | adds into a large number that is about to be overwritten, to save making a new one |
//! | [`quotients`] | saves a division from working out more than it needs |
//! | [`turns`] | runs dynasts that alternate within one loop |
//! | [`words`] | gives each hot loop a second version, which computes in machine words |
//!
//! The terms and the notation of the examples are those of [`idioms`](super::idioms).

pub(crate) mod endless;
pub(crate) mod host;
mod odd_start;
pub(crate) mod quotients;
pub(crate) mod reuse;
pub(crate) mod turns;
pub(crate) mod words;
