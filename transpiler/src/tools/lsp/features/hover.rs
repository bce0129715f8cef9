//! What there is to say about the text under the pointer.

use lsp_types::{Hover, MarkupContent, MarkupKind};

use super::vocabulary;
use crate::front_end::source::{Span, abridged};
use crate::front_end::syntax::Highlight;
use crate::front_end::tree::{Expression, Kind, RustNames, VariableId};
use crate::tools::explain;
use crate::tools::lsp::document::{Analysis, View};

/// Of code, in one block.
const LINES_SHOWN: usize = 12;

pub(crate) fn at(view: View, offset: u32) -> Option<Hover> {
    let analysis = view.analysis;
    let (span, sections) = match (analysis.mention_at(offset), analysis.piece_at(offset)?) {
        (Some((name, id)), (piece, _)) if name == piece => (name, vec![variable(analysis, id)]),
        (_, (_, Highlight::Comment)) => return None,
        (_, (piece, _)) => {
            let meaning = vocabulary::meaning(analysis.source.slice(piece)).map(String::from);
            let described =
                expression_at(analysis, piece).map(|found| expression(analysis, found, piece));
            (piece, meaning.into_iter().chain(described).collect())
        }
    };
    let markdown = sections.join("\n\n---\n\n");
    let contents = match view.client.has_markdown {
        true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
        false => MarkupContent { kind: MarkupKind::PlainText, value: without_markup(&markdown) },
    };
    let range = Some(view.text.range(span));
    (!sections.is_empty()).then(|| Hover { contents: contents.into(), range })
}

fn without_markup(markdown: &str) -> String {
    let lines = markdown.lines().filter(|line| !line.starts_with("```") && *line != "---");
    Vec::from_iter(lines).join("\n").replace('`', "").replace("\n\n\n", "\n\n")
}

fn scope(analysis: &Analysis, id: VariableId) -> String {
    analysis.owner(id).map_or("global".into(), |dynast| {
        format!("private to dynast {}", abridged(dynast.label.digits()))
    })
}

fn variable(analysis: &Analysis, id: VariableId) -> String {
    let (variable, names) =
        (&analysis.program.variables[id], RustNames::new(&analysis.program, &analysis.source));
    format!(
        "`{}` is {}, {}.\n\n- Names: `{}`\n- Rust field: `{}`",
        abridged(analysis.source.slice(variable.declared_at)),
        variable.ty,
        scope(analysis, id),
        variable.sample_names(),
        names[id].field,
    )
}

/// The innermost one that `piece` is part of.
fn expression_at(analysis: &Analysis, piece: Span) -> Option<&Expression> {
    let program = &analysis.program;
    let mut bodies = program
        .dynasts
        .iter()
        .filter(|dynast| program.streams[dynast.stream].text.binary_search(&piece).is_ok());
    let mut innermost = &bodies.find(|dynast| dynast.body.span.contains(piece))?.body;
    while let Some(operand) =
        innermost.operands().iter().find(|operand| operand.span.contains(piece))
    {
        innermost = operand;
    }
    Some(innermost).filter(|found| !matches!(found.kind, Kind::Error(_)))
}

fn expression(analysis: &Analysis, expression: &Expression, piece: Span) -> String {
    let grouping = explain::explicit(expression, &analysis.program.variables, &analysis.source);
    let grouping = block(
        "oozly",
        grouping.lines().map(|line| line.strip_prefix("    ").unwrap_or(line)).collect(),
    );
    if expression.has_error {
        return format!("This has an error in it, and groups like this:\n{grouping}");
    }
    let mut text = format!("This is {}, and groups like this:\n{grouping}", expression.ty);
    if let Kind::Loop(..) = expression.kind
        && let Some(fate) = analysis.rust().fate_of_loop(expression.span.start, &analysis.source)
    {
        text += &format!("\nWhat the loop becomes: {fate}\n");
    }
    let rust = analysis.rust().lines_at(piece.start);
    if !rust.is_empty() {
        text += &format!("\nIts step in Rust:\n{}", block("rust", rust));
    }
    text
}

fn block(language: &str, lines: Vec<&str>) -> String {
    let more = if lines.len() > LINES_SHOWN { "\n…" } else { "" };
    format!("```{language}\n{}{more}\n```", lines[..lines.len().min(LINES_SHOWN)].join("\n"))
}
