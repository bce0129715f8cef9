//! What a program has only among Rust's tokens.

use super::{Lexeme, run};

/// A macro puts these round a `macro_rules!` fragment, to make it one operand. They are parens that
/// have no depth. Rust's lexer refuses them, so no user can write one.
pub const FRAGMENT_BRACKETS: [char; 2] = ['⟦', '⟧'];

/// The lexeme that `text` starts with, if it is one of those.
pub(super) fn lexeme(text: &str) -> Option<(Lexeme, usize)> {
    let [open, close] = FRAGMENT_BRACKETS;
    match text.chars().next()? {
        '\'' => variable(text).map(|length| (Lexeme::Name, length)),
        '#' => spaced_hashes(text),
        first if first == open => Some((Lexeme::OpenGroup, open.len_utf8())),
        first if first == close => Some((Lexeme::CloseGroup, close.len_utf8())),
        _ => None,
    }
}

/// The length of the `'name` that `text` starts with. `'a'` is a character.
pub(super) fn variable(text: &str) -> Option<usize> {
    let word = text.strip_prefix("'r#").or_else(|| text.strip_prefix('\''))?;
    let (name, after) = word.split_at(word_length(word));
    let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_');
    (is_name && !after.starts_with('\'')).then_some(text.len() - after.len())
}

/// Rust reserves `#read#`, so `#read #` stands for it.
fn spaced_hashes(text: &str) -> Option<(Lexeme, usize)> {
    let word = &text[1 + gap_length(&text[1..])..];
    let (lexeme, after) = [(Lexeme::Read, "read"), (Lexeme::Myself, "myself")]
        .into_iter()
        .find_map(|(lexeme, spelling)| Some((lexeme, word.strip_prefix(spelling)?)))?;
    let after = after[gap_length(after)..].strip_prefix('#')?;
    Some((lexeme, text.len() - after.len()))
}

/// The length of the Rust identifier or number that `text` starts with. Outside comments and
/// literals, rustc takes a character beyond ASCII for nothing else.
pub(crate) fn word_length(text: &str) -> usize {
    run(text, |next| match next {
        '_' => true,
        _ if next.is_ascii() => next.is_ascii_alphanumeric(),
        _ => !is_space(next) && !FRAGMENT_BRACKETS.contains(&next),
    })
}

/// To rustc, the two marks of writing direction are white space too.
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200E}' | '\u{200F}')
}

/// The length of the white space and Rust comments that `text` starts with.
pub fn gap_length(text: &str) -> usize {
    let mut rest = text.trim_start_matches(is_space);
    loop {
        let comment = match rest.get(..2) {
            Some("//") => rest.find('\n').unwrap_or(rest.len()),
            Some("/*") => block_comment_length(rest),
            _ => return text.len() - rest.len(),
        };
        rest = rest[comment..].trim_start_matches(is_space);
    }
}

/// The length of the Rust comment, `/*` to its matching `*/`, that `text` starts with.
pub(super) fn block_comment_length(text: &str) -> usize {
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
