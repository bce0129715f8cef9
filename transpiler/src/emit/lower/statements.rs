//! The expressions that are statements in Rust: assignment, store, write and making dynasts.
//!
//! Each gives its value. That may be used only if it was [`Wanted::Value`].

use proc_macro2::TokenStream;
use quote::quote;

use super::block::Statement;
use super::value::{State, Value};
use super::{Lowering, Wanted};
use crate::source::Span;
use crate::tree::{Expression, Kind, Type, VariableId};

impl<'tree> Lowering<'_, 'tree> {
    /// `value` as a statement's argument, and as its result.
    fn passed_through(
        &mut self,
        value: Value,
        stem: &'static str,
        wanted: Wanted,
    ) -> (TokenStream, Value) {
        let (argument, result) = match wanted {
            Wanted::Value => self.shared(value, stem),
            Wanted::Effects => (value.clone(), value),
        };
        (argument.argument(), result)
    }

    pub(super) fn assign(
        &mut self,
        variable: VariableId,
        value: &'tree Expression,
        wanted: Wanted,
    ) -> Value {
        let (place, ty) = (self.place(variable), self.program.variables[variable].ty);
        let target = &place.tokens;
        let result = if let Type::Logic(_) = ty {
            let value = self.value(value);
            let (value, result) = self.passed_through(value, "stored", wanted);
            self.statement(quote!(#target = Some(#value);));
            result
        } else {
            let (operator, value) = self.update(&place, value);
            let value = match operator {
                Some(_) => value.argument(),
                None => self.block.unwrap_last_let(value.into_owned(ty)),
            };
            let operator = operator.unwrap_or(quote!(=));
            self.statement(quote!(#target #operator #value;));
            place
        };
        self.block.writes.insert(State::Variable(variable));
        result
    }

    pub(super) fn store(&mut self, operands: &'tree [Expression; 3], wanted: Wanted) -> Value {
        let Some(variable) = operands[0].as_variable() else {
            return self.store_into_temporary(operands, wanted);
        };
        if wanted == Wanted::Effects && self.add_to_entry(variable, &operands[1], &operands[2]) {
            return Value::literal(0);
        }
        let [mut index, value] = self.values(&operands[1..]);
        if wanted == Wanted::Value {
            index = self.settled(index, "index");
        }
        let (value, result) = self.passed_through(value, "stored", wanted);
        let (array, index) = (self.place(variable).tokens, index.argument());
        self.statement(quote!(#array.set(#index, #value);));
        self.block.writes.insert(State::Variable(variable));
        result
    }

    /// Lowers `array[index] := array[index] + rest` as one update, if that is what `value` is, and
    /// nothing in it has an effect that could come between the load and the store.
    fn add_to_entry(
        &mut self,
        array: VariableId,
        index: &'tree Expression,
        value: &'tree Expression,
    ) -> bool {
        let Kind::Sum(terms) = &value.kind else { return false };
        let is_entry = matches!(&terms[0].kind, Kind::Load(load) if load[0].as_variable() == Some(array) && is_same_number(&load[1], index));
        let Some(amount) =
            (is_entry && value.facts.is_inert).then(|| self.short_sum(&terms[1..])).flatten()
        else {
            return false;
        };
        let (place, index, amount) =
            (self.place(array).tokens, self.value(index).argument(), amount.argument());
        self.statement(quote!(#place.add_at(#index, #amount);));
        self.block.writes.insert(State::Variable(array));
        true
    }

    fn store_into_temporary(
        &mut self,
        [array, index, value]: &'tree [Expression; 3],
        wanted: Wanted,
    ) -> Value {
        self.effects(array);
        self.effects(index);
        self.comment("A store into a temporary array changes nothing.");
        self.lower(value, wanted)
    }

    /// The effects of `expression`, and its value if that is wanted.
    pub(super) fn lower(&mut self, expression: &'tree Expression, wanted: Wanted) -> Value {
        match wanted {
            Wanted::Value => self.value(expression),
            Wanted::Effects => {
                self.effects(expression);
                Value::literal(0)
            }
        }
    }

    pub(super) fn write(
        &mut self,
        operand: &'tree Expression,
        span: Span,
        wanted: Wanted,
    ) -> Value {
        let value = self.runtime_argument(operand, "character");
        if let Some(character) =
            value.as_literal().and_then(|code| char::from_u32(code.try_into().ok()?))
        {
            self.block.push(Statement::Print(character.into()));
            return value;
        }
        let (value, result) = self.passed_through(value, "character", wanted);
        let position = self.position(span);
        self.statement(quote!(rt.write(#value, #position)?;));
        result
    }

    pub(super) fn flagged_prime_test(
        &mut self,
        number: &'tree Expression,
        flag: VariableId,
    ) -> TokenStream {
        let (number, place) =
            (self.runtime_argument(number, "number").argument(), self.place(flag).tokens);
        self.block.writes.insert(State::Variable(flag));
        quote!(rt.prime_or_flag(#number, &mut #place))
    }

    pub(super) fn copy(
        &mut self,
        operands: &'tree [Expression; 3],
        span: Span,
        wanted: Wanted,
    ) -> Value {
        let [source, p, q] = self.values(operands);
        let (p, q, own) = (p.tokens, q.tokens, self.own_variables());
        let (call, result) = if matches!(operands[0].kind, Kind::Myself) {
            (quote!(rt.copy_myself(&#p, &#q, #own)), source)
        } else {
            let source = self.settled(source, "source");
            let ((source, result), position) =
                (self.passed_through(source, "source", wanted), self.position(span));
            (quote!(rt.copy_dynast(#source, &#p, &#q, #own, #position)), result)
        };
        self.make_dynasts(
            &call,
            "The new label is the sum of the primes. If it is taken, the program halts.",
        );
        result
    }

    pub(super) fn create_many(
        &mut self,
        operands: &'tree [Expression; 2],
        span: Span,
        wanted: Wanted,
    ) -> Value {
        let [source, above] = self.values(operands);
        let (source, above) =
            (self.settled(source, "source"), self.settled(above, "above").argument());
        let (source, result) = self.passed_through(source, "source", wanted);
        let (own, position) = (self.own_variables(), self.position(span));
        let call = quote!(rt.create_countably_many(#source, #above, #own, #position));
        self.make_dynasts(
            &call,
            "Fills every odd label above the second number. If one is taken, the program halts.",
        );
        result
    }

    fn make_dynasts(&mut self, call: &TokenStream, comment: &str) {
        self.comment(comment);
        self.statement(quote!(#call?;));
        self.block.writes.insert(State::Dynasts);
    }

    fn own_variables(&self) -> TokenStream {
        if self.dynast.privates.is_empty() { quote!(NO_PRIVATES) } else { quote!(own) }
    }
}

/// Whether the two are the same plain arithmetic on the same variables.
fn is_same_number(left: &Expression, right: &Expression) -> bool {
    let is_same_form = match (&left.kind, &right.kind) {
        (Kind::Number(left), Kind::Number(right)) => left == right,
        (Kind::Variable(left), Kind::Variable(right)) => left == right,
        (Kind::Myself, Kind::Myself)
        | (Kind::Minus(_), Kind::Minus(_))
        | (Kind::Load(_), Kind::Load(_)) => true,
        (Kind::Sum(left), Kind::Sum(right)) | (Kind::Product(left), Kind::Product(right)) => {
            left.len() == right.len()
        }
        _ => false,
    };
    is_same_form
        && left
            .operands()
            .iter()
            .zip(right.operands())
            .all(|(left, right)| is_same_number(left, right))
}
