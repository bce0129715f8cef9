//! Writes the statements and expressions of a loop in words.
//!
//! Whatever may be beyond an `i64` gives an `Option`, and the runtime's macro `word_or_hand_over!`
//! leaves the loop on `None`. The exact version then runs the same statement from its start.

use proc_macro2::{Literal, Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::WordWriter;
use crate::middle::ir::{
    Action, Callee, Expression, Location, Node, Operation, Operator, Sort, Statement, WordForm,
};
use crate::output::expressions::with_operator;
use crate::output::names::integer_literal;

impl WordWriter<'_, '_> {
    /// Writes a `loop` around the statements of a `round`.
    ///
    /// The `black_box` costs no instruction, but makes all the paths through a round meet at its
    /// end. Otherwise LLVM makes an inner loop of the shortest path, and the longer ones run at
    /// half speed.
    pub(super) fn repetition(&mut self, round: &[Statement]) -> TokenStream {
        let round = self.block(round, &quote!(break;));
        quote!(loop { #round ::std::hint::black_box(()); })
    }

    /// Writes the statements of `block`. `leave` is what a guard directly in it does when it fails.
    fn block(&mut self, block: &[Statement], leave: &TokenStream) -> TokenStream {
        block.iter().map(|statement| self.statement(statement, leave)).collect()
    }

    fn statement(&mut self, statement: &Statement, leave: &TokenStream) -> TokenStream {
        self.point = statement.point;
        let name = statement.assigned().map(|location| self.name(location));
        match &statement.action {
            Action::Assign(target, None, source) if target.sort == Sort::ARRAY => {
                self.assign_array(target, source)
            }
            // This is `flag = flag || test`, from the test for a quiet round. Once the flag is set,
            // a branch is cheaper than the branch-free code that LLVM would choose.
            Action::Assign(flag, None, value)
                if value.is_either() && value.operands()[0].is_like(flag) =>
            {
                let test = self.value(&value.operands()[1]);
                quote!(if !#name { ::std::hint::cold_path(); #name = ::std::hint::black_box(#test); })
            }
            Action::Let(_, value) | Action::Assign(_, None, value) => {
                let value = self.value(value);
                quote!(#name = #value;)
            }
            Action::Assign(place, Some(operator), amount) => {
                let amount = self.value(amount);
                // A counter is proved not to overflow, so its arithmetic needs no check.
                let is_counter = place
                    .as_place()
                    .is_some_and(|location| self.word_loop.counters.contains(&location));
                let value = match operator {
                    Operator::Add if is_counter => quote!(#name.wrapping_add(#amount)),
                    Operator::Subtract if is_counter => quote!(#name.wrapping_sub(#amount)),
                    _ => self.arithmetic(*operator, quote!(#name), amount),
                };
                quote!(#name = #value;)
            }
            Action::Evaluate(Expression {
                node: Node::Call(operation @ (Operation::Set | Operation::AddAt), operands),
                ..
            }) => self.store_entry(*operation, operands),
            Action::Evaluate(expression) => {
                let expression = self.value(expression);
                quote!(#expression;)
            }
            Action::Print(text) => {
                self.exact.used.rt = true;
                let print = self.or_stop(quote!(rt.print(#text)));
                quote!(#print;)
            }
            Action::Guard(test) => {
                let fails = self.value(&test.clone().negated_test());
                quote!(if #fails { #leave })
            }
            Action::Steps(steps) => {
                let label = Lifetime::new(&format!("'steps_{}", self.point), Span::call_site());
                let steps = self.block(steps, &quote!(break #label;));
                quote!(#label: { #steps })
            }
            Action::Repeat(round) => self.repetition(round),
            Action::HandOver => {
                // A bare `break` would make the statements after it unreachable, which rustc warns
                // of.
                let never = self.or_hand_over(quote!(None::<()>));
                quote!(#never;)
            }
            _ => unreachable!("`tune::words` leaves no other statement"),
        }
    }

    /// Writes `expression`, with every number in it as an `i64`.
    pub(super) fn value(&mut self, expression: &Expression) -> TokenStream {
        let is_number = expression.sort.is_number();
        match &expression.node {
            // A bare literal would be an `i32`.
            Node::Number(value) => Literal::i64_suffixed(*value).into_token_stream(),
            Node::Two => quote!(2_i64),
            Node::Variable(variable) => {
                self.name(Location::Variable(*variable)).into_token_stream()
            }
            Node::Local(local) => self.name(Location::Local(*local)).into_token_stream(),
            Node::Opposite(number) if is_number => {
                let number = self.value(number);
                self.arithmetic(Operator::Subtract, quote!(0), number)
            }
            Node::Binary(operator, operands) if is_number => {
                let left = self.value(&operands[0]);
                let right = self.value(&operands[1]);
                self.arithmetic(*operator, left, right)
            }
            Node::Opposite(_) | Node::Binary(..) => {
                let operands = expression.operands().iter().map(|operand| self.value(operand));
                with_operator(expression, operands.collect())
            }
            Node::Call(operation, operands) => self.call(*operation, operands),
            _ => self.exact.bare(expression),
        }
    }

    /// Writes a call of `operation`, in the way that its [`WordForm`] says.
    fn call(&mut self, operation: Operation, operands: &[Expression]) -> TokenStream {
        let call = match operation.word_form() {
            WordForm::SameCall => self.named_call(operation, operation.name(), operands),
            WordForm::Method { name, operands: count } => {
                self.named_call(operation, name, &operands[..count])
            }
            WordForm::PartialMethod { name, operands: count } => {
                let call = self.named_call(operation, name, &operands[..count]);
                return self.or_hand_over(call);
            }
            WordForm::NarrowedCall => {
                let call = self.named_call(operation, operation.name(), operands);
                return self.or_hand_over(quote!(#call.word()));
            }
            WordForm::AssignedVariable => {
                let variable = self.value(&operands[0]);
                return self.or_hand_over(variable);
            }
            WordForm::Entry => return self.load_entry(operation, operands),
            WordForm::Impossible => unreachable!("`tune::words` hands such a statement over"),
        };
        if operation.can_end_program() { self.or_stop(call) } else { call }
    }

    /// Writes a call of the function `name`, with the same callee as `operation` has.
    fn named_call(
        &mut self,
        operation: Operation,
        name: &'static str,
        operands: &[Expression],
    ) -> TokenStream {
        let mut arguments = Vec::new();
        for (index, operand) in operands.iter().enumerate() {
            let value = self.value(operand);
            let is_receiver = index == 0 && operation.callee() == Callee::Receiver;
            let needs_borrow = operation.changes(index) && !is_receiver;
            arguments.push(if needs_borrow { quote!(&mut #value) } else { value });
        }
        self.exact.call_by_name(operation, name, arguments)
    }

    /// Writes checked arithmetic, which hands over if it overflows.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: TokenStream,
        right: TokenStream,
    ) -> TokenStream {
        let checked = match operator {
            Operator::Add => quote!(checked_add),
            Operator::Subtract => quote!(checked_sub),
            _ => quote!(checked_mul),
        };
        self.or_hand_over(quote!(i64::#checked(#left, #right)))
    }

    /// Writes the unwrapping of `option`. On `None`, the loop hands over at the current statement.
    pub(super) fn or_hand_over(&mut self, option: TokenStream) -> TokenStream {
        let unwrap = self.exact.items.imports.item("word_or_hand_over");
        let point = integer_literal(self.point.into());
        quote!(#unwrap!(#option, 'words, #point))
    }

    /// Writes the unwrapping of a `flow`. This stands for `?`, which would skip the writing back.
    fn or_stop(&mut self, flow: TokenStream) -> TokenStream {
        let unwrap = self.exact.items.imports.item("value_or_stop");
        quote!(#unwrap!(#flow, 'words))
    }
}
