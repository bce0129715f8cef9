//! The test that ends a loop after a quiet round.

use std::collections::BTreeSet;
use std::mem;

use super::changes::{Round, is_report};
use super::tracking::{Tracker, added_once};
use crate::front_end::source::Span;
use crate::front_end::tree::{Type, VariableId};
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Action, Block, Expression, Locals, Location, Loop, Operation, Operator, Sort, Statement,
};

/// How many comparisons one statement has, so that many variables make no deep expression.
const COMPARISONS_IN_A_ROW: usize = 8;

/// The first round that [`Cadence::Doubling`] tests.
const FIRST_TESTED: i64 = 4;

/// Which rounds are tested.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cadence {
    EachRound,
    /// Rounds 4, 8, 16 and so on. That at most doubles the rounds of a loop that comes to rest. Any
    /// other only counts, and does not copy a large number in each round.
    Doubling,
}

pub(super) struct Test<'a> {
    pub(super) cadence: Cadence,
    /// The loop reports assignments. It then runs every round of a short limit, to report them all.
    pub(super) is_watched: bool,
    /// When the test ends the loop, it also does to the prime what the last round would have done.
    pub(super) sets_prime_itself: bool,
    pub(super) context: &'a PassContext<'a>,
}

/// The statements of a test, by where they go.
#[derive(Default)]
struct Pieces {
    before_loop: Block,
    start_of_round: Block,
    end_of_round: Block,
}

impl Test<'_> {
    /// Gives the statements that have to come before the loop.
    pub(super) fn add_to(
        &self,
        prime_loop: &mut Loop,
        round: &Round,
        locals: &mut Locals,
    ) -> Block {
        let span = prime_loop.heading;
        let added_once = match self.cadence {
            Cadence::EachRound => BTreeSet::new(),
            Cadence::Doubling => added_once(&prime_loop.body),
        };
        let mut tracker = Tracker::new(locals, added_once);
        tracker.block(&mut prime_loop.body, round);
        let mut compared: Vec<_> =
            tracker.variables.iter().map(|&variable| self.state_of(variable)).collect();
        // If nothing at all can change, this still gives the test something to say.
        if tracker.needs_progress || (compared.is_empty() && tracker.flag.is_none()) {
            compared.push(("progress_before".into(), Expression::call(Operation::Progress, [])));
        }
        // A flag alone costs less than counting the rounds would.
        let cadence = if compared.is_empty() { Cadence::EachRound } else { self.cadence };
        if cadence == Cadence::Doubling || compared.len() > COMPARISONS_IN_A_ROW {
            tracker.flag();
        }
        let flag = tracker.flag;

        let mut pieces = Pieces::default();
        let differences = match (cadence, &flag) {
            (Cadence::Doubling, Some(flag)) => pieces.save_when_due(compared, flag, locals, span),
            _ => pieces.save_each_round(compared, flag.as_ref(), locals, span),
        };
        let mut goes_on = pieces.any_of(differences, flag, span);
        if self.is_watched && prime_loop.known_limit.is_none() {
            let long = Expression::number(Loop::LEAST_LONG_LIMIT);
            let is_short = Expression::binary(prime_loop.limit.clone(), Operator::Less, long);
            let (binding, is_short) = locals.bind("is_short", is_short, span);
            pieces.before_loop.push(binding);
            goes_on = goes_on.or(is_short);
        }
        if self.sets_prime_itself {
            let (binding, local) = locals.bind("goes_on", goes_on, span);
            pieces.end_of_round.push(binding);
            pieces.set_prime_unless(local.clone(), prime_loop, locals);
            goes_on = local;
        }

        let Pieces { before_loop, start_of_round, end_of_round } = pieces;
        prime_loop.body.splice(..0, start_of_round);
        prime_loop.body.extend(end_of_round);
        prime_loop.body.push(Statement::new(Action::Guard(goes_on), span));
        before_loop
    }

    /// What to compare of `variable`, after a name for the local that keeps it.
    fn state_of(&self, variable: VariableId) -> (String, Expression) {
        let name = format!("{}_before", self.context.names[variable].short.trim_end_matches('_'));
        let ty = self.context.program.variables[variable].ty;
        let value = Expression::variable(variable, ty);
        let Type::Logic(logic) = ty else { return (name, value) };
        // It need not tell unassigned from false: a round that had read it unassigned would have faulted.
        let holds = Expression::call(Operation::Some, [Expression::logic(logic, true)]);
        (name, Expression::binary(value, Operator::Equal, holds))
    }
}

