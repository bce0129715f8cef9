//! Finds the statements that are sure to keep a round from being quiet.
//!
//! Such a statement makes a *sure change*. Examples are a `write`, and an `n += 1` where nothing in
//! the loop moves `n` back. A loop that makes a sure change in every round never comes to rest, so it
//! needs no check. The warnings in `loop_traps` also use this, to name the step that keeps a loop going.

use std::collections::{BTreeMap, BTreeSet};

use super::input::{fails_exactly_at_end_of_input, reads_input, result_at_end_of_input};
use crate::front_end::tree::VariableId;
use crate::middle::idioms::definitions::Definitions;
use crate::middle::idioms::induction::{Increment, keeps_failing_as_prime_falls};
use crate::middle::idioms::outer_locals_written;
use crate::middle::ir::{
    Action, Change, ChangeKind, Expression, Liveness, Location, Loop, Operation, Statement,
};

/// What is known about the body of a loop as a whole. This is needed to judge any one statement in it.
#[derive(Clone)]
pub(crate) struct RoundSummary {
    /// The loop's variable, or `None` if no round reads it before overwriting it.
    pub(super) variable_if_read: Option<Expression>,
    /// The loop-carried variables, other than the loop's own.
    pub(super) carried: BTreeSet<Location>,
    /// The variables that the loop only ever moves in one direction, by adding literals.
    monotonic: BTreeSet<VariableId>,
}

impl RoundSummary {
    pub(crate) fn of(prime_loop: &Loop) -> Self {
        // If the prime is watched, the body starts by reporting it. That does not count as a use.
        let body = match &prime_loop.body[..] {
            [first, rest @ ..] if is_watch_report(first) => rest,
            body => body,
        };
        let prime = Location::Variable(prime_loop.variable);
        let is_prime_used = Liveness::default().read_before_set(body).contains(prime_loop.variable)
            || prime_loop.condition.iter().any(|test| test.reads(|location| location == prime));
        let mut carried = loop_carried(prime_loop.condition.as_ref(), body);
        carried.remove(&prime);
        Self {
            variable_if_read: is_prime_used.then(|| prime_loop.prime()),
            carried,
            monotonic: monotonic_variables(body),
        }
    }

    /// Returns the summary to use inside an inner loop over the same variable. There the variable
    /// holds the inner loop's prime, so reading it is no use of the outer one.
    pub(super) fn without_prime(&self) -> Self {
        Self { variable_if_read: None, ..self.clone() }
    }

    /// Finds a change that every round of `prime_loop` makes, except perhaps a round after which the
    /// loop ends anyway.
    pub(super) fn change_in_every_round(&self, prime_loop: &Loop) -> Option<Change> {
        let body = &prime_loop.body;
        if let Some(condition) = &prime_loop.condition
            && let Some(kind) = self.change_implied_by_condition(condition, body)
        {
            return Some(Change { kind, span: prime_loop.heading });
        }
        for (index, statement) in body.iter().enumerate() {
            // A guard that is directly in the body ends the loop, so the scan can go on past it.
            if let Action::Guard(test) = &statement.action
                && let Some(kind) = self.change_implied_by_passing_guard(test, &body[..index])
            {
                return Some(Change { kind, span: statement.span });
            }
            if let Some(change) = self.change_by(statement) {
                return Some(change);
            }
        }
        None
    }

    /// Finds a change that a round must have made, if the loop's `condition` lets another follow it.
    fn change_implied_by_condition(
        &self,
        condition: &Expression,
        body: &[Statement],
    ) -> Option<ChangeKind> {
        if self.reads_prime(condition) {
            return Some(ChangeKind::UsesPrime);
        }
        // Suppose that the condition fails whenever the round's `#read#` has given -1. Then any round
        // that is followed by another has taken a character.
        let next_condition = Definitions::after(body).inlined(condition);
        let needs_input =
            |test: &Expression| reads_input(test) && result_at_end_of_input(test) == Some(false);
        next_condition.conjuncts().into_iter().any(needs_input).then_some(ChangeKind::Reads)
    }

    /// Finds a change that a round must have made, if it runs the `earlier` statements and then gets
    /// past a guard with this `test`.
    fn change_implied_by_passing_guard(
        &self,
        test: &Expression,
        earlier: &[Statement],
    ) -> Option<ChangeKind> {
        if self.reads_prime(test) {
            return Some(ChangeKind::UsesPrime);
        }
        let test = Definitions::after(earlier).inlined(test);
        fails_exactly_at_end_of_input(&test).then_some(ChangeKind::Reads)
    }

