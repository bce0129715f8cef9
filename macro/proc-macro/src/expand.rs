//! What the macros expand to.

use oozly2rs::embedding::{self, Module};
use oozly2rs::{Diagnostics, Source};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::call_site::CallSite;
use crate::header::{self, Header, Markers};
use crate::input::Input;
use crate::{report, rust_variables};

/// The module for a program.
pub(crate) struct Contents {
    pub(crate) language: &'static str,
    pub(crate) items: TokenStream,
    /// What it needs only if the user can name it.
    pub(crate) if_named: TokenStream,
    /// What gives the program if the user cannot.
    pub(crate) value: TokenStream,
}

/// A program as a module, or as a block that gives it. `contents` makes sense of what follows any
/// header, given the path to the runtime.
pub(crate) fn program(
    facade: &TokenTree,
    tokens: Vec<TokenTree>,
    contents: fn(&[TokenTree], &Markers, &TokenStream) -> Contents,
) -> TokenStream {
    let (header, rest) = header::split(&tokens);
    let site = tokens
        .first()
        .filter(|_| header.is_none())
        .and_then(|first| CallSite::around(first.span()));
    if site.is_some_and(|site| site.is_item()) {
        let text = "outside a function, a program needs a name\n\
            help: write `mod NAME;` before it, and then run it with `NAME::program().run()`";
        return report::error([tokens[0].span(); 2], text);
    }
    let mut markers = Markers { is_module: header.is_some(), ..Markers::default() };
    let rest = markers.read(rest);
    let Contents { language, items, if_named, value } =
        contents(rest, &markers, &quote!(#facade::__private::runtime));
    // The user's crate may have no prelude.
    let items = quote!(use #facade::__private::prelude::*; #items);
    let doc = format!(" A program in {language}.");
    match header {
        Some(Header { keywords, name }) => {
            quote!(#keywords #name { #![doc = #doc] #items #if_named })
        }
        None => quote!({ mod oozly_program { #items } #value }),
    }
}

/// The [`Contents::value`] of a program that has no Rust variables.
pub(crate) fn bare_program() -> TokenStream {
    quote!(oozly_program::program())
}

/// A program in Oozlybub and Murphy, or the error that stands for one.
pub(crate) fn oozly(
    input: Result<Input, TokenStream>,
    markers: &Markers,
    runtime: &TokenStream,
) -> Contents {
    let (items, value) = match input {
        Ok(input) => {
            let module = module(&input, markers, runtime);
            let value = match &input {
                Input::Tokens(tokens) => {
                    rust_variables::tied(bare_program(), &module.rust_variables, tokens, runtime)
                }
                Input::Text { .. } => bare_program(),
            };
            let accessors = rust_variables::accessors(&module.rust_variables, runtime);
            let items = items(module, &input, markers, runtime);
            (quote!(#items #accessors), value)
        }
        Err(error) => {
            let items = embedding::module(&Source::new("", ""), &[], runtime).items;
            (quote!(#error #items), bare_program())
        }
    };
    let if_named = quote! {
        // Clippy would have `field!(globals, ...) = ...` moved into a struct literal when it
        // follows the trait's `default`, and `field!` cannot stand in one.
        impl Globals {
            /// Every variable as it is when a program starts.
            pub fn default() -> Self {
                Default::default()
            }
        }
    };
    Contents { language: "Oozlybub and Murphy", items, if_named, value }
}

fn module(input: &Input, markers: &Markers, runtime: &TokenStream) -> Module {
    let source = input.source().clone();
    let source = if markers.is_draft { source.draft() } else { source };
    let source = if markers.is_module { source } else { embedding::in_expression(source) };
    let names = markers
        .watched
        .iter()
        .map(|name| embedding::text(Input::inline(name).source()).trim().into());
    embedding::module(&source, &Vec::from_iter(names), runtime)
}

fn items(module: Module, input: &Input, markers: &Markers, runtime: &TokenStream) -> TokenStream {
    let Module { items, diagnostics, unknown_names, .. } = module;
    if !input.is_guessed() {
        let (messages, dependency) = (messages(input, &diagnostics), input.dependency());
        let hint = input.hint().filter(|_| diagnostics.has_errors());
        let unknown = unknown_names.iter().map(|(index, unknown)| {
            report::error(report::ends(&markers.watched[*index]), &unknown.to_string())
        });
        return quote!(#hint #messages #(#unknown)* #dependency #items);
    }
    // Two names that differed only in their spaces would show up as one hiding the other.
    if !diagnostics.iter().any(|message| message.is_error() || message.code() == "hidden-global") {
        return items;
    }
    // This is most likely an editor, where an error would be a false alarm. In case it is not, the
    // stand-in has the right types but refuses to run.
    quote! {
        mod guessed { use super::*; #items }
        pub use self::guessed::Globals;
        /// A stand-in for a program whose tokens had no positions.
        pub fn program() -> #runtime::Program<Globals> {
            let mut program = #runtime::Program::new("");
            program.add_dynast(1, |rt, _| rt.untranslated());
            program
        }
    }
}

pub(crate) fn messages(input: &Input, diagnostics: &Diagnostics) -> TokenStream {
    let (shown, mut advice) = embedding::abridged(diagnostics);
    let message = |diagnostic: oozly2rs::Diagnostic| {
        let (ends, mut text) = input.locate(diagnostic);
        if let Some(advice) = advice.take_if(|_| embedding::is_mechanical(diagnostic)) {
            text += &format!("\nnote: {advice}");
        }
        if diagnostic.is_error() {
            report::error(ends, &text)
        } else {
            report::warning(ends[0], &text)
        }
    };
    shown.map(message).collect()
}
