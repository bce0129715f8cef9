//! Replaces a `while` loop that only subtracts and counts by a division.
//!
//! ```text
//! for p below 99 while n >= y    =>    let times = divide(n, y, 99)
//!   n -= y                             n -= y * times
//!   x += 1                             x += times
//! ```
//!
//! # Proof
//!
//! Let every statement of the loop be an *update*, which adds a loop-invariant amount to a variable
//! or to an entry of an array. Write the condition as `margin >= 0`; above, the margin is `n - y`.
//! Let the updates together take the same amount from the margin in each round, and call that the
//! `divisor`.
//!
//! Round k, counted from 1, then runs if `margin - (k - 1) * divisor >= 0` and all the rounds before
//! it ran. That makes `(margin + divisor) / divisor` rounds, unless the primes run out first, and each
//! update adds its amount that many times. `Runtime::divide` takes the loop's limit so that it can
//! allow for the primes running out. It also deals with a divisor that is not positive.
//!
//! # Temporaries
//!
//! A round may also work things out in temporaries. [`round`] inlines these, so that the proof
//! applies. A temporary that is live after the loop is then given the value that the loop would have
//! left in it. That value comes from one of two rounds:
//!
//! - The *last full round* is the last one that gets past the guards.
//! - A *skipped round* is one whose guard is nogo. It still assigns the temporaries that come before
//!   that guard. There is such a round unless the full rounds have used up all the primes.

mod round;
#[cfg(test)]
mod tests;

use std::{mem, slice};

use super::induction::{Increment, Increments};
use super::while_loops::with_prime_at_two;
use crate::front_end::source::Span;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Body, Expression, Locals, Loop, Node, Operation, Operator, Order, Sign,
    Statement, Terms, VariableSet,
};
use round::NormalisedRound;

/// The runtime can count the primes up to 10 to this power. With a higher limit, a division either
/// shows that there are more primes than it needs, or else faults.
const COUNTED_EXPONENT: u32 = 16;

/// Runs the pass `division`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    for body in super::with_loops(bodies) {
        let liveness = context.liveness(body);
        let Body { block, locals, .. } = body;
        let mut has_divided = false;
        liveness.rewrite(block, Order::InnermostFirst, &mut |_, statement, live_after| {
            if let Some(steps) = as_division(statement, live_after, locals) {
                statement.action = Action::Steps(steps);
                has_divided = true;
            }
        });
        if has_divided {
            flatten_unguarded_steps(block);
        }
    }
}

/// Returns the steps that replace `statement`, if it is a loop that divides.
fn as_division(
    statement: &Statement,
    live_after: &VariableSet,
    locals: &mut Locals,
) -> Option<Block> {
    let Action::Loop(prime_loop) = &statement.action else { return None };
    let round = NormalisedRound::of(prime_loop, live_after)?;
    let division = Division::of(&round, prime_loop)?;
    let steps = division.into_steps(round, prime_loop, statement.span, locals)?;
    if live_after.contains(prime_loop.variable) {
        let work = Statement::new(Action::Steps(steps), statement.span);
        return Some(with_prime_at_two(prime_loop, work));
    }
    Some(steps)
}

/// Replaces each block of steps that has no guard by its statements. A division takes the place of its
/// loop as such a block, and most divisions need none.
fn flatten_unguarded_steps(block: &mut Block) {
    for mut statement in mem::take(block) {
        for inner in statement.blocks_mut() {
            flatten_unguarded_steps(inner);
        }
        match &mut statement.action {
            Action::Steps(steps) if !steps.iter().any(Statement::is_guard) => {
                if let Some(first) = steps.first_mut() {
                    first.quoted_step = statement.quoted_step.or(first.quoted_step);
                }
                block.append(steps);
            }
            _ => block.push(statement),
        }
    }
}

/// The division that gives the number of full rounds of a loop.
struct Division {
    /// A loop-invariant test. If it fails, the updates are not made at all.
    precondition: Option<Expression>,
    dividend: Expression,
    divisor: Expression,
}

impl Division {
    /// Finds the division for `prime_loop`, whose body is `round`, if the proof applies to it.
    fn of(round: &NormalisedRound, prime_loop: &Loop) -> Option<Self> {
        let increments = round.updates.iter().map(Increment::made_by).collect::<Option<_>>()?;
        let increments = Increments(increments);
        let mut operands =
            round.updates.iter().flat_map(Statement::expressions).flat_map(index_and_amount);
        if !operands.all(|operand| increments.is_invariant(operand)) {
            return None;
        }
        let tests = round.guards.iter().flat_map(Expression::conjuncts);
        let (invariant_tests, varying_tests): (Vec<_>, Vec<_>) =
            tests.partition(|test| increments.is_invariant(test));
        let [varying_test] = varying_tests[..] else { return None };

        let margin = varying_test.margin()?;
        let mut divisor = Terms::default();
        divisor.add_all(Sign::Minus, increments.of_sum(&margin)?);
        if divisor.as_constant().is_some_and(|divisor| divisor <= 0) {
            return None;
        }
        let mut dividend = margin;
        dividend.add_all(Sign::Plus, divisor.clone());

        // If every amount turns out to be 0, then the first round is quiet and the loop is over. The
        // precondition then skips the division, which would have to count all the primes.
        let mut preconditions: Vec<_> = invariant_tests.into_iter().cloned().collect();
        let may_be_quiet =
            divisor.as_constant().is_none() && !prime_loop.is_limit_below(Loop::LEAST_LONG_LIMIT);
        if may_be_quiet && let Some(changes_something) = increments.any_nonzero_condition() {
            // That quiet round would still have assigned these temporaries.
            if round.assigns_live_temporary_after_guards() {
                return None;
            }
            preconditions.push(changes_something);
        }
        Some(Self {
            precondition: preconditions.into_iter().reduce(Expression::and),
            dividend: dividend.simplified().into_sum(),
            divisor: divisor.into_sum(),
        })
    }

