//! A source as the guest languages see it: bytes, and lines of them.

use super::encoding::Encoding;
use super::{Anchor, Source, Span};

impl Source {
    /// The text, with any bytes that are not UTF-8 as the file has them. Offsets are the same.
    pub(crate) fn bytes(&self) -> &[u8] {
        match &self.encoding {
            Encoding::Utf8 { undecoded: Some(bytes), .. } => bytes,
            _ => self.text.as_bytes(),
        }
    }

    /// The file, for a format that is not text, and whose first bytes only look like a mark.
    pub(crate) fn file_bytes(&self) -> Vec<u8> {
        match &self.encoding {
            Encoding::Utf16 { file } => file.clone(),
            Encoding::Utf8 { .. } => self.encoded(<[u8]>::to_vec),
        }
    }

    /// The offset of the second line, or the end of the text if there is only one line.
    pub(crate) fn start_of_second_line(&self) -> u32 {
        self.line_starts.get(1).copied().unwrap_or(self.text.len() as u32)
    }

    /// The text from the offset `start` on. Its offsets start again from 0, but its lines and columns
    /// are still those of this file.
    pub(crate) fn tail_from(&self, start: u32) -> Self {
        let anchor = Anchor { offset: 0, offset_in_file: start, position: self.position(start) };
        Self { anchors: vec![anchor], ..self.with_contents(&self.bytes()[start as usize..]) }
    }

    /// Each line, without its end.
    pub(crate) fn lines(&self) -> impl Iterator<Item = Span> {
        let ends = self.line_starts[1..].iter().copied().chain([self.text.len() as u32]);
        let lines = self.line_starts.iter().zip(ends).filter(|&(&start, end)| start < end);
        lines.map(|(&start, end)| {
            let line = self.slice(Span { start, end }).trim_end_matches(['\r', '\n']);
            Span { start, end: start + line.len() as u32 }
        })
    }

    /// The character that the byte at `offset` is part of. At the end of the text, it is empty.
    pub(crate) fn character_at(&self, offset: usize) -> Span {
        let start = self.text.floor_char_boundary(offset);
        Span::new(start..self.text.ceil_char_boundary((offset + 1).min(self.text.len())))
    }

    /// What follows the last dot of its name.
    pub(crate) fn extension(&self) -> Option<&str> {
        Some(self.file_name().rsplit_once('.')?.1)
    }
}
