//! All that is done only to keep rustc and clippy content.
//!
//! A program may well subtract a number from itself, or assign one that it never reads. Both tools
//! take such things for slips, and the plain form has no `allow`.

use std::mem;

use crate::ir::{
    Access, Action, Block, Body, Expression, Function, Liveness, Node, Operation, Operator, Order,
    Precedence, Primes, Sort, State, Statement,
};
use crate::middle::PassContext;
use crate::tree::{Type, VariableId};

/// Clippy objects to `a - a`, to `a == a`, and to two tests of the same two things in one condition.
/// It compares no expression that has a call in it, so one operand gets a `clone`.
pub(crate) fn avoid(bodies: &mut [Body], _: &PassContext) {
    for statement in bodies.iter_mut().flat_map(|body| &mut body.block) {
        statement.rewrite(&mut |statement| {
            for whole in statement.expressions_mut() {
                whole.rewrite(&mut make_strict);
                disguise_repeats(whole);
            }
            // It also objects to an `if` whose two branches are the same.
            if let Action::Choose(choice) = &mut statement.action
                && choice.value.operation() == Some(Operation::Random)
            {
                choice.value =
                    Expression::call(Operation::Clone(Type::Integer), [choice.value.take()]);
            }
        });
    }
}

/// Clippy would rather have `a > b` than `a - 1 >= b` or `a >= b + 1`.
fn make_strict(test: &mut Expression) {
    let Node::Binary(operator, sides) = &mut test.node else { return };
    let (greater, lesser, strict) = match (*operator, &mut **sides) {
        (Operator::GreaterOrEqual, [left, right]) => (left, right, Operator::Greater),
        (Operator::LessOrEqual, [left, right]) => (right, left, Operator::Less),
        _ => return,
    };
    for (side, step) in [(greater, Operator::Subtract), (lesser, Operator::Add)] {
        if let Node::Binary(own, terms) = &mut side.node
            && *own == step
            && terms[1].as_number() == Some(1)
        {
            (*side, *operator) = (terms[0].take(), strict);
            return;
        }
    }
}

fn disguise_repeats(whole: &mut Expression) {
    let mut compared: Vec<[Expression; 2]> = Vec::new();
    whole.rewrite(&mut |expression| {
        let is_comparison = expression.precedence() == Precedence::Comparison;
        let has_call = expression.calls(|_| true);
        let Node::Binary(operator, sides) = &mut expression.node else { return };
        if has_call || !(is_comparison || *operator == Operator::Subtract) {
            return;
        }
        let [left, right] = &**sides;
        let is_same_pair = |[first, second]: &[Expression; 2]| {
            (first.is_like(left) && second.is_like(right))
                || (first.is_like(right) && second.is_like(left))
        };
        if left.is_like(right) || (is_comparison && compared.iter().any(is_same_pair)) {
            sides.iter_mut().rev().any(clone_a_name);
        } else if is_comparison {
            compared.push((**sides).clone());
        }
    });
}

/// A variable, a local or `Prime::TWO`. Says whether there was one.
fn clone_a_name(expression: &mut Expression) -> bool {
    let is_name = matches!(expression.node, Node::Variable(_) | Node::Local(_) | Node::Two);
    match expression.sort {
        Sort::Value(ty @ (Type::Integer | Type::Prime)) if is_name => {
            *expression = Expression::call(Operation::Clone(ty), [expression.take()]);
            true
        }
        _ => expression.operands_mut().iter_mut().any(clone_a_name),
    }
}

/// Whether clippy might take the two for the same, and so object to them as an `if` and its `else`.
pub(super) fn may_be_alike(first: &Block, second: &Block) -> bool {
    let is_alike = |(first, second): (&Statement, &Statement)| match (&first.action, &second.action)
    {
        (Action::Print(first), Action::Print(second)) => first == second,
        (Action::Assign(place, operator, _), Action::Assign(other, theirs, _))
            if operator != theirs || (place.as_variable().is_some() && !place.is_like(other)) =>
        {
            false
        }
        (ours, theirs) => {
            mem::discriminant(ours) == mem::discriminant(theirs)
                && first.expressions().zip(second.expressions()).all(|(ours, theirs)| {
                    ours.is_like(theirs) || ours.any(&|inner| matches!(inner.node, Node::Local(_)))
                })
                && first
                    .blocks()
                    .zip(second.blocks())
                    .all(|(ours, theirs)| may_be_alike(ours, theirs))
        }
    };
    first.len() == second.len() && first.iter().zip(second).all(is_alike)
}

/// Whether a variable that `function` keeps in a local gets a value there that it never reads. rustc
/// warns of that, so the function has to expect the warning, and has to be right about it.
pub(super) fn has_unread_value(function: &Function) -> bool {
    let is_local = |variable: VariableId| {
        let binding = function.bindings.get(&State::Variable(variable));
        binding.is_some_and(|binding| matches!(binding.access, Access::Owned | Access::Mutable))
    };
    let mut body = function.body.clone();
    body.iter_mut().for_each(|statement| statement.rewrite(&mut as_rustc_sees_it));

    let (liveness, mut is_unread) = (Liveness::default(), false);
    liveness.rewrite(&mut body, Order::InnermostFirst, &mut |_, statement, live| {
        let assigned = statement
            .assigned()
            .and_then(State::as_variable)
            .filter(|&variable| is_local(variable));
        let is_update = matches!(statement.action, Action::Assign(_, Some(_), _));
        is_unread |= !is_update && assigned.is_some_and(|variable| !live.contains(variable));
    });
    let at_start = liveness.exposed(&body);
    let mut bound = function.bindings.keys().filter_map(|state| state.as_variable());
    is_unread || bound.any(|variable| is_local(variable) && !at_start.contains(variable))
}

/// A `for` starts each round with an assignment. A `while` lends its variable, which counts as a read.
fn as_rustc_sees_it(statement: &mut Statement) {
    let Action::Loop(prime_loop) = &mut statement.action else { return };
    if !prime_loop.primes.are_assigned() {
        return;
    }
    prime_loop.primes = Primes::Counted;
    let prime = Expression::variable(prime_loop.variable, Type::Prime);
    let action = match prime_loop.condition {
        Some(_) => Action::Evaluate(prime),
        None => Action::Assign(prime, None, Expression::number(2)),
    };
    prime_loop.body.insert(0, Statement::new(action, statement.span));
}

#[cfg(test)]
#[test]
fn only_what_looks_like_a_slip_is_disguised() {
    crate::middle::testing::check(
        "lints",
        "do $n := $x + minus $x ,then do $n := $a[0] + minus $a[0] ,then IF $x >= $y; IF $y >= $x; IF $n >= $x; write $n",
        "|n = x - clone(x)
         |n = a[0] - a[0]
         |if y <= x && x <= clone(y) && x <= n
         |  write(n)",
    );
}

#[cfg(test)]
#[test]
fn a_one_is_dropped_only_where_a_strict_comparison_means_the_same() {
    let printed =
        |test: &str| crate::middle::testing::after("lints", &format!("IF {test}; write $n"));
    assert!(printed("0 >= #read# + #read# + 1").contains("+ read_character() < 0"));
    assert!(printed("$x + 1 >= $y").contains("y <= x + 1"));
    assert!(printed("0 >= #read# + #read# + 2").contains("+ read_character() + 2 <= 0"));
}
