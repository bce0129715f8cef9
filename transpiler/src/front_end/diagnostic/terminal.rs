//! Lays a message out in rustc's style.

use std::iter;
use std::ops::Range;

use annotate_snippets::{
    Annotation, AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet,
};

use super::{Diagnostic, Fix, Label};
use crate::front_end::source::{Position, Source, Span, is_lone_return, is_unprintable, printable};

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
        let Self { source, message, .. } = *self;
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let title = Group::with_title(level.clone().primary_title(&message.title).id(self.code()));
        let name = printable(source.name());

        let labels = iter::once((AnnotationKind::Primary, &message.primary))
            .chain(message.related.iter().map(|label| (AnnotationKind::Context, label)));
        let whole =
            labels.clone().fold(message.primary.span, |whole, (_, label)| whole.to(label.span));
        let lines = Excerpt::of_lines(source, whole);
        let (mut groups, last) = if lines.width() <= EXCERPT_BYTES {
            let annotations = labels.map(|(kind, label)| lines.annotation(kind, label));
            (Vec::new(), title.element(lines.snippet().path(name).annotations(annotations)))
        } else {
            // Each label gets a snippet of its own, and the true position stands above them all.
            let Position { line, column } = self.position();
            let mut groups = vec![
                title.element(Origin::path(name).line(line as usize).char_column(column as usize)),
            ];
            groups.extend(labels.map(|(kind, label)| {
                let part = Excerpt::around_start(source, label.span);
                Group::with_level(level.clone())
                    .element(part.snippet().annotation(part.annotation(kind, label)))
            }));
            let last = groups.remove(groups.len() - 1);
            (groups, last)
        };
        groups.push(last.elements(message.notes.iter().map(|note| Level::NOTE.message(note))));
        let fixes = Vec::from_iter(self.fixes());
        groups.extend(fixes.iter().map(|fix| suggestion(source, fix)));

        let renderer = match colors {
            Colors::Plain => Renderer::plain(),
            #[cfg(feature = "command")]
            Colors::Ansi => Renderer::styled(),
        };
        renderer.render(&groups)
    }
}

/// The part of a source that a snippet shows.
struct Excerpt<'s> {
    source: &'s Source,
    shown: Span,
    /// Columns before it on its first line. A string in a Rust file has some.
    indent: usize,
}

impl<'s> Excerpt<'s> {
    fn of_lines(source: &'s Source, span: Span) -> Self {
        let shown = source.lines_around(span);
        Self {
            source,
            shown,
            indent: source.position(shown.start).column.saturating_sub(1) as usize,
        }
    }

    fn around_start(source: &'s Source, span: Span) -> Self {
        let line = source.lines_around(span.before()).range();
        let (text, at) = (source.text(), span.start as usize);
        let start = (at.saturating_sub(CROPPED_BYTES).max(line.start)..at)
            .find(|&start| text.is_char_boundary(start));
        let end =
            (at..=(at + CROPPED_BYTES).min(line.end)).rfind(|&end| text.is_char_boundary(end));
        Self { source, shown: Span::new(start.unwrap_or(at)..end.unwrap_or(at)), indent: 0 }
    }

    fn width(&self) -> usize {
        self.indent + self.shown.range().len()
    }

    /// The text, made harmless without moving any byte offset.
    fn snippet<T: Clone>(&self) -> Snippet<'static, T> {
        let text = self.source.slice(self.shown);
        let harmless = |(at, character): (usize, char)| match character {
            '\r' if is_lone_return(text.as_bytes(), at) => '\n',
            '\r' | '\n' | '\t' => character,
            _ if is_unprintable(character) => ['?', '¿', '\u{FFFD}'][character.len_utf8() - 1],
            _ => character,
        };
        let text: String =
            iter::repeat_n(' ', self.indent).chain(text.char_indices().map(harmless)).collect();
        Snippet::source(text).line_start(self.source.position(self.shown.start).line as usize)
    }

    fn range(&self, span: Span) -> Range<usize> {
        let offset = |at: u32| self.indent + (at.min(self.shown.end) - self.shown.start) as usize;
        offset(span.start)..offset(span.end)
    }

    fn annotation<'l>(&self, kind: AnnotationKind, label: &'l Label) -> Annotation<'l> {
        kind.span(self.range(label.span)).label(Some(&*label.text).filter(|text| !text.is_empty()))
    }
}

/// A fix's advice, and the changed lines too if they are short enough to read.
fn suggestion<'a>(source: &Source, fix: &'a Fix) -> Group<'a> {
    let group = Group::with_title(Level::HELP.secondary_title(&fix.advice));
    let Some(whole) = fix.edits.iter().map(|edit| edit.span).reduce(Span::to) else { return group };
    let lines = Excerpt::of_lines(source, whole);
    let added: usize = fix.edits.iter().map(|edit| edit.replacement.len()).sum();
    if lines.width() + added > EXCERPT_BYTES / 8 {
        let advice = fix.advice.clone() + &fix.preview(source, whole).unwrap_or_default();
        return Group::with_title(Level::HELP.secondary_title(advice));
    }
    let patches =
        fix.edits.iter().map(|edit| Patch::new(lines.range(edit.span), &edit.replacement));
    group.element(lines.snippet().patches(patches))
}
