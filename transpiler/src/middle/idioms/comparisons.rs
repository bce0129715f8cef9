//! The language compares by subtracting, and asking about the difference. Here the terms of such a
//! difference go back to the two sides of a comparison.
//!
//! - `array ? N` is go if the entry at N is N. In an empty array every entry is 0, so it is `N == 0`.
//! - Once every positive odd label exists, `exists/dynast N` is `N > 0` if N is odd. That may show in N
//!   as a linear form, or in what a variable in it was last given.
//! - Of the four conversions only `not?` negates, so a test can look through them and count those.
//!   A chain of two or more is such a test itself.
//! - `and` and `or` become `&&` and `||` only where skipping the right side skips no effect.

use super::definitions::Definitions;
use crate::front_end::tree::{Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Node, Operation, Operator, Sign, Sort, Statement, Terms,
};

pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in bodies {
        let is_open = |operation| operation == Operation::ExistsAmongOdd;
        if body.block.iter().any(|statement| statement.calls(is_open)) {
            find_sign_tests(&mut body.block, &mut Definitions::default());
        }
        for statement in &mut body.block {
            find_given_empty(statement, &|array| context.facts[array].is_fixed);
        }
    }
}

/// Makes each `ExistsAmongOdd` in `block` a sign test, or else a plain `Exists`.
fn find_sign_tests(block: &mut Block, definitions: &mut Definitions) {
    for statement in block {
        // A round may follow any other, and the value of a choice comes after its body.
        let mut known = definitions.clone();
        if matches!(statement.action, Action::Loop(_) | Action::Choose(_)) {
            known.forget_changes_of(statement);
        }
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |call| {
                if let Node::Call(operation @ Operation::ExistsAmongOdd, label) = &mut call.node {
                    let linear = Terms::of(known.inlined(&label[0])).collected().into_sum();
                    let is_sign_test =
                        linear.is_odd() == Some(true) && linear.as_number().is_none();
                    *operation =
                        if is_sign_test { Operation::IsPositive } else { Operation::Exists };
                }
            });
        }
        for inner in statement.blocks_mut() {
            find_sign_tests(inner, &mut known);
        }
        definitions.note(statement);
    }
}

/// For an `expression` in which a logic variable has been replaced by its value.
pub(super) fn look_through_conversions(expression: &mut Expression) {
    rewrite(expression, &|_| false);
}

/// The same pass, for a caller that knows which arrays are empty.
pub(crate) fn find_given_empty(statement: &mut Statement, is_empty: &dyn Fn(VariableId) -> bool) {
    statement.rewrite(&mut |statement| {
        statement
            .expressions_mut()
            .for_each(|whole| whole.rewrite(&mut |inner| rewrite(inner, is_empty)));
    });
}

/// The operands have been rewritten, so any of them that compares is a `FromTest`.
fn rewrite(expression: &mut Expression, is_empty: &dyn Fn(VariableId) -> bool) {
    let is_comparison =
        |operand: &Expression| matches!(operand.operation(), Some(Operation::FromTest(_)));
    let test = match &mut expression.node {
        Node::Binary(Operator::Equal, sides) if let Node::Logic(_, value) = sides[1].node => {
            let holds = holds(sides[0].take());
            return *expression = if value { holds } else { holds.negated_test() };
        }
        Node::Call(Operation::IsPositive, odd) => is_positive(Terms::of(odd[0].take())),
        Node::Call(Operation::HoldsIndex, operands)
            if operands[0].as_variable().is_some_and(is_empty) =>
        {
            compared(Terms::of(operands[1].take()), Operator::Equal)
        }
        Node::Call(Operation::Convert(_), operand)
            if matches!(
                operand[0].operation(),
                Some(Operation::FromTest(_) | Operation::Convert(_))
            ) =>
        {
            holds(expression.clone())
        }
        Node::Call(operation @ (Operation::And | Operation::Or), both)
            if both.iter().any(is_comparison)
                && !both.iter().any(|operand| matches!(operand.node, Node::Logic(..)))
                && !both[1].has_effect() =>
        {
            let (left, right) = (holds(both[0].take()), holds(both[1].take()));
            if *operation == Operation::And { left.and(right) } else { left.or(right) }
        }
        _ => return,
    };
    if let Sort::Value(Type::Logic(logic)) = expression.sort {
        *expression = Expression::call(Operation::FromTest(logic), [test]);
    }
}

