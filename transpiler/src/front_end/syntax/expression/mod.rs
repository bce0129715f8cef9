//! Expressions, parsed and typed together: how far an operand reaches depends on its type.
//!
//! An operand with an error in it has no type. Whatever contains it has none either and reports
//! nothing more about it, so one mistake gives one message.

mod grouping;
mod infix;
mod mismatch;
mod prefix;
mod recovery;

use super::cursor::Cursor;
use super::scopes::{Declarations, Scopes};
use super::token::Lexeme;
use crate::front_end::source::{Span, limits};
use crate::front_end::tree::{Expression, Kind, Type};
use grouping::DoubtfulGrouping;
use infix::Operator;
use mismatch::Slot;
use recovery::Enclosure;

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
    tree: Expression,
    /// With any parens around it, unlike the tree's.
    span: Span,
    in_parens: bool,
}

impl Operand {
    fn error(parts: Vec<Expression>, span: Span) -> Self {
        Self {
            tree: Expression::new(Kind::Error(parts), Type::Integer, span),
            span,
            in_parens: false,
        }
    }

    /// With an error in it, if it has none yet.
    fn doubted(self) -> Self {
        if self.tree.has_error { self } else { Self::error(vec![self.tree], self.span) }
    }

    fn ty(&self) -> Option<Type> {
        (!self.tree.has_error).then_some(self.tree.ty)
    }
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
    /// How many loops are waiting for the `do` after their limit.
    open_limits: usize,
    /// The latest place in the innermost parens where the writer may have meant another grouping.
    doubtful_shape: Option<DoubtfulGrouping>,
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
            open_limits: 0,
            doubtful_shape: None,
        }
    }

    /// A dynast's body, which runs to the end of its stream.
    pub(super) fn body(mut self) -> Expression {
        let body = self.enclosed(Enclosure::Dynast).tree;
        self.cursor.finish();
        body
    }

    /// The operand that `parse` reads, from the text at `start` on.
    fn operand(&mut self, start: Span, parse: impl FnOnce(&mut Self) -> (Kind, Type)) -> Operand {
        let syntax_errors = self.cursor.syntax_errors;
        let (kind, ty) = parse(self);
        let span = start.to(self.cursor.previous.span);
        let operand = Operand { tree: Expression::new(kind, ty, span), span, in_parens: false };
        if self.cursor.syntax_errors == syntax_errors { operand } else { operand.doubted() }
    }

    /// An operand and the infix operators after it, up to and including those at `level`.
    fn expression(&mut self, level: Level) -> Operand {
        if self.nesting > limits::NESTING {
            return self.too_deep();
        }
        self.nesting += 1;
        let operand = self.primary();
        let operand = self.with_operators(operand, level);
        self.nesting -= 1;
        operand
    }

    fn with_operators(&mut self, mut operand: Operand, level: Level) -> Operand {
        let mut previous = None;
        while let Some(operator) =
            self.operator_after(&operand).filter(|operator| operator.level() <= level)
        {
            let repeats = previous.replace(operator.level()) >= Some(operator.level());
            operand = self.infix(operand, operator);
            // No operator takes its own result on its left, so such a chain is wrong. It may be long.
            if repeats && operand.tree.has_error {
                operand.tree = operand.tree.into_flat_error();
            }
        }
        operand
    }

    /// The operand of a prefix form or of `:=`. While it has the wrong type, and the next operator
    /// can take it, it stretches past `level` to take that operator in.
    fn stretching(&mut self, level: Level, wanted: Type, user: Span) -> Expression {
        let mut operand = self.expression(level);
        let unstretched = (operand.ty(), operand.span);
        self.nesting += 1;
        while let Some(ty) = operand.ty().filter(|ty| !ty.fits(wanted))
            && let Some(operator) = self.operator_after(&operand)
            && ty.fits(operator.left_type())
        {
            operand = self.infix(operand, operator);
            if operator.level() == Level::Then
                && operand.ty().is_some_and(|ty| !ty.fits(wanted) && ty != Type::CONDITION)
                && let (Some(found), span) = unstretched
            {
                // Stretching was no help, so the mistake is in the operand as it first stood.
                self.report_mismatch(found, span, Slot::Stretching { wanted, user });
                operand = operand.doubted();
            }
        }
        self.nesting -= 1;
        self.require(operand, Slot::Stretching { wanted, user })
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
}
