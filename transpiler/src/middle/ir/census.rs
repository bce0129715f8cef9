//! Counts what a program is made of, so that a test can see what a pass has rewritten.

use std::collections::BTreeMap;

use super::{Action, Expression, Listing, Loop, Node, Operation, Rest, Statement};

/// Counts the statements and expressions of `listings` by kind. Each kind has a name such as
/// "update" or "break", and the kinds that no test asks about are left out.
pub(crate) fn census(listings: &[Listing]) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    let mut count = |name: String| *counts.entry(name).or_default() += 1;
    for outer in listings.iter().flat_map(|listing| listing.blocks()).flatten() {
        outer.walk(&mut |statement| {
            for name in names_of_statement(statement) {
                count(name);
            }
            statement.walk_expressions(&mut |expression| {
                if let Some(name) = name_of_expression(expression) {
                    count(name);
                }
            });
        });
    }
    counts
}

fn names_of_statement(statement: &Statement) -> Vec<String> {
    let name = match &statement.action {
        Action::Loop(prime_loop) => return names_of_loop(prime_loop),
        Action::Assign(_, Some(_), _) => "update",
        Action::Print(text) if text.chars().count() > 1 => "print of several",
        Action::Choose(_) => "choice",
        Action::If(_, _, otherwise) if !otherwise.is_empty() => "else",
        Action::If(..) => "if",
        Action::HandOver => "hand over",
        _ => return Vec::new(),
    };
    vec![name.into()]
}

/// A loop counts once for its kind, and once more for each test that can end it early.
fn names_of_loop(prime_loop: &Loop) -> Vec<String> {
    let mut names = vec![format!("{:?} loop", prime_loop.primes)];
    if let Some(condition) = &prime_loop.condition {
        for _ in condition.conjuncts() {
            names.push("condition of a loop".into());
        }
    }
    let mut breaks = prime_loop.body.iter().filter(|statement| statement.is_guard()).count();
    if prime_loop.rest == Rest::Tested {
        // This test is one of the guards.
        names.push("test for a quiet round".into());
        breaks = breaks.saturating_sub(1);
    }
    for _ in 0..breaks {
        names.push("break".into());
    }
    names
}

fn name_of_expression(expression: &Expression) -> Option<String> {
    match &expression.node {
        Node::Binary(operator, _) => Some(operator.symbol().into()),
        Node::NoPrivates => Some("no privates".into()),
        Node::Call(Operation::Character, _) => Some("character".into()),
        Node::Call(operation, _) => Some(operation.name().into()),
        Node::OddStart(_) => Some("odd_start".into()),
        _ => None,
    }
}
