//! Decides how the check for a quiet round will detect each change that the round can make.
//!
//! | change | how it is detected |
//! |---|---|
//! | to a loop-carried variable | The variable is compared before and after the round. |
//! | input, output, a random number, a new dynast | The runtime's *progress*, a number that grows with each of these, is compared likewise. |
//! | to a loop-carried array | An array is too large to compare, so a store sets the flag `has_changed` if it alters its entry. |
//! | a use of the prime | The flag is set. |
//!
//! This module adds the statements that set the flag:
//!
//! ```text
//! set(a, 0, a[1])    =>    has_changed = has_changed || a[0] != a[1]
//!                          set(a, 0, a[1])
//! ```
//!
//! A *branch* is the rest of a block, from its start or from just after a guard. Once a branch is
//! sure to make one change, only that change is tracked, since the round is then not quiet anyway.

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use super::sure_changes::{RoundSummary, is_watch_report};
use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::ir::{
    Action, Block, ChangeKind, Expression, Locals, Location, Node, Operation, Operator, Sort,
    Statement,
};

/// An index or a value with more nodes than this is kept in a local, and not worked out twice.
const MOST_REPEATED_NODES: usize = 6;

/// Walks through a loop's body, adds the statements that set the flag, and collects what is to be
/// compared.
pub(super) struct ChangeTracker<'a> {
    locals: &'a mut Locals,
    /// The variables whose only change in a round is at most one addition. Such a variable need not
    /// be compared, since it changes exactly if the amount is not 0.
    added_to_once: BTreeSet<VariableId>,
    /// The variables that the check has to compare.
    pub(super) compared: BTreeSet<VariableId>,
    /// Whether the check has to compare the runtime's progress.
    pub(super) compares_progress: bool,
    /// The flag `has_changed`, if anything needs it. The check has to declare it.
    pub(super) flag: Option<Expression>,
}

impl<'a> ChangeTracker<'a> {
    pub(super) fn new(locals: &'a mut Locals, added_to_once: BTreeSet<VariableId>) -> Self {
        Self {
            locals,
            added_to_once,
            compared: BTreeSet::new(),
            compares_progress: false,
            flag: None,
        }
    }

    /// Returns the flag, and makes a local for it the first time.
    pub(super) fn require_flag(&mut self) -> Expression {
        let new_flag = || {
            let local = self.locals.add("has_changed", Sort::Test);
            self.locals.mention(local)
        };
        self.flag.get_or_insert_with(new_flag).clone()
    }

    /// Arranges for the check to detect any change that `block` makes.
    pub(super) fn track_block(&mut self, block: &mut Block, summary: &RoundSummary) {
        let mut remaining = VecDeque::from(mem::take(block));
        let mut is_start_of_branch = true;
        while let Some(next) = remaining.front() {
            let span = next.span;
            if is_start_of_branch && let Some(change) = summary.sure_change(&remaining) {
                self.track_sure_change(change.kind, block, span);
                break;
            }
            let Some(statement) = remaining.pop_front() else { break };
            is_start_of_branch = statement.is_guard();
            let is_guard_on_prime = statement.is_guard()
                && statement.expressions().any(|test| summary.reads_prime(test));
            self.track_statement(statement, block, summary);
            // A guard such as `p > 100` that is go in this round may be nogo in the next. So getting
            // past it counts as a use of the prime.
            if is_guard_on_prime {
                self.track_sure_change(ChangeKind::UsesPrime, block, span);
                break;
            }
        }
        block.extend(remaining);
    }

    /// Arranges for the check to detect a change of this `kind`, which is sure to be made by any round
    /// that gets to the present end of `output`.
    fn track_sure_change(&mut self, kind: ChangeKind, output: &mut Block, span: Span) {
        match kind {
            ChangeKind::Reads
            | ChangeKind::Writes
            | ChangeKind::Draws
            | ChangeKind::MakesDynast => {
                self.compares_progress = true;
            }
            ChangeKind::Counts(variable) => {
                self.compared.insert(variable);
            }
            ChangeKind::CountsEntry(_) | ChangeKind::UsesPrime => {
                let flag = self.require_flag();
                output.push(Statement::assignment(flag, Expression::bool(true), span));
            }
        }
    }

    /// Appends `statement` to `output`, after any statements that are needed to detect its changes.
    fn track_statement(
        &mut self,
        mut statement: Statement,
        output: &mut Block,
        summary: &RoundSummary,
    ) {
        if is_watch_report(&statement) {
            output.push(statement);
            return;
        }
        self.compares_progress |= may_make_progress(&statement);
        self.track_writes(&mut statement, output, summary);

        let overwrites_prime = match (&statement.action, &summary.variable_if_read) {
            (Action::Loop(inner), Some(prime)) => inner.prime().is_like(prime),
            _ => false,
        };
        let summary_within = if overwrites_prime { &summary.without_prime() } else { summary };
        for inner in statement.blocks_mut() {
            self.track_block(inner, summary_within);
        }
        output.push(statement);
    }

