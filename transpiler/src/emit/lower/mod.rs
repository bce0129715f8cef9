//! An expression -> the body of a Rust function.
//!
//! An expression is lowered either for its effects alone, or for its value too. Effects become
//! statements, in order. A value is a Rust expression that waits for its user, and is saved in a
//! temporary only if a statement that comes in between would disturb it.

mod arithmetic;
mod block;
mod control;
mod expressions;
mod logic;
mod statements;
mod value;

use std::collections::{BTreeSet, HashMap};
use std::mem;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::names::ident;
use super::output::Output;
use crate::source::{Position, Source, Span};
use crate::tree::{Dynast, Expression, Kind, Program, Type};
use block::{Block, Statement};
use value::{Origin, Shape, State, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Effects,
    Value,
}

/// An expression that is to be the body of the function `name`.
pub(super) struct Part<'tree> {
    pub(super) name: Ident,
    pub(super) expression: &'tree Expression,
    pub(super) wanted: Wanted,
}

pub(super) struct Lowering<'a, 'tree> {
    program: &'tree Program,
    source: &'a Source,
    dynast: &'tree Dynast,
    dynast_function: &'a Ident,
    output: &'a mut dyn Output,
    earlier_parts: usize,
    /// The parts that this function calls.
    parts: Vec<Part<'tree>>,
    /// Where statements go at present.
    block: Block,
    name_counts: HashMap<&'static str, usize>,
}

impl<'a, 'tree> Lowering<'a, 'tree> {
    pub(super) fn new(
        program: &'tree Program,
        source: &'a Source,
        dynast: &'tree Dynast,
        dynast_function: &'a Ident,
        output: &'a mut dyn Output,
        earlier_parts: usize,
    ) -> Self {
        let (parts, block, name_counts) = Default::default();
        Self {
            program,
            source,
            dynast,
            dynast_function,
            output,
            earlier_parts,
            parts,
            block,
            name_counts,
        }
    }

    /// The body of `part`'s function, and the further parts that it calls.
    pub(super) fn function_body(mut self, part: &Part<'tree>) -> (TokenStream, Vec<Part<'tree>>) {
        let result = match part.wanted {
            Wanted::Effects => {
                self.effects(part.expression);
                quote!(())
            }
            Wanted::Value => {
                let value = self.value(part.expression).into_owned(part.expression.ty);
                self.settled(value, "result").tokens
            }
        };
        let block = self.block;
        (quote!(#block Ok(#result)), self.parts)
    }

    /// A call of the function that `expression` is to have.
    fn call_part(&mut self, expression: &'tree Expression, wanted: Wanted) -> TokenStream {
        let name = format_ident!(
            "{}_part_{}",
            self.dynast_function,
            self.earlier_parts + self.parts.len() + 1
        );
        self.parts.push(Part { name: name.clone(), expression, wanted });
        expression.walk(&mut |inner| {
            self.block.writes.extend(inner.assigned_variable().map(State::Variable));
            if matches!(inner.kind, Kind::Copy(_) | Kind::CreateMany(_)) {
                self.block.writes.insert(State::Dynasts);
            }
        });
        let own = (!self.dynast.privates.is_empty()).then(|| quote!(, own));
        quote!(#name(rt, globals #own)?)
    }

    fn statement(&mut self, statement: TokenStream) {
        self.block.push(Statement::Plain(statement));
    }

    fn comment(&mut self, text: &str) {
        self.block.push(Statement::Comment(self.output.comment(text)));
    }

    /// `at(line, column)`, for an operation that can fault.
    fn position(&self, span: Span) -> TokenStream {
        let Position { line, column } = self.source.position(span.start);
        let [line, column] = [line, column].map(Literal::u32_unsuffixed);
        quote!(at(#line, #column))
    }

    /// Runs `lower` with a fresh block for its statements.
    fn apart<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> (Block, T) {
        let outer = mem::take(&mut self.block);
        let result = lower(self);
        (mem::replace(&mut self.block, outer), result)
    }

    fn fresh_name(&mut self, stem: &'static str) -> Ident {
        let count = self.name_counts.entry(stem).or_default();
        *count += 1;
        if *count == 1 { ident(stem) } else { format_ident!("{stem}_{count}") }
    }

    fn bind(&mut self, stem: &'static str, expression: TokenStream, shape: Shape) -> Value {
        let name = self.fresh_name(stem);
        self.block.push(Statement::Let(name.clone(), expression));
        Value::local(name, shape)
    }

    /// `value` as it is now, whatever happens later.
    fn saved(&mut self, value: Value, stem: &'static str) -> Value {
        let value = match value.shape {
            Shape::Place(ty) => value.into_owned(ty),
            Shape::Word(_) | Shape::Owned(_) => value,
        };
        self.bind(stem, value.tokens, value.shape)
    }

    /// `value` with its effect done. An argument of one of `rt`'s methods cannot also change `rt`.
    fn settled(&mut self, value: Value, stem: &'static str) -> Value {
        if value.has_effect { self.saved(value, stem) } else { value }
    }

    /// `value` twice: for a statement to use now, and as the result of that statement.
    fn shared(&mut self, value: Value, stem: &'static str) -> (Value, Value) {
        let is_cheap = matches!(value.shape, Shape::Place(_)) || value.origin != Origin::Computed;
        let result = if is_cheap { value } else { self.saved(value, stem) };
        let shape = match result.shape {
            Shape::Owned(ty @ (Type::Integer | Type::Prime)) => Shape::Place(ty),
            shape => shape,
        };
        (Value { shape, ..result.clone() }, result)
    }

    /// Lowers `operands` from left to right, so that their values can then be used together.
    fn in_order<T>(
        &mut self,
        operands: &'tree [Expression],
        lower: fn(&mut Self, &'tree Expression) -> (T, Value),
    ) -> Vec<(T, Value)> {
        let lowered: Vec<_> =
            operands.iter().map(|operand| self.apart(|this| lower(this, operand))).collect();

        let (mut later_writes, mut later_code) = (BTreeSet::new(), false);
        let mut disturbed = Vec::new();
        for (block, (_, value)) in lowered.iter().rev() {
            disturbed
                .push((value.has_effect && later_code) || !value.reads.is_disjoint(&later_writes));
            later_writes.extend(&block.writes);
            later_code |= block.has_code();
        }

        let place = |((block, (extra, value)), is_disturbed)| {
            self.block.append(block);
            (extra, if is_disturbed { self.saved(value, "earlier") } else { value })
        };
        lowered.into_iter().zip(disturbed.into_iter().rev()).map(place).collect()
    }

    fn values<const N: usize>(&mut self, operands: &'tree [Expression]) -> [Value; N] {
        let mut values =
            self.in_order(operands, |this, operand| ((), this.value(operand))).into_iter();
        std::array::from_fn(|_| values.next().expect("each node has its number of operands").1)
    }
}
