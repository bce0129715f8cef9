//! A change to a program's text.

use crate::front_end::source::{Source, Span};

#[derive(Clone, Debug)]
pub(crate) struct Edit {
    pub(crate) span: Span,
    pub(crate) replacement: String,
}

impl Edit {
    pub(crate) fn new(span: Span, replacement: impl Into<String>) -> Self {
        Self { span, replacement: replacement.into() }
    }

    /// The part `within` of `text`, after `edits`, which lie in that part and do not overlap.
    pub(crate) fn apply(text: &[u8], within: Span, edits: &[Self]) -> Vec<u8> {
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|edit| edit.span);
        let (mut edited, mut rest) = (Vec::new(), within);
        for edit in edits {
            edited.extend(&text[Span { end: edit.span.start, ..rest }.range()]);
            edited.extend(edit.replacement.as_bytes());
            rest.start = edit.span.end;
        }
        edited.extend(&text[rest.range()]);
        edited
    }

    /// The edits that take `before` to where `first` and then `second` do. `between` is the text after `first`.
    pub(super) fn composed(
        first: &[Self],
        second: &[Self],
        before: &Source,
        between: &Source,
    ) -> Vec<Self> {
        // Each edit as a span of `between`, with how much it has added to the length of `before`.
        let (mut first, mut shift) = (first.to_vec(), 0);
        first.sort_by_key(|edit| edit.span);
        let mut changes = Vec::from_iter(first.iter().map(|edit| {
            let (start, length) =
                (edit.span.start.wrapping_add_signed(shift), edit.replacement.len());
            let growth = length as i32 - edit.span.range().len() as i32;
            shift += growth;
            (Span { start, end: start + length as u32 }, growth, None)
        }));
        changes.extend(second.iter().map(|edit| (edit.span, 0, Some(edit))));
        changes.sort_by_key(|&(span, ..)| span.start);

        // Those that touch become one.
        let (mut changes, mut edits, mut shift) = (changes.into_iter().peekable(), Vec::new(), 0);
        while let Some(&(mut span, ..)) = changes.peek() {
            let (start, mut within) = (span.start.wrapping_add_signed(-shift), Vec::new());
            while let Some((next, growth, edit)) =
                changes.next_if(|(next, ..)| next.start <= span.end)
            {
                (span, shift) = (span.to(next), shift + growth);
                within.extend(edit.cloned());
            }
            let text = Self::apply(between.text().as_bytes(), span, &within);
            let original = Span { start, end: span.end.wrapping_add_signed(-shift) };
            edits.push(Self::new(original, String::from_utf8_lossy(&text)));
        }
        edits.retain(|edit| before.slice(edit.span) != edit.replacement);
        edits
    }
}

#[cfg(test)]
#[test]
fn composed_edits_do_what_the_two_lists_do_in_turn() {
    let before = Source::new("", "abcd");
    let edits_of = |length: usize| {
        let spans = (0..=length).flat_map(move |start| (start..=length).map(move |end| start..end));
        spans.flat_map(|span| ["", "x", "yz"].map(|text| Edit::new(Span::new(span.clone()), text)))
    };
    for (one, other) in
        edits_of(4).flat_map(|one| edits_of(4).map(move |other| (one.clone(), other)))
    {
        let first = if one.span.end <= other.span.start { vec![one, other] } else { vec![one] };
        let between = before.after(&first);
        for second in edits_of(between.text().len()).map(|edit| [edit]) {
            let composed = Edit::composed(&first, &second, &before, &between);
            assert_eq!(before.after(&composed).text(), between.after(&second).text());
        }
    }
}
