//! Tokens -> the text that they were written as, from the best evidence there is: the user's file,
//! or else the tokens' positions, or else the tokens alone.
//!
//! Where a gap's contents are in doubt it becomes a line break. That is harmless between lexemes,
//! and an error within a name, so a doubt never changes a program in silence.

use std::ops::Range;

use oozly2rs::Source;
use oozly2rs::embedding::{self, Anchor, Dialect};
use proc_macro2::{Span, TokenTree};

use crate::host_file;
use crate::leaves::{self, DOC_COMMENT, Leaf, after};

/// A gap of this many columns could be the comment `/**/`.
const SHORTEST_COMMENT: usize = 4;

pub(crate) struct Rebuilt {
    pub(crate) source: Source,
    pub(crate) dialect: Dialect,
    /// Where each token starts in the text, and its span.
    spans: Vec<(usize, Span)>,
}

impl Rebuilt {
    pub(crate) fn new(tokens: &[TokenTree]) -> Self {
        let mut leaves = leaves::flatten(tokens);
        let has_positions = leaves.iter().all(|leaf| leaf.start.is_some());
        let (dialect, mut gaps) = match host_file::gaps(&leaves) {
            Some(found) => (Dialect::Tokens, gaps_from_file(&mut leaves, found)),
            None if has_positions => (Dialect::Tokens, between(&leaves, gap_from_positions)),
            None => (Dialect::UnspacedTokens, between(&leaves, least_gap)),
        };
        close_up_hashes(&leaves, &mut gaps);

        let (mut text, mut anchors, mut spans) = (String::new(), Vec::new(), Vec::new());
        for (leaf, gap) in leaves.iter().zip(gaps) {
            let (line, column) = leaf.start.unwrap_or_else(|| leaves::place(leaf.span.unwrap()));
            anchors.push(Anchor { offset: text.len(), line, column });
            spans.push((text.len(), leaf.span));
            text.extend([&*leaf.text, &gap]);
        }
        let file = leaves.first().map_or_else(Span::call_site, |leaf| leaf.span).unwrap().file();
        Self { source: embedding::source(&file, &text, dialect, &anchors), dialect, spans }
    }

    /// The first and the last token that a range of the text touches.
    pub(crate) fn ends(&self, range: Range<usize>) -> [Span; 2] {
        [range.start, range.end.saturating_sub(1).max(range.start)].map(|offset| {
            let before = &self.spans[..self.spans.partition_point(|&(start, _)| start <= offset)];
            before.last().map_or_else(Span::call_site, |&(_, span)| span)
        })
    }
}

fn gaps_from_file(leaves: &mut Vec<Leaf>, found: Vec<(String, leaves::Place)>) -> Vec<String> {
    let is_code = |leaf: &Leaf| leaf.text != DOC_COMMENT;
    let found: Vec<_> = found
        .into_iter()
        .zip(&*leaves)
        .filter(|(_, leaf)| is_code(leaf))
        .map(|(gap, _)| gap)
        .collect();
    leaves.retain(is_code);
    let next_starts = leaves.iter().skip(1).map(|next| next.start).chain([None]);
    // If the next token is from somewhere else, a macro has put the two together.
    let gap = |((gap, end), next_start)| if next_start == Some(end) { gap } else { gap + "\n" };
    found.into_iter().zip(next_starts).map(gap).collect()
}

fn between(leaves: &[Leaf], gap: fn(&Leaf, &Leaf) -> String) -> Vec<String> {
    let gap = |pair: &[Leaf]| {
        if pair[0].text == DOC_COMMENT { "\n".into() } else { gap(&pair[0], &pair[1]) }
    };
    leaves.windows(2).map(gap).chain([String::new()]).collect()
}

fn gap_from_positions(left: &Leaf, right: &Leaf) -> String {
    let width = left.start.zip(right.start).and_then(|(start, (line, column))| {
        let (end_line, end_column) = after(start, &left.text);
        column.checked_sub(end_column).filter(|&width| line == end_line && width < SHORTEST_COMMENT)
    });
    width.map_or("\n".into(), |width| " ".repeat(width))
}

fn least_gap(left: &Leaf, right: &Leaf) -> String {
    let would_merge =
        left.text.ends_with(char::is_alphanumeric) && right.text.starts_with(char::is_alphanumeric);
    if would_merge { " ".into() } else { String::new() }
}

/// `#read#` is reserved in Rust, so `#read #` stands for it.
fn close_up_hashes(leaves: &[Leaf], gaps: &mut [String]) {
    for (index, three) in leaves.windows(3).enumerate() {
        if let ["#", "read" | "myself", "#"] = [0, 1, 2].map(|at| three[at].text.as_str()) {
            gaps[index..index + 2].fill(String::new());
        }
    }
}
