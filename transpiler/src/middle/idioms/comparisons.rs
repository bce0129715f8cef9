//! Recognises comparisons. The language compares two numbers by subtracting them and asking a
//! question about the difference. This pass puts the terms of that difference back on two sides.
//!
//! ```text
//! holds_index(empty, x - y - 3) == go       =>    x == y + 3
//! exists_dynast(2 * (x - y) - 1) == zero    =>    x <= y
//! ```
//!
//! The rewrites rest on four facts:
//!
//! - `array ? N` is go if the entry at N is N. In an empty array every entry is 0, so there it means
//!   `N == 0`.
//! - No label is negative. So once every positive odd label exists, `exists/dynast N` means `N > 0`
//!   for an odd N. We call that a *sign test*. N is known to be odd if its linear form shows it,
//!   once the variables in it are replaced by what they were last assigned. Lowering writes
//!   `ExistsAmongOdd` for each `exists/dynast` that runs when those labels exist, if it cannot yet
//!   tell whether N is odd.
//! - Of the four conversions between logic types only `not?` negates. So a test can look through a
//!   chain of conversions, and only count the negations. A chain of two or more becomes a test too.
//! - `and` and `or` always evaluate both sides. They become `&&` and `||` only if the right side has
//!   no side effect.
//!
//! Here a *test* is a Rust `bool`, and a *logic value* has one of the language's four logic types.
//! The operation `FromTest` turns the first into the second.

use super::definitions::Definitions;
use crate::front_end::tree::{Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Node, Operation, Operator, Sign, Sort, Statement, Terms,
};

/// Runs the pass `comparisons`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in bodies {
        let may_test_sign = |operation| operation == Operation::ExistsAmongOdd;
        if body.block.iter().any(|statement| statement.calls(may_test_sign)) {
            find_sign_tests(&mut body.block, &mut Definitions::default());
        }
        // An array that nothing can change keeps its first value, so it is empty.
        for statement in &mut body.block {
            rewrite_assuming_empty(statement, &|array| context.facts[array].is_fixed);
        }
    }
}

/// Replaces each `ExistsAmongOdd` in `block` by `IsPositive` if it is a sign test, and otherwise by a
/// plain `Exists`. `definitions` must hold at the start of the block, and is advanced to its end.
fn find_sign_tests(block: &mut Block, definitions: &mut Definitions) {
    for statement in block {
        // A loop's body may already have run, and a choice's value is evaluated after its body. So
        // inside a loop or a choice, only the definitions that it never changes can be trusted.
        let mut within = definitions.clone();
        if matches!(statement.action, Action::Loop(_) | Action::Choose(_)) {
            within.forget_changes_of(statement);
        }
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |call| classify_existence_test(call, &within));
        }
        for inner in statement.blocks_mut() {
            find_sign_tests(inner, &mut within);
        }
        definitions.advance_over(statement);
    }
}

/// If `call` is an `ExistsAmongOdd`, decides whether it is a sign test.
fn classify_existence_test(call: &mut Expression, definitions: &Definitions) {
    let Node::Call(operation @ Operation::ExistsAmongOdd, operands) = &mut call.node else {
        return;
    };
    let label = Terms::of(definitions.inlined(&operands[0])).collected().into_sum();
    // A constant label asks about one particular dynast, and is not meant as a comparison.
    let is_sign_test = label.is_odd() == Some(true) && label.as_number().is_none();
    *operation = if is_sign_test { Operation::IsPositive } else { Operation::Exists };
}

/// Rewrites the outermost node of `expression` as the pass would, taking no array to be empty.
/// Inlining a logic variable can bring a conversion next to a comparison, and this merges the two.
pub(super) fn look_through_conversions(expression: &mut Expression) {
    rewrite_node(expression, &|_| false);
}

/// Rewrites the comparisons in `statement` and in all the statements within it. The caller's
/// `is_empty` says which arrays may be taken to be empty.
pub(crate) fn rewrite_assuming_empty(
    statement: &mut Statement,
    is_empty: &dyn Fn(VariableId) -> bool,
) {
    statement.rewrite(&mut |statement| {
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |inner| rewrite_node(inner, is_empty));
        }
    });
}

