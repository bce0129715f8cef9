//! `+`, `*` and `minus`.
//!
//! Signs travel outwards, so that the idiom `a + minus b` comes out as `a - b`. Literals are merged.

use std::mem;

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, Kind};
use crate::middle::ir::{Action, Operator, Sign, Sort, StepKind};

/// A chain with more operands than this, constants aside, takes a statement for each. Otherwise its
/// length would become depth, for the passes and for rustc.
const INLINE_OPERANDS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    Sum,
    Product,
}

/// A value that has yet to be given its sign. A literal in one is never negative.
type Term = (Sign, Value);

impl Lowering<'_> {
    pub(super) fn arithmetic(&mut self, expression: &Expression) -> Value {
        signed(self.term(expression))
    }

    fn term(&mut self, expression: &Expression) -> Term {
        match (self.chain(expression), &expression.kind) {
            (Some((chain, operands)), _) if self.is_long(chain, operands) => {
                (Sign::Plus, self.accumulate(chain, operands))
            }
            (Some((chain, operands)), _) => chain.combine(self.in_order(operands, Self::term)),
            (None, Kind::Minus(operand)) if self.facts[expression].constant.is_none() => {
                let (sign, value) = self.term(operand);
                (sign.times(Sign::Minus), value)
            }
            (None, _) => {
                let value = self.value(expression);
                value.as_number().map_or((Sign::Plus, value), literal_term)
            }
        }
    }

    fn accumulate(&mut self, chain: Chain, operands: &[Expression]) -> Value {
        let stem = if chain == Chain::Sum { "sum" } else { "product" };
        let total = self.locals.add(stem, Sort::INTEGER);
        let (mut literals, mut is_started, mut silent) = (Vec::new(), false, None);
        let mut take_in = |this: &mut Self, term| {
            if mem::replace(&mut is_started, true) {
                let (operator, value) = chain.assignment(term);
                this.push(Action::Assign(this.locals.mention(total), Some(operator), value));
            } else {
                this.push(Action::Let(total, signed(term)));
            }
        };
        for operand in operands {
            self.step(StepKind::Term, operand, &mut silent, |this, operand| {
                match this.term(operand) {
                    term if term.1.as_number().is_some() => literals.push(term),
                    term => take_in(this, term),
                }
            });
        }
        chain.merge_literals(literals).into_iter().for_each(|term| take_in(self, term));
        self.locals.mention(total)
    }

    fn chain<'tree>(&self, expression: &'tree Expression) -> Option<(Chain, &'tree [Expression])> {
        match &expression.kind {
            _ if self.facts[expression].constant.is_some() => None,
            Kind::Sum(terms) => Some((Chain::Sum, terms)),
            Kind::Product(factors) => Some((Chain::Product, factors)),
            _ => None,
        }
    }

    fn is_long(&self, chain: Chain, operands: &[Expression]) -> bool {
        let constants = operands.iter().filter_map(|operand| self.facts[operand].constant);
        operands.len() > INLINE_OPERANDS && {
            let literals = chain.merge_literals(constants.clone().map(literal_term).collect());
            // A product of literals can be too large to merge.
            operands.len() - constants.count() + literals.len().saturating_sub(1) > INLINE_OPERANDS
        }
    }
}

fn literal_term(value: i64) -> Term {
    (if value < 0 { Sign::Minus } else { Sign::Plus }, Value::number(value.abs()))
}

fn term_literal((sign, value): &Term) -> Option<i64> {
    value.as_number().map(|magnitude| if *sign == Sign::Minus { -magnitude } else { magnitude })
}

fn signed((sign, value): Term) -> Value {
    sign.apply(value)
}

impl Chain {
    fn identity(self) -> i64 {
        if self == Self::Sum { 0 } else { 1 }
    }

    /// The result, if it can be a literal.
    fn apply(self, left: i64, right: i64) -> Option<i64> {
        let result =
            if self == Self::Sum { left.checked_add(right) } else { left.checked_mul(right) };
        result.filter(|&result| result != i64::MIN)
    }

    /// The operator and operand that apply `term` to what comes before it.
    fn assignment(self, term: Term) -> (Operator, Value) {
        match (self, term) {
            (Self::Sum, (sign, value)) => (sign.operator(), value),
            (Self::Product, term) => (Operator::Multiply, signed(term)),
        }
    }

    /// Folds each literal into the one before it, where the result fits, and drops the needless.
    fn merge_literals(self, terms: Vec<Term>) -> Vec<Term> {
        let (mut merged, mut latest) = (Vec::<Term>::new(), None);
        for term in terms {
            if let Some(literal) = term_literal(&term) {
                if let Some((index, earlier)) = latest
                    && let Some(folded) = self.apply(earlier, literal)
                {
                    (merged[index], latest) = (literal_term(folded), Some((index, folded)));
                    continue;
                }
                latest = Some((merged.len(), literal));
            }
            merged.push(term);
        }
        merged.retain(|term| term_literal(term) != Some(self.identity()));
        merged
    }

    fn combine(self, mut terms: Vec<Term>) -> Term {
        let mut sign = Sign::Plus;
        if self == Self::Product {
            terms
                .iter_mut()
                .for_each(|term| sign = sign.times(mem::replace(&mut term.0, Sign::Plus)));
        }
        let joined = self.merge_literals(terms).into_iter().reduce(|left, right| {
            let (operator, right) = self.assignment(right);
            (Sign::Plus, Value::binary(signed(left), operator, right))
        });
        let (own_sign, value) = joined.unwrap_or_else(|| literal_term(self.identity()));
        (sign.times(own_sign), value)
    }
}
