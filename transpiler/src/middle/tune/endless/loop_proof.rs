//! Proves that the copies of a dynast can be run as the rounds of one loop.
//!
//! Suppose that a dynast's search copies the dynast itself, and that the odd dynasts either are copies of
//! it too or are idle. Then the next dynast that does anything runs this same function. So the function
//! can go round again, in place of making the copy. [`as_loop`](super::as_loop) makes that rewrite.
//!
//! That in effect puts the copy off from the search to the end of the round. It is right if nothing after
//! the search can tell whether the successor exists, or changes a variable that the copy would read.
//!
//! A search that makes other labels besides the successor needs four more things, because the loop leaves
//! those labels unmade:
//!
//! - The search runs in every round, so each label is still made before it is needed.
//! - Nothing else in the program can tell whether an even label ahead exists.
//! - Every copy starts with the same values, so it makes no difference which dynast made it.
//! - All the labels from 4 up to the running one exist, so the search would make none behind that one.

use std::collections::BTreeSet;

use super::first_search_outside_loops;
use super::lookahead::lookahead_ends_at;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::idioms::search::LOWEST_PROVED_LABEL;
use crate::middle::ir::{Action, Block, Body, Location, Search, Statement, VariableSet};

/// The lowest label that is a sum of two primes.
const LOWEST_SUM_OF_PRIMES: i64 = 4;

/// The finding that a dynast can become a loop, and what the rewrite needs to know.
pub(super) struct LoopProof {
    /// The proof holds only once the running label is at least this.
    pub(super) lowest_label: i64,
    /// Whether every round gets to the search, unless it halts.
    pub(super) always_searches: bool,
    /// The loop-carried variables: the private ones that a round may read before it sets them, and may
    /// leave changed.
    pub(super) carried: BTreeSet<VariableId>,
}

/// Holds the facts about the whole program that the proof for any one dynast needs.
pub(super) struct LoopProver<'a> {
    /// The label from which on nothing but the program's one search can tell which even labels ahead
    /// exist. It is `None` if there is no such label, or if the program does not have exactly one search.
    program_lookahead_ends_at: Option<i64>,
    are_odd_dynasts_idle: bool,
    context: &'a PassContext<'a>,
}

impl<'a> LoopProver<'a> {
    /// The searches in `bodies` must have been marked.
    pub(super) fn new(
        bodies: &[Body],
        are_odd_dynasts_idle: bool,
        context: &'a PassContext<'a>,
    ) -> Self {
        let mut statements = Vec::new();
        for body in bodies {
            list_outside_searches(&body.block, &mut statements);
        }
        let searches = statements.iter().filter(|statement| is_search(statement)).count();
        let program_lookahead_ends_at =
            if searches == 1 { lookahead_ends_at(&statements) } else { None };
        Self { program_lookahead_ends_at, are_odd_dynasts_idle, context }
    }

    /// Tries to prove that `body` can become a loop, by way of its first search outside any loop. It does
    /// not change `body`.
    pub(super) fn prove(&self, body: &mut Body) -> Option<LoopProof> {
        let span = first_search_outside_loops(&mut body.block)?.span;
        let is_the_search = |statement: &Statement| is_search(statement) && statement.span == span;

        let mut statements = Vec::new();
        list_outside_searches(&body.block, &mut statements);
        let index = statements.iter().position(|statement| is_the_search(statement))?;
        let Action::Search(search) = &statements[index].action else { return None };
        let after_search = &statements[index + 1..];

        // What a path changes on its way to a halt is never read by a next round.
        let mut non_halting = Vec::new();
        list_non_halting(&body.block, &mut non_halting);
        let read_by_copy = self.context.liveness(body).at_copy;
        let carried = written_among(&non_halting, &read_by_copy);
        let index = non_halting.iter().position(|statement| is_the_search(statement))?;
        let can_copy_wait = written_among(&non_halting[index..], &read_by_copy).is_empty()
            && !after_search.iter().any(|statement| is_search(statement));

        // A stride of 2 passes over the odd dynasts. With a stride of 1 they become rounds too, and the
        // runtime checks that they have this body.
        let skips_busy_dynasts = search.stride == 2 && !self.are_odd_dynasts_idle;
        if !self.copies_running_dynast(search, body, &carried)
            || !can_copy_wait
            || skips_busy_dynasts
        {
            return None;
        }

        let mut proof = LoopProof {
            lowest_label: lookahead_ends_at(after_search)?.max(LOWEST_PROVED_LABEL),
            always_searches: body.block.iter().any(is_the_search),
            carried,
        };
        if search.makes_others {
            let lowest_label = self.lowest_label_to_leave_others_unmade(search, &proof)?;
            proof.lowest_label = proof.lowest_label.max(lowest_label);
        }
        Some(proof)
    }

