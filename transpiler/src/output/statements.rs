//! Writes the IR's statements as tokens, on exact integers.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::expressions::{Usage, symbol};
use super::functions::Writer;
use super::printer::Mark;
use super::source_map::{Mapped, Provenance};
use crate::front_end::source::Span;
use crate::middle::ir::{
    Access, Action, Choice, Expression, LocalId, Location, Loop, Operation, Remark, Sort,
    Statement, Target,
};

/// The Rust statements that jump out of the block that is being written.
#[derive(Clone)]
pub(super) struct Exits {
    /// What a guard directly in the block does when it fails.
    pub(super) guard: TokenStream,
    /// The statement that skips all the rest of the block, if that is a plain `continue` or
    /// `return`.
    pub(super) end: Option<TokenStream>,
}

impl Exits {
    /// The exits of a loop's body.
    fn of_round() -> Self {
        Self { guard: quote!(break;), end: Some(quote!(continue;)) }
    }
}

impl Writer<'_, '_> {
    /// Writes the statements of `block`, without braces. `follows_code` says whether anything
    /// stands between the opening brace and the first of them.
    pub(super) fn block(
        &mut self,
        block: &[Statement],
        exits: &Exits,
        mut follows_code: bool,
    ) -> TokenStream {
        let mut tokens = TokenStream::new();
        for (index, Statement { action, span, remarks, .. }) in block.iter().enumerate() {
            // Each quote starts a paragraph.
            let is_set_off = follows_code && matches!(remarks[..], [Remark::Quote(_), ..]);
            let mark = Mark::Remarks { remarks: remarks.clone(), is_set_off };
            if let Some(mark) = self.items.output.statement(mark) {
                tokens.extend(mark);
            }

            // To skip the rest of the block is to skip the rest of this statement only if it is the
            // last.
            let is_last = index + 1 == block.len();
            let end = if is_last { exits.end.as_ref() } else { None };
            if let Action::Steps(steps) = action
                && let Some(end) = end
            {
                // Steps that nothing follows need no labelled block to break out of.
                let exits = Exits { guard: end.clone(), end: Some(end.clone()) };
                tokens.extend(self.block(steps, &exits, follows_code && remarks.is_empty()));
            } else {
                let exits = Exits { guard: exits.guard.clone(), end: end.cloned() };
                tokens.extend(self.mapped(self.spans(*span), |this| this.action(action, &exits)));
            }
            follows_code = true;
        }
        tokens
    }

    /// The pieces of `span` that belong to this dynast's parse stream.
    pub(super) fn spans(&self, span: Span) -> Vec<Span> {
        self.items.program.streams[self.named.dynast.stream].within(span).collect()
    }

    /// Writes a statement by calling `write`, and marks it so that the source map leads from it to
    /// `spans`.
    pub(super) fn mapped(
        &mut self,
        spans: Vec<Span>,
        write: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let provenance = Provenance { what: Mapped::Statement, spans };
        let mut tokens = self.items.output.statement(Mark::Start(provenance)).unwrap_or_default();
        tokens.extend(write(self));
        if let Some(end) = self.items.output.statement(Mark::End) {
            tokens.extend(end);
        }
        tokens
    }

