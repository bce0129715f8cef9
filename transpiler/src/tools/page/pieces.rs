//! The source as a list of lexemes, comments and pragmas. The page knows places only by that list.

use std::mem;
use std::ops::Range;

use serde_json::{Value, json};

use super::links::Links;
use super::text;
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};
use crate::front_end::syntax::{self, Highlight, Lexeme};
use crate::front_end::tree::{Program, VariableId};

pub(super) struct Piece {
    pub(super) span: Span,
    pub(super) highlight: Highlight,
    /// A pragma is in no stream, and nor is a comment that has one to itself.
    pub(super) stream: Option<usize>,
    variable: Option<VariableId>,
    /// For a part of a dotted paren: what a draft has in its place.
    plain: Option<&'static str>,
}

pub(super) struct Pieces(pub(super) Vec<Piece>);

impl Pieces {
    pub(super) fn new(program: &Program, source: &Source) -> Self {
        let piece = |(span, highlight)| Piece {
            span,
            highlight,
            stream: None,
            variable: None,
            plain: None,
        };
        let mut pieces = Self(syntax::highlights(source).map(piece).collect());
        for (index, stream) in program.streams.iter().enumerate() {
            stream.text.iter().for_each(|&span| pieces.at(span).stream = Some(index));
        }
        for (id, variable) in program.variables.iter() {
            variable.mentions().into_iter().for_each(|span| pieces.at(span).variable = Some(id));
        }
        for side in syntax::parse(source, None, &mut Report::default()).bodies.concat() {
            let mut plain = match side.lexeme {
                Lexeme::OpenGroup => "(",
                Lexeme::CloseGroup => ")",
                _ => continue,
            };
            let (stream, range) = (pieces.at(side.span).stream, pieces.within(side.span));
            let is_part = |piece: &&mut Piece| {
                piece.stream == stream && piece.highlight != Highlight::Comment
            };
            pieces.0[range]
                .iter_mut()
                .filter(is_part)
                .for_each(|part| part.plain = Some(mem::take(&mut plain)));
        }
        pieces
    }

    fn at(&mut self, span: Span) -> &mut Piece {
        let index = self.within(span).start;
        &mut self.0[index]
    }

    /// The indexes of those that start within `span`.
    pub(super) fn within(&self, span: Span) -> Range<usize> {
        let from = |offset| self.0.partition_point(|piece| piece.span.start < offset);
        from(span.start)..from(span.end)
    }

    pub(super) fn json(&self, source: &Source, links: &Links) -> Value {
        let mut end = 0;
        let pieces = self.0.iter().zip(&links.of_pieces).map(|(piece, link)| {
            let gap = source.slice(Span { start: end, end: piece.span.start });
            end = piece.span.end;
            json!([
                source.position(piece.span.start).line,
                text::harmless(gap.rsplit(['\n', '\r']).next().unwrap_or_default()),
                text::of_source(source, piece.span),
                class(piece.highlight),
                piece.stream,
                link,
                piece.variable.map(VariableId::index),
                piece.plain,
            ])
        });
        pieces.collect()
    }
}

/// As the style sheet has it.
pub(crate) fn class(highlight: Highlight) -> &'static str {
    match highlight {
        Highlight::Keyword => "keyword",
        Highlight::Type => "type",
        Highlight::Name => "name",
        Highlight::Number => "number",
        Highlight::Operator => "operator",
        Highlight::Punctuation => "punctuation",
        Highlight::Comment => "comment",
        Highlight::Pragma => "pragma",
    }
}
