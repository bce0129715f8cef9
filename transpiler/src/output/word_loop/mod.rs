//! Writes a [`WordLoop`], the version of a hot loop that runs on `i64`s, as a function of its own.
//!
//! The function works on its own copy of each variable and local. The field that holds the real
//! value is called the *home*. In outline, the function is:
//!
//! ```text
//! let Some(mut x_v1) = own.x.word() else { return Ok(0) };  // check that it can start
//! let mut a_v2 = own.a.words();                             // borrow the arrays
//! let point = 'words: { loop { ... } Ok(END) };             // run
//! own.x = Int::new(x_v1);                                   // write back what has changed
//! point
//! ```
//!
//! It returns the point at which the exact version is to go on, or 0 if it could not start. Every
//! way out of the loop, even a halt, is a `break 'words`, so the values are always written back.
//!
//! [`body`] writes the statements of the loop, and [`arrays`] its loads and stores.

mod arrays;
mod body;

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::functions::Writer;
use super::names::{ident, integer_literal};
use crate::front_end::tree::Type;
use crate::middle::ir::{Location, Operation, Point, Sort, Statement, WordLoop};
use arrays::Reach;

/// Writes the function for one loop in words.
pub(super) struct WordWriter<'a, 'items> {
    /// Writes whatever is the same as in the exact version, such as a home or the signature.
    exact: Writer<'a, 'items>,
    word_loop: &'a WordLoop,
    /// The point of the statement that is being written, which is where a hand-over goes on.
    point: Point,
    reach: Reach,
}

impl<'a, 'items> WordWriter<'a, 'items> {
    /// Adds the function for `word_loop` to the output. A loop with arrays gets a function for each
    /// [`Reach`], and the first calls the second if it has to.
    pub(super) fn add(exact: Writer<'a, 'items>, word_loop: &'a WordLoop) {
        let mut writer = Self { exact, word_loop, point: 0, reach: Reach::Window };
        let name =
            writer.exact.helper_name(Operation::WordLoop(word_loop.number), word_loop.number);
        if word_loop.arrays.is_empty() {
            writer.function(&name, TokenStream::new());
            return;
        }
        let arrays: Vec<_> =
            word_loop.arrays.keys().map(|&array| writer.exact.place(array)).collect();
        let paged_name = format_ident!("{name}_paged");
        let arguments = writer.exact.forwarded_parameters();
        let dispatch =
            quote!(if #(!#arrays.is_in_window())||* { return #paged_name(#(#arguments),*); });
        writer.function(&name, dispatch);
        writer.reach = Reach::Pages;
        writer.function(&paged_name, TokenStream::new());
    }

    /// Adds the function `name`, whose first statements are the `preamble`.
    fn function(&mut self, name: &Ident, preamble: TokenStream) {
        let WordLoop { body, end, empty_arrays, .. } = self.word_loop;
        let mentioned = Statement::mentions(body);
        let written = Statement::writes(body);
        let mut declared_within = BTreeSet::new();
        for outer in body {
            outer.walk(&mut |statement| {
                if let Some(local) = statement.bound() {
                    declared_within.insert(Location::Local(local));
                }
            });
        }

        let mut inside = preamble;
        for &array in empty_arrays {
            let array = self.exact.field(array);
            inside.extend(quote!(if !#array.is_untouched() { return Ok(0); }));
        }
        // All the checks come first, because a return would lose whatever had been moved out of its
        // home.
        for &location in mentioned.difference(&declared_within) {
            inside.extend(self.check(location));
        }
        for &location in &mentioned {
            inside.extend(self.load(location, declared_within.contains(&location)));
        }
        let repetition = self.repetition(body);
        let end = integer_literal((*end).into());
        inside.extend(quote!(let point = 'words: { #repetition Ok(#end) };));
        for &location in mentioned.intersection(&written) {
            inside.extend(self.write_back(location));
        }
        inside.extend(quote!(point));

        let takes_frame = true;
        self.exact.add(quote!(#[inline(never)] fn #name), takes_frame, quote!(<u32>), inside);
    }

    fn sort(&self, location: Location) -> Sort {
        match location {
            Location::Variable(variable) => {
                Sort::Value(self.exact.items.program.variables[variable].ty)
            }
            Location::Local(local) => self.exact.dynast.locals[local].sort,
            Location::Dynasts => Sort::Other,
        }
    }

    /// The name of the loop's own copy of `location`.
    fn name(&self, location: Location) -> Ident {
        match location {
            Location::Variable(variable) => self.exact.items.numbered(variable),
            Location::Local(local) => ident(&self.exact.dynast.locals.numbered(local)),
            Location::Dynasts => unreachable!("the dynasts are no place"),
        }
    }

    /// Writes the statement that returns 0 unless the value of `location` fits in words. For a
    /// number, that statement also declares the loop's copy.
    fn check(&mut self, location: Location) -> TokenStream {
        let name = self.name(location);
        let home = self.exact.place(location);
        match self.sort(location) {
            _ if self.word_loop.counters.contains(&location) => {
                quote!(let Some(mut #name) = #home.half_word() else { return Ok(0) };)
            }
            Sort::INTEGER | Sort::PRIME => {
                quote!(let Some(mut #name) = #home.word() else { return Ok(0) };)
            }
            Sort::Primes => quote!(if !#home.are_words() { return Ok(0); }),
            _ => quote!(),
        }
    }

    /// Writes the `let` for the loop's copy of `location`, unless [`Self::check`] has. A local that
    /// `is_declared_within` the loop has no value yet, and gets a placeholder.
    fn load(&mut self, location: Location, is_declared_within: bool) -> TokenStream {
        let name = self.name(location);
        let home = self.exact.place(location);
        let value = match self.sort(location) {
            // The placeholder may be written back, and 2 is valid both as an integer and as a
            // prime.
            Sort::INTEGER | Sort::PRIME if is_declared_within => quote!(2_i64),
            Sort::INTEGER | Sort::PRIME => return quote!(),
            Sort::ARRAY => self.borrow_array(location),
            sort if is_declared_within => self.exact.unset(sort),
            Sort::Primes => quote!(::std::mem::take(&mut #home)),
            _ => home,
        };
        quote!(let mut #name = #value;)
    }

    /// Writes the statement that puts the loop's copy of `location` back in its home. An array
    /// needs none, since it is only borrowed.
    fn write_back(&mut self, location: Location) -> TokenStream {
        let name = self.name(location);
        let home = self.exact.place(location);
        let convert = match self.sort(location) {
            Sort::INTEGER => self.exact.associated(Type::Integer, "new"),
            Sort::PRIME => self.exact.associated(Type::Prime, "known"),
            Sort::ARRAY => return quote!(),
            _ => return quote!(#home = #name;),
        };
        quote!(#home = #convert(#name);)
    }
}
