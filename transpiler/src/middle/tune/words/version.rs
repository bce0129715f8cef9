//! Derives the word version of a loop from its restartable, numbered statements.
//!
//! Most statements stay as they are, and are only spelt differently in the output. A statement that words cannot
//! do becomes a hand-over, and the rest of its block is dropped:
//!
//! ```text
//! @5 steps                            =>    @5 steps
//!   @6 guard x == 0                           @6 guard x == 0
//!   @7 y = 99999999999999999999               @7 hand over
//!   @8 write(x)
//! ```
//!
//! Each statement keeps its point, so that the exact version knows where to go on.

use std::collections::BTreeSet;
use std::mem;

use super::counters::find_counters;
use super::entries::array_uses;
use super::resume::point_after;
use super::signed_division::join_divisions;
use crate::front_end::analysis::Facts;
use crate::front_end::tree::VariableId;
use crate::middle::idioms::comparisons::rewrite_assuming_empty;
use crate::middle::ir::{
    Action, Block, Expression, Location, Node, Operation, Rounding, Sort, Statement, WordForm,
    WordLoop,
};

/// Returns the word version of the loop `repeat`, under this `number`. Returns `None` if that version would hand
/// over in every round.
pub(super) fn word_version(repeat: &Statement, number: usize, facts: &Facts) -> Option<WordLoop> {
    let empty_arrays = arrays_presumed_empty(repeat, facts);
    let mut version = repeat.clone();
    rewrite_assuming_empty(&mut version, &|array| empty_arrays.contains(&array));
    version.rewrite(&mut |statement| {
        for block in statement.blocks_mut() {
            join_divisions(block);
        }
    });

    let Action::Repeat(mut body) = version.action else { return None };
    let written = Statement::writes([repeat]);
    restrict_to_words(&mut body, &written, &empty_arrays);
    if always_hands_over(&body) {
        return None;
    }
    Some(WordLoop {
        number,
        end: point_after(repeat),
        empty_arrays,
        counters: find_counters(&body),
        arrays: array_uses(&body),
        body,
    })
}

/// Returns the arrays that the loop `repeat` tests, and that the program never changes.
///
/// Only the host could fill such an array, and it is nearly always the empty one of the idiom for `==`. So the word
/// version assumes that these arrays are empty, and is entered only if they are.
fn arrays_presumed_empty(repeat: &Statement, facts: &Facts) -> BTreeSet<VariableId> {
    let mut arrays = BTreeSet::new();
    repeat.walk(&mut |statement| {
        statement.walk_expressions(&mut |call| {
            if let Node::Call(Operation::HoldsIndex | Operation::IsUntouched, operands) = &call.node
                && let Some(array) = operands[0].as_variable()
                && !facts[array].is_changed
            {
                arrays.insert(array);
            }
        });
    });
    arrays
}

/// Adapts the expressions of `block` to words. Then ends that block, and each block within it, with a hand-over at
/// its first statement that words cannot do. `written` is all that the whole loop may change.
fn restrict_to_words(
    block: &mut Block,
    written: &BTreeSet<Location>,
    empty_arrays: &BTreeSet<VariableId>,
) {
    for (index, statement) in block.iter_mut().enumerate() {
        for whole in statement.expressions_mut() {
            whole.rewrite(&mut |call| {
                cap_limits(call, written);
                adapt_call(call, empty_arrays);
            });
        }
        if !can_run_in_words(statement) {
            statement.action = Action::HandOver;
            block.truncate(index + 1);
            return;
        }
        for inner in statement.blocks_mut() {
            restrict_to_words(inner, written, empty_arrays);
        }
        // A loop that hands over in its first round never repeats. As a Rust `loop` it might have no `break`, and
        // rustc would find what follows it unreachable.
        if let Action::Repeat(round) = &mut statement.action
            && always_hands_over(round)
        {
            statement.action = Action::Steps(mem::take(round));
        }
    }
}

/// Whether every round that gets to the end of `round` hands over there.
fn always_hands_over(round: &Block) -> bool {
    round.last().is_some_and(|last| matches!(last.action, Action::HandOver))
}

/// Replaces `call` by its counterpart for words, or by its result if that is checked before the loop starts.
fn adapt_call(call: &mut Expression, empty_arrays: &BTreeSet<VariableId>) {
    match (call.operation(), call.operands()) {
        // In words a division hands over where it might fault, so it needs no position.
        (Some(Operation::Reduce), [numbers @ .., _position]) => {
            *call = Expression::call(Operation::ReduceWords(Rounding::Unsigned), numbers);
        }
        (Some(Operation::IsUntouched), [array])
            if array.as_variable().is_some_and(|array| empty_arrays.contains(&array)) =>
        {
            *call = Expression::bool(true);
        }
        _ => {}
    }
}

/// Caps each operand of `call` that is the limit of a loop, where only its size matters.
///
/// A limit that is too large for a word has the same effect there as the largest word, so it need not force a
/// hand-over. A literal is capped here. A variable that the loop never changes is capped when the loop starts.
fn cap_limits(call: &mut Expression, written: &BTreeSet<Location>) {
    let Node::Call(operation, operands) = &mut call.node else { return };
    for (index, operand) in operands.iter_mut().enumerate() {
        if !operation.takes_limit(index) {
            continue;
        }
        match operand.node {
            Node::Digits(_) => operand.node = Node::Number(i64::MAX),
            Node::Variable(variable)
                if operand.sort == Sort::INTEGER
                    && !written.contains(&Location::Variable(variable)) =>
            {
                operand.node = Node::Limit(variable);
            }
            _ => {}
        }
    }
}

/// Whether the word version can carry out `statement` itself, leaving aside the blocks within it.
fn can_run_in_words(statement: &Statement) -> bool {
    let needs_exact_version = |expression: &Expression| match expression.node {
        Node::Digits(_) => true,
        Node::Local(_) => expression.sort == Sort::ARRAY,
        Node::Call(operation, _) => operation.word_form() == WordForm::Impossible,
        _ => false,
    };
    match &statement.action {
        Action::Seldom(_) => false,
        Action::Let(_, value) if value.sort == Sort::ARRAY => false,
        _ => !statement.expressions().any(|whole| whole.any(&needs_exact_version)),
    }
}
