//! Token trees, flattened to the pieces of text that they were written as.

use proc_macro2::{Delimiter, Span, TokenTree};

use crate::header::is_sign;

/// A line and a column, both from 1.
pub(crate) type Place = (usize, usize);

#[derive(Clone)]
pub(crate) struct Leaf {
    pub(crate) text: String,
    pub(crate) span: Span,
    extent: Extent,
    /// How many `macro_rules!` fragments of several leaves start with this one, and how many end.
    pub(crate) fragments: [usize; 2],
}

/// A bracket is placed by its whole group, whose span outlasts another macro's rebuilding it.
#[derive(Clone, Copy)]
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
        /// With the index of its first leaf.
        EndOfFragment(usize),
    }
    let mut leaves: Vec<Leaf> = Vec::new();
    let mut pending: Vec<_> = tokens.iter().rev().cloned().map(Pending::Token).collect();
    while let Some(next) = pending.pop() {
        let group = match next {
            Pending::Token(TokenTree::Group(group)) => group,
            Pending::Token(token) => {
                // A lifetime comes as two tokens, of which each has the span of both.
                let quote = leaves.pop_if(|leaf| leaf.text == "'").map(|quote| quote.text);
                let text = as_written(quote.unwrap_or_default() + &token.to_string(), &token);
                leaves.push(Leaf::new(text, token.span(), Extent::Exact));
                continue;
            }
            Pending::Closing(leaf) => {
                leaves.push(leaf);
                continue;
            }
            // One leaf needs no brackets, and as a dynast's label it could not have them.
            Pending::EndOfFragment(start) => {
                if let Some([first, .., last]) = leaves.get_mut(start..) {
                    first.fragments[0] += 1;
                    last.fragments[1] += 1;
                }
                continue;
            }
        };
        let (inside, whole) = (Vec::from_iter(group.stream()), group.span());
        let brackets = match group.delimiter() {
            Delimiter::Bracket if is_doc_attribute(&inside) => {
                leaves.pop_if(|leaf| leaf.text == "!");
                leaves.pop_if(|leaf| leaf.text == "#");
                leaves.push(Leaf::new(DOC_COMMENT.into(), whole, Extent::StartOf(whole)));
                continue;
            }
            Delimiter::Parenthesis => Some(["(", ")"]),
            Delimiter::Bracket => Some(["[", "]"]),
            Delimiter::Brace => Some(["{", "}"]),
            Delimiter::None => None,
        };
        pending.push(match brackets {
            Some([open, close]) => {
                leaves.push(Leaf::new(open.into(), group.span_open(), Extent::StartOf(whole)));
                Pending::Closing(Leaf::new(close.into(), group.span_close(), Extent::EndOf(whole)))
            }
            None => Pending::EndOfFragment(leaves.len()),
        });
        pending.extend(inside.into_iter().rev().map(Pending::Token));
    }
    leaves
}

/// rustc normalises an identifier: `e` and a combining accent become `é`, and the Kelvin sign `K`.
fn as_written(text: String, token: &TokenTree) -> String {
    let is_respelling = |written: &String| {
        let word = written.trim_start_matches('\'');
        !word.is_ascii()
            && word.chars().all(|one| !one.is_ascii() || one.is_alphanumeric() || one == '_')
    };
    let written =
        matches!(token, TokenTree::Ident(_)).then(|| token.span().source_text()).flatten();
    written.filter(is_respelling).unwrap_or(text)
}

impl Leaf {
    fn new(text: String, span: Span, extent: Extent) -> Self {
        Self { text, span, extent, fragments: [0; 2] }
    }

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
