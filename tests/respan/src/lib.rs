//! A test helper that strips tokens of their positions, as an editor may.

use proc_macro::{Group, Span, TokenStream, TokenTree};

/// Gives its input back with every token at the call site.
#[proc_macro]
pub fn respan(input: TokenStream) -> TokenStream {
    respan_all(input)
}

fn respan_all(tokens: TokenStream) -> TokenStream {
    let respan_one = |mut token| {
        if let TokenTree::Group(group) = &token {
            token = Group::new(group.delimiter(), respan_all(group.stream())).into();
        }
        token.set_span(Span::call_site());
        token
    };
    tokens.into_iter().map(respan_one).collect()
}
