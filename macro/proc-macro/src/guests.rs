//! `include_oozly!` where the file may be in any language, and options may follow its path.

use oozly2rs::guests::Guest;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Lit;

use crate::expand::{self, Contents};
use crate::header::{Markers, is_sign};
use crate::input::Input;
use crate::report::{self, ends};

pub(crate) fn file(tokens: &[TokenTree], markers: &Markers, runtime: &TokenStream) -> Contents {
    match read(tokens) {
        Ok((input, Some(guest))) => {
            let (items, diagnostics) = guest.module(input.source(), runtime);
            let messages = expand::messages(&input, &diagnostics);
            let dependency = input.dependency();
            let refusal = (markers.watched.first())
                .map(|name| report::error(ends(name), "`watch` is for Oozlybub and Murphy"));
            Contents {
                language: guest.title(),
                items: quote!(#messages #refusal #dependency #items),
                if_named: quote!(),
                value: expand::bare_program(),
            }
        }
        other => expand::oozly(other.map(|(input, _)| input), markers, runtime),
    }
}

/// Fails with the error to expand to.
fn read(tokens: &[TokenTree]) -> Result<(Input, Option<Guest>), TokenStream> {
    let mut arguments = tokens.split(|token| is_sign(token, ','));
    let input = Input::file(arguments.next().unwrap_or_default())?;
    let options =
        arguments.filter(|tokens| !tokens.is_empty()).map(option).collect::<Result<Vec<_>, _>>()?;
    let options: Vec<_> =
        options.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    match Guest::choose(input.source(), &options) {
        Ok(guest) => Ok((input, guest)),
        Err(refusal) => {
            let help =
                "in this macro, an option is written like `lang = \"befunge\"` or `cell_bits = 16`";
            let error = report::error(ends(tokens), &format!("{refusal}\nhelp: {help}"));
            let dependency = input.dependency();
            Err(quote!(#error #dependency))
        }
    }
}

/// `name = literal`, as the command would have it.
fn option(tokens: &[TokenTree]) -> Result<(String, String), TokenStream> {
    let complaint = || report::error(ends(tokens), "expected an option, such as `cell_bits = 16`");
    let [TokenTree::Ident(name), sign, value] = tokens else { return Err(complaint()) };
    let value = match syn::parse2(value.clone().into()).ok().filter(|_| is_sign(sign, '=')) {
        Some(Lit::Str(text)) => text.value(),
        Some(Lit::Int(number)) => number.base10_digits().into(),
        Some(Lit::Bool(truth)) => truth.value.to_string(),
        _ => return Err(complaint()),
    };
    Ok((name.to_string().replace('_', "-"), value))
}
