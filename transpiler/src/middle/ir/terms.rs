//! A sum, taken apart.

use super::{Expression, Node, Operator};

/// How many terms are summed with no parens among them.
const IN_A_ROW: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sign {
    Plus,
    Minus,
}

impl Sign {
    pub(crate) fn times(self, other: Self) -> Self {
        if self == other { Self::Plus } else { Self::Minus }
    }

    pub(crate) fn apply(self, number: Expression) -> Expression {
        if self == Self::Plus { number } else { number.negated() }
    }

    /// What puts a term with this sign after others.
    pub(crate) fn operator(self) -> Operator {
        if self == Self::Plus { Operator::Add } else { Operator::Subtract }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Terms {
    /// In the order of evaluation. None is a sum or a negation.
    pub(crate) terms: Vec<(Sign, Expression)>,
    /// Never `i64::MIN`. A literal that would not fit in is one of the `terms`.
    pub(crate) constant: i64,
}

impl Terms {
    pub(crate) fn of(number: Expression) -> Self {
        let mut terms = Self::default();
        terms.add(Sign::Plus, number);
        terms
    }

    pub(crate) fn add(&mut self, sign: Sign, number: Expression) {
        let literal =
            number.as_number().map(|value| if sign == Sign::Plus { value } else { -value });
        let constant = literal.and_then(|literal| self.constant.checked_add(literal));
        if let Some(constant) = constant.filter(|&constant| constant != i64::MIN) {
            self.constant = constant;
            return;
        }
        match number.node {
            Node::Opposite(operand) => self.add(sign.times(Sign::Minus), *operand),
            Node::Binary(operator @ (Operator::Add | Operator::Subtract), operands) => {
                let [left, right] = *operands;
                self.add(sign, left);
                self.add(
                    if operator == Operator::Add { sign } else { sign.times(Sign::Minus) },
                    right,
                );
            }
            _ => self.terms.push((sign, number)),
        }
    }

    pub(crate) fn add_all(&mut self, sign: Sign, other: Self) {
        other.terms.into_iter().for_each(|(own, term)| self.add(sign.times(own), term));
        self.add(sign, Expression::number(other.constant));
    }

    /// The same sum as a linear form: literal factors are multiplied out, and like terms are made one.
    /// So `n + 2 * (n + 1)` is `3 * n + 2`. Terms that have effects keep their order.
    pub(crate) fn collected(self) -> Self {
        let mut multiples = Multiples::default();
        for (sign, term) in self.terms {
            multiples.add(if sign == Sign::Plus { 1 } else { -1 }, term);
        }
        let mut sum = Self { terms: Vec::new(), constant: self.constant };
        for (factor, term) in multiples.0 {
            let sign = if factor < 0 { Sign::Minus } else { Sign::Plus };
            match Expression::product(Expression::number(factor.abs()), term) {
                multiple if multiple.as_number().is_some() => sum.add(sign, multiple),
                multiple => sum.terms.push((sign, multiple)),
            }
        }
        sum
    }

    /// Collected, and with the terms that are added first. None may have an effect.
    pub(crate) fn simplified(self) -> Self {
        let mut sum = self.collected();
        sum.terms.sort_by_key(|&(sign, _)| sign == Sign::Minus);
        sum
    }

    /// `left - right`, simplified.
    pub(crate) fn difference(left: &Expression, right: &Expression) -> Self {
        let mut difference = Self::of(left.clone());
        difference.add(Sign::Minus, right.clone());
        difference.simplified()
    }

    pub(crate) fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The sum as a sign and what follows it, so that `x + minus y` can become `x -= y`.
    pub(crate) fn into_signed(self) -> (Sign, Expression) {
        let is_negative = self.constant <= 0 && self.terms.iter().all(|term| term.0 == Sign::Minus);
        let sign =
            if is_negative && self.as_constant() != Some(0) { Sign::Minus } else { Sign::Plus };
        let mut magnitude = Self::default();
        magnitude.add_all(sign, self);
        (sign, magnitude.into_sum())
    }

    pub(crate) fn into_sum(self) -> Expression {
        let Self { mut terms, constant } = self;
        let literal = (
            if constant < 0 { Sign::Minus } else { Sign::Plus },
            Expression::number(constant.abs()),
        );
        match terms.first() {
            // `1 - x` reads better than `-x + 1`.
            Some((Sign::Minus, _)) if constant > 0 => terms.insert(0, literal),
            _ => terms.extend((constant != 0).then_some(literal)),
        }
        joined(terms)
    }

    /// How many nodes its terms have.
    pub(crate) fn size(&self) -> usize {
        self.terms.iter().map(|(_, term)| term.size()).sum()
    }
}

/// A sum of expressions that are not alike, each after its factor. No factor is `i64::MIN`.
#[derive(Default)]
struct Multiples(Vec<(i64, Expression)>);

impl Multiples {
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

    fn add_atom(&mut self, factor: i64, atom: Expression) {
        let like =
            self.0.iter_mut().find(|(_, earlier)| earlier.is_like(&atom) && !atom.has_effect());
        match like {
            Some((earlier, _))
                if let Some(sum) = earlier.checked_add(factor).filter(|&sum| sum != i64::MIN) =>
            {
                *earlier = sum;
            }
            _ => self.0.push((factor, atom)),
        }
    }
}

/// The sum of `terms`, in their order. Many are summed in groups, so that their number is not depth.
fn joined(terms: Vec<(Sign, Expression)>) -> Expression {
    if terms.len() > IN_A_ROW {
        let groups = terms.chunks(IN_A_ROW).map(|group| (Sign::Plus, joined(group.to_vec())));
        return joined(groups.collect());
    }
    let mut terms = terms.into_iter();
    let first = terms.next().map_or(Expression::number(0), |(sign, first)| sign.apply(first));
    terms.fold(first, |sum, (sign, term)| Expression::binary(sum, sign.operator(), term))
}
