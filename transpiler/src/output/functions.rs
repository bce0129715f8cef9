//! A function's signature, its bindings and its result.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use super::items::{Items, Named};
use super::names::ident;
use super::printer::{Mark, Output};
use super::source_map::{Mapped, Provenance};
use super::statements::Exits;
use crate::front_end::tree::{Scope, Type, VariableId};
use crate::middle::ir::{
    Access, Binding, Dynast, Function, Lint, Location, Operation, Part, Remark, Sort, Statement,
};
use crate::middle::style::Style;

/// Spells the inside of one function.
pub(super) struct Writer<'a, 'items> {
    pub(super) items: &'a mut Items<'items>,
    pub(super) named: &'a Named<'a>,
    pub(super) dynast: &'a Dynast,
    pub(super) function: &'a Function,
    /// How many labelled blocks are open.
    pub(super) labels: usize,
    pub(super) used: Used,
}

/// The parameters that have been spelled.
#[derive(Default)]
pub(super) struct Used {
    pub(super) rt: bool,
    pub(super) globals: bool,
    pub(super) own: bool,
    pub(super) frame: bool,
}

impl<'a, 'items> Writer<'a, 'items> {
    pub(super) fn new(
        items: &'a mut Items<'items>,
        named: &'a Named,
        dynast: &'a Dynast,
        function: &'a Function,
    ) -> Self {
        Self { items, named, dynast, function, labels: 0, used: Used::default() }
    }

