//! Whenever: text -> numbered lines, each with its clauses and commands.

mod emit;
mod parser;
mod value;

use super::Language;
use super::decimal::Decimal;
use crate::front_end::source::Span;

pub(super) const LANGUAGE: Language = Language {
    name: "whenever",
    title: "Whenever",
    extensions: &["whenever", "we", "wr"],
    settings: &[],
    imports: &[(
        "whenever",
        &["Bag", "Fate", "Line", "character", "join", "leading_number", "run_lines"],
    )],
    resemblance: None,
    parse: parser::parse,
};

struct Program(Vec<Line>);

struct Line {
    number: Decimal,
    number_span: Span,
    span: Span,
    clauses: Vec<(Clause, Expression)>,
    commands: Vec<Command>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Clause {
    Defer,
    Again,
    Forget,
}

enum Command {
    Print(Expression),
    /// `span` is that of `line`.
    Add {
        line: Expression,
        times: Option<Expression>,
        span: Span,
    },
}

/// It may be a number, a string or a boolean, and its use converts it. An operation that can fault
/// has its offset in the source.
enum Expression {
    Number(Decimal),
    Text(String),
    Truth(bool),
    Read,
    Count(Box<Expression>),
    Character(Box<Expression>, usize),
    Negated(Box<Expression>),
    Not(Box<Expression>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Expression>, Vec<(Operator, usize, Expression)>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Or,
    And,
    Equal,
    Unequal,
    AtMost,
    AtLeast,
    Below,
    Above,
    Plus,
    Minus,
    Times,
    Divide,
    Remainder,
}
