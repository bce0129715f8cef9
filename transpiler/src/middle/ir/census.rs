//! Counts what a program is made of, so that a test can see what a pass has rewritten.

use std::collections::BTreeMap;

use super::{Action, Expression, Listing, Node, Operation, Rest, Statement};

/// How many there are of each kind of statement and expression, by name.
pub(crate) fn census(listings: &[Listing]) -> BTreeMap<String, usize> {
    let mut counts = BTreeMap::new();
    let mut count = |name: String| *counts.entry(name).or_default() += 1;
    for outer in listings.iter().flat_map(|listing| listing.blocks()).flatten() {
        outer.walk(&mut |statement| {
            names_of_statement(statement).into_iter().for_each(&mut count);
            statement.walk_expressions(&mut |expression| {
                name_of_expression(expression).into_iter().for_each(&mut count);
            });
        });
    }
    counts
}

fn names_of_statement(statement: &Statement) -> Vec<String> {
    let name = match &statement.action {
        Action::Loop(prime_loop) => {
            let conditions = prime_loop.condition.iter().flat_map(Expression::conjuncts);
            let mut names = Vec::from_iter(conditions.map(|_| "condition of a loop".into()));
            names.push(format!("{:?} loop", prime_loop.primes));
            names
                .extend((prime_loop.rest == Rest::Tested).then(|| "test for a quiet round".into()));
            let breaks = prime_loop.body.iter().filter(|statement| statement.is_guard());
            names.extend(
                breaks.skip(usize::from(prime_loop.rest == Rest::Tested)).map(|_| "break".into()),
            );
            return names;
        }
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
