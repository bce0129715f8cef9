//! Words a message for rustc, which underlines one range of tokens and prints one string.

use std::fmt::Write;

use super::Diagnostic;
use crate::front_end::source::Position;

impl Diagnostic<'_> {
    pub(crate) fn prose(&self) -> String {
        let Self { source, message, .. } = *self;
        let mut text = format!("{} [{}]", message.title, self.code());
        for label in message.related.iter().filter(|label| !label.text.is_empty()) {
            let Position { line, column } = source.position(label.span.start);
            let _ = write!(text, "\nnote: at {line}:{column}: {}", label.text);
        }
        for note in &message.notes {
            let _ = write!(text, "\nnote: {note}");
        }
        for fix in self.fixes() {
            let _ = write!(
                text,
                "\nhelp: {}{}",
                fix.advice,
                fix.preview(source, message.primary.span).unwrap_or_default()
            );
        }
        text
    }
}
