//! Writes all of a function but its statements: its attributes, its signature, the `let`s that bind
//! short names, and its result.
//!
//! A generated function has up to four parameters. `rt` is the runtime, `globals` and `own` hold
//! the global and the private variables, and `frame` holds the locals that several functions share.

use proc_macro2::{Delimiter, Group, Ident, TokenStream};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use super::items::{Items, Named};
use super::lints::{allowance, expectation};
use super::names::ident;
use super::printer::Mark;
use super::source_map::{Mapped, Provenance};
use super::statements::Exits;
use crate::front_end::tree::{Scope, Type, VariableId};
use crate::middle::ir::{
    Access, Binding, Dynast, Function, Location, Operation, Part, Sort, Statement,
};
use crate::middle::style::Style;

/// Writes one function. Its methods for statements and for expressions are in modules of their own.
pub(super) struct Writer<'a, 'items> {
    pub(super) items: &'a mut Items<'items>,
    pub(super) named: &'a Named<'a>,
    pub(super) dynast: &'a Dynast,
    pub(super) function: &'a Function,
    /// How many labelled blocks enclose the statement that is being written.
    pub(super) labels: usize,
    pub(super) used: Used,
}

/// Which parameters the function's body has used so far. The others get a name that starts with
/// `_`.
#[derive(Default)]
pub(super) struct Used {
    pub(super) rt: bool,
    pub(super) globals: bool,
    pub(super) own: bool,
    pub(super) frame: bool,
}

/// A variable that the function borrows under a short name, as in `let Globals { field: short }`.
struct BorrowedField {
    variable: VariableId,
    field: Ident,
    short: Ident,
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

