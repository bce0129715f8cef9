//! Liveness analysis. A variable is *live* at a point in a dynast if something may still read the
//! value that it has there, and otherwise it is *dead*. It is *live-in* to a block if it is live at
//! the start of that block. The analysis runs backwards, and covers variables but not locals.
//!
//! Besides the dynast's own statements, three things read variables. A copy of the dynast reads the
//! private variables that are live-in to its body. Later dynasts read the globals. And the host may
//! read the globals wherever the program stops.

use std::mem;

use super::{Action, Block, Expression, Location, Loop, Node, Operation, Statement};
use crate::front_end::tree::VariableId;

/// A set of variables, as one bit for each.
#[derive(Clone, Default)]
pub(crate) struct VariableSet(Vec<u64>);

impl VariableSet {
    pub(crate) fn contains(&self, variable: VariableId) -> bool {
        let index = variable.index();
        self.0.get(index / 64).is_some_and(|bits| (bits >> (index % 64)) & 1 == 1)
    }

    pub(crate) fn insert(&mut self, variable: VariableId) {
        let index = variable.index();
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }

    fn remove(&mut self, variable: VariableId) {
        if let Some(bits) = self.0.get_mut(variable.index() / 64) {
            *bits &= !(1 << (variable.index() % 64));
        }
    }

    /// Makes this set its union with `other`.
    pub(crate) fn add_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours |= theirs;
        }
    }

    /// Makes this set its intersection with `other`.
    pub(crate) fn keep_only(&mut self, other: &Self) {
        self.0.truncate(other.0.len());
        for (ours, theirs) in self.0.iter_mut().zip(&other.0) {
            *ours &= theirs;
        }
    }
}

impl FromIterator<VariableId> for VariableSet {
    fn from_iter<Variables: IntoIterator<Item = VariableId>>(variables: Variables) -> Self {
        let mut set = Self::default();
        for variable in variables {
            set.insert(variable);
        }
        set
    }
}

/// The analysis for one dynast. Its fields say which variables something outside the dynast's own
/// statements may read, and where. By default there are none. `PassContext::liveness` fills them
/// in.
#[derive(Default)]
pub(crate) struct Liveness {
    /// The variables that are read wherever the running dynast is copied.
    pub(crate) at_copy: VariableSet,
    /// The variables that are read wherever the program may halt or fault, as it may at any output.
    pub(crate) at_stop: VariableSet,
    /// The variables that are live after the dynast's last statement.
    pub(crate) at_end: VariableSet,
}

/// Whether a statement is offered for rewriting before those within it, or after them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    OutermostFirst,
    InnermostFirst,
}

/// The callback of [`Liveness::rewrite`]. Its arguments are the statements that precede the current
/// one in its block, the current statement, and the variables that are live after that statement.
/// It may pop from the preceding statements.
pub(crate) type Rewriter<'a> = dyn FnMut(&mut Block, &mut Statement, &VariableSet) + 'a;

impl Liveness {
    /// The variables that `block` may read before it has set them. These are the ones that are
    /// live-in if nothing is live after the block.
    pub(crate) fn read_before_set(&self, block: &[Statement]) -> VariableSet {
        let mut live = VariableSet::default();
        self.step_back_over_block(block, &mut live, &VariableSet::default());
        live
    }

    /// The variables that a round of `prime_loop` may read before it has set them. They include
    /// the loop's own variable, if the round reads its prime.
    pub(crate) fn read_before_set_in_round(&self, prime_loop: &Loop) -> VariableSet {
        let mut live = self.read_before_set(&prime_loop.body);
        if let Some(condition) = &prime_loop.condition {
            self.add_reads_of(condition, &mut live);
        }
        live
    }

    /// Offers each statement of a dynast's `body` to `rewrite`, from the last to the first. Those
    /// within an [`Action::Search`] are left out.
    pub(crate) fn rewrite(&self, body: &mut Block, order: Order, rewrite: &mut Rewriter) {
        self.rewrite_block(body, self.at_end.clone(), &self.at_end, order, rewrite);
    }

    /// Offers each statement of `block` to `rewrite`. `live` is what is live after the block's last
    /// statement, and `on_guard_failure` is what is live where a failing guard of the block jumps to.
    fn rewrite_block(
        &self,
        block: &mut Block,
        mut live: VariableSet,
        on_guard_failure: &VariableSet,
        order: Order,
        rewrite: &mut Rewriter,
    ) {
        let mut before = mem::replace(block, Block::with_capacity(block.len()));
        while let Some(mut statement) = before.pop() {
            if order == Order::OutermostFirst {
                rewrite(&mut before, &mut statement, &live);
            }
            self.rewrite_within(&mut statement, &live, order, rewrite);
            if order == Order::InnermostFirst {
                rewrite(&mut before, &mut statement, &live);
            }
            self.step_back(&statement, &mut live, on_guard_failure);
            block.push(statement);
        }
        block.reverse();
    }

