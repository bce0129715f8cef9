//! Builds, negates and compares *tests*, which are the expressions whose value is a Rust `bool`.

use super::{Expression, Node, Operator, Sign, Sort, Terms};

impl Expression {
    pub(crate) fn bool(value: bool) -> Self {
        Self { node: Node::Bool(value), sort: Sort::Test }
    }

    pub(crate) fn and(self, other: Self) -> Self {
        Self::binary(self, Operator::Both, other)
    }

    pub(crate) fn or(self, other: Self) -> Self {
        Self::binary(self, Operator::Either, other)
    }

    /// Whether the outermost operator is `||`.
    pub(crate) fn is_either(&self) -> bool {
        matches!(self.node, Node::Binary(Operator::Either, _))
    }

    /// The tests that `&&` joins in this one, from left to right.
    pub(crate) fn conjuncts(&self) -> Vec<&Self> {
        match &self.node {
            Node::Binary(Operator::Both, both) => both.iter().flat_map(Self::conjuncts).collect(),
            _ => vec![self],
        }
    }

    /// The test that holds exactly if this one fails. The negation is pushed inwards, so
    /// `a < b && c` gives `a >= b || !c`.
    pub(crate) fn negated_test(self) -> Self {
        let Node::Binary(operator, operands) = self.node else {
            return match self.node {
                Node::Opposite(test) => *test,
                _ => Self { node: Node::Opposite(Box::new(self)), sort: Sort::Test },
            };
        };
        let [left, right] = *operands;
        let negation = match operator {
            Operator::Both => return left.negated_test().or(right.negated_test()),
            Operator::Either => return left.negated_test().and(right.negated_test()),
            Operator::Equal => match right.node {
                // A logic type has two values, so "is not go" can be written as "is nogo".
                Node::Logic(logic, value) => {
                    return Self::binary(left, operator, Self::logic(logic, !value));
                }
                _ => Operator::Unequal,
            },
            Operator::Unequal => Operator::Equal,
            Operator::Less => Operator::GreaterOrEqual,
            Operator::LessOrEqual => Operator::Greater,
            Operator::Greater => Operator::LessOrEqual,
            Operator::GreaterOrEqual => Operator::Less,
            Operator::Add | Operator::Subtract | Operator::Multiply => {
                unreachable!("a number is no test")
            }
        };
        Self::binary(left, negation, right)
    }

    /// If this test is `<`, `<=`, `>` or `>=`, returns its *margin*: a sum that is at least 0
    /// exactly when the test holds. The margin of `x > 5` is `x - 6`.
    pub(crate) fn margin(&self) -> Option<Terms> {
        let Node::Binary(operator, sides) = &self.node else { return None };
        let (sign, strictness) = match operator {
            Operator::Greater => (Sign::Plus, 1),
            Operator::GreaterOrEqual => (Sign::Plus, 0),
            Operator::Less => (Sign::Minus, 1),
            Operator::LessOrEqual => (Sign::Minus, 0),
            _ => return None,
        };
        let mut margin = Terms::default();
        margin.add(sign, sides[0].clone());
        margin.add(sign.opposite(), sides[1].clone());
        margin.add(Sign::Minus, Self::number(strictness));
        Some(margin)
    }

    /// Whether this test holds exactly if `other` fails. The answer errs towards `false`.
    pub(crate) fn is_negation_of(&self, other: &Self) -> bool {
        let negation = self.clone().negated_test();
        let are_pure = !self.has_effect() && !other.has_effect();
        if are_pure
            && let Some(mut difference) = negation.margin()
            && let Some(other_margin) = other.margin()
        {
            difference.add_all(Sign::Minus, other_margin);
            return difference.simplified().as_constant() == Some(0);
        }
        negation.is_like(other)
    }
}
