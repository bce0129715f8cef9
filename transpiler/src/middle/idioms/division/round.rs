//! A loop's round as guards and then updates, with its temporaries looked through.
//!
//! A *temporary* is a variable or a local that a round sets before it reads it. It carries nothing
//! from one round to the next, so the guards and the updates can do without it.

use std::collections::BTreeSet;

use crate::middle::idioms::change::addition;
use crate::middle::idioms::definitions::{Definitions, assigned_value};
use crate::middle::idioms::{outer_locals_written, updates};
use crate::middle::ir::{
    Action, Block, Expression, Liveness, Location, Loop, Sign, Sort, Statement, Terms, VariableSet,
};

/// Telling whether places are apart takes time in proportion to the square of their number.
const MOST_STATEMENTS: usize = 64;

/// A temporary's last value is not worked out if it would be larger than this.
const MOST_NODES: usize = 100;

/// No expression here mentions a temporary or the prime, or has an effect.
pub(super) struct Round {
    /// The loop's condition, if it has one, is the first. They all come before the updates.
    pub(super) guards: Vec<Expression>,
    pub(super) updates: Block,
    /// The assignments of those temporaries that are seen after the loop.
    seen: Vec<SeenTemporary>,
}

struct SeenTemporary {
    assignment: Statement,
    /// How many guards and updates come before it.
    guards: usize,
    updates: usize,
}

impl Round {
    /// `live` is what is live after the loop.
    pub(super) fn of(prime_loop: &Loop, live: &VariableSet) -> Option<Self> {
        let path = prime_loop.main_path();
        let is_simple = |statement: &&Statement| statement.blocks().next().is_none();
        if path.len() > MOST_STATEMENTS
            || !path.iter().all(is_simple)
            || !outer_locals_written(&prime_loop.body).is_empty()
        {
            return None;
        }
        let exposed = Liveness::default().exposed_in_round(prime_loop);
        let mut temporaries = Statement::writes(&prime_loop.body);
        let prime = Location::Variable(prime_loop.variable);
        if temporaries.contains(&prime) {
            return None;
        }
        temporaries.retain(|location| {
            location.as_variable().is_none_or(|variable| !exposed.contains(variable))
        });
        let forbidden: BTreeSet<_> = temporaries.iter().copied().chain([prime]).collect();
        let plain = |expression: Expression| {
            let is_plain = !expression.reads(|location| forbidden.contains(&location));
            is_plain.then_some(expression)
        };

        let mut round = Self { guards: Vec::new(), updates: Block::new(), seen: Vec::new() };
        if let Some(condition) = &prime_loop.condition {
            round.guards.push(plain(condition.clone()).filter(|test| !test.has_effect())?);
        }
        let mut definitions = Definitions::default();
        for statement in path {
            let pure = |expression: &Expression| {
                plain(definitions.inlined(expression)).filter(|inlined| !inlined.has_effect())
            };
            match (&statement.action, statement.assigned()) {
                (Action::Guard(test), _) if round.updates.is_empty() => {
                    round.guards.push(pure(test)?)
                }
                (action, Some(place)) if temporaries.contains(&place) => {
                    let value = pure(&assigned_value(statement)?)?;
                    if let Action::Assign(variable, ..) = action
                        && variable.as_variable().is_some_and(|variable| live.contains(variable))
                    {
                        let assignment =
                            Statement::assignment(variable.clone(), value, statement.span);
                        let (guards, updates) = (round.guards.len(), round.updates.len());
                        round.seen.push(SeenTemporary { assignment, guards, updates });
                    }
                }
                _ => {
                    let mut update = statement.clone();
                    for expression in update.expressions_mut() {
                        *expression = plain(definitions.inlined(expression))?;
                    }
                    updates::rewrite(&mut update);
                    addition(&update)?;
                    round.updates.push(update);
                }
            }
            definitions.note(statement);
        }
        Some(round)
    }

    pub(super) fn sets_seen_temporary_after_guards(&self) -> bool {
        self.seen.iter().any(|temporary| temporary.guards == self.guards.len())
    }

    /// What the last whole round has left in the temporaries, in terms of the values after that round.
    /// If a spare round is sure to follow, whatever that sets before any guard is left out.
    pub(super) fn temporaries_of_last_round(&self, has_final_round: bool) -> Option<Block> {
        let is_set_again = |place| {
            let mut at_start = self.seen.iter().filter(|temporary| temporary.guards == 0);
            has_final_round && at_start.any(|temporary| temporary.assignment.assigned() == place)
        };
        let mut block = Block::new();
        for SeenTemporary { assignment, updates, .. } in &self.seen {
            if !is_set_again(assignment.assigned()) {
                let mut assignment = assignment.clone();
                for value in assignment.expressions_mut() {
                    undo(&self.updates[*updates..], value)?;
                }
                block.push(assignment);
            }
        }
        Some(block)
    }

    /// What a spare round does to the temporaries, as steps that its guards leave.
    pub(super) fn temporaries_of_final_round(&self) -> Block {
        let (mut block, mut passed) = (Block::new(), 0);
        for SeenTemporary { assignment, guards, .. } in &self.seen {
            if *guards < self.guards.len() {
                let guard = |test: &Expression| {
                    Statement::new(Action::Guard(test.clone()), assignment.span)
                };
                block.extend(self.guards[passed..*guards].iter().map(guard));
                block.push(assignment.clone());
                passed = *guards;
            }
        }
        block
    }
}

/// Makes `value` give now what it gave before these `updates`. It cannot if they change an array that it reads.
fn undo(updates: &[Statement], value: &mut Expression) -> Option<()> {
    for (place, amount) in updates.iter().filter_map(addition) {
        if let [array, _] = place.operands()
            && value.reads(|location| Some(location) == array.as_place())
        {
            return None;
        }
        let mut earlier = Terms::of(place.clone());
        earlier.add_all(Sign::Minus, amount);
        let earlier = earlier.into_sum();
        value.rewrite(&mut |inner| {
            if inner.is_like(&place) {
                *inner = earlier.clone();
            }
        });
        if value.size() > MOST_NODES {
            return None;
        }
    }
    if value.sort == Sort::INTEGER {
        *value = Terms::of(value.take()).simplified().into_sum();
    }
    Some(())
}
