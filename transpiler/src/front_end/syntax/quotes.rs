//! Quotation marks. The language has none, but a draft may have `'A'` and `write "text"`.
//!
//! Each of those becomes the very tokens that `fix` would write for it, so the two mean the same.

use super::lexer::{QUOTES, unescaped};
use super::streams::Stream;
use super::token::{Lexeme, Token};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span};

/// Reports each literal among `tokens`. One that stands where it has no meaning becomes a
/// [`Lexeme::Stray`], for [`misplaced`] to describe.
pub(super) fn expand(source: &Source, tokens: &[Token], report: &mut Report) -> Vec<Token> {
    let mut expanded: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut is_in_body = false;
    for &token @ Token { lexeme, span, .. } in tokens {
        let follows_write = expanded.last().is_some_and(|last| last.lexeme == Lexeme::Write);
        let characters = match lexeme {
            Lexeme::Character(character) if is_in_body => vec![character],
            Lexeme::Text if follows_write => {
                let text = source.slice(span);
                unescaped(&text[1..text.len() - 1]).unwrap_or_default()
            }
            Lexeme::Character(_) | Lexeme::Text => Vec::new(),
            _ => {
                is_in_body =
                    lexeme == Lexeme::Dynast || (is_in_body && lexeme != Lexeme::Variables);
                expanded.push(token);
                continue;
            }
        };
        let Some((&first, others)) = characters.split_first() else {
            expanded.push(Token::new(Lexeme::Stray, span));
            continue;
        };

        let mut bytes = (span.start..span.end).map(|start| Span { start, end: start + 1 });
        match bytes.find_map(|byte| source.undecodable_at(byte)) {
            Some(message) => report.add(message),
            None => report.add_with(Code::QuotedText, || {
                let title = "the language has no quotation marks";
                as_numbers(Message::new(Code::QuotedText, span, title), &characters, span)
            }),
        }
        expanded.push(Token::new(Lexeme::Character(first), span));
        for &character in others {
            let step = [Lexeme::Plus, Lexeme::Write, Lexeme::Character(character)];
            expanded.extend(step.map(|lexeme| Token::new(lexeme, span)));
        }
    }
    expanded
}

/// Each quoted character, in the order of the text.
pub(super) fn characters(streams: &[Stream]) -> Vec<(Span, char)> {
    let mut characters = Vec::new();
    for token in streams.iter().flat_map(|stream| &stream.tokens) {
        if let Lexeme::Character(character) = token.lexeme {
            characters.push((token.span, character));
        }
    }
    characters.sort_unstable();
    characters
}

/// For the quoted `text` at `span`, which not even a draft may have.
pub(super) fn misplaced(text: &str, span: Span, follows_write: bool) -> Message {
    let inside = text.strip_prefix(QUOTES).unwrap_or(text);
    let inside = inside.strip_suffix(QUOTES).unwrap_or(inside);
    let message = Message::new(
        Code::MisplacedQuotes,
        span,
        "the language has no quotation marks, and a draft has only `'A'` and `write \"text\"`",
    );
    match unescaped(inside).as_deref() {
        None => message.note(
            r#"the escapes are `\n`, `\r`, `\t`, `\0`, `\\`, `\'`, `\"`, `\x41` and `\u{41}`"#,
        ),
        Some([]) => message.fix("remove it", [Edit::new(span, "")]),
        Some([_, _, ..]) if inside.contains('*') && !follows_write => {
            let name = format!("/{}/", inside.trim_matches('/'));
            message.fix("a name goes between slashes", [Edit::new(span, name)])
        }
        Some([_, _, ..]) if !follows_write => {
            message.note("a character is written as its number, such as 65 for A")
        }
        Some(characters) => as_numbers(message, characters, span),
    }
}

fn as_numbers(message: Message, characters: &[char], span: Span) -> Message {
    let numbers: Vec<_> = characters.iter().map(|&one| u32::from(one).to_string()).collect();
    message.fix("use each character's number", [Edit::new(span, numbers.join(" + write "))])
}
