//! `,then` as `if`, and the prime loop as `for`.

use std::mem;

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::super::names;
use super::block::Block;
use super::logic::Test;
use super::value::{Bounds, Shape, State, Value};
use super::{Lowering, Wanted};
use crate::analysis::reachable_operands;
use crate::tree::{Expression, Link, Logic, Type, VariableId};

/// A sequence with more guards than this leaves a labelled block, and does not nest any deeper.
const NESTED_GUARDS: usize = 3;

/// What `,then` gives on nogo.
const RANDOM: Bounds = Bounds { low: 1, high: 1_000_000 };

/// The first of a sequence's guards has been reached; here is what follows.
struct Guarded {
    /// Each guard, and the statements from it up to the next.
    stages: Vec<(Test, Block)>,
    last: Value,
}

impl<'tree> Lowering<'_, 'tree> {
    pub(super) fn sequence_effects(&mut self, sequence: &'tree Expression, links: &[Link]) {
        let reachable = reachable_operands(sequence);
        // A guard over nothing that matters need not be tested.
        let last = reachable.iter().rposition(|operand| !operand.facts.is_inert).unwrap_or(0);
        let stages = self.stages(&reachable[..=last], links, Wanted::Effects).stages;
        if stages.len() > NESTED_GUARDS {
            let block = self.labelled_block(stages, None);
            self.statement(block);
        } else {
            let nest = |inner: Option<(Test, Block)>, (test, mut block): (Test, Block)| {
                inner.into_iter().for_each(|(test, body)| block.push_if(test.is_go, body));
                Some((test, block))
            };
            let outermost = stages.into_iter().rfold(None, nest);
            outermost.into_iter().for_each(|(test, body)| self.block.push_if(test.is_go, body));
        }
        if reachable.len() < sequence.operands().len() {
            let position = self.source.position(reachable[reachable.len() - 1].span.start);
            let place = format!("{}:{}", position.line, position.column);
            self.comment(&format!(
                "The condition at {place} is always nogo, so what it guards is left out."
            ));
        }
    }

    pub(super) fn sequence_value(&mut self, sequence: &'tree Expression, links: &[Link]) -> Value {
        let mut otherwise = match sequence.ty {
            Type::CONDITION => {
                Value::owned(names::logic_value(Logic::Condition, false), sequence.ty)
            }
            _ => Value::new(quote!(rt.random()), Shape::Word(RANDOM)).with_effect(),
        };
        if reachable_operands(sequence).len() < sequence.operands().len() {
            self.sequence_effects(sequence, links);
            return otherwise;
        }
        let Guarded { stages, mut last } = self.stages(sequence.operands(), links, Wanted::Value);
        if stages.is_empty() {
            return last;
        }

        let shape = if let Shape::Word(bounds) = last.shape {
            Shape::Word(bounds.including(RANDOM))
        } else {
            (last, otherwise) = (last.into_owned(sequence.ty), otherwise.into_owned(sequence.ty));
            last.shape
        };
        // Clippy objects to an `if` whose two branches are the same.
        let is_alike = last.tokens.to_string() == otherwise.tokens.to_string();
        let choice = if stages.len() > NESTED_GUARDS || is_alike {
            self.labelled_block(stages, Some((last, otherwise.tokens)))
        } else {
            let otherwise = otherwise.tokens;
            let nest = |inner: Value, (test, block): (Test, Block)| {
                let (test, body) = (test.is_go, block.ending_in(inner));
                Value::new(quote!(if #test { #body } else { #otherwise }), shape)
            };
            stages.into_iter().rfold(last, nest).tokens
        };
        self.bind("chosen", choice, shape)
    }

    /// Lowers `operands`, the last of them as `wanted`. What comes before any guard is emitted.
    fn stages(&mut self, operands: &'tree [Expression], links: &[Link], wanted: Wanted) -> Guarded {
        let (steps, last) = (&operands[..operands.len() - 1], &operands[operands.len() - 1]);
        let (mut tests, mut blocks) = (Vec::new(), Vec::new());
        for (step, &link) in steps.iter().zip(links) {
            if link == Link::CommaThen && step.facts.constant.is_none() {
                tests.push(self.test(step));
                blocks.push(mem::take(&mut self.block));
            } else {
                self.effects(step);
            }
        }
        let last = self.lower(last, wanted);
        blocks.push(mem::take(&mut self.block));
        self.block = blocks.remove(0);
        blocks.iter().for_each(|block| self.block.writes.extend(&block.writes));
        Guarded { stages: tests.into_iter().zip(blocks).collect(), last }
    }

    /// `results`, if any, are the value at the end and the value on nogo.
    fn labelled_block(
        &mut self,
        mut stages: Vec<(Test, Block)>,
        results: Option<(Value, TokenStream)>,
    ) -> TokenStream {
        let label = Lifetime::new(&format!("'{}", self.fresh_name("steps")), Span::call_site());
        let (last, otherwise) = results.unzip();
        let result =
            last.zip(stages.last_mut()).map(|(last, (_, block))| block.unwrap_last_let(last));
        let stages = stages.iter().map(|(test, block)| {
            let test = &test.is_nogo;
            quote!(if #test { break #label #otherwise; } #block)
        });
        quote!(#label: { #(#stages)* #result })
    }

    pub(super) fn prime_loop(
        &mut self,
        variable: VariableId,
        [limit, body]: &'tree [Expression; 2],
        wanted: Wanted,
    ) -> Value {
        let (limit, place) =
            (self.runtime_argument(limit, "limit").argument(), self.place(variable).tokens);
        let (mut body, value) = self.apart(|this| this.lower(body, wanted));
        self.block.writes.append(&mut body.writes);
        self.block.writes.insert(State::Variable(variable));

        // With no rounds the loop gives 0.
        let mut result = Value::literal(0);
        let mut remember = None;
        if wanted == Wanted::Value {
            let (name, value) = (self.fresh_name("last"), value.into_owned_integer());
            let (start, shape) = match value.shape {
                Shape::Word(bounds) => {
                    (quote!(0), Shape::Word(bounds.including(Bounds { low: 0, high: 0 })))
                }
                shape => (quote!(Int::ZERO), shape),
            };
            self.statement(quote!(let mut #name = #start;));
            let value = body.unwrap_last_let(value);
            remember = Some(quote!(#name = #value;));
            result = Value::local(name, shape);
        }
        self.statement(quote! {
            for prime in rt.primes_down_from(#limit) {
                #place = prime;
                #body
                #remember
            }
        });
        result
    }
}
