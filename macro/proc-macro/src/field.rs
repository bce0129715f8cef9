//! What `field!` expands to.

use oozly2rs::embedding;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;

use crate::call_site::CallSite;
use crate::input::Input;
use crate::{expand, leaves, report};

/// It is a plain field, so that it can be moved, and borrowed apart from the others. That leaves no
/// room for a check by rustc in our own words, so the user's file is asked instead.
pub(crate) fn field(globals: &TokenTree, name: Vec<TokenTree>) -> TokenStream {
    let input = Input::inline(&name);
    let ends = report::ends(&name);
    match embedding::field(input.source()) {
        Ok(_) if let Some(complaint) = missing(globals, &input) => report::error(ends, &complaint),
        Ok(field) => {
            let field = Ident::new(&field, ends[0]);
            quote!(#globals.#field)
        }
        // An editor shows no error for this. A real build fails when it evaluates it.
        Err(_) if input.is_guessed() => quote!(*{
            const _: () = ::core::panic!(
                "the name's tokens have no positions; give it to `field!` as a string"
            );
            (|| loop {})() as &mut _
        }),
        Err(diagnostics) => {
            let errors = expand::messages(&input, &diagnostics);
            quote!(*{ #errors })
        }
    }
}

fn missing(globals: &TokenTree, name: &Input) -> Option<String> {
    // The first leaf is the paren that the declarative macro has put round the expression.
    let first = leaves::flatten(std::slice::from_ref(globals)).get(1)?.span;
    let (module, source) = CallSite::around(first)?.module_of_globals()?;
    embedding::missing_field(name.source(), &module, &source)
}
