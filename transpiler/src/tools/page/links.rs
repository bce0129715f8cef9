//! Which pieces of the source go with which lines of the Rust.
//!
//! A *link* is a number that some pieces and some lines share. Statements that come from the same
//! text have one link, and each piece or line belongs to the innermost.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use serde_json::{Value, json};

use super::pieces::Pieces;
use crate::front_end::source::Span;
use crate::front_end::syntax::Highlight;
use crate::front_end::tree::{Expression, Kind, Program};
use crate::output::source_map::{Entry, Mapped, SourceMap};

pub(super) struct Links {
    pub(super) of_pieces: Vec<Option<usize>>,
    pub(super) of_lines: Vec<Option<usize>>,
}

impl Links {
    pub(super) fn new(map: &SourceMap, program: &Program, pieces: &Pieces, rust: &str) -> Self {
        let declarations =
            program.variables.iter().map(|(_, variable)| variable.declared_at).collect();
        let (mut numbers, mut of_lines) = (BTreeMap::new(), vec![None; rust.lines().count()]);
        for entry in &map.entries {
            let Range { start, end } = pieces.within(extent(entry, &declarations));
            let next = numbers.len();
            let link = *numbers.entry((Reverse(end - start), start)).or_insert(next);
            of_lines[entry.lines.start - 1..entry.lines.end - 1].fill(Some(link));
        }
        // A comment goes with the code below it, and a blank line with nothing.
        let mut below = None;
        for (link, line) in of_lines.iter_mut().rev().zip(rust.lines().rev()) {
            match line.trim_start().as_bytes() {
                [] => (*link, below) = (None, None),
                [b'/', b'/', ..] | [b'#', ..] => *link = below,
                _ => below = *link,
            }
        }

        let mut of_pieces = vec![None; pieces.0.len()];
        for (&(Reverse(length), start), &link) in &numbers {
            let own = (start..start + length)
                .filter(|&index| pieces.0[index].stream == pieces.0[start].stream);
            own.for_each(|index| of_pieces[index] = Some(link));
        }
        // A type's letter goes with the name after it.
        for index in 1..of_pieces.len() {
            if pieces.0[index - 1].highlight == Highlight::Type {
                of_pieces[index - 1] = of_pieces[index];
            }
        }
        for dynast in &program.dynasts {
            link_each_do(&dynast.body, pieces, &mut of_pieces);
        }
        Self { of_pieces, of_lines }
    }

    /// The pieces of the expression at `span`, and the link for its own effect.
    pub(super) fn site(&self, span: Span, pieces: &Pieces) -> Value {
        let Range { start, end } = pieces.within(span);
        let mut own =
            (start..end).filter(|&index| pieces.0[index].stream == pieces.0[start].stream);
        json!({ "first": start, "last": end - 1, "link": own.find_map(|index| self.of_pieces[index]) })
    }
}

/// A `do` becomes no Rust of its own. A step's goes with the first statement of its operand, and a
/// loop's with its heading.
fn link_each_do(expression: &Expression, pieces: &Pieces, links: &mut [Option<usize>]) {
    expression.operands().iter().for_each(|operand| link_each_do(operand, pieces, links));
    if let Kind::Loop(..) = expression.kind {
        let heading = pieces.within(expression.heading());
        let stream = pieces.0[heading.start].stream;
        let keyword = (heading.end..pieces.0.len()).find(|&index| {
            pieces.0[index].stream == stream && pieces.0[index].highlight == Highlight::Keyword
        });
        if let Some(keyword) = keyword {
            links[keyword] = links[heading.start];
        }
    }
    if let Kind::Do(_) = expression.kind {
        let mut within = pieces.within(expression.span);
        let Some(keyword) = within.find(|&index| pieces.0[index].highlight == Highlight::Keyword)
        else {
            return;
        };
        let own = within.filter(|&index| pieces.0[index].stream == pieces.0[keyword].stream);
        let inner = own.map(|index| links[index]).find(|&link| link != links[keyword]);
        links[keyword] = inner.flatten().or(links[keyword]);
    }
}

/// A field is linked to its declaration. Its other mentions are parts of statements.
fn extent(entry: &Entry, declarations: &BTreeSet<Span>) -> Span {
    let mut spans = entry.spans.iter().cloned().map(Span::new);
    match entry.what {
        Mapped::Field => spans.find(|span| declarations.contains(span)),
        _ => spans.reduce(Span::to),
    }
    .unwrap_or_default()
}
