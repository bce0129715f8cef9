//! Which variables are *live* at a place in a dynast: those whose value something may still see.
//!
//! Besides the dynast's own statements, three things see variables. A copy of the dynast sees the
//! private ones that it reads before it sets them. Later dynasts see the globals. And the host sees
//! the globals wherever the program stops.

use std::mem;

use super::{Action, Block, Expression, Location, Loop, Node, Operation, Primes, Statement};
use crate::front_end::tree::VariableId;

#[derive(Clone, Default)]
pub(crate) struct VariableSet(Vec<u64>);

impl VariableSet {
    pub(crate) fn contains(&self, variable: VariableId) -> bool {
        let index = variable.index();
        self.0.get(index / 64).is_some_and(|bits| bits >> (index % 64) & 1 == 1)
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

    pub(crate) fn add_all(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours |= theirs);
    }

    pub(crate) fn keep_only(&mut self, other: &Self) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(ours, theirs)| *ours &= theirs);
    }
}

impl FromIterator<VariableId> for VariableSet {
    fn from_iter<Variables: IntoIterator<Item = VariableId>>(variables: Variables) -> Self {
        let mut set = Self::default();
        variables.into_iter().for_each(|variable| set.insert(variable));
        set
    }
}

/// What the analysis starts from: the variables that something outside a dynast's own statements can
/// see, at each kind of place. By default there are none. `PassContext::liveness` fills these in.
#[derive(Default)]
pub(crate) struct Liveness {
    /// Where the running dynast is copied.
    pub(crate) at_copy: VariableSet,
    /// Wherever the program may halt or fault, as it may at any output.
    pub(crate) at_stop: VariableSet,
    /// After the dynast's last statement.
    pub(crate) at_end: VariableSet,
}

/// Whether a statement is offered for rewriting before those within it, or after them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Order {
    OutermostFirst,
    InnermostFirst,
}

/// Takes the statements that precede one in its block, that statement, and the variables that are live
/// after it. It may pop from the preceding statements.
pub(crate) type Rewriter<'a> = dyn FnMut(&mut Block, &mut Statement, &VariableSet) + 'a;

impl Liveness {
    /// The variables that may be seen in `block` before it has set them.
    pub(crate) fn exposed(&self, block: &[Statement]) -> VariableSet {
        let mut live = VariableSet::default();
        self.through(block, &mut live, &VariableSet::default());
        live
    }

    /// Offers each statement of a dynast's `body` to `rewrite`, from the last to the first.
    pub(crate) fn rewrite(&self, body: &mut Block, order: Order, rewrite: &mut Rewriter) {
        self.rewrite_block(body, self.at_end.clone(), order, rewrite);
    }

    /// `at_end` is live both after `block` and after any of its guards that fails.
    fn rewrite_block(
        &self,
        block: &mut Block,
        at_end: VariableSet,
        order: Order,
        rewrite: &mut Rewriter,
    ) {
        self.rewrite_guarded(block, at_end.clone(), &at_end, order, rewrite);
    }

    fn rewrite_guarded(
        &self,
        block: &mut Block,
        mut live: VariableSet,
        at_guard: &VariableSet,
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
            self.step_back(&statement, &mut live, at_guard);
            block.push(statement);
        }
        block.reverse();
    }

    fn rewrite_within(
        &self,
        statement: &mut Statement,
        live: &VariableSet,
        order: Order,
        rewrite: &mut Rewriter,
    ) {
        if statement.blocks().next().is_none() || matches!(statement.action, Action::Search(_)) {
            return;
        }
        let mut at_end = live.clone();
        match &statement.action {
            Action::Loop(prime_loop) => {
                let after_round = self.before_round(prime_loop, live);
                for body in statement.blocks_mut() {
                    self.rewrite_guarded(body, after_round.clone(), live, order, rewrite);
                }
                return;
            }
            Action::Repeat(body) => at_end.add_all(&self.exposed(body)),
            Action::Choose(choice) => {
                statement
                    .assigned()
                    .and_then(Location::as_variable)
                    .inspect(|&set| at_end.remove(set));
                let mut at_value = at_end.clone();
                self.read(&choice.value, &mut at_value);
                for body in statement.blocks_mut() {
                    self.rewrite_guarded(body, at_value.clone(), &at_end, order, rewrite);
                }
                return;
            }
            _ => {}
        }
        statement
            .blocks_mut()
            .for_each(|block| self.rewrite_block(block, at_end.clone(), order, rewrite));
    }

    /// What is live where a loop is about to start a round, given what is live `after` the loop.
    fn before_round(&self, prime_loop: &Loop, after: &VariableSet) -> VariableSet {
        let mut live = VariableSet::default();
        self.through(&prime_loop.body, &mut live, after);
        prime_loop.condition.iter().for_each(|condition| self.read(condition, &mut live));
        if prime_loop.primes.are_assigned() {
            live.remove(prime_loop.variable);
        }
        let may_end_here = prime_loop.primes != Primes::Countless || prime_loop.condition.is_some();
        if may_end_here {
            live.add_all(after);
        }
        live
    }

    /// The variables that a round may see before it has set them, apart from being given its prime.
    pub(crate) fn exposed_in_round(&self, prime_loop: &Loop) -> VariableSet {
        let mut live = self.exposed(&prime_loop.body);
        prime_loop.condition.iter().for_each(|condition| self.read(condition, &mut live));
        live
    }

    /// Turns what is `live` after `block` into what is live before it.
    fn through(&self, block: &[Statement], live: &mut VariableSet, at_guard: &VariableSet) {
        block.iter().rev().for_each(|statement| self.step_back(statement, live, at_guard));
    }

    fn step_back(&self, statement: &Statement, live: &mut VariableSet, at_guard: &VariableSet) {
        let assigned = statement.assigned().and_then(Location::as_variable);
        match &statement.action {
            Action::Assign(_, None, _) => assigned.into_iter().for_each(|set| live.remove(set)),
            Action::Assign(_, Some(_), _) => assigned.into_iter().for_each(|set| live.insert(set)),
            Action::Print(_) => live.add_all(&self.at_stop),
            Action::Guard(_) => live.add_all(at_guard),
            Action::Choose(choice) => {
                assigned.into_iter().for_each(|set| live.remove(set));
                let after = live.clone();
                self.read(&choice.value, live);
                return self.through(&choice.body, live, &after);
            }
            Action::Loop(prime_loop) => {
                *live = self.before_round(prime_loop, live);
                return self.read(&prime_loop.limit, live);
            }
            Action::Repeat(body) => live.add_all(&self.exposed(body)),
            Action::If(_, then, otherwise) => {
                let mut other = live.clone();
                self.through(then, live, at_guard);
                self.through(otherwise, &mut other, at_guard);
                live.add_all(&other);
            }
            _ => {
                for block in statement.blocks() {
                    let after = live.clone();
                    self.through(block, live, &after);
                }
            }
        }
        statement.expressions().for_each(|expression| self.read(expression, live));
    }

    pub(crate) fn read(&self, whole: &Expression, live: &mut VariableSet) {
        whole.walk(&mut |expression| match expression.node {
            Node::Variable(variable) => live.insert(variable),
            Node::Privates => live.add_all(&self.at_copy),
            // This stands for rounds that were never run, so there are no right values for a host to see.
            Node::Call(Operation::TryDivide, _) => {}
            Node::Call(operation, _) if operation.can_end_program() => live.add_all(&self.at_stop),
            _ => {}
        });
    }
}
