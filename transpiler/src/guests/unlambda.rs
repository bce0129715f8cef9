//! Unlambda 2: text -> one term, with equal parts shared -> a constant of named combinators.
//!
//! Sharing changes nothing, because a term is evaluated afresh wherever it is used.

use std::collections::HashMap;

use oozly_rt::guests::unlambda::Term;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::rust::{bytes, index};
use super::scanner::expected;
use super::{Language, Parsed, Rust, Settings};
use crate::front_end::diagnostic::{Message, Report};
use crate::front_end::source::{Source, abridged};

pub(super) const LANGUAGE: Language = Language {
    name: "unlambda",
    title: "Unlambda",
    extensions: &["unl"],
    settings: &[],
    imports: &[
        (
            "unlambda::Term",
            &[
                "Apply", "CallCc", "Compare", "Delay", "Exit", "I", "K", "Packed", "Print", "Read",
                "Reprint", "S", "Shared", "V",
            ],
        ),
        ("unlambda", &["Term", "evaluate"]),
    ],
    resemblance: None,
    parse,
};

/// A part with more built-ins than this is written only once.
const REPEATED: usize = 3;

/// Lists within lists in one part.
const DEPTH: usize = 8;

/// Distinct applications. A program with more is packed, because rustc would take minutes.
const APPLICATIONS: usize = 80_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Node {
    BuiltIn(Term),
    Application(usize, usize),
}

#[derive(Default)]
struct Program {
    /// Each is distinct, and comes after its parts. The last is the whole.
    nodes: Vec<Node>,
    /// The term with no spaces or comments.
    packed: Vec<u8>,
    /// The offset of each `#` that starts a comment, and last, of the end of the term.
    comments: Vec<usize>,
}

fn parse(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    Box::new(term(source).map_err(|message| report.add(*message)).unwrap_or_default())
}

