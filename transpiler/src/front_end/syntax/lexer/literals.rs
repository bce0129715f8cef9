//! A draft's `'A'` and `"text\n"`, which have Rust's escapes.

use super::{LINE_ENDS, Lexeme};

/// The literal that `text` starts with, and its length, if it is well formed and ends on its line.
pub(super) fn lexeme(text: &str) -> Option<(Lexeme, usize)> {
    if let Some(inside) = text.strip_prefix('\'') {
        let (character, rest) = first_character(inside).filter(|_| !inside.starts_with('\''))?;
        let after = rest.strip_prefix('\'')?;
        return Some((Lexeme::Character(character), text.len() - after.len()));
    }
    let mut rest = text.strip_prefix('"')?;
    while !rest.starts_with('"') {
        (_, rest) = first_character(rest)?;
    }
    Some((Lexeme::Text, text.len() - rest.len() + 1))
}

/// The characters that the `inside` of a literal stands for, unless it has a wrong escape.
pub(in crate::front_end::syntax) fn unescaped(mut inside: &str) -> Option<Vec<char>> {
    let mut characters = Vec::new();
    while !inside.is_empty() {
        let character;
        (character, inside) = first_character(inside)?;
        characters.push(character);
    }
    Some(characters)
}

/// The character or the escape that `text` starts with, and what follows it.
fn first_character(text: &str) -> Option<(char, &str)> {
    let mut characters = text.chars();
    let character = match characters.next().filter(|first| !LINE_ENDS.contains(first))? {
        '\\' => match characters.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            '0' => '\0',
            quoted @ ('\\' | '\'' | '"') => quoted,
            'x' => {
                let (digits, rest) = characters.as_str().split_at_checked(2)?;
                return Some((from_hexadecimal(digits).filter(char::is_ascii)?, rest));
            }
            'u' => {
                let inside = characters.as_str().strip_prefix('{')?;
                let end = inside.find(|next: char| !next.is_ascii_hexdigit() && next != '_')?;
                let character = from_hexadecimal(&inside[..end].replace('_', ""))?;
                return Some((character, inside[end..].strip_prefix('}')?));
            }
            _ => return None,
        },
        plain => plain,
    };
    Some((character, characters.as_str()))
}

fn from_hexadecimal(digits: &str) -> Option<char> {
    // `from_str_radix` would take a sign too.
    if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        return None;
    }
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}
