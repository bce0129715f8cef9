//! Typed tree -> Rust items.
//!
//! The items are what a careful person would write for the same program, and are clean under rustc
//! and clippy as they stand. `layout` turns them into text.

mod items;
mod layout;
mod lower;
mod names;

use proc_macro2::TokenStream;
use quote::quote;

use crate::source::Source;
use crate::tree::Program;
use items::Items;
use layout::Comments;

/// What kind of Rust file to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A whole program, with a `main`.
    Program,
    /// Items for `mod` or `include!`: `pub struct Globals` and `pub fn program()`.
    Module,
}

/// The program as the text of a Rust file.
pub(crate) fn text(program: &Program, source: &Source, form: Form) -> String {
    let mut comments = Comments::kept();
    let items = Items { program, source, comments: &mut comments }.all(form, &quote!(oozly_rt));
    layout::lay_out(items, &comments, source)
}

/// The program as the contents of a module, for a macro. `runtime` is the path to `oozly_rt`.
pub(crate) fn tokens(program: &Program, source: &Source, runtime: &TokenStream) -> TokenStream {
    let items =
        Items { program, source, comments: &mut Comments::dropped() }.all(Form::Module, runtime);
    items.into_iter().collect()
}