/// Whether a logic `value` is true, go, yes or one.
fn holds(mut value: Expression) -> Expression {
    match (&mut value.node, value.sort) {
        (Node::Call(Operation::FromTest(_), test), _) => test[0].take(),
        (Node::Call(Operation::Convert(from), operand), _) => {
            let holds = holds(operand[0].take());
            if from.conversion_negates() { holds.negated_test() } else { holds }
        }
        (_, Sort::Value(Type::Logic(logic))) => {
            Expression::binary(value, Operator::Equal, Expression::logic(logic, true))
        }
        _ => unreachable!("only a logic value is tested"),
    }
}

/// `2 * x + 1` is positive if `x >= 0`, and `2 * x - 1` is if `x > 0`.
fn is_positive(written: Terms) -> Expression {
    let is_twice_plus_odd =
        |sum: &Terms| sum.constant % 2 != 0 && sum.terms.iter().all(|(_, term)| is_even(term));
    // The sum as it is written shows which comparison its author had in mind. And if every term
    // cancels, a comparison of two literals would look like a slip.
    let collected = written.clone().collected();
    let keeps_spelling = is_twice_plus_odd(&written) || collected.terms.is_empty();
    let mut odd = if keeps_spelling { written } else { collected };
    let mut is_strict = true;
    if is_twice_plus_odd(&odd) {
        // The sign of the constant tells which of the two the author had in mind.
        is_strict = odd.constant < 0;
        let mut half = Terms { terms: Vec::new(), constant: odd.constant / 2 };
        odd.terms.into_iter().for_each(|(sign, term)| half.add(sign, halved(term)));
        odd = half;
    }
    // `a >= b + 1` is `a > b`, and `a + 1 > b` is `a >= b`.
    let has_two_sides = odd.terms.iter().any(|term| term.0 != odd.terms[0].0);
    if has_two_sides && odd.constant == if is_strict { 1 } else { -1 } {
        (odd.constant, is_strict) = (0, !is_strict);
    }
    compared(odd, if is_strict { Operator::Greater } else { Operator::GreaterOrEqual })
}

/// `difference`, compared with 0.
fn compared(difference: Terms, operator: Operator) -> Expression {
    // Terms change places below, which only one with an effect may do.
    if difference.terms.iter().filter(|(_, term)| term.has_effect()).count() > 1 {
        return Expression::binary(difference.into_sum(), operator, Expression::number(0));
    }
    let [mut left, mut right] = [(); 2].map(|()| Terms::default());
    for (sign, term) in difference.terms {
        if sign == Sign::Plus { &mut left } else { &mut right }.terms.push((Sign::Plus, term));
    }
    if right.terms.is_empty() || (difference.constant < 0 && !left.terms.is_empty()) {
        right.constant = -difference.constant;
    } else {
        left.constant = difference.constant;
    }
    // A literal reads best on the right.
    match operator.mirrored().filter(|_| left.terms.is_empty()) {
        Some(mirrored) => Expression::binary(right.into_sum(), mirrored, left.into_sum()),
        None => Expression::binary(left.into_sum(), operator, right.into_sum()),
    }
}

/// Whether a literal factor shows that `term` is even.
fn is_even(term: &Expression) -> bool {
    match term.node {
        Node::Number(value) => value % 2 == 0,
        Node::Binary(Operator::Multiply, _) => term.operands().iter().any(is_even),
        _ => false,
    }
}

/// Half of a `term` that [`is_even`].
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
