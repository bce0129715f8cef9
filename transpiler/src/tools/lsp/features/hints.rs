//! Inlay hints: the plain name, after an obscure spelling.

use lsp_types::InlayHint;

use crate::front_end::source::{Span, abridged};
use crate::front_end::tree::RustNames;
use crate::tools::lsp::document::View;

/// A spelling is obscure unless it starts with its variable's word, or is the declared one.
pub(crate) fn within(view: View, span: Span) -> Vec<InlayHint> {
    let (program, source) = (&view.analysis.program, &view.analysis.source);
    let (names, mut hints) = (RustNames::new(program, source), Vec::new());
    for (id, variable) in program.variables.iter() {
        let (word, declared) = (&names[id].plain, source.slice(variable.declared_at));
        let shown =
            variable.used_at.iter().filter(|name| span.start <= name.end && name.start <= span.end);
        let is_obscure = |name: &&Span| {
            source.slice(**name) != declared && !source.slice(**name)[1..].starts_with(word)
        };
        hints.extend(shown.filter(is_obscure).map(|name| (name.end, abridged(word))));
    }
    hints.sort_unstable();
    let hint = |(end, word): (u32, String)| InlayHint {
        position: view.text.position(end),
        label: word.into(),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        tooltip: None,
        data: None,
    };
    hints.into_iter().map(hint).collect()
}
