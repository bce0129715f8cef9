//! What people bring from other languages, and this language's way to do each thing.
//!
//! In a note, each indented line is code. The tests run all of those.

use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::{Source, Span, abridged};

#[derive(Clone, Copy)]
enum Habit {
    AtLeast,
    Greater,
    AtMost,
    Less,
    Equal,
    Unequal,
    Not,
    Both,
    Either,
    Division,
    Power,
    Update,
    Printing,
    Reading,
    Looping,
    Leaving,
    Branching,
    Halting,
    Declaring,
    Truth,
    Function,
}

/// Each habit's spellings, between spaces.
const SPELLINGS: &[(&str, Habit)] = &[
    (">= => ≥", Habit::AtLeast),
    (">", Habit::Greater),
    ("<= =< ≤", Habit::AtMost),
    ("<", Habit::Less),
    ("= == ===", Habit::Equal),
    ("!= !== <> ≠", Habit::Unequal),
    ("! ¬", Habit::Not),
    ("&& &", Habit::Both),
    ("|| |", Habit::Either),
    ("/ % %= ÷ div mod rem", Habit::Division),
    ("** ^ pow", Habit::Power),
    ("+= -= *= ++ --", Habit::Update),
    ("print println printf put puts putc putchar echo output say display writeln", Habit::Printing),
    ("input get getc getchar gets scanf readline readln", Habit::Reading),
    ("while loop repeat until foreach range times", Habit::Looping),
    ("break continue goto", Habit::Leaving),
    ("if else elif elsif unless switch", Habit::Branching),
    ("return exit halt quit stop", Habit::Halting),
    ("let var int const", Habit::Declaring),
    ("true false", Habit::Truth),
    ("fn def func function procedure", Habit::Function),
];

/// What the idioms call operands that are too long to repeat.
pub(super) const OPERANDS: [&str; 2] = ["A", "B"];

const WHILE: &str = "for each prime /p*/ below 1000000000000000000000000000000 do";
const NEGATION: &str = "if? not? to? cvt?";

const ODD_LABELS: &str = "\
that tells a sign, since no label is negative; but first all the odd labels have to exist:
    dynast(1) <-> create/countably/many/dynasts 1, 1";

const EMPTY_ARRAY: &str = "declare `a /empty*/`, and never store into it: `?` then tests for zero";

/// The message for `text`, if that is a habit. `operands` are what stands on either side of it.
pub(super) fn message(text: &str, span: Span, operands: [&str; 2]) -> Option<Message> {
    let is_it = |spelling: &str| spelling.eq_ignore_ascii_case(text);
    let &(_, habit) = SPELLINGS.iter().find(|(spellings, _)| spellings.split(' ').any(is_it))?;
    let is_word = text.starts_with(char::is_alphabetic);
    let code = if is_word { Code::UnknownWord } else { Code::UnknownCharacter };
    let title = format!("there is no `{}`: {}", abridged(text), habit.lack());
    let mut message = Message::new(code, span, title);
    message.notes = habit.idiom(operands);
    Some(match habit {
        Habit::Printing => message.fix("write `write`", [Edit::new(span, "write")]),
        Habit::Reading => message.fix("write `#read#`", [Edit::new(span, "#read#")]),
        _ => message,
    })
}

/// The notes that show how to test two `operands` for equality.
pub(super) fn equality(operands: [&str; 2]) -> Vec<String> {
    Habit::Equal.idiom(operands)
}

