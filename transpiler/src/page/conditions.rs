//! What a condition means, in the terms of the plain form, for the page to fill in with values.

use serde_json::{Value, json};

use crate::analysis::Facts;
use crate::idioms::comparisons;
use crate::ir::{Action, Expression, Node, Operation, Sort};
use crate::lower;
use crate::tree::{self, Program};

/// The `Term` of `data.js` for `condition`. `None` if it has a part that the page could not work out.
pub(super) fn meaning(
    condition: &tree::Expression,
    program: &Program,
    facts: &Facts,
) -> Option<Value> {
    let mut guard = lower::guard_for_page(condition, program, facts);
    // A recorded run has no host to fill a global array.
    comparisons::find_given_empty(&mut guard, &|array| !facts[array].is_changed);
    let Action::Guard(test) = &guard.action else { return None };
    term(test)
}

fn term(expression: &Expression) -> Option<Value> {
    let operands = || expression.operands().iter().map(term).collect::<Option<Vec<_>>>();
    let node = |kind: &str| Some(json!({ "kind": kind, "operands": operands()? }));
    let literal = |text: &str| Some(json!({ "kind": "literal", "text": text }));
    match &expression.node {
        Node::Number(number) => literal(&number.to_string()),
        Node::Digits(digits) => literal(digits.digits()),
        Node::Two => literal("2"),
        Node::Logic(logic, value) => literal(logic.value_name(*value)),
        Node::Variable(variable) => {
            Some(json!({ "kind": "variable", "variable": variable.index() }))
        }
        Node::Opposite(_) => node(if expression.sort == Sort::Test { "not" } else { "minus" }),
        Node::Binary(operator, _) => node(operator.symbol()),
        Node::Call(Operation::Assigned(_) | Operation::FromTest(_), operands) => term(&operands[0]),
        Node::Call(Operation::Myself, _) => node("#myself#"),
        Node::Call(Operation::Read, _) => Some(json!({ "kind": "#read#", "operands": [] })),
        Node::Call(Operation::Get, _) => node("load"),
        Node::Call(Operation::HoldsIndex, _) => node("query"),
        Node::Call(Operation::Exists | Operation::ExistsAmongOdd, _) => node("exists"),
        _ => None,
    }
}
