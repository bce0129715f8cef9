//! Going on after a syntax error.
//!
//! An operand ends wherever the text stops making sense, and so does all that it is in, up to the
//! nearest parens or brackets. There the rest is read as further operands of one error node.

use super::super::parens::parens_at_depth;
use super::super::token::{Lexeme, Token};
use super::infix::Operator;
use super::{Level, Operand, Parser};
use crate::front_end::diagnostic::{Edit, Message};
use crate::front_end::source::{Span, limits};
use crate::front_end::tree::{Kind, Type};

/// What holds a whole expression, with the text that opens it.
#[derive(Clone, Copy)]
pub(super) enum Enclosure {
    Dynast,
    Parens(Span),
    Brackets(Span),
}

impl Enclosure {
    fn ending(self) -> &'static str {
        match self {
            Self::Dynast => "the end of the dynast",
            Self::Parens(_) => "closing parens",
            Self::Brackets(_) => "`]`",
        }
    }

    /// Parens have been paired already, so they also end the brackets within them.
    fn stops_at(self, lexeme: Lexeme) -> bool {
        matches!(
            (self, lexeme),
            (Self::Parens(_) | Self::Brackets(_), Lexeme::CloseGroup)
                | (Self::Brackets(_), Lexeme::CloseBracket)
        )
    }
}

impl Parser<'_, '_> {
    pub(super) fn missing_operand(&mut self) -> Operand {
        let dot = self.cursor.rest.first().filter(|next| next.lexeme == Lexeme::Dot);
        let parens = dot
            .map(|dot| Edit::new(dot.span.before(), "(".repeat(parens_at_depth(self.paren_depth))));
        self.cursor.expected_with("an expression", |message| match parens {
            Some(edit) => message.fix("to open parens, write them before the dot", [edit]),
            None => message,
        });
        let span = self.cursor.eat(Lexeme::Invalid).unwrap_or(self.cursor.previous.span.after());
        Operand::error(Vec::new(), span)
    }

    /// Whether the operand that has just ended was stopped by a syntax error, which is yet to be met.
    ///
    /// This must be false before every token that may follow an operand. A wrong type goes unreported
    /// where it is true, so without that syntax error the program would be accepted.
    pub(super) fn is_cut_short(&self) -> bool {
        match self.cursor.peek() {
            None | Some(Lexeme::CloseGroup | Lexeme::CloseBracket | Lexeme::Comma) => false,
            Some(Lexeme::Do) => self.open_limits == 0,
            Some(Lexeme::Assign) => self.cursor.previous.lexeme != Lexeme::CloseBracket,
            Some(next) => Operator::of(next).is_none(),
        }
    }

    /// Gives up on the rest of the dynast.
    pub(super) fn too_deep(&mut self) -> Operand {
        let (span, what) = (self.cursor.previous.span, "this expression nests too deeply");
        if !(self.cursor.is_lost && self.cursor.rest.is_empty()) {
            self.cursor.complain(Message::limit(span, what, limits::NESTING, "levels"));
        }
        (self.cursor.rest, self.cursor.is_lost) = (&[], true);
        Operand::error(Vec::new(), span)
    }

    /// All that is in an `enclosure`. Takes whatever closes that.
    pub(super) fn enclosed(&mut self, enclosure: Enclosure) -> Operand {
        let mut operand = self.expression(Level::Then);
        let (start, mut parts) = (operand.span, Vec::new());
        while let Some(&next) =
            self.cursor.rest.first().filter(|next| !enclosure.stops_at(next.lexeme))
        {
            self.expected_operator(&operand, next, enclosure);
            parts.push(operand.tree);
            let resumed = if next.lexeme.starts_operand() {
                vec![self.expression(Level::Or).tree]
            } else {
                self.cursor.take(Some);
                Vec::new()
            };
            let resumed = Operand::error(resumed, next.span.to(self.cursor.previous.span));
            operand = self.with_operators(resumed, Level::Then);
        }
        if !parts.is_empty() {
            parts.push(operand.tree);
            parts.retain(|part| !matches!(&part.kind, Kind::Error(within) if within.is_empty()));
            operand = Operand::error(parts, start.to(operand.span));
        }
        if self.close(enclosure) { operand } else { operand.doubted() }
    }

    fn close(&mut self, enclosure: Enclosure) -> bool {
        let (open, closer, text) = match enclosure {
            Enclosure::Dynast => return true,
            Enclosure::Parens(open) => (
                open,
                Lexeme::CloseGroup,
                format!(".{}", ")".repeat(parens_at_depth(self.paren_depth - 1))),
            ),
            Enclosure::Brackets(open) => (open, Lexeme::CloseBracket, "]".into()),
        };
        if self.cursor.eat(closer).is_some() {
            return true;
        }
        // It may have been meant to close much earlier, and an error within it would be the place.
        self.cursor.is_lost |=
            self.cursor.lost_at.is_some_and(|error| error.span.start >= open.start);
        self.cursor.doubt_types_from(open.start);
        let edit = Edit::new(self.cursor.previous.span.after(), text);
        self.cursor.expected_with(&format!("an operator or {}", enclosure.ending()), |message| {
            message.related(open, "opened here").fix("close them", [edit])
        });
        false
    }

    /// Complains that `next` follows `operand`.
    fn expected_operator(&mut self, operand: &Operand, next: Token, enclosure: Enclosure) {
        let closes =
            |token: &&Token| matches!(token.lexeme, Lexeme::CloseParen | Lexeme::CloseBracket);
        let dots = usize::from(next.lexeme == Lexeme::Dot);
        let closers = if self.cursor.is_lost {
            0
        } else {
            self.cursor.rest[dots..].iter().take_while(closes).count()
        };
        if closers > 0 {
            // What it closes may have been meant to open anywhere.
            self.cursor.doubt_types_from(0);
            let may_open = |error: Token| {
                matches!(error.lexeme, Lexeme::Dot | Lexeme::CloseGroup | Lexeme::Invalid)
            };
            self.cursor.is_lost = self.cursor.lost_at.is_some_and(may_open);
        }
        let needless = &self.cursor.rest[..dots + closers];
        let insert = |text| [Edit::new(operand.span.after(), text)];
        let (what, depth) = (format!("an operator or {}", enclosure.ending()), self.paren_depth);
        self.cursor.expected_with(&what, |message| match next.lexeme {
            lexeme if lexeme.starts_operand() && operand.ty() == Some(Type::CONDITION) => {
                message.fix("to go on after a condition, use `,then`", insert(" ,then"))
            }
            lexeme if lexeme.starts_integer() => {
                message.fix("to do one thing after another, add them", insert(" +"))
            }
            Lexeme::Assign => message.note(
                "only a variable or an array's entry can be assigned, with no parens around it",
            ),
            _ if needless.is_empty() => message,
            Lexeme::Dot
                if closers == 0
                    && let Enclosure::Parens(_) = enclosure =>
            {
                message
                    .fix(
                        "to close parens, write them after the dot",
                        [Edit::new(next.span.after(), ")".repeat(parens_at_depth(depth - 1)))],
                    )
                    .fix("remove it", [Edit::new(next.span, "")])
            }
            _ => message.fix(
                "remove it",
                Vec::from_iter(needless.iter().map(|token| Edit::new(token.span, ""))),
            ),
        });
    }
}