/// Reads one expression. What follows it is never looked at.
fn term(source: &Source) -> Result<Program, Box<Message>> {
    let (mut program, mut numbers) = (Program::default(), HashMap::new());
    // For each application that has begun, its offset, and its operator once that is complete.
    let (mut open, mut rest) = (Vec::new(), source.bytes());
    loop {
        let offset = source.bytes().len() - rest.len();
        let (lexeme, length) = match rest {
            [b'#', ..] => {
                (&[][..], rest.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r')).count())
            }
            [b'\t'..=b'\r' | b' ', ..] => (&[][..], 1),
            [sign @ (b'.' | b'?'), b'\r', b'\n', ..] => (&[*sign, b'\n'][..], 3),
            [b'.' | b'?', _, ..] => (&rest[..2], 2),
            _ => (&rest[..rest.len().min(1)], 1),
        };
        program.packed.extend(lexeme);
        program.comments.extend(rest.starts_with(b"#").then_some(offset));
        if let Some((built_in, _)) = Term::built_in(lexeme) {
            let mut number = |node| {
                *numbers.entry(node).or_insert_with(|| {
                    program.nodes.push(node);
                    program.nodes.len() - 1
                })
            };
            let mut term = number(Node::BuiltIn(built_in));
            while let Some((_, Some(operator))) =
                open.pop_if(|(_, operator): &mut (_, Option<_>)| operator.is_some())
            {
                term = number(Node::Application(operator, term));
            }
            match open.last_mut() {
                Some((_, operator)) => *operator = Some(term),
                None => {
                    program.comments.push(offset + length);
                    return Ok(program);
                }
            }
        } else if lexeme == b"`" {
            open.push((offset, None));
        } else if !lexeme.is_empty() || rest.is_empty() {
            let mut message = expected(source, offset, "a backquote or a built-in function");
            if let ([.., (start, _)], []) = (&open[..], rest) {
                message =
                    message.related(source.character_at(*start), "this application is unfinished");
            }
            return Err(message.into());
        }
        rest = &rest[length..];
    }
}

impl Parsed for Program {
    fn emit(&self, rust: &mut Rust) {
        self.carry_comments(rust);
        let remarks = rust.last_remarks();
        if self.nodes.len() > APPLICATIONS {
            let packed = bytes(&self.packed);
            let comment =
                rust.comment("The term has too many distinct parts for rustc to take one by one.");
            return rust.run(quote!(#remarks #comment evaluate(io, Packed(#packed), &[])));
        }
        let numbers = self.shared_parts();
        let parts = numbers.iter().enumerate().filter_map(|(node, number)| {
            let (number, term) = (index((*number)?), self.written(node, &numbers));
            Some(quote!((#number, #term)))
        });
        let whole = self.written(self.nodes.len() - 1, &numbers);
        let parts = parts.collect::<Vec<_>>();
        let table = if parts.is_empty() { quote!(&[]) } else { quote!(PARTS) };
        rust.run(quote!(#remarks evaluate(io, TERM, #table)));
        let sharing = (!parts.is_empty()).then(|| {
            quote!(#[doc = " `Shared(0)` stands for the term that has the number 0 in `PARTS`."])
        });
        rust.add(quote! {
            /// The program. `Apply(&[f, x, y])` applies `f` to `x`, and the result to `y`.
            #sharing
            static TERM: Term = #whole;
        });
        if !parts.is_empty() {
            rust.add(quote! {
                /// The parts that are used more than once, or that would nest too deeply.
                static PARTS: &[(u32, Term)] = &[#(#parts),*];
            });
        }
    }
}

impl Program {
    /// Equal parts are one, and have no place of their own, so all the comments stand together.
    fn carry_comments(&self, rust: &mut Rust) {
        let Some((&end, starts)) = self.comments.split_last() else { return };
        let (source, mut starts) = (rust.source, starts.iter().copied().peekable());
        for line in source.lines() {
            let text = source.slice(line);
            let from_end = end.saturating_sub(line.start as usize);
            // Whatever follows the term is never read, which makes it a comment too.
            let trailing =
                Some(text.floor_char_boundary(from_end)).filter(|_| from_end < text.len());
            let within = starts.next_if(|&start| start < line.end as usize);
            let start = within.map(|start| start - line.start as usize).or(trailing);
            let (code, comment) = text.split_at(start.unwrap_or(text.len()));
            if !comment.trim().is_empty() {
                rust.carry_line(line, &(abridged(code) + comment));
            }
        }
    }

    /// The number of each node that is to be a part of its own.
    fn shared_parts(&self) -> Vec<Option<usize>> {
        let mut uses = vec![0; self.nodes.len()];
        for node in &self.nodes {
            if let Node::Application(operator, operand) = *node {
                uses[operator] += 1;
                uses[operand] += 1;
            }
        }
        // The size and the depth of each node, as it is written where it is used.
        let (mut extents, mut count) = (Vec::<(usize, usize)>::new(), 0..);
        let number = |(node, &uses): (&Node, &usize)| {
            let extent = match *node {
                Node::BuiltIn(_) => (1, 0),
                Node::Application(operator, operand) => {
                    let (left, outer) = extents[operator];
                    let (right, inner) = extents[operand];
                    (left + right, outer.max(inner + 1))
                }
            };
            let is_shared = (uses > 1 && extent.0 > REPEATED) || (uses > 0 && extent.1 >= DEPTH);
            extents.push(if is_shared { (1, 0) } else { extent });
            is_shared.then(|| count.next()).flatten()
        };
        self.nodes.iter().zip(&uses).map(number).collect()
    }

    fn written(&self, mut node: usize, numbers: &[Option<usize>]) -> TokenStream {
        let reference = |node: usize| match numbers[node].map(index) {
            Some(number) => quote!(Shared(#number)),
            None => self.written(node, numbers),
        };
        let mut operands = Vec::new();
        let function = loop {
            match self.nodes[node] {
                Node::BuiltIn(term) => break built_in(term),
                Node::Application(..) if !operands.is_empty() && numbers[node].is_some() => {
                    break reference(node);
                }
                Node::Application(operator, operand) => {
                    operands.push(reference(operand));
                    node = operator;
                }
            }
        };
        operands.reverse();
        if operands.is_empty() { function } else { quote!(Apply(&[#function #(, #operands)*])) }
    }
}

fn built_in(term: Term) -> TokenStream {
    let with_byte = |name, byte| {
        let byte = Literal::byte_character(byte);
        quote!(#name(#byte))
    };
    match term {
        Term::Print(byte) => with_byte(quote!(Print), byte),
        Term::Compare(byte) => with_byte(quote!(Compare), byte),
        Term::S => quote!(S),
        Term::K => quote!(K),
        Term::I => quote!(I),
        Term::V => quote!(V),
        Term::Delay => quote!(Delay),
        Term::CallCc => quote!(CallCc),
        Term::Exit => quote!(Exit),
        Term::Read => quote!(Read),
        Term::Reprint => quote!(Reprint),
        _ => unreachable!("`Term::built_in` gives no other"),
    }
}
