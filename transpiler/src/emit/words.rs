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

use super::entries::{Access, Entries, Entry};
use super::expressions::joined;
use super::functions::Writer;
use super::names::{ident, word};
use crate::ir::{
    Action, Callee, Expression, Node, Operation, Operator, Point, Sort, State, Statement, WordLoop,
};
use crate::tree::Type;

pub(super) struct WordWriter<'a, 'items> {
    exact: Writer<'a, 'items>,
    counters: &'a BTreeSet<State>,
    entries: Entries<'a>,
    /// Of the statement that is being spelled.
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
        let (entries, counters) = (Entries::of(&words.body), &words.counters);
        let mut this = Self { exact, counters, entries, point: 0, reach: Reach::Window };
        let name = this.exact.helper_name(Operation::WordLoop(words.number), words.number);
        let arrays = Vec::from_iter(this.entries.arrays().map(|array| this.exact.place(array)));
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
            outer.walk(&mut |statement| bound.extend(statement.bound().map(State::Local)));
        }
        let (places, written) = (Statement::mentions(&words.body), Statement::writes(&words.body));
        for &array in &words.empty_arrays {
            let array = self.exact.field(array);
            inside.extend(quote!(if !#array.is_untouched() { return Ok(0); }));
        }
        // Nothing may be taken from its place before the last check.
        inside.extend(places.difference(&bound).filter_map(|&place| self.check(place)));
        inside.extend(places.iter().filter_map(|&place| self.load(place, bound.contains(&place))));
        let (repetition, end) = (self.repetition(&words.body), word(words.end.into()));
        inside.extend(quote!(let point = 'words: { #repetition Ok(#end) };));
        inside.extend(places.intersection(&written).filter_map(|&place| self.put_back(place)));
        inside.extend(quote!(point));
        self.exact.add(quote!(#[inline(never)] fn #name), true, quote!(<u32>), inside);
    }

    fn sort(&self, place: State) -> Sort {
        match place {
            State::Variable(variable) => {
                Sort::Value(self.exact.items.program.variables[variable].ty)
            }
            State::Local(local) => self.exact.dynast.locals[local].sort,
            State::Dynasts => Sort::Other,
        }
    }

    /// What the loop calls its own copy of `place`.
    fn name(&self, place: State) -> Ident {
        match place {
            State::Variable(variable) => self.exact.items.numbered(variable),
            State::Local(local) => ident(&self.exact.dynast.locals.numbered(local)),
            State::Dynasts => unreachable!("the dynasts are no place"),
        }
    }

    fn check(&mut self, place: State) -> Option<TokenStream> {
        let (name, home) = (self.name(place), self.exact.place(place));
        match self.sort(place) {
            _ if self.counters.contains(&place) => {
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
    fn load(&mut self, place: State, is_bound: bool) -> Option<TokenStream> {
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

    fn slice(&mut self, array: State) -> TokenStream {
        let home = self.exact.place(array);
        let (is_stored, sites) = (self.entries.stores_into(array), self.entries.site_count(array));
        let sites = Literal::usize_unsuffixed(sites);
        self.exact.used.rt |= is_stored;
        match (self.reach, is_stored) {
            (Reach::Window, false) => quote!(#home.words()),
            (Reach::Window, true) => quote!(#home.words_mut(rt.credit())),
            (Reach::Pages, false) => quote!(#home.paged::<#sites>()),
            (Reach::Pages, true) => quote!(#home.paged_mut::<#sites>(rt.credit())),
        }
    }

    fn put_back(&mut self, place: State) -> Option<TokenStream> {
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
                    place.as_place().is_some_and(|place| self.counters.contains(&place));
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

    fn borrow_again(&mut self, array: State) -> TokenStream {
        let (name, slice) = (self.name(array), self.slice(array));
        quote!(#name = #slice;)
    }

    /// Of the entry that a load or a store names.
    fn entry(&mut self, operands: &[Expression], wanted: Wanted) -> TokenStream {
        let entry = Entry::new(operands);
        let (array, base) = (self.value(entry.array), self.value(entry.base));
        let (offset, site) =
            (word(entry.offset), Literal::usize_unsuffixed(self.entries.site(entry)));
        let copied = (wanted == Wanted::Value).then(|| quote!(.copied()));
        let found = match (self.reach, self.entries.access(entry), wanted) {
            (Reach::Pages, _, Wanted::Value) => quote!(#array.get(#site, base, #offset)),
            (Reach::Pages, _, Wanted::Cell) => quote!(#array.cell(#site, base, #offset)),
            (_, Access::Get, _) => quote!(#array.get(base, #offset)),
            (_, Access::Cell, _) => quote!(#array.cell(base, #offset) #copied),
            (_, Access::CellOfPair(side), _) => {
                let (lower, side) = (word(entry.offset - side), word(side));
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
            Node::Variable(variable) => self.name(State::Variable(*variable)).into_token_stream(),
            Node::Local(local) => self.name(State::Local(*local)).into_token_stream(),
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
        if operation == Operation::Get {
            return self.entry(operands, Wanted::Value);
        }
        let arguments = match operation {
            // A blank dynast has no variables to copy, and one that exists no fault to report.
            Operation::MakeSuccessor => &operands[..1],
            Operation::MakeSuccessorFrom | Operation::AmpleProduct => &operands[..2],
            _ => operation.arguments(operands),
        };
        let mut values: Vec<_> = arguments.iter().map(|operand| self.value(operand)).collect();
        self.exact.used.rt |= operation.callee() == Callee::Runtime;
        match (operation, &mut values[..]) {
            (Operation::Myself, _) => self.or_hand_over(quote!(rt.label_word())),
            (Operation::Read, _) => self.or_stop(quote!(rt.read())),
            (Operation::Random, _) => quote!(rt.random()),
            (Operation::Progress, _) => self.or_hand_over(quote!(rt.progress().word())),
            (Operation::Divide | Operation::TryDivide, [dividend, divisor, limit, ..]) => {
                self.or_hand_over(quote!(rt.divide_words(#dividend, #divisor, #limit)))
            }
            (Operation::ReduceWords(_), [.., number]) => {
                *number = quote!(&mut #number);
                let call = self.exact.call(operation, values);
                self.or_hand_over(call)
            }
            (Operation::AmpleProduct, [left, right]) => quote!(rt.ample_word(#left, #right)),
            (Operation::IsSearchSure, [stride, _]) => {
                self.or_hand_over(quote!(rt.is_search_sure_at_once(#stride)))
            }
            (Operation::MakeSuccessor, [stride]) => {
                self.or_hand_over(quote!(rt.make_blank_successor(#stride)))
            }
            (Operation::MakeSuccessorFrom, [source, stride]) => {
                self.or_hand_over(quote!(rt.make_blank_successor_from(#source, #stride)))
            }
            // The exact version reports the fault.
            (Operation::Assigned(_), [variable, _]) => self.or_hand_over(variable.clone()),
            (Operation::Remain, [rounds]) => self.or_hand_over(quote!(#rounds.remain_at_once())),
            (Operation::AssignNext, [primes, prime]) => {
                quote!(#primes.assign_next_word(&mut #prime))
            }
            (Operation::HoldsIndex, [_, index]) => {
                let entry = self.entry(operands, Wanted::Value);
                let from = self.exact.associated(Type::CONDITION, "from");
                quote!(#from(#entry == #index))
            }
            (Operation::PrimeOrTwo | Operation::PrimeOrFlag, [_, flag @ ..]) => {
                flag.iter_mut().for_each(|flag| *flag = quote!(&mut #flag));
                let prime = self.exact.call(operation, values);
                self.or_hand_over(quote!(#prime.word()))
            }
            _ if operation.can_end_program() => {
                let call = self.exact.call(operation, values);
                self.or_stop(call)
            }
            _ => self.exact.call(operation, values),
        }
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
        let (unwrap, point) =
            (self.exact.items.imports.item("word_or_hand_over"), word(self.point.into()));
        quote!(#unwrap!(#option, 'words, #point))
    }

    fn or_stop(&mut self, flow: TokenStream) -> TokenStream {
        let unwrap = self.exact.items.imports.item("value_or_stop");
        quote!(#unwrap!(#flow, 'words))
    }
}
