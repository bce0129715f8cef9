//! The IR's expressions, and their sorts. A *sort* is the IR's word for a type.

use std::slice;

use super::{LocalId, Location, Operation, Point};
use crate::front_end::source::Span;
use crate::front_end::tree::{Logic, Natural, Type, VariableId};

/// A tree that computes one value, and that can be written as one Rust expression.
#[derive(Clone)]
pub(crate) struct Expression {
    pub(crate) node: Node,
    pub(crate) sort: Sort,
}

/// What an expression is, apart from its sort.
#[derive(Clone)]
pub(crate) enum Node {
    /// An integer literal. Its value is never `i64::MIN`, so that it can be negated.
    Number(i64),
    /// An integer literal that is too large for an `i64`.
    Digits(Natural),
    /// A literal of one of the four logic types. `true` stands for true, go, yes or one.
    Logic(Logic, bool),
    /// Rust's `true` or `false`.
    Bool(bool),
    /// The prime 2, which is the only literal of the type `p`.
    Two,
    /// The number of a statement in a hot loop, as a literal.
    Point(Point),
    /// A variable that the source declares.
    Variable(VariableId),
    /// A temporary that lowering or a pass has added.
    Local(LocalId),
    /// The value that every odd dynast starts with in this private variable.
    OddStart(VariableId),
    /// A loop-invariant variable that a loop in words uses as the limit of an inner loop. If its
    /// value does not fit a word, this gives the nearest value that does.
    Limit(VariableId),
    /// A placeholder for the first value of a local, where that value is never read.
    Unset,
    /// The running dynast's private variables, which a copy of that dynast starts from.
    Privates,
    /// Replaces [`Self::Privates`] where the copy is of another dynast, or is sure not to be made.
    NoPrivates,
    /// The position in the source that a fault or a report names.
    Position(Span),
    /// A variable's name as it was declared, as a string literal for `--watch` to print.
    Name(VariableId),
    /// `-` before a number, or `!` before a test.
    Opposite(Box<Expression>),
    /// An operator, with its left and its right operand.
    Binary(Operator, Box<[Expression; 2]>),
    /// A call, usually of a function of the runtime.
    Call(Operation, Vec<Expression>),
}

/// The type of an expression: one of the language's seven types, or one that only the Rust has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sort {
    /// One of the language's types.
    Value(Type),
    /// Rust's `bool`.
    Test,
    /// The runtime's `Rounds`: the remaining rounds of a loop that does not look at its primes.
    Rounds,
    /// The runtime's `PrimesDown`: the remaining primes of a loop.
    Primes,
    /// A [`Point`].
    Point,
    /// Anything that is never kept in a local, such as a position, or the `()` that a call returns.
    Other,
}

/// One of Rust's binary operators.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    /// `&&`
    Both,
    /// `||`
    Either,
}

/// How tightly the outermost operator of a Rust expression binds, from loosest to tightest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    Either,
    Both,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

impl Sort {
    pub(crate) const INTEGER: Self = Self::Value(Type::Integer);
    pub(crate) const PRIME: Self = Self::Value(Type::Prime);
    pub(crate) const ARRAY: Self = Self::Value(Type::Array);

    pub(crate) fn is_number(self) -> bool {
        self == Self::INTEGER || self == Self::PRIME
    }
}

impl Expression {
    pub(crate) fn number(value: i64) -> Self {
        Self { node: Node::Number(value), sort: Sort::INTEGER }
    }

    /// The prime 2.
    pub(crate) fn two() -> Self {
        Self { node: Node::Two, sort: Sort::PRIME }
    }

    pub(crate) fn logic(logic: Logic, value: bool) -> Self {
        Self { node: Node::Logic(logic, value), sort: Sort::Value(Type::Logic(logic)) }
    }

    pub(crate) fn variable(variable: VariableId, ty: Type) -> Self {
        Self { node: Node::Variable(variable), sort: Sort::Value(ty) }
    }

    pub(crate) fn local(local: LocalId, sort: Sort) -> Self {
        Self { node: Node::Local(local), sort }
    }

    /// An expression of [`Sort::Other`], such as a position.
    pub(crate) fn other(node: Node) -> Self {
        Self { node, sort: Sort::Other }
    }

    pub(crate) fn call(operation: Operation, operands: impl Into<Vec<Self>>) -> Self {
        Self { node: Node::Call(operation, operands.into()), sort: operation.result() }
    }

