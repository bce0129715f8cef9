//! Tests that the verifier finds each kind of mistake.

use super::{DEEPEST, Phase, check};
use crate::front_end::tree::Variables;
use crate::middle::ir::{Action, Body, Expression, Locals, Node, Operation, Sort, Statement};

/// What the verifier says of the statements that `make` gives.
fn complaint(phase: Phase, make: fn(&mut Locals) -> Vec<Action>) -> &'static str {
    let mut locals = Locals::default();
    let actions = make(&mut locals).into_iter();
    let block = actions.map(|action| Statement::new(action, Default::default())).collect();
    let body = Body::new(0, block, locals);
    check(body.listing(), phase, &Variables::default()).err().unwrap_or("nothing")
}

fn call(operation: Operation, operands: impl Into<Vec<Expression>>) -> Vec<Action> {
    vec![Action::Evaluate(Expression::call(operation, operands))]
}

#[test]
fn an_operand_must_be_of_its_sort() {
    let faults: [fn(&mut Locals) -> Vec<Action>; 4] = [
        |_| vec![Action::Evaluate(Expression::bool(true).and(Expression::number(1)))],
        |_| call(Operation::Exists, [Expression::bool(true)]),
        |_| call(Operation::Exists, []),
        |_| call(Operation::Get, [Expression::number(0), Expression::number(0)]),
    ];
    for fault in faults {
        assert_eq!(complaint(Phase::Shared, fault), "an operand is of the wrong sort");
    }
    assert_eq!(
        complaint(Phase::Shared, |_| call(Operation::Exists, [Expression::two()])),
        "nothing"
    );
}

#[test]
fn a_local_keeps_its_sort_and_its_scope() {
    let of_another_sort =
        |locals: &mut Locals| vec![Action::Let(locals.add("x", Sort::Test), Expression::number(1))];
    assert_eq!(complaint(Phase::Shared, of_another_sort), "a place gets a value of another sort");

    let mentioned_as_its_value = |locals: &mut Locals| {
        let sum = locals.add("sum", Sort::INTEGER);
        let place = Expression { node: Node::Local(sum), sort: Sort::PRIME };
        vec![Action::Let(sum, Expression::two()), Action::Assign(place, None, Expression::two())]
    };
    assert_eq!(
        complaint(Phase::Shared, mentioned_as_its_value),
        "an expression claims a sort that it has not"
    );

    let after_its_block = |locals: &mut Locals| {
        let local = locals.add("x", Sort::INTEGER);
        let binding = Statement::new(Action::Let(local, Expression::two()), Default::default());
        vec![Action::Steps(vec![binding]), Action::Evaluate(locals.mention(local))]
    };
    assert_eq!(complaint(Phase::Shared, after_its_block), "a local is out of scope");
}

#[test]
fn a_statement_keeps_to_its_phase_and_its_place() {
    let repeat = |_: &mut Locals| vec![Action::Repeat(Vec::new())];
    assert_eq!(complaint(Phase::Tuned, repeat), "nothing");
    assert_eq!(complaint(Phase::Plain, repeat), "a statement does not belong to this phase");
    assert_eq!(
        complaint(Phase::Plain, |_| call(Operation::IsLabelOdd, [])),
        "an expression does not belong to this phase"
    );
    assert_eq!(
        complaint(Phase::Shared, |_| vec![Action::Guard(Expression::bool(true))]),
        "a guard has nothing to leave"
    );
}

#[test]
fn an_expression_is_not_too_deep_for_rustc() {
    let nest = |_: &mut Locals| {
        vec![Action::Evaluate((0..DEEPEST).fold(Expression::two(), |inner, _| inner.negated()))]
    };
    assert_eq!(complaint(Phase::Shared, nest), "a value is too deep");
}
