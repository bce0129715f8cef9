//! Brings the round of a loop into a normal form: first guards, then updates, and no temporaries.
//!
//! A *temporary* is a variable or a local that a round sets before it reads it. It carries nothing
//! from one round to the next, so it can be inlined into the guards and the updates:
//!
//! ```text
//! x = n - 10      =>    guard n - 10 >= 0
//! guard x >= 0          n -= 10
//! n = x
//! ```
//!
//! If `x` is live after the loop, its assignment is kept on the side, to work out its final value.

use std::collections::BTreeSet;

use crate::middle::idioms::definitions::{Definitions, assigned_value};
use crate::middle::idioms::induction::Increment;
use crate::middle::idioms::outer_locals_written;
use crate::middle::idioms::updates::rewrite_as_update;
use crate::middle::ir::{
    Action, Block, Expression, Liveness, Location, Loop, Sign, Sort, Statement, Terms, VariableSet,
};

/// A longer round is left as a loop, because telling which of its places may alias takes quadratic
/// time.
const MOST_STATEMENTS: usize = 64;

/// A temporary's final value is not worked out if it would have more nodes than this.
const MOST_NODES: usize = 100;

/// A round in normal form. No expression in it reads a temporary or the prime.
pub(super) struct NormalisedRound {
    /// The tests that come before the updates, starting with the loop's condition if it has one. None
    /// has a side effect.
    pub(super) guards: Vec<Expression>,
    /// Each of these statements is a `+=`, a `-=` or an `add_at`.
    pub(super) updates: Block,
    /// The assignments to temporaries that are live after the loop, in their order.
    live_temporaries: Vec<LiveTemporary>,
}

/// An assignment to a temporary that is live after the loop, and where it stood in the round.
struct LiveTemporary {
    assignment: Statement,
    guards_before: usize,
    updates_before: usize,
}

impl NormalisedRound {
    /// Normalises the round of `prime_loop`. Returns `None` if the round has any other shape.
    pub(super) fn of(prime_loop: &Loop, live_after: &VariableSet) -> Option<Self> {
        let path = prime_loop.main_path();
        let has_inner_block = path.iter().any(|statement| statement.blocks().next().is_some());
        if path.len() > MOST_STATEMENTS
            || has_inner_block
            || !outer_locals_written(&prime_loop.body).is_empty()
        {
            return None;
        }
        let temporaries = temporaries_of(prime_loop)?;
        let prime = Location::Variable(prime_loop.variable);
        let reads_temporary_or_prime = |expression: &Expression| {
            expression.reads(|location| location == prime || temporaries.contains(&location))
        };
        let is_pure_and_normal =
            |value: &Expression| !reads_temporary_or_prime(value) && !value.has_effect();

        let mut round =
            Self { guards: Vec::new(), updates: Block::new(), live_temporaries: Vec::new() };
        if let Some(condition) = &prime_loop.condition {
            if !is_pure_and_normal(condition) {
                return None;
            }
            round.guards.push(condition.clone());
        }
        let mut definitions = Definitions::default();
        for statement in path {
            if let Action::Guard(test) = &statement.action {
                let test = definitions.inlined(test);
                if !round.updates.is_empty() || !is_pure_and_normal(&test) {
                    return None;
                }
                round.guards.push(test);
            } else if statement.assigned().is_some_and(|target| temporaries.contains(&target)) {
                let value = definitions.inlined(&assigned_value(statement)?);
                if !is_pure_and_normal(&value) {
                    return None;
                }
                round.keep_if_live(statement, value, live_after);
            } else {
                let update = inlined_update(statement, &definitions, reads_temporary_or_prime)?;
                round.updates.push(update);
            }
            definitions.advance_over(statement);
        }
        Some(round)
    }

    /// Records that `statement` gives a temporary this `value`, if that one is live after the loop.
    fn keep_if_live(&mut self, statement: &Statement, value: Expression, live_after: &VariableSet) {
        if let Action::Assign(place, ..) = &statement.action
            && place.as_variable().is_some_and(|variable| live_after.contains(variable))
        {
            self.live_temporaries.push(LiveTemporary {
                assignment: Statement::assignment(place.clone(), value, statement.span),
                guards_before: self.guards.len(),
                updates_before: self.updates.len(),
            });
        }
    }