    /// Whether the copy that `search` makes is as good as a copy of the running dynast. It is if the source
    /// is `#myself#`. It also is if the source is the label that `body` was written under, provided that no
    /// variable is `carried`, since all the copies are then alike.
    fn copies_running_dynast(
        &self,
        search: &Search,
        body: &Body,
        carried: &BTreeSet<VariableId>,
    ) -> bool {
        let Some((source, _)) = &search.source else { return true };
        let Some(label) = self.context.program.dynasts[body.index].label.word() else {
            return false;
        };
        source.as_number() == Some(label) && carried.is_empty()
    }

    /// Checks the four further conditions for a `search` that makes other labels. Returns the label from
    /// which on they hold, or `None` if they may never hold.
    fn lowest_label_to_leave_others_unmade(
        &self,
        search: &Search,
        proof: &LoopProof,
    ) -> Option<i64> {
        let dynasts = &self.context.program.dynasts;
        let are_copies_alike = proof.carried.is_subset(&search.constants);
        // A run goes through the labels one by one, so all exist from the first up to the running one.
        let has_no_gap_behind = dynasts[0].label.word()? <= LOWEST_SUM_OF_PRIMES;
        if !proof.always_searches || !are_copies_alike || !has_no_gap_behind {
            return None;
        }
        let lowest_label = self.program_lookahead_ends_at?;
        if search.stride == 1 {
            return Some(lowest_label);
        }
        // Another dynast of the source may have no search, and rely on an earlier one to have made its
        // successor. The idle odd dynasts will not make it, so the loop starts only beyond all of them.
        let beyond_the_source = dynasts.last()?.label.word()?.checked_add(1)?;
        Some(lowest_label.max(beyond_the_source))
    }
}

fn is_search(statement: &Statement) -> bool {
    matches!(statement.action, Action::Search(_))
}

/// Returns the `variables` that `statements` may change.
fn written_among(statements: &[&Statement], variables: &VariableSet) -> BTreeSet<VariableId> {
    let written = Statement::writes(statements.iter().copied());
    let written = written.into_iter().filter_map(Location::as_variable);
    written.filter(|&variable| variables.contains(variable)).collect()
}

/// Appends the statements of `block` to `list`, at any depth and in the order of the text. A search is
/// listed, but the statements within it are not.
fn list_outside_searches<'a>(block: &'a Block, list: &mut Vec<&'a Statement>) {
    for statement in block {
        list.push(statement);
        if !is_search(statement) {
            for inner in statement.blocks() {
                list_outside_searches(inner, list);
            }
        }
    }
}

/// Appends to `list` the statements of `block` after which the dynast may still get to its end. A block of
/// steps is not listed itself, but its statements are.
fn list_non_halting<'a>(block: &'a Block, list: &mut Vec<&'a Statement>) {
    // Each stretch is either one guard, or statements with no guard among them, which all run together.
    for stretch in block.chunk_by(|one, next| !one.is_guard() && !next.is_guard()) {
        if stretch.iter().any(|statement| statement.halts) {
            return;
        }
        for statement in stretch {
            match &statement.action {
                Action::Steps(steps) => list_non_halting(steps, list),
                _ => list.push(statement),
            }
        }
    }
}
