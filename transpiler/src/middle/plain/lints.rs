//! What rustc and clippy have to say about the plain form.
//!
//! Where a lint is right that a test could be simpler, the test is made simpler. Where one takes what the
//! source says for a slip, such as a number less itself, the function expects that lint.

use std::collections::BTreeSet;
use std::mem;

use super::unread::has_unread_value;
use crate::front_end::tree::Logic;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Choice, Expression, Lint, LocalId, Node, Operation, Operator, Precedence,
    Statement,
};

/// Each comparison, with whether it holds if its left side is less than, equal to, and greater than its right.
const OUTCOMES: [(Operator, [bool; 3]); 6] = [
    (Operator::Less, [true, false, false]),
    (Operator::LessOrEqual, [true, true, false]),
    (Operator::Equal, [false, true, false]),
    (Operator::GreaterOrEqual, [false, true, true]),
    (Operator::Greater, [false, false, true]),
    (Operator::Unequal, [true, false, true]),
];

pub(crate) fn simplify(bodies: &mut [Body], _: &PassContext) {
    for outer in bodies.iter_mut().flat_map(|body| &mut body.block) {
        outer.rewrite(&mut |statement| {
            for whole in statement.expressions_mut() {
                whole.rewrite(&mut |inner| {
                    make_strict(inner);
                    spell_equal_operands_alike(inner);
                    merge_comparisons(inner);
                });
                keep_repeats_as_conditions(whole);
            }
        });
    }
}

/// The lints that a function with this `body` raises. An expectation that is not met is a warning
/// too, so this has to be exact.
pub(crate) fn expected(body: &Block, frame: &BTreeSet<LocalId>) -> BTreeSet<Lint> {
    let mut lints = BTreeSet::new();
    if has_unread_value(body, frame) {
        lints.insert(Lint::UnreadValue);
    }
    for outer in body {
        outer.walk(&mut |statement| {
            if statement.expressions().any(|whole| whole.any(&has_equal_operands)) {
                lints.insert(Lint::EqualOperands);
            }
            if matches!(&statement.action, Action::Choose(choice) if is_random_either_way(choice)) {
                lints.insert(Lint::EqualBranches);
            }
        });
    }
    lints
}

/// Whether `expression` is like `a - a` or `a == a`. Clippy compares nothing that has a call in it.
fn has_equal_operands(expression: &Expression) -> bool {
    let Node::Binary(operator, sides) = &expression.node else { return false };
    let is_spelt_as_call = |inner: &Expression| match &inner.node {
        Node::Call(..) | Node::Digits(_) => true,
        // The first of two literals is made an `Int`.
        Node::Binary(_, operands) => operands.iter().all(|operand| operand.as_number().is_some()),
        _ => false,
    };
    (*operator == Operator::Subtract || operator.precedence() == Precedence::Comparison)
        && sides[0].is_like(&sides[1])
        && !expression.any(&is_spelt_as_call)
}

fn is_random_either_way(choice: &Choice) -> bool {
    matches!(&choice.body[..], [only] if only.is_guard())
        && choice.value.operation() == Some(Operation::Random)
}

/// Releases of clippy differ on whether `a + b` is the same as `b + a`.
fn spell_equal_operands_alike(expression: &mut Expression) {
    if has_equal_operands(expression) {
        let sides = expression.operands_mut();
        sides[1] = sides[0].clone();
    }
}

/// Clippy would rather have `a > b` than `a - 1 >= b` or `a >= b + 1`.
fn make_strict(test: &mut Expression) {
    let Node::Binary(operator, sides) = &mut test.node else { return };
    let (greater, lesser, strict) = match (*operator, &mut **sides) {
        (Operator::GreaterOrEqual, [left, right]) => (left, right, Operator::Greater),
        (Operator::LessOrEqual, [left, right]) => (right, left, Operator::Less),
        _ => return,
    };
    for (side, step) in [(greater, Operator::Subtract), (lesser, Operator::Add)] {
        if let Node::Binary(own, terms) = &mut side.node
            && *own == step
            && terms[1].as_number() == Some(1)
        {
            (*side, *operator) = (terms[0].take(), strict);
            return;
        }
    }
}

