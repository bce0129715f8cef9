//! A struct for each scope, with a field for each variable.

use std::iter;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::items::Items;
use super::names::ident;
use super::printer::Mark;
use super::source_map::{Mapped, Provenance};
use crate::front_end::source::abridged;
use crate::front_end::tree::{Scope, Type, VariableId};
use crate::middle::ir::{self, Field, Sort, Struct, Unread};
use crate::middle::style::Style;

/// With more fields than this, a derived `PartialEq` would nest until rustc's stack overflowed, and
/// a derived `Default` would take rustc more than linear time.
const DERIVED_FIELDS: usize = 200;

impl Items<'_> {
    /// Users' code clones, prints and compares these.
    pub(super) fn globals(&mut self, Struct { remarks, fields }: Struct) {
        let doc = match fields.len() {
            0 => " The variables that every dynast shares. This program has none.",
            _ => " The variables that every dynast shares.",
        };
        let (derived, written) = match fields.len() {
            ..=DERIVED_FIELDS => (quote!(, Default, PartialEq), Vec::new()),
            _ => (quote!(), self.written_traits(&fields).into()),
        };
        let (remarks, fields) = (self.above(remarks), self.fields(fields));
        self.output.add(quote! {
            #remarks
            #[doc = #doc]
            #[derive(Clone, Debug #derived)]
            pub struct Globals { #fields }
        });
        written.into_iter().for_each(|item| self.output.add(item));
    }

    fn written_traits(&mut self, fields: &[Field]) -> [TokenStream; 2] {
        let names: Vec<_> =
            fields.iter().map(|field| ident(&self.names[field.variable].field)).collect();
        let values = fields.iter().map(|field| match self.program.variables[field.variable].ty {
            Type::Integer => quote!(Int::ZERO),
            Type::Prime => quote!(Prime::TWO),
            Type::Array => quote!(Array::default()),
            Type::Logic(_) => quote!(None),
        });
        let default = quote! {
            impl Default for Globals {
                fn default() -> Self { Self { #(#names: #values),* } }
            }
        };
        // Only what is inline costs nothing until it is used.
        let equality = quote! {
            impl PartialEq for Globals {
                #[inline]
                fn eq(&self, other: &Self) -> bool { ![#(self.#names == other.#names),*].contains(&false) }
            }
        };
        [default, equality]
    }

    pub(super) fn privates(&mut self, name: &Ident, Struct { remarks, fields }: Struct) {
        let (names, remarks) = (self.names, self.above(remarks));
        let group_of = |field: &Field| names[field.variable].group.as_deref();
        let (mut fields, mut members, mut groups) =
            (fields.into_iter().peekable(), TokenStream::new(), Vec::new());
        while let Some(group) = fields.peek().and_then(group_of) {
            let within: Vec<_> =
                iter::from_fn(|| fields.next_if(|field| group_of(field) == Some(group))).collect();
            let (group, ty) = (ident(group), format_ident!("{name}Group{}", groups.len() + 1));
            let is_unread = within.iter().all(|field| field.unread.is_some());
            let expectation = quote!(#[expect(dead_code, reason = "nothing in it is read")]);
            let expectation = self.output.lint_level(expectation).filter(|_| is_unread);
            members.extend(quote!(#expectation #group: Box<#ty>,));
            groups.push((ty, within));
        }
        members.extend(self.fields(fields.collect()));
        let is_tuned = self.style == Style::Tuned;
        let allowance = self.output.lint_level(quote!(#[allow(dead_code)])).filter(|_| is_tuned);
        self.output
            .add(quote!(#remarks #allowance #[derive(Clone, Default)] struct #name { #members }));
        groups.into_iter().for_each(|(ty, fields)| self.group(&ty, name, fields));
    }

    pub(super) fn frame(&mut self, name: &Ident, dynast: &ir::Dynast) {
        let lifetime = dynast.frame_lifetime();
        let fields = dynast.frame.iter().map(|&local| {
            let (field, sort) = (ident(&dynast.locals.numbered(local)), dynast.locals[local].sort);
            let (ty, lifetime) = (
                self.rust_type(sort),
                lifetime.as_ref().filter(|_| matches!(sort, Sort::Rounds | Sort::Primes)),
            );
            quote!(#field: #ty #lifetime,)
        });
        let mut fields: TokenStream = fields.collect();
        for &variable in &dynast.borrowed {
            let (field, ty) = (self.numbered(variable), self.field_type(variable));
            fields.extend(quote!(#field: #ty,));
        }
        self.output.add(quote! {
            /// The temporaries that the functions of one dynast share.
            struct #name #lifetime { #fields }
        });
    }

    /// A derived `Clone` would inline each field's, at two milliseconds of rustc's time apiece.
    fn group(&mut self, ty: &Ident, whole: &Ident, fields: Vec<Field>) {
        let doc = format!(" Some of [`{whole}`], which is too large for one struct.");
        let names: Vec<_> =
            fields.iter().map(|field| ident(&self.names[field.variable].field)).collect();
        let values: Vec<_> = (names.iter().zip(&fields))
            .map(|(name, field)| match self.program.variables[field.variable].ty {
                Type::Logic(_) => quote!(self.#name),
                _ => {
                    let cloned = self.imports.item("cloned");
                    quote!(#cloned(&self.#name))
                }
            })
            .collect();
        // That `Clone` reads every field.
        let fields =
            self.fields(fields.into_iter().map(|field| Field { unread: None, ..field }).collect());
        self.output.add(quote! {
            #[doc = #doc]
            #[derive(Default)]
            struct #ty { #fields }
        });
        self.output.add(quote! {
            impl Clone for #ty {
                #[inline(never)]
                fn clone(&self) -> Self { Self { #(#names: #values),* } }
            }
        });
    }

    fn fields(&mut self, fields: Vec<Field>) -> TokenStream {
        fields.into_iter().map(|field| self.field(field)).collect()
    }

    fn field_type(&mut self, variable: VariableId) -> TokenStream {
        let declared = self.program.variables[variable].ty;
        let ty = self.imports.ty(declared);
        if matches!(declared, Type::Logic(_)) { quote!(Option<#ty>) } else { quote!(#ty) }
    }

    fn field(&mut self, field: Field) -> TokenStream {
        let (variable, name) =
            (&self.program.variables[field.variable], ident(&self.names[field.variable].field));
        let spelling = abridged(self.source.slice(variable.declared_at));
        // A private field is in no documentation, and the quote above its struct has its declaration.
        let doc = (variable.scope == Scope::Global).then(|| {
            let what = match variable.is_from_rust {
                true => "a Rust variable".into(),
                false => format!("its name matches {}", variable.sample_names()),
            };
            let doc = format!(" `{} {spelling}`: {what}", variable.ty.letter());
            quote!(#[doc = #doc])
        });
        let ty = self.field_type(field.variable);
        let visibility = (variable.scope == Scope::Global).then(|| quote!(pub));
        let expectation = field.unread.and_then(|unread| {
            let reason = match unread {
                Unread::Unused => "it is declared, and never mentioned",
                Unread::OnlyCounts => "its loops only count their rounds",
                Unread::OnlyInLoops => "only its loops read it, so a local will do",
                Unread::StaysEmpty => "it stays empty, and only serves to compare",
                Unread::Needless => "nothing depends on its value",
            };
            self.output.lint_level(quote!(#[expect(dead_code, reason = #reason)]))
        });
        let spans = [variable.declared_at].iter().chain(&variable.used_at).copied().collect();
        let remarks = self.above(field.remarks);
        let start = self.output.attribute(Mark::Start(Provenance { what: Mapped::Field, spans }));
        quote!(#remarks #doc #expectation #start #visibility #name: #ty,)
    }
}
