//! A finished module -> Rust items, as tokens or as text.
//!
//! This only spells what the middle stages have decided. The items are clean under rustc and clippy
//! as they stand.

mod expressions;
mod functions;
mod items;
pub(crate) mod names;
pub(crate) mod printer;
pub(crate) mod source_map;
mod statements;
mod structs;
mod words;

use std::mem;

use proc_macro2::TokenStream;
use quote::quote;

use crate::front_end::source::{Source, printable};
use crate::front_end::tree::Program;
use crate::middle::ir::{Module, Remark};
use crate::middle::style::{Comments, Style};
use printer::{Output, TextOutput};
use source_map::SourceMap;

/// What kind of Rust file to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A whole program, with a `main`.
    Program,
    /// Items for `mod` or `include!`: `pub struct Globals` and `pub fn program()`.
    Module,
}

/// The `module` for `program` as the text of a Rust file. A `map`, if there is one, is filled in.
pub(crate) fn text(
    mut module: Module,
    program: &Program,
    source: &Source,
    form: Form,
    map: Option<&mut SourceMap>,
) -> String {
    let remarks = mem::take(&mut module.remarks);
    file(
        source,
        "Oozlybub and Murphy",
        form,
        Some(module.style),
        &remarks,
        map,
        |runtime, output| items::emit(module, program, source, form, runtime, output),
    )
}

/// A Rust file. `emit` adds its items, given the path to the runtime, and gives their imports.
/// A guest has no `style`.
pub(crate) fn file(
    source: &Source,
    language: &str,
    form: Form,
    style: Option<Style>,
    remarks: &[Remark],
    map: Option<&mut SourceMap>,
    emit: impl FnOnce(&TokenStream, &mut dyn Output) -> TokenStream,
) -> String {
    let (mut top, mut items) = (TextOutput::new(style), TextOutput::new(style));
    let other_form = match style {
        Some(Style::Tuned) => " Without `-O`, it is for reading.",
        Some(Style::Plain(_)) => " `oozly2rs -O` gives faster Rust.",
        None => "",
    };
    if style != Some(Style::Plain(Comments::None)) {
        let name = printable(source.file_name());
        let start = "// Translated by oozly2rs from ";
        let kind =
            if style.is_some() && source.is_draft() { ", a draft in " } else { ", a program in " };
        top.line(&[start, &name, kind, language, ".", other_form]);
        instructions(source, form).iter().for_each(|line| top.line(&["// ", line]));
    }
    for paragraph in remarks.chunk_by(|one, next| mem::discriminant(one) == mem::discriminant(next))
    {
        top.line(&["//"]);
        top.remarks(paragraph, "");
    }
    items.map = map.as_deref().cloned();
    top.add(emit(&quote!(oozly_rt), &mut items));
    // With no comment above them, the imports need no blank line either.
    let top = top.text.trim_start();
    if let Some((map, made)) = map.zip(items.map) {
        *map = made;
        map.move_down(top.lines().count());
    }
    top.to_string() + &items.text
}

/// How to use the file. rustc cannot find the runtime unaided, so a newcomer needs these first.
fn instructions(source: &Source, form: Form) -> Vec<String> {
    let name = source.plain_stem();
    match form {
        Form::Module => vec![
            "It is a module, with `program()`. Its crate needs `oozly-rt`: see `oozly2rs help new`.".into(),
        ],
        Form::Program => vec![
            format!("Run it with `oozly2rs run {name}.rs`, or `rustc -O {name}.rs $(oozly2rs flags) && ./{name}`,"),
            format!("or in a Cargo project, with `oozly2rs new project {name}.rs && cd project && cargo run`. You may edit it."),
        ],
    }
}

/// What makes a module a whole program.
pub(crate) fn main_function() -> TokenStream {
    quote! {
        fn main() -> std::process::ExitCode {
            program().main()
        }
    }
}

/// The `module` for `program` as a macro gives it. `runtime` is the path to `oozly_rt`.
pub(crate) fn tokens(
    module: Module,
    program: &Program,
    source: &Source,
    runtime: &TokenStream,
) -> TokenStream {
    let mut items = TokenStream::new();
    let imports = items::emit(module, program, source, Form::Module, runtime, &mut items);
    quote!(#imports #items)
}
