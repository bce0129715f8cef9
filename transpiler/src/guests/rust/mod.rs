//! The Rust file of a guest's program: its state, its functions, and the imports that they need.
//!
//! Functions take `io` and the program's state, and have the same names for them.

pub(super) mod blocks;
pub(super) mod expression;
mod remarks;
pub(super) mod sequence;

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{format_ident, quote};

use super::{Language, Parsed};
use crate::front_end::source::{Position, Source, Span, printable};
use crate::output::Form;
use crate::output::names::ident;
use crate::output::printer::{Mark, Output};

/// What any guest may import, from below `oozly_rt`.
const COMMON_IMPORTS: [(&str, &[&str]); 2] =
    [("guests", &["Io", "Program"]), ("", &["Array", "Flow", "Int", "Position", "at"])];

/// Bytes of source that a comment quotes.
const QUOTED: usize = 90;

pub(super) struct Rust<'a> {
    pub(super) source: &'a Source,
    output: &'a mut dyn Output,
    /// Each module that may be imported from, and the names there.
    modules: Vec<(String, &'static [&'static str])>,
    importable: Vec<&'static str>,
    imported: BTreeSet<&'static str>,
    state: Vec<State>,
    /// Functions that were split off from the one being written, and will follow it.
    parts: Vec<TokenStream>,
    part_count: usize,
    remarks: remarks::Remarks,
}

struct State {
    name: &'static str,
    ty: TokenStream,
    initial: TokenStream,
}

impl<'a> Rust<'a> {
    pub(super) fn new(language: &Language, source: &'a Source, output: &'a mut dyn Output) -> Self {
        let own = language.imports.iter().map(|&(path, names)| (format!("guests::{path}"), names));
        let modules: Vec<_> =
            own.chain(COMMON_IMPORTS.map(|(path, names)| (path.into(), names))).collect();
        Self {
            source,
            output,
            importable: modules.iter().flat_map(|(_, names)| *names).copied().collect(),
            modules,
            imported: BTreeSet::new(),
            state: Vec::new(),
            parts: Vec::new(),
            part_count: 0,
            remarks: remarks::Remarks::default(),
        }
    }

