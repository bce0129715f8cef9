//! Takes a sum apart into its terms, so that a pass can rearrange it, and puts it together again.
//!
//! For example, the [`Terms`] of `x - (y - 3) + 4` are `+x`, `-y` and the constant 7.

use super::{Expression, Node, Operator};

/// The most terms that are summed in one chain. A longer sum is put together in groups.
const LONGEST_CHAIN: usize = 16;

/// Whether a term is added or subtracted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

impl Sign {
    /// The sign of `value`, where 0 counts as positive.
    pub(crate) fn of_literal(value: i64) -> Self {
        if value < 0 { Self::Minus } else { Self::Plus }
    }

    /// The sign of a product whose factors have these signs.
    pub(crate) fn times(self, other: Self) -> Self {
        if self == other { Self::Plus } else { Self::Minus }
    }

    pub(crate) fn opposite(self) -> Self {
        if self == Self::Plus { Self::Minus } else { Self::Plus }
    }

    /// Returns `number` or `-number`.
    pub(crate) fn apply(self, number: Expression) -> Expression {
        if self == Self::Plus { number } else { number.negated() }
    }

    /// The operator that appends a term with this sign to a sum.
    pub(crate) fn operator(self) -> Operator {
        if self == Self::Plus { Operator::Add } else { Operator::Subtract }
    }
}

/// A sum, as a list of signed terms and a constant.
#[derive(Clone, Default)]
pub(crate) struct Terms {
    /// The terms, in the order of evaluation. None of them is itself a sum or a negation.
    pub(crate) terms: Vec<(Sign, Expression)>,
    /// The sum of the literals, which is never `i64::MIN`. A literal that would make it overflow
    /// stays among the `terms`.
    pub(crate) constant: i64,
}

impl Terms {
    /// Takes `number` apart.
    pub(crate) fn of(number: Expression) -> Self {
        let mut terms = Self::default();
        terms.add(Sign::Plus, number);
        terms
    }

    /// Adds or subtracts `number`, which is taken apart too.
    pub(crate) fn add(&mut self, sign: Sign, number: Expression) {
        if let Some(value) = number.as_number() {
            let signed_value = if sign == Sign::Plus { value } else { -value };
            if let Some(constant) = self.constant.checked_add(signed_value)
                && constant != i64::MIN
            {
                self.constant = constant;
                return;
            }
        }
        match number.node {
            Node::Opposite(operand) => self.add(sign.opposite(), *operand),
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), operands) => {
                let [left, right] = *operands;
                let right_sign = if operator == Operator::Add { sign } else { sign.opposite() };
                self.add(sign, left);
                self.add(right_sign, right);
            }
            _ => self.terms.push((sign, number)),
        }
    }

    /// Adds or subtracts the whole of `other`.
    pub(crate) fn add_all(&mut self, sign: Sign, other: Self) {
        for (own_sign, term) in other.terms {
            self.add(sign.times(own_sign), term);
        }
        self.add(sign, Expression::number(other.constant));
    }

    /// Multiplies out literal factors and collects like terms, so that `n + 2 * (n + 1)` becomes
    /// `3 * n + 2`. Terms with side effects are never merged, and keep their order.
    pub(crate) fn collected(self) -> Self {
        let mut multiples = Multiples::default();
        for (sign, term) in self.terms {
            multiples.add(if sign == Sign::Plus { 1 } else { -1 }, term);
        }
        let mut sum = Self { terms: Vec::new(), constant: self.constant };
        for Multiple { factor, atom } in multiples.0 {
            let sign = Sign::of_literal(factor);
            let multiple = Expression::product(Expression::number(factor.abs()), atom);
            if multiple.as_number().is_some() {
                sum.add(sign, multiple);
            } else {
                sum.terms.push((sign, multiple));
            }
        }
        sum
    }

    /// Collects like terms, and moves the added terms before the subtracted ones. This changes the
    /// order of evaluation, so no term may have a side effect.
    pub(crate) fn simplified(self) -> Self {
        let mut sum = self.collected();
        sum.terms.sort_by_key(|&(sign, _)| sign == Sign::Minus);
        sum
    }

    /// The terms of `left - right`, [simplified](Self::simplified).
    pub(crate) fn difference(left: &Expression, right: &Expression) -> Self {
        let mut difference = Self::of(left.clone());
        difference.add(Sign::Minus, right.clone());
        difference.simplified()
    }

    pub(crate) fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// Takes a minus sign out of the sum if all of it is subtracted, so that `x + minus y` can
    /// become `x -= y`. Returns the sign, and the expression that it applies to.
    pub(crate) fn into_signed(self) -> (Sign, Expression) {
        let is_negative =
            self.constant <= 0 && self.terms.iter().all(|&(sign, _)| sign == Sign::Minus);
        let sign =
            if is_negative && self.as_constant() != Some(0) { Sign::Minus } else { Sign::Plus };
        let mut magnitude = Self::default();
        magnitude.add_all(sign, self);
        (sign, magnitude.into_sum())
    }

    /// Puts the sum together again as an expression.
    pub(crate) fn into_sum(self) -> Expression {
        let Self { mut terms, constant } = self;
        let literal = (Sign::of_literal(constant), Expression::number(constant.abs()));
        if constant > 0 && matches!(terms.first(), Some((Sign::Minus, _))) {
            // `1 - x` reads better than `-x + 1`.
            terms.insert(0, literal);
        } else if constant != 0 {
            terms.push(literal);
        }
        joined(terms)
    }

    /// The number of nodes in all of the terms.
    pub(crate) fn size(&self) -> usize {
        self.terms.iter().map(|(_, term)| term.size()).sum()
    }
}

