//! A document's text as the editor has it, and the protocol's positions in that.

use lsp_types::{Position, Range};

use super::protocol::{Change, Encoding};
use crate::front_end::source::{Span, is_lone_return};

pub(super) struct DocumentText {
    pub(super) whole: String,
    encoding: Encoding,
    lines: Vec<Line>,
}

#[derive(Clone, Copy)]
struct Line {
    start: usize,
    /// Up to here every column is a byte. That spares counting along a very long line.
    ascii_end: usize,
}

impl Encoding {
    fn width(self, character: char) -> usize {
        match self {
            Self::Utf8 => character.len_utf8(),
            Self::Utf16 => character.len_utf16(),
            Self::Utf32 => 1,
        }
    }
}

impl DocumentText {
    pub(super) fn new(whole: String, encoding: Encoding) -> Self {
        let (bytes, line) = (whole.as_bytes(), |start| Line { start, ascii_end: usize::MAX });
        let (mut lines, mut current) = (Vec::new(), line(0));
        for (at, &byte) in bytes.iter().enumerate() {
            if byte == b'\n' || is_lone_return(bytes, at) {
                lines.push(std::mem::replace(&mut current, line(at + 1)));
            } else if !byte.is_ascii() {
                current.ascii_end = current.ascii_end.min(at);
            }
        }
        lines.push(current);
        Self { whole, encoding, lines }
    }

    pub(super) fn change(&mut self, Change { range, text }: Change) {
        range.iter().flat_map(|range| [range.start, range.end]).for_each(|at| self.split_pair(at));
        let replaced = range.map_or(0..self.whole.len(), |Range { start, end }| {
            let (start, end) = (self.index(start), self.index(end));
            start.min(end)..start.max(end)
        });
        self.whole.replace_range(replaced, &text);
        *self = Self::new(std::mem::take(&mut self.whole), self.encoding);
    }

    /// An editor may change half of a surrogate pair. A `String` cannot hold the halves, so each
    /// becomes a U+FFFD, which keeps the later columns right.
    fn split_pair(&mut self, position: Position) {
        let Some(character) = position.character.checked_sub(1) else { return };
        let index = self.index(position);
        let pair = self.whole[index..].chars().next().filter(|next| next.len_utf16() == 2);
        if let (Some(pair), Encoding::Utf16) = (pair, self.encoding)
            && index == self.index(Position { character, ..position })
        {
            self.whole.replace_range(index..index + pair.len_utf8(), "\u{FFFD}\u{FFFD}");
            *self = Self::new(std::mem::take(&mut self.whole), self.encoding);
        }
    }

    /// `text`, with the line ends that this document has.
    pub(super) fn with_own_line_ends(&self, text: &str) -> String {
        let first_line = self.lines.get(1).map_or("\n", |second| &self.whole[..second.start]);
        let end = ["\r\n", "\r"].into_iter().find(|end| first_line.ends_with(end)).unwrap_or("\n");
        text.replace("\r\n", "\n").replace('\n', end)
    }

    /// The front end counts from after a byte-order mark.
    fn mark_length(&self) -> usize {
        self.whole.len() - self.whole.strip_prefix('\u{FEFF}').unwrap_or(&self.whole).len()
    }

    /// A column past the end of its line means that end, and one within a character its start.
    fn index(&self, Position { line, character }: Position) -> usize {
        let Some(&Line { start, .. }) = self.lines.get(line as usize) else {
            return self.whole.len();
        };
        let mut column = 0;
        let mut characters = self.whole[start..].char_indices();
        let stop = characters.find(|&(_, next)| {
            column += self.encoding.width(next);
            column > character as usize || matches!(next, '\n' | '\r')
        });
        stop.map_or(self.whole.len(), |(at, _)| start + at)
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.index(position).saturating_sub(self.mark_length()) as u32
    }

    pub(super) fn span(&self, Range { start, end }: Range) -> Span {
        let [start, end] = [start, end].map(|position| self.offset(position));
        Span { start: start.min(end), end: start.max(end) }
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let index = offset as usize + self.mark_length();
        let line = self.lines.partition_point(|line| line.start <= index) - 1;
        let Line { start, ascii_end } = self.lines[line];
        let plain = ascii_end.min(index);
        let wide: usize =
            self.whole[plain..index].chars().map(|character| self.encoding.width(character)).sum();
        Position { line: line as u32, character: (plain - start + wide) as u32 }
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range { start: self.position(span.start), end: self.position(span.end) }
    }
}