    /// Writes the function, and adds it to the output.
    pub(super) fn finish(mut self) {
        let Function { body, part, expected_lints, .. } = self.function;
        let mut inside = if part.is_none() { self.new_frame() } else { TokenStream::new() };
        inside.extend(self.bind_short_names(Scope::Global));
        inside.extend(self.bind_short_names(Scope::Private));

        // A part with guards returns whether they all passed.
        let has_guards = body.iter().any(Statement::is_guard);
        let result_type = if has_guards { quote!(<bool>) } else { quote!() };
        let result = if has_guards { quote!(Ok(true)) } else { quote!(Ok(())) };
        let exits = Exits {
            guard: quote!(return Ok(false);),
            end: if has_guards { None } else { Some(quote!(return #result;)) },
        };
        inside.extend(self.block(body, &exits, !inside.is_empty()));
        inside.extend(result);

        let expectations =
            expected_lints.iter().map(|&lint| expectation(lint, self.items.output)).collect();
        let start = match part {
            Some(part) => self.start_of_part(part, expectations),
            None => self.start_of_dynast(expectations),
        };
        self.add(start, part.is_some(), result_type, inside);
    }

    /// Adds a function to the output, once its body, `inside`, has been written. `start` is all
    /// that comes before the parameters. `result_type` is the generic argument of the `Flow` that
    /// it returns, if that has one.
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
        let frame = if takes_frame { self.named.frame.as_ref() } else { None };
        let lifetime = if frame.is_some() { self.dynast.frame_lifetime() } else { None };
        let runtime = self.items.imports.item("Runtime");
        // The `'_` is written out because a user's crate may deny hidden lifetimes.
        let runtime_lifetime = lifetime.clone().unwrap_or(quote!(<'_>));
        let mut parameters = vec![
            parameter("rt", self.used.rt, quote!(#runtime #runtime_lifetime)),
            parameter("globals", self.used.globals, quote!(Globals)),
        ];
        if let Some(own) = &self.named.own {
            parameters.push(parameter("own", self.used.own, quote!(#own)));
        }
        if let Some(frame) = frame {
            parameters.push(parameter("frame", self.used.frame, quote!(#frame #lifetime)));
        }

        let flow = self.items.imports.item("Flow");
        let allowance =
            if self.items.style == Style::Tuned { allowance(self.items.output) } else { quote!() };
        let mut function =
            quote!(#allowance #start #lifetime (#(#parameters),*) -> #flow #result_type);
        function.append(Group::new(Delimiter::Brace, inside));
        self.items.output.add(function);
    }

    /// Writes the comments, attributes and name of the function that the dynast starts in.
    fn start_of_dynast(&mut self, expectations: TokenStream) -> TokenStream {
        let remarks = self.items.remarks(self.dynast.remarks.clone());
        let spans = self.spans(self.named.dynast.heading);
        let start =
            self.items.output.attribute(Mark::Start(Provenance { what: Mapped::Heading, spans }));
        let name = &self.named.function;
        quote!(#remarks #expectations #start fn #name)
    }

    /// Writes the documentation, attributes and name of the function for a part.
    fn start_of_part(
        &mut self,
        Part { number, span }: &Part,
        expectations: TokenStream,
    ) -> TokenStream {
        let from = self.items.source.position(span.start);
        let to = self.items.source.position(span.end - 1);
        let doc = format!(
            " The part of [`{}`] from {}:{} to {}:{}.",
            self.named.function, from.line, from.column, to.line, to.column
        );
        let name = self.helper_name(Operation::Part(*number), *number);
        // rustc's time grows faster than a function's size, so the parts must stay apart.
        quote!(#[doc = #doc] #expectations #[inline(never)] fn #name)
    }

    /// The arguments for a call of a part or of a loop in words, which are all of this function's
    /// parameters and its frame.
    pub(super) fn forwarded_parameters(&mut self) -> Vec<TokenStream> {
        self.used = Used { rt: true, globals: true, own: true, frame: true };
        let mut arguments = vec![quote!(rt), quote!(globals)];
        if self.named.own.is_some() {
            arguments.push(quote!(own));
        }
        if self.named.frame.is_some() {
            arguments.push(quote!(frame));
        }
        arguments
    }

    /// Writes the `let` that makes the frame, if the dynast has one.
    fn new_frame(&mut self) -> TokenStream {
        let Some(frame) = &self.named.frame else { return TokenStream::new() };
        let mut fields = TokenStream::new();
        for &local in &self.dynast.frame {
            let name = ident(&self.dynast.locals.numbered(local));
            let value = self.unset(self.dynast.locals[local].sort);
            fields.extend(quote!(#name: #value,));
        }
        for &variable in &self.dynast.inlined_privates {
            let name = self.items.numbered(variable);
            fields.extend(quote!(#name: ::std::default::Default::default(),));
        }
        quote!(let frame = &mut #frame { #fields };)
    }

    /// The variables of this `scope` that the function borrows under short names.
    fn borrowed_fields(&self, scope: Scope) -> Vec<BorrowedField> {
        let mut borrowed = Vec::new();
        for (location, Binding { name, access }) in &self.function.bindings {
            if let Location::Variable(variable) = *location
                && *access == Access::Borrowed
                && self.items.program.variables[variable].scope == scope
            {
                let field = ident(&self.items.names[variable].field);
                borrowed.push(BorrowedField { variable, field, short: ident(name) });
            }
        }
        borrowed
    }

    /// Writes the one `let` that gives a short name to each borrowed variable of this `scope`, or
    /// nothing if there are none.
    fn bind_short_names(&mut self, scope: Scope) -> TokenStream {
        let borrowed = self.borrowed_fields(scope);
        if borrowed.is_empty() {
            return TokenStream::new();
        }
        let field_count = match scope {
            Scope::Global => self.items.global_count,
            Scope::Private => self.named.dynast.privates.len(),
        };
        let rest = (borrowed.len() < field_count).then(|| quote!(, ..));
        let patterns = borrowed.iter().map(|BorrowedField { field, short, .. }| {
            if field == short { quote!(#field) } else { quote!(#field: #short) }
        });
        let fields = quote!({ #(#patterns),* #rest });
        let statement = match scope {
            Scope::Global => {
                self.used.globals = true;
                quote!(let Globals #fields = globals;)
            }
            Scope::Private => {
                self.used.own = true;
                let ty = &self.named.own;
                quote!(let #ty #fields = own;)
            }
        };
        let variables = &self.items.program.variables;
        let declarations = borrowed.iter().map(|field| variables[field.variable].declared_at);
        self.mapped(declarations.collect(), |_| statement)
    }

    /// Writes the running dynast's private variables as they are now, for a copy to start from.
    /// That is `own`, unless its fields are borrowed, in which case a new struct is built from the
    /// short names.
    pub(super) fn privates(&mut self) -> TokenStream {
        let Some(ty) = &self.named.own else { return self.no_privates() };
        let borrowed = self.borrowed_fields(Scope::Private);
        if borrowed.is_empty() {
            self.used.own = true;
            return quote!(own);
        }
        let variables = &self.items.program.variables;
        let values =
            borrowed.iter().map(|BorrowedField { variable, field, short }| {
                match variables[*variable].ty {
                    Type::Logic(_) => quote!(#field: *#short),
                    _ => quote!(#field: #short.clone()),
                }
            });
        let is_partial = borrowed.len() < self.named.dynast.privates.len();
        let rest = is_partial.then(|| quote!(, ..Default::default()));
        quote!(&#ty { #(#values),* #rest })
    }

    pub(super) fn no_privates(&mut self) -> TokenStream {
        self.items.imports.item("NO_PRIVATES").into_token_stream()
    }

    /// Returns `stem`, with as many `_` after it as it needs in order not to shadow a variable's
    /// short name.
    pub(super) fn free_name(&self, stem: &str) -> Ident {
        let is_short_name = |name: &str| {
            self.function.bindings.iter().any(|(location, binding)| {
                matches!(location, Location::Variable(_)) && binding.name == name
            })
        };
        let mut name = stem.to_string();
        while is_short_name(&name) {
            name.push('_');
        }
        ident(&name)
    }
}

impl Dynast {
    /// The lifetime parameter of the frame, if it needs one. It does if it holds the state of a
    /// loop, which borrows the run's table of primes.
    pub(super) fn frame_lifetime(&self) -> Option<TokenStream> {
        let is_loop_state = |sort| matches!(sort, Sort::Rounds | Sort::Primes);
        let holds_loop = self.frame.iter().any(|&local| is_loop_state(self.locals[local].sort));
        holds_loop.then(|| quote!(<'run>))
    }
}