/// Rewrites the outermost node of `expression`. Its operands must have been rewritten already, so
/// that each one that is a comparison is a call of `FromTest`.
fn rewrite_node(expression: &mut Expression, is_empty: &dyn Fn(VariableId) -> bool) {
    let test = match &mut expression.node {
        // A test such as `value == go` stays a test, and needs no `FromTest` around it.
        Node::Binary(Operator::Equal, sides) if let Node::Logic(_, wanted) = sides[1].node => {
            let is_true = into_test(sides[0].take());
            *expression = if wanted { is_true } else { is_true.negated_test() };
            return;
        }
        Node::Call(Operation::IsPositive, operands) => {
            sign_test_as_comparison(Terms::of(operands[0].take()))
        }
        Node::Call(Operation::HoldsIndex, operands)
            if operands[0].as_variable().is_some_and(is_empty) =>
        {
            compared_with_zero(Terms::of(operands[1].take()), Operator::Equal)
        }
        Node::Call(Operation::Convert(_), operands)
            if is_comparison(&operands[0]) || is_conversion(&operands[0]) =>
        {
            into_test(expression.clone())
        }
        Node::Call(operation @ (Operation::And | Operation::Or), operands)
            if should_short_circuit(operands) =>
        {
            let left = into_test(operands[0].take());
            let right = into_test(operands[1].take());
            if *operation == Operation::And { left.and(right) } else { left.or(right) }
        }
        _ => return,
    };
    if let Sort::Value(Type::Logic(logic)) = expression.sort {
        *expression = Expression::call(Operation::FromTest(logic), [test]);
    }
}

fn is_comparison(value: &Expression) -> bool {
    matches!(value.operation(), Some(Operation::FromTest(_)))
}

fn is_conversion(value: &Expression) -> bool {
    matches!(value.operation(), Some(Operation::Convert(_)))
}

/// Whether an `and` or an `or` of these two `operands` is to become `&&` or `||`.
fn should_short_circuit(operands: &[Expression]) -> bool {
    let has_literal = operands.iter().any(|operand| matches!(operand.node, Node::Logic(..)));
    operands.iter().any(is_comparison) && !has_literal && !operands[1].has_effect()
}

/// Returns the test that a logic `value` is true, go, yes or one.
fn into_test(mut value: Expression) -> Expression {
    match (&mut value.node, value.sort) {
        (Node::Call(Operation::FromTest(_), operands), _) => operands[0].take(),
        (Node::Call(Operation::Convert(from), operands), _) => {
            let test = into_test(operands[0].take());
            if from.conversion_negates() { test.negated_test() } else { test }
        }
        (_, Sort::Value(Type::Logic(logic))) => {
            Expression::binary(value, Operator::Equal, Expression::logic(logic, true))
        }
        _ => unreachable!("only a logic value is tested"),
    }
}

/// Returns the most readable comparison that holds exactly if an odd number is positive. For
/// example, `2 * x + 1` gives `x >= 0`, and `2 * x - 1` gives `x > 0`.
fn sign_test_as_comparison(as_written: Terms) -> Expression {
    // Like terms are collected, except in two cases. If the sum is written as `2 * ... + odd`, that
    // shows which comparison its author had in mind. And if every term cancels, what is left is a
    // comparison of two literals, which would look like a mistake.
    let collected = as_written.clone().collected();
    let keeps_spelling = is_even_plus_odd_constant(&as_written) || collected.terms.is_empty();
    let mut difference = if keeps_spelling { as_written } else { collected };

    // The comparison is `difference > 0` if it is strict, and otherwise `difference >= 0`.
    let mut is_strict = true;
    if is_even_plus_odd_constant(&difference) {
        // `2k - 1 > 0` means `k > 0`, and `2k + 1 > 0` means `k >= 0`. So after halving towards zero,
        // the comparison is strict exactly if the constant was negative.
        is_strict = difference.constant < 0;
        let mut half = Terms { terms: Vec::new(), constant: difference.constant / 2 };
        for (sign, term) in difference.terms {
            half.add(sign, halved(term));
        }
        difference = half;
    }

    // `a + 1 > b` reads better as `a >= b`, and `a >= b + 1` as `a > b`.
    let has_sign = |wanted| difference.terms.iter().any(|(sign, _)| *sign == wanted);
    let has_two_sides = has_sign(Sign::Plus) && has_sign(Sign::Minus);
    let removable_constant = if is_strict { 1 } else { -1 };
    if has_two_sides && difference.constant == removable_constant {
        difference.constant = 0;
        is_strict = !is_strict;
    }
    let operator = if is_strict { Operator::Greater } else { Operator::GreaterOrEqual };
    compared_with_zero(difference, operator)
}

