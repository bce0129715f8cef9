//! Bloated SNUSP: blocks -> functions that take turns.
//!
//! A block starts at each operation that another thread could notice. The rest of it only moves
//! pointers, so it runs at once, and the thread then waits for as many ticks as that would have taken.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::{Operation, Program};
use crate::guests::rust::blocks::{self, Blocks, Exits, Label, Place};
use crate::guests::tape::Command;
use crate::guests::{Parsed, Rust};
use crate::output::names::integer_literal;

pub(super) struct Threaded(pub(super) Program);

pub(super) fn is_noticeable(operation: &Operation) -> bool {
    !matches!(
        operation,
        Operation::Idle
            | Operation::Enter
            | Operation::Up
            | Operation::Down
            | Operation::Tape(Command::Left | Command::Right)
    )
}

impl Parsed for Threaded {
    fn size(&self) -> usize {
        5 * self.0.blocks.len()
    }

    fn emit(&self, rust: &mut Rust) {
        rust.share("threads", quote!(Threads<Block>), quote!(Threads::default()));
        blocks::emit(&mut &self.0, self.0.blocks.len(), 0, rust);
    }
}

impl Blocks for &Program {
    const KIND: &'static str = "Block";

    fn label(&self, block: usize) -> Label {
        self.blocks[block].start.label()
    }

    fn body(&mut self, block: usize, exits: &mut Exits, _: &mut Rust) -> TokenStream {
        let block = &self.blocks[block];
        let action = match block.operations[0] {
            Operation::Tape(Command::Increment) => quote!(threads.add(1);),
            Operation::Tape(Command::Decrement) => quote!(threads.add(-1);),
            Operation::Tape(Command::Read) => quote!(threads.read(io)?;),
            Operation::Tape(Command::Write) => quote!(threads.write(io)?;),
            Operation::Randomise => quote!(threads.randomise(io);),
            _ => quote!(),
        };
        let count = |wanted| {
            block.operations.iter().filter(|&&operation| operation == wanted).count() as i64
        };
        let right = count(Operation::Tape(Command::Right)) - count(Operation::Tape(Command::Left));
        let down = count(Operation::Down) - count(Operation::Up);
        let shift = ((right, down) != (0, 0)).then(|| [right, down].map(integer_literal));
        let shift = shift.map(|[right, down]| quote!(threads.shift(#right, #down);));

        let ticks = Literal::usize_unsuffixed(block.operations.len());
        let successors: Vec<_> = block.successors.iter().map(|&next| exits.name(next)).collect();
        let (preparation, next) = match (block.operations.last(), &successors[..]) {
            (_, [next]) => (quote!(), quote!(threads.wait(#ticks, #next))),
            (Some(Operation::Test), [if_zero, otherwise]) => (
                quote!(let next = if threads.cell() == 0 { #if_zero } else { #otherwise };),
                quote!(threads.wait(#ticks, next)),
            ),
            (Some(Operation::Split), [new, old]) => {
                (quote!(threads.split(#ticks, #new);), quote!(threads.wait(#ticks, #old)))
            }
            (_, [subroutine, return_to]) => {
                (quote!(threads.enter(#return_to);), quote!(threads.wait(#ticks, #subroutine)))
            }
            (last, _) => {
                let end =
                    if last == Some(&Operation::Leave) { quote!(leave) } else { quote!(stop) };
                let halt = exits.halt();
                (quote!(), quote!(threads.#end().unwrap_or(#halt)))
            }
        };
        let exit = exits.go(&next, Place::Last);
        quote!(#action #shift #preparation #exit)
    }

    fn epilogue(&self) -> TokenStream {
        if self.exits_with_cell {
            quote!(io.set_exit_status(threads.cell() as u8);)
        } else {
            quote!()
        }
    }
}
