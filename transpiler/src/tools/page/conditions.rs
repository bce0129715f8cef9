//! What a condition means, in the terms of the plain form, for the page to fill in with values.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::front_end::analysis::Facts;
use crate::front_end::tree::{self, Kind, Program};
use crate::middle::idioms::comparisons;
use crate::middle::ir::{Action, Expression, Node, Operation, Sort};
use crate::middle::lower;

/// The `Term` of `data.js` for `condition`. `None` if it has a part that the page could not work out.
pub(super) fn meaning(
    condition: &tree::Expression,
    program: &Program,
    facts: &Facts,
) -> Option<Value> {
    let mut guard = lower::guard_for_page(condition, program, facts);
    // A recorded run has no host to fill a global array.
    comparisons::rewrite_assuming_empty(&mut guard, &|array| !facts[array].is_changed);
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

/// The numbers of the conditions whose `,then` has its value used, so that a nogo gives a random one.
pub(super) fn giving_random(program: &Program) -> BTreeSet<u32> {
    let mut found = BTreeSet::new();
    for dynast in &program.dynasts {
        find_giving_random(&dynast.body, false, &mut found);
    }
    found
}

fn find_giving_random(expression: &tree::Expression, is_used: bool, found: &mut BTreeSet<u32>) {
    let operands = expression.operands();
    for (index, operand) in operands.iter().enumerate() {
        let is_last = index + 1 == operands.len();
        let is_operand_used = match expression.kind {
            Kind::Do(_) => false,
            Kind::Sum(_) | Kind::Product(_) | Kind::Minus(_) => is_used,
            Kind::Sequence(..) | Kind::Loop(..) => is_used || !is_last,
            _ => true,
        };
        if is_used && !is_last && matches!(expression.kind, Kind::Sequence(..)) {
            found.insert(operand.number);
        }
        find_giving_random(operand, is_operand_used, found);
    }
}
