//! The steps that are sure to keep a round from being quiet.

use std::collections::{BTreeMap, BTreeSet};

use super::input::{at_end_of_input, fails_only_at_end_of_input};
use crate::front_end::tree::VariableId;
use crate::middle::idioms::change::{addition, fails_for_smaller};
use crate::middle::idioms::definitions::Definitions;
use crate::middle::idioms::outer_locals_written;
use crate::middle::ir::{
    Action, Change, ChangeKind, Expression, Liveness, Location, Loop, Operation, Statement,
};

/// What is known of a loop's round as a whole.
#[derive(Clone)]
pub(crate) struct Round {
    /// The loop's variable, if a round may read the prime that it is given.
    pub(super) prime: Option<Expression>,
    /// What a round may change, and may also read before setting it.
    pub(super) carried: BTreeSet<Location>,
    /// The variables that only ever move one way, by literals.
    counters: BTreeSet<VariableId>,
}

impl Round {
    pub(crate) fn of(prime_loop: &Loop) -> Self {
        // A report of the prime is no use of it.
        let body = match &prime_loop.body[..] {
            [first, rest @ ..] if is_report(first) => rest,
            body => body,
        };
        let prime = Location::Variable(prime_loop.variable);
        let is_prime_read = Liveness::default().exposed(body).contains(prime_loop.variable)
            || prime_loop.condition.iter().any(|test| test.reads(|location| location == prime));
        let mut carried = carried(prime_loop.condition.as_ref(), body);
        carried.remove(&prime);
        Self { prime: is_prime_read.then(|| prime_loop.prime()), carried, counters: counters(body) }
    }

    /// For the inside of an inner loop that has the same variable.
    pub(super) fn without_prime(&self) -> Self {
        Self { prime: None, ..self.clone() }
    }

    /// A change that every round makes, unless a guard ends the loop in that round.
    pub(super) fn change_in_every_round(&self, prime_loop: &Loop) -> Option<Change> {
        if prime_loop.condition.as_ref().is_some_and(|test| self.reads_prime(test)) {
            return Some(Change { kind: ChangeKind::UsesPrime, span: prime_loop.heading });
        }
        let body = &prime_loop.body;
        // A round that has read and taken nothing is then the last, whether it is quiet or not.
        if let Some(condition) = &prime_loop.condition {
            let next_test = Definitions::after(body).inlined(condition);
            let needs_input = |test: &Expression| {
                test.calls(|call| call == Operation::Read) && at_end_of_input(test) == Some(false)
            };
            if next_test.conjuncts().into_iter().any(needs_input) {
                return Some(Change { kind: ChangeKind::Reads, span: prime_loop.heading });
            }
        }
        body.iter().enumerate().find_map(|(index, statement)| {
            let kind = match &statement.action {
                Action::Guard(test) if self.reads_prime(test) => ChangeKind::UsesPrime,
                Action::Guard(test)
                    if fails_only_at_end_of_input(
                        &Definitions::after(&body[..index]).inlined(test),
                    ) =>
                {
                    ChangeKind::Reads
                }
                _ => return self.change_by(statement),
            };
            Some(Change { kind, span: statement.span })
        })
    }

    /// A change that is made whenever `block` starts, before any of its guards can leave it.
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

    fn change_by(&self, statement: &Statement) -> Option<Change> {
        let operation = statement.expressions().next().and_then(Expression::operation);
        let draws =
            || statement.expressions().any(|whole| whole.calls(|call| call == Operation::Random));
        let kind = match (&statement.action, operation) {
            _ if is_report(statement) => return None,
            (Action::Steps(steps), _) => return self.sure_change(steps),
            (Action::Choose(choice), _) if let Some(change) = self.sure_change(&choice.body) => {
                return Some(change);
            }
            (Action::Print(_), _) | (_, Some(Operation::Write)) => ChangeKind::Writes,
            (_, Some(Operation::CopyMyself | Operation::CopyDynast | Operation::CreateMany)) => {
                ChangeKind::MakesDynast
            }
            _ if draws() => ChangeKind::Draws,
            _ if let Some(kind) = self.count_by(statement) => kind,
            _ if self.depends_on_prime(statement) => ChangeKind::UsesPrime,
            _ => return None,
        };
        Some(Change { kind, span: statement.span })
    }

    fn count_by(&self, statement: &Statement) -> Option<ChangeKind> {
        let (place, amount) = addition(statement)?;
        amount.as_constant().filter(|&amount| amount != 0)?;
        match place.operands() {
            [array, _] => {
                let array = array
                    .as_variable()
                    .filter(|&array| self.carried.contains(&Location::Variable(array)));
                array.map(ChangeKind::CountsEntry)
            }
            _ => place
                .as_variable()
                .filter(|variable| self.counters.contains(variable))
                .map(ChangeKind::Counts),
        }
    }

    /// Whether `statement` itself, and not by way of its blocks, may do something else for the next prime.
    /// A guard such as `p > 100` does not for as long as it is nogo.
    fn depends_on_prime(&self, statement: &Statement) -> bool {
        let Some(prime) = &self.prime else { return false };
        match &statement.action {
            Action::Guard(test) => !fails_for_smaller(prime, test),
            Action::Loop(inner) if inner.prime().is_like(prime) => self.reads_prime(&inner.limit),
            _ => statement.expressions().any(|whole| self.reads_prime(whole)),
        }
    }

    pub(super) fn reads_prime(&self, expression: &Expression) -> bool {
        let prime = self.prime.as_ref().and_then(Expression::as_place);
        expression.reads(|location| Some(location) == prime)
    }
}

pub(super) fn is_report(statement: &Statement) -> bool {
    matches!(&statement.action, Action::Evaluate(call) if call.operation().is_some_and(Operation::is_report))
}

/// What `block` may change, and it or the `condition` before it may also read before it is set.
pub(super) fn carried(condition: Option<&Expression>, block: &[Statement]) -> BTreeSet<Location> {
    let liveness = Liveness::default();
    let mut exposed = liveness.exposed(block);
    if let Some(condition) = condition {
        liveness.read(condition, &mut exposed);
    }
    let mut carried = Statement::writes(block);
    carried.retain(|location| {
        location.as_variable().is_some_and(|variable| exposed.contains(variable))
    });

    // A local from outside a loop only takes that loop's value. No round reads it, so none is carried.
    debug_assert!(outer_locals_written(block).into_iter().all(|local| {
        let reads = |statement: &Statement| {
            statement
                .expressions()
                .any(|whole| whole.reads(|location| location == Location::Local(local)))
        };
        !block.iter().any(|statement| statement.any(&reads))
    }));
    carried
}

fn counters(block: &[Statement]) -> BTreeSet<VariableId> {
    // The sign of each variable's moves, or 0 if they are not all by literals of one sign.
    let mut directions = BTreeMap::new();
    for outer in block {
        outer.walk(&mut |statement| {
            let amount = addition(statement).and_then(|(_, amount)| amount.as_constant());
            let direction = amount.unwrap_or(0).signum();
            if let Some(variable) = statement.assigned().and_then(Location::as_variable)
                && *directions.entry(variable).or_insert(direction) != direction
            {
                directions.insert(variable, 0);
            }
        });
    }
    directions.retain(|_, direction| *direction != 0);
    directions.into_keys().collect()
}
