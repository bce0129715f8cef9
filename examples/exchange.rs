//! Rust hands an embedded program a limit, and takes back a table and a number beyond 128 bits.
//!
//! `cargo run --example exchange`

use oozly::{field, oozly};

oozly! {
    mod primorial;

    VARIABLES ARE i /limit*/, i /product*/, i /count*/, a /primes*/. {@+}{@>}
    VARIABLES ARE p /pp*/.
    dynast(1) <->
        do /product**/ := 1 ,then
        for each prime /p*p/ below /limit**/ do
            (./product*t*/ := /produc(t)*/ * /p|pp*/.) +
            /primes**/[/count**/ := /count*t*/ + 1] := /pp**/
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut globals = primorial::Globals::default();
    field!(globals, /limit*/) = 120.into();

    primorial::program().with_globals(&mut globals).run()?;

    let count = usize::try_from(&field!(globals, /count*/))?;
    let largest = field!(globals, /primes*/).get(1);
    println!("The {count} primes up to {largest} multiply to {}.", field!(globals, /product*/));
    Ok(())
}
