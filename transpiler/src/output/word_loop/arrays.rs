//! Writes the loads and stores of a loop in words.
//!
//! The runtime keeps the entries of an array as `i64`s in a *window* over a range of indexes, and
//! keeps those that lie far from the window elsewhere. A *cell* is the storage for one entry. The
//! loop borrows each array once, before it starts, and hands over if it needs a cell that it cannot
//! reach.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::WordWriter;
use crate::front_end::tree::Type;
use crate::middle::ir::{Expression, Location, Lookup, Operation, Operator, Sort};
use crate::output::names::integer_literal;

/// Which cells of its arrays a loop can get at. There is a function for each, because a loop that
/// can look outside the windows is up to twice as slow within them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Only the cells in each array's window.
    Window,
    /// The cells outside the windows too.
    Pages,
}

/// What is needed of an entry.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    /// Its value, for a load.
    Value,
    /// Its cell, for a store.
    Cell,
}

impl WordWriter<'_, '_> {
    /// Writes the expression that borrows `array` from its home.
    pub(super) fn borrow_array(&mut self, array: Location) -> TokenStream {
        let home = self.exact.place(array);
        // An array that is only assigned as a whole has no sites.
        let array_use = self.word_loop.arrays.get(&array);
        let is_stored_into = array_use.is_some_and(|array_use| array_use.is_stored_into);
        let sites = array_use.map_or(0, |array_use| array_use.sites.len());
        let sites = Literal::usize_unsuffixed(sites);
        self.exact.used.rt |= is_stored_into;
        match (self.reach, is_stored_into) {
            (Reach::Window, false) => quote!(#home.words()),
            (Reach::Window, true) => quote!(#home.words_mut(rt.credit())),
            (Reach::Pages, false) => quote!(#home.paged::<#sites>()),
            (Reach::Pages, true) => quote!(#home.paged_mut::<#sites>(rt.credit())),
        }
    }

    /// Writes the assignment of one whole array to another. That is done in their homes, so both
    /// have to be borrowed again afterwards.
    pub(super) fn assign_array(&mut self, target: &Expression, source: &Expression) -> TokenStream {
        let home = self.exact.direct(target);
        let value = self.exact.owned(source, Sort::ARRAY);
        let mut tokens = quote!(#home = #value;);
        for array in [target, source] {
            if let Some(array) = array.as_place() {
                let name = self.name(array);
                let borrowed = self.borrow_array(array);
                tokens.extend(quote!(#name = #borrowed;));
            }
        }
        tokens
    }

    /// Writes an [`Operation::Get`] or an [`Operation::HoldsIndex`].
    pub(super) fn load_entry(
        &mut self,
        operation: Operation,
        operands: &[Expression],
    ) -> TokenStream {
        let entry = self.entry(operands, Wanted::Value);
        if operation == Operation::Get {
            return entry;
        }
        let index = self.value(&operands[1]);
        let from = self.exact.associated(Type::CONDITION, "from");
        quote!(#from(#entry == #index))
    }

    /// Writes an [`Operation::Set`] or an [`Operation::AddAt`].
    pub(super) fn store_entry(
        &mut self,
        operation: Operation,
        operands: &[Expression],
    ) -> TokenStream {
        let value = self.value(&operands[2]);
        let cell = self.entry(operands, Wanted::Cell);
        let old = if self.reach == Reach::Pages { quote!(cell.get()) } else { quote!(*cell) };
        let new = match operation {
            Operation::Set => quote!(value),
            _ => self.arithmetic(Operator::Add, old, quote!(value)),
        };
        let store = match self.reach {
            Reach::Window => quote!(*cell = #new),
            Reach::Pages => quote!(cell.set(#new)),
        };
        quote!(let value = #value; let cell = #cell; #store;)
    }

    /// Writes the look-up of an entry. The first two `operands` are the array and the index.
    fn entry(&mut self, operands: &[Expression], wanted: Wanted) -> TokenStream {
        let location = operands[0].as_place().expect("a loop in words has no temporary array");
        let array_use = &self.word_loop.arrays[&location];
        let number = array_use.site_number(&operands[1]).expect("every index has a site");
        let site = &array_use.sites[number];

        let array = self.name(location);
        let base = self.value(&site.base);
        let offset = integer_literal(site.offset);
        let number = Literal::usize_unsuffixed(number);
        let copied = (wanted == Wanted::Value).then(|| quote!(.copied()));
        let found = match (self.reach, site.lookup, wanted) {
            (Reach::Pages, _, Wanted::Value) => quote!(#array.get(#number, base, #offset)),
            (Reach::Pages, _, Wanted::Cell) => quote!(#array.cell(#number, base, #offset)),
            (Reach::Window, Lookup::Get, _) => quote!(#array.get(base, #offset)),
            (Reach::Window, Lookup::Cell, _) => quote!(#array.cell(base, #offset) #copied),
            (Reach::Window, Lookup::CellOfPair { side }, _) => {
                let lower = integer_literal(site.offset - side);
                let side = integer_literal(side);
                quote!(#array.cell_of_pair(base, #lower, #side) #copied)
            }
        };
        // The index comes first, since it may borrow the same array, as in `a[a[i]]`.
        self.or_hand_over(quote!({ let base = #base; #found }))
    }
}
