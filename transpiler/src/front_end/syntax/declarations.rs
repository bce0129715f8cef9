//! What comes before a dynast's body: the block of declarations, and the heading.

use super::cursor::Cursor;
use super::token::{Lexeme, Token};
use crate::front_end::source::Span;
use crate::front_end::tree::Type;

/// The declarations of one scope, as far as they can be read.
#[derive(Default)]
pub(super) struct DeclarationBlock {
    /// A name has no type if that could not be read.
    pub(super) names: Vec<(Option<Type>, Span)>,
    /// Some name could not be read.
    pub(super) is_incomplete: bool,
}

/// The index at which the heading of a dynast starts, even if its keyword is missing.
pub(super) fn find_heading(tokens: &[Token]) -> Option<usize> {
    let find = |wanted| tokens.iter().position(|token| token.lexeme == wanted);
    find(Lexeme::Dynast).or_else(|| {
        use Lexeme::{CloseParen, Invalid, Number, OpenParen};
        let is_heading =
            |token: &&Token| matches!(token.lexeme, Invalid | OpenParen | Number | CloseParen);
        let arrow = find(Lexeme::Arrow)?;
        Some(arrow - tokens[..arrow].iter().rev().take_while(is_heading).count())
    })
}

impl DeclarationBlock {
    /// Adds what a stream declares. Its last `dynast_length` tokens are its dynast.
    pub(super) fn read(&mut self, cursor: &mut Cursor, dynast_length: usize) {
        let is_done = |cursor: &Cursor| cursor.rest.len() <= dynast_length;
        if is_done(cursor) {
            return;
        }
        if cursor.eat(Lexeme::Variables).is_some() {
            cursor.expect(Lexeme::Are);
        } else {
            cursor.expected("`VARIABLES ARE` or `dynast`");
            self.skip_to_type(cursor, dynast_length);
        }
        while !(cursor.is_lost && is_done(cursor)) {
            self.declaration(cursor);
            if matches!(cursor.peek(), Some(Lexeme::Comma | Lexeme::Type(_) | Lexeme::Name)) {
                cursor.expect(Lexeme::Comma);
                continue;
            }
            cursor.expect(Lexeme::Dot);
            if is_done(cursor) {
                return;
            }
            cursor.expected("`dynast`");
            self.skip_to_type(cursor, dynast_length);
        }
    }

    fn declaration(&mut self, cursor: &mut Cursor) {
        let ty = cursor.take(|lexeme| if let Lexeme::Type(ty) = lexeme { Some(ty) } else { None });
        if ty.is_none() {
            cursor.expected("a type: `i`, `p`, `a`, `b`, `t`, `z` or `c`");
        }
        match cursor.expect(Lexeme::Name) {
            Some(name) => {
                self.names.push((ty, name));
                cursor.is_lost &= ty.is_none();
            }
            None => self.is_incomplete |= ty.is_some() || cursor.peek() == Some(Lexeme::Invalid),
        }
    }

    /// Any name on the way may have been meant as a declaration.
    fn skip_to_type(&mut self, cursor: &mut Cursor, dynast_length: usize) {
        while cursor.rest.len() > dynast_length
            && let Some(token) =
                cursor.rest.first().filter(|next| !matches!(next.lexeme, Lexeme::Type(_)))
        {
            self.names.extend((token.lexeme == Lexeme::Name).then_some((None, token.span)));
            (cursor.previous, cursor.rest) = (*token, &cursor.rest[1..]);
        }
    }
}

/// `dynast(LABEL) <->`, giving the label.
pub(super) fn heading(cursor: &mut Cursor) -> Option<Span> {
    cursor.expect(Lexeme::Dynast);
    cursor.expect(Lexeme::OpenParen);
    let label = cursor.expect(Lexeme::Number);
    cursor.expect(Lexeme::CloseParen);
    if cursor.expect(Lexeme::Arrow).is_none()
        && let Some(arrow) =
            cursor.rest.iter().take(8).position(|token| token.lexeme == Lexeme::Arrow)
    {
        cursor.rest = &cursor.rest[arrow..];
        cursor.eat(Lexeme::Arrow);
    }
    label
}
