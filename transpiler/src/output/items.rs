//! The items of a generated file, in their order, and the function `program`.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Form;
use super::functions::Writer;
use super::names::{Imports, ident, integer_literal};
use super::printer::{Mark, Output};
use super::words::WordWriter;
use crate::front_end::source::{Source, printable};
use crate::front_end::tree::{Dynast, Program, RustNames, Scope, VariableId};
use crate::middle::ir::{self, Function, Module, Remark, Sort};
use crate::middle::style::Style;

/// A longer label is cut short in the names of its function and struct.
const LABEL_DIGITS: usize = 40;

pub(super) struct Items<'a> {
    pub(super) program: &'a Program,
    pub(super) source: &'a Source,
    pub(super) names: &'a RustNames,
    pub(super) global_count: usize,
    pub(super) style: Style,
    pub(super) output: &'a mut dyn Output,
    pub(super) imports: Imports,
}

/// A dynast, and the names of its items.
pub(super) struct Named<'a> {
    pub(super) dynast: &'a Dynast,
    pub(super) function: Ident,
    /// The struct of its private variables, if it has any.
    pub(super) own: Option<Ident>,
    /// The struct of the locals that its functions share, if there are any.
    pub(super) frame: Option<Ident>,
}

/// Adds all the items to `output`, except the `use` that they need, which it gives.
pub(super) fn emit(
    module: Module,
    program: &Program,
    source: &Source,
    form: Form,
    runtime: &TokenStream,
    output: &mut dyn Output,
) -> TokenStream {
    let mut items = Items {
        program,
        source,
        names: &module.names,
        global_count: module.globals.fields.len(),
        style: module.style,
        output,
        imports: Imports::default(),
    };
    items.globals(module.globals);
    let dynasts = program.dynasts.iter().zip(module.dynasts).enumerate();
    let additions: Vec<_> = dynasts
        .map(|(index, (written, dynast))| {
            items.dynast(&Named::new(written, index, &dynast), dynast)
        })
        .collect();
    items.program_function(
        &additions,
        module.copied_labels,
        module.program_remarks,
        module.copied_labels_without_host,
    );
    if form == Form::Program {
        items.output.add(super::main_function());
    }
    items.imports.declaration(runtime)
}

impl<'a> Named<'a> {
    fn new(dynast: &'a Dynast, index: usize, lowered: &ir::Dynast) -> Self {
        let digits = dynast.label.digits();
        let label = match digits.len() {
            ..=LABEL_DIGITS => digits.to_string(),
            _ => format!("{}_{index}", &digits[..LABEL_DIGITS]),
        };
        let own = (!dynast.privates.is_empty()).then(|| format_ident!("Dynast{label}"));
        let has_frame = !lowered.frame.is_empty() || !lowered.borrowed.is_empty();
        let frame = has_frame.then(|| format_ident!("Dynast{label}Frame"));
        Self { dynast, function: format_ident!("dynast_{label}"), own, frame }
    }
}

impl Items<'_> {
    /// `remarks`, for above an item or a field.
    pub(super) fn above(&mut self, remarks: Vec<Remark>) -> Option<TokenStream> {
        self.output.attribute(Mark::Remarks { remarks, is_set_off: false })
    }

    pub(super) fn is_global(&self, variable: VariableId) -> bool {
        self.program.variables[variable].scope == Scope::Global
    }

    /// The way from its struct to the field for `variable`.
    pub(super) fn path(&self, variable: VariableId) -> TokenStream {
        let name = &self.names[variable];
        let fields = name.group.iter().chain([&name.field]).map(|field| ident(field));
        quote!(#(#fields).*)
    }

    /// A name that no other variable of the program has.
    pub(super) fn numbered(&self, variable: VariableId) -> Ident {
        format_ident!("{}_v{}", self.names[variable].short.trim_end_matches('_'), variable.index())
    }

    /// The type of a local of this `sort`, without any lifetime.
    pub(super) fn rust_type(&mut self, sort: Sort) -> Ident {
        match sort {
            Sort::Value(ty) => self.imports.ty(ty),
            Sort::Test => ident("bool"),
            Sort::Rounds => self.imports.item("Rounds"),
            Sort::Primes => self.imports.item("PrimesDown"),
            Sort::Point => ident("u32"),
            Sort::Other => unreachable!("no local is of this sort"),
        }
    }

    /// Adds a dynast's items, and gives the statement that adds it to the program.
    fn dynast(&mut self, named: &Named, mut dynast: ir::Dynast) -> TokenStream {
        if let Some(own) = &named.own {
            self.privates(own, std::mem::take(&mut dynast.privates));
        }
        named.frame.iter().for_each(|frame| self.frame(frame, &dynast));
        dynast
            .functions
            .iter()
            .for_each(|function| Writer::new(self, named, &dynast, function).finish());
        for words in &dynast.word_loops {
            WordWriter::add(Writer::new(self, named, &dynast, &Function::default()), words);
        }
        let (label, function) = (self.imports.natural(&named.dynast.label), &named.function);
        match &named.own {
            Some(own) if dynast.is_blank => quote! {
                program.add_dynast(#label, |rt, globals| #function(rt, globals, &mut #own::default()));
            },
            Some(_) => quote!(program.add_dynast_with_privates(#label, #function);),
            None => quote!(program.add_dynast(#label, #function);),
        }
    }

    fn program_function(
        &mut self,
        additions: &[TokenStream],
        copied_labels: Option<BTreeSet<i64>>,
        remarks: Vec<Remark>,
        without_host: Option<BTreeSet<i64>>,
    ) {
        let (program, name) = (self.imports.item("Program"), printable(self.source.file_name()));
        let forgetting = copied_labels.map(|labels| {
            let labels = labels.into_iter().map(integer_literal);
            let remarks = self.output.statement(Mark::Remarks { remarks, is_set_off: false });
            quote!(#remarks program.forget_finished_except(&[#(#labels),*]);)
        });
        let forgetting = forgetting.or(without_host.map(|labels| {
            let labels = labels.into_iter().map(integer_literal);
            quote!(program.forget_without_host_except(&[#(#labels),*]);)
        }));
        let body = match additions {
            [] => quote!(#program::new(#name)),
            _ => quote! {
                let mut program = #program::new(#name);
                #(#additions)*
                #forgetting
                program
            },
        };
        self.output.add(quote! {
            /// The dynasts that the source has, under their labels, ready to run.
            pub fn program() -> #program<Globals> { #body }
        });
    }
}
