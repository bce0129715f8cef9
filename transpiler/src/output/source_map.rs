//! The source map, which leads from each printed statement, field and function heading back to its
//! source.

use std::ops::Range;

use crate::front_end::source::Span;

/// Where the lines of a translation come from.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SourceMap {
    /// The entries, sorted by their first lines. A statement comes before those within it.
    pub entries: Vec<Entry>,
}

/// One statement, field or heading.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Whether the entry is for a statement, a field or a heading.
    pub what: Mapped,
    /// The lines in the Rust, counted from 1, without the comments above them.
    pub lines: Range<usize>,
    /// The ranges of bytes in the source's text, in rising order. The text of other parse streams
    /// may lie between them.
    ///
    /// A loop or an `if` has only its heading. A field has its declaration and every mention.
    pub spans: Vec<Range<usize>>,
}

/// What an [`Entry`] is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mapped {
    /// A statement, with any that are within it.
    Statement,
    /// The field for a variable.
    Field,
    /// The first line of the function that a dynast starts in.
    Heading,
}

/// The source of an [`Entry`] whose lines in the Rust are not known yet.
#[derive(Clone)]
pub(crate) struct Provenance {
    pub(super) what: Mapped,
    pub(super) spans: Vec<Span>,
}

impl SourceMap {
    /// Adds an entry that is one line long. A statement's entry is lengthened when its end is
    /// printed.
    pub(super) fn add(&mut self, what: Mapped, line: usize, mut spans: Vec<Span>) {
        spans.sort();
        self.entries.push(Entry {
            what,
            lines: line..line + 1,
            spans: spans.into_iter().map(Span::range).collect(),
        });
    }

    /// Makes room for `count` lines at the top of the file.
    pub(super) fn move_down(&mut self, count: usize) {
        for Entry { lines, .. } in &mut self.entries {
            *lines = lines.start + count..lines.end + count;
        }
    }
}
