//! Feeds the front end any bytes at all. `docs/architecture.md` has the command.

#![no_main]

mod promises;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| promises::check(bytes));
