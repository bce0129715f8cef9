//! What lies between the tokens of a program, read back from the user's file.
//!
//! Rust throws white space and comments away, but a name's spaces count, and what Rust takes for
//! a comment in `/pp*/*/qq*/` is part of the program.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;

use oozly2rs::embedding::block_comment_length;

use crate::leaves::{DOC_COMMENT, Leaf, Place, after};

/// For each leaf, the white space and comments after it, and the place where they end. `None` if
/// a file is not to be had, or does not hold the leaves where their spans say: it may be open in
/// an editor, or be a doctest.
pub(crate) fn gaps(leaves: &[Leaf]) -> Option<Vec<(String, Place)>> {
    let mut files: HashMap<PathBuf, HostFile> = HashMap::new();
    let gap_after = |leaf: &Leaf| {
        let path = leaf.span.unwrap().local_file()?;
        if !files.contains_key(&path) {
            files.insert(path.clone(), HostFile::new(fs::read_to_string(&path).ok()?));
        }
        files.get_mut(&path)?.gap_after(leaf)
    };
    leaves.iter().map(gap_after).collect()
}

struct HostFile {
    text: String,
    line_starts: Vec<usize>,
    /// The end of the last gap. The next leaf nearly always starts there, which saves counting
    /// along a line that may be very long.
    latest: (Place, usize),
}

impl HostFile {
    fn new(text: String) -> Self {
        let first = text.len() - text.trim_start_matches('\u{FEFF}').len();
        let line_starts =
            [first].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        Self { text, line_starts, latest: ((1, 1), first) }
    }

    fn offset(&self, place @ (line, column): Place) -> Option<usize> {
        if place == self.latest.0 {
            return Some(self.latest.1);
        }
        let line_start = *self.line_starts.get(line.checked_sub(1)?)?;
        Some(line_start + self.text[line_start..].char_indices().nth(column.checked_sub(1)?)?.0)
    }

    fn gap_after(&mut self, leaf: &Leaf) -> Option<(String, Place)> {
        let start = leaf.start?;
        // The gap before a doc comment has taken it in.
        if leaf.text == DOC_COMMENT {
            return Some((String::new(), start));
        }
        let rest = self.text[self.offset(start)?..].strip_prefix(&leaf.text)?;
        let gap = &rest[..gap_length(rest)];
        let end = after(after(start, &leaf.text), gap);
        self.latest = (end, self.text.len() - rest.len() + gap.len());
        Some((gap.into(), end))
    }
}

fn gap_length(text: &str) -> usize {
    let mut rest = text.trim_start();
    loop {
        let comment = match rest.get(..2) {
            Some("//") => rest.find('\n').unwrap_or(rest.len()),
            Some("/*") => block_comment_length(rest),
            _ => return text.len() - rest.len(),
        };
        rest = rest[comment..].trim_start();
    }
}
