//! A message as data for editors. `docs/messages.md` has the format, which may only grow.

use serde_json::{Value, json};

use super::{Diagnostic, Fix, Label};
use crate::front_end::source::{Position, Span, printable};

impl Diagnostic<'_> {
    pub(crate) fn json(&self) -> Value {
        let Self { source, message, .. } = *self;
        let point = |offset| {
            let Position { line, column } = source.position(offset);
            json!({ "line": line, "column": column, "offset": source.offset_in_file(offset) })
        };
        let span = |span: Span| json!({ "start": point(span.start), "end": point(span.end) });
        let label = |label: &Label| json!({ "span": span(label.span), "label": label.text });
        let fix = |fix: Fix| {
            let edits = fix
                .edits
                .iter()
                .map(|edit| json!({ "span": span(edit.span), "replacement": edit.replacement }));
            json!({ "message": fix.advice, "edits": Value::from_iter(edits) })
        };
        json!({
            "severity": if self.is_error() { "error" } else { "warning" },
            "code": self.code(),
            "message": message.title,
            "file": printable(source.name()),
            "span": span(message.primary.span),
            "label": message.primary.text,
            "related": Value::from_iter(message.related.iter().map(label)),
            "notes": message.notes,
            "fixes": Value::from_iter(self.fixes().map(fix)),
            "rendered": self.to_string(),
        })
    }
}
