//! Writes the items of a generated file in their order: `Globals`, the structs and functions of
//! each dynast, the function `program`, and `main` if it is wanted.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Form;
use super::functions::Writer;
use super::names::{Imports, ident, integer_literal};
use super::printer::{Mark, Output};
use super::word_loop::WordWriter;
use crate::front_end::source::{Source, printable};
use crate::front_end::tree::{Dynast, Program, RustNames, Scope, VariableId};
use crate::middle::ir::{self, Function, Module, Remark, Sort};
use crate::middle::style::Style;

/// A longer label is cut short in the names of its function and struct.
const LABEL_DIGITS: usize = 40;

/// Writes the items of one file, and holds what all of them need.
pub(super) struct Items<'a> {
    pub(super) program: &'a Program,
    pub(super) source: &'a Source,
    pub(super) names: &'a RustNames,
    /// How many fields `Globals` has.
    pub(super) global_count: usize,
    pub(super) style: Style,
    pub(super) output: &'a mut dyn Output,
    pub(super) imports: Imports,
}

/// A dynast of the tree, with the Rust names of its items.
pub(super) struct Named<'a> {
    pub(super) dynast: &'a Dynast,
    /// The function that the dynast starts in, such as `dynast_1`.
    pub(super) function: Ident,
    /// The struct of the dynast's private variables, such as `Dynast1`, if it has any.
    pub(super) own: Option<Ident>,
    /// The struct of the locals that the dynast's functions share, such as `Dynast1Frame`, if there
    /// are any.
    pub(super) frame: Option<Ident>,
}

/// Adds the items of `module` to `output`, and returns the `use` declaration that they need. That
/// is known only at the end, so the caller has to put it before them. `runtime` is the path to
/// `oozly_rt`.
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
    let mut additions = Vec::new();
    for (index, dynast) in module.dynasts.into_iter().enumerate() {
        let named = Named::new(&program.dynasts[index], index, &dynast);
        additions.push(items.dynast(&named, dynast));
    }
    let forgetting = items.forgetting(
        module.copied_labels,
        module.forgetting_remarks,
        module.copied_labels_without_host,
    );
    items.program_function(&additions, forgetting);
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
            // The index keeps two long labels apart if they start alike.
            _ => format!("{}_{index}", &digits[..LABEL_DIGITS]),
        };
        let own = (!dynast.privates.is_empty()).then(|| format_ident!("Dynast{label}"));
        let has_frame = !lowered.frame.is_empty() || !lowered.inlined_privates.is_empty();
        let frame = has_frame.then(|| format_ident!("Dynast{label}Frame"));
        Self { dynast, function: format_ident!("dynast_{label}"), own, frame }
    }
}

impl Items<'_> {
    /// The mark for `remarks` that go above an item or a field.
    pub(super) fn remarks(&mut self, remarks: Vec<Remark>) -> Option<TokenStream> {
        self.output.attribute(Mark::Remarks { remarks, is_set_off: false })
    }

    pub(super) fn is_global(&self, variable: VariableId) -> bool {
        self.program.variables[variable].scope == Scope::Global
    }

    /// The path from its struct to the field for `variable`. That is the field's name, after the
    /// name of its group if it is in one.
    pub(super) fn path(&self, variable: VariableId) -> TokenStream {
        let name = &self.names[variable];
        let fields = name.group.iter().chain([&name.field]).map(|field| ident(field));
        quote!(#(#fields).*)
    }

    /// A name for `variable` that no other variable of the program has, such as `total_v3`.
    pub(super) fn numbered(&self, variable: VariableId) -> Ident {
        format_ident!("{}_v{}", self.names[variable].short.trim_end_matches('_'), variable.index())
    }

    /// The Rust type of a local of this `sort`, without any lifetime.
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

    /// Adds a dynast's items to the output. Returns the statement by which `program` adds the
    /// dynast.
    fn dynast(&mut self, named: &Named, mut dynast: ir::Dynast) -> TokenStream {
        if let Some(own) = &named.own {
            self.privates(own, std::mem::take(&mut dynast.privates));
        }
        if let Some(frame) = &named.frame {
            self.frame(frame, &dynast);
        }
        for function in &dynast.functions {
            Writer::new(self, named, &dynast, function).finish();
        }
        for word_loop in &dynast.word_loops {
            // A loop in words has no short names, so it reaches everything as a field.
            let without_bindings = Function::default();
            WordWriter::add(Writer::new(self, named, &dynast, &without_bindings), word_loop);
        }
        let label = self.imports.natural(&named.dynast.label);
        let function = &named.function;
        match &named.own {
            Some(own) if dynast.is_blank => quote! {
                program.add_dynast(#label, |rt, globals| #function(rt, globals, &mut #own::default()));
            },
            Some(_) => quote!(program.add_dynast_with_privates(#label, #function);),
            None => quote!(program.add_dynast(#label, #function);),
        }
    }

    /// Writes the statement that tells the runtime which finished dynasts it may forget, if there
    /// is to be one. The parameters are fields of [`Module`], which describes them.
    fn forgetting(
        &mut self,
        copied_labels: Option<BTreeSet<i64>>,
        remarks: Vec<Remark>,
        copied_labels_without_host: Option<BTreeSet<i64>>,
    ) -> Option<TokenStream> {
        if let Some(labels) = copied_labels {
            let labels = labels.into_iter().map(integer_literal);
            let remarks = self.output.statement(Mark::Remarks { remarks, is_set_off: false });
            return Some(quote!(#remarks program.forget_finished_except(&[#(#labels),*]);));
        }
        let labels = copied_labels_without_host?.into_iter().map(integer_literal);
        Some(quote!(program.forget_without_host_except(&[#(#labels),*]);))
    }

    /// Adds the function `program`. `additions` are the statements that add the dynasts.
    fn program_function(&mut self, additions: &[TokenStream], forgetting: Option<TokenStream>) {
        let program = self.imports.item("Program");
        let name = printable(self.source.file_name());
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
