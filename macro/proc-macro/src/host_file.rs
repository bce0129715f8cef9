//! What lies between the tokens of a program, read back from the user's file.
//!
//! Rust throws white space and comments away, but a name's spaces count, and what Rust takes for
//! a comment in `/pp*/*/qq*/` is part of the program.

use std::collections::HashMap;
use std::fs;
use std::path::PathBuf;
use std::rc::Rc;

use oozly2rs::embedding::gap_length;

use crate::leaves::{DOC_COMMENT, Leaf, Place, after};
use crate::rebuild::Placed;

/// The leaves with their true gaps, and how many pieces of text they come from. `None` if a file is not
/// to be had, or does not hold the leaves where their spans say: it may be open in an editor, or be
/// a doctest.
pub(crate) fn place(leaves: &[Leaf]) -> Option<(Vec<Placed<'_>>, usize)> {
    let (mut files, mut pieces) = (HashMap::new(), 0);
    let (mut placed, mut reader): (Vec<Placed>, Option<Reader>) = (Vec::new(), None);
    // A doc comment is taken in by the gap before it.
    for leaf in leaves.iter().filter(|leaf| leaf.text != DOC_COMMENT) {
        // Reading on is tried first, because rustc counts along the line for every position.
        let next = reader.as_mut().and_then(|reader| reader.read(leaf)).or_else(|| {
            // A macro has put this leaf together with the last one.
            placed.last_mut().into_iter().for_each(|last| last.gap.push('\n'));
            pieces += 1;
            reader.insert(Reader::at(leaf, &mut files)?).read(leaf)
        });
        placed.push(next?);
    }
    Some((placed, pieces))
}

pub(crate) struct HostFile {
    pub(crate) text: String,
    line_starts: Vec<usize>,
}

struct Reader {
    file: Rc<HostFile>,
    offset: usize,
    place: Place,
}

impl HostFile {
    pub(crate) fn new(text: String) -> Self {
        let first = text.len() - text.trim_start_matches('\u{FEFF}').len();
        let later = text.match_indices('\n').map(|(at, _)| at + 1);
        Self { line_starts: [first].into_iter().chain(later).collect(), text }
    }

    pub(crate) fn offset(&self, (line, column): Place) -> Option<usize> {
        let line_start = *self.line_starts.get(line.checked_sub(1)?)?;
        Some(line_start + self.text[line_start..].char_indices().nth(column.checked_sub(1)?)?.0)
    }
}

impl Reader {
    fn at(leaf: &Leaf, files: &mut HashMap<PathBuf, Rc<HostFile>>) -> Option<Self> {
        let path = leaf.span.unwrap().local_file()?;
        if !files.contains_key(&path) {
            files.insert(path.clone(), Rc::new(HostFile::new(fs::read_to_string(&path).ok()?)));
        }
        let (file, place) = (Rc::clone(&files[&path]), leaf.start()?);
        Some(Self { offset: file.offset(place)?, file, place })
    }

    /// Passes over `leaf` and the gap after it, if that leaf is what comes next.
    fn read<'l>(&mut self, leaf: &'l Leaf) -> Option<Placed<'l>> {
        let rest = self.file.text[self.offset..].strip_prefix(&leaf.text)?;
        let placed = Placed { leaf, start: self.place, gap: rest[..gap_length(rest)].into() };
        self.offset += leaf.text.len() + placed.gap.len();
        self.place = after(after(self.place, &leaf.text), &placed.gap);
        Some(placed)
    }
}
