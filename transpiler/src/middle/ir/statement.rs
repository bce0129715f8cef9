//! The IR's statements, and the ways to walk through them.

use std::collections::BTreeSet;

use super::{Expression, LocalId, Loop, Node, Operation, Operator};
use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;

/// Statements that run one after another.
pub(crate) type Block = Vec<Statement>;

/// A statement's number within a hot loop, counted from 1. Such a loop has an exact version and a
/// version in words, and they use points to tell each other where to go on.
pub(crate) type Point = u32;

/// An [`Action`], together with where it comes from and what is written above it.
#[derive(Clone)]
pub(crate) struct Statement {
    pub(crate) action: Action,
    /// The statement's source. Text of other parse streams may lie within this span, and is not
    /// meant. For a loop or an `if`, the span covers only the heading.
    pub(crate) span: Span,
    /// If this is the first statement that some step of the source became, that step. The plain
    /// form quotes it here.
    pub(crate) quoted_step: Option<Step>,
    /// The comments above the statement.
    pub(crate) remarks: Vec<Remark>,
    /// Whether the statement is sure to halt the program, by making a dynast whose label is taken.
    pub(crate) halts: bool,
    /// The statement's number within a hot loop, or 0 outside one.
    pub(crate) point: Point,
}

/// What a statement does.
#[derive(Clone)]
pub(crate) enum Action {
    /// Declares a local, and gives it its first value.
    Let(LocalId, Expression),
    /// `place = value`, or an update such as `place += value` if there is an operator. The place is
    /// a variable or a local.
    Assign(Expression, Option<Operator>, Expression),
    /// Evaluates an expression for its side effects.
    Evaluate(Expression),
    /// Writes text that is known in advance. It stands for one `write` for each character.
    Print(String),
    /// Runs a block that its guards can leave early.
    Steps(Block),
    /// Evaluates a test. If that fails, the guard leaves the steps, the choice or the whole loop
    /// that it is directly in.
    Guard(Expression),
    /// Computes the value of a `,then`.
    Choose(Box<Choice>),
    /// Runs a `for each prime` loop.
    Loop(Box<Loop>),
    /// Marks a search for the next dynast. It exists only while the pass `tune::endless` runs.
    Search(Box<Search>),

    // Only the plain form has this.
    /// Rust's `if`: the test, the block for when it holds, and the `else` block, which may be
    /// empty.
    If(Expression, Block, Block),

    // Only the tuned form has these.
    /// Runs the block again and again, until one of its guards leaves it.
    Repeat(Block),
    /// Runs a block that is seldom reached, so that the loops in it get no version in words.
    Seldom(Block),
    /// Leaves a loop in words. The exact version goes on from the statement with the same point.
    HandOver,
}

/// A `,then` whose value is used. It runs `body` and then gives `value` to `target`. If a guard in
/// the body fails, the target gets a random number instead.
#[derive(Clone)]
pub(crate) struct Choice {
    pub(crate) target: Target,
    pub(crate) body: Block,
    pub(crate) value: Expression,
}

/// Where the value of a [`Choice`] goes.
#[derive(Clone)]
pub(crate) enum Target {
    /// A local that the choice declares.
    New(LocalId),
    /// A variable, or a local that exists already.
    Place(Expression),
}

/// Statements that look for two primes in order to make a dynast at their sum.
///
/// They are proved to do nothing but make copies at labels that are missing. One of those is the
/// label `stride` ahead of the running one, if that label is a sum of two primes.
#[derive(Clone)]
pub(crate) struct Search {
    pub(crate) body: Block,
    /// How far ahead of the running label the wanted label is.
    pub(crate) stride: i64,
    /// Whether the search may make other labels too.
    pub(crate) makes_others: bool,
    /// The label that is copied, with the position for a fault, or `None` if it is `#myself#`.
    pub(crate) source: Option<(Expression, Span)>,
    /// The global arrays that the proof assumes to be empty.
    pub(crate) empty_arrays: BTreeSet<VariableId>,
    /// Whether the search leaves numbers in globals, where only the host could observe them.
    pub(crate) changes_globals: bool,
    /// The variables that have the same value whenever the search starts.
    pub(crate) constants: BTreeSet<VariableId>,
}

/// A piece of the source that a reader takes in as one action, and that the plain form may quote by
/// itself.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub(crate) span: Span,
    pub(crate) kind: StepKind,
}

/// What separates a [`Step`] from its neighbours in the source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StepKind {
    /// The step is an operand of `then` or `,then`, or the whole body of a dynast or a loop.
    Link,
    /// The step is an operand of `+` or `*`.
    Term,
}

/// A comment in the plain form.
#[derive(Clone)]
pub(crate) enum Remark {
    /// One line of the source.
    Quote(String),
    /// A paragraph that explains the language, or this place in the program.
    Lesson(String),
}

/// Something that statements can write and expressions can read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Location {
    /// A variable. All the entries of an array are one location.
    Variable(VariableId),
    Local(LocalId),
    /// The set of labels that exist. Making a dynast writes it, and `exists/dynast` reads it.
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