/// `a <= b && a >= b` is `a == b`, and `a < b || a > b` is `a != b`.
fn merge_comparisons(test: &mut Expression) {
    let Node::Binary(connective @ (Operator::Both | Operator::Either), parts) = &test.node else {
        return;
    };
    let [first, second] = &**parts;
    let [left, right] = first.operands() else { return };
    let (Some(ours), Some(theirs)) = (outcomes(first, left, right), outcomes(second, left, right))
    else {
        return;
    };
    let merged = [0, 1, 2].map(|order| match connective {
        Operator::Both => ours[order] && theirs[order],
        _ => ours[order] || theirs[order],
    });
    let found = OUTCOMES.iter().find(|(_, outcomes)| *outcomes == merged);
    if let Some(&(operator, _)) = found
        && left.sort.is_number()
        && !test.has_effect()
    {
        *test = Expression::binary(left.clone(), operator, right.clone());
    }
}

/// The [`OUTCOMES`] of `test`, if it compares `left` and `right`, either way round.
fn outcomes(test: &Expression, left: &Expression, right: &Expression) -> Option<[bool; 3]> {
    let Node::Binary(operator, sides) = &test.node else { return None };
    let &(_, [less, equal, greater]) = OUTCOMES.iter().find(|(known, _)| known == operator)?;
    if sides[0].is_like(left) && sides[1].is_like(right) {
        Some([less, equal, greater])
    } else {
        (sides[0].is_like(right) && sides[1].is_like(left)).then_some([greater, equal, less])
    }
}

/// A test that still compares the same two things twice is redundant or contradictory, and which of
/// several lints that raises is hard to foresee. So the second comparison stays what it is in the
/// source: a condition, which is tested for go.
fn keep_repeats_as_conditions(whole: &mut Expression) {
    let mut earlier: Vec<Expression> = Vec::new();
    whole.rewrite(&mut |test| {
        if test.precedence() != Precedence::Comparison || test.calls(|_| true) {
            return;
        }
        let [left, right] = test.operands() else { return };
        if earlier.iter().any(|other| outcomes(other, left, right).is_some()) {
            let condition = Expression::call(Operation::FromTest(Logic::Condition), [test.take()]);
            let go = Expression::logic(Logic::Condition, true);
            *test = Expression::binary(condition, Operator::Equal, go);
        } else {
            earlier.push(test.clone());
        }
    });
}

/// Whether clippy might take the two for the same, and so object to them as an `if` and its `else`.
pub(super) fn may_be_alike(first: &Block, second: &Block) -> bool {
    let is_alike = |(first, second): (&Statement, &Statement)| match (&first.action, &second.action)
    {
        (Action::Print(first), Action::Print(second)) => first == second,
        (Action::Assign(place, operator, _), Action::Assign(other, theirs, _))
            if operator != theirs || (place.as_variable().is_some() && !place.is_like(other)) =>
        {
            false
        }
        (ours, theirs) => {
            mem::discriminant(ours) == mem::discriminant(theirs)
                && first.expressions().zip(second.expressions()).all(|(ours, theirs)| {
                    ours.is_like(theirs) || ours.any(&|inner| matches!(inner.node, Node::Local(_)))
                })
                && first
                    .blocks()
                    .zip(second.blocks())
                    .all(|(ours, theirs)| may_be_alike(ours, theirs))
        }
    };
    first.len() == second.len() && first.iter().zip(second).all(is_alike)
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    fn test_of(guards: &str) -> String {
        after("lints", &format!("{guards} write $n")).lines().next().unwrap().into()
    }

    #[test]
    fn two_comparisons_of_one_pair_are_one_if_that_means_the_same() {
        assert_eq!(test_of("IF $x >= $y; IF $y >= $x;"), "if y == x");
        assert_eq!(test_of("IF $x >= $y; IF $x >= $y;"), "if y <= x");
        assert_eq!(test_of("IF $x >= $y; IF $n >= $x;"), "if y <= x && x <= n");
        assert_eq!(
            test_of("IF $x >= $y; if? not? exists/dynast 2 * ($x + minus $y) + 1 ,then"),
            "if y <= x && from(x < y) == go"
        );
        assert!(test_of("IF #read# >= $y; IF $y >= #read#;").contains("&&"));
    }

    #[test]
    fn a_one_is_dropped_only_where_a_strict_comparison_means_the_same() {
        assert!(test_of("IF 0 >= #read# + #read# + 1;").ends_with("+ read_character() < 0"));
        assert_eq!(test_of("IF $x + 1 >= $y;"), "if y <= x + 1");
        assert!(test_of("IF 0 >= #read# + #read# + 2;").ends_with("+ read_character() + 2 <= 0"));
    }
}
