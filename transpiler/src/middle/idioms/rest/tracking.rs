//! Finds out what the test for a quiet round has to look at, and adds the statements that note the rest.
//!
//! A variable is compared before and after the round, and so is the runtime's count of its progress. An
//! array is too large for that, so each store into one sets a flag if it changes anything. So does a
//! step that looks at the prime. Once a branch is sure to make one change, nothing else in it matters.

use std::collections::{BTreeSet, VecDeque};
use std::mem;

use super::changes::{Round, is_report};
use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::ir::{
    Action, Block, ChangeKind, Expression, Locals, Location, Node, Operation, Operator, Sort,
    Statement,
};

/// A larger index or value is kept in a local, and not worked out twice.
const MOST_REPEATED_NODES: usize = 6;

pub(super) struct Tracker<'a> {
    pub(super) locals: &'a mut Locals,
    /// Variables to which a round adds at most once, and does nothing else. Such a one need not be
    /// compared, since it changes exactly if the amount is not 0.
    added_once: BTreeSet<VariableId>,
    /// The variables to compare.
    pub(super) variables: BTreeSet<VariableId>,
    pub(super) needs_progress: bool,
    /// The flag `has_changed`, if anything sets it. Its `let` is left to the test.
    pub(super) flag: Option<Expression>,
}

impl<'a> Tracker<'a> {
    pub(super) fn new(locals: &'a mut Locals, added_once: BTreeSet<VariableId>) -> Self {
        Self { locals, added_once, variables: BTreeSet::new(), needs_progress: false, flag: None }
    }

    pub(super) fn flag(&mut self) -> Expression {
        let new = || {
            let local = self.locals.add("has_changed", Sort::Test);
            self.locals.mention(local)
        };
        self.flag.get_or_insert_with(new).clone()
    }

    pub(super) fn block(&mut self, block: &mut Block, round: &Round) {
        let mut rest = VecDeque::from(mem::take(block));
        let mut is_start_of_branch = true;
        while let Some(next) = rest.front() {
            let span = next.span;
            if is_start_of_branch && let Some(change) = round.sure_change(&rest) {
                self.witness(change.kind, block, span);
                break;
            }
            let Some(statement) = rest.pop_front() else { break };
            is_start_of_branch = statement.is_guard();
            // A guard such as `p > 100` may be nogo in the next round, if it has been go in this one.
            let may_turn =
                is_start_of_branch && statement.expressions().any(|test| round.reads_prime(test));
            self.statement(statement, block, round);
            if may_turn {
                self.witness(ChangeKind::UsesPrime, block, span);
                break;
            }
        }
        block.extend(rest);
    }

    /// Sees to it that the test will show a change of this `kind`, which is made after the end of `block`.
    fn witness(&mut self, kind: ChangeKind, block: &mut Block, span: Span) {
        match kind {
            ChangeKind::Reads
            | ChangeKind::Writes
            | ChangeKind::Draws
            | ChangeKind::MakesDynast => {
                self.needs_progress = true;
            }
            ChangeKind::Counts(variable) => drop(self.variables.insert(variable)),
            ChangeKind::CountsEntry(_) | ChangeKind::UsesPrime => {
                block.push(Statement::assignment(self.flag(), Expression::bool(true), span));
            }
        }
    }

    /// Adds `statement` to `block`, after whatever has to come before it.
    fn statement(&mut self, mut statement: Statement, block: &mut Block, round: &Round) {
        if is_report(&statement) {
            return block.push(statement);
        }
        let is_progress = |operation: Operation| {
            matches!(operation, Operation::Read | Operation::Random) || operation.makes_dynasts()
        };
        self.needs_progress |= matches!(statement.action, Action::Choose(_))
            || statement.expressions().any(|whole| whole.calls(is_progress));

        let mut written = Vec::new();
        statement.own_writes(&mut |location| written.push(location));
        written.retain(|location| round.carried.contains(location));
        if !written.is_empty() {
            match self.change_in_place(&mut statement, block) {
                Some(changes) => {
                    let (flag, span) = (self.flag(), statement.span);
                    block.push(Statement::assignment(flag.clone(), flag.or(changes), span));
                }
                None => {
                    self.variables.extend(written.into_iter().filter_map(Location::as_variable))
                }
            }
        }

        let has_own_prime = |prime: &Expression| matches!(&statement.action, Action::Loop(inner) if inner.prime().is_like(prime));
        let within = if round.prime.as_ref().is_some_and(has_own_prime) {
            &round.without_prime()
        } else {
            round
        };
        for inner in statement.blocks_mut() {
            self.block(inner, within);
        }
        block.push(statement);
    }

    /// The test that `statement` is about to change its place, unless that place is to be compared.
    fn change_in_place(
        &mut self,
        statement: &mut Statement,
        block: &mut Block,
    ) -> Option<Expression> {
        let span = statement.span;
        let differ = |left, right| Expression::binary(left, Operator::Unequal, right);
        let (operation, operands) = match &mut statement.action {
            Action::Assign(array, _, value) if array.sort == Sort::ARRAY => {
                return Some(Expression::call(
                    Operation::DiffersFrom,
                    [array.clone(), value.clone()],
                ));
            }
            Action::Assign(place, Some(_), amount)
                if self.added_once.contains(&place.as_variable()?) =>
            {
                return Some(differ(amount.clone(), Expression::number(0)));
            }
            Action::Evaluate(Expression {
                node: Node::Call(operation @ (Operation::Set | Operation::AddAt), operands),
                ..
            }) => (*operation, operands),
            _ => return None,
        };
        // The test and the store both need the index and the value, which may have effects.
        for (operand, stem) in operands[1..].iter_mut().zip(["index", "stored"]) {
            if operand.size() > MOST_REPEATED_NODES || operand.has_effect() {
                let (binding, local) = self.locals.bind(stem, operand.take(), span);
                block.push(Statement { step: statement.step.take(), ..binding });
                *operand = local;
            }
        }
        Some(match operation {
            Operation::Set => {
                differ(Expression::call(Operation::Get, &operands[..2]), operands[2].clone())
            }
            _ => differ(operands[2].clone(), Expression::number(0)),
        })
    }
}

/// For [`Tracker::added_once`]. Only an amount that is cheap to look at twice will do.
pub(super) fn added_once(round: &Block) -> BTreeSet<VariableId> {
    let (mut once, mut others) = (BTreeSet::new(), BTreeSet::new());
    for outer in round {
        outer.walk(&mut |statement| match &statement.action {
            Action::Loop(inner) => others.append(&mut Statement::writes(&inner.body)),
            Action::Assign(place, Some(Operator::Add | Operator::Subtract), amount)
                if amount.as_place().is_some() && once.insert(place.as_place()) => {}
            _ => others.extend(statement.assigned()),
        });
    }
    once.into_iter()
        .flatten()
        .filter(|location| !others.contains(location))
        .filter_map(Location::as_variable)
        .collect()
}
