//! Lines -> a function each, and a table of them.

use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::value::{Condition, Value};
use super::{Clause, Command, Expression, Line, Operator, Program};
use crate::guests::rust::expression::{Chain, Integer};
use crate::guests::rust::sequence::Sequence;
use crate::guests::rust::uses_io;
use crate::guests::{Parsed, Rust};
use crate::output::names::ident;

impl Parsed for Program {
    fn size(&self) -> usize {
        self.0.iter().map(|line| 3 + line.clauses.len() + line.commands.len()).sum()
    }

    fn emit(&self, rust: &mut Rust) {
        rust.run(quote!(run_lines(io, LINES)));
        // `run_lines` makes the bag, so `run` never needs a first value for it.
        rust.share("bag", quote!(Bag), quote!());
        let entries: Vec<_> = self.0.iter().map(|line| add_function(line, rust)).collect();
        rust.add(quote! {
            /// The bag starts with one copy of each.
            static LINES: &[Line] = &[#(#entries),*];
        });
    }
}

/// Gives the line's entry in the table.
fn add_function(line: &Line, rust: &mut Rust) -> TokenStream {
    let body = Lowering { rust }.body(line);
    let name = format_ident!("line_{}", line.number.digits());
    let text = format!(" {}", rust.quoted(line.span));
    let function = rust.function(&name, &quote!(Flow<Fate>), &body);
    rust.add(quote!(#[doc = " ```text"] #[doc = #text] #[doc = " ```"] #function));
    let number = Integer::literal(&line.number).argument();
    let position = rust.at(line.span.start as usize);
    quote!(Line::new(#number, #name, #position))
}

struct Lowering<'a, 'r> {
    rust: &'a mut Rust<'r>,
}

impl Lowering<'_, '_> {
    fn body(&mut self, line: &Line) -> TokenStream {
        let mut any = |wanted| {
            let clauses = line.clauses.iter().filter(|(clause, _)| *clause == wanted);
            let conditions = clauses.map(|(_, condition)| self.condition(condition, false));
            let Chain { setup, last, .. } =
                conditions.reduce(|left, right| left.joined(Operator::Or, right))?.chain;
            Some((setup, last))
        };
        let [defer, again, forget] = [Clause::Defer, Clause::Again, Clause::Forget].map(&mut any);
        let fate = if again.is_some() { quote!(fate) } else { quote!(Fate::Done) };
        let defer =
            defer.map(|(setup, test)| quote!(#setup if #test { return Ok(Fate::Deferred); }));
        let again = again.map(
            |(setup, test)| quote!(#setup let fate = if #test { Fate::Kept } else { Fate::Done };),
        );
        let forget = forget.map(|(setup, test)| quote!(#setup if #test { return Ok(#fate); }));

        let mut sequence = Sequence::default();
        for command in &line.commands {
            let statement = self.command(command);
            sequence.push(self.rust, statement);
        }
        let commands = sequence.finish();
        quote!(#defer #again #forget #commands Ok(#fate))
    }

    fn command(&mut self, command: &Command) -> TokenStream {
        match command {
            Command::Print(text) => {
                let pieces = self.value(text).into_pieces();
                let pieces = quote!(&[#(&#pieces),*]);
                if uses_io(&pieces) {
                    quote!(let text = join(#pieces); bag.print(io, &[&text])?;)
                } else {
                    quote!(bag.print(io, #pieces)?;)
                }
            }
            Command::Add { line, times, .. } => {
                let line = self.number(line).argument();
                let times =
                    times.as_ref().map_or(Integer::Word(1), |times| self.number(times)).argument();
                quote!(bag.add_copies(#line, #times);)
            }
        }
    }

    fn number(&mut self, expression: &Expression) -> Integer {
        self.value(expression).into_number()
    }

    /// A negation is carried down to the single tests.
    fn condition(&mut self, expression: &Expression, is_negated: bool) -> Condition {
        match expression {
            Expression::Not(operand) => self.condition(operand, !is_negated),
            // As a comparison, because lints take `|| true` for a slip.
            &Expression::Truth(truth) => Condition::simple(
                Integer::Word((truth != is_negated).into()).method("is_equal_to", Integer::Word(1)),
                false,
            ),
            Expression::Chain(first, rest) if matches!(rest[0].0, Operator::Or | Operator::And) => {
                let connective = if (rest[0].0 == Operator::Or) != is_negated {
                    Operator::Or
                } else {
                    Operator::And
                };
                let first = self.condition(first, is_negated);
                rest.iter().fold(first, |left, (_, _, right)| {
                    left.joined(connective, self.condition(right, is_negated))
                })
            }
            _ => match self.operations(expression, is_negated) {
                Value::Truth(condition) => condition,
                value => {
                    let line = value.into_number().argument();
                    Condition::simple(Chain::new(quote!(bag.has(#line))), is_negated)
                }
            },
        }
    }

    fn value(&mut self, expression: &Expression) -> Value {
        self.operations(expression, false)
    }

    /// If the value is a comparison's, it `is_negated`.
    fn operations(&mut self, expression: &Expression, is_negated: bool) -> Value {
        match expression {
            Expression::Number(number) => Value::Number(Integer::literal(number)),
            Expression::Text(text) => Value::Text(vec![quote!(#text)]),
            Expression::Read => Value::Number(Integer::computed(quote!(bag.read(io)?))),
            Expression::Negated(operand) => Value::Number(self.number(operand).negated()),
            Expression::Count(line) => {
                let line = self.number(line).argument();
                Value::Number(Integer::computed(quote!(bag.count(#line))))
            }
            Expression::Character(number, offset) => {
                let number = self.number(number).argument();
                let position = self.rust.at(*offset);
                Value::Text(vec![quote!(character(#number, #position)?)])
            }
            Expression::Chain(first, rest)
                if !matches!(rest[0].0, Operator::Or | Operator::And) =>
            {
                let first = self.value(first);
                rest.iter().zip(1..).fold(first, |left, (&(operator, offset, ref right), count)| {
                    let right = self.value(right);
                    self.binary(left, operator, right, offset, is_negated && count == rest.len())
                })
            }
            Expression::Truth(_) | Expression::Not(_) | Expression::Chain(..) => {
                Value::Truth(self.condition(expression, is_negated))
            }
        }
    }

    fn binary(
        &self,
        left: Value,
        operator: Operator,
        right: Value,
        offset: usize,
        is_negated: bool,
    ) -> Value {
        if operator == Operator::Plus
            && [&left, &right].iter().any(|side| matches!(side, Value::Text(_)))
        {
            let mut pieces = left.into_pieces();
            pieces.extend(right.into_pieces());
            return Value::Text(pieces);
        }
        let (left, right) = (left.into_number(), right.into_number());
        let (method, is_opposite) = match operator {
            Operator::Plus => return Value::Number(Integer::Computed(left.method("plus", right))),
            Operator::Minus => {
                return Value::Number(Integer::Computed(left.method("minus", right)));
            }
            Operator::Times => {
                return Value::Number(Integer::Computed(left.method("times", right)));
            }
            Operator::Divide | Operator::Remainder => {
                let method =
                    ident(if operator == Operator::Divide { "divided_by" } else { "remainder" });
                let (right, position) = (right.argument(), self.rust.at(offset));
                let chain = left
                    .receiver()
                    .then(&right, |left, _| quote!(#left.#method(#right, #position)?));
                return Value::Number(Integer::Computed(chain));
            }
            Operator::Equal => ("is_equal_to", false),
            Operator::Unequal => ("is_equal_to", true),
            Operator::Below => ("is_below", false),
            Operator::AtLeast => ("is_below", true),
            Operator::Above => ("is_above", false),
            Operator::AtMost => ("is_above", true),
            Operator::Or | Operator::And => unreachable!("`condition` takes these chains"),
        };
        Value::Truth(Condition::simple(left.method(method, right), is_opposite != is_negated))
    }
}