    fn action(&mut self, action: &Action, exits: &Exits) -> TokenStream {
        match action {
            Action::Let(local, value) => {
                let value = self.owned(value, self.dynast.locals[*local].sort);
                let local = self.declaration(*local);
                quote!(#local = #value;)
            }
            Action::Assign(place, None, value) => {
                let value = self.owned(value, place.sort);
                let place = self.direct(place);
                quote!(#place = #value;)
            }
            Action::Assign(place, Some(operator), value) => {
                let place = self.direct(place);
                let value = self.expression(value, Usage::Argument);
                let operator = symbol(&format!("{}=", operator.symbol()));
                quote!(#place #operator #value;)
            }
            Action::Evaluate(expression) => {
                let expression = self.direct(expression);
                quote!(#expression;)
            }
            Action::Print(text) => {
                self.used.rt = true;
                quote!(rt.print(#text)?;)
            }
            Action::If(test, then, otherwise) => {
                let test = self.direct(test);
                let then = self.block(then, exits, false);
                if otherwise.is_empty() {
                    return quote!(if #test { #then });
                }
                let otherwise = self.block(otherwise, exits, false);
                quote!(if #test { #then } else { #otherwise })
            }
            Action::Guard(test) => {
                let fails = self.direct(&test.clone().negated_test());
                let leave = &exits.guard;
                quote!(if #fails { #leave })
            }
            Action::Steps(steps) | Action::Seldom(steps) => self.labelled(|this, label| {
                this.block(steps, &Exits { guard: quote!(break #label;), end: None }, false)
            }),
            Action::Repeat(round) => {
                let round = self.block(round, &Exits::of_round(), false);
                quote!(loop { #round })
            }
            Action::Loop(prime_loop) => self.prime_loop(prime_loop),
            Action::Choose(choice) => self.choice(choice),
            Action::Search(_) | Action::HandOver => {
                unreachable!("the verifier allows neither here")
            }
        }
    }

    /// Writes what stands before the `=` that gives `local` its first value. A local in the frame
    /// needs no `let`.
    fn declaration(&mut self, local: LocalId) -> TokenStream {
        let name = self.place(Location::Local(local));
        match self.function.bindings.get(&Location::Local(local)).map(|binding| binding.access) {
            None => name,
            Some(Access::Mutable) => quote!(let mut #name),
            Some(_) => quote!(let #name),
        }
    }

    /// Writes a labelled block. `inside` is given the label, and writes the statements.
    pub(super) fn labelled(
        &mut self,
        inside: impl FnOnce(&mut Self, &Lifetime) -> TokenStream,
    ) -> TokenStream {
        self.labels += 1;
        let name =
            if self.labels == 1 { "'steps".into() } else { format!("'steps_{}", self.labels) };
        let label = Lifetime::new(&name, proc_macro2::Span::call_site());
        let inside = inside(self, &label);
        self.labels -= 1;
        quote!(#label: { #inside })
    }

    /// Writes a loop as a `for`, a `while` or a `loop`, according to whether it needs its rounds
    /// and whether it has a condition.
    fn prime_loop(&mut self, prime_loop: &Loop) -> TokenStream {
        let start = prime_loop.start().map(|start| self.direct(&start));
        match (start, &prime_loop.condition) {
            (Some(start), None) => self.for_loop(prime_loop, start),
            (Some(start), Some(condition)) => self.while_loop(prime_loop, start, condition),
            (None, Some(condition)) => {
                let test = self.direct(condition);
                let body = self.block(&prime_loop.body, &Exits::of_round(), false);
                quote!(while #test { #body })
            }
            (None, None) => {
                let body = self.block(&prime_loop.body, &Exits::of_round(), false);
                quote!(loop { #body })
            }
        }
    }

    /// Writes a loop with no condition as a `for` over the rounds or the primes that `start` gives.
    fn for_loop(&mut self, prime_loop: &Loop, start: TokenStream) -> TokenStream {
        let is_assigned = prime_loop.primes.are_assigned();
        let binding = self.function.bindings.get(&Location::Variable(prime_loop.variable));
        let binds_variable = binding.is_some_and(|binding| binding.access == Access::EachPrime);
        let assigns_field = is_assigned && !binds_variable;
        let body = self.block(&prime_loop.body, &Exits::of_round(), assigns_field);
        if !is_assigned {
            return quote!(for _ in #start { #body });
        }
        let variable = self.direct(&prime_loop.prime());
        if binds_variable {
            return quote!(for #variable in #start { #body });
        }
        let prime = self.free_name("prime");
        quote!(for #prime in #start { #variable = #prime; #body })
    }

    /// Writes a loop with a `condition` as a `while`. Each time round, that first takes one of the
    /// rounds or primes that `start` gives.
    fn while_loop(
        &mut self,
        prime_loop: &Loop,
        start: TokenStream,
        condition: &Expression,
    ) -> TokenStream {
        let test = self.direct(condition);
        let test = if condition.is_either() { quote!((#test)) } else { test };
        let body = self.block(&prime_loop.body, &Exits::of_round(), false);
        let is_assigned = prime_loop.primes.are_assigned();
        let remaining = self.free_name(if is_assigned { "primes" } else { "rounds" });
        let has_round = if is_assigned {
            let prime = self.expression(&prime_loop.prime(), Usage::Changed);
            self.call(Operation::AssignNext, vec![quote!(#remaining), prime])
        } else {
            self.call(Operation::TakeRound, vec![quote!(#remaining)])
        };
        quote!(let mut #remaining = #start; while #has_round && #test { #body })
    }

    /// Writes a choice as an `if` and an `else` if its only guard comes first, and otherwise as a
    /// labelled block that its guards leave with a random number.
    fn choice(&mut self, Choice { target, body, value }: &Choice) -> TokenStream {
        let random = self.call(Operation::Random, Vec::new());
        let body_and_value = |this: &mut Self, body, guard| {
            let body = this.block(body, &Exits { guard, end: None }, false);
            let value = this.owned(value, Sort::INTEGER);
            let own_line = this.items.output.statement(Mark::Break);
            quote!(#body #own_line #value)
        };
        let chosen = match &body[..] {
            [Statement { action: Action::Guard(test), remarks, .. }, rest @ ..]
                if remarks.is_empty() && !rest.iter().any(Statement::is_guard) =>
            {
                let test = self.direct(test);
                let inside = body_and_value(self, rest, quote!());
                quote!(if #test { #inside } else { #random })
            }
            _ => self
                .labelled(|this, label| body_and_value(this, body, quote!(break #label #random;))),
        };
        let target = match target {
            Target::New(local) => self.declaration(*local),
            Target::Place(place) => self.direct(place),
        };
        quote!(#target = #chosen;)
    }
}
