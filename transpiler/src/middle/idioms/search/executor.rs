//! Runs statements symbolically: on unknown numbers, and down every path at once.
//!
//! Each path has a [`SymbolicState`]. Where a test could go either way the path forks, and each branch
//! learns what it can from the result. For example, on the branch where `p + q == #myself# + 1` holds,
//! `q` is replaced by `#myself# + 1 - p`. A `copy/dynast` to `p + q` is then seen to make the label
//! `#myself# + 1`. Every real run follows one of these paths.
//!
//! A method returns `None` when the executor *gives up*. It does so at anything that a search must not
//! do, such as output or a copy that may halt, at anything that it does not understand, and when the
//! work grows too large. The statements are then not proved to be a search.
//!
//! This file has the statements, and [`evaluation`](super::evaluation) has the expressions. Throughout,
//! `depth` is the number of the search's loops around the statement that is being run.

use std::collections::BTreeSet;

use super::linear::{Atom, Linear};
use super::state::{Outcome, SymbolicState};
use super::{CopiedFrom, LOWEST_PROVED_LABEL};
use crate::front_end::analysis::Facts;
use crate::front_end::tree::VariableId;
use crate::middle::ir::{Action, Expression, Location, Loop, Statement};

/// The executor gives up after evaluating this many expressions. The usual searches need a few thousand.
const FUEL: usize = 60_000;

/// The executor gives up on a loop whose rounds can start in more states than this.
const MOST_STATES: usize = 64;

/// New unknowns are numbered from above this, so that they differ from all those of a canonical state.
const FRESH_UNKNOWNS_START: u32 = 1 << 16;

/// The assumption that `#myself# + stride` is the sum of two primes. It is made in order to prove that a
/// search succeeds.
pub(super) struct AssumedPair {
    pub(super) stride: i64,
    /// The proof counts on the outermost loop to come to the first of these, and on a loop directly
    /// within that one to come to the second.
    pub(super) primes: [Linear; 2],
}

/// Runs statements symbolically, and records the copies that they make.
pub(super) struct Executor<'a> {
    pub(super) facts: &'a Facts,
    /// How many more expressions may be evaluated.
    pub(super) fuel: usize,
    /// The index of the newest unknown.
    last_unknown: u32,
    assumed_pair: Option<AssumedPair>,
    /// The label of each copy that some path has made.
    pub(super) labels_made: BTreeSet<Linear>,
    /// The source of each copy that some path has made.
    pub(super) sources: Vec<CopiedFrom>,
    /// The global arrays that have been taken to be empty.
    pub(super) empty_arrays: BTreeSet<VariableId>,
}

/// The paths that come out of a statement.
#[derive(Default)]
struct Paths {
    /// The paths that go on to the next statement.
    continuing: Vec<SymbolicState>,
    /// The paths on which the statement was a guard that failed. They skip the rest of the block.
    stopped: Vec<SymbolicState>,
}

impl<'a> Executor<'a> {
    pub(super) fn new(facts: &'a Facts, assumed_pair: Option<AssumedPair>) -> Self {
        Self {
            facts,
            fuel: FUEL,
            last_unknown: FRESH_UNKNOWNS_START,
            assumed_pair,
            labels_made: BTreeSet::new(),
            sources: Vec::new(),
            empty_arrays: BTreeSet::new(),
        }
    }

    /// Returns a number about which nothing is known.
    pub(super) fn fresh_unknown(&mut self) -> Linear {
        self.last_unknown += 1;
        Linear::atom(Atom::Unknown(self.last_unknown))
    }

    /// Returns what is known after the `statements` that lead up to a search in its block.
    ///
    /// This never gives up. At a statement that it cannot follow down a single path, it only forgets
    /// whatever that statement may change.
    pub(super) fn state_after(&mut self, statements: &[Statement]) -> SymbolicState {
        let mut state = SymbolicState::default();
        for statement in statements {
            if let Action::Let(..) | Action::Assign(..) | Action::Guard(_) = statement.action
                && let Some(mut paths) = self.run_statement(statement, state.clone(), 0)
                && paths.continuing.len() == 1
            {
                state = paths.continuing.remove(0);
                continue;
            }
            for location in Statement::writes([statement]) {
                if location == Location::Dynasts {
                    state.forget_missing_labels();
                } else {
                    state.values.remove(&location);
                }
            }
        }
        state.canonical()
    }

    /// Runs `block` from each of `states`. Returns every state in which the block can be left, whether
    /// at its end or at a guard that fails.
    pub(super) fn run_block(
        &mut self,
        block: &[Statement],
        mut states: Vec<SymbolicState>,
        depth: usize,
    ) -> Option<Vec<SymbolicState>> {
        let mut stopped = Vec::new();
        for statement in block {
            let mut continuing = Vec::new();
            for state in states {
                let paths = self.run_statement(statement, state, depth)?;
                continuing.extend(paths.continuing);
                stopped.extend(paths.stopped);
            }
            states = continuing;
        }
        states.extend(stopped);
        Some(states)
    }

