//! Builds the check that ends a loop at run time, after a quiet round.
//!
//! The check takes a *snapshot* of some values at the start of a round, and compares them at its
//! end. Changes that cannot be found that way set the flag `has_changed`. The module
//! [`tracking`](super::tracking) chooses the values, and adds the statements that set the flag.
//!
//! For the round `x = a[x]`, the plain form has the check on the left, and the tuned form the one on
//! the right:
//!
//! ```text
//! for p below n              let round = 0
//!   let x_before = x         let due = 4
//!   x = a[x]                 let x_before = 0
//!   guard x != x_before      for p below n
//!                              round += 1
//!                              let has_changed = round < due
//!                              steps
//!                                guard !has_changed
//!                                due = 2 * round
//!                                x_before = x
//!                              x = a[x]
//!                              guard has_changed || x != x_before
//! ```

use std::collections::BTreeSet;
use std::mem;

use super::sure_changes::{RoundSummary, is_watch_report};
use super::tracking::{ChangeTracker, variables_added_to_once};
use crate::front_end::source::Span;
use crate::front_end::tree::{Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Expression, Locals, Location, Loop, Operation, Operator, Sort, Statement,
};

/// One statement makes at most this many comparisons, so that many variables make no deep expression.
const MOST_COMPARISONS_IN_A_STATEMENT: usize = 8;

/// The first round that [`CheckedRounds::PowersOfTwo`] checks.
const FIRST_CHECKED_ROUND: i64 = 4;

/// Which rounds of a loop are checked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum CheckedRounds {
    All,
    /// Rounds 4, 8, 16 and so on. That at most doubles the rounds of a long loop that comes to rest.
    /// The rounds in between only count, and so do not copy a large number for a snapshot.
    PowersOfTwo,
}

/// The choices that shape the check of one loop.
pub(super) struct QuietCheck<'a> {
    pub(super) checked_rounds: CheckedRounds,
    /// Whether the loop reports assignments for `--watch`. If so, and its limit turns out to be
    /// short, then it runs every round, so as to report them all.
    pub(super) is_watched: bool,
    /// Whether the check, when it ends the loop, also gives the prime its final value.
    pub(super) sets_prime: bool,
    pub(super) context: &'a PassContext<'a>,
}

/// A value that the check compares before and after a round.
struct Snapshot {
    /// The stem for the name of the local that keeps the earlier value.
    stem: String,
    value: Expression,
}

impl QuietCheck<'_> {
    /// Adds the check to `prime_loop`, and returns the statements that have to come before the loop.
    pub(super) fn add_to(
        &self,
        prime_loop: &mut Loop,
        summary: &RoundSummary,
        locals: &mut Locals,
    ) -> Block {
        let span = prime_loop.heading;
        let added_to_once = match self.checked_rounds {
            CheckedRounds::All => BTreeSet::new(),
            CheckedRounds::PowersOfTwo => variables_added_to_once(&prime_loop.body),
        };
        let mut tracker = ChangeTracker::new(locals, added_to_once);
        tracker.track_block(&mut prime_loop.body, summary);
        let snapshots = self.snapshots(&tracker);

        // With no snapshots there is only the flag, which costs less than counting the rounds would.
        let skips_rounds =
            self.checked_rounds == CheckedRounds::PowersOfTwo && !snapshots.is_empty();
        let flag = if skips_rounds || snapshots.len() > MOST_COMPARISONS_IN_A_STATEMENT {
            Some(tracker.require_flag())
        } else {
            tracker.flag
        };

        let mut builder = CheckBuilder::new(locals, span);
        let differences = match &flag {
            Some(flag) if skips_rounds => builder.snapshot_when_due(snapshots, flag),
            _ => builder.snapshot_every_round(snapshots, flag.as_ref()),
        };
        let mut goes_on = builder.any_change(differences, flag);
        if self.is_watched && prime_loop.known_limit.is_none() {
            goes_on = goes_on.or(builder.is_limit_short(prime_loop));
        }
        if self.sets_prime {
            goes_on = builder.set_prime_on_leaving(goes_on, prime_loop);
        }

        prime_loop.body.splice(..0, builder.start_of_round);
        prime_loop.body.extend(builder.end_of_round);
        prime_loop.body.push(Statement::new(Action::Guard(goes_on), span));
        builder.before_loop
    }

    /// Lists the values that the `tracker` has asked to have compared.
    fn snapshots(&self, tracker: &ChangeTracker) -> Vec<Snapshot> {
        let mut snapshots: Vec<_> =
            tracker.compared.iter().map(|&variable| self.snapshot_of(variable)).collect();
        // Even if a round can change nothing at all, the guard needs something to test.
        let has_nothing_to_test = snapshots.is_empty() && tracker.flag.is_none();
        if tracker.compares_progress || has_nothing_to_test {
            let value = Expression::call(Operation::Progress, []);
            snapshots.push(Snapshot { stem: "progress_before".into(), value });
        }
        snapshots
    }

    fn snapshot_of(&self, variable: VariableId) -> Snapshot {
        let stem = format!("{}_before", self.context.names[variable].short.trim_end_matches('_'));
        let ty = self.context.program.variables[variable].ty;
        let mut value = Expression::variable(variable, ty);
        if let Type::Logic(logic) = ty {
            // The snapshot only says whether the variable is true. It need not tell unassigned from
            // false, because a round that had read the variable unassigned would have faulted.
            let some_true = Expression::call(Operation::Some, [Expression::logic(logic, true)]);
            value = Expression::binary(value, Operator::Equal, some_true);
        }
        Snapshot { stem, value }
    }
}

