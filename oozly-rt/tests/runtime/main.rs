//! The runtime through its public interface, held against plain models on seeded random input.

mod arrays;
mod dynasts;
mod integers;
mod primes;
mod quotients;
mod text;

use oozly_rt::{BigInt, Flow, Program, Runtime};

/// A program whose one dynast, labelled 1, runs `body`.
fn program<Globals: 'static>(body: fn(&mut Runtime, &mut Globals) -> Flow) -> Program<Globals> {
    let mut program = Program::new("test.oozm");
    program.add_dynast(1, body);
    program
}

/// A number near zero, or near an edge of 32, 64 or 128 bits.
fn edge_number(random: &mut fastrand::Rng) -> BigInt {
    let edge = match random.choice([0, 0, 0, 31, 32, 62, 63, 63, 64, 127, 128]).unwrap() {
        0 => BigInt::ZERO,
        bits => BigInt::ONE << bits,
    };
    (if random.bool() { edge } else { -edge }) + random.i32(-3..=3)
}