impl Pieces {
    /// Gives, for each of the `compared` values, the test that it has changed.
    fn save_each_round(
        &mut self,
        compared: Vec<(String, Expression)>,
        flag: Option<&Expression>,
        locals: &mut Locals,
        span: Span,
    ) -> Vec<Expression> {
        self.start_of_round
            .extend(flag.map(|flag| declaration(flag, Expression::bool(false), span)));
        let mut differences = Vec::new();
        for (name, value) in compared {
            let (binding, before) = locals.bind(name, value.clone(), span);
            self.start_of_round.push(binding);
            differences.push(Expression::binary(value, Operator::Unequal, before));
        }
        differences
    }

    /// The same, but in a round that is not due the `flag` is set from the start.
    fn save_when_due(
        &mut self,
        compared: Vec<(String, Expression)>,
        flag: &Expression,
        locals: &mut Locals,
        span: Span,
    ) -> Vec<Expression> {
        let mut before_loop = |name: String, value| {
            let (binding, local) = locals.bind(name, value, span);
            self.before_loop.push(binding);
            local
        };
        let count = before_loop("round".into(), Expression::number(0));
        let due = before_loop("due".into(), Expression::number(FIRST_TESTED));
        let doubled = Expression::product(Expression::number(2), count.clone());
        let (mut saving, mut differences) =
            (vec![Statement::assignment(due.clone(), doubled, span)], Vec::new());
        for (name, value) in compared {
            let unused = if value.sort == Sort::Test {
                Expression::bool(false)
            } else {
                Expression::number(0)
            };
            let before = before_loop(name, unused);
            saving.push(Statement::assignment(before.clone(), value.clone(), span));
            differences.push(Expression::binary(value, Operator::Unequal, before));
        }
        self.start_of_round.extend([
            Statement::new(
                Action::Assign(count.clone(), Some(Operator::Add), Expression::number(1)),
                span,
            ),
            declaration(flag, Expression::binary(count, Operator::Less, due), span),
            Statement::guarded(flag.clone().negated_test(), saving, span),
        ]);
        differences
    }

    /// The test that the `flag` is set, or that any of the `differences` holds.
    fn any_of(
        &mut self,
        mut differences: Vec<Expression>,
        flag: Option<Expression>,
        span: Span,
    ) -> Expression {
        while let Some(flag) = flag.as_ref().filter(|_| differences.len() > COMPARISONS_IN_A_ROW) {
            let row = differences.drain(..COMPARISONS_IN_A_ROW).fold(flag.clone(), Expression::or);
            self.end_of_round.push(Statement::assignment(flag.clone(), row, span));
        }
        flag.into_iter()
            .chain(differences)
            .reduce(Expression::or)
            .expect("there is something to test")
    }

    /// The last round would have been given 2. If the quiet round has assigned the prime itself, then
    /// so would that one have, and the same value.
    fn set_prime_unless(
        &mut self,
        goes_on: Expression,
        prime_loop: &mut Loop,
        locals: &mut Locals,
    ) {
        let (prime, span) = (prime_loop.prime(), prime_loop.heading);
        let is_not_last = Expression::binary(prime.clone(), Operator::Unequal, Expression::two());
        let mut is_due = goes_on.negated_test().and(is_not_last);

        let assigns_prime = |statement: &Statement| matches!(&statement.action, Action::Assign(place, ..) if place.is_like(&prime));
        if prime_loop.body.iter().any(|statement| statement.any(&assigns_prime)) {
            let (binding, is_assigned) =
                locals.bind("is_prime_assigned", Expression::bool(false), span);
            self.start_of_round.push(binding);
            let note = Statement::assignment(is_assigned.clone(), Expression::bool(true), span);
            note_each(&mut prime_loop.body, &assigns_prime, &note);
            is_due = is_due.and(is_assigned.negated_test());
        }

        let report = prime_loop.body.first().filter(|first| is_report(first)).cloned();
        let two = Statement::assignment(prime, Expression::two(), span);
        self.end_of_round.push(Statement::guarded(is_due, [two].into_iter().chain(report), span));
    }
}

/// Puts `note` after each statement within `block` that `is_wanted`.
fn note_each(block: &mut Block, is_wanted: &impl Fn(&Statement) -> bool, note: &Statement) {
    for mut statement in mem::take(block) {
        for inner in statement.blocks_mut() {
            note_each(inner, is_wanted, note);
        }
        let is_noted = is_wanted(&statement);
        block.push(statement);
        block.extend(is_noted.then(|| note.clone()));
    }
}

/// The `let` for a `local` that has been mentioned already.
fn declaration(local: &Expression, value: Expression, span: Span) -> Statement {
    let local = local.as_place().and_then(Location::as_local).expect("it is a local");
    Statement::new(Action::Let(local, value), span)
}
