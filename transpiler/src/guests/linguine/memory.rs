//! The struct that is a program's memory. A cell that the text names is a field; a pointer finds
//! those by a `match`, and all others in an `Array`.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Action, Operand, Program};
use crate::guests::Rust;
use crate::guests::rust::expression::Integer;
use crate::guests::rust::index;
use crate::output::names::integer_literal;

/// Cells that become fields. With many more, rustc crawls.
const FIELDS: usize = 100;

/// An operand with more stars is a loop.
const NESTED_LOADS: usize = 3;

pub(super) struct Memory {
    fields: BTreeSet<i64>,
    has_others: bool,
    loads_by_address: bool,
    stores_by_address: bool,
}

impl Memory {
    /// The cells that are named most often become its fields.
    pub(super) fn new(program: &Program) -> Self {
        let mut mentions = BTreeMap::new();
        for line in &program.lines {
            let values = line.commands.iter().filter_map(|command| match &command.action {
                Action::Update(_, y) | Action::JumpIf(_, y, _) => Some(y),
                _ => None,
            });
            let pointers = values.chain(line.jumps()).filter(|operand| operand.stars > 0);
            for operand in line.commands.iter().map(|command| &command.x).chain(pointers) {
                operand
                    .number
                    .word()
                    .into_iter()
                    .for_each(|address| *mentions.entry(address).or_insert(0) += 1);
            }
        }
        let mut addresses: Vec<_> = mentions.keys().copied().collect();
        addresses.sort_by_key(|address| Reverse(mentions[address]));
        Self {
            fields: addresses.into_iter().take(FIELDS).collect(),
            has_others: false,
            loads_by_address: false,
            stores_by_address: false,
        }
    }

    /// The field for `address`, if it is known to have one.
    pub(super) fn field(&self, address: &Integer) -> Option<TokenStream> {
        let &Integer::Word(address) = address else { return None };
        let name = self.fields.contains(&address).then(|| name(address))?;
        Some(quote!(memory.#name))
    }

    pub(super) fn value(&mut self, operand: &Operand) -> Integer {
        let number = Integer::literal(&operand.number);
        if operand.stars <= NESTED_LOADS {
            return (0..operand.stars).fold(number, |address, _| self.load(address));
        }
        let (stars, number) = (index(operand.stars), number.owned());
        let load = self.load(Integer::Place(quote!(address))).owned();
        Integer::computed(quote!((0..#stars).fold(#number, |address, _| #load)))
    }

    pub(super) fn load(&mut self, address: Integer) -> Integer {
        self.field(&address).map(Integer::Place).unwrap_or_else(|| {
            self.has_others = true;
            if let Integer::Word(_) = address {
                let address = address.argument();
                return Integer::computed(quote!(memory.others.get(#address)));
            }
            self.loads_by_address = true;
            let address = address.receiver();
            Integer::computed(quote!(memory.load(&#address)))
        })
    }

    pub(super) fn store(&mut self, address: Integer, value: Integer) -> TokenStream {
        let value = value.owned();
        self.field(&address).map(|field| quote!(#field = #value;)).unwrap_or_else(|| {
            self.has_others = true;
            if let Integer::Word(_) = address {
                let address = address.argument();
                return quote!(memory.others.set(#address, #value););
            }
            self.stores_by_address = true;
            let address = address.owned();
            quote!(memory.store(#address, #value);)
        })
    }

    /// Adds the struct, with the methods that have been called.
    pub(super) fn emit(&self, rust: &mut Rust) {
        let (addresses, names): (Vec<_>, Vec<_>) =
            self.fields.iter().map(|&address| (integer_literal(address), name(address))).unzip();
        let others = self.has_others.then(|| quote!(others: Array,));
        rust.add(quote! {
            /// An integer at every address, 0 at first.
            #[derive(Default, PartialEq)]
            struct Memory { #(#names: Int,)* #others }
        });

        let by_address = |arms: TokenStream, otherwise: TokenStream| match arms.is_empty() {
            true => otherwise,
            false => quote!(match address.to_i64() { #arms _ => #otherwise, }),
        };
        let load = self.loads_by_address.then(|| {
            let body = by_address(
                quote!(#(Some(#addresses) => self.#names.clone(),)*),
                quote!(self.others.get(address)),
            );
            quote!(fn load(&self, address: &Int) -> Int { #body })
        });
        let store = self.stores_by_address.then(|| {
            let body = by_address(
                quote!(#(Some(#addresses) => self.#names = value,)*),
                quote!(self.others.set(address, value)),
            );
            quote!(fn store(&mut self, address: Int, value: Int) { #body })
        });
        if load.is_some() || store.is_some() {
            rust.add(quote!(impl Memory { #load #store }));
        }
    }
}

fn name(address: i64) -> Ident {
    format_ident!("cell_{}{}", if address < 0 { "minus_" } else { "" }, address.unsigned_abs())
}
