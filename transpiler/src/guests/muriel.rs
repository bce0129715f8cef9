//! Muriel: statements over typed variables, up to the first `@`. The parser is the runtime's.

use std::collections::BTreeSet;

use oozly_rt::guests::muriel::syntax::{
    Flaw, Instruction, Mistake, NESTING, Number, Operator, Origin, Parser, Text,
};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::decimal::Decimal;
use super::rust::expression::Integer;
use super::rust::sequence::Sequence;
use super::rust::{bytes, uses_io};
use super::{Language, Parsed, Rust, STATEMENTS, Settings, scanner};
use crate::front_end::diagnostic::{Message, Report};
use crate::front_end::source::{Source, Span};

pub(super) const LANGUAGE: Language = Language {
    name: "muriel",
    title: "Muriel",
    extensions: &["mur"],
    settings: &[],
    imports: &[(
        "muriel",
        &["decimal", "execute", "join", "length", "number", "quotify", "substring"],
    )],
    resemblance: None,
    parse,
};

/// Operands in one instruction. It has to be one function, and with more, rustc takes minutes.
const OPERANDS: usize = 1_000;

struct Program(Vec<(Instruction, Span)>);

fn parse(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let mut parser = Parser::new(source.bytes(), Origin::File);
    let mut instructions = Vec::new();
    while !matches!(instructions.last(), Some((Instruction::Execute(_), _))) {
        match parser.instruction() {
            Ok(Some((instruction, range))) => instructions.push((instruction, Span::new(range))),
            Ok(None) => break,
            Err(Mistake { offset, flaw }) => {
                report.add(match flaw {
                    Flaw::Expected(what) => scanner::expected(source, offset, what),
                    Flaw::InString(flaw) => scanner::misplaced(source, offset, flaw),
                    Flaw::TooDeep => Message::limit(
                        source.character_at(offset),
                        "operands are nested too deeply",
                        NESTING,
                        "levels",
                    ),
                });
                break;
            }
        }
    }
    Box::new(Program(instructions))
}

