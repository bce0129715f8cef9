//! Warns about a loop that looks like a `while`, but has a step that keeps it going whatever its guard
//! says.
//!
//! ```text
//! for p below 10^30
//!   n += 1
//!   steps
//!     guard n <= 10
//!     write(n)
//! ```
//!
//! A loop ends early only after a round that changes nothing. Here `n += 1` goes on changing `n` long
//! after the guard has turned nogo.
//!
//! The checks are heuristics. A loop may be meant to run for ever, so most of this file is about telling
//! whether its author expected it to end.

use std::collections::BTreeSet;
use std::ptr;

use super::Afterwards;
use crate::front_end::diagnostic::{Code, Message};
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Program, VariableId};
use crate::middle::idioms::definitions::{Definitions, assigned_value};
use crate::middle::idioms::induction::{Increment, Increments};
use crate::middle::idioms::rest::sure_changes::RoundSummary;
use crate::middle::ir::{
    Action, Change, ChangeKind, Expression, Location, Loop, Node, Operation, Operator, Sign, Sort,
    Statement, Terms,
};

/// The rule of the language that every warning here explains.
const RULE: &str = "a loop cannot be left: it ends early only when a whole round changes nothing";

/// The usual advice.
const CURE: &str = "to end the loop, move this step after the guard, so that the guard covers it";

/// Returns the warning for `prime_loop`, if it has this mistake.
///
/// `span` is the span of the loop's statement. It reaches from the heading to the last guard that has
/// become part of the loop's condition.
pub(super) fn check(
    prime_loop: &Loop,
    span: Span,
    afterwards: Afterwards,
    program: &Program,
    source: &Source,
) -> Option<Message> {
    let sure_change = RoundSummary::of(prime_loop).sure_change(&prime_loop.body);
    let change = sure_change.or_else(|| likely_change(prime_loop))?;
    let description = change.kind.described(program, source);
    let is_silent = !prime_loop.body.iter().any(writes_output);

    if let Some(condition) = &prime_loop.condition {
        let is_before_guard = change.span.start < span.end;
        if is_before_guard && matches!(change.kind, ChangeKind::Counts(_)) {
            return Some(dead_counter_warning(change, &description));
        }
        if is_silent && is_loop_invariant(condition, prime_loop) {
            return Some(invariant_guard_warning(change, &description, prime_loop));
        }
        return None;
    }

    // A loop that writes output, and that no other step waits for, may be meant to go on for ever. Such a
    // loop gets a warning only if one of its guards is plainly meant to end it.
    let guards = leading_guards(prime_loop);
    let guard = match guards.iter().find(|guard| guard.is_meant_to_end(prime_loop)) {
        Some(guard) => guard,
        None if is_silent || afterwards.has_more_steps => guards.first()?,
        None => return None,
    };
    Some(uncovered_step_warning(change, &description, guard))
}

/// Words the warning for a `change` that `guard` does not cover.
fn uncovered_step_warning(change: Change, description: &str, guard: &LeadingGuard) -> Message {
    let title = "this step keeps the loop going, even once its guard is nogo";
    let cure = match change.kind {
        ChangeKind::UsesPrime => {
            "to end the loop, use the prime only after the guard, or make the limit smaller"
        }
        _ => CURE,
    };
    Message::new(Code::EndlessWhile, change.span, title)
        .label(format!("{description} in every round"))
        .related(guard.span, "the guard")
        .note(RULE)
        .note(cure)
}

/// Words the warning for a counter before the guard, in a loop that the pass `while` has ended all the
/// same. That pass could do so only because the counter is dead after the loop, which is easily undone.
fn dead_counter_warning(change: Change, description: &str) -> Message {
    let title = "this step goes on in every round, even once the guard after it is nogo";
    Message::new(Code::EndlessWhile, change.span, title)
        .label(description)
        .note(RULE)
        .note("a plain run ends only because nothing reads the variable after the loop; with `--watch` it would not")
        .note(CURE)
}

/// Words the warning for a loop whose condition is loop-invariant, and so never turns nogo.
fn invariant_guard_warning(change: Change, description: &str, prime_loop: &Loop) -> Message {
    let title = "this step keeps the loop going, and nothing changes its guard";
    Message::new(Code::EndlessWhile, change.span, title)
        .label(format!("{description} in every round"))
        .related(prime_loop.heading, "once this loop's guard is go, it stays go")
        .note(RULE)
        .note("to end the loop, let some step in it change what the guard tests")
}

/// Finds a step that no guard covers, and that changes its variable in every round unless some number
/// happens to be 0.
fn likely_change(prime_loop: &Loop) -> Option<Change> {
    prime_loop.body.iter().find_map(|statement| {
        let variable = recurrence_variable(statement, prime_loop)?;
        Some(Change { kind: ChangeKind::Counts(variable), span: statement.span })
    })
}

