//! The operators that follow an operand. Chains are read in loops, so their length is not depth.

use super::super::cursor::Parsed;
use super::super::token::Lexeme;
use super::mismatch::Slot;
use super::{Level, Operand, Parser, all};
use crate::diagnostic::{Code, Edit, Message};
use crate::source::Span;
use crate::tree::{Expression, Kind, Link, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Index,
    Query,
    Times,
    Plus,
    And,
    Or,
    Link(Link),
}

impl Operator {
    pub(super) fn of(lexeme: Lexeme) -> Option<Self> {
        Some(match lexeme {
            Lexeme::OpenBracket => Self::Index,
            Lexeme::Query => Self::Query,
            Lexeme::Times => Self::Times,
            Lexeme::Plus => Self::Plus,
            Lexeme::And => Self::And,
            Lexeme::Or => Self::Or,
            Lexeme::Then => Self::Link(Link::Then),
            Lexeme::CommaThen => Self::Link(Link::CommaThen),
            _ => return None,
        })
    }

    pub(super) fn level(self) -> Level {
        match self {
            Self::Index => Level::Index,
            Self::Query => Level::Query,
            Self::Times => Level::Product,
            Self::Plus => Level::Sum,
            Self::And => Level::And,
            Self::Or => Level::Or,
            Self::Link(_) => Level::Then,
        }
    }

    pub(super) fn left_type(self) -> Type {
        match self {
            Self::Index | Self::Query => Type::Array,
            Self::Times | Self::Plus => Type::Integer,
            Self::And => Type::BOOLEAN,
            Self::Or | Self::Link(_) => Type::CONDITION,
        }
    }
}

impl Parser<'_, '_> {
    /// Applies `operator`, which is the next token, to `left`.
    pub(super) fn infix(&mut self, left: Operand, operator: Operator) -> Parsed<Operand> {
        self.cursor.take(Some);
        let (start, user) = (left.span, self.cursor.previous.span);
        let left = self.require(left, Slot::Left { wanted: operator.left_type(), user });
        let (kind, ty) = match operator {
            Operator::Index => (self.load_or_store(left, start, user)?, Type::Integer),
            Operator::Query => {
                let index = self.right(Level::Index, Type::Integer)?;
                (all([left, index]).map(Kind::Query), Type::CONDITION)
            }
            Operator::Times => {
                (self.chain(left, Lexeme::Times, Level::Query)?.map(Kind::Product), Type::Integer)
            }
            Operator::Plus => {
                (self.chain(left, Lexeme::Plus, Level::Product)?.map(Kind::Sum), Type::Integer)
            }
            Operator::And => {
                (all([left, self.right(Level::Sum, Type::BOOLEAN)?]).map(Kind::And), Type::BIT)
            }
            Operator::Or => (
                all([left, self.right(Level::And, Type::CONDITION)?]).map(Kind::Or),
                Type::TRUTH_VALUE,
            ),
            Operator::Link(link) => self.sequence(left, link)?,
        };
        Ok(Operand::new(kind, ty, start.to(self.cursor.previous.span)))
    }

    /// The right side of the operator just taken.
    fn right(&mut self, level: Level, wanted: Type) -> Parsed<Option<Expression>> {
        let user = self.cursor.previous.span;
        let write = self.write_before(user);
        let operand = self.expression(level)?;
        if let Some(write) = write {
            self.settle_write(write, &operand);
        }
        Ok(self.require(operand, Slot::Right { wanted, user }))
    }

    fn chain(
        &mut self,
        first: Option<Expression>,
        operator: Lexeme,
        level: Level,
    ) -> Parsed<Option<Vec<Expression>>> {
        let mut operands = vec![first, self.right(level, Type::Integer)?];
        while self.cursor.eat(operator).is_some() {
            operands.push(self.right(level, Type::Integer)?);
        }
        Ok(operands.into_iter().collect())
    }

    fn load_or_store(
        &mut self,
        array: Option<Expression>,
        array_span: Span,
        bracket: Span,
    ) -> Parsed<Option<Kind>> {
        let index = self.expression(Level::Then)?;
        let index = self.require(index, Slot::Right { wanted: Type::Integer, user: bracket });
        self.cursor.expect(Lexeme::CloseBracket)?;
        let Some(assign) = self.cursor.eat(Lexeme::Assign) else {
            return Ok(all([array, index]).map(Kind::Load));
        };
        if array.as_ref().is_some_and(|array| array.as_variable().is_none()) {
            self.cursor.complain(
                Message::new(
                    Code::TemporaryStore,
                    array_span,
                    "this stores into a temporary array",
                )
                .label("a copy, which is thrown away after the store")
                .note("only a variable, with or without parens around it, is changed by a store"),
            );
        }
        let value = self.stretching(Level::Or, Type::Integer, assign)?;
        Ok(all([array, index, value]).map(Kind::Store))
    }

    /// A chain of `then` and `,then`, whose first `link` has been taken.
    ///
    /// Grouping to the left and stretching to the right come to the same thing here: conditions in
    /// order, each `,then` guarding all that follows. The chain ends at the first operand that is
    /// not a condition.
    fn sequence(&mut self, first: Option<Expression>, link: Link) -> Parsed<(Option<Kind>, Type)> {
        let (mut operands, mut links) = (vec![first], vec![link]);
        let mut last_guard = None;
        let last = loop {
            match links[links.len() - 1] {
                Link::CommaThen => last_guard = Some(self.cursor.previous.span),
                Link::Then => self.require_wimpmode(operands[operands.len() - 1].as_ref()),
            }
            let operand = self.expression(Level::Or)?;
            match self.operator_after(&operand) {
                Some(Operator::Link(link))
                    if operand.ty().is_none_or(|ty| ty == Type::CONDITION) =>
                {
                    self.cursor.take(Some);
                    operands.push(operand.tree);
                    links.push(link);
                }
                _ => break operand,
            }
        };
        let (ty, last) = match last_guard {
            Some(user) => (
                Type::Integer,
                self.require(last, Slot::Stretching { wanted: Type::Integer, user }),
            ),
            None => (last.ty().unwrap_or(Type::Integer), last.tree),
        };
        let operands = operands.into_iter().chain([last]).collect::<Option<_>>();
        Ok((operands.map(|operands| Kind::Sequence(operands, links)), ty))
    }

    fn require_wimpmode(&mut self, condition: Option<&Expression>) {
        if self.allows_wimps {
            return;
        }
        let then = self.cursor.previous.span;
        let strict = match condition {
            Some(Expression { kind: Kind::Do(_), .. }) => {
                "use `,then`, which after a `do` always goes on"
            }
            _ => "use `,then`, which goes on only if the condition is go",
        };
        let confession = "{@+}{@>} VARIABLES ARE i /am a wimp*/. {@-}\n";
        self.cursor.complain(
            Message::new(Code::WimpmodeOnly, then, "`then` is only allowed in wimpmode")
                .fix(strict, [Edit::new(then.before(), ",")])
                .fix(
                    "or enter wimpmode, with a global integer whose name matches \"am a wimp\"",
                    [Edit::new(Span::default(), confession)],
                ),
        );
    }
}
