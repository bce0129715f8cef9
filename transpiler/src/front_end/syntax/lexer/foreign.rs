//! How far a piece of text reaches that is not in the language.
//!
//! None of this applies to any text of a valid program. It guesses what the writer meant as one
//! thing, so that one mistake gives one message.

use super::{DASHES, LINE_ENDS, Lexeme, QUOTES, between_slashes, line_length, literals, run, rust};
use crate::front_end::names::is_pattern_character;

/// The length of the `/* */`, `#` or `--` comment that `text` starts with, after the lexeme
/// `previous`. A block `may_end` if there is a `*/` further on.
pub(super) fn comment(text: &str, previous: Option<Lexeme>, may_end: bool) -> Option<usize> {
    if text.starts_with("/*") {
        let wants_name = previous.is_some_and(|previous| !previous.ends_operand());
        let is_name = between_slashes(text).is_some_and(|inside| !inside.contains(' '));
        return (may_end && !(wants_name && is_name)).then(|| block_comment(text));
    }
    // After a stray word, a `#` may be the end of `#read #`.
    let after = text.strip_prefix('#').filter(|_| previous != Some(Lexeme::Stray));
    let after =
        after.or_else(|| text.strip_prefix("--").filter(|_| previous != Some(Lexeme::Name)))?;
    after.starts_with([' ', '\t', '#', '!', '-']).then(|| line_length(text))
}

/// A comment may well mention `/x*/`, and does not end there.
fn block_comment(text: &str) -> usize {
    let mut ends = text[2..].match_indices("*/").map(|(at, _)| 2 + at);
    let ends_name = |&end: &usize| {
        let start = text[..end].trim_end_matches(|last| last != ' ' && is_pattern_character(last));
        let opens = |before: &str| before.ends_with([' ', '`', '(', '[']);
        start.len() < end && start.strip_suffix('/').is_some_and(opens)
    };
    ends.find(|end| !ends_name(end)).map_or(text.len(), |end| end + 2)
}

/// No name can follow an operand, so a slash there divides, unless an operator is missing.
pub(super) fn is_division(text: &str, previous: Option<Lexeme>) -> bool {
    let Some(after) = text.strip_prefix('/') else { return false };
    let is_name = |inside: &str| inside.contains('*') && inside.chars().all(is_pattern_character);
    previous.is_some_and(Lexeme::ends_operand)
        && match after.chars().next() {
            Some(' ' | '#' | '=' | '0'..='9') => true,
            Some('(') => !between_slashes(text).is_some_and(is_name),
            _ => false,
        }
}

/// Whether the slash between `inside` and `after` opens another name, as in `/x* + /y*/`.
pub(super) fn runs_into_next_name(inside: &str, after: &str) -> bool {
    !inside.chars().all(is_pattern_character)
        && inside.ends_with([' ', '[', '(', '.'])
        && after.starts_with(|next: char| next.is_ascii_alphanumeric() || next == '(')
}

/// The length of a name that lacks its closing slash. It ends with the word that has its star.
pub(super) fn unclosed_name(text: &str) -> usize {
    let pattern = text[1..][..run(&text[1..], is_pattern_character)].trim_end();
    let is_starred = |word: &str| word.contains('*') && !word.starts_with('*');
    let mut ends = pattern.split_inclusive(' ').scan(0, |start, word| {
        *start += word.len();
        Some((word, *start - usize::from(word.ends_with(' '))))
    });
    1 + ends.find(|(word, _)| is_starred(word)).map_or(pattern.len(), |(_, end)| end)
}

/// The length of the `'name` that `text` starts with, unless that is an apostrophe or opens a
/// quotation. Such a name belongs in a macro, and its message says so.
pub(super) fn rust_variable(before: &str, text: &str) -> Option<usize> {
    let length = rust::variable(text).filter(|_| !before.ends_with(char::is_alphanumeric))?;
    let line = text[length..].char_indices().take(200);
    let mut line = line.take_while(|(_, character)| !LINE_ENDS.contains(character));
    let opens_another = |(at, _)| {
        let (before, from_quote) = text.split_at(length + at);
        !before.ends_with(char::is_alphanumeric)
            && (rust::variable(from_quote).is_some() || literals::lexeme(from_quote).is_some())
    };
    let next_quote = line.find(|(_, character)| QUOTES.contains(character));
    (!text[..length].contains(&QUOTES[1..]) && next_quote.is_none_or(opens_another))
        .then_some(length)
}

/// As much as a person would take for one mistake.
pub(super) fn stray(text: &str, first: char) -> usize {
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
    } else if is_arrow_part(first) || "!%^".contains(first) {
        run(rest, is_arrow_part)
    } else if "&|".contains(first) {
        run(rest, |character| character == first)
    } else {
        0
    };
    first.len_utf8() + more
}
