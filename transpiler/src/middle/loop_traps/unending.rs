//! A loop that looks like a `while`, and has a step that keeps it going whatever its guard says.

use std::collections::BTreeSet;
use std::ptr;

use super::Sequel;
use crate::front_end::diagnostic::{Code, Message};
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Program, VariableId};
use crate::middle::idioms::change::{Changes, addition};
use crate::middle::idioms::definitions::{Definitions, assigned_value};
use crate::middle::idioms::rest::changes::Round;
use crate::middle::ir::{
    Action, Change, ChangeKind, Expression, Location, Loop, Node, Operation, Operator, Sign, Sort,
    Statement, Terms,
};

/// `span` is that of the loop's statement, which reaches to the last guard that has become its condition.
pub(super) fn check(
    prime_loop: &Loop,
    span: Span,
    sequel: Sequel,
    program: &Program,
    source: &Source,
) -> Option<Message> {
    let round = Round::of(prime_loop);
    let change = round.sure_change(&prime_loop.body).or_else(|| likely_change(prime_loop))?;
    let doing = change.kind.described(program, source);
    let is_silent = !prime_loop.body.iter().any(writes);
    if let Some(condition) = &prime_loop.condition {
        if change.span.start < span.end && matches!(change.kind, ChangeKind::Counts(_)) {
            return Some(unseen_counter(change, &doing));
        }
        return (is_silent && never_changes(condition, prime_loop))
            .then(|| idle_guard(change, &doing, prime_loop));
    }

    // A loop that writes, and that nothing waits for, may be meant to go on for ever. Then its guards
    // have to show that it is not.
    let guards = guards(prime_loop);
    let guard = match guards.iter().find(|guard| guard.ends_the_work(prime_loop)) {
        Some(guard) => guard,
        None => guards.first().filter(|_| is_silent || sequel.waits_for_it)?,
    };
    let title = "this step keeps the loop going, even once its guard is nogo";
    let cure = match change.kind {
        ChangeKind::UsesPrime => {
            "to end the loop, use the prime only after the guard, or make the limit smaller"
        }
        _ => CURE,
    };
    let message = Message::new(Code::EndlessWhile, change.span, title)
        .label(format!("{doing} in every round"))
        .related(guard.statement.span, "the guard");
    Some(message.note(RULE).note(cure))
}

const RULE: &str = "a loop cannot be left: it ends early only when a whole round changes nothing";

const CURE: &str = "to end the loop, move this step after the guard, so that the guard covers it";

/// A step that no guard covers, and that moves its variable unless some number happens to be 0.
fn likely_change(prime_loop: &Loop) -> Option<Change> {
    prime_loop.body.iter().find_map(|statement| {
        let variable = moved_variable(statement, prime_loop)?;
        Some(Change { kind: ChangeKind::Counts(variable), span: statement.span })
    })
}

/// The variable, if `statement` works it out from its own old value and from what the loop never changes,
/// and nothing else in the loop assigns it. So do `n := n + minus d` and `x := 2 * x`.
fn moved_variable(statement: &Statement, prime_loop: &Loop) -> Option<VariableId> {
    let Action::Assign(place, ..) = &statement.action else { return None };
    let (location, value) =
        (place.as_place()?, assigned_value(statement).filter(|_| place.sort == Sort::INTEGER)?);
    let others = prime_loop.body.iter().filter(|other| !ptr::eq(*other, statement));
    let mut changing = Statement::writes(others);
    changing.insert(Location::Variable(prime_loop.variable));
    if changing.contains(&location)
        || value.has_effect()
        || value.reads(|location| changing.contains(&location))
    {
        return None;
    }
    // This is what the new value gains for each 1 that the old one has.
    let gain = Changes(vec![(place.clone(), Terms::of(Expression::number(1)))])
        .of_sum(&Terms::of(value.clone()))?;
    let is_idle =
        gain.as_constant() == Some(0) || Terms::difference(&value, place).as_constant() == Some(0);
    location.as_variable().filter(|_| !is_idle)
}

/// The `while` pass has ended this loop. It would no longer, if a later step came to read the counter.
fn unseen_counter(change: Change, doing: &str) -> Message {
    Message::new(Code::EndlessWhile, change.span, "this step goes on in every round, even once the guard after it is nogo")
        .label(doing)
        .note(RULE)
        .note("a plain run ends only because nothing reads the variable after the loop; with `--watch` it would not")
        .note(CURE)
}