/// Collects the statements of a check, by where they go.
struct CheckBuilder<'a> {
    locals: &'a mut Locals,
    /// The span that every new statement gets.
    span: Span,
    before_loop: Block,
    start_of_round: Block,
    end_of_round: Block,
}

impl<'a> CheckBuilder<'a> {
    fn new(locals: &'a mut Locals, span: Span) -> Self {
        Self {
            locals,
            span,
            before_loop: Block::new(),
            start_of_round: Block::new(),
            end_of_round: Block::new(),
        }
    }

    /// Declares a new local before the loop, and returns the expression that reads it.
    fn bind_before_loop(&mut self, stem: impl Into<String>, value: Expression) -> Expression {
        let (binding, local) = self.locals.bind(stem.into(), value, self.span);
        self.before_loop.push(binding);
        local
    }

    /// Declares the `flag` at the start of each round, with this first `value`.
    fn declare_flag(&mut self, flag: &Expression, value: Expression) {
        let local = flag.as_place().and_then(Location::as_local).expect("the flag is a local");
        self.start_of_round.push(Statement::new(Action::Let(local, value), self.span));
    }

    /// Takes the `snapshots` in every round. Returns, for each, the test that its value has changed.
    fn snapshot_every_round(
        &mut self,
        snapshots: Vec<Snapshot>,
        flag: Option<&Expression>,
    ) -> Vec<Expression> {
        if let Some(flag) = flag {
            self.declare_flag(flag, Expression::bool(false));
        }
        let mut differences = Vec::new();
        for Snapshot { stem, value } in snapshots {
            let (binding, before) = self.locals.bind(stem, value.clone(), self.span);
            self.start_of_round.push(binding);
            differences.push(Expression::binary(value, Operator::Unequal, before));
        }
        differences
    }

    /// Takes the `snapshots` only in the rounds that are due for a check. Any other round starts with
    /// the `flag` set, so it counts as a change, and compares nothing.
    ///
    /// Returns, for each snapshot, the test that its value has changed.
    fn snapshot_when_due(
        &mut self,
        snapshots: Vec<Snapshot>,
        flag: &Expression,
    ) -> Vec<Expression> {
        let span = self.span;
        let round = self.bind_before_loop("round", Expression::number(0));
        let due = self.bind_before_loop("due", Expression::number(FIRST_CHECKED_ROUND));

        let next_due = Expression::product(Expression::number(2), round.clone());
        let mut when_due = vec![Statement::assignment(due.clone(), next_due, span)];
        let mut differences = Vec::new();
        for Snapshot { stem, value } in snapshots {
            let placeholder = match value.sort {
                Sort::Test => Expression::bool(false),
                _ => Expression::number(0),
            };
            let before = self.bind_before_loop(stem, placeholder);
            when_due.push(Statement::assignment(before.clone(), value.clone(), span));
            differences.push(Expression::binary(value, Operator::Unequal, before));
        }

        let count = Action::Assign(round.clone(), Some(Operator::Add), Expression::number(1));
        self.start_of_round.push(Statement::new(count, span));
        self.declare_flag(flag, Expression::binary(round, Operator::Less, due));
        self.start_of_round.push(Statement::guarded(flag.clone().negated_test(), when_due, span));
        differences
    }

