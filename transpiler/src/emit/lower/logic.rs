//! The four two-valued types.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::names;
use super::Lowering;
use super::value::Value;
use crate::source::{Position, Span};
use crate::tree::{Expression, Kind, Logic, Type, VariableId};

/// A condition as two Rust tests, of which its user takes one.
pub(super) struct Test {
    pub(super) is_go: TokenStream,
    pub(super) is_nogo: TokenStream,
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

    /// Sees through conversions, to ask about what is under them.
    pub(super) fn test(&mut self, condition: &'tree Expression) -> Test {
        let (subject, conversions) = under_conversions(condition);
        let [holds, fails] = self.test_for_zero(subject).unwrap_or_else(|| {
            let (value, logic) =
                (self.value(subject).tokens, conversions.first().unwrap_or(&Logic::Condition));
            [true, false]
                .map(|truth| names::logic_value(*logic, truth))
                .map(|truth| quote!(#value == #truth))
        });
        match conversions.iter().filter(|from| from.conversion_negates()).count() % 2 {
            0 => Test { is_go: holds, is_nogo: fails },
            _ => Test { is_go: fails, is_nogo: holds },
        }
    }

    /// For `empty ? (. x + minus 5 .)`, whether `x` equals 5, and whether it does not.
    fn test_for_zero(&mut self, query: &'tree Expression) -> Option<[TokenStream; 2]> {
        let Kind::Query(operands) = &query.kind else { return None };
        let [array, number] = &**operands;
        array.as_variable().filter(|&array| self.program.variables[array].is_always_empty)?;

        let less_constant = match (&number.kind, number.operands()) {
            (Kind::Sum(_), [terms @ .., last]) if last.facts.is_inert => {
                last.facts.constant.and_then(|constant| Some((self.short_sum(terms)?, -constant)))
            }
            _ => None,
        };
        let (number, expected) = less_constant.unwrap_or_else(|| (self.value(number), 0));
        // A method and not `==`, because clippy has opinions on chains like `x == 1 && x == 1`.
        let (number, expected) = (number.into_receiver(), names::word(expected));
        Some([quote!(#number.equals(#expected)), quote!(!#number.equals(#expected))])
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
