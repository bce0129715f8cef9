//! Lays a message out in rustc's style.

use std::iter;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};

use super::{Diagnostic, Fix, Label};
use crate::source::{Source, Span, is_lone_return, is_unprintable, printable};

/// The most source, in bytes, that one message shows in its usual layout.
const EXCERPT_BYTES: usize = 4_000;

/// What is shown on each side of a label's start when its lines are longer than that.
const CROPPED_BYTES: usize = 50;

#[derive(Clone, Copy)]
pub(crate) enum Colors {
    Plain,
    #[cfg(feature = "command")]
    Ansi,
}

impl Diagnostic<'_> {
    pub(crate) fn render(&self, colors: Colors) -> String {
        let Self { source, message } = *self;
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut main = Group::with_title(level.primary_title(&message.title).id(self.code()));

        let labels = iter::once((AnnotationKind::Primary, &message.primary))
            .chain(message.related.iter().map(|label| (AnnotationKind::Context, label)));
        let whole = labels.clone().fold(message.primary.span, |whole, (_, l)| whole.to(l.span));
        let lines = source.lines_around(whole);
        // The library counts columns from the start of the text that it is given.
        if lines.range().len() <= EXCERPT_BYTES && source.position(lines.start).column == 1 {
            let annotations = labels.map(|(kind, label)| annotation(kind, label, lines));
            let snippet = excerpt(source, lines).path(printable(source.name()));
            main = main.element(snippet.annotations(annotations));
        } else {
            for (kind, label) in labels {
                let (position, shown) =
                    (source.position(label.span.start), cropped(source, label.span));
                let origin = Origin::path(printable(source.name()));
                main = main
                    .element(
                        origin.line(position.line as usize).char_column(position.column as usize),
                    )
                    .element(excerpt(source, shown).annotation(annotation(kind, label, shown)));
            }
        }

        let notes = message.notes.iter().map(|note| Level::NOTE.message(note));
        let fixes = message.fixes.iter().map(|fix| suggestion(source, fix));
        let groups: Vec<_> = iter::once(main.elements(notes)).chain(fixes).collect();
        let renderer = match colors {
            Colors::Plain => Renderer::plain(),
            #[cfg(feature = "command")]
            Colors::Ansi => Renderer::styled(),
        };
        renderer.render(&groups)
    }
}

/// The part of one line that is around the start of `span`.
fn cropped(source: &Source, span: Span) -> Span {
    let line = source.lines_around(span.before()).range();
    let (text, at) = (source.text(), span.start as usize);
    let mut start = at.saturating_sub(CROPPED_BYTES).max(line.start);
    let mut end = (at + CROPPED_BYTES).min(line.end);
    while !text.is_char_boundary(start) {
        start -= 1;
    }
    while !text.is_char_boundary(end) {
        end += 1;
    }
    Span::new(start..end)
}

/// The text of `shown`, made harmless without moving any byte offset.
fn excerpt<T: Clone>(source: &Source, shown: Span) -> Snippet<'static, T> {
    let text = source.slice(shown);
    let harmless = |(at, character): (usize, char)| match character {
        '\r' if is_lone_return(text.as_bytes(), at) => '\n',
        '\r' | '\n' | '\t' => character,
        _ if is_unprintable(character) => ['?', '¿', '\u{FFFD}'][character.len_utf8() - 1],
        _ => character,
    };
    Snippet::source(text.char_indices().map(harmless).collect::<String>())
        .line_start(source.position(shown.start).line as usize)
}

fn annotation(
    kind: AnnotationKind,
    label: &Label,
    shown: Span,
) -> annotate_snippets::Annotation<'_> {
    let text = Some(label.text.as_str()).filter(|text| !text.is_empty());
    kind.span(within(shown, label.span)).label(text)
}

fn within(shown: Span, span: Span) -> std::ops::Range<usize> {
    (span.start - shown.start) as usize..(span.end.min(shown.end) - shown.start) as usize
}

/// A fix's advice, and the changed lines too if they are short enough to read.
fn suggestion<'a>(source: &Source, fix: &'a Fix) -> Group<'a> {
    let group = Group::with_title(Level::HELP.secondary_title(&fix.advice));
    let Some(whole) = fix.edits.iter().map(|edit| edit.span).reduce(Span::to) else { return group };
    let lines = source.lines_around(whole);
    let added: usize = fix.edits.iter().map(|edit| edit.replacement.len()).sum();
    if lines.range().len() + added > EXCERPT_BYTES / 8 {
        return group;
    }
    let patches =
        fix.edits.iter().map(|edit| Patch::new(within(lines, edit.span), &edit.replacement));
    group.element(excerpt(source, lines).patches(patches))
}
