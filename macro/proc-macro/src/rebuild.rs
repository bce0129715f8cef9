//! Tokens -> the text that they were written as, from the best evidence there is: the user's file,
//! or else the tokens' positions, or else the tokens alone.
//!
//! Where a gap's contents are in doubt it becomes a line break. That is harmless between lexemes,
//! and an error within a name, so a doubt never changes a program in silence.

use std::ops::Range;

use oozly2rs::Source;
use oozly2rs::embedding::{self, Anchor, Dialect, FRAGMENT_BRACKETS};
use proc_macro2::{Span, TokenTree};

use crate::host_file;
use crate::leaves::{self, DOC_COMMENT, Leaf, Place, after};

/// A gap of this many columns could be the comment `/**/`.
const SHORTEST_COMMENT: usize = 4;

pub(crate) struct Rebuilt {
    pub(crate) source: Source,
    pub(crate) dialect: Dialect,
    /// Whether macros may have put the text together from several places.
    pub(crate) is_in_pieces: bool,
    /// Each leaf, after where it starts in the text.
    leaves: Vec<(usize, Leaf)>,
}

/// A leaf, where it starts in its file, and the text between it and the next.
pub(crate) struct Placed<'l> {
    pub(crate) leaf: &'l Leaf,
    pub(crate) start: Place,
    pub(crate) gap: String,
}

impl Rebuilt {
    pub(crate) fn new(tokens: &[TokenTree]) -> Self {
        let leaves = leaves::flatten(tokens);
        let (dialect, placed, is_in_pieces) = match host_file::place(&leaves) {
            Some((placed, pieces)) => (Dialect::Tokens, placed, pieces > 1),
            None => match place_by_positions(&leaves) {
                Some(placed) => (Dialect::Tokens, placed, true),
                None => (Dialect::UnspacedTokens, place_closely(&leaves), true),
            },
        };

        let (mut text, mut anchors, mut starts) = (String::new(), Vec::new(), Vec::new());
        for Placed { leaf, start: (line, column), gap } in placed {
            let [opening, closing] =
                [0, 1].map(|side| FRAGMENT_BRACKETS[side].to_string().repeat(leaf.fragments[side]));
            starts.push((text.len(), leaf.clone()));
            anchors.extend((!opening.is_empty()).then_some(Anchor {
                offset: text.len(),
                line,
                column,
            }));
            text += &opening;
            anchors.push(Anchor { offset: text.len(), line, column });
            text.extend([&*leaf.text, &closing, &gap]);
        }
        let file = leaves.first().map_or_else(Span::call_site, |leaf| leaf.span).unwrap().file();
        let source = embedding::source(&file, &text, dialect, &anchors);
        Self { source, dialect, is_in_pieces, leaves: starts }
    }

    /// The leaf that the text at `offset` is in, or comes after. There is at least one leaf.
    pub(crate) fn leaf_at(&self, offset: usize) -> &Leaf {
        &self.leaves[self.leaves.partition_point(|&(start, _)| start <= offset) - 1].1
    }

    /// The first and the last token that a range of the text touches.
    pub(crate) fn ends(&self, range: Range<usize>) -> [Span; 2] {
        if self.leaves.is_empty() {
            return [Span::call_site(); 2];
        }
        [range.start, range.end.saturating_sub(1).max(range.start)]
            .map(|offset| self.leaf_at(offset).span)
    }
}

fn place_by_positions(leaves: &[Leaf]) -> Option<Vec<Placed<'_>>> {
    let starts: Vec<_> = leaves.iter().map(Leaf::start).collect::<Option<_>>()?;
    Some(with_gaps(leaves, &starts, |index| {
        let ((end_line, end_column), (line, column)) =
            (after(starts[index], &leaves[index].text), starts[index + 1]);
        let width = column
            .checked_sub(end_column)
            .filter(|&width| line == end_line && width < SHORTEST_COMMENT);
        width.map_or("\n".into(), |width| " ".repeat(width))
    }))
}

/// With a space only where two words would otherwise run together.
fn place_closely(leaves: &[Leaf]) -> Vec<Placed<'_>> {
    let starts: Vec<_> = leaves.iter().map(|leaf| leaves::place(leaf.span.unwrap())).collect();
    with_gaps(leaves, &starts, |index| {
        let (left, right) = (&leaves[index].text, &leaves[index + 1].text);
        " ".repeat(usize::from(
            left.ends_with(char::is_alphanumeric) && right.starts_with(char::is_alphanumeric),
        ))
    })
}

fn with_gaps<'l>(
    leaves: &'l [Leaf],
    starts: &[Place],
    gap_after: impl Fn(usize) -> String,
) -> Vec<Placed<'l>> {
    let place = |(index, leaf): (usize, &'l Leaf)| {
        let ends_line = leaf.text == DOC_COMMENT || index + 1 == leaves.len();
        Placed {
            leaf,
            start: starts[index],
            gap: if ends_line { "\n".into() } else { gap_after(index) },
        }
    };
    leaves.iter().enumerate().map(place).collect()
}
