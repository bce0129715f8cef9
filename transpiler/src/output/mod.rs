//! Writes a finished [`Module`] as Rust: as [`text`] for a file, or as [`tokens`] for a macro.
//!
//! This stage only spells out what the middle has decided. The Rust is built with `quote`, never by
//! joining strings, and is clean under rustc and clippy.
//!
//! | module | what it writes |
//! |---|---|
//! | [`items`] | the items of a file, in their order |
//! | [`structs`] | the structs that hold variables and locals |
//! | [`functions`], [`lints`] | a function's signature, attributes and short names |
//! | [`statements`], [`expressions`] | a function's body, on exact integers |
//! | [`word_loop`] | the tuned form's loops on machine words |
//! | [`names`] | identifiers, literals and imports |
//! | [`printer`], [`source_map`] | the text of the items with their comments, and the map back to the source |

mod expressions;
mod functions;
mod items;
mod lints;
pub(crate) mod names;
pub(crate) mod printer;
pub(crate) mod source_map;
mod statements;
mod structs;
mod word_loop;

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

/// Writes the `module` for `program` as the text of a Rust file, and fills in `map` if there is
/// one.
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

/// Writes the text of a Rust file for a program in any `language`: a header comment with the
/// `remarks`, then the imports, and then the items.
///
/// `emit` is given the path to the runtime and an output. It has to add the items to that output,
/// and return the imports that they need. `style` is `None` for a guest language.
pub(crate) fn file(
    source: &Source,
    language: &str,
    form: Form,
    style: Option<Style>,
    remarks: &[Remark],
    map: Option<&mut SourceMap>,
    emit: impl FnOnce(&TokenStream, &mut dyn Output) -> TokenStream,
) -> String {
    let mut top = header(source, language, form, style, remarks);
    let mut items = TextOutput::new(style);
    items.map = map.as_deref().cloned();
    let imports = emit(&quote!(oozly_rt), &mut items);
    top.add(imports);
    // With no comment above them, the imports need no blank line either.
    let top = top.text.trim_start();
    if let Some(map) = map
        && let Some(of_items) = items.map
    {
        *map = of_items;
        map.move_down(top.lines().count());
    }
    top.to_string() + &items.text
}

/// Writes the comment at the top of a file, which says where it came from and how to use it, and
/// ends with the `remarks`.
fn header(
    source: &Source,
    language: &str,
    form: Form,
    style: Option<Style>,
    remarks: &[Remark],
) -> TextOutput {
    let mut header = TextOutput::new(style);
    if style != Some(Style::Plain(Comments::None)) {
        let name = printable(source.file_name());
        let start = "// Translated by oozly2rs from ";
        let kind =
            if style.is_some() && source.is_draft() { ", a draft in " } else { ", a program in " };
        let other_form = match style {
            Some(Style::Tuned) => " Without `-O`, it is for reading.",
            Some(Style::Plain(_)) => " `oozly2rs -O` gives faster Rust.",
            None => "",
        };
        header.line(&[start, &name, kind, language, ".", other_form]);
        for line in instructions(source, form) {
            header.line(&["// ", &line]);
        }
    }
    // The lessons are one paragraph, and the quotes another.
    let is_same_kind =
        |one: &Remark, next: &Remark| mem::discriminant(one) == mem::discriminant(next);
    for paragraph in remarks.chunk_by(is_same_kind) {
        header.line(&["//"]);
        header.remarks(paragraph, "");
    }
    header
}

/// The lines that say how to use the file. They come first because rustc cannot find the runtime
/// unaided, which would stop a newcomer at once.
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

/// The function `main`, which makes a module a whole program.
pub(crate) fn main_function() -> TokenStream {
    quote! {
        fn main() -> std::process::ExitCode {
            program().main()
        }
    }
}

/// Writes the `module` for `program` as the tokens that a macro expands to. `runtime` is the path
/// to `oozly_rt`.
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