    /// Builds the steps that replace `prime_loop`, whose statement has this `span`. Returns `None` if
    /// the final value of a live temporary cannot be worked out.
    fn into_steps(
        self,
        round: NormalisedRound,
        prime_loop: &Loop,
        span: Span,
        locals: &mut Locals,
    ) -> Option<Block> {
        let surely_skips_a_round =
            prime_loop.limit_reaches_ten_to_the(COUNTED_EXPONENT as usize + 1);
        let last_full_round = round.assignments_of_last_full_round(surely_skips_a_round)?;
        let skipped_round = round.assignments_of_skipped_round();

        let quotient = divide(self.dividend, self.divisor, prime_loop);
        let times_local = locals.add("times", quotient.sort);
        let times = locals.mention(times_local);
        let bind_times = |value| Statement::new(Action::Let(times_local, value), span);

        let has_live_temporaries = !last_full_round.is_empty() || !skipped_round.is_empty();
        let mut steps = match self.precondition {
            None => vec![bind_times(quotient)],
            // The temporaries are assigned even if the precondition fails, so it covers only the
            // division itself.
            Some(test) if has_live_temporaries => {
                let assignment = Statement::assignment(times.clone(), quotient, span);
                let divide_if_allowed = Statement::guarded(test, [assignment], span);
                vec![bind_times(Expression::number(0)), divide_if_allowed]
            }
            Some(test) => vec![Statement::new(Action::Guard(test), span), bind_times(quotient)],
        };
        for mut update in round.updates {
            multiply_amount(&mut update, &times);
            steps.push(update);
        }

        if !last_full_round.is_empty() {
            let has_run =
                Expression::binary(times.clone(), Operator::Greater, Expression::number(0));
            steps.push(Statement::guarded(has_run, last_full_round, span));
        }
        if skipped_round.is_empty() {
            return Some(steps);
        }
        if surely_skips_a_round {
            steps.push(Statement::new(Action::Steps(skipped_round), span));
        } else {
            // The limit is saved first, because the updates may change what it reads.
            let (binding, limit) = locals.bind("limit", prime_loop.limit.clone(), span);
            steps.insert(0, binding);
            let skips_a_round = has_more_primes_than(times, &Loop { limit, ..prime_loop.clone() });
            steps.push(Statement::guarded(skips_a_round, skipped_round, span));
        }
        Some(steps)
    }
}

/// Returns the call that gives the quotient, or the number of primes of `prime_loop` if that is less.
fn divide(dividend: Expression, divisor: Expression, prime_loop: &Loop) -> Expression {
    let limit = prime_loop.limit.clone();
    if prime_loop.is_limit_below(10_i64.pow(COUNTED_EXPONENT) + 1) {
        return Expression::call(Operation::Divide, [dividend, divisor, limit]);
    }
    let position = Expression::other(Node::Position(prime_loop.heading));
    Expression::call(Operation::TryDivide, [dividend, divisor, limit, position])
}

/// Returns the test that `prime_loop` has more than `count` primes. It divides `count + 1` by 1, which
/// falls short only if the primes run out.
fn has_more_primes_than(count: Expression, prime_loop: &Loop) -> Expression {
    let one_more = Expression::binary(count.clone(), Operator::Add, Expression::number(1));
    let available = divide(one_more, Expression::number(1), prime_loop);
    Expression::binary(available, Operator::Greater, count)
}

/// Makes `update` add `times` as much.
fn multiply_amount(update: &mut Statement, times: &Expression) {
    for expression in update.expressions_mut() {
        let amount = match &mut expression.node {
            Node::Call(Operation::AddAt, operands) => &mut operands[2],
            _ => expression,
        };
        *amount = Expression::product(amount.take(), times.clone());
    }
}

/// Takes the one `expression` of an update, and returns the parts that have to be loop-invariant: the
/// index and the amount of an `add_at`, or just the amount of a `+=` or a `-=`.
fn index_and_amount(expression: &Expression) -> &[Expression] {
    match &expression.node {
        Node::Call(Operation::AddAt, operands) => &operands[1..],
        _ => slice::from_ref(expression),
    }
}
