//! `+`, `*` and `minus`.
//!
//! Signs travel outwards, so that the idiom `a + minus b` comes out as `a - b`. Literals are
//! merged, and what is proved to fit a word is plain `i64` arithmetic.

use proc_macro2::TokenStream;
use quote::quote;

use super::Lowering;
use super::value::{Bounds, Precedence, Shape, Value};
use crate::tree::{Expression, Kind, Type};

/// A chain with more operands than this, constants aside, takes a statement for each.
const INLINE_OPERANDS: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Chain {
    Sum,
    Product,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    Plus,
    Minus,
}

/// A value that has yet to be given its sign. A literal in one is never negative.
type Term = (Sign, Value);

impl<'tree> Lowering<'_, 'tree> {
    pub(super) fn arithmetic(&mut self, expression: &'tree Expression) -> Value {
        signed(self.term(expression))
    }

    /// The sum of `terms`, if they are few enough for one expression.
    pub(super) fn short_sum(&mut self, terms: &'tree [Expression]) -> Option<Value> {
        (!is_long(terms)).then(|| signed(Chain::Sum.combine(self.in_order(terms, Self::term))))
    }

    /// What to assign to `place`. If that is `place` itself plus or times something else, gives the
    /// operator that updates it where it is, and the something else.
    pub(super) fn update(
        &mut self,
        place: &Value,
        value: &'tree Expression,
    ) -> (Option<TokenStream>, Value) {
        let Some((chain, operands)) = Chain::of(value).filter(|(_, operands)| !is_long(operands))
        else {
            return (None, self.value(value));
        };
        let mut terms = self.in_order(operands, Self::term);
        let mut readers =
            (0..terms.len()).filter(|&index| !terms[index].1.reads.is_disjoint(&place.reads));
        match (readers.next(), readers.next()) {
            (Some(index), None)
                if terms[index].0 == Sign::Plus && terms[index].1.shape == place.shape =>
            {
                terms.remove(index);
                let (operator, rest) = chain.assignment(chain.combine(terms));
                (Some(operator), rest)
            }
            _ => (None, signed(chain.combine(terms))),
        }
    }

    fn term(&mut self, expression: &'tree Expression) -> Term {
        match (Chain::of(expression), &expression.kind) {
            (Some((chain, operands)), _) if is_long(operands) => {
                (Sign::Plus, self.accumulate(chain, operands))
            }
            (Some((chain, operands)), _) => chain.combine(self.in_order(operands, Self::term)),
            (None, Kind::Minus(operand)) if expression.facts.constant.is_none() => {
                let (sign, value) = self.term(operand);
                (sign.times(Sign::Minus), value)
            }
            (None, _) => {
                let value = self.value(expression);
                value.as_literal().map_or((Sign::Plus, value), literal_term)
            }
        }
    }

    fn accumulate(&mut self, chain: Chain, operands: &'tree [Expression]) -> Value {
        let name = self.fresh_name(if chain == Chain::Sum { "sum" } else { "product" });
        let (mut literals, mut is_started) = (Vec::new(), false);
        let update = |term| {
            let (operator, value) = chain.assignment(term);
            let value = value.argument();
            quote!(#name #operator #value;)
        };
        for operand in operands {
            let term = self.term(operand);
            if term.1.as_literal().is_some() {
                literals.push(term);
            } else if std::mem::replace(&mut is_started, true) {
                self.statement(update(term));
            } else {
                let first = signed(term).into_owned(Type::Integer).tokens;
                self.statement(quote!(let mut #name = #first;));
            }
        }
        chain.merge_literals(literals).into_iter().for_each(|term| self.statement(update(term)));
        Value::local(name, Shape::Owned(Type::Integer))
    }
}

fn is_long(operands: &[Expression]) -> bool {
    operands.iter().filter(|operand| operand.facts.constant.is_none()).count() > INLINE_OPERANDS
}

impl Sign {
    fn times(self, other: Self) -> Self {
        if self == other { Self::Plus } else { Self::Minus }
    }
}

fn literal_term(value: i64) -> Term {
    (if value < 0 { Sign::Minus } else { Sign::Plus }, Value::literal(value.abs()))
}

fn term_literal((sign, value): &Term) -> Option<i64> {
    value.as_literal().map(|magnitude| if *sign == Sign::Minus { -magnitude } else { magnitude })
}

fn signed((sign, value): Term) -> Value {
    match (sign, value.as_literal()) {
        (Sign::Plus, _) => return value,
        (Sign::Minus, Some(literal)) => return Value::literal(-literal),
        (Sign::Minus, None) => {}
    }
    let shape = match value.shape {
        Shape::Word(Bounds { low, high }) => Shape::Word(Bounds { low: -high, high: -low }),
        Shape::Owned(_) | Shape::Place(_) => Shape::Owned(Type::Integer),
    };
    let operand = value.operand(Precedence::Atom);
    Value { precedence: Precedence::Prefix, ..Value::new(quote!(-#operand), shape) }.using(&value)
}

impl Chain {
    fn of(expression: &Expression) -> Option<(Self, &[Expression])> {
        match &expression.kind {
            _ if expression.facts.constant.is_some() => None,
            Kind::Sum(terms) => Some((Self::Sum, terms)),
            Kind::Product(factors) => Some((Self::Product, factors)),
            _ => None,
        }
    }

    fn identity(self) -> i64 {
        if self == Self::Sum { 0 } else { 1 }
    }

    fn apply(self, left: i64, right: i64) -> i128 {
        let (left, right) = (i128::from(left), i128::from(right));
        if self == Self::Sum { left + right } else { left * right }
    }

    /// The operator and operand that apply `term` to a variable.
    fn assignment(self, term: Term) -> (TokenStream, Value) {
        match (self, term) {
            (Self::Sum, (Sign::Plus, value)) => (quote!(+=), value),
            (Self::Sum, (Sign::Minus, value)) => (quote!(-=), value),
            (Self::Product, term) => (quote!(*=), signed(term)),
        }
    }

    /// Folds each literal into the one before it, where the result fits, and drops the needless.
    fn merge_literals(self, terms: Vec<Term>) -> Vec<Term> {
        let (mut merged, mut latest) = (Vec::<Term>::new(), None);
        for term in terms {
            if let Some(literal) = term_literal(&term) {
                if let Some((index, earlier)) = latest
                    && let Some(Bounds { low: folded, .. }) =
                        Bounds::around([self.apply(earlier, literal)])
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
                .for_each(|term| sign = sign.times(std::mem::replace(&mut term.0, Sign::Plus)));
        }
        let joined = self
            .merge_literals(terms)
            .into_iter()
            .reduce(|left, right| (Sign::Plus, self.join(signed(left), right)));
        let (own_sign, value) = joined.unwrap_or_else(|| literal_term(self.identity()));
        (sign.times(own_sign), value)
    }

    fn join(self, mut left: Value, (sign, right): Term) -> Value {
        // Clippy takes `a - a` for a slip, in whatever order the operands within `a` stand.
        if sign == Sign::Minus && are_anagrams(&left, &right) {
            return self.join(left, (Sign::Plus, signed((sign, right))));
        }
        let mut shape = Shape::Owned(Type::Integer);
        if let (Shape::Word(a), Shape::Word(b)) = (left.shape, right.shape) {
            let (low, high) = if sign == Sign::Minus { (-b.high, -b.low) } else { (b.low, b.high) };
            let ends = [(a.low, low), (a.low, high), (a.high, low), (a.high, high)];
            match Bounds::around(ends.map(|(left, right)| self.apply(left, right))) {
                Some(bounds) => shape = Shape::Word(bounds),
                None => left = left.into_owned(Type::Integer),
            }
        }
        let (operator, precedence, tighter) = match (self, sign) {
            (Self::Sum, Sign::Plus) => (quote!(+), Precedence::Sum, Precedence::Product),
            (Self::Sum, Sign::Minus) => (quote!(-), Precedence::Sum, Precedence::Product),
            (Self::Product, _) => (quote!(*), Precedence::Product, Precedence::Prefix),
        };
        let (a, b) = (left.operand(precedence), right.operand(tighter));
        Value { precedence, ..Value::new(quote!(#a #operator #b), shape) }
            .using(&left)
            .using(&right)
    }
}

fn are_anagrams(left: &Value, right: &Value) -> bool {
    let letters = |value: &Value| {
        let mut letters = value.tokens.to_string().into_bytes();
        letters.retain(u8::is_ascii_alphanumeric);
        letters.sort_unstable();
        letters
    };
    !left.has_effect && left.reads == right.reads && letters(left) == letters(right)
}
