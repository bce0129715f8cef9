//! Token trees, flattened to the pieces of text that they were written as.

use proc_macro2::{Delimiter, Span, TokenTree};

use crate::header::is_sign;

/// A line and a column, both from 1.
pub(crate) type Place = (usize, usize);

pub(crate) struct Leaf {
    pub(crate) text: String,
    pub(crate) span: Span,
    extent: Extent,
}

/// A bracket is placed by its whole group, whose span outlasts another macro's rebuilding it.
enum Extent {
    Exact,
    StartOf(Span),
    EndOf(Span),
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
                leaves.push(Leaf {
                    text: token.to_string(),
                    span: token.span(),
                    extent: Extent::Exact,
                });
                continue;
            }
            Pending::Closing(leaf) => {
                leaves.push(leaf);
                continue;
            }
        };
        let (inside, whole) = (Vec::from_iter(group.stream()), group.span());
        let brackets = match group.delimiter() {
            Delimiter::Bracket if is_doc_attribute(&inside) => {
                leaves.pop_if(|leaf| leaf.text == "!");
                leaves.pop_if(|leaf| leaf.text == "#");
                leaves.push(Leaf {
                    text: DOC_COMMENT.into(),
                    span: whole,
                    extent: Extent::StartOf(whole),
                });
                continue;
            }
            Delimiter::Parenthesis => Some(["(", ")"]),
            Delimiter::Bracket => Some(["[", "]"]),
            Delimiter::Brace => Some(["{", "}"]),
            Delimiter::None => None,
        };
        if let Some([open, close]) = brackets {
            leaves.push(Leaf {
                text: open.into(),
                span: group.span_open(),
                extent: Extent::StartOf(whole),
            });
            pending.push(Pending::Closing(Leaf {
                text: close.into(),
                span: group.span_close(),
                extent: Extent::EndOf(whole),
            }));
        }
        pending.extend(inside.into_iter().rev().map(Pending::Token));
    }
    leaves
}

impl Leaf {
    /// Where the text starts. `None` if the span does not fit it, as from an editor, or from a
    /// macro that makes tokens up.
    pub(crate) fn start(&self) -> Option<Place> {
        match self.extent {
            Extent::Exact => {
                let span = self.span.unwrap();
                Some(place(span)).filter(|&start| after(start, &self.text) == place(span.end()))
            }
            Extent::StartOf(group) => Some(place(group.unwrap())),
            Extent::EndOf(group) => {
                let (line, column) = place(group.unwrap().end());
                Some((line, column.checked_sub(1)?))
            }
        }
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