fn idle_guard(change: Change, doing: &str, prime_loop: &Loop) -> Message {
    Message::new(
        Code::EndlessWhile,
        change.span,
        "this step keeps the loop going, and nothing changes its guard",
    )
    .label(format!("{doing} in every round"))
    .related(prime_loop.heading, "once this loop's guard is go, it stays go")
    .note(RULE)
    .note("to end the loop, let some step in it change what the guard tests")
}

fn never_changes(condition: &Expression, prime_loop: &Loop) -> bool {
    let mut written = Statement::writes(&prime_loop.body);
    written.insert(Location::Variable(prime_loop.variable));
    !condition.reads(|location| written.contains(&location))
}

fn writes(statement: &Statement) -> bool {
    statement.calls(|operation| operation == Operation::Write)
        || statement.any(&|inner| matches!(inner.action, Action::Print(_)))
}

/// The first guard of one of the branches that a round is made of.
struct Guard<'a> {
    statement: &'a Statement,
    test: &'a Expression,
    /// The index in the loop's body of the steps that it starts.
    branch: usize,
}

fn guards(prime_loop: &Loop) -> Vec<Guard<'_>> {
    let mut guards = Vec::new();
    for (branch, steps) in prime_loop.body.iter().enumerate() {
        if let Action::Steps(steps) = &steps.action
            && let Some(statement @ Statement { action: Action::Guard(test), .. }) = steps.first()
        {
            guards.push(Guard { statement, test, branch });
        }
    }
    guards
}

impl Guard<'_> {
    /// Whether it is plainly there to end what the loop does: it governs the rest of the round or all of
    /// the output, and it does not come and go as a filter does.
    fn ends_the_work(&self, prime_loop: &Loop) -> bool {
        let (before, after) =
            (&prime_loop.body[..self.branch], &prime_loop.body[self.branch + 1..]);
        let outside = || before.iter().chain(after);
        if !after.is_empty() && outside().any(writes) {
            return false;
        }
        let test = Definitions::after(before).inlined(self.test);
        let (mut counters, mut unknown) =
            (Vec::new(), BTreeSet::from([Location::Variable(prime_loop.variable)]));
        for statement in outside() {
            match counter(statement) {
                Some(counter) => counters.push(counter),
                // A number that keeps growing or shrinking passes a bound once and for all.
                None if moved_variable(statement, prime_loop).is_some()
                    && !is_toggle(statement)
                    && test.margin().is_some() => {}
                None => unknown.append(&mut Statement::writes([statement])),
            }
        }
        if test.calls(Operation::draws) || test.reads(|location| unknown.contains(&location)) {
            return false;
        }
        let changes = Changes(counters);
        test.conjuncts().into_iter().any(|part| is_final(part, &changes))
    }
}

/// Whether `statement` is like `x := 1 + minus x`.
fn is_toggle(statement: &Statement) -> bool {
    let Some(value) = assigned_value(statement) else { return false };
    let is_old_value =
        |term: &Expression| term.reads(|location| Some(location) == statement.assigned());
    Terms::of(value)
        .collected()
        .terms
        .iter()
        .any(|(sign, term)| *sign == Sign::Minus && is_old_value(term))
}

/// The place that `statement` moves by a literal, and that literal.
fn counter(statement: &Statement) -> Option<(Expression, Terms)> {
    addition(statement).filter(|(_, amount)| amount.as_constant().is_some())
}

/// Whether `test` stays nogo once it is, or else is nogo in just one round, as `i != 10` is.
fn is_final(test: &Expression, changes: &Changes) -> bool {
    let change_of = |sum: &Terms| changes.of_sum(sum)?.as_constant();
    match (&test.node, test.margin()) {
        _ if changes.is_invariant(test) => true,
        (_, Some(margin)) => change_of(&margin).is_some_and(|change| change <= 0),
        (Node::Binary(Operator::Unequal, sides), _) if sides[0].sort.is_number() => {
            change_of(&Terms::difference(&sides[0], &sides[1])).is_some()
        }
        _ => false,
    }
}
