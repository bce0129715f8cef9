//! What may stand before a program: `pub mod name;`, and the markers `draft;` and `watch NAMES;`.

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
            let header =
                |name| Header { keywords: tokens[..=prelude].iter().cloned().collect(), name };
            syn::parse2(name.clone().into())
                .map_or((None, tokens), |name| (Some(header(name)), after_comma(rest)))
        }
        _ => (None, tokens),
    }
}

/// How a program is to be read and run.
#[derive(Default)]
pub(crate) struct Markers {
    pub(crate) is_module: bool,
    pub(crate) is_draft: bool,
    /// The tokens of each name after `watch`.
    pub(crate) watched: Vec<Vec<TokenTree>>,
}

impl Markers {
    /// Takes in the markers that `tokens` start with, in any order, and gives the tokens after them.
    pub(crate) fn read<'t>(&mut self, mut tokens: &'t [TokenTree]) -> &'t [TokenTree] {
        while let Some(end) = tokens.iter().position(|token| is_sign(token, ';')) {
            match &tokens[..end] {
                [TokenTree::Ident(word)] if word == "draft" => self.is_draft = true,
                [TokenTree::Ident(word), names @ ..] if word == "watch" => {
                    self.watched.extend(names.split(|token| is_sign(token, ',')).map(Vec::from));
                }
                _ => break,
            }
            tokens = after_comma(&tokens[end + 1..]);
        }
        tokens
    }
}

/// rustfmt adds a comma after a `;`, in a call that has parens and a string.
fn after_comma(tokens: &[TokenTree]) -> &[TokenTree] {
    &tokens[usize::from(tokens.first().is_some_and(|next| is_sign(next, ',')))..]
}

pub(crate) fn is_sign(token: &TokenTree, sign: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == sign)
}
