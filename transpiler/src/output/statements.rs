//! Statements on exact integers, as tokens.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Lifetime;

use super::expressions::{Usage, symbol};
use super::functions::Writer;
use super::printer::Mark;
use super::source_map::{Mapped, Provenance};
use crate::front_end::source::Span;
use crate::front_end::tree::Type;
use crate::middle::ir::{
    Access, Action, Choice, Expression, LocalId, Location, Loop, Operation, Remark, Sort,
    Statement, Target,
};

/// The ways out of a block.
#[derive(Clone)]
pub(super) struct Exits {
    /// What a guard directly in it does when it fails.
    pub(super) guard: TokenStream,
    /// What skips all the rest of it, if that is as short as `continue` or `return`.
    pub(super) end: Option<TokenStream>,
}

impl Exits {
    fn of_round() -> Self {
        Self { guard: quote!(break;), end: Some(quote!(continue;)) }
    }
}

impl Writer<'_, '_> {
    /// `follows_code` says whether anything stands between the opening brace and `block`.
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
            tokens.extend(
                self.items.output.statement(Mark::Remarks { remarks: remarks.clone(), is_set_off }),
            );
            let end = exits.end.as_ref().filter(|_| index + 1 == block.len());
            tokens.extend(match (action, end) {
                // Steps that nothing follows need no block of their own to break out of.
                (Action::Steps(steps), Some(end)) => {
                    let exits = Exits { guard: end.clone(), end: Some(end.clone()) };
                    self.block(steps, &exits, follows_code && remarks.is_empty())
                }
                _ => {
                    let exits = Exits { guard: exits.guard.clone(), end: end.cloned() };
                    self.mapped(self.spans(*span), |this| this.action(action, &exits))
                }
            });
            follows_code = true;
        }
        tokens
    }

    fn spans(&self, span: Span) -> Vec<Span> {
        self.items.program.streams[self.named.dynast.stream].within(span).collect()
    }

    /// A `statement` that the source map leads back to these `spans`.
    pub(super) fn mapped(
        &mut self,
        spans: Vec<Span>,
        statement: impl FnOnce(&mut Self) -> TokenStream,
    ) -> TokenStream {
        let start =
            self.items.output.statement(Mark::Start(Provenance { what: Mapped::Statement, spans }));
        let (statement, end) = (statement(self), self.items.output.statement(Mark::End));
        [start, Some(statement), end].into_iter().flatten().collect()
    }

    fn action(&mut self, action: &Action, exits: &Exits) -> TokenStream {
        match action {
            Action::Let(local, value) => {
                let (value, local) =
                    (self.owned(value, self.dynast.locals[*local].sort), self.declaration(*local));
                quote!(#local = #value;)
            }
            Action::Assign(place, None, value) => {
                let (value, place) = (self.owned(value, place.sort), self.whole(place));
                quote!(#place = #value;)
            }
            Action::Assign(place, Some(operator), value) => {
                let (place, value) = (self.whole(place), self.expression(value, Usage::Argument));
                let operator = symbol(&format!("{}=", operator.symbol()));
                quote!(#place #operator #value;)
            }
            Action::Evaluate(expression) => {
                let expression = self.whole(expression);
                quote!(#expression;)
            }
            Action::Print(text) => {
                self.used.rt = true;
                quote!(rt.print(#text)?;)
            }
            Action::If(test, then, otherwise) => {
                let (test, then) = (self.whole(test), self.block(then, exits, false));
                let otherwise = (!otherwise.is_empty())
                    .then(|| self.block(otherwise, exits, false))
                    .into_iter();
                quote!(if #test { #then } #(else { #otherwise })*)
            }
            Action::Guard(test) => {
                let (fails, leave) = (self.whole(&test.clone().negated_test()), &exits.guard);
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
            Action::Search(_) | Action::HandOver => unreachable!("no exact version has these"),
        }
    }

    /// What stands before the `=` that gives `local` its first value.
    fn declaration(&mut self, local: LocalId) -> TokenStream {
        let name = self.place(Location::Local(local));
        match self.function.bindings.get(&Location::Local(local)).map(|binding| binding.access) {
            None => name,
            Some(Access::Mutable) => quote!(let mut #name),
            Some(_) => quote!(let #name),
        }
    }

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

    fn prime_loop(&mut self, prime_loop: &Loop) -> TokenStream {
        let Loop { variable, primes, condition, body, .. } = prime_loop;
        let (prime, is_assigned) =
            (Expression::variable(*variable, Type::Prime), primes.are_assigned());
        let start = prime_loop.start().map(|start| self.whole(&start));
        let Some(condition) = condition else {
            let Some(start) = start else {
                let body = self.block(body, &Exits::of_round(), false);
                return quote!(loop { #body });
            };
            let binding = self.function.bindings.get(&Location::Variable(*variable));
            let (pattern, assignment) = match binding.map(|binding| binding.access) {
                _ if !is_assigned => (quote!(_), None),
                Some(Access::EachPrime) => (self.whole(&prime), None),
                _ => {
                    let (place, each) = (self.whole(&prime), self.free_name("prime"));
                    (quote!(#each), Some(quote!(#place = #each;)))
                }
            };
            let body = self.block(body, &Exits::of_round(), assignment.is_some());
            return quote!(for #pattern in #start { #assignment #body });
        };

        let (test, body) = (self.whole(condition), self.block(body, &Exits::of_round(), false));
        let Some(start) = start else { return quote!(while #test { #body }) };
        let test = if condition.is_either() { quote!((#test)) } else { test };
        let left = self.free_name(if is_assigned { "primes" } else { "rounds" });
        let has_round = if is_assigned {
            let prime = self.expression(&prime, Usage::Changed);
            self.call(Operation::AssignNext, vec![quote!(#left), prime])
        } else {
            self.call(Operation::Remain, vec![quote!(#left)])
        };
        quote!(let mut #left = #start; while #has_round && #test { #body })
    }

    fn choice(&mut self, Choice { target, body, value }: &Choice) -> TokenStream {
        let random = self.call(Operation::Random, Vec::new());
        let inside = |this: &mut Self, body, guard| {
            let (body, value) = (
                this.block(body, &Exits { guard, end: None }, false),
                this.owned(value, Sort::INTEGER),
            );
            let own_line = this.items.output.statement(Mark::Break);
            quote!(#body #own_line #value)
        };
        let chosen = match &body[..] {
            [Statement { action: Action::Guard(test), remarks, .. }, rest @ ..]
                if remarks.is_empty() && !rest.iter().any(Statement::is_guard) =>
            {
                let (test, inside) = (self.whole(test), inside(self, rest, quote!()));
                quote!(if #test { #inside } else { #random })
            }
            _ => self.labelled(|this, label| inside(this, body, quote!(break #label #random;))),
        };
        let target = match target {
            Target::New(local) => self.declaration(*local),
            Target::Place(place) => self.whole(place),
        };
        quote!(#target = #chosen;)
    }
}