    /// Rewrites the blocks within `statement`, given what is live `after` that statement.
    fn rewrite_within(
        &self,
        statement: &mut Statement,
        after: &VariableSet,
        order: Order,
        rewrite: &mut Rewriter,
    ) {
        // What has been proved of a search is about its statements as they are, so they stay.
        if statement.blocks().next().is_none() || matches!(statement.action, Action::Search(_)) {
            return;
        }
        let mut on_guard_failure = after.clone();
        let after_last_statement = match &statement.action {
            Action::Loop(prime_loop) => self.before_round(prime_loop, after),
            Action::Repeat(body) => {
                on_guard_failure.add_all(&self.read_before_set(body));
                on_guard_failure.clone()
            }
            Action::Choose(choice) => {
                if let Some(Location::Variable(target)) = statement.assigned() {
                    on_guard_failure.remove(target);
                }
                let mut before_value = on_guard_failure.clone();
                self.add_reads_of(&choice.value, &mut before_value);
                before_value
            }
            _ => after.clone(),
        };
        for block in statement.blocks_mut() {
            self.rewrite_block(
                block,
                after_last_statement.clone(),
                &on_guard_failure,
                order,
                rewrite,
            );
        }
    }

    /// What is live where a loop is about to start a round, given what is live `after` the loop.
    fn before_round(&self, prime_loop: &Loop, after: &VariableSet) -> VariableSet {
        // No fixed point is needed. All that a further round makes live is what the body reads before
        // setting it, and one walk over the body finds that.
        let mut live = VariableSet::default();
        self.step_back_over_block(&prime_loop.body, &mut live, after);
        if let Some(condition) = &prime_loop.condition {
            self.add_reads_of(condition, &mut live);
        }
        if prime_loop.primes.are_assigned() {
            live.remove(prime_loop.variable);
        }
        let may_end_here = prime_loop.primes.can_run_out() || prime_loop.condition.is_some();
        if may_end_here {
            live.add_all(after);
        }
        live
    }

    /// Turns what is `live` after `block` into what is live before it. `on_guard_failure` is what is live
    /// where a failing guard of the block jumps to.
    fn step_back_over_block(
        &self,
        block: &[Statement],
        live: &mut VariableSet,
        on_guard_failure: &VariableSet,
    ) {
        for statement in block.iter().rev() {
            self.step_back(statement, live, on_guard_failure);
        }
    }

    /// Turns what is `live` after `statement` into what is live before it. If the statement is a
    /// guard, `on_guard_failure` is what is live where it jumps to.
    fn step_back(
        &self,
        statement: &Statement,
        live: &mut VariableSet,
        on_guard_failure: &VariableSet,
    ) {
        let assigned = statement.assigned().and_then(Location::as_variable);
        match &statement.action {
            Action::Assign(_, None, _) if let Some(variable) = assigned => live.remove(variable),
            // An update such as `x += 1` reads the old value.
            Action::Assign(_, Some(_), _) if let Some(variable) = assigned => live.insert(variable),
            Action::Print(_) => live.add_all(&self.at_stop),
            Action::Guard(_) => live.add_all(on_guard_failure),
            Action::Choose(choice) => {
                if let Some(variable) = assigned {
                    live.remove(variable);
                }
                let after = live.clone();
                // The value is evaluated after the body, and so is stepped over first.
                self.add_reads_of(&choice.value, live);
                self.step_back_over_block(&choice.body, live, &after);
                return;
            }
            Action::Loop(prime_loop) => {
                *live = self.before_round(prime_loop, live);
                self.add_reads_of(&prime_loop.limit, live);
                return;
            }
            Action::Repeat(body) => live.add_all(&self.read_before_set(body)),
            Action::If(_, then, otherwise) => {
                let mut live_otherwise = live.clone();
                self.step_back_over_block(then, live, on_guard_failure);
                self.step_back_over_block(otherwise, &mut live_otherwise, on_guard_failure);
                live.add_all(&live_otherwise);
            }
            _ => {
                for block in statement.blocks() {
                    let after = live.clone();
                    self.step_back_over_block(block, live, &after);
                }
            }
        }
        for expression in statement.expressions() {
            self.add_reads_of(expression, live);
        }
    }

    /// Adds to `live` every variable that may be read while `whole` is evaluated: by the expression
    /// itself, by a copy that it makes, or by the host if the expression stops the program.
    pub(crate) fn add_reads_of(&self, whole: &Expression, live: &mut VariableSet) {
        whole.walk(&mut |expression| match expression.node {
            Node::Variable(variable) => live.insert(variable),
            Node::Privates => live.add_all(&self.at_copy),
            // This call has replaced a loop, and faults if that loop would be too long to run. The
            // values of the globals are then unspecified, so none is kept live for the host.
            Node::Call(Operation::TryDivide, _) => {}
            Node::Call(operation, _) if operation.can_end_program() => live.add_all(&self.at_stop),
            _ => {}
        });
    }
}
