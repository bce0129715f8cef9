//! Core and Modular SNUSP: blocks -> functions over a tape and a call stack.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Operation, Program};
use crate::guests::grid::own_functions;
use crate::guests::rust::blocks::{self, Blocks, Exits, Label, Place};
use crate::guests::tape::fold::Folder;
use crate::guests::tape::{self, Cells, Dialect, EndOfInput, Offset};
use crate::guests::{Parsed, Rust};
use crate::output::names::integer_literal;

const DIALECT: Dialect =
    Dialect { cells: Cells::Wrapping { bits: 32 }, end_of_input: EndOfInput::Zero };

impl Parsed for Program {
    fn size(&self) -> usize {
        self.blocks.iter().map(|block| 3 + block.operations.chunk_by(PartialEq::eq).count()).sum()
    }

    fn emit(&self, rust: &mut Rust) {
        let mut is_returned_to = vec![false; self.blocks.len()];
        let calls =
            self.blocks.iter().filter(|block| block.operations.last() == Some(&Operation::Enter));
        calls.for_each(|block| is_returned_to[block.successors[1]] = true);
        let has_calls = is_returned_to.contains(&true);

        let mut operations = self.blocks.iter().flat_map(|block| &block.operations);
        let uses_tape = |next: &Operation| matches!(next, Operation::Tape(_) | Operation::Test);
        if self.exits_with_cell || operations.any(uses_tape) {
            tape::share_tape(DIALECT.cells, [], rust);
        }
        if has_calls {
            rust.share("calls", quote!(Calls<Block>), quote!(Calls::default()));
        }
        let has_function = own_functions(&self.blocks, is_returned_to);
        blocks::emit(
            &mut Lowering { program: self, has_function, has_calls },
            self.blocks.len(),
            0,
            rust,
        );
    }
}

struct Lowering<'a> {
    program: &'a Program,
    has_function: Vec<bool>,
    has_calls: bool,
}

impl Blocks for Lowering<'_> {
    const KIND: &'static str = "Block";

    fn label(&self, block: usize) -> Label {
        self.program.blocks[block].start.label()
    }

    fn body(&mut self, block: usize, exits: &mut Exits, rust: &mut Rust) -> TokenStream {
        self.block(block, 0, exits, Place::Last, rust)
    }

    fn epilogue(&self) -> TokenStream {
        if self.program.exits_with_cell {
            quote!(io.set_exit_status(tape[0] as u8);)
        } else {
            quote!()
        }
    }
}

/// `head` is how far the data pointer has moved that the tape has not been told.
impl Lowering<'_> {
    fn block(
        &self,
        block: usize,
        head: Offset,
        exits: &mut Exits,
        place: Place,
        rust: &mut Rust,
    ) -> TokenStream {
        let block = &self.program.blocks[block];
        let mut folder = Folder::new(DIALECT.cells);
        folder.shift(head);
        for operation in &block.operations {
            if let Operation::Tape(command) = *operation {
                folder.push(command);
            }
        }
        let (instructions, head) = folder.finish();
        let statements = tape::emit::statements(&tape::Program::plain(instructions, DIALECT), rust);

        let exit = match (block.operations.last(), &block.successors[..]) {
            (_, &[next]) => self.jump(next, head, exits, place, rust),
            (Some(Operation::Test), &[if_zero, otherwise]) => {
                let cell = integer_literal(head);
                let arm = self.jump(if_zero, head, exits, Place::Early, rust);
                let rest = self.jump(otherwise, head, exits, place, rust);
                quote!(if tape[#cell] == 0 { #arm } #rest)
            }
            (_, &[subroutine, return_to]) => {
                let return_to = exits.name(return_to);
                let rest = self.jump(subroutine, head, exits, place, rust);
                quote!(calls.enter(#return_to); #rest)
            }
            (last, _) => {
                let (shift, halt) = (shift(head), exits.halt());
                let returns = self.has_calls && last == Some(&Operation::Leave);
                let exit = exits.go(
                    &if returns { quote!(calls.leave().unwrap_or(#halt)) } else { halt },
                    place,
                );
                quote!(#shift #exit)
            }
        };
        quote!(#statements #exit)
    }

    fn jump(
        &self,
        block: usize,
        head: Offset,
        exits: &mut Exits,
        place: Place,
        rust: &mut Rust,
    ) -> TokenStream {
        if !self.has_function[block] {
            return self.block(block, head, exits, place, rust);
        }
        let (shift, jump) = (shift(head), exits.jump(block, place));
        quote!(#shift #jump)
    }
}

fn shift(distance: Offset) -> Option<TokenStream> {
    (distance != 0)
        .then(|| integer_literal(distance))
        .map(|distance| quote!(tape.shift(#distance);))
}
