//! Skips the search by which an endless program makes its next dynast.
//!
//! An endless program makes all the odd dynasts at once, and each even one by a *search*: a loop that
//! looks for two primes whose sum is that label. The *stride* is how far that label is above the running
//! one, and the dynast that gets it is the *successor*.
//!
//! [`idioms::search`](crate::middle::idioms::search) proves that a search only makes dynasts that are
//! missing, and that it makes the successor if that label is a sum of two primes. Every even label from
//! 4 to 4 × 10¹⁸ is such a sum. So within those labels the search can be skipped. Outside them, and
//! whenever a trace or the host would observe the difference, it runs as it was written.
//!
//! The pass works in two stages:
//!
//! 1. It wraps each search that is sure to succeed in an [`Action::Search`]. No such statement is left
//!    when the pass ends.
//! 2. It replaces each of them, in one of two ways. If it can, it turns the whole dynast into a loop
//!    with a round for each copy: see [`as_loop`]. Otherwise it makes the successor directly, where the
//!    search stood: see [`in_place`].
//!
//! [`loop_proof`] decides whether the first way is right, with the help of [`lookahead`].

mod as_loop;
mod in_place;
mod lookahead;
mod loop_proof;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

use crate::middle::context::PassContext;
use crate::middle::idioms::search::SearchProof;
use crate::middle::idioms::with_loops;
use crate::middle::ir::{
    Action, Block, Body, Expression, Liveness, Location, Operation, Order, Search, Statement,
    VariableSet,
};
use loop_proof::LoopProver;

/// Runs the pass `endless`.
pub(crate) fn find(bodies: &mut [Body], context: &PassContext) {
    let are_odd_dynasts_idle = are_odd_dynasts_idle(bodies, context);
    // A search that makes many labels is relied on for the nearest one whose dynast does anything.
    let default_stride = if are_odd_dynasts_idle { 2 } else { 1 };
    let read_globals = globals_read_by_dynasts(bodies, context);
    for body in with_loops(bodies) {
        // This liveness leaves the host out. A search that changes globals asks about it at run time.
        let liveness = context.liveness_of(body, &read_globals);
        mark_searches(body, &liveness, default_stride, context);
    }

    let prover = LoopProver::new(bodies, are_odd_dynasts_idle, context);
    for body in with_loops(bodies) {
        if let Some(proof) = prover.prove(body) {
            as_loop::rewrite(body, proof, context);
        }
        in_place::replace_searches(body);
    }
}

/// Whether the odd dynasts are *idle*: every `create/countably/many/dynasts` copies a dynast of the source
/// that does nothing.
fn are_odd_dynasts_idle(bodies: &[Body], context: &PassContext) -> bool {
    let idle_labels: BTreeSet<_> = bodies
        .iter()
        .filter(|body| body.block.is_empty())
        .filter_map(|body| context.program.dynasts[body.index].label.word())
        .collect();
    let may_make_busy_dynasts = |call: &Expression| {
        let (Some(Operation::CreateMany), [source, ..]) = (call.operation(), call.operands())
        else {
            return false;
        };
        !source.as_number().is_some_and(|label| idle_labels.contains(&label))
    };
    let mut statements = bodies.iter().flat_map(|body| &body.block);
    !statements.any(|outer| outer.any(&|inner| inner.expressions().any(may_make_busy_dynasts)))
}

/// Returns the globals that some dynast may read before it sets them.
fn globals_read_by_dynasts(bodies: &[Body], context: &PassContext) -> VariableSet {
    let mut read = VariableSet::default();
    for body in bodies {
        read.add_all(&Liveness::default().read_before_set(&body.block));
    }
    read.keep_only(&context.globals);
    read
}

/// Wraps each search in `body` that is sure to succeed in an [`Action::Search`].
fn mark_searches(body: &mut Body, liveness: &Liveness, default_stride: i64, context: &PassContext) {
    liveness.rewrite(&mut body.block, Order::OutermostFirst, &mut |before, last, live_after| {
        let Some(mut proof) = SearchProof::of(before, last, live_after, liveness, context.facts)
        else {
            return;
        };
        let first = before.len() - proof.earlier_statements;
        let mut statements = before[first..].to_vec();
        statements.push(last.clone());
        let stride = proof.stride.unwrap_or(default_stride);
        if !proof.prove_success(&statements, stride, context.facts) {
            return;
        }

        let mut written =
            Statement::writes(&statements).into_iter().filter_map(Location::as_variable);
        let search = Search {
            changes_globals: written.any(|variable| context.globals.contains(variable)),
            makes_others: proof.stride.is_none(),
            constants: proof.constants(),
            source: proof.source,
            empty_arrays: proof.empty_arrays,
            body: statements,
            stride,
        };
        before.truncate(first);
        *last = Statement::new(Action::Search(Box::new(search)), last.span);
    });
}

/// Finds the first search that is within no loop and no choice, and so runs at most once in a dynast.
fn first_search_outside_loops(block: &mut Block) -> Option<&mut Statement> {
    block.iter_mut().find_map(|statement| match statement.action {
        Action::Search(_) => Some(statement),
        Action::Steps(ref mut steps) => first_search_outside_loops(steps),
        _ => None,
    })
}
