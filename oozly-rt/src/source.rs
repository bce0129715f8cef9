//! This crate's own source, so that an installed `oozly2rs` can compile it or lay it out.

macro_rules! files {
    ($($path:literal,)*) => {
        &[$(($path, include_str!($path))),*]
    };
}

/// The path of each file under `src`, and its text.
pub const FILES: &[(&str, &str)] = files![
    "array.rs",
    "command_line.rs",
    "dynasts/finished.rs",
    "dynasts/instance.rs",
    "dynasts/mod.rs",
    "dynasts/waiting.rs",
    "error.rs",
    "input.rs",
    "int/arithmetic.rs",
    "int/convert.rs",
    "int/mod.rs",
    "int/operand.rs",
    "lib.rs",
    "logic.rs",
    "output.rs",
    "primes/baillie_psw.rs",
    "primes/descent.rs",
    "primes/mod.rs",
    "primes/sieve.rs",
    "primes/table.rs",
    "program.rs",
    "random.rs",
    "run.rs",
    "runtime.rs",
    "source.rs",
];
