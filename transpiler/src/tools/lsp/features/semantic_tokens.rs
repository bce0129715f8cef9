//! Colours: what kind of lexeme each is, and which parse stream it is in.

use std::collections::HashSet;

use lsp_types::{
    Position, SemanticToken, SemanticTokenTypes, SemanticTokens, SemanticTokensLegend,
};

use crate::front_end::source::Span;
use crate::front_end::syntax::Highlight;
use crate::tools::lsp::document::View;

const TYPES: [(&[Highlight], SemanticTokenTypes); 7] = [
    (&[Highlight::Keyword], SemanticTokenTypes::Keyword),
    (&[Highlight::Type], SemanticTokenTypes::Type),
    (&[Highlight::Name], SemanticTokenTypes::Variable),
    (&[Highlight::Number], SemanticTokenTypes::Number),
    (&[Highlight::Operator, Highlight::Punctuation], SemanticTokenTypes::Operator),
    (&[Highlight::Comment], SemanticTokenTypes::Comment),
    (&[Highlight::Pragma], SemanticTokenTypes::Macro),
];

/// Later streams go round these again.
const STREAM_MODIFIERS: [&str; 6] =
    ["stream1", "stream2", "stream3", "stream4", "stream5", "stream6"];

pub(crate) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name.to_string()).into(),
        token_modifiers: STREAM_MODIFIERS
            .into_iter()
            .chain(["declaration"])
            .map(String::from)
            .collect(),
    }
}

/// The place of each token is relative to the one before.
pub(crate) fn all(view: View) -> SemanticTokens {
    let (program, source) = (&view.analysis.program, &view.analysis.source);
    let mut streams: Vec<_> = (program.streams.iter().enumerate())
        .flat_map(|(index, stream)| stream.text.iter().map(move |&span| (span, index)))
        .collect();
    streams.sort_unstable();
    let declarations: HashSet<_> =
        program.variables.iter().map(|(_, variable)| variable.declared_at.start).collect();

    let (mut data, mut previous) = (Vec::new(), Position { line: 0, character: 0 });
    for &(span, highlight) in view.analysis.highlights() {
        let stream = streams
            .binary_search_by_key(&span, |&(span, _)| span)
            .ok()
            .map(|found| streams[found].1);
        let modifiers = stream.map_or(0, |stream| 1 << (stream % STREAM_MODIFIERS.len()))
            | u32::from(declarations.contains(&span.start)) << STREAM_MODIFIERS.len();
        // A token may not go beyond its line, as a block comment can.
        let length = source.slice(span).find(['\n', '\r']).unwrap_or(span.range().len());
        let range = view.text.range(Span { end: span.start + length as u32, ..span });
        let Position { line, character } = range.start;
        let column = if line == previous.line { character - previous.character } else { character };
        data.push(SemanticToken {
            delta_line: line - previous.line,
            delta_start: column,
            length: range.end.character - character,
            token_type: TYPES.iter().take_while(|(kinds, _)| !kinds.contains(&highlight)).count()
                as u32,
            token_modifiers_bitset: modifiers,
        });
        previous = range.start;
    }
    SemanticTokens { result_id: None, data }
}
