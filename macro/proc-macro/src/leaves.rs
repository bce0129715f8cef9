//! Token trees, flattened to the pieces of text that they were written as.

use proc_macro2::{Delimiter, Span, TokenTree};

use crate::header::is_sign;

/// A line and a column, both from 1.
pub(crate) type Place = (usize, usize);

pub(crate) struct Leaf {
    pub(crate) text: String,
    pub(crate) span: Span,
    /// Where the text starts, if the span can be believed.
    pub(crate) start: Option<Place>,
}

/// What stands for a doc comment. Its first slash may be the one that closes a name.
pub(crate) const DOC_COMMENT: &str = "///";

/// Uses no recursion, since dotted parens nest very deeply.
pub(crate) fn flatten(tokens: &[TokenTree]) -> Vec<Leaf> {
    enum Pending {
        Token(TokenTree),
        Closing(Leaf),
    }
    let mut leaves: Vec<Leaf> = Vec::new();
    let mut pending: Vec<_> = tokens.iter().rev().cloned().map(Pending::Token).collect();
    while let Some(next) = pending.pop() {
        let group = match next {
            Pending::Token(TokenTree::Group(group)) => group,
            Pending::Token(token) => {
                leaves.push(Leaf::word(token.to_string(), token.span()));
                continue;
            }
            Pending::Closing(leaf) => {
                leaves.push(leaf);
                continue;
            }
        };
        let inside = Vec::from_iter(group.stream());
        let brackets = match group.delimiter() {
            Delimiter::Bracket if is_doc_attribute(&inside) => {
                leaves.pop_if(|leaf| leaf.text == "!");
                leaves.pop_if(|leaf| leaf.text == "#");
                leaves.push(Leaf {
                    text: DOC_COMMENT.into(),
                    span: group.span(),
                    start: Some(place(group.span().unwrap())),
                });
                continue;
            }
            Delimiter::Parenthesis => Some(["(", ")"]),
            Delimiter::Bracket => Some(["[", "]"]),
            Delimiter::Brace => Some(["{", "}"]),
            Delimiter::None => None,
        };
        if let Some([open, close]) = brackets {
            // From the ends of the whole group, which outlast another macro's rebuilding it.
            let (start, (line, end)) =
                (place(group.span().unwrap()), place(group.span().unwrap().end()));
            leaves.push(Leaf { text: open.into(), span: group.span_open(), start: Some(start) });
            let start = end.checked_sub(1).map(|column| (line, column));
            pending.push(Pending::Closing(Leaf {
                text: close.into(),
                span: group.span_close(),
                start,
            }));
        }
        pending.extend(inside.into_iter().rev().map(Pending::Token));
    }
    leaves
}

impl Leaf {
    fn word(text: String, span: Span) -> Self {
        // Editors, and macros that make tokens up, give spans that do not fit their text.
        let start = place(span.unwrap());
        let fits = after(start, &text) == place(span.unwrap().end());
        Self { text, span, start: fits.then_some(start) }
    }
}

fn is_doc_attribute(inside: &[TokenTree]) -> bool {
    matches!(inside, [TokenTree::Ident(name), equals, _] if name == "doc" && is_sign(equals, '='))
}

pub(crate) fn place(span: proc_macro::Span) -> Place {
    (span.line(), span.column())
}

/// Where `text` ends if it starts at `start`.
pub(crate) fn after(start: Place, text: &str) -> Place {
    text.chars().fold(
        start,
        |(line, column), character| {
            if character == '\n' { (line + 1, 1) } else { (line, column + 1) }
        },
    )
}