    /// Finds a change that is made whenever `block` starts, before any of its guards can leave it.
    pub(crate) fn sure_change<'a>(
        &self,
        block: impl IntoIterator<Item = &'a Statement>,
    ) -> Option<Change> {
        for statement in block {
            let change = self.change_by(statement);
            if change.is_some() || statement.is_guard() {
                return change;
            }
        }
        None
    }

    /// Finds a change that is made whenever `statement` runs.
    fn change_by(&self, statement: &Statement) -> Option<Change> {
        if is_watch_report(statement) {
            return None;
        }
        match &statement.action {
            Action::Steps(steps) => self.sure_change(steps),
            Action::Choose(choice) if let Some(change) = self.sure_change(&choice.body) => {
                Some(change)
            }
            _ => Some(Change { kind: self.own_change(statement)?, span: statement.span }),
        }
    }

    /// Finds a change that `statement` makes itself, leaving aside the blocks within it.
    fn own_change(&self, statement: &Statement) -> Option<ChangeKind> {
        let operation = statement.expressions().next().and_then(Expression::operation);
        let draws = |whole: &Expression| whole.calls(|call| call == Operation::Random);
        if matches!(statement.action, Action::Print(_)) || operation == Some(Operation::Write) {
            Some(ChangeKind::Writes)
        } else if let Some(Operation::CopyMyself | Operation::CopyDynast | Operation::CreateMany) =
            operation
        {
            Some(ChangeKind::MakesDynast)
        } else if statement.expressions().any(draws) {
            Some(ChangeKind::Draws)
        } else if let Some(kind) = self.counting_change(statement) {
            Some(kind)
        } else if self.depends_on_prime(statement) {
            Some(ChangeKind::UsesPrime)
        } else {
            None
        }
    }

    /// Recognises a `statement` that adds a literal other than 0 to a monotonic variable, or to an
    /// entry of a loop-carried array.
    fn counting_change(&self, statement: &Statement) -> Option<ChangeKind> {
        let Increment { target, amount } = Increment::made_by(statement)?;
        if amount.as_constant()? == 0 {
            return None;
        }
        // The target is either `array[index]` or a plain variable.
        if let [array, _index] = target.operands() {
            let array = array.as_variable()?;
            let is_carried = self.carried.contains(&Location::Variable(array));
            return is_carried.then_some(ChangeKind::CountsEntry(array));
        }
        let variable = target.as_variable()?;
        self.monotonic.contains(&variable).then_some(ChangeKind::Counts(variable))
    }

    /// Whether `statement` itself, leaving aside its blocks, may act differently for the next prime.
    ///
    /// A guard such as `p > 100` does not count, because once it is nogo it acts the same for ever.
    fn depends_on_prime(&self, statement: &Statement) -> bool {
        let Some(prime) = &self.variable_if_read else { return false };
        match &statement.action {
            Action::Guard(test) => !keeps_failing_as_prime_falls(test, prime),
            // The condition of an inner loop over the same variable reads that loop's own prime.
            Action::Loop(inner) if inner.prime().is_like(prime) => self.reads_prime(&inner.limit),
            _ => statement.expressions().any(|whole| self.reads_prime(whole)),
        }
    }

    pub(super) fn reads_prime(&self, expression: &Expression) -> bool {
        let prime = self.variable_if_read.as_ref().and_then(Expression::as_place);
        expression.reads(|location| Some(location) == prime)
    }
}

/// Whether `statement` is one that `--watch` adds, to report an assignment.
pub(super) fn is_watch_report(statement: &Statement) -> bool {
    let Action::Evaluate(call) = &statement.action else { return false };
    call.operation().is_some_and(Operation::is_report)
}

/// Returns the loop-carried variables of a loop with this `condition` and `body`: the ones that the
/// body may change, and that a round may read before it sets them.
pub(super) fn loop_carried(
    condition: Option<&Expression>,
    body: &[Statement],
) -> BTreeSet<Location> {
    let liveness = Liveness::default();
    let mut read_before_set = liveness.read_before_set(body);
    if let Some(condition) = condition {
        liveness.add_reads_of(condition, &mut read_before_set);
    }
    let mut carried = Statement::writes(body);
    carried.retain(|location| {
        location.as_variable().is_some_and(|variable| read_before_set.contains(variable))
    });

    // No local is carried. A loop assigns an outer local only to give it the loop's result.
    debug_assert!(!reads_an_outer_local_that_it_assigns(body));
    carried
}

fn reads_an_outer_local_that_it_assigns(body: &[Statement]) -> bool {
    let assigned = outer_locals_written(body);
    let is_assigned =
        |location: Location| location.as_local().is_some_and(|local| assigned.contains(&local));
    let reads_one = |inner: &Statement| inner.expressions().any(|whole| whole.reads(is_assigned));
    body.iter().any(|statement| statement.any(&reads_one))
}

/// Returns the variables that `body` changes only by adding literals, all of the same sign.
fn monotonic_variables(body: &[Statement]) -> BTreeSet<VariableId> {
    // A variable's direction is 1 or -1 for as long as it is monotonic, and otherwise 0.
    let mut directions = BTreeMap::new();
    for outer in body {
        outer.walk(&mut |statement| {
            let Some(Location::Variable(variable)) = statement.assigned() else { return };
            let literal =
                Increment::made_by(statement).and_then(|added| added.amount.as_constant());
            let direction = literal.map_or(0, i64::signum);
            let so_far = directions.entry(variable).or_insert(direction);
            if *so_far != direction {
                *so_far = 0;
            }
        });
    }
    directions.retain(|_, direction| *direction != 0);
    directions.into_keys().collect()
}
