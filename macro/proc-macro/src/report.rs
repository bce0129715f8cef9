//! Errors and warnings as tokens that make rustc print them.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

/// The first and the last of `tokens`.
pub(crate) fn ends(tokens: &[TokenTree]) -> [Span; 2] {
    [tokens.first(), tokens.last()].map(|token| token.map_or_else(Span::call_site, TokenTree::span))
}

/// An error, as an item or as a value, which underlines from the `first` token to the `last`.
pub(crate) fn error([first, last]: [Span; 2], text: &str) -> TokenStream {
    // rustc underlines a whole macro call, so its two ends are put on the two tokens. A path would
    // be read in the user's edition. The bare name is built in, and needs no prelude.
    let (name, argument) =
        (quote_spanned!(first=> compile_error!), quote_spanned!(last=> { #text }));
    quote!(#name #argument)
}

/// An item that raises the `deprecated` lint at `span`: stable Rust has no other warning whose
/// words and place a macro can choose.
pub(crate) fn warning(span: Span, text: &str) -> TokenStream {
    let name = Ident::new("OOZLY_WARNING", span);
    quote! {
        const _: () = {
            #[deprecated = #text]
            const OOZLY_WARNING: () = ();
            #name
        };
    }
}
