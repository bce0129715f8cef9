//! Writes identifiers and literals, and keeps track of the runtime's items that have to be
//! imported.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::front_end::tree::{Logic, Natural, Type};

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// Writes `value` as a literal with no suffix. From six digits on they are grouped, as in
/// `100_000`.
pub(crate) fn integer_literal(value: i64) -> TokenStream {
    let mut digits = value.unsigned_abs().to_string();
    if digits.len() > 5 {
        // This goes from right to left, so that an insertion does not move the later positions.
        for at in (1..=digits.len() - 3).rev().step_by(3) {
            digits.insert(at, '_');
        }
    }
    let literal: Literal = digits.parse().expect("digits and underscores are a literal");
    if value < 0 { quote!(-#literal) } else { quote!(#literal) }
}

/// The runtime's items that the Rust has named so far, so that the file imports exactly those.
#[derive(Default)]
pub(super) struct Imports(BTreeSet<&'static str>);

impl Imports {
    /// Returns the identifier of the runtime's item `name`, and notes that it has to be imported.
    pub(super) fn item(&mut self, name: &'static str) -> Ident {
        self.0.insert(name);
        ident(name)
    }

    pub(super) fn ty(&mut self, ty: Type) -> Ident {
        self.item(ty.rust_name())
    }

    /// Writes a logic value, such as `Condition::Go`.
    pub(super) fn logic_value(&mut self, logic: Logic, value: bool) -> TokenStream {
        let ty = self.ty(Type::Logic(logic));
        let (first, rest) = logic.value_name(value).split_at(1);
        let variant = format_ident!("{}{rest}", first.to_uppercase());
        quote!(#ty::#variant)
    }

    /// Writes `number` as a literal if it fits an `i64`, and otherwise as a call that parses its
    /// digits.
    pub(super) fn natural(&mut self, number: &Natural) -> TokenStream {
        if let Some(value) = number.word() {
            return integer_literal(value);
        }
        let int = self.ty(Type::Integer);
        let digits = number.digits();
        quote!(#int::from_digits(#digits))
    }

    /// Writes the `use` declaration. `runtime` is the path to `oozly_rt`.
    pub(super) fn declaration(self, runtime: &TokenStream) -> TokenStream {
        let names = self.0.into_iter().map(ident);
        quote!(use #runtime::{#(#names),*};)
    }
}
