//! Turns a dynast that copies itself into a loop, with one round for each copy.
//!
//! ```text
//! write(x)    =>    let is_endless = is_endless(1, 5)
//! x = 0             let odd = odd x
//! SEARCH            repeat
//!                     write(x)
//!                     x = 0
//!                     steps
//!                       guard !is_endless
//!                       seldom
//!                         SEARCH
//!                     guard is_endless && next_round(1)
//!                     steps
//!                       guard is_label_odd()
//!                       x = odd
//!                   steps
//!                     guard is_endless
//!                     make_successor(1)
//! ```
//!
//! If `is_endless` is false, there is one round, and it does what the dynast did before. Otherwise the search
//! is skipped, and `next_round` moves the running label on. An even round keeps the variables of the round
//! before it, as a copy would, and an odd round takes the values that every odd dynast starts with.
//!
//! `next_round` fails when the runtime has something else to do. The loop then ends, and the copy that the
//! last round has put off is made after all. [`loop_proof`](super::loop_proof) shows when this is right.

use std::mem;

use super::first_search_outside_loops;
use super::in_place::{self, make_successor, may_skip};
use super::loop_proof::LoopProof;
use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Block, Body, Expression, Operation, Statement};
use crate::middle::tune::odd_start::reset_to_odd_start;

/// Turns `body` into a loop, as the `proof` for it allows.
pub(super) fn rewrite(body: &mut Body, proof: LoopProof, context: &PassContext) {
    let Body { block, locals, .. } = body;
    let Some(search_statement) = first_search_outside_loops(block) else { return };
    let span = search_statement.span;
    let Action::Search(search) = &mut search_statement.action else { return };
    let stride = search.stride;
    let is_label_odd = Expression::call(Operation::IsLabelOdd, []);

    let may_loop = may_skip(search, Operation::IsEndless, proof.lowest_label);
    let (binding, is_endless) = locals.bind("is_endless", may_loop, span);
    let mut before_loop = vec![binding];
    let mut round = Block::new();

    let fallback =
        Statement::new(Action::Seldom(in_place::replacement(search, span, locals)), span);
    let mut in_place_of_search =
        vec![Statement::guarded(is_endless.clone().negated_test(), [fallback], span)];

    // `owes_copy` tests that this round has skipped its search, and so has put off a copy.
    // `has_successor` tests that the loop may go on to the label `stride` ahead.
    let mut owes_copy = is_endless.clone();
    let mut has_successor = is_endless.clone();
    if !proof.always_searches {
        let (binding, has_searched) = locals.bind("has_searched", Expression::bool(false), span);
        before_loop.push(binding);
        round.push(Statement::assignment(has_searched.clone(), Expression::bool(false), span));
        in_place_of_search.push(Statement::assignment(
            has_searched.clone(),
            is_endless.clone(),
            span,
        ));
        owes_copy = has_searched.clone();
        has_successor = has_searched;
        if stride == 1 {
            // The label after an even one is odd, so it exists without any search.
            has_successor = has_successor.or(is_endless.and(is_label_odd.clone().negated_test()));
        }
    }
    search_statement.action = Action::Steps(in_place_of_search);

    round.extend(mem::take(block));
    let next_round = Expression::call(Operation::NextRound, [Expression::number(stride)]);
    round.push(Statement::new(Action::Guard(has_successor.and(next_round)), span));
    // With a stride of 2 there are no odd rounds.
    if stride == 1 && !proof.carried.is_empty() {
        let reset = reset_to_odd_start(proof.carried, &mut before_loop, locals, context, span);
        round.push(Statement::guarded(is_label_odd, reset, span));
    }

    *block = before_loop;
    block.push(Statement::new(Action::Repeat(round), span));
    block.push(Statement::guarded(owes_copy, [make_successor(None, stride, span)], span));
}
