//! Expressions, parsed and typed together: how far an operand reaches depends on its type.
//!
//! An operand with an error in it has no tree. Whatever contains it has none either and reports
//! nothing more about it, so one mistake gives one message.

mod grouping;
mod infix;
mod mismatch;
mod prefix;

use super::cursor::{Abandoned, Cursor, Parsed};
use super::scopes::{Declarations, Scopes};
use super::token::Lexeme;
use crate::diagnostic::{Edit, Message};
use crate::limits;
use crate::source::Span;
use crate::tree::{Expression, Kind, Type};
use grouping::Shape;
use infix::Operator;
use mismatch::Slot;

/// The levels of precedence, tightest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Index,
    Query,
    Product,
    Sum,
    And,
    Or,
    Then,
}

struct Operand {
    tree: Option<Expression>,
    /// With any parens around it, unlike the tree's.
    span: Span,
    in_parens: bool,
}

impl Operand {
    fn new(kind: Option<Kind>, ty: Type, span: Span) -> Self {
        Self { tree: kind.map(|kind| Expression::new(kind, ty, span)), span, in_parens: false }
    }

    fn invalid(span: Span) -> Self {
        Self { tree: None, span, in_parens: false }
    }

    fn ty(&self) -> Option<Type> {
        self.tree.as_ref().map(|tree| tree.ty)
    }
}

/// The operands of one node, if none has an error.
fn all<const N: usize>(operands: [Option<Expression>; N]) -> Option<Box<[Expression; N]>> {
    operands.into_iter().collect::<Option<Vec<_>>>()?.try_into().ok()
}

pub(super) struct Parser<'a, 's> {
    cursor: Cursor<'a>,
    scopes: &'a mut Scopes<'s>,
    privates: &'a Declarations,
    allows_wimps: bool,
    nesting: usize,
    paren_depth: usize,
    /// How many `P?` are waiting for the end of their operand, where a flag may follow.
    open_prime_tests: usize,
    /// The latest place in the innermost parens where the writer may have meant another grouping.
    doubtful_shape: Option<Shape>,
}

impl<'a, 's> Parser<'a, 's> {
    pub(super) fn new(
        cursor: Cursor<'a>,
        scopes: &'a mut Scopes<'s>,
        privates: &'a Declarations,
        allows_wimps: bool,
    ) -> Self {
        Self {
            cursor,
            scopes,
            privates,
            allows_wimps,
            nesting: 0,
            paren_depth: 0,
            open_prime_tests: 0,
            doubtful_shape: None,
        }
    }

    /// A dynast's body, which runs to the end of its stream.
    pub(super) fn body(mut self) -> Option<Expression> {
        let body = self.expression(Level::Then).ok()?;
        if self.cursor.peek().is_some() {
            self.expected_operator("the end of the dynast");
            return None;
        }
        body.tree
    }

    /// An operand and the infix operators after it, up to and including those at `level`.
    fn expression(&mut self, level: Level) -> Parsed<Operand> {
        if self.nesting > limits::NESTING {
            let what = "this expression nests too deeply";
            self.cursor.complain(Message::limit(
                self.cursor.previous.span,
                what,
                limits::NESTING,
                "levels",
            ));
            return Err(Abandoned);
        }
        self.nesting += 1;
        let mut operand = self.primary()?;
        while let Some(operator) =
            self.operator_after(&operand).filter(|operator| operator.level() <= level)
        {
            operand = self.infix(operand, operator)?;
        }
        self.nesting -= 1;
        Ok(operand)
    }

    /// The operand of a prefix form or of `:=`. While it has the wrong type, and the next operator
    /// can take it, it stretches past `level` to take that operator in.
    fn stretching(&mut self, level: Level, wanted: Type, user: Span) -> Parsed<Option<Expression>> {
        let mut operand = self.expression(level)?;
        let unstretched = (operand.ty(), operand.span);
        self.nesting += 1;
        while let Some(ty) = operand.ty().filter(|ty| !ty.fits(wanted))
            && let Some(operator) = self.operator_after(&operand)
            && ty.fits(operator.left_type())
        {
            operand = self.infix(operand, operator)?;
            if operator.level() == Level::Then
                && operand.ty().is_some_and(|ty| !ty.fits(wanted) && ty != Type::CONDITION)
                && let (Some(found), span) = unstretched
            {
                // Stretching was no help, so the mistake is in the operand as it first stood.
                self.report_mismatch(found, span, Slot::Stretching { wanted, user });
                operand.tree = None;
            }
        }
        self.nesting -= 1;
        Ok(self.require(operand, Slot::Stretching { wanted, user }))
    }

    fn operator_after(&self, operand: &Operand) -> Option<Operator> {
        let starts_flag = self.open_prime_tests > 0
            && operand.ty() != Some(Type::Array)
            && (self.cursor.rest.iter().map(|token| token.lexeme).take(3)).eq([
                Lexeme::OpenBracket,
                Lexeme::Name,
                Lexeme::CloseBracket,
            ]);
        Operator::of(self.cursor.peek()?).filter(|_| !starts_flag)
    }

    /// Complains that an operand is followed by neither an operator nor `ending`.
    fn expected_operator(&mut self, ending: &str) -> Abandoned {
        self.expected_operator_with(ending, |message| message)
    }

    fn expected_operator_with(
        &mut self,
        ending: &str,
        otherwise: impl FnOnce(Message) -> Message,
    ) -> Abandoned {
        let (next, here) = (self.cursor.rest.first().copied(), self.cursor.previous.span.after());
        self.cursor.expected_with(&format!("an operator or {ending}"), |message| match next {
            Some(next) if next.lexeme.starts_integer() => {
                message.fix("to do one thing after another, add them", [Edit::new(here, " +")])
            }
            Some(next) if matches!(next.lexeme, Lexeme::Dot | Lexeme::CloseBracket) => {
                message.fix("remove it", [Edit::new(next.span, "")])
            }
            Some(next) if next.lexeme == Lexeme::Assign => message.note(
                "only a variable or an array's entry can be assigned, with no parens around it",
            ),
            _ => otherwise(message),
        })
    }
}