/// Returns the test `difference OPERATOR 0`, with the subtracted terms moved to the other side.
fn compared_with_zero(difference: Terms, operator: Operator) -> Expression {
    // Moving terms changes the order of evaluation, which matters if two of them have side effects.
    if difference.terms.iter().filter(|(_, term)| term.has_effect()).count() > 1 {
        return Expression::binary(difference.into_sum(), operator, Expression::number(0));
    }
    let mut left = Terms::default();
    let mut right = Terms::default();
    for (sign, term) in difference.terms {
        match sign {
            Sign::Plus => left.terms.push((Sign::Plus, term)),
            Sign::Minus => right.terms.push((Sign::Plus, term)),
        }
    }
    // The constant goes to a side that has no terms, or else to the side where it is positive.
    if right.terms.is_empty() || (difference.constant < 0 && !left.terms.is_empty()) {
        right.constant = -difference.constant;
    } else {
        left.constant = difference.constant;
    }
    // A lone literal reads best on the right.
    if left.terms.is_empty()
        && let Some(mirrored) = operator.mirrored()
    {
        return Expression::binary(right.into_sum(), mirrored, left.into_sum());
    }
    Expression::binary(left.into_sum(), operator, right.into_sum())
}

/// Whether `sum` has an odd constant, and all its other terms are plainly even.
fn is_even_plus_odd_constant(sum: &Terms) -> bool {
    sum.constant % 2 != 0 && sum.terms.iter().all(|(_, term)| is_even(term))
}

/// Whether a literal factor shows that `term` is even.
fn is_even(term: &Expression) -> bool {
    match term.node {
        Node::Number(value) => value % 2 == 0,
        Node::Binary(Operator::Multiply, _) => term.operands().iter().any(is_even),
        _ => false,
    }
}

/// Returns half of a `term` for which [`is_even`] holds.
fn halved(term: Expression) -> Expression {
    match term.node {
        Node::Number(value) => Expression::number(value / 2),
        Node::Binary(_, factors) => match *factors {
            [left, right] if is_even(&left) => Expression::product(halved(left), right),
            [left, right] => Expression::product(left, halved(right)),
        },
        _ => unreachable!("`is_even` accepts only the nodes above"),
    }
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    fn guard(condition: &str) -> String {
        let printed = after("comparisons", &format!("{condition} ,then write $x"));
        printed.lines().find_map(|line| line.strip_prefix("  guard ")).unwrap().into()
    }

    #[test]
    fn a_difference_goes_back_to_its_two_sides() {
        assert_eq!(guard("$empty ? ($x + minus $y + minus 3)"), "x == y + 3");
        assert_eq!(guard("if? not? to? cvt? $empty ? $x"), "x != 0");
        assert_eq!(guard("if? not? exists/dynast 2 * ($x + minus $y) + minus 1"), "x <= y");
        assert_eq!(guard("if? not? exists/dynast 1 + minus 2 * $x"), "x > 0");
    }

    #[test]
    fn an_odd_number_is_known_however_it_is_spelt() {
        assert_eq!(guard("if? not? exists/dynast $x + $x + 1"), "x < 0");
        assert_eq!(guard("do $y := 2 * $x + 1 ,then if? not? exists/dynast $y"), "y <= 0");
        assert_eq!(guard("if? not? exists/dynast $x + $y + 1"), "exists_dynast(x + y + 1) == zero");
    }

    #[test]
    fn a_chain_of_conversions_is_the_test_that_it_means() {
        let negated =
            after("comparisons", "do $c := do 0 ,then do $c := if? not? to? cvt? $c ,then 0");
        assert!(negated.ends_with("c = Some(from(assigned(c) == nogo))\n"), "{negated}");
    }

    #[test]
    fn near_misses_stay() {
        assert_eq!(guard("$shared ? $x"), "holds_index(shared, x) == go");
        assert_eq!(guard("if? not? exists/dynast 2 * $x"), "exists_dynast(2 * x) == zero");
        assert_eq!(
            guard("$empty ? (minus #read# + 2 * #read#)"),
            "-read_character() + 2 * read_character() == 0"
        );
        assert_eq!(
            guard("if? not? to? ($empty ? $x or $empty ? #read#)"),
            "or(from(x == 0), from(read_character() == 0)) == no"
        );
    }
}