    /// Adds the function to the output.
    pub(super) fn finish(mut self) {
        let Function { body, part, expected_lints, .. } = self.function;
        let mut inside = if part.is_none() { self.new_frame() } else { TokenStream::new() };
        inside.extend(self.binding(Scope::Global));
        inside.extend(self.binding(Scope::Private));
        // A part with guards gives whether they let it finish.
        let has_guards = body.iter().any(Statement::is_guard);
        let (result_type, result) = if has_guards {
            (quote!(<bool>), quote!(Ok(true)))
        } else {
            (quote!(), quote!(Ok(())))
        };
        let exits = Exits {
            guard: quote!(return Ok(false);),
            end: (!has_guards).then(|| quote!(return #result;)),
        };
        inside.extend(self.block(body, &exits, !inside.is_empty()));
        inside.extend(result);

        let expectations = expected_lints
            .iter()
            .filter_map(|&lint| expectation(lint, self.items.output))
            .collect();
        let start = match part {
            Some(part) => self.start_of_part(part, expectations),
            None => self.start_of_dynast(expectations),
        };
        self.add(start, part.is_some(), result_type, inside);
    }

    /// `start` ends with the function's name.
    pub(super) fn add(
        &mut self,
        start: TokenStream,
        takes_frame: bool,
        result_type: TokenStream,
        inside: TokenStream,
    ) {
        let parameter = |name: &str, is_used, ty: TokenStream| {
            let name = if is_used { ident(name) } else { format_ident!("_{name}") };
            quote!(#name: &mut #ty)
        };
        let frame = self.named.frame.as_ref().filter(|_| takes_frame);
        let lifetime = frame.and_then(|_| self.dynast.frame_lifetime());
        let (runtime, flow) = (self.items.imports.item("Runtime"), self.items.imports.item("Flow"));
        // A user's crate may deny hidden lifetimes.
        let of_runtime = lifetime.clone().unwrap_or(quote!(<'_>));
        let mut parameters = vec![
            parameter("rt", self.used.rt, quote!(#runtime #of_runtime)),
            parameter("globals", self.used.globals, quote!(Globals)),
        ];
        parameters
            .extend(self.named.own.iter().map(|own| parameter("own", self.used.own, quote!(#own))));
        parameters.extend(
            frame.map(|frame| parameter("frame", self.used.frame, quote!(#frame #lifetime))),
        );

        let allowance = (self.items.style == Style::Tuned).then(|| allowance(self.items.output));
        let mut function =
            quote!(#allowance #start #lifetime (#(#parameters),*) -> #flow #result_type);
        function.append(Group::new(Delimiter::Brace, inside));
        self.items.output.add(function);
    }

    fn start_of_dynast(&mut self, expectations: TokenStream) -> TokenStream {
        let remarks: Vec<Remark> = self.dynast.remarks.clone();
        let (remarks, name) = (self.items.above(remarks), &self.named.function);
        let spans = self.items.program.streams[self.named.dynast.stream]
            .within(self.named.dynast.heading)
            .collect();
        let start =
            self.items.output.attribute(Mark::Start(Provenance { what: Mapped::Heading, spans }));
        quote!(#remarks #expectations #start fn #name)
    }

    fn start_of_part(
        &mut self,
        Part { number, span }: &Part,
        expectations: TokenStream,
    ) -> TokenStream {
        let [from, to] = [span.start, span.end - 1].map(|at| self.items.source.position(at));
        let doc = format!(
            " The part of [`{}`] from {}:{} to {}:{}.",
            self.named.function, from.line, from.column, to.line, to.column
        );
        let name = self.helper_name(Operation::Part(*number), *number);
        // rustc's time grows faster than a function's size, so the parts must stay apart.
        quote!(#[doc = #doc] #expectations #[inline(never)] fn #name)
    }

    /// The arguments for a part, or for a loop in words.
    pub(super) fn handed_on(&mut self) -> Vec<TokenStream> {
        self.used = Used { rt: true, globals: true, own: true, frame: true };
        let optional = [
            self.named.own.as_ref().map(|_| quote!(own)),
            self.named.frame.as_ref().map(|_| quote!(frame)),
        ];
        [quote!(rt), quote!(globals)].into_iter().chain(optional.into_iter().flatten()).collect()
    }

    fn new_frame(&mut self) -> TokenStream {
        let Some(frame) = &self.named.frame else { return TokenStream::new() };
        let (locals, shared) = (&self.dynast.locals, &self.dynast.frame);
        let names = shared.iter().map(|&local| ident(&locals.numbered(local)));
        let values: Vec<_> = shared.iter().map(|&local| self.unset(locals[local].sort)).collect();
        let borrowed = self.dynast.borrowed.iter().map(|&variable| self.items.numbered(variable));
        quote!(let frame = &mut #frame { #(#names: #values,)* #(#borrowed: ::std::default::Default::default(),)* };)
    }

    /// The variables of this `scope` whose fields are borrowed, each with its field and its short name.
    fn borrowed(&self, scope: Scope) -> Vec<(VariableId, Ident, Ident)> {
        let mut borrowed = Vec::new();
        for (location, Binding { name, access }) in &self.function.bindings {
            if let (&Location::Variable(variable), Access::Borrowed) = (location, access)
                && self.items.program.variables[variable].scope == scope
            {
                borrowed.push((variable, ident(&self.items.names[variable].field), ident(name)));
            }
        }
        borrowed
    }

    /// The one `let` that gives a short name to each borrowed variable of this `scope`.
    fn binding(&mut self, scope: Scope) -> Option<TokenStream> {
        let borrowed = Some(self.borrowed(scope)).filter(|borrowed| !borrowed.is_empty())?;
        let (ty, parameter, field_count) = match scope {
            Scope::Global => {
                self.used.globals = true;
                (ident("Globals"), ident("globals"), self.items.global_count)
            }
            Scope::Private => {
                self.used.own = true;
                (self.named.own.clone()?, ident("own"), self.named.dynast.privates.len())
            }
        };
        let rest = (borrowed.len() < field_count).then(|| quote!(, ..));
        let patterns = borrowed.iter().map(|(_, field, short)| {
            if field == short { quote!(#field) } else { quote!(#field: #short) }
        });
        let statement = quote!(let #ty { #(#patterns),* #rest } = #parameter;);
        let variables = &self.items.program.variables;
        let declarations = borrowed.iter().map(|&(variable, ..)| variables[variable].declared_at);
        Some(self.mapped(declarations.collect(), |_| statement))
    }

    /// The running dynast's private variables as they are now, for a copy to start from.
    pub(super) fn privates(&mut self) -> TokenStream {
        let Some(ty) = &self.named.own else { return self.no_privates() };
        let borrowed = self.borrowed(Scope::Private);
        if borrowed.is_empty() {
            self.used.own = true;
            return quote!(own);
        }
        let variables = &self.items.program.variables;
        let values =
            borrowed.iter().map(|(variable, field, short)| match variables[*variable].ty {
                Type::Logic(_) => quote!(#field: *#short),
                _ => quote!(#field: #short.clone()),
            });
        let is_partial = borrowed.len() < self.named.dynast.privates.len();
        let rest = is_partial.then(|| quote!(, ..Default::default()));
        quote!(&#ty { #(#values),* #rest })
    }

    pub(super) fn no_privates(&mut self) -> TokenStream {
        self.items.imports.item("NO_PRIVATES").into_token_stream()
    }

    /// `stem`, or else a name like it that hides nothing in this function.
    pub(super) fn free_name(&self, stem: &str) -> Ident {
        let mut name = stem.to_string();
        let variables = || {
            self.function
                .bindings
                .iter()
                .filter(|(location, _)| matches!(location, Location::Variable(_)))
        };
        while variables().any(|(_, binding)| binding.name == name) {
            name.push('_');
        }
        ident(&name)
    }
}

impl Dynast {
    /// What is left of a loop borrows the run's table of primes.
    pub(super) fn frame_lifetime(&self) -> Option<TokenStream> {
        let holds_loop = self
            .frame
            .iter()
            .any(|&local| matches!(self.locals[local].sort, Sort::Rounds | Sort::Primes));
        holds_loop.then(|| quote!(<'run>))
    }
}

fn expectation(lint: Lint, output: &dyn Output) -> Option<TokenStream> {
    match lint {
        Lint::EqualOperands => {
            Some(quote!(#[expect(clippy::eq_op, reason = "the source has the same operand twice")]))
        }
        Lint::EqualBranches => Some(quote! {
            #[expect(clippy::if_same_then_else, reason = "the value is random either way")]
        }),
        Lint::UnreadValue => output.lint_level(quote! {
            #[expect(unused_assignments, reason = "a value is replaced before it is read")]
        }),
    }
}

/// Nobody reads the tuned form, so nothing is done there to please the lints.
fn allowance(output: &dyn Output) -> TokenStream {
    let for_rustc = output.lint_level(quote! {
        #[allow(dead_code, unused_assignments, unused_comparisons, unused_labels, unused_mut, unused_variables)]
    });
    // Several of clippy's lints do look into a macro's expansion.
    quote! {
        #for_rustc
        #[allow(
            clippy::absurd_extreme_comparisons, clippy::almost_swapped, clippy::double_comparisons,
            clippy::eq_op, clippy::impossible_comparisons, clippy::int_plus_one, clippy::let_and_return,
            clippy::manual_range_contains, clippy::manual_swap, clippy::never_loop, clippy::nonminimal_bool,
            clippy::overly_complex_bool_expr, clippy::redundant_comparisons, clippy::self_assignment
        )]
    }
}