/// A linear combination: the sum of these multiples.
#[derive(Default)]
struct Multiples(Vec<Multiple>);

/// `factor * atom`, where the atom is an expression that cannot be multiplied out any further.
struct Multiple {
    /// This is never `i64::MIN`, so that it can be negated.
    factor: i64,
    atom: Expression,
}

impl Multiples {
    /// Adds `factor * number`, and multiplies that out as far as its literals allow.
    fn add(&mut self, factor: i64, number: Expression) {
        let scaled = |literal: &Expression| {
            let product = factor.checked_mul(literal.as_number()?)?;
            (product != 0 && product != i64::MIN).then_some(product)
        };
        match number.node {
            Node::Opposite(operand) => self.add(-factor, *operand),
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), terms) => {
                let [left, right] = *terms;
                self.add(factor, left);
                self.add(if operator == Operator::Add { factor } else { -factor }, right);
            }
            Node::Binary(Operator::Multiply, factors) if let Some(scaled) = scaled(&factors[0]) => {
                self.add(scaled, factors[1].clone());
            }
            Node::Binary(Operator::Multiply, factors) if let Some(scaled) = scaled(&factors[1]) => {
                self.add(scaled, factors[0].clone());
            }
            _ => self.add_atom(factor, number),
        }
    }

    /// Adds `factor * atom`, by merging it with an earlier multiple of the same atom if possible.
    fn add_atom(&mut self, factor: i64, atom: Expression) {
        if let Some(earlier) = self.0.iter_mut().find(|earlier| earlier.atom.is_like(&atom))
            && !atom.has_effect()
            && let Some(sum) = earlier.factor.checked_add(factor)
            && sum != i64::MIN
        {
            earlier.factor = sum;
        } else {
            self.0.push(Multiple { factor, atom });
        }
    }
}

/// The sum of `terms`, in their order. A long sum is built from groups, so that its expression does
/// not get one level deeper for each term.
fn joined(terms: Vec<(Sign, Expression)>) -> Expression {
    if terms.len() > LONGEST_CHAIN {
        let groups = terms.chunks(LONGEST_CHAIN).map(|group| (Sign::Plus, joined(group.to_vec())));
        return joined(groups.collect());
    }
    let mut terms = terms.into_iter();
    let Some((sign, first)) = terms.next() else { return Expression::number(0) };
    let mut sum = sign.apply(first);
    for (sign, term) in terms {
        sum = Expression::binary(sum, sign.operator(), term);
    }
    sum
}
