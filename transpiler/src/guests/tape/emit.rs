//! Instructions -> statements on a `Tape`.

use oozly_rt::guests::tape::Division;
use proc_macro2::TokenStream;
use quote::quote;

use super::{Cells, EndOfInput, Instruction, Offset, Program, Rounds, lessons};
use crate::guests::rust::sequence::Sequence;
use crate::guests::rust::{Rust, bytes, index};
use crate::middle::print_length;
use crate::output::names::integer_literal;

pub(in crate::guests) const IMPORTS: (&str, &[&str]) =
    ("tape", &["Division", "FarTape", "Tape", "WideTape"]);

pub(in crate::guests) fn statements(program: &Program, rust: &mut Rust) -> TokenStream {
    let Program { instructions, divisions, dialect } = program;
    let shift =
        if instructions.contains(&Instruction::Dump) { quote!(visit) } else { quote!(shift) };
    let (mut sequence, mut rest) = (Sequence::default(), &instructions[..]);
    // A loop in which nothing changes the tape never ends, once it has begun.
    let (mut open, mut changes) = (Vec::new(), 0_usize);
    while let [instruction, following @ ..] = rest {
        let row = std::mem::replace(&mut rest, following);
        changes += usize::from(instruction.changes_tape());
        // The last instruction that has been taken is the last that the statement stands for.
        let remarks = |rest: &[Instruction], rust: &mut Rust| {
            rust.reach(instructions.places()[instructions.len() - rest.len() - 1]);
            lessons::teach(row, divisions, rust);
            rust.remarks()
        };
        let statement = match *instruction {
            Instruction::Open(cell) => {
                open.push((integer_literal(cell), changes, remarks(rest, rust)));
                sequence.open();
                continue;
            }
            Instruction::Close(rounds) => {
                let (cell, changes_before, remarks) = open.pop().expect("loops are matched");
                sequence.close(rust, |body| match rounds {
                    Rounds::AtMostOne => quote!(#remarks if tape[#cell] != 0 { #body }),
                    Rounds::Any if changes > changes_before => {
                        quote!(#remarks while tape[#cell] != 0 { #body })
                    }
                    Rounds::Any if body.is_empty() => {
                        quote!(#remarks if tape[#cell] != 0 { return io.idle_forever(); })
                    }
                    Rounds::Any => quote!(#remarks if tape[#cell] != 0 { loop { #body } }),
                });
                continue;
            }
            Instruction::AddMultiple { of, .. } => {
                let targets: Vec<_> = row.iter().map_while(Instruction::target).collect();
                // The multiplication clears its cell.
                rest = &row[targets.len()..];
                rest =
                    rest.strip_prefix(&[Instruction::Set { cell: of, value: 0 }]).unwrap_or(rest);
                let (remarks, call) =
                    (remarks(rest, rust), multiplication(of, &targets, dialect.cells));
                sequence.push_heavy(rust, quote!(#remarks #call), targets.len());
                continue;
            }
            Instruction::Print(first) => {
                let mut text = vec![first];
                while let [Instruction::Print(byte), following @ ..] = rest
                    && print_length::joins(&text, &[*byte])
                {
                    text.push(*byte);
                    rest = following;
                }
                let text = bytes(&text);
                quote!(io.print(#text)?;)
            }
            Instruction::Add { cell, amount: amount @ ..0 } if dialect.cells == Cells::Natural => {
                let [cell, amount] = [cell, -amount].map(integer_literal);
                quote!(tape.subtract(#cell, #amount)?;)
            }
            Instruction::Add { cell, amount } => call(&quote!(add), &[cell, amount]),
            Instruction::Set { cell, value: 0 } => call(&quote!(clear), &[cell]),
            Instruction::Set { cell, value } => call(&quote!(set), &[cell, value]),
            Instruction::AddProduct { cell, of: [left, right], factor } => {
                let [cell, left, right, factor] = [cell, left, right, factor].map(integer_literal);
                quote!(tape.add_product(#cell, [#left, #right], #factor);)
            }
            Instruction::Divide(index) => division(&divisions[index].borrowed()),
            Instruction::Move(distance) => call(&shift, &[distance]),
            Instruction::Scan { cell: 0, stride } => call(&quote!(scan), &[stride]),
            Instruction::Scan { cell, stride } => call(&quote!(scan_at), &[cell, stride]),
            Instruction::Read(cell) => match (integer_literal(cell), dialect.end_of_input) {
                (cell, EndOfInput::Zero) => quote!(tape.read(io, #cell)?;),
                (cell, EndOfInput::MinusOne) => quote!(tape.read_or(io, #cell, -1)?;),
                (cell, EndOfInput::Unchanged) => quote!(tape.read_or_keep(io, #cell)?;),
            },
            Instruction::Write(cell) => {
                let count = row.iter().take_while(|next| *next == instruction).count();
                rest = &row[count..];
                match (integer_literal(cell), count) {
                    (cell, 1) => quote!(tape.write(io, #cell)?;),
                    (cell, _) => {
                        let count = index(count);
                        quote!(tape.write_times(io, #cell, #count)?;)
                    }
                }
            }
            Instruction::Dump => quote!(tape.dump(io)?;),
            Instruction::Exit => quote!(io.halt()?;),
        };
        let remarks = remarks(rest, rust);
        sequence.push(rust, quote!(#remarks #statement));
    }
    sequence.finish()
}

fn call(method: &TokenStream, arguments: &[i64]) -> TokenStream {
    let arguments = arguments.iter().copied().map(integer_literal);
    quote!(tape.#method(#(#arguments),*);)
}

fn multiplication(of: Offset, targets: &[(Offset, i64)], cells: Cells) -> TokenStream {
    if let [(cell, 1)] = *targets {
        return call(&quote!(move_to), &[of, cell]);
    }
    let of = integer_literal(of);
    let may_halt = (cells == Cells::Natural).then(|| quote!(?));
    let (cells, factors): (Vec<_>, Vec<_>) = targets
        .iter()
        .map(|&(cell, factor)| (integer_literal(cell), integer_literal(factor)))
        .unzip();
    quote!(tape.multiply(#of, [#((#cells, #factors)),*]) #may_halt;)
}

fn division(division: &Division) -> TokenStream {
    let cell = |cell: isize| integer_literal(cell as i64);
    let pair = |(at, value): (isize, i64)| {
        let (at, value) = (cell(at), integer_literal(value));
        quote!((#at, #value))
    };
    let (dividend, countdown) = (cell(division.dividend), pair(division.countdown));
    let remainder = division.remainder.map(cell).map_or(quote!(None), |cell| quote!(Some(#cell)));
    let terms = division.divisor.0.iter().copied().map(cell);
    let [constant, least] = [division.divisor.1, division.least_divisor].map(integer_literal);
    let gains = division.gains.iter().map(|&(at, ordinarily, on_refill)| {
        let numbers = [at as i64, ordinarily, on_refill].map(integer_literal);
        quote!((#(#numbers),*))
    });
    let scratch = division.scratch.iter().copied().map(pair);
    quote! {
        let division = Division {
            dividend: #dividend,
            countdown: #countdown,
            remainder: #remainder,
            divisor: (&[#(#terms),*], #constant),
            least_divisor: #least,
            gains: &[#(#gains),*],
            scratch: &[#(#scratch),*],
        };
        tape.divide(&division);
    }
}
