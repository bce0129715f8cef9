//! What a test on `#read#` gives at the end of the input, where a read changes nothing.

use crate::middle::ir::{Expression, Node, Operation, Operator, Sign, Terms};

/// Whether `test` is `#read# != -1` or `#read# >= 0`, in any arrangement.
pub(crate) fn fails_only_at_end_of_input(test: &Expression) -> bool {
    let is_read_plus = |sum: Terms, constant: i64| {
        let sum = sum.collected();
        let is_one_read = matches!(&sum.terms[..], [(Sign::Plus, read)] if read.operation() == Some(Operation::Read));
        is_one_read && sum.constant == constant
    };
    match (&test.node, test.margin()) {
        (Node::Binary(Operator::Unequal, sides), _) if sides[0].sort.is_number() => {
            let [left, right] = &**sides;
            is_read_plus(Terms::difference(left, right), 1)
                || is_read_plus(Terms::difference(right, left), 1)
        }
        (_, Some(margin)) => is_read_plus(margin, 0),
        _ => false,
    }
}

/// What `test` gives once `#read#` gives -1, if that settles it.
pub(crate) fn at_end_of_input(test: &Expression) -> Option<bool> {
    let mut test = test.clone();
    test.rewrite(&mut |inner| {
        if inner.operation() == Some(Operation::Read) {
            *inner = Expression::number(-1);
        }
    });
    settled(&test)
}

fn settled(test: &Expression) -> Option<bool> {
    match (&test.node, test.operands()) {
        (Node::Binary(Operator::Both, _), [left, right]) => Some(settled(left)? && settled(right)?),
        (Node::Binary(Operator::Either, _), [left, right]) => {
            Some(settled(left)? || settled(right)?)
        }
        (Node::Binary(operator @ (Operator::Equal | Operator::Unequal), _), [left, right])
            if left.sort.is_number() =>
        {
            let is_equal = Terms::difference(left, right).as_constant()? == 0;
            Some(is_equal == (*operator == Operator::Equal))
        }
        _ => Some(test.margin()?.simplified().as_constant()? >= 0),
    }
}