    pub(crate) fn binary(left: Self, operator: Operator, right: Self) -> Self {
        let sort =
            if operator.precedence() >= Precedence::Sum { Sort::INTEGER } else { Sort::Test };
        Self { node: Node::Binary(operator, Box::new([left, right])), sort }
    }

    /// Builds `left * right`. It leaves out a factor of 1, gives 0 if `left` is 0 and `right` has
    /// no side effect, and folds two literals if their product fits an `i64`.
    pub(crate) fn product(left: Self, right: Self) -> Self {
        match (left.as_number(), right.as_number()) {
            (Some(1), _) => right,
            (_, Some(1)) => left,
            (Some(0), _) if !right.has_effect() => left,
            (Some(left), Some(right)) if left.abs().checked_mul(right.abs()).is_some() => {
                Self::number(left * right)
            }
            _ => Self::binary(left, Operator::Multiply, right),
        }
    }

    /// Builds `-self` for a number. [`Self::negated_test`] negates a test.
    pub(crate) fn negated(self) -> Self {
        match self.node {
            Node::Number(value) => Self::number(-value),
            _ => Self { node: Node::Opposite(Box::new(self)), sort: Sort::INTEGER },
        }
    }

    /// Moves the expression out, and leaves a 0 in its place until the caller writes a new one
    /// there.
    pub(crate) fn take(&mut self) -> Self {
        std::mem::replace(self, Self::number(0))
    }

    pub(crate) fn as_number(&self) -> Option<i64> {
        if let Node::Number(value) = self.node { Some(value) } else { None }
    }

    pub(crate) fn as_variable(&self) -> Option<VariableId> {
        if let Node::Variable(variable) = self.node { Some(variable) } else { None }
    }

    /// If the expression is nothing but a variable or a local, returns that location.
    pub(crate) fn as_place(&self) -> Option<Location> {
        match self.node {
            Node::Variable(variable) => Some(Location::Variable(variable)),
            Node::Local(local) => Some(Location::Local(local)),
            _ => None,
        }
    }

    /// If the expression is a call, returns the operation that it calls.
    pub(crate) fn operation(&self) -> Option<Operation> {
        if let Node::Call(operation, _) = self.node { Some(operation) } else { None }
    }

    /// The expression's direct operands, in the order of evaluation.
    pub(crate) fn operands(&self) -> &[Self] {
        match &self.node {
            Node::Opposite(operand) => slice::from_ref(operand),
            Node::Binary(_, operands) => &operands[..],
            Node::Call(_, operands) => operands,
            _ => &[],
        }
    }

    pub(crate) fn operands_mut(&mut self) -> &mut [Self] {
        match &mut self.node {
            Node::Opposite(operand) => slice::from_mut(operand),
            Node::Binary(_, operands) => &mut operands[..],
            Node::Call(_, operands) => operands,
            _ => &mut [],
        }
    }

    /// Calls `visit` on this expression and on everything within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }

    /// The number of nodes in the expression.
    pub(crate) fn size(&self) -> usize {
        1 + self.operands().iter().map(Self::size).sum::<usize>()
    }

    /// Calls `change` on everything within this expression in the order of evaluation, and so last
    /// on the expression itself.
    pub(crate) fn rewrite(&mut self, change: &mut impl FnMut(&mut Self)) {
        for operand in self.operands_mut() {
            operand.rewrite(change);
        }
        change(self);
    }

    /// Whether `holds` is true of this expression or of anything within it.
    pub(crate) fn any(&self, holds: &impl Fn(&Self) -> bool) -> bool {
        holds(self) || self.operands().iter().any(|operand| operand.any(holds))
    }

    /// Whether the expression calls, at any depth, an operation for which `is_wanted` is true.
    pub(crate) fn calls(&self, is_wanted: impl Fn(Operation) -> bool) -> bool {
        self.any(&|inner| inner.operation().is_some_and(&is_wanted))
    }

    /// Whether evaluating the expression has a side effect, such as reading input, drawing a random
    /// number, setting a flag or faulting. Such an expression cannot be dropped, repeated or moved.
    pub(crate) fn has_effect(&self) -> bool {
        self.calls(Operation::has_effect)
    }

    /// Whether the expression reads any location for which `is_wanted` is true.
    pub(crate) fn reads(&self, is_wanted: impl Fn(Location) -> bool) -> bool {
        self.any(&|inner| match inner.operation() {
            Some(operation) => operation.reads_dynasts() && is_wanted(Location::Dynasts),
            None => inner.as_place().is_some_and(&is_wanted),
        })
    }