/// Returns the integer variable that `statement` assigns, if the statement is a *linear recurrence*, such
/// as `n := n + minus d` or `x := 2 * x`.
///
/// The new value has to be worked out from the old value and from loop-invariant ones, and nothing else in
/// the loop may assign the variable. `statement` must be directly in the loop's body.
fn recurrence_variable(statement: &Statement, prime_loop: &Loop) -> Option<VariableId> {
    let Action::Assign(place, ..) = &statement.action else { return None };
    if place.sort != Sort::INTEGER {
        return None;
    }
    let variable = place.as_variable()?;
    let value = assigned_value(statement)?;

    let others = prime_loop.body.iter().filter(|other| !ptr::eq(*other, statement));
    let mut written_elsewhere = Statement::writes(others);
    written_elsewhere.insert(Location::Variable(prime_loop.variable));
    if written_elsewhere.contains(&Location::Variable(variable))
        || value.has_effect()
        || value.reads(|location| written_elsewhere.contains(&location))
    {
        return None;
    }

    // The coefficient of the old value is what the new value gains if the old one grows by 1.
    let coefficient = Increments::single(place, 1).of_sum(&Terms::of(value.clone()))?;
    let ignores_old_value = coefficient.as_constant() == Some(0);
    let keeps_old_value = Terms::difference(&value, place).as_constant() == Some(0);
    if ignores_old_value || keeps_old_value { None } else { Some(variable) }
}

/// Whether `prime_loop` changes nothing that `test` reads.
fn is_loop_invariant(test: &Expression, prime_loop: &Loop) -> bool {
    let mut written = Statement::writes(&prime_loop.body);
    written.insert(Location::Variable(prime_loop.variable));
    !test.reads(|location| written.contains(&location))
}

fn writes_output(statement: &Statement) -> bool {
    statement.calls(|operation| operation == Operation::Write)
        || statement.any(&|inner| matches!(inner.action, Action::Print(_)))
}

/// A guard that starts a block of steps, where that block is directly in a loop's body.
struct LeadingGuard<'a> {
    span: Span,
    test: &'a Expression,
    /// The index of its block among the statements of the loop's body.
    block_index: usize,
}

fn leading_guards(prime_loop: &Loop) -> Vec<LeadingGuard<'_>> {
    let mut guards = Vec::new();
    for (block_index, statement) in prime_loop.body.iter().enumerate() {
        if let Action::Steps(steps) = &statement.action
            && let Some(first) = steps.first()
            && let Action::Guard(test) = &first.action
        {
            guards.push(LeadingGuard { span: first.span, test, block_index });
        }
    }
    guards
}

impl LeadingGuard<'_> {
    /// Whether this guard is plainly there to end the loop. Two things have to hold:
    ///
    /// - It covers all the rest of the round, or else all of the loop's output.
    /// - It does not switch back and forth between go and nogo, as a guard that filters does.
    fn is_meant_to_end(&self, prime_loop: &Loop) -> bool {
        let before = &prime_loop.body[..self.block_index];
        let after = &prime_loop.body[self.block_index + 1..];
        let uncovered = || before.iter().chain(after);
        if !after.is_empty() && uncovered().any(writes_output) {
            return false;
        }

        // Once the guard is nogo, only the uncovered statements can change what it reads.
        let test = Definitions::after(before).inlined(self.test);
        let compares_by_size = test.margin().is_some();
        let mut literal_increments = Vec::new();
        let mut unpredictable = BTreeSet::from([Location::Variable(prime_loop.variable)]);
        for statement in uncovered() {
            if let Some(increment) = Increment::made_by(statement)
                && increment.amount.as_constant().is_some()
            {
                literal_increments.push(increment);
                continue;
            }
            // A number that keeps growing or shrinking passes a bound once and for all.
            let moves_one_way =
                recurrence_variable(statement, prime_loop).is_some() && !is_toggle(statement);
            if !(moves_one_way && compares_by_size) {
                unpredictable.append(&mut Statement::writes([statement]));
            }
        }
        if test.calls(Operation::is_unrepeatable)
            || test.reads(|location| unpredictable.contains(&location))
        {
            return false;
        }
        let increments = Increments(literal_increments);
        test.conjuncts().into_iter().any(|part| is_stopping_test(part, &increments))
    }
}

/// Whether `statement` subtracts the old value of its variable, as `x := 1 + minus x` does. The variable
/// then swings to and fro.
fn is_toggle(statement: &Statement) -> bool {
    let Some(value) = assigned_value(statement) else { return false };
    let reads_old_value =
        |term: &Expression| term.reads(|location| Some(location) == statement.assigned());
    let sum = Terms::of(value).collected();
    sum.terms.iter().any(|(sign, term)| *sign == Sign::Minus && reads_old_value(term))
}

/// Whether `test` looks like the test of a `while`, in a loop whose rounds make these `increments`. It
/// does if it stays nogo once it is nogo, or if it is nogo in just one round, as `i != 10` is.
fn is_stopping_test(test: &Expression, increments: &Increments) -> bool {
    if increments.is_invariant(test) {
        return true;
    }
    if let Some(margin) = test.margin() {
        return increments.constant_increment_of(&margin).is_some_and(|increment| increment <= 0);
    }
    match &test.node {
        Node::Binary(Operator::Unequal, sides) if sides[0].sort.is_number() => {
            increments.constant_increment_of(&Terms::difference(&sides[0], &sides[1])).is_some()
        }
        _ => false,
    }
}
