//! Finds out whether statements *look ahead*: whether they can tell if an even label above the running one
//! exists. Such a statement would notice that a skipped search has not made its copies yet.
//!
//! A statement can tell by asking `exists/dynast`, by copying from that label, or by copying to it, which
//! halts if the label is taken. Here are some examples:
//!
//! | label | when it may be an even label ahead |
//! |---|---|
//! | `2 * x + 1` | never, because it is odd |
//! | `#myself# + minus 2` | never, because it is behind |
//! | `10` | only until the running label reaches 10 |
//! | `#myself# + 4`, or `x` | at any time |

use crate::front_end::analysis::is_small_prime;
use crate::middle::ir::{Expression, Node, Operation, Sign, Statement, Terms};

/// Returns the running label from which on none of `statements` looks ahead. That is 0 if they never do, and
/// `None` if they may do so at any time.
///
/// Only the statements' own expressions are examined, so the list has to include any inner statements.
pub(super) fn lookahead_ends_at(statements: &[&Statement]) -> Option<i64> {
    let mut expressions = Vec::new();
    for statement in statements {
        statement.walk_expressions(&mut |expression| expressions.push(expression));
    }
    let mut latest = 0;
    for expression in expressions {
        latest = latest.max(end_for_call(expression)?);
    }
    Some(latest)
}

/// Returns the running label from which on `call` itself, leaving its operands aside, does not look ahead.
fn end_for_call(call: &Expression) -> Option<i64> {
    match (call.operation(), call.operands()) {
        (Some(Operation::Exists), [label]) => end_for_label(label),
        (Some(Operation::CreateMany), [source, ..]) => end_for_label(source),
        (Some(Operation::CopyMyself), [p, q, ..]) => constant_sum(p, q),
        (Some(Operation::CopyDynast), [source, p, q, ..]) => {
            Some(end_for_label(source)?.max(constant_sum(p, q)?))
        }
        _ => Some(0),
    }
}

/// Returns the running label from which on `label` is sure not to be an even label ahead.
fn end_for_label(label: &Expression) -> Option<i64> {
    let label = Terms::of(label.clone()).collected();
    let is_odd = label.clone().into_sum().is_odd() == Some(true);
    let is_running_or_behind = match &label.terms[..] {
        [(Sign::Plus, term)] => term.operation() == Some(Operation::Myself) && label.constant <= 0,
        _ => false,
    };
    if is_odd || is_running_or_behind { Some(0) } else { label.as_constant() }
}

/// Returns the label `p + q`, if both primes are constants.
fn constant_sum(p: &Expression, q: &Expression) -> Option<i64> {
    Some(constant_prime_value(p)? + constant_prime_value(q)?)
}

/// Returns the value of `prime`, if it is the literal 2, or `P?` of a small literal.
fn constant_prime_value(prime: &Expression) -> Option<i64> {
    match &prime.node {
        Node::Two => Some(2),
        Node::Call(Operation::PrimeOrTwo, operands) => {
            let number = operands[0].as_number()?;
            Some(if is_small_prime(number)? { number } else { 2 })
        }
        _ => None,
    }
}
