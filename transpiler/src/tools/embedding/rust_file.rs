//! Just enough of Rust's lexical grammar to find the calls of a macro in a file.
//!
//! It takes any text at all, since a file that is being checked may well be wrong.

use std::ops::Range;

use super::closing_angle;
use crate::front_end::syntax::{gap_length, word_length};

/// The tokens of a Rust file, without its comments.
pub struct RustFile<'t> {
    /// In the order of the text.
    pub tokens: Vec<RustToken<'t>>,
}

/// A word, a lifetime, a literal, or one character of punctuation.
#[derive(Clone, Copy)]
pub struct RustToken<'t> {
    /// As it is written.
    pub text: &'t str,
    /// In bytes.
    pub offset: usize,
    /// The index of the innermost bracket that opens before it and closes after it.
    pub enclosing: Option<usize>,
}

/// A call of a macro, as indexes of tokens.
pub struct Call {
    /// The first token of the macro's path.
    pub start: usize,
    /// Between its brackets. If they are never closed, it runs to the end of the file.
    pub input: Range<usize>,
}

impl<'t> RustFile<'t> {
    /// Cuts `text` into tokens.
    pub fn new(text: &'t str) -> Self {
        let (mut tokens, mut open, mut offset) = (Vec::new(), Vec::new(), preamble_length(text));
        offset += gap_length(&text[offset..]);
        while let Some(first) = text[offset..].chars().next() {
            let token = &text[offset..][..token_length(&text[offset..], first)];
            if ")]}".contains(first) {
                open.pop();
            }
            tokens.push(RustToken { text: token, offset, enclosing: open.last().copied() });
            if "([{".contains(first) {
                open.push(tokens.len() - 1);
            }
            offset += token.len();
            offset += gap_length(&text[offset..]);
        }
        Self { tokens }
    }

    /// The text of the token at `index`, which is empty beyond the file's end.
    pub fn text(&self, index: usize) -> &'t str {
        self.tokens.get(index).map_or("", |token| token.text)
    }

    /// The text of the token that is `distance` before `index`, which is empty before the start.
    pub fn text_before(&self, index: usize, distance: usize) -> &'t str {
        index.checked_sub(distance).map_or("", |index| self.text(index))
    }

    /// Whether the tokens from `index` on start with these `texts`.
    pub fn has(&self, index: usize, texts: &[&str]) -> bool {
        (index..).zip(texts).all(|(index, &text)| self.text(index) == text)
    }

    /// The index of the bracket that closes the one at `open`.
    pub fn closing(&self, open: usize) -> usize {
        let level = self.tokens[open].enclosing;
        let later = &self.tokens[open + 1..];
        open + 1 + later.iter().position(|token| token.enclosing == level).unwrap_or(later.len())
    }

    /// The call of the macro whose name is at `name`, if that is what it is.
    pub fn call(&self, name: usize) -> Option<Call> {
        let open = Some(name + 2).filter(|_| self.text(name + 1) == "!")?;
        let close = match self.text(open) {
            "(" | "[" | "{" => self.closing(open),
            "<" => {
                let level = self.tokens[open].enclosing;
                let end = level.map_or(self.tokens.len(), |outer| self.closing(outer));
                let is_at_level = |&index: &usize| {
                    self.tokens[index].enclosing == level
                        && ![")", "]", "}"].contains(&self.text(index))
                };
                let later = Vec::from_iter((open + 1..end).filter(is_at_level));
                let texts = Vec::from_iter(later.iter().map(|&index| self.text(index)));
                closing_angle(&texts).map_or(self.tokens.len(), |place| later[place])
            }
            _ => return None,
        };
        let mut start = name;
        while start >= 2 && self.has(start - 2, &[":", ":"]) {
            start -= 2 + usize::from(word_length(self.text_before(start, 3)) > 0);
        }
        Some(Call { start, input: open + 1..close })
    }
}

/// The length of any byte order mark and `#!` line. `#![` starts an attribute, even with a gap in it.
fn preamble_length(text: &str) -> usize {
    let mut rest = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    if let Some(line) = rest.strip_prefix("#!")
        && !line[gap_length(line)..].starts_with('[')
    {
        rest = line.trim_start_matches(|character| character != '\n');
    }
    text.len() - rest.len()
}

fn token_length(text: &str, first: char) -> usize {
    let word = word_length(text);
    let (prefix, rest) = text.split_at(word);
    let hashes = rest.bytes().take_while(|&byte| byte == b'#').count();
    if matches!(prefix, "r" | "br" | "cr") && rest[hashes..].starts_with('"') {
        let (start, closing) = (word + hashes + 1, format!("\"{}", &rest[..hashes]));
        return text[start..].find(&closing).map_or(text.len(), |end| start + end + closing.len());
    }
    let mut later = text.chars().skip(1);
    match (first, later.next(), later.next()) {
        ('"', ..) | ('\'', Some('\\'), _) | ('\'', _, Some('\'')) => quoted_length(text, first),
        ('\'', ..) => 1 + word_length(&text[1..]),
        _ => word.max(first.len_utf8()),
    }
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        if character == quote {
            return at + 1;
        } else if character == '\\' {
            characters.next();
        }
    }
    text.len()
}

#[cfg(test)]
#[test]
fn no_bracket_hides_in_a_literal_or_a_comment() {
    let text = r###"f('}', '\'', b'"', "\"}", r#"}"}"#, &'a x) /* } /* } */ */ // }
        'é' "###;
    let texts: Vec<_> = RustFile::new(text).tokens.iter().map(|token| token.text).collect();
    assert_eq!(texts.join(" "), r###"f ( '}' , '\'' , b '"' , "\"}" , r#"}"}"# , & 'a x ) 'é'"###);
}
