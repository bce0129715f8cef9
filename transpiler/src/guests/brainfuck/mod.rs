//! Brainfuck: to Rust by way of `tape`, or to Oozlybub and Murphy.

#[cfg(feature = "command")]
mod to_oozly;

#[cfg(feature = "command")]
pub(crate) use to_oozly::to_oozly;

use super::settings::{Declared, OneOf};
use super::tape::{self, Cells, Command, Dialect, EndOfInput};
use super::{Language, Parsed, Resemblance, Settings};
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};

pub(crate) const LANGUAGE: Language = Language {
    name: "brainfuck",
    title: "Brainfuck",
    extensions: &["b", "bf"],
    settings: &[&CELL_BITS, &END_OF_INPUT],
    imports: &[tape::emit::IMPORTS],
    resemblance: Some(resemblance),
    parse,
};

pub(super) const CELL_BITS: Declared<OneOf<u32>> = Declared {
    name: "cell-bits",
    help: "The size of a cell: 8, 16 or 32 in Brainfuck and Spoon, 8 or 64 in Befunge-93",
    kind: OneOf(&[("8", 8), ("16", 16), ("32", 32)]),
};

pub(super) const END_OF_INPUT: Declared<OneOf<EndOfInput>> = Declared {
    name: "eof",
    help: "What Brainfuck and Spoon read at the end of the input: zero, minus-one or unchanged",
    kind: OneOf(&[
        ("zero", EndOfInput::Zero),
        ("minus-one", EndOfInput::MinusOne),
        ("unchanged", EndOfInput::Unchanged),
    ]),
};

pub(super) fn dialect(settings: &Settings) -> Dialect {
    let cells = Cells::Wrapping { bits: settings.get(&CELL_BITS) };
    Dialect { cells, end_of_input: settings.get(&END_OF_INPUT) }
}

fn parse(source: &Source, settings: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let too_deep = check_loops(source, report);
    if report.has_errors() {
        return Box::new(());
    }
    let program = tape::Program::optimised(commands(source.bytes()), dialect(settings));
    Box::new(tape::Text { program, code: "+-<>[].,", too_deep })
}

fn check_loops(source: &Source, report: &mut Report) -> Option<Span> {
    let placed = commands(source.bytes()).map(|(command, at)| (command, Span::new(at..at + 1)));
    tape::check_loops(placed, ["[", "]"], report)
}

/// Each command, with its offset.
pub(super) fn commands(text: &[u8]) -> impl Iterator<Item = (Command, usize)> + Clone {
    text.iter().zip(0..).filter_map(|(byte, at)| {
        let command = match byte {
            b'+' => Command::Increment,
            b'-' => Command::Decrement,
            b'>' => Command::Right,
            b'<' => Command::Left,
            b'[' => Command::Open,
            b']' => Command::Close,
            b'.' => Command::Write,
            b',' => Command::Read,
            _ => return None,
        };
        Some((command, at))
    })
}

/// Any text is Brainfuck, so this goes by how much of it is commands, and by loops that do some
/// work. In other languages, brackets are in strings and remarks.
fn resemblance(source: &Source) -> Resemblance {
    let text = source.text();
    // How many commands a text has, and whether it has nothing else.
    let census = |text: &str| {
        let count = commands(text.as_bytes()).count();
        (count, count == text.bytes().filter(|byte| !byte.is_ascii_whitespace()).count())
    };
    let innermost_loops = text.split('[').skip(1).filter_map(|rest| Some(rest.split_once(']')?.0));
    let working_loops =
        innermost_loops.filter(|body| matches!(census(body), (1.., true) | (3.., _)));
    match working_loops.count() {
        _ if census(text).1 => Resemblance::Certain,
        3.. => Resemblance::Certain,
        1.. => Resemblance::Likely,
        0 if text.contains('.') && ["+++", "---", ",."].iter().any(|run| text.contains(run)) => {
            Resemblance::Possible
        }
        0 => Resemblance::Unlikely,
    }
}
