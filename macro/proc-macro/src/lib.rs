//! The procedural macros behind the `oozly` crate, which documents them. Depend on that one.
//!
//! Each is called by a declarative macro there, which puts one token before the user's own.

mod call_site;
mod embed;
mod expand;
mod field;
#[cfg(feature = "guests")]
mod guests;
mod header;
mod host_file;
mod input;
mod leaves;
mod rebuild;
mod report;
mod rust_variables;

use proc_macro::TokenStream;
use proc_macro2::TokenTree;

/// `oozly!`, after `$crate`.
#[proc_macro]
pub fn program(input: TokenStream) -> TokenStream {
    after_first(input, |facade, rest| {
        expand::program(&facade, rest, |tokens, markers, runtime| {
            expand::oozly(Ok(input::Input::inline(tokens)), markers, runtime)
        })
    })
}

/// `include_oozly!`, after `$crate`.
#[proc_macro]
pub fn include(input: TokenStream) -> TokenStream {
    #[cfg(feature = "guests")]
    let contents = guests::file;
    #[cfg(not(feature = "guests"))]
    let contents = |tokens: &[_], markers: &_, runtime: &_| {
        expand::oozly(input::Input::file(tokens), markers, runtime)
    };
    after_first(input, |facade, rest| expand::program(&facade, rest, contents))
}

/// `field!`, after the struct in parens.
#[proc_macro]
pub fn field(input: TokenStream) -> TokenStream {
    after_first(input, |globals, name| field::field(&globals, name))
}

/// `embed!`, after `$crate`.
#[proc_macro]
pub fn embed(input: TokenStream) -> TokenStream {
    after_first(input, |facade, rust| embed::embed(&facade, rust))
}

fn after_first(
    input: TokenStream,
    expand: impl FnOnce(TokenTree, Vec<TokenTree>) -> proc_macro2::TokenStream,
) -> TokenStream {
    let mut tokens = proc_macro2::TokenStream::from(input).into_iter();
    tokens.next().map(|first| expand(first, tokens.collect())).unwrap_or_default().into()
}
