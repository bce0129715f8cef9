//! Writes the structs: `Globals`, one for the private variables of each dynast, and the frames.
//!
//! A dynast with very many private variables keeps them in *groups*, each of which is a boxed
//! struct of its own, because rustc is slow on large structs.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::items::Items;
use super::names::ident;
use super::printer::Mark;
use super::source_map::{Mapped, Provenance};
use crate::front_end::source::abridged;
use crate::front_end::tree::{Scope, Type, Variable, VariableId};
use crate::middle::ir::{self, Field, Sort, Struct, Unread};
use crate::middle::style::Style;

/// With more fields than this, a derived `PartialEq` would nest until rustc's stack overflowed, and
/// a derived `Default` would take rustc more than linear time.
const DERIVED_FIELDS: usize = 200;

/// A group of private variables.
struct Group {
    /// The field of the dynast's struct that holds the group.
    name: Ident,
    /// The name of the group's own struct.
    ty: Ident,
    fields: Vec<Field>,
}

impl Items<'_> {
    /// Adds the struct `Globals`. It has the traits that let a user's code clone, print and compare
    /// it.
    pub(super) fn globals(&mut self, Struct { remarks, fields }: Struct) {
        let doc = match fields.len() {
            0 => " The variables that every dynast shares. This program has none.",
            _ => " The variables that every dynast shares.",
        };
        let can_derive = fields.len() <= DERIVED_FIELDS;
        let more_derives = if can_derive { quote!(, Default, PartialEq) } else { quote!() };
        let implementations =
            if can_derive { Vec::new() } else { self.default_and_equality(&fields).into() };
        let remarks = self.remarks(remarks);
        let fields = self.fields(fields);
        self.output.add(quote! {
            #remarks
            #[doc = #doc]
            #[derive(Clone, Debug #more_derives)]
            pub struct Globals { #fields }
        });
        for implementation in implementations {
            self.output.add(implementation);
        }
    }

    /// Writes `impl Default` and `impl PartialEq` for a `Globals` with too many `fields` to derive
    /// them.
    fn default_and_equality(&mut self, fields: &[Field]) -> [TokenStream; 2] {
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
        // rustc generates no code for an inline function until something calls it.
        let equality = quote! {
            impl PartialEq for Globals {
                #[inline]
                fn eq(&self, other: &Self) -> bool { ![#(self.#names == other.#names),*].contains(&false) }
            }
        };
        [default, equality]
    }

    /// Adds the struct `name` for a dynast's private variables, followed by those of its groups.
    pub(super) fn privates(&mut self, name: &Ident, Struct { remarks, fields }: Struct) {
        let mut groups: Vec<Group> = Vec::new();
        let mut ungrouped = Vec::new();
        for field in fields {
            match (&self.names[field.variable].group, groups.last_mut()) {
                (None, _) => ungrouped.push(field),
                (Some(group), Some(last)) if last.name == group => last.fields.push(field),
                (Some(group), _) => {
                    let ty = format_ident!("{name}Group{}", groups.len() + 1);
                    groups.push(Group { name: ident(group), ty, fields: vec![field] });
                }
            }
        }

        let mut members = TokenStream::new();
        for Group { name, ty, fields } in &groups {
            let expectation = if fields.iter().all(|field| field.unread.is_some()) {
                self.output
                    .lint_level(quote!(#[expect(dead_code, reason = "nothing in it is read")]))
            } else {
                None
            };
            members.extend(quote!(#expectation #name: Box<#ty>,));
        }
        members.extend(self.fields(ungrouped));
        let remarks = self.remarks(remarks);
        let allowance = match self.style {
            Style::Tuned => self.output.lint_level(quote!(#[allow(dead_code)])),
            Style::Plain(_) => None,
        };
        self.output
            .add(quote!(#remarks #allowance #[derive(Clone, Default)] struct #name { #members }));
        for group in groups {
            self.group(group, name);
        }
    }

    /// Adds the struct `name` for the frame of `dynast`.
    pub(super) fn frame(&mut self, name: &Ident, dynast: &ir::Dynast) {
        let lifetime = dynast.frame_lifetime();
        let mut fields = TokenStream::new();
        for &local in &dynast.frame {
            let field = ident(&dynast.locals.numbered(local));
            let sort = dynast.locals[local].sort;
            let ty = self.rust_type(sort);
            fields.extend(match sort {
                Sort::Rounds | Sort::Primes => quote!(#field: #ty #lifetime,),
                _ => quote!(#field: #ty,),
            });
        }
        for &variable in &dynast.inlined_privates {
            let field = self.numbered(variable);
            let ty = self.field_type(variable);
            fields.extend(quote!(#field: #ty,));
        }
        self.output.add(quote! {
            /// The temporaries that the functions of one dynast share.
            struct #name #lifetime { #fields }
        });
    }

    /// Adds the struct for one group of the struct `whole`. Its `Clone` is written out, because a
    /// derived one would inline the `clone` of each field, at two milliseconds of rustc's time
    /// apiece.
    fn group(&mut self, Group { ty, mut fields, .. }: Group, whole: &Ident) {
        let mut clones = Vec::new();
        for field in &mut fields {
            let name = ident(&self.names[field.variable].field);
            if let Type::Logic(_) = self.program.variables[field.variable].ty {
                clones.push(quote!(#name: self.#name));
            } else {
                let cloned = self.imports.item("cloned");
                clones.push(quote!(#name: #cloned(&self.#name)));
            }
            // rustc counts this as a read, as it would not in a derived `Clone`.
            field.unread = None;
        }
        let doc = format!(" Some of [`{whole}`], which is too large for one struct.");
        let fields = self.fields(fields);
        self.output.add(quote! {
            #[doc = #doc]
            #[derive(Default)]
            struct #ty { #fields }
        });
        self.output.add(quote! {
            impl Clone for #ty {
                #[inline(never)]
                fn clone(&self) -> Self { Self { #(#clones),* } }
            }
        });
    }

    fn fields(&mut self, fields: Vec<Field>) -> TokenStream {
        fields.into_iter().map(|field| self.field(field)).collect()
    }

    /// The Rust type of the field for `variable`. A logic variable starts unassigned, so its field
    /// is an `Option`.
    fn field_type(&mut self, variable: VariableId) -> TokenStream {
        let declared = self.program.variables[variable].ty;
        let ty = self.imports.ty(declared);
        if matches!(declared, Type::Logic(_)) { quote!(Option<#ty>) } else { quote!(#ty) }
    }

    fn field(&mut self, field: Field) -> TokenStream {
        let variable = &self.program.variables[field.variable];
        let name = ident(&self.names[field.variable].field);
        let ty = self.field_type(field.variable);
        // A private field needs no documentation, since the quote above its struct has its
        // declaration.
        let is_global = variable.scope == Scope::Global;
        let doc = if is_global { self.documentation(variable) } else { quote!() };
        let visibility = if is_global { quote!(pub) } else { quote!() };
        let expectation = match field.unread.map(reason) {
            Some(reason) => self.output.lint_level(quote!(#[expect(dead_code, reason = #reason)])),
            None => None,
        };
        let remarks = self.remarks(field.remarks);
        let spans = [variable.declared_at].iter().chain(&variable.used_at).copied().collect();
        let start = self.output.attribute(Mark::Start(Provenance { what: Mapped::Field, spans }));
        quote!(#remarks #doc #expectation #start #visibility #name: #ty,)
    }

    /// Writes the doc comment for the field of a global `variable`.
    fn documentation(&self, variable: &Variable) -> TokenStream {
        let spelling = abridged(self.source.slice(variable.declared_at));
        let what = if variable.is_from_rust {
            "a Rust variable".into()
        } else {
            format!("its name matches {}", variable.sample_names())
        };
        let doc = format!(" `{} {spelling}`: {what}", variable.ty.letter());
        quote!(#[doc = #doc])
    }
}

/// The reason that an `#[expect(dead_code)]` gives for a field that is `unread`.
fn reason(unread: Unread) -> &'static str {
    match unread {
        Unread::Unused => "it is declared, and never mentioned",
        Unread::OnlyCounts => "its loops only count their rounds",
        Unread::OnlyInLoops => "only its loops read it, so a local will do",
        Unread::StaysEmpty => "it stays empty, and only serves to compare",
        Unread::Needless => "nothing depends on its value",
    }
}
