//! The four two-valued types.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::names;
use super::Lowering;
use super::value::Value;
use crate::source::{Position, Span};
use crate::tree::{Expression, Kind, Logic, Type, VariableId};

/// A condition, seen through its conversions: it is go when `subject` has the value `go_when`.
pub(super) struct Test {
    subject: TokenStream,
    logic: Logic,
    go_when: bool,
}

impl Test {
    pub(super) fn is_go(&self) -> TokenStream {
        self.compare(self.go_when)
    }

    pub(super) fn is_nogo(&self) -> TokenStream {
        self.compare(!self.go_when)
    }

    fn compare(&self, value: bool) -> TokenStream {
        let (subject, value) = (&self.subject, names::logic_value(self.logic, value));
        quote!(#subject == #value)
    }
}

/// What is under the conversions at the top of `expression`, and the type that each one takes,
/// innermost first.
fn under_conversions(mut expression: &Expression) -> (&Expression, Vec<Logic>) {
    let mut conversions = Vec::new();
    while let Kind::Convert(from, operand) = &expression.kind {
        conversions.push(*from);
        expression = operand;
    }
    conversions.reverse();
    (expression, conversions)
}

impl<'tree> Lowering<'_, 'tree> {
    pub(super) fn logic_variable(&self, variable: VariableId, span: Span) -> Value {
        let (place, position) = (self.place(variable), self.position(span));
        let field = &place.tokens;
        Value::owned(quote!(assigned(#field, #position)?), self.program.variables[variable].ty)
            .using(&place)
            .with_effect()
    }

    pub(super) fn conversions(&mut self, expression: &'tree Expression) -> Value {
        let (subject, conversions) = under_conversions(expression);
        let subject = self.value(subject);
        // Twice round the four types negates twice, and so does nothing.
        let methods = conversions[..conversions.len() % 8].iter().map(|from| match from {
            Logic::Boolean => quote!(to_condition),
            Logic::Condition => quote!(to_truth_value),
            Logic::TruthValue => quote!(to_bit),
            Logic::Bit => quote!(is_zero),
        });
        let receiver = &subject.tokens;
        Value::owned(quote!(#receiver #(.#methods())*), expression.ty).using(&subject)
    }

    /// `and` and `or` are methods, because both operands are always evaluated.
    pub(super) fn connective(
        &mut self,
        operands: &'tree [Expression; 2],
        method: &str,
        ty: Type,
    ) -> Value {
        let [left, right] = self.values(operands);
        let (receiver, method, argument) = (&left.tokens, names::ident(method), &right.tokens);
        Value::owned(quote!(#receiver.#method(#argument)), ty).using(&left).using(&right)
    }

    pub(super) fn test(&mut self, condition: &'tree Expression) -> Test {
        let (subject, conversions) = under_conversions(condition);
        let negations = conversions.iter().filter(|from| from.conversion_negates()).count();
        let logic = conversions.first().copied().unwrap_or(Logic::Condition);
        Test { subject: self.value(subject).tokens, logic, go_when: negations % 2 == 0 }
    }

    pub(super) fn explain_tautology(&mut self, formula: &Expression, value: bool) {
        if let Type::Logic(logic) = formula.ty {
            let (Position { line, column }, value) =
                (self.source.position(formula.span.start), logic.value_name(value));
            self.comment(&format!(
                "The formula at {line}:{column} is always {value}, so its variables are not read."
            ));
        }
    }
}
