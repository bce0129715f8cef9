//! A loop in words, as a function of its own.
//!
//! It copies each number that it uses to a local, and borrows each array. However its loop ends, it
//! then puts back what it has changed, and gives the point at which the exact version is to go on.
//! That is 0 if some number was too large for it to start.
//!
//! A loop with arrays is spelt twice, since one that could look outside their windows would be up to
//! twice as slow within them.

use std::collections::BTreeSet;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::expressions::joined;
use super::functions::Writer;
use super::names::{ident, integer_literal};
use crate::front_end::tree::Type;
use crate::middle::ir::{
    Action, Callee, Expression, Location, Lookup, Node, Operation, Operator, Point, Sort,
    Statement, WordForm, WordLoop,
};

pub(super) struct WordWriter<'a, 'items> {
    exact: Writer<'a, 'items>,
    words: &'a WordLoop,
    /// The point of the statement that is being spelled.
    point: Point,
    reach: Reach,
}

/// Which cells of an array a loop can get at.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Window,
    Pages,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Value,
    Cell,
}

impl<'a, 'items> WordWriter<'a, 'items> {
    /// Adds the functions for `words` to the output.
    pub(super) fn add(exact: Writer<'a, 'items>, words: &'a WordLoop) {
        let mut this = Self { exact, words, point: 0, reach: Reach::Window };
        let name = this.exact.helper_name(Operation::WordLoop(words.number), words.number);
        let arrays = Vec::from_iter(words.arrays.keys().map(|&array| this.exact.place(array)));
        if arrays.is_empty() {
            return this.function(&name, TokenStream::new(), words);
        }
        let (paged, arguments) = (format_ident!("{name}_paged"), this.exact.handed_on());
        let choice = quote!(if #(!#arrays.is_in_window())||* { return #paged(#(#arguments),*); });
        this.function(&name, choice, words);
        this.reach = Reach::Pages;
        this.function(&paged, TokenStream::new(), words);
    }

    /// `inside` is what it starts with.
    fn function(&mut self, name: &Ident, mut inside: TokenStream, words: &WordLoop) {
        let mut bound = BTreeSet::new();
        for outer in &words.body {
            outer.walk(&mut |statement| bound.extend(statement.bound().map(Location::Local)));
        }
        let (places, written) = (Statement::mentions(&words.body), Statement::writes(&words.body));
        for &array in &words.empty_arrays {
            let array = self.exact.field(array);
            inside.extend(quote!(if !#array.is_untouched() { return Ok(0); }));
        }
        // Nothing may be taken from its place before the last check.
        inside.extend(places.difference(&bound).filter_map(|&place| self.check(place)));
        inside.extend(places.iter().filter_map(|&place| self.load(place, bound.contains(&place))));
        let (repetition, end) = (self.repetition(&words.body), integer_literal(words.end.into()));
        inside.extend(quote!(let point = 'words: { #repetition Ok(#end) };));
        inside.extend(places.intersection(&written).filter_map(|&place| self.put_back(place)));
        inside.extend(quote!(point));
        self.exact.add(quote!(#[inline(never)] fn #name), true, quote!(<u32>), inside);
    }

    fn sort(&self, place: Location) -> Sort {
        match place {
            Location::Variable(variable) => {
                Sort::Value(self.exact.items.program.variables[variable].ty)
            }
            Location::Local(local) => self.exact.dynast.locals[local].sort,
            Location::Dynasts => Sort::Other,
        }
    }

    /// What the loop calls its own copy of `place`.
    fn name(&self, place: Location) -> Ident {
        match place {
            Location::Variable(variable) => self.exact.items.numbered(variable),
            Location::Local(local) => ident(&self.exact.dynast.locals.numbered(local)),
            Location::Dynasts => unreachable!("the dynasts are no place"),
        }
    }

    fn check(&mut self, place: Location) -> Option<TokenStream> {
        let (name, home) = (self.name(place), self.exact.place(place));
        match self.sort(place) {
            _ if self.words.counters.contains(&place) => {
                Some(quote!(let Some(mut #name) = #home.half_word() else { return Ok(0) };))
            }
            Sort::INTEGER | Sort::PRIME => {
                Some(quote!(let Some(mut #name) = #home.word() else { return Ok(0) };))
            }
            Sort::Primes => Some(quote!(if !#home.are_words() { return Ok(0); })),
            _ => None,
        }
    }

    /// A local that `is_bound` within the loop has no value yet.
    fn load(&mut self, place: Location, is_bound: bool) -> Option<TokenStream> {
        let (name, home) = (self.name(place), self.exact.place(place));
        let value = match self.sort(place) {
            Sort::INTEGER | Sort::PRIME => is_bound.then(|| quote!(2_i64))?,
            Sort::ARRAY => self.slice(place),
            sort if is_bound => self.exact.unset(sort),
            Sort::Primes => quote!(::std::mem::take(&mut #home)),
            _ => home,
        };
        Some(quote!(let mut #name = #value;))
    }

    fn slice(&mut self, array: Location) -> TokenStream {
        let home = self.exact.place(array);
        // An array that is only assigned as a whole has no sites.
        let array_use = self.words.arrays.get(&array);
        let is_stored = array_use.is_some_and(|array_use| array_use.is_stored_into);
        let sites = array_use.map_or(0, |array_use| array_use.sites.len());
        let sites = Literal::usize_unsuffixed(sites);
        self.exact.used.rt |= is_stored;
        match (self.reach, is_stored) {
            (Reach::Window, false) => quote!(#home.words()),
            (Reach::Window, true) => quote!(#home.words_mut(rt.credit())),
            (Reach::Pages, false) => quote!(#home.paged::<#sites>()),
            (Reach::Pages, true) => quote!(#home.paged_mut::<#sites>(rt.credit())),
        }
    }

    fn put_back(&mut self, place: Location) -> Option<TokenStream> {
        let (name, home) = (self.name(place), self.exact.place(place));
        let convert = match self.sort(place) {
            Sort::INTEGER => self.exact.associated(Type::Integer, "new"),
            Sort::PRIME => self.exact.associated(Type::Prime, "known"),
            Sort::ARRAY => return None,
            _ => return Some(quote!(#home = #name;)),
        };
        Some(quote!(#home = #convert(#name);))
    }

    /// The `black_box` costs no instruction, but makes all the ways through a round meet at its end.
    /// Otherwise LLVM makes an inner loop of the short way, and slows the long one down to half.
    fn repetition(&mut self, round: &[Statement]) -> TokenStream {
        let round = self.block(round, &quote!(break;));
        quote!(loop { #round ::std::hint::black_box(()); })
    }

    /// `leave` is what a guard does when it fails.
    fn block(&mut self, block: &[Statement], leave: &TokenStream) -> TokenStream {
        block.iter().map(|statement| self.statement(statement, leave)).collect()
    }

    fn statement(&mut self, statement: &Statement, leave: &TokenStream) -> TokenStream {
        self.point = statement.point;
        let name = statement.assigned().map(|place| self.name(place));
        match &statement.action {
            Action::Assign(place, None, source) if place.sort == Sort::ARRAY => {
                let (home, value) =
                    (self.exact.whole(place), self.exact.owned(source, Sort::ARRAY));
                let again: Vec<_> = [place, source]
                    .map(|array| array.as_place().map(|array| self.borrow_again(array)))
                    .into();
                quote!(#home = #value; #(#again)*)
            }
            // The flag of a test for a quiet round. Once it is set, a branch is cheaper than the arithmetic
            // that LLVM would choose.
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
                let is_counter =
                    place.as_place().is_some_and(|place| self.words.counters.contains(&place));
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
            }) => self.store(*operation, operands),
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
                let label = syn::Lifetime::new(
                    &format!("'steps_{}", self.point),
                    proc_macro2::Span::call_site(),
                );
                let steps = self.block(steps, &quote!(break #label;));
                quote!(#label: { #steps })
            }
            Action::Repeat(round) => self.repetition(round),
            Action::HandOver => {
                let never = self.or_hand_over(quote!(None::<()>));
                quote!(#never;)
            }
            _ => unreachable!("`tune::words` leaves no other statement"),
        }
    }

    fn store(&mut self, operation: Operation, operands: &[Expression]) -> TokenStream {
        let (value, cell) = (self.value(&operands[2]), self.entry(operands, Wanted::Cell));
        let old = if self.reach == Reach::Pages { quote!(cell.get()) } else { quote!(*cell) };
        let new = match operation {
            Operation::Set => quote!(value),
            _ => self.arithmetic(Operator::Add, old, quote!(value)),
        };
        let store = match self.reach {
            Reach::Window => quote!(*cell = #new),
            Reach::Pages => quote!(cell.set(#new)),
        };
        quote!(let value = #value; let cell = #cell; #store;)
    }

    fn borrow_again(&mut self, array: Location) -> TokenStream {
        let (name, slice) = (self.name(array), self.slice(array));
        quote!(#name = #slice;)
    }

    /// The value or the cell of the entry that a load or a store with these `operands` names.
    fn entry(&mut self, operands: &[Expression], wanted: Wanted) -> TokenStream {
        let location = operands[0].as_place().expect("a loop in words has no temporary array");
        let array_use = &self.words.arrays[&location];
        let number = array_use.site_number(&operands[1]).expect("every index has a site");
        let site = &array_use.sites[number];

        let array = self.name(location);
        let base = self.value(&site.base);
        let offset = integer_literal(site.offset);
        let number = Literal::usize_unsuffixed(number);
        let copied = (wanted == Wanted::Value).then(|| quote!(.copied()));
        let found = match (self.reach, site.lookup, wanted) {
            (Reach::Pages, _, Wanted::Value) => quote!(#array.get(#number, base, #offset)),
            (Reach::Pages, _, Wanted::Cell) => quote!(#array.cell(#number, base, #offset)),
            (Reach::Window, Lookup::Get, _) => quote!(#array.get(base, #offset)),
            (Reach::Window, Lookup::Cell, _) => quote!(#array.cell(base, #offset) #copied),
            (Reach::Window, Lookup::CellOfPair { side }, _) => {
                let lower = integer_literal(site.offset - side);
                let side = integer_literal(side);
                quote!(#array.cell_of_pair(base, #lower, #side) #copied)
            }
        };
        // The index comes first, since it may borrow the same array, as in `a[a[i]]`.
        self.or_hand_over(quote!({ let base = #base; #found }))
    }

    fn value(&mut self, expression: &Expression) -> TokenStream {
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
                let (left, right) = (self.value(&operands[0]), self.value(&operands[1]));
                self.arithmetic(*operator, left, right)
            }
            Node::Opposite(_) | Node::Binary(..) => joined(
                expression,
                expression.operands().iter().map(|operand| self.value(operand)).collect(),
            ),
            Node::Call(operation, operands) => self.call(*operation, operands),
            _ => self.exact.bare(expression),
        }
    }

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

    /// A call of the function `name`, on whatever `operation` is called on.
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
            let is_lent = operation.changes(index) && !is_receiver;
            arguments.push(if is_lent { quote!(&mut #value) } else { value });
        }
        self.exact.call_by_name(operation, name, arguments)
    }

    /// An [`Operation::Get`] or an [`Operation::HoldsIndex`].
    fn load_entry(&mut self, operation: Operation, operands: &[Expression]) -> TokenStream {
        let entry = self.entry(operands, Wanted::Value);
        if operation == Operation::Get {
            return entry;
        }
        let index = self.value(&operands[1]);
        let from = self.exact.associated(Type::CONDITION, "from");
        quote!(#from(#entry == #index))
    }

    fn arithmetic(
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

    fn or_hand_over(&mut self, option: TokenStream) -> TokenStream {
        let (unwrap, point) = (
            self.exact.items.imports.item("word_or_hand_over"),
            integer_literal(self.point.into()),
        );
        quote!(#unwrap!(#option, 'words, #point))
    }

    fn or_stop(&mut self, flow: TokenStream) -> TokenStream {
        let unwrap = self.exact.items.imports.item("value_or_stop");
        quote!(#unwrap!(#flow, 'words))
    }
}