    /// Whether some live temporary is assigned after all the guards, so only by a full round.
    pub(super) fn assigns_live_temporary_after_guards(&self) -> bool {
        self.live_temporaries.iter().any(|temporary| temporary.guards_before == self.guards.len())
    }

    /// Returns assignments that give the live temporaries the values that the last full round left in
    /// them. They are to run after all the updates. Returns `None` if a value cannot be worked out.
    ///
    /// If the loop `surely_skips_a_round`, a temporary that is assigned before the first guard is left
    /// out, because the skipped round overwrites it.
    pub(super) fn assignments_of_last_full_round(
        &self,
        surely_skips_a_round: bool,
    ) -> Option<Block> {
        let is_assigned_before_guards = |target| {
            self.live_temporaries.iter().any(|temporary| {
                temporary.guards_before == 0 && temporary.assignment.assigned() == target
            })
        };
        let mut block = Block::new();
        for LiveTemporary { assignment, updates_before, .. } in &self.live_temporaries {
            if surely_skips_a_round && is_assigned_before_guards(assignment.assigned()) {
                continue;
            }
            let later_updates = &self.updates[*updates_before..];
            let mut assignment = assignment.clone();
            for value in assignment.expressions_mut() {
                *value = value_before_updates(value.take(), later_updates)?;
            }
            block.push(assignment);
        }
        Some(block)
    }

    /// Returns steps that do to the live temporaries what a skipped round does. Each assignment comes
    /// after the guards that stood before it in the round.
    pub(super) fn assignments_of_skipped_round(&self) -> Block {
        let mut block = Block::new();
        let mut guards_added = 0;
        for LiveTemporary { assignment, guards_before, .. } in &self.live_temporaries {
            // A skipped round never gets past all the guards.
            if *guards_before == self.guards.len() {
                break;
            }
            for test in &self.guards[guards_added..*guards_before] {
                block.push(Statement::new(Action::Guard(test.clone()), assignment.span));
            }
            guards_added = *guards_before;
            block.push(assignment.clone());
        }
        block
    }
}

/// Returns the temporaries of `prime_loop`, or `None` if its body assigns the loop's own variable.
fn temporaries_of(prime_loop: &Loop) -> Option<BTreeSet<Location>> {
    let mut written = Statement::writes(&prime_loop.body);
    if written.contains(&Location::Variable(prime_loop.variable)) {
        return None;
    }
    let read_before_set = Liveness::default().read_before_set_in_round(prime_loop);
    written.retain(|location| {
        location.as_variable().is_none_or(|variable| !read_before_set.contains(variable))
    });
    Some(written)
}

/// Inlines `definitions` into `statement`. Returns the result if it is an update, and none of the
/// inlined expressions `is_forbidden`.
fn inlined_update(
    statement: &Statement,
    definitions: &Definitions,
    is_forbidden: impl Fn(&Expression) -> bool,
) -> Option<Statement> {
    let mut update = statement.clone();
    for expression in update.expressions_mut() {
        *expression = definitions.inlined(expression);
        if is_forbidden(expression) {
            return None;
        }
    }
    rewrite_as_update(&mut update);
    Increment::made_by(&update).is_some().then_some(update)
}

/// Returns an expression that gives, after the `updates`, what `value` gave before them. For example,
/// after `n -= 10` the earlier value of `2 * n` is `2 * n + 20`.
///
/// Returns `None` if the updates change an array that `value` reads, or if the result is too large.
fn value_before_updates(mut value: Expression, updates: &[Statement]) -> Option<Expression> {
    for Increment { target, amount } in updates.iter().filter_map(Increment::made_by) {
        if let [array, _index] = target.operands()
            && value.reads(|location| Some(location) == array.as_place())
        {
            return None;
        }
        let mut earlier = Terms::of(target.clone());
        earlier.add_all(Sign::Minus, amount);
        let earlier = earlier.into_sum();
        value.rewrite(&mut |inner| {
            if inner.is_like(&target) {
                *inner = earlier.clone();
            }
        });
        if value.size() > MOST_NODES {
            return None;
        }
    }
    if value.sort == Sort::INTEGER {
        value = Terms::of(value).simplified().into_sum();
    }
    Some(value)
}
