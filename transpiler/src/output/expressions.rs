//! Writes the IR's expressions as tokens, on exact integers.
//!
//! An `Int` is not `Copy`, and a variable's short name is a `&mut` to its field. So most of the
//! work here is to put `&`, `*` or `.clone()` in the right places, according to the [`Usage`] of
//! each expression.

use proc_macro2::{Ident, Literal, Punct, Spacing, TokenStream};
use quote::{ToTokens, TokenStreamExt, format_ident, quote};

use super::functions::Writer;
use super::names::{ident, integer_literal};
use crate::front_end::source::{Position, abridged};
use crate::front_end::tree::{Type, VariableId};
use crate::middle::ir::{
    Access, Callee, Expression, Location, Node, Operation, Operator, Precedence, Sort,
};

/// How the surrounding Rust uses an expression. The examples are for a variable whose short name
/// `x` is a `&mut` to its field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Usage {
    /// The value itself is needed, to be copied, compared or assigned to: `*x`.
    Direct,
    /// An operand of arithmetic or of a call, which takes a number by value or by reference: `&x`.
    Argument,
    /// The receiver of a method, which Rust dereferences by itself: `x`.
    Receiver,
    /// An argument that must be a shared reference: `x`, or `&own.x_…` without a short name.
    Borrowed,
    /// An argument that must be a mutable reference: `x`, or `&mut own.x_…` without a short name.
    Changed,
}

impl Writer<'_, '_> {
    /// Writes `expression` for [`Usage::Direct`].
    pub(super) fn direct(&mut self, expression: &Expression) -> TokenStream {
        self.expression(expression, Usage::Direct)
    }