impl Parsed for Program {
    fn emit(&self, rust: &mut Rust) {
        let sizes = self.0.iter().map(|(instruction, _)| instruction.operands());
        if sizes.clone().any(|size| size > OPERANDS) || sizes.sum::<usize>() > STATEMENTS {
            return evaluate_all(rust);
        }
        let mut lowering = Lowering { rust, letters: BTreeSet::new() };
        let lower = |(instruction, span): &(_, Span)| {
            lowering.instruction(instruction, span.start as usize)
        };
        let statements = self.0.iter().map(lower).collect::<Vec<_>>();
        let letters = lowering.letters;
        if !letters.is_empty() {
            rust.share("v", quote!(Variables), quote!(Variables::default()));
        }
        let mut sequence = Sequence::default();
        for ((instruction, span), statement) in self.0.iter().zip(statements) {
            let comment = rust.comment(&rust.quoted(*span));
            sequence.push_heavy(rust, quote!(#comment #statement), instruction.operands());
        }
        let statements = sequence.finish();
        rust.run(quote!(#statements Ok(())));

        if !letters.is_empty() {
            let fields = letters.iter().map(|&letter| {
                let (doc, name) = (format!(" `{}`", char::from(letter)), field(letter));
                let ty = if letter.is_ascii_lowercase() { quote!(Int) } else { quote!(Vec<u8>) };
                quote!(#[doc = #doc] #name: #ty,)
            });
            rust.add(quote! {
                /// The variables, which start as 0 or empty. A program that `@` runs has its own.
                #[derive(Default, PartialEq)]
                struct Variables { #(#fields)* }
            });
        }
    }
}

fn evaluate_all(rust: &mut Rust) {
    let comment =
        rust.comment("The program is too large for rustc, so the evaluator runs all of it.");
    let text = rust.source.bytes();
    let is_kept = |&(at, _): &(usize, &u8)| !text[at..].starts_with(b"\r\n");
    let text: Vec<_> = text.iter().enumerate().filter(is_kept).map(|(_, &byte)| byte).collect();
    let (text, position) = (bytes(&text), rust.at(0));
    rust.run(quote!(#comment execute(io, #text.to_vec(), #position)));
}

fn field(letter: u8) -> Ident {
    let kind = if letter.is_ascii_lowercase() { "integer" } else { "string" };
    format_ident!("{kind}_{}", char::from(letter.to_ascii_lowercase()))
}

enum Bytes {
    Slice(TokenStream),
    Place(TokenStream),
    Vector(TokenStream),
}

impl Bytes {
    fn borrowed(self) -> TokenStream {
        match self {
            Self::Slice(slice) => slice,
            Self::Place(vector) | Self::Vector(vector) => quote!(&#vector),
        }
    }

    fn owned(self) -> TokenStream {
        match self {
            Self::Slice(slice) => quote!(#slice.to_vec()),
            Self::Place(place) => quote!(#place.clone()),
            Self::Vector(vector) => vector,
        }
    }
}

struct Lowering<'a, 'r> {
    rust: &'a Rust<'r>,
    letters: BTreeSet<u8>,
}

impl Lowering<'_, '_> {
    fn instruction(&mut self, instruction: &Instruction, offset: usize) -> TokenStream {
        match instruction {
            Instruction::SetNumber(letter, value) => {
                let variable = self.variable(*letter);
                let value = self.number(value).owned();
                quote!(#variable = #value;)
            }
            Instruction::SetText(letter, value) => {
                let variable = self.variable(*letter);
                let value = self.text(value).owned();
                quote!(#variable = #value;)
            }
            Instruction::Print(text) => {
                let text = self.text(text).borrowed();
                if uses_io(&text) {
                    quote!(let text = join(&[#text]); io.print(&text)?;)
                } else {
                    quote!(io.print(#text)?;)
                }
            }
            Instruction::Execute(text) => {
                let (text, position) = (self.text(text).owned(), self.rust.at(offset));
                quote!(let successor = #text; execute(io, successor, #position)?;)
            }
        }
    }

    fn variable(&mut self, letter: u8) -> TokenStream {
        self.letters.insert(letter);
        let field = field(letter);
        quote!(v.#field)
    }

    fn number(&mut self, number: &Number) -> Integer {
        match number {
            Number::Literal(digits) => {
                Integer::literal(&Decimal::new(&self.rust.source.text()[digits.clone()]))
            }
            Number::Variable(letter) => Integer::Place(self.variable(*letter)),
            Number::Negated(operand) => self.number(operand).negated(),
            Number::Parsed(text, offset) => {
                let text = self.text(text).borrowed();
                let position = self.rust.at(*offset);
                Integer::computed(quote!(number(#text, #position)?))
            }
            Number::Length(text) => {
                let text = self.text(text).borrowed();
                Integer::computed(quote!(length(#text)))
            }
            Number::Chain(first, rest) => {
                rest.iter().fold(self.number(first), |left, (operator, right)| {
                    let right = self.number(right);
                    match operator {
                        Operator::Plus => Integer::Computed(left.method("plus", right)),
                        Operator::Minus => Integer::Computed(left.method("minus", right)),
                        Operator::Times => Integer::Computed(left.method("times", right)),
                        Operator::Equal => Integer::one_if(left.method("is_equal_to", right)),
                        Operator::Above => Integer::one_if(left.method("is_above", right)),
                        Operator::Below => Integer::one_if(left.method("is_below", right)),
                    }
                })
            }
        }
    }

    fn text(&mut self, text: &Text) -> Bytes {
        match text {
            Text::Literal(literal) => Bytes::Slice(bytes(literal).into_token_stream()),
            Text::Variable(letter) => Bytes::Place(self.variable(*letter)),
            Text::Input => Bytes::Vector(quote!(io.read_line()?)),
            Text::Decimal(number) => {
                let number = self.number(number).argument();
                Bytes::Vector(quote!(decimal(#number)))
            }
            Text::Quotified(text) => {
                let text = self.text(text).borrowed();
                Bytes::Vector(quote!(quotify(#text)))
            }
            Text::Substring(operands, offset) => {
                let text = self.text(&operands.0).borrowed();
                let position = self.rust.at(*offset);
                let [start, end] =
                    [&operands.1, &operands.2].map(|bound| self.number(bound).argument());
                Bytes::Slice(quote!(substring(#text, #start, #end, #position)?))
            }
            Text::Joined(pieces) => {
                let pieces = pieces.iter().map(|piece| self.text(piece).borrowed());
                Bytes::Vector(quote!(join(&[#(#pieces),*])))
            }
        }
    }
}