    /// Returns the test that the `flag` is set, or that any of the `differences` holds. If there are
    /// too many for one statement, the earlier ones are first gathered into the flag.
    fn any_change(
        &mut self,
        mut differences: Vec<Expression>,
        flag: Option<Expression>,
    ) -> Expression {
        let Some(flag) = flag else {
            let any_differs = differences.into_iter().reduce(Expression::or);
            return any_differs.expect("a check without a flag has a snapshot");
        };
        while differences.len() > MOST_COMPARISONS_IN_A_STATEMENT {
            let batch = differences.drain(..MOST_COMPARISONS_IN_A_STATEMENT);
            let gathered = batch.fold(flag.clone(), Expression::or);
            self.end_of_round.push(Statement::assignment(flag.clone(), gathered, self.span));
        }
        differences.into_iter().fold(flag, Expression::or)
    }

    /// Returns a local that says whether the limit of `prime_loop` was short when the loop started.
    fn is_limit_short(&mut self, prime_loop: &Loop) -> Expression {
        let least_long = Expression::number(Loop::LEAST_LONG_LIMIT);
        let is_short = Expression::binary(prime_loop.limit.clone(), Operator::Less, least_long);
        self.bind_before_loop("is_short", is_short)
    }

    /// Gives the prime its final value when the test `goes_on` fails. Returns a local that holds the
    /// result of that test.
    ///
    /// The last round would have been given 2, so that is the final value, unless the quiet round has
    /// assigned the prime itself. In that case the last round would have assigned the same value.
    fn set_prime_on_leaving(&mut self, goes_on: Expression, prime_loop: &mut Loop) -> Expression {
        let span = self.span;
        let (binding, goes_on) = self.locals.bind("goes_on", goes_on, span);
        self.end_of_round.push(binding);

        let prime = prime_loop.prime();
        let is_not_two = Expression::binary(prime.clone(), Operator::Unequal, Expression::two());
        let mut needs_two = goes_on.clone().negated_test().and(is_not_two);

        let assigns_prime = |statement: &Statement| match &statement.action {
            Action::Assign(place, ..) => place.is_like(&prime),
            _ => false,
        };
        if prime_loop.body.iter().any(|statement| statement.any(&assigns_prime)) {
            let (binding, is_assigned) =
                self.locals.bind("is_prime_assigned", Expression::bool(false), span);
            self.start_of_round.push(binding);
            let mark = Statement::assignment(is_assigned.clone(), Expression::bool(true), span);
            insert_after_each(&mut prime_loop.body, &assigns_prime, &mark);
            needs_two = needs_two.and(is_assigned.negated_test());
        }

        let mut set_two = vec![Statement::assignment(prime, Expression::two(), span)];
        // If the prime is watched, the body starts with the statement that reports it.
        if let Some(first) = prime_loop.body.first()
            && is_watch_report(first)
        {
            set_two.push(first.clone());
        }
        self.end_of_round.push(Statement::guarded(needs_two, set_two, span));
        goes_on
    }
}

/// Inserts a copy of `inserted` after each statement in `block`, at any depth, that `is_wanted`.
fn insert_after_each(
    block: &mut Block,
    is_wanted: &impl Fn(&Statement) -> bool,
    inserted: &Statement,
) {
    for mut statement in mem::take(block) {
        for inner in statement.blocks_mut() {
            insert_after_each(inner, is_wanted, inserted);
        }
        let needs_insertion = is_wanted(&statement);
        block.push(statement);
        if needs_insertion {
            block.push(inserted.clone());
        }
    }
}
