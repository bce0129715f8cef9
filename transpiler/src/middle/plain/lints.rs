//! Keeps the plain form clean under the lints of rustc and clippy.
//!
//! Where a lint is right that a test could be simpler, [`simplify`] makes it simpler. Where a lint
//! objects to something that the source really says, such as `x - x`, [`expected`] predicts it, so
//! that the function can have an `#[expect]`.

use std::collections::BTreeSet;
use std::mem;

use super::dead_stores::has_dead_store;
use crate::front_end::tree::Logic;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Choice, Expression, Lint, LocalId, Node, Operation, Operator, Precedence,
    Statement,
};

/// The truth table of a comparison: whether it holds if its left side is less than, equal to, and
/// greater than its right side.
type Outcomes = [bool; 3];

/// Each comparison, with its truth table.
const OUTCOMES: [(Operator, Outcomes); 6] = [
    (Operator::Less, [true, false, false]),
    (Operator::LessOrEqual, [true, true, false]),
    (Operator::Equal, [false, true, false]),
    (Operator::GreaterOrEqual, [false, true, true]),
    (Operator::Greater, [false, false, true]),
    (Operator::Unequal, [true, false, true]),
];

/// The pass `lints`.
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
    if has_dead_store(body, frame) {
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

/// Whether clippy's `eq_op` objects to `expression`, as it does to `a - a` and `a == a`. That lint
/// ignores anything with a call in it.
fn has_equal_operands(expression: &Expression) -> bool {
    let Node::Binary(operator, sides) = &expression.node else { return false };
    let is_spelt_as_call = |inner: &Expression| match &inner.node {
        Node::Call(..) | Node::Digits(_) => true,
        // Between two literals, the first is written as `Int::new(..)`.
        Node::Binary(_, operands) => operands.iter().all(|operand| operand.as_number().is_some()),
        _ => false,
    };
    (*operator == Operator::Subtract || operator.precedence() == Precedence::Comparison)
        && sides[0].is_like(&sides[1])
        && !expression.any(&is_spelt_as_call)
}

/// Whether `choice` is written as `if test { rt.random_number() } else { rt.random_number() }`.
fn is_random_either_way(choice: &Choice) -> bool {
    matches!(&choice.body[..], [only] if only.is_guard())
        && choice.value.operation() == Some(Operation::Random)
}

/// Rewrites `(a + b) - (b + a)` as `(a + b) - (a + b)`. Releases of clippy differ on whether the
/// first has equal operands, and all agree that the second has.
fn spell_equal_operands_alike(expression: &mut Expression) {
    if has_equal_operands(expression) {
        let sides = expression.operands_mut();
        sides[1] = sides[0].clone();
    }
}

/// Rewrites `a - 1 >= b` and `a >= b + 1` as `a > b`, which clippy prefers, and likewise for `<=`.
fn make_strict(test: &mut Expression) {
    let Node::Binary(operator, sides) = &mut test.node else { return };
    let (greater, lesser, strict) = match (*operator, &mut **sides) {
        (Operator::GreaterOrEqual, [left, right]) => (left, right, Operator::Greater),
        (Operator::LessOrEqual, [left, right]) => (right, left, Operator::Less),
        _ => return,
    };
    for (side, needed_operator) in [(greater, Operator::Subtract), (lesser, Operator::Add)] {
        if let Node::Binary(side_operator, terms) = &mut side.node
            && *side_operator == needed_operator
            && terms[1].as_number() == Some(1)
        {
            *side = terms[0].take();
            *operator = strict;
            return;
        }
    }
}

/// Merges two comparisons of the same numbers: `a <= b && a >= b` becomes `a == b`, and
/// `a < b || a > b` becomes `a != b`.
fn merge_comparisons(test: &mut Expression) {
    let Node::Binary(connective @ (Operator::Both | Operator::Either), parts) = &test.node else {
        return;
    };
    let [first, second] = &**parts;
    let [left, right] = first.operands() else { return };
    let Some(of_first) = outcomes(first, left, right) else { return };
    let Some(of_second) = outcomes(second, left, right) else { return };
    let merged: Outcomes = std::array::from_fn(|order| match connective {
        Operator::Both => of_first[order] && of_second[order],
        _ => of_first[order] || of_second[order],
    });
    let found = OUTCOMES.iter().find(|(_, outcomes)| *outcomes == merged);
    if let Some(&(operator, _)) = found
        && left.sort.is_number()
        && !test.has_effect()
    {
        *test = Expression::binary(left.clone(), operator, right.clone());
    }
}

/// If `test` compares `left` and `right`, either way round, returns its truth table for `left` on
/// the left.
fn outcomes(test: &Expression, left: &Expression, right: &Expression) -> Option<Outcomes> {
    let Node::Binary(operator, sides) = &test.node else { return None };
    let &(_, [less, equal, greater]) = OUTCOMES.iter().find(|(known, _)| known == operator)?;
    if sides[0].is_like(left) && sides[1].is_like(right) {
        Some([less, equal, greater])
    } else if sides[0].is_like(right) && sides[1].is_like(left) {
        Some([greater, equal, less])
    } else {
        None
    }
}

/// Hides from clippy any comparison that repeats an earlier one in the test `whole`.
///
/// A test that still compares the same two things twice is redundant or contradictory, and it is
/// hard to foresee which of several lints that raises. So the second comparison is written as what
/// it is in the source, a condition that is tested for go:
/// `Condition::from(a < b) == Condition::Go`.
fn keep_repeats_as_conditions(whole: &mut Expression) {
    let mut earlier: Vec<Expression> = Vec::new();
    whole.rewrite(&mut |test| {
        let has_call = || test.calls(|_| true);
        if test.precedence() != Precedence::Comparison || has_call() {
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

/// Whether clippy might take the two blocks for the same, and so object to them as the branches of
/// an `if`. The answer errs towards `true`.
pub(super) fn may_be_alike(first: &Block, second: &Block) -> bool {
    first.len() == second.len()
        && first.iter().zip(second).all(|(first, second)| statements_may_be_alike(first, second))
}

fn statements_may_be_alike(first: &Statement, second: &Statement) -> bool {
    match (&first.action, &second.action) {
        (Action::Print(text), Action::Print(other_text)) => return text == other_text,
        (Action::Assign(place, operator, _), Action::Assign(other_place, other_operator, _)) => {
            let is_another_variable = place.as_variable().is_some() && !place.is_like(other_place);
            if operator != other_operator || is_another_variable {
                return false;
            }
        }
        (action, other_action) if mem::discriminant(action) != mem::discriminant(other_action) => {
            return false;
        }
        _ => {}
    }
    // Two different locals may get the same name in the Rust.
    let has_local = |whole: &Expression| whole.any(&|inner| matches!(inner.node, Node::Local(_)));
    let mut expressions = first.expressions().zip(second.expressions());
    let mut blocks = first.blocks().zip(second.blocks());
    expressions.all(|(ours, theirs)| ours.is_like(theirs) || has_local(ours))
        && blocks.all(|(ours, theirs)| may_be_alike(ours, theirs))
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
