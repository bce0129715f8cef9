//! Works out what a test on `#read#` gives at the end of the input.
//!
//! There `#read#` gives -1 for ever, and changes nothing. So a round that reads can still be quiet,
//! but only once the input has run out.

use crate::middle::ir::{Expression, Node, Operation, Operator, Sign, Terms};

/// Whether `expression` has a `#read#` in it.
pub(crate) fn reads_input(expression: &Expression) -> bool {
    expression.calls(|operation| operation == Operation::Read)
}

/// Whether `test` is `#read# != -1` or `#read# >= 0`, however its terms are arranged.
pub(crate) fn fails_exactly_at_end_of_input(test: &Expression) -> bool {
    if let Node::Binary(Operator::Unequal, sides) = &test.node
        && let [left, right] = &**sides
        && left.sort.is_number()
    {
        return is_read_plus(Terms::difference(left, right), 1)
            || is_read_plus(Terms::difference(right, left), 1);
    }
    test.margin().is_some_and(|margin| is_read_plus(margin, 0))
}

/// Whether `sum` is `#read# + constant`.
fn is_read_plus(sum: Terms, constant: i64) -> bool {
    let sum = sum.collected();
    let [(Sign::Plus, term)] = &sum.terms[..] else { return false };
    term.operation() == Some(Operation::Read) && sum.constant == constant
}

/// Returns the result of `test` when every `#read#` gives -1, or `None` if that does not decide it.
pub(crate) fn result_at_end_of_input(test: &Expression) -> Option<bool> {
    let mut test = test.clone();
    test.rewrite(&mut |inner| {
        if inner.operation() == Some(Operation::Read) {
            *inner = Expression::number(-1);
        }
    });
    constant_result(&test)
}

/// Evaluates `test`, if the comparisons that decide it are between numbers with a known difference.
fn constant_result(test: &Expression) -> Option<bool> {
    let Node::Binary(operator, operands) = &test.node else { return None };
    let [left, right] = &**operands;
    match operator {
        Operator::Both => Some(constant_result(left)? && constant_result(right)?),
        Operator::Either => Some(constant_result(left)? || constant_result(right)?),
        Operator::Equal if left.sort.is_number() => {
            Some(Terms::difference(left, right).as_constant()? == 0)
        }
        Operator::Unequal if left.sort.is_number() => {
            Some(Terms::difference(left, right).as_constant()? != 0)
        }
        _ => Some(test.margin()?.simplified().as_constant()? >= 0),
    }
}