/// Iterates over the blocks of an action. The second argument is `&` or `&mut`, so that one `match`
/// serves both [`Statement::blocks`] and [`Statement::blocks_mut`].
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

/// Iterates over the expressions of an action. The second argument is `&` or `&mut`, so that one
/// `match` serves both [`Statement::expressions`] and [`Statement::expressions_mut`].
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
        Self { action, span, quoted_step: None, remarks: Vec::new(), halts: false, point: 0 }
    }

    /// The blocks that are directly within this statement.
    pub(crate) fn blocks(&self) -> impl Iterator<Item = &Block> {
        blocks!(&self.action, &)
    }

    pub(crate) fn blocks_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        blocks!(&mut self.action, &mut)
    }

    /// The statement's own expressions, which do not include those in its blocks. The place that an
    /// assignment writes is not among them either.
    pub(crate) fn expressions(&self) -> impl Iterator<Item = &Expression> {
        expressions!(&self.action, &)
    }

    pub(crate) fn expressions_mut(&mut self) -> impl Iterator<Item = &mut Expression> {
        expressions!(&mut self.action, &mut)
    }

    /// Calls `visit` on each of the statement's own expressions, and on everything within those.
    pub(crate) fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        for expression in self.expressions() {
            expression.walk(visit);
        }
    }

    /// Calls `visit` on this statement and on every one within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for statement in self.blocks().flatten() {
            statement.walk(visit);
        }
    }

    /// Calls `change` on every statement within this one, and then on this one.
    pub(crate) fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        for statement in self.blocks_mut().flatten() {
            statement.rewrite(change);
        }
        change(self);
    }

    /// Whether `holds` is true of this statement or of any within it.
    pub(crate) fn any(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        holds(self) || self.blocks().flatten().any(|statement| statement.any(holds))
    }

    /// Whether this statement, or any within it, calls an operation for which `is_wanted` is true.
    pub(crate) fn calls(&self, is_wanted: impl Fn(Operation) -> bool) -> bool {
        self.any(&|statement| statement.expressions().any(|whole| whole.calls(&is_wanted)))
    }

    /// The variable or local that the statement itself assigns. [`Self::own_writes`] also finds
    /// what its calls change.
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

    /// The local that the statement declares, which is in scope for the rest of its block.
    pub(crate) fn bound(&self) -> Option<LocalId> {
        match &self.action {
            Action::Let(local, _) => Some(*local),
            Action::Choose(choice) if let Target::New(local) = choice.target => Some(local),
            _ => None,
        }
    }

    /// Calls `visit` on each location that the statement may write, leaving out its blocks.
    pub(crate) fn own_writes(&self, visit: &mut impl FnMut(Location)) {
        if let Some(location) = self.assigned() {
            visit(location);
        }
        self.walk_expressions(&mut |expression| {
            let Node::Call(operation, operands) = &expression.node else { return };
            for (index, operand) in operands.iter().enumerate() {
                if operation.changes(index)
                    && let Some(location) = operand.as_place()
                {
                    visit(location);
                }
            }
            if operation.makes_dynasts() {
                visit(Location::Dynasts);
            }
        });
    }

    /// Calls `visit` on each variable and local that the statement reads or writes, leaving out its
    /// blocks.
    pub(crate) fn own_mentions(&self, visit: &mut impl FnMut(Location)) {
        self.walk_expressions(&mut |expression| {
            if let Some(location) = expression.as_place() {
                visit(location);
            }
        });
        self.own_writes(&mut |location| {
            if location != Location::Dynasts {
                visit(location);
            }
        });
    }

    /// Every location that `statements`, or the statements within them, may write.
    pub(crate) fn writes<'a>(statements: impl IntoIterator<Item = &'a Self>) -> BTreeSet<Location> {
        let mut writes = BTreeSet::new();
        let mut add = |location| {
            writes.insert(location);
        };
        for statement in statements {
            statement.walk(&mut |inner| inner.own_writes(&mut add));
        }
        writes
    }

    /// Every variable and local that `statements`, or the statements within them, read or write.
    pub(crate) fn mentions<'a>(
        statements: impl IntoIterator<Item = &'a Self>,
    ) -> BTreeSet<Location> {
        let mut mentions = BTreeSet::new();
        let mut add = |location| {
            mentions.insert(location);
        };
        for statement in statements {
            statement.walk(&mut |inner| inner.own_mentions(&mut add));
        }
        mentions
    }

    pub(crate) fn is_guard(&self) -> bool {
        matches!(self.action, Action::Guard(_))
    }

    /// Builds `place = value`.
    pub(crate) fn assignment(place: Expression, value: Expression, span: Span) -> Self {
        Self::new(Action::Assign(place, None, value), span)
    }

    /// Builds steps that run `block` only if `test` holds.
    pub(crate) fn guarded(
        test: Expression,
        block: impl IntoIterator<Item = Self>,
        span: Span,
    ) -> Self {
        let guard = Self::new(Action::Guard(test), span);
        Self::new(Action::Steps([guard].into_iter().chain(block).collect()), span)
    }
}
