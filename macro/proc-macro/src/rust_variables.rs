//! The code that ties each `'name` to its Rust variable.

use oozly2rs::embedding::{RustKind, RustVariable};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::Lifetime;

use crate::leaves::Leaf;
use crate::rebuild::Rebuilt;

/// The ways to the globals of `variables`, for the program's module. A closure at the macro's call
/// would need a parameter, and hygiene does not keep that name from a user's `static` or `const`.
pub(crate) fn accessors(variables: &[RustVariable], runtime: &TokenStream) -> TokenStream {
    let accessor = |variable: &RustVariable| {
        let field = Ident::new(&variable.field, Span::call_site());
        quote! {
            impl Globals {
                pub(super) fn #field(&mut self) -> &mut dyn #runtime::inline::Field {
                    &mut self.#field
                }
            }
        }
    };
    variables.iter().map(accessor).collect()
}

/// `program` with its `variables`, as an expression.
pub(crate) fn tied(
    program: TokenStream,
    variables: &[RustVariable],
    tokens: &Rebuilt,
    runtime: &TokenStream,
) -> TokenStream {
    if variables.is_empty() {
        return program;
    }
    let checks = variables.iter().map(|variable| hygiene_check(variable, tokens));
    let ties = variables.iter().map(|variable| tie(variable, tokens, runtime));
    let (import, finish) = match variables.iter().any(|variable| variable.is_changed) {
        true => (quote!(use #runtime::inline::lending::*;), quote!(into_borrowing_program)),
        false => (quote!(), quote!(into_program)),
    };
    quote! {
        #import
        #(#checks)*
        #runtime::inline::Inline::new(#program) #(#ties)* .#finish()
    }
}

fn tie(variable: &RustVariable, tokens: &Rebuilt, runtime: &TokenStream) -> TokenStream {
    let mention = tokens.leaf_at(variable.mentions[0]);
    let name = mention.text.trim_start_matches('\'').trim_start_matches("r#");
    // A keyword can be a variable's name only in its raw form, and these not even so.
    let rust_variable = match name {
        "self" | "Self" | "super" | "crate" | "_" => Ident::new(name, mention.span),
        _ => Ident::new_raw(name, mention.span),
    };
    let shape = match variable.shape {
        RustKind::Integer => "integer",
        RustKind::Array => "array",
        RustKind::Logic => "logic",
    };
    // With the user's span, rustc's complaints about the variable are on the user's token.
    let (method, argument) = if variable.is_changed {
        let lend = format_ident!("lend_{shape}_to_oozly", span = mention.span);
        (quote!(lend), quote_spanned!(mention.span=> #rust_variable.#lend()))
    } else {
        let read = format_ident!("read_{shape}");
        let reference = quote_spanned!(mention.span=> &#rust_variable);
        (quote!(copy), quote!(#runtime::inline::#read(#reference)))
    };
    let field = Ident::new(&variable.field, Span::call_site());
    let (line, column) = (variable.position.line, variable.position.column);
    quote! {
        .#method(#name, #runtime::at(#line, #column), oozly_program::Globals::#field, #argument)
    }
}

/// An `'n` in a `macro_rules!` and an `'n` that is passed to it are two variables to Rust, but one to
/// the program. Labels have the same hygiene, so rustc refuses this unless the mentions agree.
fn hygiene_check(variable: &RustVariable, tokens: &Rebuilt) -> Option<TokenStream> {
    let label = |mention: &Leaf| Lifetime::new("'the_same_rust_variable", mention.span);
    let mut labels = variable.mentions.iter().map(|&offset| label(tokens.leaf_at(offset)));
    let first = labels.next().filter(|_| tokens.is_in_pieces && variable.mentions.len() > 1)?;
    Some(quote!(#first: { #(if false { break #labels; })* }))
}
