//! What the guests' parsers share: stepping through text, and the wording of common mistakes.

use std::collections::BTreeMap;

use super::decimal::Decimal;
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::source::{Source, Span, abridged, is_unprintable};

pub(super) type Scanned<T> = Result<T, Box<Message>>;

/// Reads a part of a source. Space between lexemes is passed over.
pub(super) struct Scanner<'a> {
    pub(super) source: &'a Source,
    /// What is still to be read.
    pub(super) rest: Span,
    /// Starts a comment, which runs to the end of its line.
    comment: &'static str,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(source: &'a Source, within: Span, comment: &'static str) -> Self {
        Self { source, rest: within, comment }
    }

    /// The text from the next lexeme on.
    pub(super) fn peek(&mut self) -> &'a str {
        let mut text = self.source.slice(self.rest).trim_start();
        while text.starts_with(self.comment) {
            text =
                text.trim_start_matches(|character| !matches!(character, '\n' | '\r')).trim_start();
        }
        self.rest.start = self.rest.end - text.len() as u32;
        text
    }

    /// Where the next lexeme starts.
    pub(super) fn offset(&mut self) -> usize {
        self.peek();
        self.rest.start as usize
    }

    /// From `start` to the end of the last lexeme, if nothing has peeked since.
    pub(super) fn since(&self, start: usize) -> Span {
        Span::new(start..self.rest.start as usize)
    }

    pub(super) fn advance(&mut self, bytes: usize) {
        self.rest.start += bytes as u32;
    }

    pub(super) fn accept(&mut self, lexeme: &str) -> bool {
        self.peek().starts_with(lexeme).then(|| self.advance(lexeme.len())).is_some()
    }

    pub(super) fn expect(&mut self, lexeme: &str) -> Scanned<()> {
        if self.accept(lexeme) { Ok(()) } else { self.expected(&format!("`{lexeme}`")) }
    }

    /// Digits, after any one of `signs`.
    pub(super) fn number(&mut self, signs: &[char]) -> Option<Decimal> {
        let text = self.peek();
        let digits = text.strip_prefix(signs).unwrap_or(text);
        let rest = digits.trim_start_matches(|character: char| character.is_ascii_digit());
        let length = text.len() - rest.len();
        (rest.len() < digits.len()).then(|| {
            self.advance(length);
            Decimal::new(&text[..length])
        })
    }

    pub(super) fn expected<T>(&mut self, what: &str) -> Scanned<T> {
        let offset = self.offset();
        Err(expected(self.source, offset, what).into())
    }
}

/// The message for finding something other than `what` at `offset`.
pub(super) fn expected(source: &Source, offset: usize, what: &str) -> Message {
    let span = source.character_at(offset);
    let (span, found) = match source.slice(span).chars().next() {
        // The end of the last line is a better place to point at than the empty line after it.
        None => (Span::new(0..source.text().trim_end().len()).after(), "the end".into()),
        Some('\n' | '\r') => (span.before(), "the end of the line".into()),
        Some(character) if character.is_whitespace() || is_unprintable(character) => {
            (span, format!("U+{:04X}", u32::from(character)))
        }
        Some(character) => (span, format!("`{character}`")),
    };
    let undecodable = (!span.range().is_empty()).then(|| source.undecodable_at(span)).flatten();
    undecodable.unwrap_or_else(|| {
        Message::new(Code::UnexpectedLexeme, span, format!("expected {what}"))
            .label(format!("found {found}"))
    })
}

/// A message about the character at `offset`.
pub(super) fn misplaced(source: &Source, offset: usize, title: &str) -> Message {
    Message::new(Code::UnexpectedLexeme, source.character_at(offset), title)
}

pub(super) fn unmatched(span: Span, title: &str) -> Message {
    Message::new(Code::UnmatchedBracket, span, title).fix("remove it", [Edit::new(span, "")])
}

/// The index of each numbered line. A number that is 0, or is used twice, is reported.
pub(super) fn index_lines<'a>(
    numbers: impl Iterator<Item = (&'a Decimal, Span)>,
    report: &mut Report,
) -> BTreeMap<Decimal, usize> {
    let (mut indexes, mut spans) = (BTreeMap::new(), Vec::new());
    for (index, (number, span)) in numbers.enumerate() {
        spans.push(span);
        let first = *indexes.entry(number.clone()).or_insert(index);
        if number.word() == Some(0) {
            report.add(Message::new(Code::ZeroLabel, span, "no line may have the number 0"));
        } else if first != index {
            let title = format!("there is already a line {}", abridged(&number.to_string()));
            report.add(
                Message::new(Code::DuplicateLabel, span, title).related(spans[first], "the first"),
            );
        }
    }
    indexes
}
