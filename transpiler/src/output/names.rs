//! The Rust spelling of names and literals, and the imports that they need.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

use crate::front_end::tree::{Logic, Natural, Type};

pub(crate) fn ident(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// With its digits in threes, once there are too many to take in at a glance.
pub(crate) fn integer_literal(value: i64) -> TokenStream {
    let mut digits = value.unsigned_abs().to_string();
    if digits.len() > 5 {
        (1..=digits.len() - 3).rev().step_by(3).for_each(|at| digits.insert(at, '_'));
    }
    let literal: Literal = digits.parse().expect("digits and underscores are a literal");
    if value < 0 { quote!(-#literal) } else { quote!(#literal) }
}

/// The runtime's items that have been spelled.
#[derive(Default)]
pub(super) struct Imports(BTreeSet<&'static str>);

impl Imports {
    pub(super) fn item(&mut self, name: &'static str) -> Ident {
        self.0.insert(name);
        ident(name)
    }

    pub(super) fn ty(&mut self, ty: Type) -> Ident {
        self.item(ty.rust_name())
    }

    /// `Condition::Go` and its like.
    pub(super) fn logic_value(&mut self, logic: Logic, value: bool) -> TokenStream {
        let (first, rest) = logic.value_name(value).split_at(1);
        let (ty, variant) =
            (self.ty(Type::Logic(logic)), format_ident!("{}{rest}", first.to_uppercase()));
        quote!(#ty::#variant)
    }

    pub(super) fn natural(&mut self, number: &Natural) -> TokenStream {
        number.word().map(integer_literal).unwrap_or_else(|| {
            let (int, digits) = (self.ty(Type::Integer), number.digits());
            quote!(#int::from_digits(#digits))
        })
    }

    /// `runtime` is the path to `oozly_rt`.
    pub(super) fn declaration(self, runtime: &TokenStream) -> TokenStream {
        let names = self.0.into_iter().map(ident);
        quote!(use #runtime::{#(#names),*};)
    }
}
