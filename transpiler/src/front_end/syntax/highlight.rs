//! What each piece of a program's text is, for whoever colours it.

use super::lexer::{self, Piece};
use super::token::Lexeme;
use crate::front_end::source::{Source, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Highlight {
    Keyword,
    Type,
    Name,
    Number,
    Operator,
    Punctuation,
    Comment,
    Pragma,
}

/// In the order of the text. Only white space lies between them.
pub(crate) fn highlights(source: &Source) -> impl Iterator<Item = (Span, Highlight)> {
    lexer::pieces(source).map(|(piece, span)| {
        let highlight = match piece {
            Piece::Comment | Piece::ForeignComment => Highlight::Comment,
            Piece::Pragma => Highlight::Pragma,
            Piece::Lexeme(lexeme) => of_lexeme(lexeme),
        };
        (span, highlight)
    })
}

fn of_lexeme(lexeme: Lexeme) -> Highlight {
    use Lexeme::*;
    match lexeme {
        Type(_) => Highlight::Type,
        Name => Highlight::Name,
        Number | Character(_) | Text | Myself | Read => Highlight::Number,
        Arrow | Assign | Query | Plus | Times | Minus | Convert(_) | PrimeTest => {
            Highlight::Operator
        }
        OpenParen | CloseParen | OpenBracket | CloseBracket | Dot | Comma | Stray => {
            Highlight::Punctuation
        }
        _ => Highlight::Keyword,
    }
}