    /// Whether the two expressions are written alike. Positions are ignored, and operands may be
    /// swapped: `a + b` is like `b + a`, and `a < b` is like `b > a`. The answer errs towards
    /// `false`.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        let ours = self.operands();
        let theirs = other.operands();
        let in_order = || ours.iter().zip(theirs).all(|(ours, theirs)| ours.is_like(theirs));
        let swapped = || ours[0].is_like(&theirs[1]) && ours[1].is_like(&theirs[0]);
        match (&self.node, &other.node) {
            (Node::Number(ours), Node::Number(theirs)) => ours == theirs,
            (Node::Digits(ours), Node::Digits(theirs)) => ours == theirs,
            (Node::Logic(_, ours), Node::Logic(_, theirs)) => {
                ours == theirs && self.sort == other.sort
            }
            (Node::Variable(_) | Node::Local(_), _) => self.as_place() == other.as_place(),
            (Node::Two, Node::Two) | (Node::Privates, Node::Privates) => true,
            (Node::Position(_), Node::Position(_)) => true,
            (Node::Opposite(_), Node::Opposite(_)) => in_order(),
            (Node::Call(ours, _), Node::Call(theirs, _)) => ours == theirs && in_order(),
            (Node::Binary(ours, _), Node::Binary(theirs, _)) => {
                (ours == theirs && in_order()) || (ours.mirrored() == Some(*theirs) && swapped())
            }
            _ => false,
        }
    }

    /// Whether this number is odd, or `None` if its literals do not decide that. For example,
    /// `2 * x + 1` is odd, and `x + 1` may be either.
    pub(crate) fn is_odd(&self) -> Option<bool> {
        match (&self.node, self.operands()) {
            (Node::Number(value), _) => Some(value % 2 != 0),
            (Node::Digits(number), _) => Some(number.digits().ends_with(['1', '3', '5', '7', '9'])),
            (Node::Opposite(_), [number]) => number.is_odd(),
            (Node::Binary(Operator::Multiply, _), [left, right]) => {
                match (left.is_odd(), right.is_odd()) {
                    (Some(false), _) | (_, Some(false)) => Some(false),
                    (left, right) => left.and(right),
                }
            }
            (Node::Binary(Operator::Add | Operator::Subtract, _), [left, right]) => {
                Some(left.is_odd()? != right.is_odd()?)
            }
            _ => None,
        }
    }

    pub(crate) fn precedence(&self) -> Precedence {
        match self.node {
            Node::Number(..0) | Node::Opposite(_) => Precedence::Prefix,
            Node::Binary(operator, _) => operator.precedence(),
            _ => Precedence::Atom,
        }
    }

    /// Whether the operand at `index` needs parens around it when the expression is written out.
    pub(crate) fn encloses(&self, index: usize) -> bool {
        let needed = match self.node {
            Node::Binary(operator, _) => operator.operand_precedences()[index],
            Node::Opposite(_) => Precedence::Atom,
            _ => return false,
        };
        self.operands()[index].precedence() < needed
    }
}

impl Operator {
    pub(crate) fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::Equal => "==",
            Self::Unequal => "!=",
            Self::Both => "&&",
            Self::Either => "||",
        }
    }

    pub(crate) fn precedence(self) -> Precedence {
        match self {
            Self::Add | Self::Subtract => Precedence::Sum,
            Self::Multiply => Precedence::Product,
            Self::Both => Precedence::Both,
            Self::Either => Precedence::Either,
            _ => Precedence::Comparison,
        }
    }

    /// The lowest precedences that the left and the right operand may have without needing parens.
    fn operand_precedences(self) -> [Precedence; 2] {
        match self.precedence() {
            Precedence::Sum => [Precedence::Sum, Precedence::Product],
            Precedence::Product => [Precedence::Product, Precedence::Prefix],
            Precedence::Comparison => [Precedence::Sum; 2],
            connective => [connective; 2],
        }
    }

    /// The operator that means the same when the operands are swapped, if there is one.
    pub(crate) fn mirrored(self) -> Option<Self> {
        match self {
            Self::Subtract => None,
            Self::Less => Some(Self::Greater),
            Self::LessOrEqual => Some(Self::GreaterOrEqual),
            Self::Greater => Some(Self::Less),
            Self::GreaterOrEqual => Some(Self::LessOrEqual),
            _ => Some(self),
        }
    }
}
