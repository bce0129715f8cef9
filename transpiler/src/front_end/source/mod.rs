//! A program's text, and places in it.

#[cfg(feature = "guests")]
mod bytes;
mod encoding;
mod excerpt;
pub(crate) mod limits;
mod printable;

use std::io::{self, Read};
use std::ops::Range;

use encoding::Encoding;
pub(crate) use printable::{abridged, is_unprintable, plain_name, printable};

/// The text of a program, with the name that messages call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
    encoding: Encoding,
    /// Whether the text was cut off, for being longer than the limit.
    is_too_long: bool,
    dialect: Dialect,
    is_draft: bool,
    /// Whether it stands as tokens where Rust has variables, which it may name by `'name`.
    sees_rust_variables: bool,
    /// Rising from the start of the text. A macro's input is not the whole of a file, and need not
    /// be in one piece.
    anchors: Vec<Anchor>,
    line_starts: Vec<u32>,
    /// How many characters precede each [`BLOCK`] of bytes: a column on a very long line is found
    /// without counting from its start.
    characters_before_block: Vec<u32>,
}

const BLOCK: usize = 128;

/// A place in a text, and the same place in the file that the text was taken from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Anchor {
    pub(crate) offset: u32,
    #[cfg_attr(
        not(feature = "command"),
        expect(dead_code, reason = "only the command edits files")
    )]
    pub(crate) offset_in_file: u32,
    pub(crate) position: Position,
}

/// How a text has reached the front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// As it was written, in a file or a string.
    Verbatim,
    /// From among Rust's tokens, where `/* */` is a comment too.
    Tokens,
    /// From tokens without positions. The spaces in its names are lost, so wimpmode is assumed.
    UnspacedTokens,
}

/// A range of bytes in a [`Source`]'s text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

/// A place in a file. Lines and columns count from 1, columns in characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line. LF, CR and CRLF each end one.
    pub line: u32,
    /// The column.
    pub column: u32,
}

impl Source {
    /// A program from text, or from the bytes of a file: UTF-8, or UTF-16 after a byte-order mark.
    ///
    /// Messages show `name` as it is. Generated code holds only what follows its last slash.
    pub fn new(name: impl Into<String>, contents: impl AsRef<[u8]>) -> Self {
        let contents = contents.as_ref();
        let is_too_long = contents.len() > limits::SOURCE_BYTES;
        let (text, encoding) = encoding::decode(if is_too_long { &[] } else { contents });

        let bytes = text.as_bytes();
        let ends_line = |at: usize| bytes[at] == b'\n' || is_lone_return(bytes, at);
        let later_lines = (0..bytes.len()).filter(|&at| ends_line(at)).map(|at| at as u32 + 1);
        let running_counts = bytes.chunks(BLOCK).scan(0, |count, block| {
            *count += count_characters(block);
            Some(*count)
        });
        Self {
            name: name.into(),
            encoding,
            is_too_long,
            dialect: Dialect::Verbatim,
            is_draft: false,
            sees_rust_variables: false,
            anchors: vec![Anchor {
                offset: 0,
                offset_in_file: 0,
                position: Position { line: 1, column: 1 },
            }],
            line_starts: [0].into_iter().chain(later_lines).collect(),
            characters_before_block: [0].into_iter().chain(running_counts).collect(),
            text,
        }
    }

    /// The same program as a *draft*, which may have all that [`fix`](crate::fix) mends: plain or
    /// miscounted parens, repeated spellings, `'A'` and `write "text"`. It means what its corrected form does.
    ///
    /// ```
    /// let source = oozly2rs::Source::new("a.oozm", "dynast(1) <-> write (60 + 5)");
    /// assert!(oozly2rs::check(&source).has_errors());
    /// assert!(oozly2rs::check(&source.draft()).is_empty());
    /// ```
    #[must_use]
    pub fn draft(self) -> Self {
        Self { is_draft: true, ..self }
    }

    pub(crate) fn is_draft(&self) -> bool {
        self.is_draft
    }

    /// Other `contents`, to be read by the same rules.
    pub(crate) fn with_contents(&self, contents: &[u8]) -> Self {
        let Self { dialect, is_draft, sees_rust_variables, .. } = *self;
        Self { dialect, is_draft, sees_rust_variables, ..Self::new(&self.name, contents) }
    }

    /// What `fix` has made of this program, to be read strictly.
    pub(crate) fn corrected(&self, contents: &[u8]) -> Self {
        let name = format!("{} (corrected)", self.name);
        Self { name, is_draft: false, ..self.with_contents(contents) }
    }

    /// Stops just past the size limit, which is enough for [`Self::new`] to refuse an endless input.
    pub(crate) fn read_bytes(reader: impl Read) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// The same text, as a macro's input. `anchors` rise, and replace the top of the file.
    pub(crate) fn embedded(
        mut self,
        dialect: Dialect,
        anchors: impl IntoIterator<Item = Anchor>,
    ) -> Self {
        self.dialect = dialect;
        let is_within = |anchor: &Anchor| anchor.offset as usize <= self.text.len();
        self.anchors.extend(anchors.into_iter().filter(is_within));
        self
    }

