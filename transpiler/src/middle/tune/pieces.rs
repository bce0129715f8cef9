//! Takes a hot loop apart into statements that either happen whole or not at all.
//!
//! The version in words may give up at any statement, and the exact version then starts that
//! statement again. So a statement must have no effect before the last point at which it can fail,
//! and what is left of a loop must be in a local that both versions can reach.
//!
//! Afterwards the only blocks are steps and repetitions, apart from what is within a `Seldom`.

use std::mem;

use crate::front_end::source::Span;
use crate::middle::ir::{
    Action, Block, Choice, Expression, Locals, Loop, Operation, Primes, Sort, Statement, Target,
};

/// Adds the pieces of `statement` to `block`.
pub(super) fn take_apart(mut statement: Statement, block: &mut Block, locals: &mut Locals) {
    let span = statement.span;
    let pieces = match statement.action {
        Action::Loop(prime_loop) => of_loop(*prime_loop, span, locals),
        Action::Choose(choice) => of_choice(*choice, span, locals),
        Action::Steps(ref mut inner) | Action::Repeat(ref mut inner) => {
            mem::take(inner).into_iter().for_each(|statement| take_apart(statement, inner, locals));
            return block.push(statement);
        }
        _ => {
            draw_first(&mut statement, block, locals);
            return block.push(statement);
        }
    };
    pieces.into_iter().for_each(|action| take_apart(Statement::new(action, span), block, locals));
}

fn of_loop(prime_loop: Loop, span: Span, locals: &mut Locals) -> Vec<Action> {
    let (mut before, mut tests) = (None, Vec::new());
    let start = match (prime_loop.primes, &prime_loop.condition) {
        (Primes::Counted, None) if !prime_loop.has_break() => {
            Some(Expression::call(Operation::AllRounds, [prime_loop.limit.clone()]))
        }
        _ => prime_loop.start(),
    };
    if let Some(start) = start {
        let state =
            locals.add(if start.sort == Sort::Rounds { "rounds" } else { "primes" }, start.sort);
        let left = locals.mention(state);
        before = Some(Action::Let(state, start));
        tests.push(match prime_loop.primes {
            Primes::Counted => Expression::call(Operation::Remain, [left]),
            _ => Expression::call(Operation::AssignNext, [left, prime_loop.prime()]),
        });
    }
    let guards = tests
        .into_iter()
        .chain(prime_loop.condition)
        .map(|test| Statement::new(Action::Guard(test), span));
    let round = Action::Repeat(guards.chain(prime_loop.body).collect());
    before.into_iter().chain([round]).collect()
}

fn of_choice(
    Choice { target, mut body, value }: Choice,
    span: Span,
    locals: &mut Locals,
) -> Vec<Action> {
    let (declaration, place) = match target {
        Target::New(chosen) => {
            (Some(Action::Let(chosen, Expression::number(0))), locals.mention(chosen))
        }
        Target::Place(place) => (None, place),
    };
    let is_nogo = locals.add("is_nogo", Sort::Test);
    let assign = |place, value| Statement::new(Action::Assign(place, None, value), span);
    body.extend([
        assign(place.clone(), value),
        assign(locals.mention(is_nogo), Expression::bool(false)),
    ]);
    let draw = Statement::guarded(
        locals.mention(is_nogo),
        [assign(place, Expression::call(Operation::Random, []))],
        span,
    );
    declaration
        .into_iter()
        .chain([Action::Let(is_nogo, Expression::bool(true)), Action::Steps(body), draw.action])
        .collect()
}

/// Gives each `#read#` and random number within `statement` a statement of its own. Whatever may
/// fault goes with them, to keep its turn.
fn draw_first(statement: &mut Statement, block: &mut Block, locals: &mut Locals) {
    let draws = |expression: &Expression| {
        expression.calls(|operation| matches!(operation, Operation::Read | Operation::Random))
    };
    if !statement.expressions().any(draws) {
        return;
    }
    let (span, is_update) =
        (statement.span, matches!(statement.action, Action::Assign(_, Some(_), _)));
    let mut save = |expression: &mut Expression| {
        if expression.operation().is_some_and(Operation::has_effect) {
            let local = locals.add("drawn", expression.sort);
            let value = mem::replace(expression, locals.mention(local));
            block.push(Statement::new(Action::Let(local, value), span));
        }
    };
    for whole in statement.expressions_mut() {
        whole.operands_mut().iter_mut().for_each(|operand| operand.rewrite(&mut save));
        if is_update {
            save(whole);
        }
    }
}
