//! Which statements can tell whether an even label ahead of the running one exists.

use crate::front_end::analysis::is_small_prime;
use crate::middle::ir::{Expression, Node, Operation, Sign, Statement, Terms};

/// The label from which on none of `statements` can, if there is one. Those within them are left out.
pub(super) fn horizon<'a>(statements: impl IntoIterator<Item = &'a Statement>) -> Option<i64> {
    let mut horizon = Some(0);
    for statement in statements {
        statement.walk_expressions(&mut |call| {
            horizon = horizon.zip(of_call(call)).map(|(old, new)| old.max(new))
        });
    }
    horizon
}

fn of_call(call: &Expression) -> Option<i64> {
    match (call.operation(), call.operands()) {
        (Some(Operation::Exists | Operation::CreateMany), [label, ..]) => of_label(label),
        (Some(Operation::CopyMyself), [p, q, ..]) => Some(literal_prime(p)? + literal_prime(q)?),
        (Some(Operation::CopyDynast), [source, p, q, ..]) => {
            Some(of_label(source)?.max(literal_prime(p)? + literal_prime(q)?))
        }
        _ => Some(0),
    }
}

/// A constant is behind from that label on. An odd label, or one that is behind, is never such a label.
fn of_label(label: &Expression) -> Option<i64> {
    let label = Terms::of(label.clone()).collected();
    let is_odd = label.clone().into_sum().is_odd() == Some(true);
    let is_behind = label.constant <= 0
        && matches!(&label.terms[..], [(Sign::Plus, myself)] if myself.operation() == Some(Operation::Myself));
    if is_odd || is_behind { Some(0) } else { label.as_constant() }
}

fn literal_prime(prime: &Expression) -> Option<i64> {
    match &prime.node {
        Node::Two => Some(2),
        Node::Call(Operation::PrimeOrTwo, number) => {
            let number = number[0].as_number()?;
            Some(if is_small_prime(number)? { number } else { 2 })
        }
        _ => None,
    }
}