    /// Adds all the items, except the imports, which it gives. `runtime` is the path to `oozly_rt`.
    pub(super) fn finish(
        mut self,
        program: &dyn Parsed,
        form: Form,
        runtime: &TokenStream,
    ) -> TokenStream {
        program.emit(&mut self);
        let name = printable(self.source.file_name());
        self.add(quote! {
            /// The program.
            pub fn program() -> Program { Program::new(#name, run) }
        });
        if form == Form::Program {
            self.add(crate::output::main_function());
        }
        let import = |(path, names): &(String, &[&str])| {
            let path = path.split_terminator("::").map(ident);
            let used = names.iter().filter(|name| self.imported.contains(*name));
            match &used.map(|name| ident(name)).collect::<Vec<_>>()[..] {
                [] => quote!(),
                [only] => quote!(use #runtime #(::#path)* ::#only;),
                several => quote!(use #runtime #(::#path)* ::{#(#several),*};),
            }
        };
        self.modules.iter().map(import).collect()
    }

    /// Declares a variable that `run` makes, and that every function borrows.
    pub(super) fn share(&mut self, name: &'static str, ty: TokenStream, initial: TokenStream) {
        self.state.push(State { name, ty, initial });
    }

    pub(super) fn add(&mut self, item: TokenStream) {
        for item in [item].into_iter().chain(std::mem::take(&mut self.parts)) {
            mentioned(item.clone(), &self.importable, &mut self.imported);
            self.output.add(item);
        }
    }

    /// Adds the function that is the program. `body` gives a `Flow`.
    pub(super) fn run(&mut self, body: TokenStream) {
        self.add_with_own_state(&ident("run"), body);
    }

    /// Adds a function that takes only `io`, and makes whatever state it uses.
    pub(super) fn add_with_own_state(&mut self, name: &Ident, body: TokenStream) {
        let used = self.used_parameters(&body);
        let state = self.state.iter().filter(|state| used.contains(state.name)).map(|state| {
            let (name, initial) = (ident(state.name), &state.initial);
            quote!(let #name = &mut #initial;)
        });
        let io = parameter("io", &used);
        self.add(quote!(fn #name(#io: &mut Io<'_>) -> Flow { #(#state)* #body }));
    }

    pub(super) fn function(
        &self,
        name: &Ident,
        result: &TokenStream,
        body: &TokenStream,
    ) -> TokenStream {
        let used = self.used_parameters(body);
        let io = parameter("io", &used);
        let names = self.state.iter().map(|state| parameter(state.name, &used));
        let types = self.state.iter().map(|state| &state.ty);
        quote!(fn #name(#io: &mut Io<'_> #(, #names: &mut #types)*) -> #result { #body })
    }

    pub(super) fn call(&self, function: &Ident) -> TokenStream {
        let names = self.state.iter().map(|state| ident(state.name));
        quote!(#function(io #(, #names)*))
    }

    /// Moves `statements` to a function of their own, and gives the statement that calls it.
    pub(super) fn split_off(&mut self, statements: &TokenStream) -> TokenStream {
        self.part_count += 1;
        let name = format_ident!("part_{}", self.part_count);
        let used = self.used_parameters(statements);
        let state = self.state.iter().filter(|state| used.contains(state.name));
        let (names, types): (Vec<_>, Vec<_>) = state.map(|it| (ident(it.name), &it.ty)).unzip();
        let io = parameter("io", &used);
        // rustc's time grows faster than a function's size, so the parts must stay apart.
        self.parts.push(quote! {
            #[inline(never)]
            fn #name(#io: &mut Io<'_> #(, #names: &mut #types)*) -> Flow { #statements Ok(()) }
        });
        quote!(#name(io #(, #names)*)?;)
    }

    /// A comment, where a statement can stand.
    pub(super) fn comment(&mut self, text: &str) -> TokenStream {
        self.output.statement(Mark::Comment(text.into())).unwrap_or_default()
    }

    /// The start of the source at `span`, as one harmless line.
    pub(super) fn quoted(&self, span: Span) -> String {
        let text = self.source.slice(span).trim_end();
        let (start, rest) = text.split_at(text.floor_char_boundary(QUOTED));
        let words: Vec<_> = start.split_whitespace().collect();
        printable(&words.join(" ")) + if rest.is_empty() { "" } else { "…" }
    }

    /// The position to blame for a fault.
    pub(super) fn at(&self, offset: usize) -> TokenStream {
        at(self.source.position(offset as u32))
    }

    fn used_parameters(&self, body: &TokenStream) -> BTreeSet<&'static str> {
        let names: Vec<_> = self.state.iter().map(|state| state.name).chain(["io"]).collect();
        let mut used = BTreeSet::new();
        mentioned(body.clone(), &names, &mut used);
        used
    }
}

fn parameter(name: &str, used: &BTreeSet<&str>) -> Ident {
    if used.contains(name) { ident(name) } else { format_ident!("_{name}") }
}

/// Which of `wanted` occur in `tokens`, so that only those are imported or given a name.
fn mentioned<'w>(tokens: TokenStream, wanted: &[&'w str], found: &mut BTreeSet<&'w str>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => mentioned(group.stream(), wanted, found),
            TokenTree::Ident(ident) => {
                let name = ident.to_string();
                found.extend(wanted.iter().find(|wanted| **wanted == name));
            }
            TokenTree::Punct(_) | TokenTree::Literal(_) => {}
        }
    }
}

/// Whether `tokens` use `io`, and so cannot be an argument beside it.
pub(super) fn uses_io(tokens: &TokenStream) -> bool {
    let mut found = BTreeSet::new();
    mentioned(tokens.clone(), &["io"], &mut found);
    !found.is_empty()
}

pub(super) fn at(position: Position) -> TokenStream {
    let [line, column] = [position.line, position.column].map(Literal::u32_unsuffixed);
    quote!(at(#line, #column))
}

pub(super) fn bytes(bytes: &[u8]) -> Literal {
    Literal::byte_string(bytes)
}

pub(super) fn index(index: usize) -> Literal {
    Literal::usize_unsuffixed(index)
}
