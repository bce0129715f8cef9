//! Splits a hot loop into statements that can safely be started again.
//!
//! The word version may hand over in the middle of any statement, and the exact version then runs that statement
//! from its start. So a statement must be *restartable*: it must have no side effect before the last moment at
//! which it can hand over. And the primes that a loop has left must be in a local, which both versions can reach.
//!
//! ```text
//! for p below n               =>    let primes = primes_down_from(n)
//!   x *= read_character()           repeat
//!                                     guard assign_next(primes, p)
//!                                     let drawn = read_character()
//!                                     x *= drawn
//! ```
//!
//! After the rewrite, if `x *= drawn` overflows and is run again, the character is not read a second time.
//!
//! Afterwards the only blocks are `Steps` and `Repeat`, apart from a `Seldom`, which is a block that is rarely
//! reached. That and all within it are left as they are, because the word version never enters it.

use std::mem;

use crate::front_end::source::Span;
use crate::middle::ir::{
    Action, Block, Choice, Expression, Locals, Loop, Operation, Primes, Sort, Statement, Target,
};

/// Appends to `output` restartable statements that do what `statement` does. For a loop, the last of them is the
/// `Repeat` that runs its rounds.
pub(super) fn push_restartable(mut statement: Statement, output: &mut Block, locals: &mut Locals) {
    let span = statement.span;
    match statement.action {
        Action::Loop(prime_loop) => {
            for simpler in expand_loop(*prime_loop, span, locals) {
                push_restartable(simpler, output, locals);
            }
        }
        Action::Choose(choice) => {
            for simpler in expand_choice(*choice, span, locals) {
                push_restartable(simpler, output, locals);
            }
        }
        Action::Steps(ref mut block) | Action::Repeat(ref mut block) => {
            for inner in mem::take(block) {
                push_restartable(inner, block, locals);
            }
            output.push(statement);
        }
        _ => {
            hoist_side_effects(&mut statement, output, locals);
            output.push(statement);
        }
    }
}

/// Rewrites a loop over primes as a `Repeat` whose first guard takes the next round from a local.
fn expand_loop(prime_loop: Loop, span: Span, locals: &mut Locals) -> Block {
    let runs_every_round = prime_loop.condition.is_none() && !prime_loop.has_break();
    let start = if prime_loop.primes == Primes::Counted && runs_every_round {
        Some(Expression::call(Operation::AllRounds, [prime_loop.limit.clone()]))
    } else {
        prime_loop.start()
    };

    let mut statements = Block::new();
    let mut round = Block::new();
    // A loop with more primes than a run could use up has no start. Only its condition or a guard ends it.
    if let Some(start) = start {
        let stem = if start.sort == Sort::Rounds { "rounds" } else { "primes" };
        let (binding, remaining) = locals.bind(stem, start, span);
        statements.push(binding);
        let take_next = match prime_loop.primes {
            Primes::Counted => Expression::call(Operation::TakeRound, [remaining]),
            _ => Expression::call(Operation::AssignNext, [remaining, prime_loop.prime()]),
        };
        round.push(Statement::new(Action::Guard(take_next), span));
    }
    if let Some(condition) = prime_loop.condition {
        round.push(Statement::new(Action::Guard(condition), span));
    }
    round.extend(prime_loop.body);
    statements.push(Statement::new(Action::Repeat(round), span));
    statements
}

/// Rewrites a choice as plain steps, with a flag that says whether one of its guards has failed:
///
/// ```text
/// let is_nogo = true
/// steps
///   BODY
///   target = VALUE
///   is_nogo = false
/// steps
///   guard is_nogo
///   target = random_number()
/// ```
fn expand_choice(choice: Choice, span: Span, locals: &mut Locals) -> Block {
    let Choice { target, mut body, value } = choice;
    let mut statements = Block::new();
    let target = match target {
        Target::New(local) => {
            statements.push(Statement::new(Action::Let(local, Expression::number(0)), span));
            locals.mention(local)
        }
        Target::Place(place) => place,
    };
    let (binding, is_nogo) = locals.bind("is_nogo", Expression::bool(true), span);
    statements.push(binding);

    body.push(Statement::assignment(target.clone(), value, span));
    body.push(Statement::assignment(is_nogo.clone(), Expression::bool(false), span));
    statements.push(Statement::new(Action::Steps(body), span));

    let draw = Statement::assignment(target, Expression::call(Operation::Random, []), span);
    statements.push(Statement::guarded(is_nogo, [draw], span));
    statements
}

/// Moves each `#read#` and random number that `statement` goes on to compute with into a `let` of its own, which is
/// appended to `output`. The other calls with side effects are then moved too, so that they all still happen in the same order.
fn hoist_side_effects(statement: &mut Statement, output: &mut Block, locals: &mut Locals) {
    let is_unrepeatable = |operation| matches!(operation, Operation::Read | Operation::Random);
    if !statement.expressions().any(|whole| whole.calls(is_unrepeatable)) {
        return;
    }
    let span = statement.span;
    let is_update = matches!(statement.action, Action::Assign(_, Some(_), _));
    let mut hoist = |call: &mut Expression| {
        if call.operation().is_some_and(Operation::has_effect) {
            let (binding, local) = locals.bind("drawn", call.take(), span);
            output.push(binding);
            *call = local;
        }
    };
    for whole in statement.expressions_mut() {
        for operand in whole.operands_mut() {
            operand.rewrite(&mut hoist);
        }
        // The outermost call can stay, unless an update follows it, which may overflow.
        if is_update {
            hoist(whole);
        }
    }
}