    /// The same text, as the input of a macro that is an expression.
    pub(crate) fn in_expression(self) -> Self {
        Self { sees_rust_variables: self.dialect != Dialect::Verbatim, ..self }
    }

    pub(crate) fn sees_rust_variables(&self) -> bool {
        self.sees_rust_variables
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.dialect
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The name without its folders, which would tie generated code to one machine.
    pub(crate) fn file_name(&self) -> &str {
        self.name.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The file's name without its extension, in the characters that are safe in a shell.
    pub(crate) fn plain_stem(&self) -> String {
        let name = self.file_name();
        // `<stdin>` and the like name no file.
        let name = if name.starts_with('<') { "" } else { name };
        plain_name(
            name.rsplit_once('.')
                .filter(|(stem, _)| !stem.is_empty())
                .map_or(name, |(stem, _)| stem),
        )
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    /// Whether the file is over the size limit. Its text is then empty.
    pub(crate) fn is_too_long(&self) -> bool {
        self.is_too_long
    }

    /// The bytes of the file, after `edit` has been at those of its text.
    pub(crate) fn encoded(&self, edit: impl FnOnce(&[u8]) -> Vec<u8>) -> Vec<u8> {
        self.encoding.encode(&self.text, edit)
    }

    pub(crate) fn slice(&self, span: Span) -> &str {
        &self.text[span.range()]
    }

    /// The line that `offset` is on, counted from 0 at the start of the text.
    pub(crate) fn line_index(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// The whole lines that `span` touches, with their line ends.
    pub(crate) fn lines_around(&self, span: Span) -> Span {
        let next_line = self.line_starts.get(self.line_index(span.end) + 1);
        Span {
            start: self.line_starts[self.line_index(span.start)],
            end: next_line.copied().unwrap_or(self.text.len() as u32),
        }
    }

    /// An empty span at the start of each line that begins inside `span`.
    pub(crate) fn line_starts_within(&self, span: Span) -> impl Iterator<Item = Span> {
        let later = self.line_starts[self.line_index(span.start) + 1..].iter();
        later.take_while(move |&&start| start < span.end).map(|&start| Span { start, end: start })
    }

    fn anchor_for(&self, offset: u32) -> Anchor {
        self.anchors[self.anchors.partition_point(|anchor| anchor.offset <= offset) - 1]
    }

    #[cfg(feature = "command")]
    pub(crate) fn offset_in_file(&self, offset: u32) -> u32 {
        let anchor = self.anchor_for(offset);
        anchor.offset_in_file + (offset - anchor.offset)
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let Anchor { offset: anchor, position: origin, .. } = self.anchor_for(offset);
        let line = self.line_index(offset);
        let (from, first_column) = match self.line_starts[line] {
            line_start if line_start > anchor => (line_start, 1),
            _ => (anchor, origin.column),
        };
        Position {
            line: origin.line + (line - self.line_index(anchor)) as u32,
            column: first_column + self.characters_before(offset) - self.characters_before(from),
        }
    }

    fn characters_before(&self, offset: u32) -> u32 {
        let (offset, block) = (offset as usize, offset as usize / BLOCK);
        self.characters_before_block[block]
            + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }
}

/// Whether the byte `at` is a CR that ends a line by itself.
pub(crate) fn is_lone_return(bytes: &[u8], at: usize) -> bool {
    bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')
}

fn count_characters(utf8: &[u8]) -> u32 {
    utf8.iter().filter(|&&byte| !(0x80..0xC0).contains(&byte)).count() as u32
}

impl Span {
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// The smallest span that covers both.
    pub(crate) fn to(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    pub(crate) fn contains(self, other: Self) -> bool {
        self.to(other) == self
    }

    /// What this span has in common with each of the rising `runs` that it meets.
    pub(crate) fn overlaps(self, runs: &[Self]) -> impl Iterator<Item = Self> {
        (runs[runs.partition_point(|run| run.end <= self.start)..].iter())
            .take_while(move |run| run.start < self.end)
            .map(move |run| Self { start: run.start.max(self.start), end: run.end.min(self.end) })
    }

    /// The empty span just before this one.
    pub(crate) fn before(self) -> Self {
        Self { start: self.start, end: self.start }
    }

    /// The empty span just after this one.
    pub(crate) fn after(self) -> Self {
        Self { start: self.end, end: self.end }
    }

    /// It is not empty.
    pub(crate) fn last_byte(self) -> Self {
        Self { start: self.end - 1, ..self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_line_end_counts_once_and_columns_count_characters() {
        let text = format!("a\r\nb\rc\n{}d", "é".repeat(300));
        let source = Source::new("", &text);
        let place = |letter| {
            let Position { line, column } = source.position(text.find(letter).unwrap() as u32);
            (line, column)
        };
        assert_eq!(['a', 'b', 'c', 'd'].map(place), [(1, 1), (2, 1), (3, 1), (4, 301)]);
    }
}
