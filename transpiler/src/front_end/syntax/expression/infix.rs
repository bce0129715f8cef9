//! The operators that follow an operand. Chains are read in loops, so their length is not depth.

use super::super::token::Lexeme;
use super::mismatch::Slot;
use super::recovery::Enclosure;
use super::{Level, Operand, Parser};
use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::Span;
use crate::front_end::tree::{Expression, Kind, Link, Type};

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
    pub(super) fn infix(&mut self, left: Operand, operator: Operator) -> Operand {
        self.operand(left.span, |this| this.apply(left, operator))
    }

    fn apply(&mut self, left: Operand, operator: Operator) -> (Kind, Type) {
        self.cursor.take(Some);
        let (left_span, user) = (left.span, self.cursor.previous.span);
        let stores_in_copy = left.ty() == Some(Type::Array) && left.tree.as_variable().is_none();
        let left = self.require(left, Slot::Left { wanted: operator.left_type(), user });
        match operator {
            Operator::Index => {
                let kind = self.load_or_store(left, user);
                if stores_in_copy && matches!(kind, Kind::Store(_)) {
                    self.cursor.complain(temporary_store(left_span));
                }
                (kind, Type::Integer)
            }
            Operator::Query => {
                let index = self.right(Level::Index, Type::Integer);
                (Kind::Query(Box::new([left, index])), Type::CONDITION)
            }
            Operator::Times => {
                (Kind::Product(self.chain(left, Lexeme::Times, Level::Query)), Type::Integer)
            }
            Operator::Plus => {
                (Kind::Sum(self.chain(left, Lexeme::Plus, Level::Product)), Type::Integer)
            }
            Operator::And => {
                (Kind::And(Box::new([left, self.right(Level::Sum, Type::BOOLEAN)])), Type::BIT)
            }
            Operator::Or => {
                let right = self.right(Level::And, Type::CONDITION);
                (Kind::Or(Box::new([left, right])), Type::TRUTH_VALUE)
            }
            Operator::Link(link) => self.sequence(left, link),
        }
    }

    /// The right side of the operator just taken.
    fn right(&mut self, level: Level, wanted: Type) -> Expression {
        let user = self.cursor.previous.span;
        let write = self.write_before(user);
        let operand = self.expression(level);
        if let Some(write) = write {
            self.settle_write(write, &operand);
        }
        self.require(operand, Slot::Right { wanted, user })
    }

    fn chain(&mut self, first: Expression, operator: Lexeme, level: Level) -> Vec<Expression> {
        let mut operands = vec![first, self.right(level, Type::Integer)];
        while self.cursor.eat(operator).is_some() {
            operands.push(self.right(level, Type::Integer));
        }
        operands
    }

    fn load_or_store(&mut self, array: Expression, bracket: Span) -> Kind {
        let index = self.enclosed(Enclosure::Brackets(bracket));
        let index = self.require(index, Slot::Right { wanted: Type::Integer, user: bracket });
        match self.cursor.eat(Lexeme::Assign) {
            Some(assign) => {
                let value = self.stretching(Level::Or, Type::Integer, assign);
                Kind::Store(Box::new([array, index, value]))
            }
            None => Kind::Load(Box::new([array, index])),
        }
    }

    /// A chain of `then` and `,then`, whose first `link` has been taken.
    ///
    /// Grouping to the left and stretching to the right come to the same thing here: conditions in
    /// order, each `,then` guarding all that follows. The chain ends at the first operand that is
    /// not a condition.
    fn sequence(&mut self, first: Expression, link: Link) -> (Kind, Type) {
        let (mut operands, mut links) = (vec![first], vec![link]);
        let mut last_guard = None;
        let last = loop {
            match links[links.len() - 1] {
                Link::CommaThen => last_guard = Some(self.cursor.previous.span),
                Link::Then => self.require_wimpmode(&operands[operands.len() - 1]),
            }
            let operand = self.expression(Level::Or);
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
        operands.push(last);
        (Kind::Sequence(operands, links), ty)
    }

    fn require_wimpmode(&mut self, condition: &Expression) {
        if self.allows_wimps {
            return;
        }
        let then = self.cursor.previous.span;
        let strict = match condition.kind {
            Kind::Do(_) => "use `,then`, which after a `do` always goes on",
            _ => "use `,then`, which goes on only if the condition is go",
        };
        let confession = "{@+}{@>} VARIABLES ARE i /am a wimp*/. {@-}\n";
        // A `#!` has to stay at the very start.
        let source = self.cursor.source;
        let top = if source.text().starts_with("#!") {
            source.lines_around(Span::default()).after()
        } else {
            Span::default()
        };
        self.cursor.complain(
            Message::new(Code::WimpmodeOnly, then, "`then` is only allowed in wimpmode")
                .fix(strict, [Edit::new(then.before(), ",")])
                .fix(
                    "or enter wimpmode, with a global integer whose name matches \"am a wimp\"",
                    [Edit::new(top, confession)],
                ),
        );
    }
}

fn temporary_store(array: Span) -> Message {
    Message::new(Code::TemporaryStore, array, "this stores into a temporary array")
        .label("a copy, which is thrown away after the store")
        .note("only a variable, with or without parens around it, is changed by a store")
}