    /// Writes `expression` as an owned value that can be assigned to a place of this `sort`. It is
    /// cloned or converted if necessary.
    pub(super) fn owned(&mut self, expression: &Expression, sort: Sort) -> TokenStream {
        let needs_clone = expression.as_place().is_some()
            && expression.sort == sort
            && matches!(sort, Sort::INTEGER | Sort::PRIME | Sort::ARRAY)
            && !self.is_consumed(expression);
        if needs_clone {
            let place = self.expression(expression, Usage::Receiver);
            quote!(#place.clone())
        } else if sort == Sort::INTEGER {
            self.integer(expression)
        } else {
            self.direct(expression)
        }
    }

    /// Writes `number` so that its Rust type is `Int`. A literal or a prime has to be converted.
    fn integer(&mut self, number: &Expression) -> TokenStream {
        let function = match number.node {
            Node::Number(0) => return self.associated(Type::Integer, "ZERO"),
            Node::Number(_) => self.associated(Type::Integer, "new"),
            _ if number.sort == Sort::PRIME => self.associated(Type::Integer, "from"),
            _ => return self.direct(number),
        };
        let number = self.expression(number, Usage::Argument);
        quote!(#function(#number))
    }

    /// Writes `expression` with the `&`, `&mut` or `*` that its `usage` needs.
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
            Usage::Argument | Usage::Direct if is_reference => quote!(*#bare),
            Usage::Borrowed if !is_reference => quote!(&#bare),
            Usage::Changed if !is_reference => quote!(&mut #bare),
            _ => bare,
        }
    }

    /// Whether `expression` is a local that is read only here, and so can be moved.
    fn is_consumed(&self, expression: &Expression) -> bool {
        matches!(expression.node, Node::Local(local) if self.function.consumed.contains(&local))
    }

    /// Writes `expression` with nothing before it to borrow or dereference it.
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
                let own = &self.named.own;
                let path = self.items.path(*variable);
                quote!(rt.odd_start(|odd: &#own| &odd.#path))
            }
            Node::Privates => self.privates(),
            Node::NoPrivates => self.no_privates(),
            Node::Position(span) => {
                let at = self.items.imports.item("at");
                let Position { line, column } = self.items.source.position(span.start);
                let [line, column] = [line, column].map(Literal::u32_unsuffixed);
                quote!(#at(#line, #column))
            }
            Node::Name(variable) => {
                let declared_at = self.items.program.variables[*variable].declared_at;
                let name = abridged(self.items.source.slice(declared_at));
                quote!(#name)
            }
            Node::Opposite(_) | Node::Binary(..) => {
                let operands =
                    (0..expression.operands().len()).map(|index| self.operand(expression, index));
                with_operator(expression, operands.collect())
            }
            Node::Call(operation, operands) => {
                let mut arguments = Vec::new();
                for (index, operand) in operation.arguments(operands).iter().enumerate() {
                    arguments.push(self.argument(*operation, index, operand));
                }
                let call = self.call(*operation, arguments);
                if operation.can_end_program() { quote!(#call?) } else { call }
            }
        }
    }

    /// Writes the operand at `index` of `whole`, which is a unary or a binary operator.
    fn operand(&mut self, whole: &Expression, index: usize) -> TokenStream {
        let operands = whole.operands();
        let operand = &operands[index];
        let is_equality =
            matches!(whole.node, Node::Binary(Operator::Equal | Operator::Unequal, _));
        if whole.precedence() == Precedence::Comparison && operand.sort.is_number() {
            // The runtime compares two `Int`s or two `Prime`s, and an `Int` with a literal only for
            // equality.
            let needs_no_conversion = operands.iter().all(|side| side.sort == Sort::PRIME)
                || (is_equality && index == 1 && operand.as_number().is_some());
            if needs_no_conversion { self.direct(operand) } else { self.integer(operand) }
        } else if index == 0 && operands.iter().all(|operand| operand.as_number().is_some()) {
            // Two bare literals would use Rust's own arithmetic, which could overflow.
            self.integer(operand)
        } else {
            self.expression(operand, Usage::Argument)
        }
    }

    /// Writes `operand` as the argument at `index` of a call of `operation`.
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
                let huge = self.items.imports.item("huge");
                let digits = number.digits();
                return quote!(#huge(#digits));
            }
            _ if index == 0 && operation.callee() == Callee::Receiver => Usage::Receiver,
            _ if operation.changes(index) => Usage::Changed,
            _ if operation.borrows(index) => Usage::Borrowed,
            _ => Usage::Argument,
        };
        self.expression(operand, usage)
    }

    /// Writes a variable or a local: by its name in this function if it has one, and otherwise as a
    /// field.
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

    /// Writes `variable` as a field of `globals`, `frame` or `own`.
    pub(super) fn field(&mut self, variable: VariableId) -> TokenStream {
        let path = self.items.path(variable);
        if self.items.is_global(variable) {
            self.used.globals = true;
            quote!(globals.#path)
        } else if self.dynast.inlined_privates.contains(&variable) {
            self.used.frame = true;
            let name = self.items.numbered(variable);
            quote!(frame.#name)
        } else {
            self.used.own = true;
            quote!(own.#path)
        }
    }

    /// Writes some value of this `sort`, as the first value of a local where nothing will read it.
    pub(super) fn unset(&mut self, sort: Sort) -> TokenStream {
        match sort {
            Sort::Value(Type::Logic(logic)) => self.items.imports.logic_value(logic, false),
            _ => {
                let ty = self.items.rust_type(sort);
                quote!(#ty::default())
            }
        }
    }

    /// Writes the path to an associated item of the runtime's type for `ty`, such as `Int::ZERO`.
    pub(super) fn associated(&mut self, ty: Type, name: &str) -> TokenStream {
        let ty = self.items.imports.ty(ty);
        let name = ident(name);
        quote!(#ty::#name)
    }

    /// Writes a call of `operation`, without any `?` after it.
    pub(super) fn call(&mut self, operation: Operation, operands: Vec<TokenStream>) -> TokenStream {
        self.call_by_name(operation, operation.name(), operands)
    }

    /// Writes a call as [`Self::call`] does, but with `spelling` in place of the operation's own
    /// name.
    pub(super) fn call_by_name(
        &mut self,
        operation: Operation,
        spelling: &'static str,
        mut operands: Vec<TokenStream>,
    ) -> TokenStream {
        let name = ident(spelling);
        let function = match (operation, operation.callee()) {
            (Operation::Part(number) | Operation::WordLoop(number), _) => {
                operands = self.forwarded_parameters();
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

    /// The name of the function for a part or for a loop in words, such as `dynast_1_part_2`.
    pub(super) fn helper_name(&self, operation: Operation, number: usize) -> Ident {
        format_ident!("{}_{}_{number}", self.named.function, operation.name())
    }
}

/// Writes `whole`, which is a unary or a binary operator, given the tokens of its `operands`. It
/// adds parens where precedence needs them.
pub(super) fn with_operator(whole: &Expression, mut operands: Vec<TokenStream>) -> TokenStream {
    for (index, operand) in operands.iter_mut().enumerate() {
        if whole.encloses(index) {
            *operand = quote!((#operand));
        }
    }
    let first = &operands[0];
    match whole.node {
        Node::Binary(operator, _) => {
            let operator = symbol(operator.symbol());
            let second = &operands[1];
            quote!(#first #operator #second)
        }
        _ if whole.sort == Sort::Test => quote!(!#first),
        _ => quote!(-#first),
    }
}

/// The tokens of an operator such as `<=`.
pub(super) fn symbol(characters: &str) -> TokenStream {
    let mut tokens = TokenStream::new();
    for (index, character) in characters.char_indices() {
        let is_last = index + 1 == characters.len();
        let spacing = if is_last { Spacing::Alone } else { Spacing::Joint };
        tokens.append(Punct::new(character, spacing));
    }
    tokens
}
