//! Thue: lines -> a table of rules and a first state.

use quote::quote;

use super::rust::bytes;
use super::scanner::expected;
use super::settings::{Declared, OneOf, Switch};
use super::{Language, Parsed, Rust, Settings};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span};

pub(super) const LANGUAGE: Language = Language {
    name: "thue",
    title: "Thue",
    extensions: &["thue", "t", "th"],
    settings: &[&ORDER, &NEWLINES],
    imports: &[("thue", &["Order", "Rule", "rewrite"])],
    resemblance: None,
    parse,
};

/// Which match is rewritten when there are several.
#[derive(Clone, Copy)]
enum Order {
    Random,
    Left,
    Right,
}

const ORDER: Declared<OneOf<Order>> = Declared {
    name: "order",
    help: "Which match Thue rewrites: random, left or right",
    kind: OneOf(&[("random", Order::Random), ("left", Order::Left), ("right", Order::Right)]),
};

const NEWLINES: Declared<Switch> =
    Declared { name: "newlines", help: "End every output of Thue with a newline", kind: Switch };

const ARROW: &str = "::=";

/// Bytes in all the patterns. The automaton may need a kibibyte for each.
const PATTERN_BYTES: usize = 1 << 20;

enum Action {
    Replace(Vec<u8>),
    Print(Vec<u8>),
    Input,
}

struct Program {
    rules: Vec<(Vec<u8>, Action)>,
    state: Vec<u8>,
    order: Order,
}

fn parse(source: &Source, settings: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let text = |span: Span| &source.bytes()[span.range()];
    let mut lines = source.lines();
    let (mut rules, mut pattern_bytes) = (Vec::new(), 0);
    loop {
        let Some(line) = lines.find(|&line| !text(line).trim_ascii().is_empty()) else {
            report.add(expected(
                source,
                source.text().len(),
                "a line of just `::=`, and then the first state",
            ));
            break;
        };
        let Some(arrow) = source.slice(line).find(ARROW) else {
            let message = Message::new(
                Code::UnexpectedLexeme,
                line,
                "expected a rule, with `::=` between its two sides",
            );
            report.add(message.note("the first state comes after a line of just `::=`"));
            continue;
        };
        let pattern = &text(line)[..arrow];
        let rest = Span { start: line.start + (arrow + ARROW.len()) as u32, ..line };
        if pattern.trim_ascii().is_empty() {
            if !text(rest).trim_ascii().is_empty() {
                let message = Message::new(
                    Code::IgnoredText,
                    rest,
                    "a line with nothing before `::=` ends the rules",
                );
                report.add(message.label("this is left out"));
            }
            break;
        }
        pattern_bytes += pattern.len();
        if pattern_bytes > PATTERN_BYTES {
            report.add(Message::limit(
                line,
                "the patterns are too long",
                PATTERN_BYTES,
                "bytes between them",
            ));
            break;
        }
        rules.push((pattern.to_vec(), action(text(rest), settings.get(&NEWLINES))));
    }
    Box::new(Program {
        rules,
        state: lines.flat_map(text).copied().collect(),
        order: settings.get(&ORDER),
    })
}

fn action(right_side: &[u8], ends_lines: bool) -> Action {
    match right_side {
        b":::" => Action::Input,
        [b'~', text @ ..] if ends_lines || text.is_empty() => Action::Print([text, b"\n"].concat()),
        [b'~', text @ ..] => Action::Print(text.into()),
        _ => Action::Replace(right_side.into()),
    }
}

impl Parsed for Program {
    fn size(&self) -> usize {
        self.rules.len()
    }

    fn emit(&self, rust: &mut Rust) {
        let state = bytes(&self.state);
        let order = match self.order {
            Order::Random => quote!(Random),
            Order::Left => quote!(Left),
            Order::Right => quote!(Right),
        };
        rust.run(quote!(rewrite(io, RULES, #state, Order::#order)));
        let rules = self.rules.iter().map(|(pattern, action)| {
            let (constructor, text) = match action {
                Action::Replace(text) => (quote!(replace), Some(text)),
                Action::Print(text) => (quote!(print), Some(text)),
                Action::Input => (quote!(input), None),
            };
            let arguments = [pattern].into_iter().chain(text).map(|text| bytes(text));
            quote!(Rule::#constructor(#(#arguments),*))
        });
        rust.add(quote! {
            /// The rules. The program halts when none of them matches.
            static RULES: &[Rule] = &[#(#rules),*];
        });
    }
}