impl Habit {
    fn lack(self) -> &'static str {
        match self {
            Self::AtLeast | Self::Greater | Self::AtMost | Self::Less => {
                "the language cannot compare sizes directly"
            }
            Self::Equal | Self::Unequal => "the language can only test for zero",
            Self::Not | Self::Both | Self::Either => "logic goes round a ring of four types",
            Self::Division => "the language has no division or remainder",
            Self::Power => "the language has no powers",
            Self::Update => "`:=` is the only assignment",
            Self::Printing => "the language writes one character at a time",
            Self::Reading => "the language reads one character at a time",
            Self::Looping => "the only loop is over the primes",
            Self::Leaving => "nothing jumps, or leaves a loop early",
            Self::Branching => "a condition guards what follows its `,then`",
            Self::Halting => "a dynast runs to its end",
            Self::Declaring => "variables are declared at the start of a parse stream",
            Self::Truth => "the two-valued types have no literals",
            Self::Function => "the language has no functions",
        }
    }

    fn idiom(self, [a, b]: [&str; 2]) -> Vec<String> {
        let show = |advice: &str, code: &str| format!("{advice}:\n    {code}");
        let sign =
            |high, low, end| format!("if? not? exists/dynast 2 * (.{low} + minus {high}.) + {end}");
        let zero = format!("/empty*/ ? (.{a} + minus {b}.)");
        let holds = |relation, code: String, remark: &str| {
            vec![show(&format!("this is go if {a} is {relation} {b}"), &code), remark.into()]
        };
        let one = |advice, code: &str| vec![show(advice, code)];
        match self {
            Self::AtLeast => holds("at least", sign(a, b, "minus 1"), ODD_LABELS),
            Self::Greater => holds("greater than", sign(a, b, "1"), ODD_LABELS),
            Self::AtMost => holds("at most", sign(b, a, "minus 1"), ODD_LABELS),
            Self::Less => holds("less than", sign(b, a, "1"), ODD_LABELS),
            Self::Equal => holds("equal to", zero, EMPTY_ARRAY),
            Self::Unequal => holds("not equal to", format!("{NEGATION} {zero}"), EMPTY_ARRAY),
            Self::Not => one("this is go if the condition C is not", &format!("{NEGATION} C")),
            Self::Both => {
                one("this evaluates STEP if the conditions C and D are go", "C ,then D ,then STEP")
            }
            Self::Either => one(
                "this is go if the condition C or D is",
                &format!("{NEGATION} if? not? to? (.C or D.)"),
            ),
            Self::Division => {
                let body = "do /n*/ := /n*/ + minus B ,then /quotient*/ := /quotient*/ + 1";
                let test = sign("/n*/", "B", "minus 1");
                let code = format!("{WHILE}\n      {test} ,then\n      {body}");
                let advice = "this divides /n*/ by B in one step, and leaves the remainder there";
                vec![
                    show(advice, &code),
                    "that limit has enough primes for any quotient up to 10^28".into(),
                    ODD_LABELS.replace("that tells", "`exists/dynast` tells"),
                ]
            }
            Self::Power => one("multiply; this is the cube of A", "A * A * A"),
            Self::Update => one("name the variable twice", "/n*/ := /n*/ + B"),
            Self::Printing => vec![
                show("`write` takes a code point; this prints the digit A", "write (.A + 48.)"),
                "while you debug, `oozly2rs run --watch NAME` shows a variable's values".into(),
            ],
            Self::Reading => one(
                "`#read#` gives a code point, or -1 at the end; this adds a digit to /n*/",
                "/n*/ := /n*/ * 10 + #read# + minus 48",
            ),
            Self::Looping | Self::Leaving => vec![
                show(
                    "this evaluates STEP for as long as the condition C is go",
                    &format!("{WHILE} C ,then STEP"),
                ),
                "a loop cannot be left, but it is over as soon as a round changes nothing".into(),
                "to repeat a step N times, make the Nth prime the limit: 541 for a hundred".into(),
            ],
            Self::Branching => one(
                "this evaluates STEP if the condition C is go, and OTHER if it is not",
                &format!("do (.C ,then STEP.) ,then {NEGATION} C ,then OTHER"),
            ),
            Self::Halting => one(
                "a program halts when it makes a label that is taken, as this does once there is a dynast 4",
                "copy/dynast #myself#, P? 2, P? 2",
            ),
            Self::Declaring => {
                one("this declares an integer and an array", "VARIABLES ARE i /count*/, a /list*/.")
            }
            Self::Truth => vec![
                show("this is always go", "do 0"),
                show("and this never is", &format!("{NEGATION} (.do 0.)")),
            ],
            Self::Function => vec![
                "repeat the steps; or put them in a dynast, and copy that to a later label".into(),
            ],
        }
    }
}

/// The message for the `/* */`, `#` or `--` comment at `span`.
pub(super) fn comment(source: &Source, span: Span) -> Message {
    let (text, start) = (source.slice(span), span.start as usize);
    let opener = Span::new(start..start + if text.starts_with('#') { 1 } else { 2 });
    let mut edits = vec![Edit::new(opener, "//")];
    let title = if text.starts_with("/*") {
        let later_lines = source.line_starts_within(span);
        edits.extend(later_lines.map(|line| Edit::new(line, "// ")));
        if text.len() >= 4 && text.ends_with("*/") {
            let rest_of_line = Span { start: span.end, ..source.lines_around(span.after()) };
            let end = if source.slice(rest_of_line).trim().is_empty() { "" } else { "\n" };
            let kept = text[2..text.len() - 2].trim_end_matches(' ').len();
            edits.push(Edit::new(Span::new(start + 2 + kept..span.end as usize), end));
        }
        "the language has no block comments".into()
    } else {
        format!("`{}` does not start a comment", source.slice(opener))
    };
    Message::new(Code::UnknownCharacter, opener, title)
        .fix("a comment starts with `//`, and ends with its line", edits)
}