    fn run_statement(
        &mut self,
        statement: &Statement,
        state: SymbolicState,
        depth: usize,
    ) -> Option<Paths> {
        let continuing = match &statement.action {
            Action::Guard(test) => return self.run_guard(test, state),
            Action::Let(_, value) | Action::Assign(_, None, value) | Action::Evaluate(value) => {
                self.evaluate_into(statement.assigned(), value, state)?
            }
            Action::Assign(place, Some(operator), amount) => {
                let value = Expression::binary(place.clone(), *operator, amount.clone());
                self.evaluate_into(statement.assigned(), &value, state)?
            }
            Action::Steps(steps) => self.run_block(steps, vec![state], depth)?,
            Action::Loop(prime_loop) => self.run_loop(prime_loop, state, depth)?,
            _ => return None,
        };
        Some(Paths { continuing, stopped: Vec::new() })
    }

    /// Evaluates `expression`, and assigns its value to `target` if there is one.
    fn evaluate_into(
        &mut self,
        target: Option<Location>,
        expression: &Expression,
        state: SymbolicState,
    ) -> Option<Vec<SymbolicState>> {
        let mut states = Vec::new();
        for Outcome { mut state, value } in self.evaluate(expression, state)? {
            if let Some(target) = target {
                state.values.insert(target, value);
            }
            states.push(state);
        }
        Some(states)
    }

    fn run_guard(&mut self, test: &Expression, state: SymbolicState) -> Option<Paths> {
        let mut paths = Paths::default();
        for Outcome { state, value } in self.evaluate(test, state)? {
            if value.as_constant()? == 1 {
                paths.continuing.push(state);
            } else {
                paths.stopped.push(state);
            }
        }
        Some(paths)
    }

    /// Runs a loop as any number of rounds, with any primes. If this loop's prime of the assumed pair is
    /// within its limit, then a round with that prime is sure to be among them.
    fn run_loop(
        &mut self,
        prime_loop: &Loop,
        state: SymbolicState,
        depth: usize,
    ) -> Option<Vec<SymbolicState>> {
        let mut final_states = Vec::new();
        for Outcome { state, value: limit } in self.evaluate(&prime_loop.limit, state)? {
            let mut states = self.run_any_rounds(prime_loop, vec![state], depth)?;
            if let Some(prime) = self.assumed_prime(depth)
                && self.is_never_negative(&limit.minus(&prime)?)
            {
                let mut after_sure_round = Vec::new();
                for state in states {
                    after_sure_round.extend(self.run_round(
                        prime_loop,
                        prime.clone(),
                        state,
                        depth,
                    )?);
                }
                states = self.run_any_rounds(prime_loop, after_sure_round, depth)?;
            }
            final_states.extend(states);
        }
        Some(final_states)
    }

    /// Returns the prime of the assumed pair that a loop at this `depth` is expected to come to.
    fn assumed_prime(&self, depth: usize) -> Option<Linear> {
        self.assumed_pair.as_ref()?.primes.get(depth).cloned()
    }

    /// Returns every state that can be reached from the `pending` ones by zero or more rounds with
    /// unknown primes. It runs rounds until no new state turns up.
    fn run_any_rounds(
        &mut self,
        prime_loop: &Loop,
        mut pending: Vec<SymbolicState>,
        depth: usize,
    ) -> Option<Vec<SymbolicState>> {
        let mut reached = BTreeSet::new();
        while let Some(state) = pending.pop() {
            let state = state.canonical();
            let is_new = reached.insert(state.clone());
            if is_new {
                let prime = self.fresh_unknown();
                pending.extend(self.run_round(prime_loop, prime, state, depth)?);
            }
            if reached.len() > MOST_STATES {
                return None;
            }
        }
        Some(reached.into_iter().collect())
    }

    /// Runs one round of a loop, with this `prime`.
    ///
    /// The loop's condition is run as a guard, which skips only this round. That comes to the same as
    /// ending the loop, because a test becomes a condition only if it is proved to stay nogo.
    fn run_round(
        &mut self,
        prime_loop: &Loop,
        prime: Linear,
        mut state: SymbolicState,
        depth: usize,
    ) -> Option<Vec<SymbolicState>> {
        state.values.insert(Location::Variable(prime_loop.variable), prime);
        let paths = match &prime_loop.condition {
            Some(test) => self.run_guard(test, state)?,
            None => Paths { continuing: vec![state], stopped: Vec::new() },
        };
        let mut states = self.run_block(&prime_loop.body, paths.continuing, depth + 1)?;
        states.extend(paths.stopped);
        Some(states)
    }

    /// Whether `number` is proved to be at least 0. Without an assumed pair, only a constant can be.
    pub(super) fn is_never_negative(&self, number: &Linear) -> bool {
        if let Some(constant) = number.as_constant() {
            return constant >= 0;
        }
        let Some(pair) = &self.assumed_pair else { return false };
        number.is_never_negative(LOWEST_PROVED_LABEL, pair.stride)
    }
}
