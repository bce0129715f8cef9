//! Statements, and the ways to walk them.

use std::collections::BTreeSet;

use super::{Expression, LocalId, Loop, Node, Operation, Operator};
use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;

pub(crate) type Block = Vec<Statement>;

/// A statement's number within a hot loop, from 1. The loop's two versions use it to tell each other
/// where to go on.
pub(crate) type Point = u32;

#[derive(Clone)]
pub(crate) struct Statement {
    pub(crate) action: Action,
    /// Its source is what this span holds of its dynast's stream. For a loop or an `if`, that is
    /// only the heading.
    pub(crate) span: Span,
    /// The source step that it is the first statement of.
    pub(crate) step: Option<Step>,
    /// What is written above it.
    pub(crate) remarks: Vec<Remark>,
    /// It makes a dynast whose label is sure to be taken, so nothing comes after it.
    pub(crate) halts: bool,
    /// 0 outside a hot loop.
    pub(crate) point: Point,
}

#[derive(Clone)]
pub(crate) enum Action {
    Let(LocalId, Expression),
    /// The place, which is a variable or a local; the operator of an update; and the value.
    Assign(Expression, Option<Operator>, Expression),
    Evaluate(Expression),
    /// A run of `write`s whose characters are known.
    Print(String),
    /// A block that its guards can leave.
    Steps(Block),
    /// Unless this test holds, leaves the steps, the choice or the whole loop that it is directly in.
    Guard(Expression),
    Choose(Box<Choice>),
    Loop(Box<Loop>),
    /// Only within the pass `tune::endless`.
    Search(Box<Search>),

    // Only the plain form has this.
    /// The test, what it guards, and what its negation guards.
    If(Expression, Block, Block),

    // Only the tuned form has these.
    /// Runs the block again and again, until one of its guards leaves it.
    Repeat(Block),
    /// Steps that seldom run, and so get no version in words.
    Seldom(Block),
    /// In a loop in words: goes on with this statement in the exact version.
    HandOver,
}

/// A `,then` whose value is used. If one of the guards in its `body` fails, that is a random number.
#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) target: Target,
    pub(crate) body: Block,
    pub(crate) value: Expression,
}

/// Where the value of a [`Choice`] goes.
#[derive(Clone)]
pub(crate) enum Target {
    New(LocalId),
    Place(Expression),
}

/// Statements that are proved to do nothing but make copies that are missing, among them the
/// dynast `stride` labels ahead, if that label is a sum of two primes.
#[derive(Clone)]
pub(crate) struct Search {
    pub(crate) body: Block,
    pub(crate) stride: i64,
    /// It may make other labels too.
    pub(crate) makes_others: bool,
    /// The label that it copies and where it says so, if that is not `#myself#`.
    pub(crate) source: Option<(Expression, Span)>,
    /// The proof takes these global arrays to be empty.
    pub(crate) empty_arrays: BTreeSet<VariableId>,
    /// It leaves numbers in globals, where only the host would see them.
    pub(crate) changes_globals: bool,
    /// The variables that have the same value whenever it starts.
    pub(crate) constants: BTreeSet<VariableId>,
}

/// A piece of the source that a reader takes in as one.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) span: Span,
    pub(crate) kind: StepKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// An operand of `then` or `,then`, or a body.
    Link,
    /// An operand of `+` or `*`.
    Term,
}

#[derive(Clone)]
pub(crate) enum Remark {
    /// One line of the source.
    Quote(String),
    /// A paragraph of ours.
    Lesson(String),
}

/// Something that statements change and expressions look at.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Location {
    Variable(VariableId),
    Local(LocalId),
    Dynasts,
}

impl Location {
    pub(crate) fn as_variable(self) -> Option<VariableId> {
        if let Self::Variable(variable) = self { Some(variable) } else { None }
    }

    pub(crate) fn as_local(self) -> Option<LocalId> {
        if let Self::Local(local) = self { Some(local) } else { None }
    }
}

