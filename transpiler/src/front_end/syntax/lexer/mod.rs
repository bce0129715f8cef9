//! Cuts the text into lexemes, pragmas and comments. It reports nothing and skips only white space.

mod foreign;
mod literals;
mod rust;

use super::token::{Lexeme, SIGNS, WORDS};
use crate::front_end::source::{Dialect, Source, Span};

pub(super) use literals::unescaped;
pub(crate) use rust::word_length;
pub use rust::{FRAGMENT_BRACKETS, gap_length};

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Lexeme(Lexeme),
    Comment,
    /// A comment as other languages write one.
    ForeignComment,
    /// Anything that starts with `{@`.
    Pragma,
}

pub(super) const QUOTES: [char; 10] = ['\'', '"', '`', '‘', '’', '“', '”', '„', '«', '»'];
pub(super) const DASHES: [char; 6] = ['-', '‐', '‑', '–', '—', '−'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) fn pieces(source: &Source) -> impl Iterator<Item = (Piece, Span)> {
    let (text, mut rest, mut previous) = (source.text(), source.text(), None);
    // Looking for the end of a comment that has none would take all the text each time.
    let last_comment_end = text.rfind("*/").unwrap_or(0);
    std::iter::from_fn(move || {
        rest = match source.dialect() {
            Dialect::Tokens => rest.trim_start_matches(rust::is_space),
            _ => rest.trim_start(),
        };
        let (start, first) = (text.len() - rest.len(), rest.chars().next()?);
        let (piece, length) = match source.dialect() {
            _ if let Some((lexeme, length)) = literals::lexeme(rest) => {
                (Piece::Lexeme(lexeme), length)
            }
            Dialect::Tokens if rest.starts_with("/*") => {
                (Piece::Comment, rust::block_comment_length(rest))
            }
            Dialect::Tokens | Dialect::UnspacedTokens
                if let Some((lexeme, length)) = rust::lexeme(rest) =>
            {
                (Piece::Lexeme(lexeme), length)
            }
            Dialect::Verbatim
                if let Some(length) = foreign::rust_variable(&text[..start], rest) =>
            {
                (Piece::Lexeme(Lexeme::Name), length)
            }
            _ if start == 0 && rest.starts_with("#!") => (Piece::Comment, line_length(rest)),
            _ if let Some(length) =
                foreign::comment(rest, previous, start + 1 < last_comment_end) =>
            {
                (Piece::ForeignComment, length)
            }
            _ if foreign::is_division(rest, previous) => (Piece::Lexeme(Lexeme::Stray), 1),
            _ => first_piece(rest, first),
        };
        match piece {
            Piece::Lexeme(lexeme) => previous = Some(lexeme),
            Piece::Pragma => previous = None,
            Piece::Comment | Piece::ForeignComment => {}
        }
        rest = &rest[length..];
        Some((piece, Span::new(start..start + length)))
    })
}

fn line_length(text: &str) -> usize {
    text.find(LINE_ENDS).unwrap_or(text.len())
}

fn first_piece(text: &str, first: char) -> (Piece, usize) {
    if text.starts_with("//") {
        (Piece::Comment, line_length(text))
    } else if let Some(inside) = text.strip_prefix("{@") {
        let closed = inside
            .bytes()
            .take(4)
            .take_while(|byte| !b"{\r\n".contains(byte))
            .position(|byte| byte == b'}');
        (
            Piece::Pragma,
            2 + closed.map_or(usize::from(inside.starts_with(['+', '-', '<', '>'])), |end| end + 1),
        )
    } else {
        let (lexeme, length) = match first {
            '/' => name(text),
            '0'..='9' => (Lexeme::Number, run(text, |character| character.is_ascii_digit())),
            _ => fixed_lexeme(text).unwrap_or_else(|| (Lexeme::Stray, foreign::stray(text, first))),
        };
        (Piece::Lexeme(lexeme), length)
    }
}

/// Takes anything up to the closing slash, so that a bad character is reported as part of its name.
fn name(text: &str) -> (Lexeme, usize) {
    match between_slashes(text) {
        Some(inside) if !foreign::runs_into_next_name(inside, &text[inside.len() + 2..]) => {
            (Lexeme::Name, inside.len() + 2)
        }
        _ => (Lexeme::Stray, foreign::unclosed_name(text)),
    }
}

/// What follows the slash that `text` starts with, if another ends it on its line.
fn between_slashes(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('/')?;
    let end = inside.find(['/', '\n', '\r'])?;
    inside[end..].starts_with('/').then(|| &inside[..end])
}

fn fixed_lexeme(text: &str) -> Option<(Lexeme, usize)> {
    let is_whole_word = |(word, _): &&(&str, _)| {
        text.strip_prefix(word).is_some_and(|after| !after.starts_with(char::is_alphabetic))
    };
    (WORDS.iter().find(is_whole_word))
        .or_else(|| SIGNS.iter().find(|(sign, _)| text.starts_with(sign)))
        .map(|&(spelling, lexeme)| (lexeme, spelling.len()))
}

/// The length of the longest start of `text` whose characters all `belong`.
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}
