//! The front end's messages, as the protocol has them.

use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity};

use crate::front_end::diagnostic::Label;
use crate::tools::lsp::document::View;

pub(crate) fn all(view: View) -> Vec<Diagnostic> {
    view.analysis.diagnostics.iter().map(|diagnostic| one(view, diagnostic)).collect()
}

/// Its fixes are left for when someone asks, since each has to be tried.
pub(crate) fn one(view: View, diagnostic: crate::front_end::diagnostic::Diagnostic) -> Diagnostic {
    let (message, is_linked) = (diagnostic.message, view.client.has_related_information);
    let related = || message.related.iter().filter(|label| !label.text.is_empty());
    let as_link = |label: &Label| DiagnosticRelatedInformation {
        location: view.location(label.span),
        message: label.text.clone(),
    };
    let as_line = |label: &Label| {
        format!("line {}: {}", view.text.position(label.span.start).line + 1, label.text)
    };
    let own = [&message.title, &message.primary.text].into_iter().chain(&message.notes);
    let lines = own.filter(|line| !line.is_empty()).cloned();
    let lines = Vec::from_iter(lines.chain(related().filter(|_| !is_linked).map(as_line)));
    Diagnostic {
        range: view.text.range(message.primary.span),
        severity: Some(match diagnostic.is_error() {
            true => DiagnosticSeverity::Error,
            false => DiagnosticSeverity::Warning,
        }),
        code: Some(diagnostic.code().to_string().into()),
        source: Some("oozly2rs".into()),
        message: lines.join("\n").into(),
        related_information: is_linked.then(|| related().map(as_link).collect()),
        ..Default::default()
    }
}
