//! Cuts the text into lexemes, pragmas and comments. It reports nothing and skips only white space.

use super::token::{Lexeme, SIGNS, WORDS};
use crate::names::is_pattern_character;
use crate::source::{Dialect, Source, Span};

#[derive(Clone, Copy)]
pub(super) enum Piece {
    Lexeme(Lexeme),
    Comment,
    /// Anything that starts with `{@`.
    Pragma,
}

pub(super) const QUOTES: [char; 10] = ['\'', '"', '`', '‘', '’', '“', '”', '„', '«', '»'];
pub(super) const DASHES: [char; 6] = ['-', '‐', '‑', '–', '—', '−'];
const LINE_ENDS: [char; 2] = ['\n', '\r'];

pub(super) fn pieces(source: &Source) -> impl Iterator<Item = (Piece, Span)> {
    let (text, mut rest) = (source.text(), source.text());
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = text.len() - rest.len();
        let (piece, length) = match source.dialect() {
            Dialect::Tokens if rest.starts_with("/*") => {
                (Piece::Comment, block_comment_length(rest))
            }
            _ => first_piece(rest, rest.chars().next()?),
        };
        rest = &rest[length..];
        Some((piece, Span::new(start..start + length)))
    })
}

fn first_piece(text: &str, first: char) -> (Piece, usize) {
    if text.starts_with("//") {
        (Piece::Comment, text.find(LINE_ENDS).unwrap_or(text.len()))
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
            _ => fixed_lexeme(text).unwrap_or_else(|| (Lexeme::Stray, stray_length(text, first))),
        };
        (Piece::Lexeme(lexeme), length)
    }
}

/// The length of the Rust comment, `/*` to its matching `*/`, that `text` starts with.
pub fn block_comment_length(text: &str) -> usize {
    let (mut length, mut depth) = (0, 0);
    while let Some(pair) = text.as_bytes().get(length..length + 2) {
        (length, depth) = match pair {
            b"/*" => (length + 2, depth + 1),
            b"*/" if depth <= 1 => return length + 2,
            b"*/" => (length + 2, depth - 1),
            _ => (length + 1, depth),
        };
    }
    text.len()
}

/// Takes anything up to the closing slash, so that a bad character is reported as part of its name.
fn name(text: &str) -> (Lexeme, usize) {
    let inside = &text[1..];
    match inside.find(['/', '\n', '\r']) {
        Some(end) if inside[end..].starts_with('/') => (Lexeme::Name, end + 2),
        _ => (Lexeme::Stray, 1 + inside[..run(inside, is_pattern_character)].trim_end().len()),
    }
}

fn fixed_lexeme(text: &str) -> Option<(Lexeme, usize)> {
    let is_whole_word = |(word, _): &&(&str, _)| {
        text.strip_prefix(word).is_some_and(|after| !after.starts_with(char::is_alphabetic))
    };
    (WORDS.iter().find(is_whole_word))
        .or_else(|| SIGNS.iter().find(|(sign, _)| text.starts_with(sign)))
        .map(|&(spelling, lexeme)| (lexeme, spelling.len()))
}

/// As much as a person would take for one mistake.
fn stray_length(text: &str, first: char) -> usize {
    let rest = &text[first.len_utf8()..];
    let is_arrow_part = |character| "<>=:".contains(character) || DASHES.contains(&character);
    let more = if first == '#' {
        let word = run(rest, char::is_alphabetic);
        word + usize::from(rest[word..].starts_with('#'))
    } else if first.is_alphabetic() {
        let word = text[..run(text, char::is_alphabetic)].to_lowercase();
        let has_slashes = ["exist", "exists", "copy", "create"].contains(&word.as_str());
        let mut length = run(rest, char::is_alphabetic);
        while has_slashes
            && let Some(more @ 1..) =
                rest[length..].strip_prefix('/').map(|s| run(s, char::is_alphabetic))
        {
            length += 1 + more;
        }
        length
    } else if QUOTES.contains(&first) {
        let line = rest.char_indices().take(200).take_while(|(_, c)| !LINE_ENDS.contains(c));
        let closing = line.skip(1).find(|(_, character)| QUOTES.contains(character));
        closing.map_or(0, |(at, quote)| at + quote.len_utf8())
    } else if is_arrow_part(first) {
        run(rest, is_arrow_part)
    } else {
        0
    };
    first.len_utf8() + more
}

/// The length of the longest start of `text` whose characters all `belong`.
fn run(text: &str, belongs: impl Fn(char) -> bool) -> usize {
    text.find(|character| !belongs(character)).unwrap_or(text.len())
}
