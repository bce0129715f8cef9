//! Rust hands an embedded program a limit, and takes back a table and a number beyond 128 bits.
//!
//! `cargo run --example exchange`

use oozly::{BigInt, oozly};

fn main() -> Result<(), oozly::Error> {
    let limit = 120;
    let mut product = BigInt::from(1);
    let mut primes: Vec<u8> = Vec::new();

    oozly! {
        VARIABLES ARE i 'product, a 'primes. {@+}{@>}
        VARIABLES ARE p /pp*/, i /count*/.
        dynast(1) <-> for each prime /p*p/ below 'limit do
            do 'product := 'product * /p|pp*/ ,then
            do 'primes[/count**/] := /pp**/ ,then
            /count*t*/ := /coun(t)*/ + 1
    }
    .run()?;

    println!("The {} primes up to {} multiply to {product}.", primes.len(), primes[0]);
    Ok(())
}
