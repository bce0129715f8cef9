//! Expressions on exact integers, as tokens.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::functions::Writer;
use super::names::{ident, integer_literal};
use crate::front_end::source::{Position, abridged};
use crate::front_end::tree::{Type, VariableId};
use crate::middle::ir::{
    Access, Callee, Expression, Location, Node, Operation, Operator, Precedence, Sort,
};

/// What an expression's user does with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    /// Takes it as it is: to copy it, to compare it, or to assign to it.
    Whole,
    /// Takes any integer, by value or by reference.
    Argument,
    Receiver,
    Borrowed,
    Changed,
}

impl Writer<'_, '_> {
    pub(super) fn whole(&mut self, expression: &Expression) -> TokenStream {
        self.expression(expression, Usage::Whole)
    }

    /// As a value of its own, fit for a place of this `sort`.
    pub(super) fn owned(&mut self, expression: &Expression, sort: Sort) -> TokenStream {
        let is_lent = expression.as_place().is_some();
        match expression.sort {
            Sort::INTEGER | Sort::PRIME | Sort::ARRAY
                if is_lent && expression.sort == sort && !self.is_consumed(expression) =>
            {
                let place = self.expression(expression, Usage::Receiver);
                quote!(#place.clone())
            }
            _ if sort == Sort::INTEGER => self.integer(expression),
            _ => self.whole(expression),
        }
    }

    /// As an `Int`, which a literal and a prime are not.
    fn integer(&mut self, number: &Expression) -> TokenStream {
        let function = match number.node {
            Node::Number(0) => return self.associated(Type::Integer, "ZERO"),
            Node::Number(_) => self.associated(Type::Integer, "new"),
            _ if number.sort == Sort::PRIME => self.associated(Type::Integer, "from"),
            _ => return self.whole(number),
        };
        let number = self.expression(number, Usage::Argument);
        quote!(#function(#number))
    }

    pub(super) fn expression(&mut self, expression: &Expression, usage: Usage) -> TokenStream {
        let bare = self.bare(expression);
        let Some(place) = expression.as_place() else {
            return if usage == Usage::Borrowed { quote!(&#bare) } else { bare };
        };
        let access = self.function.bindings.get(&place).map(|binding| binding.access);
        let is_reference = access == Some(Access::Borrowed);
        match usage {
            Usage::Argument if expression.sort.is_number() && self.is_consumed(expression) => bare,
            Usage::Argument if expression.sort.is_number() => quote!(&#bare),
            Usage::Argument | Usage::Whole if is_reference => quote!(*#bare),
            Usage::Borrowed if !is_reference => quote!(&#bare),
            Usage::Changed if !is_reference => quote!(&mut #bare),
            _ => bare,
        }
    }

    fn is_consumed(&self, expression: &Expression) -> bool {
        matches!(expression.node, Node::Local(local) if self.function.consumed.contains(&local))
    }

    pub(super) fn bare(&mut self, expression: &Expression) -> TokenStream {
        match &expression.node {
            Node::Number(value) => integer_literal(*value),
            Node::Digits(number) => self.items.imports.natural(number),
            Node::Logic(logic, value) => self.items.imports.logic_value(*logic, *value),
            Node::Bool(value) => quote!(#value),
            Node::Two => self.associated(Type::Prime, "TWO"),
            Node::Point(point) => integer_literal((*point).into()),
            Node::Unset => self.unset(expression.sort),
            Node::Variable(variable) => self.place(Location::Variable(*variable)),
            Node::Local(local) => self.place(Location::Local(*local)),
            Node::Limit(variable) => {
                let field = self.field(*variable);
                quote!(#field.nearest_word())
            }
            Node::OddStart(variable) => {
                self.used.rt = true;
                let (own, path) = (&self.named.own, self.items.path(*variable));
                quote!(rt.odd_start(|odd: &#own| &odd.#path))
            }
            Node::Privates => self.privates(),
            Node::NoPrivates => self.no_privates(),
            Node::Position(span) => {
                let (at, Position { line, column }) =
                    (self.items.imports.item("at"), self.items.source.position(span.start));
                let [line, column] = [line, column].map(Literal::u32_unsuffixed);
                quote!(#at(#line, #column))
            }
            Node::Name(variable) => {
                let name = abridged(
                    self.items.source.slice(self.items.program.variables[*variable].declared_at),
                );
                quote!(#name)
            }
            Node::Opposite(_) | Node::Binary(..) => {
                let operands =
                    (0..expression.operands().len()).map(|index| self.operand(expression, index));
                joined(expression, operands.collect())
            }
            Node::Call(operation, operands) => {
                let operands = operation
                    .arguments(operands)
                    .iter()
                    .enumerate()
                    .map(|(index, operand)| self.argument(*operation, index, operand));
                let operands = operands.collect();
                let (call, question_mark) = (
                    self.call(*operation, operands),
                    operation.can_end_program().then(|| quote!(?)),
                );
                quote!(#call #question_mark)
            }
        }
    }

    /// The operand at `index` of an operator.
    fn operand(&mut self, whole: &Expression, index: usize) -> TokenStream {
        let (operands, operand) = (whole.operands(), &whole.operands()[index]);
        let is_equality =
            matches!(whole.node, Node::Binary(Operator::Equal | Operator::Unequal, _));
        if whole.precedence() == Precedence::Comparison && operand.sort.is_number() {
            // The runtime compares two `Int`s or two `Prime`s, and an `Int` with a literal only for equality.
            let is_as_it_is = operands.iter().all(|side| side.sort == Sort::PRIME)
                || (is_equality && index == 1 && operand.as_number().is_some());
            if is_as_it_is { self.whole(operand) } else { self.integer(operand) }
        } else if index == 0 && operands.iter().all(|operand| operand.as_number().is_some()) {
            // Rust's own arithmetic could overflow.
            self.integer(operand)
        } else {
            self.expression(operand, Usage::Argument)
        }
    }

    fn argument(
        &mut self,
        operation: Operation,
        index: usize,
        operand: &Expression,
    ) -> TokenStream {
        let usage = match &operand.node {
            &Node::Number(code) if operation == Operation::Character => {
                let character = u32::try_from(code).ok().and_then(char::from_u32);
                return character.expect("only a character is marked as one").into_token_stream();
            }
            Node::Digits(number) if operation.takes_limit(index) => {
                let (huge, digits) = (self.items.imports.item("huge"), number.digits());
                return quote!(#huge(#digits));
            }
            _ if index == 0 && operation.callee() == Callee::Receiver => Usage::Receiver,
            _ if operation.changes(index) => Usage::Changed,
            _ if operation.borrows(index) => Usage::Borrowed,
            _ => Usage::Argument,
        };
        self.expression(operand, usage)
    }

    /// A variable or a local, by its name here if it has one.
    pub(super) fn place(&mut self, place: Location) -> TokenStream {
        match (self.function.bindings.get(&place), place) {
            (Some(binding), _) => ident(&binding.name).into_token_stream(),
            (None, Location::Variable(variable)) => self.field(variable),
            (None, Location::Local(local)) => {
                self.used.frame = true;
                let name = ident(&self.dynast.locals.numbered(local));
                quote!(frame.#name)
            }
            (None, Location::Dynasts) => unreachable!("the dynasts are no place"),
        }
    }

    pub(super) fn field(&mut self, variable: VariableId) -> TokenStream {
        let path = self.items.path(variable);
        if self.items.is_global(variable) {
            self.used.globals = true;
            quote!(globals.#path)
        } else if self.dynast.borrowed.contains(&variable) {
            self.used.frame = true;
            let name = self.items.numbered(variable);
            quote!(frame.#name)
        } else {
            self.used.own = true;
            quote!(own.#path)
        }
    }

    /// A value that nothing will read.
    pub(super) fn unset(&mut self, sort: Sort) -> TokenStream {
        match sort {
            Sort::Value(Type::Logic(logic)) => self.items.imports.logic_value(logic, false),
            _ => {
                let ty = self.items.rust_type(sort);
                quote!(#ty::default())
            }
        }
    }

    pub(super) fn associated(&mut self, ty: Type, name: &str) -> TokenStream {
        let (ty, name) = (self.items.imports.ty(ty), ident(name));
        quote!(#ty::#name)
    }

    /// A call of `operation`, without any `?` after it.
    pub(super) fn call(&mut self, operation: Operation, operands: Vec<TokenStream>) -> TokenStream {
        self.call_by_name(operation, operation.name(), operands)
    }

    /// As [`Self::call`], but of the function with this `spelling`, in place of the operation's own.
    pub(super) fn call_by_name(
        &mut self,
        operation: Operation,
        spelling: &'static str,
        mut operands: Vec<TokenStream>,
    ) -> TokenStream {
        let name = ident(spelling);
        let function = match (operation, operation.callee()) {
            (Operation::Part(number) | Operation::WordLoop(number), _) => {
                operands = self.handed_on();
                self.helper_name(operation, number).into_token_stream()
            }
            (_, Callee::Receiver) => {
                let receiver = operands.remove(0);
                quote!(#receiver.#name)
            }
            (_, Callee::Runtime) => {
                self.used.rt = true;
                quote!(rt.#name)
            }
            (_, Callee::Type(ty)) => self.associated(ty, spelling),
            (Operation::Some, _) => quote!(#name),
            _ => self.items.imports.item(spelling).into_token_stream(),
        };
        quote!(#function(#(#operands),*))
    }

    /// The function for a part, or for a loop in words.
    pub(super) fn helper_name(&self, operation: Operation, number: usize) -> Ident {
        format_ident!("{}_{}_{number}", self.named.function, operation.name())
    }
}

/// `whole`, which is an operator's expression, given its `operands` as tokens.
pub(super) fn joined(whole: &Expression, operands: Vec<TokenStream>) -> TokenStream {
    let mut operands = (operands.into_iter().enumerate())
        .map(|(index, tokens)| if whole.encloses(index) { quote!((#tokens)) } else { tokens });
    let (first, second) = (operands.next(), operands.next());
    match whole.node {
        Node::Binary(operator, _) => {
            let operator = symbol(operator.symbol());
            quote!(#first #operator #second)
        }
        _ if whole.sort == Sort::Test => quote!(!#first),
        _ => quote!(-#first),
    }
}

/// An operator such as `<=`.
pub(super) fn symbol(characters: &str) -> TokenStream {
    let spacing =
        |index| if index + 1 < characters.len() { Spacing::Joint } else { Spacing::Alone };
    characters
        .char_indices()
        .map(|(index, character)| TokenTree::from(Punct::new(character, spacing(index))))
        .collect()
}
