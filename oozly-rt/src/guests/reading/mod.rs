//! The language called You are Reading the Name of this Esolang.
//!
//! A program is a string of bits in the code of Spoon, a variant of Brainfuck, with *subprograms*
//! in square brackets. Each subprogram *reduces* to the bit 1 if it halts on the program's input,
//! and to 0 if it does not. That cannot be decided in general, so a prover tries to show one or the
//! other within a budget of steps.
//!
//! The transpiler calls the prover for each subprogram, and leaves to the run only those that
//! depend on the input.

mod bounds;
mod cycles;
mod machine;
mod operations;
#[doc(hidden)]
pub mod prover;

use std::mem;

use super::tape::FarTape;
use super::{Io, fault};
use crate::{Flow, Int, Position};
use operations::{Operation, compile};
use prover::Verdict;

/// A part of a program's text.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Piece {
    /// Bits, with the subprograms that were decided at translation already among them.
    Bits(&'static str),
    /// The bit that the subprogram with this index reduces to.
    Reduced(usize),
}

/// Decides whether each of the `subprograms` halts on the input, without using any input up. Each
/// comes with its position, and after any that are nested within it.
///
/// It is a fault if one is still undecided after `budget` steps.
pub fn decide<const COUNT: usize>(
    io: &mut Io,
    subprograms: &[(Position, &[Piece]); COUNT],
    budget: u64,
) -> Flow<[bool; COUNT]> {
    let mut halts = [false; COUNT];
    for (index, &(position, pieces)) in subprograms.iter().enumerate() {
        halts[index] = halts_on_input(io, &bits(pieces, &halts), budget, position)?;
    }
    Ok(halts)
}

/// Decides whether one subprogram halts, as [`decide`] does. This is public only for the evaluator
/// of the `oozly2rs` command.
#[doc(hidden)]
pub fn halts_on_input(io: &mut Io, bits: &str, budget: u64, position: Position) -> Flow<bool> {
    match prover::decide(bits, budget, |at| io.peek(at))? {
        Verdict::Halts(_) => Ok(true),
        Verdict::Loops(_) => Ok(false),
        Verdict::Undecided => {
            let explanation = format!(
                "on this input, the subprogram has neither halted nor been proved to loop \
                 after {budget} steps; translate with a larger --proof-steps"
            );
            Err(fault(explanation, position))
        }
    }
}

/// Interprets a program whose bits were not known until now. `halts` is the result of [`decide`].
pub fn evaluate(io: &mut Io, pieces: &[Piece], halts: &[bool]) -> Flow {
    let Some(operations) = compile(&bits(pieces, halts)) else { return Ok(()) };
    let tape = &mut FarTape::<Int>::blank();
    let mut next = 0;
    while let Some(operation) = operations.get(next) {
        next += 1;
        match *operation {
            Operation::Add(amount) => tape.add(0, amount.cast_signed()),
            Operation::Subtract(amount) => tape.subtract(0, amount.cast_signed())?,
            Operation::Move(distance) => tape.visit(distance as isize),
            Operation::Open { after_loop } | Operation::Transfer { after_loop, .. }
                if tape[0] == 0 =>
            {
                next = after_loop
            }
            Operation::Transfer { after_loop, ref targets } => {
                let count = mem::take(tape.cell(0));
                for &(offset, factor) in targets {
                    tape.visit(offset as isize);
                    *tape.cell(0) += &count * factor.cast_signed();
                    tape.visit(-offset as isize);
                }
                next = after_loop;
            }
            Operation::Close { body } if tape[0] != 0 => next = body,
            Operation::Open { .. } | Operation::Close { .. } => {}
            Operation::Write => tape.write(io, 0)?,
            Operation::Read => tape.read(io, 0)?,
            Operation::Dump => tape.dump(io)?,
            Operation::Exit => break,
        }
    }
    Ok(())
}

/// Joins the `pieces` into a string of bits, with each subprogram replaced by its entry in `halts`.
fn bits(pieces: &[Piece], halts: &[bool]) -> String {
    let text = |piece: &Piece| match *piece {
        Piece::Bits(bits) => bits,
        Piece::Reduced(index) if halts[index] => "1",
        Piece::Reduced(_) => "0",
    };
    pieces.iter().map(text).collect()
}
