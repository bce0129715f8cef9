//! Proves that some statements are a search, and that a search is sure to succeed.
//!
//! The parent module says what a search is. Liveness shows that its assignments are dead, and the
//! [`Executor`] shows all the rest, by following every path through it.

use std::collections::BTreeSet;
use std::slice;

use super::CopiedFrom;
use super::executor::{AssumedPair, Executor};
use super::linear::{Atom, Linear};
use super::state::{Question, SymbolicState};
use crate::front_end::analysis::Facts;
use crate::front_end::tree::VariableId;
use crate::middle::idioms::{contains_loop, declares};
use crate::middle::ir::{Block, Liveness, Location, Operation, Statement, VariableSet};

/// A search is at most this many statements in a row, counting its loop as one.
const MOST_IN_A_ROW: usize = 4;

/// A search has at most this many statements in all, counting the ones within others.
const MOST_STATEMENTS: usize = 40;

/// This many statements before a search are looked at, for the values that they leave in variables.
const LOOK_BACK: usize = 200;

/// The finding that some statements in a row are a search, and what was learnt about that search.
pub(crate) struct SearchProof {
    /// How many statements the search has before its last one.
    pub(crate) earlier_statements: usize,
    /// This is 1 or 2 if every copy goes to the label that far above the running one. It is `None` if
    /// the search may make any other label.
    pub(crate) stride: Option<i64>,
    pub(crate) source: CopiedFrom,
    /// The proof holds only while these global arrays are empty. The program never changes them, but
    /// the host may.
    pub(crate) empty_arrays: BTreeSet<VariableId>,
    /// What is known when the search starts.
    start: SymbolicState,
}

impl SearchProof {
    /// Tries to prove that a search ends with the statement `last`. The search may start among the
    /// statements `before` that one in its block.
    pub(crate) fn of(
        before: &Block,
        last: &Statement,
        live_after: &VariableSet,
        liveness: &Liveness,
        facts: &Facts,
    ) -> Option<Self> {
        if !last.calls(Operation::makes_dynasts) {
            return None;
        }
        // The search starts at the nearest statement that has a loop.
        let backwards = [last].into_iter().chain(before.iter().rev());
        let earlier_statements = backwards.take(MOST_IN_A_ROW).position(contains_loop)?;
        let (before_search, earlier) = before.split_at(before.len() - earlier_statements);
        let search: Vec<_> = earlier.iter().chain([last]).collect();
        if count_statements(&search) > MOST_STATEMENTS || !is_self_contained(&search) {
            return None;
        }

        let written = Statement::writes(search.iter().copied());
        let is_live = |location: &Location| match *location {
            Location::Variable(variable) => {
                live_after.contains(variable) || liveness.at_copy.contains(variable)
            }
            Location::Local(local) => !search.iter().any(|statement| declares(statement, local)),
            // The executor checks each dynast that is made.
            Location::Dynasts => false,
        };
        if written.iter().any(is_live) {
            return None;
        }

        let mut executor = Executor::new(facts, None);
        let looked_at = &before_search[before_search.len().saturating_sub(LOOK_BACK)..];
        let start = executor.state_after(looked_at);
        let states = executor.run_block(earlier, vec![start.clone()], 0)?;
        executor.run_block(slice::from_ref(last), states, 0)?;

        let source = common_source(&executor.sources)?;
        // The source has to give the same label wherever in the search it is evaluated.
        if let Some((label, _)) = source
            && (label.has_effect() || label.reads(|location| written.contains(&location)))
        {
            return None;
        }
        Some(Self {
            earlier_statements,
            stride: common_stride(&executor.labels_made),
            source: source.clone(),
            empty_arrays: executor.empty_arrays,
            start,
        })
    }

    /// Tries to prove that the label `stride` ahead exists after the `search`, on every path. Any
    /// further arrays that this takes to be empty are added to [`Self::empty_arrays`].
    ///
    /// It assumes that the label is the sum of two odd primes, and that the running label is at least
    /// [`LOWEST_PROVED_LABEL`](super::LOWEST_PROVED_LABEL).
    pub(crate) fn prove_success(
        &mut self,
        search: &[Statement],
        stride: i64,
        facts: &Facts,
    ) -> bool {
        let wanted = Linear::label_plus(stride);
        let smaller = Linear::atom(Atom::SmallerPrime);
        let Some(larger) = wanted.clone().minus(&smaller) else { return false };
        let mut start = self.start.clone();
        start.answers.insert(Question::IsPrime(smaller.clone()), true);
        start.answers.insert(Question::IsPrime(larger.clone()), true);
        let wanted_exists = Question::Exists(wanted);

        // It is enough that the search finds the two primes in one order or the other.
        for primes in [[larger.clone(), smaller.clone()], [smaller, larger]] {
            let mut executor = Executor::new(facts, Some(AssumedPair { stride, primes }));
            let final_states = executor.run_block(search, vec![start.clone()], 0);
            self.empty_arrays.append(&mut executor.empty_arrays);
            if let Some(states) = final_states
                && states.iter().all(|state| state.answer(&wanted_exists) == Some(true))
            {
                return true;
            }
        }
        false
    }

    /// Returns the variables that have the same value whenever the search starts.
    pub(crate) fn constants(&self) -> BTreeSet<VariableId> {
        let constants = self.start.values.iter().filter(|(_, value)| value.as_constant().is_some());
        constants.filter_map(|(location, _)| location.as_variable()).collect()
    }
}

/// Counts `statements`, and all the statements within them.
fn count_statements(statements: &[&Statement]) -> usize {
    let mut count = 0;
    for statement in statements {
        statement.walk(&mut |_| count += 1);
    }
    count
}

/// Whether `statements` could be moved into a block of their own. They could not if one is a guard,
/// which skips what follows them, or if one declares a local, which what follows may need.
fn is_self_contained(statements: &[&Statement]) -> bool {
    !statements.iter().any(|statement| statement.is_guard() || statement.bound().is_some())
}

/// Returns the first of `sources`, if there is one and they all name the same dynast.
fn common_source(sources: &[CopiedFrom]) -> Option<&CopiedFrom> {
    let first = sources.first()?;
    let is_like_first = |other: &CopiedFrom| match (other, first) {
        (Some((other_label, _)), Some((first_label, _))) => other_label.is_like(first_label),
        (None, None) => true,
        _ => false,
    };
    sources.iter().all(is_like_first).then_some(first)
}

/// Returns 1 if the only one of `labels` is `#myself# + 1`, and 2 if it is `#myself# + 2`.
fn common_stride(labels: &BTreeSet<Linear>) -> Option<i64> {
    if labels.len() != 1 {
        return None;
    }
    (1..=2).find(|&stride| labels.contains(&Linear::label_plus(stride)))
}