/// One `match` for shared and for mutable blocks.
macro_rules! blocks {
    ($action:expr, $($borrow:tt)+) => {
        match $action {
            Action::If(_, then, otherwise) => [Some(then), Some(otherwise)],
            Action::Steps(body) | Action::Repeat(body) | Action::Seldom(body) => [Some(body), None],
            Action::Loop(prime_loop) => [Some($($borrow)+ prime_loop.body), None],
            Action::Choose(choice) => [Some($($borrow)+ choice.body), None],
            Action::Search(search) => [Some($($borrow)+ search.body), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    };
}

/// One `match` for shared and for mutable expressions.
macro_rules! expressions {
    ($action:expr, $($borrow:tt)+) => {
        match $action {
            Action::Let(_, one)
            | Action::Assign(_, _, one)
            | Action::Evaluate(one)
            | Action::Guard(one)
            | Action::If(one, ..) => [Some(one), None],
            Action::Loop(prime_loop) => {
                let Loop { limit, condition, .. } = $($borrow)+ **prime_loop;
                [Some(limit), condition.into_iter().next()]
            }
            Action::Choose(choice) => [Some($($borrow)+ choice.value), None],
            _ => [None, None],
        }
        .into_iter()
        .flatten()
    };
}

impl Statement {
    pub(crate) fn new(action: Action, span: Span) -> Self {
        Self { action, span, step: None, remarks: Vec::new(), halts: false, point: 0 }
    }

    pub(crate) fn blocks(&self) -> impl Iterator<Item = &Block> {
        blocks!(&self.action, &)
    }

    pub(crate) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        blocks!(&mut self.action, &mut)
    }

    /// The expressions that it evaluates itself, and not by way of its blocks.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        expressions!(&self.action, &)
    }

    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expression> {
        expressions!(&mut self.action, &mut)
    }

    /// Calls `visit` on each of its own expressions, and on everything within those.
    pub(crate) fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        self.expressions().for_each(|expression| expression.walk(visit));
    }

    /// Calls `visit` on this statement and on every one within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.blocks().flatten().for_each(|statement| statement.walk(visit));
    }

    /// Calls `change` on every statement within this one, and then on this one.
    pub(crate) fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        self.blocks_mut().flatten().for_each(|statement| statement.rewrite(change));
        change(self);
    }

    /// Whether `holds` of this statement or of any within it.
    pub(crate) fn any(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        holds(self) || self.blocks().flatten().any(|statement| statement.any(holds))
    }

    /// Whether it, or any statement within it, calls an operation that `is_wanted`.
    pub(crate) fn calls(&self, is_wanted: impl Fn(Operation) -> bool) -> bool {
        self.any(&|statement| statement.expressions().any(|whole| whole.calls(&is_wanted)))
    }

    /// The variable or local that it gives a value to, apart from what its expressions do.
    pub(crate) fn assigned(&self) -> Option<Location> {
        match &self.action {
            Action::Let(local, _) => Some(Location::Local(*local)),
            Action::Assign(place, ..) => place.as_place(),
            Action::Choose(choice) => match &choice.target {
                Target::New(local) => Some(Location::Local(*local)),
                Target::Place(place) => place.as_place(),
            },
            Action::Loop(prime_loop) if prime_loop.primes.are_assigned() => {
                Some(Location::Variable(prime_loop.variable))
            }
            _ => None,
        }
    }

    /// The local that it makes for the statements after it.
    pub(crate) fn bound(&self) -> Option<LocalId> {
        match &self.action {
            Action::Let(local, _) => Some(*local),
            Action::Choose(choice) if let Target::New(local) = choice.target => Some(local),
            _ => None,
        }
    }

    /// Calls `visit` on what it may change itself, and not by way of its blocks.
    pub(crate) fn own_writes(&self, visit: &mut impl FnMut(Location)) {
        self.assigned().map(&mut *visit);
        self.walk_expressions(&mut |expression| {
            let Node::Call(operation, operands) = &expression.node else { return };
            let changed =
                operands.iter().enumerate().filter(|&(index, _)| operation.changes(index));
            changed.filter_map(|(_, operand)| operand.as_place()).for_each(&mut *visit);
            operation.makes_dynasts().then(|| visit(Location::Dynasts));
        });
    }

    /// Calls `visit` on each variable and local that it names itself, and not by way of its blocks.
    pub(crate) fn own_mentions(&self, visit: &mut impl FnMut(Location)) {
        self.walk_expressions(&mut |expression| {
            expression.as_place().into_iter().for_each(&mut *visit)
        });
        self.own_writes(&mut |location| {
            if location != Location::Dynasts {
                visit(location);
            }
        });
    }

    /// All that `statements`, and those within them, may change.
    pub(crate) fn writes<'a>(statements: impl IntoIterator<Item = &'a Self>) -> BTreeSet<Location> {
        let mut writes = BTreeSet::new();
        for statement in statements {
            statement
                .walk(&mut |inner| inner.own_writes(&mut |location| writes.extend([location])));
        }
        writes
    }

    /// Every variable and local that `statements`, and those within them, name.
    pub(crate) fn mentions<'a>(
        statements: impl IntoIterator<Item = &'a Self>,
    ) -> BTreeSet<Location> {
        let mut mentions = BTreeSet::new();
        for statement in statements {
            statement
                .walk(&mut |inner| inner.own_mentions(&mut |location| mentions.extend([location])));
        }
        mentions
    }

    pub(crate) fn is_guard(&self) -> bool {
        matches!(self.action, Action::Guard(_))
    }

    pub(crate) fn assignment(place: Expression, value: Expression, span: Span) -> Self {
        Self::new(Action::Assign(place, None, value), span)
    }

    /// `block`, as steps that run only if `test` holds.
    pub(crate) fn guarded(
        test: Expression,
        block: impl IntoIterator<Item = Self>,
        span: Span,
    ) -> Self {
        let guard = Self::new(Action::Guard(test), span);
        Self::new(Action::Steps([guard].into_iter().chain(block).collect()), span)
    }
}
