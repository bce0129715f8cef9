//! Blocks -> functions. After a `p` that may change code, the evaluator is ready to take over.

use std::collections::HashMap;

use oozly_rt::guests::befunge::{greater, is_code, not};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

use super::playfield::Map;
use super::statements::{Purity, Statements, Value};
use super::{Cells, Operation, Operator, Program};
use crate::guests::grid::{Cursor, own_functions};
use crate::guests::rust::blocks::{self, Blocks, Exits, Label, Place};
use crate::guests::rust::bytes;
use crate::guests::{Parsed, Rust};
use crate::output::names::ident;

/// Values that stay off the real stack at a fork. Each arm has to push them.
const CARRIED: usize = 4;

impl Parsed for Program {
    fn emit(&self, rust: &mut Rust) {
        rust.share("stack", quote!(Stack), quote!(Stack::default()));
        let mut operations = self.blocks.iter().flat_map(|block| &block.operations);
        let has_field =
            operations.any(|operation| matches!(operation, Operation::Get | Operation::Put { .. }));
        if has_field {
            let constructor = ident(match self.cells {
                Cells::Bytes => "of_bytes",
                Cells::Words => "of_words",
            });
            rust.share("field", quote!(Playfield), quote!(Playfield::#constructor(PLAYFIELD)));
        }

        let mut is_chosen = vec![false; self.blocks.len()];
        let random =
            self.blocks.iter().filter(|block| block.operations.last() == Some(&Operation::Random));
        random.flat_map(|block| &block.successors).for_each(|&next| is_chosen[next] = true);
        let has_function = own_functions(&self.blocks, is_chosen);
        let hand_over_comment =
            rust.comment("Code has changed, so the translation no longer holds.");
        let mut lowering = Lowering {
            program: self,
            has_function,
            code: HashMap::new(),
            maps: Vec::new(),
            hand_over_comment,
        };
        blocks::emit(&mut lowering, self.blocks.len(), 0, rust);

        if has_field {
            rust.add(picture(
                " The playfield at the start, for `g` and `p`.",
                "PLAYFIELD",
                &self.playfield.0,
            ));
        }
        for (map, number) in lowering.maps.iter().zip(1..) {
            rust.add(picture(
                " The cells that may still be executed after some `p`.",
                &format!("CODE_{number}"),
                map,
            ));
        }
    }
}

fn picture(doc: &str, name: &str, rows: &[Vec<u8>]) -> TokenStream {
    let (name, rows) = (ident(name), rows.iter().map(|row| bytes(row)));
    quote!(#[doc = #doc] static #name: &[&[u8]] = &[#(#rows),*];)
}

struct Lowering<'a> {
    program: &'a Program,
    has_function: Vec<bool>,
    /// What is code after each `p`.
    code: HashMap<Cursor, Map>,
    /// Those of them that the run needs.
    maps: Vec<Map>,
    hand_over_comment: TokenStream,
}

impl Blocks for Lowering<'_> {
    const KIND: &'static str = "Block";

    fn label(&self, block: usize) -> Label {
        self.program.blocks[block].start.label()
    }

    fn body(&mut self, block: usize, exits: &mut Exits, _: &mut Rust) -> TokenStream {
        self.block(block, Statements::default(), exits, Place::Last)
    }
}

impl Lowering<'_> {
    fn block(
        &mut self,
        block: usize,
        mut here: Statements,
        exits: &mut Exits,
        place: Place,
    ) -> TokenStream {
        let block = &self.program.blocks[block];
        block.operations.iter().for_each(|operation| self.operation(operation, &mut here));
        match block.successors[..] {
            [] => {
                let halt = exits.halt();
                here.finish(exits.go(&halt, place))
            }
            [next] => self.jump(next, here, exits, place),
            [if_zero, otherwise] => match here.pop() {
                Value::Constant(value) => {
                    self.jump(if value == 0 { if_zero } else { otherwise }, here, exits, place)
                }
                tested => {
                    here.flush(CARRIED);
                    let arm = self.jump(if_zero, here.branch(), exits, Place::Early);
                    let is_zero = tested.test(true);
                    here.add(quote!(if #is_zero { #arm }));
                    self.jump(otherwise, here, exits, place)
                }
            },
            ref choices => {
                here.flush(0);
                let choices: Vec<_> = choices.iter().map(|&choice| exits.name(choice)).collect();
                here.finish(exits.go(&quote!(io.choose([#(#choices),*])), place))
            }
        }
    }

    fn jump(
        &mut self,
        block: usize,
        mut here: Statements,
        exits: &mut Exits,
        place: Place,
    ) -> TokenStream {
        if !self.has_function[block] {
            return self.block(block, here, exits, place);
        }
        here.flush(0);
        here.finish(exits.jump(block, place))
    }

    fn operation(&mut self, operation: &Operation, here: &mut Statements) {
        let result = match *operation {
            Operation::Push(ref values) => {
                return values.iter().for_each(|&value| here.push(Value::Constant(value)));
            }
            Operation::Arithmetic(operator) => arithmetic(operator, here),
            Operation::Not => match here.pop() {
                Value::Constant(value) => Value::Constant(not(value)),
                value => Value::Not(value.into()),
            },
            Operation::Duplicate => {
                let top = here.pop_named();
                here.push(top.clone());
                top
            }
            Operation::Swap => {
                let (top, second) = (here.pop(), here.pop());
                here.push(top);
                second
            }
            Operation::Discard => return drop(here.pop()),
            Operation::WriteNumber => {
                let value = here.pop();
                return here.add(quote!(write_number(io, #value)?;));
            }
            Operation::WriteCharacter => match here.pop() {
                Value::Constant(value) => return here.print(&[value as u8]),
                value => return here.add(quote!(write_character(io, #value)?;)),
            },
            Operation::ReadNumber => here.variable(quote!(read_number(io)?), Purity::HasEffect),
            Operation::ReadCharacter => {
                here.variable(quote!(read_character(io)?), Purity::HasEffect)
            }
            Operation::Get => {
                let (y, x) = (here.pop(), here.pop());
                here.variable(quote!(field.get(#x, #y)), Purity::Pure)
            }
            Operation::Put { next } => return self.put(next, here),
            // The block's exit deals with these.
            Operation::Test | Operation::Random => return,
        };
        here.push(result);
    }

    fn put(&mut self, next: Cursor, here: &mut Statements) {
        let (y, x, value) = (here.pop_named(), here.pop_named(), here.pop());
        let put = quote!(field.put(#x, #y, #value));
        let code = self.code.entry(next).or_insert_with(|| self.program.playfield.code_from(next));
        let condition = if let (&Value::Constant(x), &Value::Constant(y)) = (&x, &y) {
            if !is_code(&code.iter().map(Vec::as_slice).collect::<Vec<_>>(), x, y) {
                return here.add(quote!(#put;));
            }
            put
        } else {
            let known = self.maps.iter().position(|map| map == code).unwrap_or_else(|| {
                self.maps.push(code.clone());
                self.maps.len() - 1
            });
            let map = format_ident!("CODE_{}", known + 1);
            quote!(#put && is_code(#map, #x, #y))
        };

        here.flush(CARRIED);
        let mut hand_over = here.branch();
        hand_over.add(self.hand_over_comment.clone());
        hand_over.flush(0);
        let [x, y] = [next.x, next.y].map(Literal::i32_unsuffixed);
        let direction = format_ident!("{}", crate::guests::grid::direction_name(next.direction));
        let hand_over = hand_over
            .finish(quote!(return evaluate(io, stack, field, (#x, #y), Direction::#direction);));
        here.add(quote!(if #condition { #hand_over }));
    }
}

fn arithmetic(operator: Operator, here: &mut Statements) -> Value {
    let (right, left) = (here.pop(), here.pop());
    let may_be_zero = !matches!(right, Value::Constant(divisor) if divisor != 0);
    let (name, of_constants): (_, fn(i64, i64) -> i64) = match operator {
        Operator::Divide if may_be_zero => {
            return here.variable(quote!(divide(io, #left, #right)?), Purity::HasEffect);
        }
        Operator::Remainder if may_be_zero => {
            return here.variable(quote!(remainder(io, #left, #right)?), Purity::HasEffect);
        }
        Operator::Add => ("wrapping_add", i64::wrapping_add),
        Operator::Subtract => ("wrapping_sub", i64::wrapping_sub),
        Operator::Multiply => ("wrapping_mul", i64::wrapping_mul),
        Operator::Divide => ("wrapping_div", i64::wrapping_div),
        Operator::Remainder => ("wrapping_rem", i64::wrapping_rem),
        Operator::Greater => ("greater", greater),
    };
    let name = ident(name);
    let tokens = match (&left, &right) {
        (&Value::Constant(left), &Value::Constant(right)) => {
            return Value::Constant(of_constants(left, right));
        }
        _ if operator == Operator::Greater => quote!(#name(#left, #right)),
        (Value::Constant(_), _) => quote!(i64::#name(#left, #right)),
        _ => quote!(#left.#name(#right)),
    };
    Value::Expression { tokens, size: left.size() + right.size() + 1 }
}
