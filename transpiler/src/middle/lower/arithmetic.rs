//! Lowers `+`, `*` and `minus`.
//!
//! The language has no subtraction. So each operand is lowered to a [`Term`], which keeps its sign
//! apart from its value, and `a + minus b` comes out as `a - b`. Literals are folded together.

use super::{Lowering, Value};
use crate::front_end::tree::{Expression, Kind};
use crate::middle::ir::{Action, Operator, Sign, Sort, StepKind};

/// The most operands, apart from constants, that a sum or a product may have as one expression. A
/// longer one takes a statement for each operand. Otherwise its expression would be as deep as it
/// is long, which is too much for the passes and for rustc.
const MOST_OPERANDS_IN_EXPRESSION: usize = 12;

/// The operator that joins a list of operands.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    Sum,
    Product,
}

/// A number whose sign has been pulled out.
struct Term {
    sign: Sign,
    /// If this is a literal, it is never negative.
    value: Value,
}

impl Term {
    fn positive(value: Value) -> Self {
        Self { sign: Sign::Plus, value }
    }

    fn literal(value: i64) -> Self {
        Self { sign: Sign::of_literal(value), value: Value::number(value.abs()) }
    }

    fn as_literal(&self) -> Option<i64> {
        let magnitude = self.value.as_number()?;
        Some(if self.sign == Sign::Minus { -magnitude } else { magnitude })
    }

    /// Puts the sign back.
    fn into_value(self) -> Value {
        self.sign.apply(self.value)
    }
}

impl Lowering<'_> {
    /// Lowers a sum, a product or a `minus` for its value.
    pub(super) fn arithmetic(&mut self, expression: &Expression) -> Value {
        self.term(expression).into_value()
    }

    fn term(&mut self, expression: &Expression) -> Term {
        let is_constant = self.facts[expression].constant.is_some();
        match &expression.kind {
            Kind::Sum(terms) if !is_constant => self.chain(Chain::Sum, terms),
            Kind::Product(factors) if !is_constant => self.chain(Chain::Product, factors),
            Kind::Minus(operand) if !is_constant => {
                let Term { sign, value } = self.term(operand);
                Term { sign: sign.opposite(), value }
            }
            _ => {
                let value = self.value(expression);
                match value.as_number() {
                    Some(literal) => Term::literal(literal),
                    None => Term::positive(value),
                }
            }
        }
    }

    /// Lowers a sum or a product of `operands`.
    fn chain(&mut self, chain: Chain, operands: &[Expression]) -> Term {
        if self.is_long(chain, operands) {
            return Term::positive(self.accumulate(chain, operands));
        }
        let mut signs = Vec::with_capacity(operands.len());
        let values = self.in_order(operands, |this, operand| {
            let Term { sign, value } = this.term(operand);
            signs.push(sign);
            value
        });
        let terms = signs.into_iter().zip(values).map(|(sign, value)| Term { sign, value });
        chain.combine(terms.collect())
    }

    /// Whether a chain has too many `operands` to be one expression.
    fn is_long(&self, chain: Chain, operands: &[Expression]) -> bool {
        if operands.len() <= MOST_OPERANDS_IN_EXPRESSION {
            return false;
        }
        let constants = operands.iter().filter_map(|operand| self.facts[operand].constant);
        let literals: Vec<_> = constants.map(Term::literal).collect();
        let varying = operands.len() - literals.len();
        // The literals usually fold into one, which is free. If folding overflows then several remain,
        // and each extra one counts as an operand.
        let extra_literals = chain.merge_literals(literals).len().saturating_sub(1);
        varying + extra_literals > MOST_OPERANDS_IN_EXPRESSION
    }

    /// Lowers a long chain as `let sum = a; sum += b; sum -= c;` and so on, with the literals last.
    fn accumulate(&mut self, chain: Chain, operands: &[Expression]) -> Value {
        let stem = if chain == Chain::Sum { "sum" } else { "product" };
        let total = self.locals.add(stem, Sort::INTEGER);
        let mut is_declared = false;
        let mut add_to_total = |this: &mut Self, term: Term| {
            if is_declared {
                let (operator, value) = chain.operator_and_operand(term);
                this.push(Action::Assign(this.locals.mention(total), Some(operator), value));
            } else {
                this.push(Action::Let(total, term.into_value()));
                is_declared = true;
            }
        };
        let mut literals = Vec::new();
        // Each operand is a step, so that `teach` can quote its source above it.
        let mut source_to_quote = None;
        for operand in operands {
            self.step(StepKind::Term, operand, &mut source_to_quote, |this, operand| {
                let term = this.term(operand);
                if term.as_literal().is_some() {
                    literals.push(term);
                } else {
                    add_to_total(this, term);
                }
            });
        }
        for literal in chain.merge_literals(literals) {
            add_to_total(self, literal);
        }
        self.locals.mention(total)
    }
}

impl Chain {
    /// The operand that changes nothing.
    fn identity(self) -> i64 {
        if self == Self::Sum { 0 } else { 1 }
    }

    /// Adds or multiplies two literals, unless the result is too large to be one.
    fn fold(self, left: i64, right: i64) -> Option<i64> {
        let result =
            if self == Self::Sum { left.checked_add(right) } else { left.checked_mul(right) };
        // Every literal must have a negation that fits too.
        result.filter(|&result| result != i64::MIN)
    }

    /// The operator and the right operand that append `term` to the chain so far.
    fn operator_and_operand(self, term: Term) -> (Operator, Value) {
        match self {
            Self::Sum => (term.sign.operator(), term.value),
            Self::Product => (Operator::Multiply, term.into_value()),
        }
    }

    /// Folds each literal into the previous literal, where the result fits. Then drops any literal
    /// that changes nothing, which is a 0 in a sum or a 1 in a product.
    fn merge_literals(self, terms: Vec<Term>) -> Vec<Term> {
        let mut merged: Vec<Term> = Vec::new();
        let mut previous_literal: Option<usize> = None;
        for term in terms {
            if let Some(literal) = term.as_literal() {
                if let Some(index) = previous_literal
                    && let Some(earlier) = merged[index].as_literal()
                    && let Some(folded) = self.fold(earlier, literal)
                {
                    merged[index] = Term::literal(folded);
                    continue;
                }
                previous_literal = Some(merged.len());
            }
            merged.push(term);
        }
        merged.retain(|term| term.as_literal() != Some(self.identity()));
        merged
    }

    /// Joins `terms` into one expression.
    fn combine(self, mut terms: Vec<Term>) -> Term {
        // The signs of a product's factors become one sign for the whole product.
        let mut sign = Sign::Plus;
        if self == Self::Product {
            for term in &mut terms {
                sign = sign.times(term.sign);
                term.sign = Sign::Plus;
            }
        }
        let mut terms = self.merge_literals(terms).into_iter();
        let mut joined = terms.next().unwrap_or_else(|| Term::literal(self.identity()));
        for term in terms {
            let (operator, right) = self.operator_and_operand(term);
            joined = Term::positive(Value::binary(joined.into_value(), operator, right));
        }
        Term { sign: sign.times(joined.sign), value: joined.value }
    }
}