    /// Arranges for the check to detect what `statement` itself does to loop-carried variables.
    fn track_writes(
        &mut self,
        statement: &mut Statement,
        output: &mut Block,
        summary: &RoundSummary,
    ) {
        let mut written = Vec::new();
        statement.own_writes(&mut |location| written.push(location));
        written.retain(|location| summary.carried.contains(location));
        if written.is_empty() {
            return;
        }
        if let Some(will_change) = self.test_for_change(statement, output) {
            let flag = self.require_flag();
            output.push(Statement::assignment(flag.clone(), flag.or(will_change), statement.span));
        } else {
            self.compared.extend(written.into_iter().filter_map(Location::as_variable));
        }
    }

    /// Returns the test that `statement` is about to change what it assigns. Returns `None` if that
    /// is a variable which is to be compared instead.
    fn test_for_change(
        &mut self,
        statement: &mut Statement,
        output: &mut Block,
    ) -> Option<Expression> {
        match &statement.action {
            Action::Assign(array, _, value) if array.sort == Sort::ARRAY => {
                Some(Expression::call(Operation::DiffersFrom, [array.clone(), value.clone()]))
            }
            Action::Assign(place, Some(_), amount) => {
                let variable = place.as_variable()?;
                self.added_to_once.contains(&variable).then(|| is_nonzero(amount))
            }
            _ => self.test_for_changed_entry(statement, output),
        }
    }

    /// If `statement` stores into an array, returns the test that it is about to change the entry.
    fn test_for_changed_entry(
        &mut self,
        statement: &mut Statement,
        output: &mut Block,
    ) -> Option<Expression> {
        let Action::Evaluate(call) = &mut statement.action else { return None };
        let Node::Call(operation @ (Operation::Set | Operation::AddAt), operands) = &mut call.node
        else {
            return None;
        };
        let [array, index, value] = &mut operands[..] else { return None };

        // The test and the store both need the index and the value, which may have side effects.
        for (operand, stem) in [(&mut *index, "index"), (&mut *value, "stored")] {
            if operand.size() > MOST_REPEATED_NODES || operand.has_effect() {
                let (binding, local) = self.locals.bind(stem, operand.take(), statement.span);
                output.push(Statement { quoted_step: statement.quoted_step.take(), ..binding });
                *operand = local;
            }
        }
        if *operation == Operation::AddAt {
            return Some(is_nonzero(value));
        }
        let entry = Expression::call(Operation::Get, [array.clone(), index.clone()]);
        Some(Expression::binary(entry, Operator::Unequal, value.clone()))
    }
}

fn is_nonzero(amount: &Expression) -> Expression {
    Expression::binary(amount.clone(), Operator::Unequal, Expression::number(0))
}

/// Whether `statement` itself may take input, draw a random number or make a dynast. Output is not
/// asked about, because a statement that writes is always a sure change.
fn may_make_progress(statement: &Statement) -> bool {
    let makes_progress = |operation: Operation| {
        matches!(operation, Operation::Read | Operation::Random) || operation.makes_dynasts()
    };
    matches!(statement.action, Action::Choose(_))
        || statement.expressions().any(|whole| whole.calls(makes_progress))
}

/// Returns the variables whose only change in `body` is one `+=` or `-=`, outside any inner loop. The
/// amount has to be a variable or a local, so that it is cheap to look at twice.
pub(super) fn variables_added_to_once(body: &Block) -> BTreeSet<VariableId> {
    let mut added_to = BTreeSet::new();
    let mut ruled_out = BTreeSet::new();
    for outer in body {
        outer.walk(&mut |statement| {
            if let Action::Loop(inner) = &statement.action {
                ruled_out.append(&mut Statement::writes(&inner.body));
            } else if let Some(location) = statement.assigned() {
                if is_cheap_addition(statement) && !added_to.contains(&location) {
                    added_to.insert(location);
                } else {
                    ruled_out.insert(location);
                }
            }
        });
    }
    added_to.difference(&ruled_out).copied().filter_map(Location::as_variable).collect()
}

fn is_cheap_addition(statement: &Statement) -> bool {
    match &statement.action {
        Action::Assign(_, Some(Operator::Add | Operator::Subtract), amount) => {
            amount.as_place().is_some()
        }
        _ => false,
    }
}
