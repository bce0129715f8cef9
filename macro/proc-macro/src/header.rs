//! The `pub mod name;` that makes a macro call an item.

use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};

pub(crate) struct Header {
    /// Attributes, visibility and `mod`, as they were written.
    pub(crate) keywords: TokenStream,
    pub(crate) name: Ident,
}

/// The header that `tokens` start with, if any, and the tokens after it.
pub(crate) fn split(tokens: &[TokenTree]) -> (Option<Header>, &[TokenTree]) {
    // Only what may precede `mod` is passed over, and no program starts with any of it.
    let is_prelude = |token: &&TokenTree| match token {
        TokenTree::Ident(word) => word == "pub",
        TokenTree::Punct(sign) => sign.as_char() == '#',
        TokenTree::Group(group) => group.delimiter() != Delimiter::Brace,
        TokenTree::Literal(_) => false,
    };
    let prelude = tokens.iter().take_while(is_prelude).count();
    match &tokens[prelude..] {
        [TokenTree::Ident(keyword), name, end, rest @ ..]
            if keyword == "mod" && is_sign(end, ';') =>
        {
            // rustfmt adds a comma here, in a call that has parens and a string.
            let rest = &rest[usize::from(rest.first().is_some_and(|next| is_sign(next, ',')))..];
            let header =
                |name| Header { keywords: tokens[..=prelude].iter().cloned().collect(), name };
            syn::parse2(name.clone().into())
                .map_or((None, tokens), |name| (Some(header(name)), rest))
        }
        _ => (None, tokens),
    }
}

pub(crate) fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
