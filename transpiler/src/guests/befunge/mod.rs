//! Befunge-93: text -> playfield -> blocks, as they are until `p` changes one.

mod emit;
mod playfield;
mod statements;

use super::grid::{self, Block, Cursor, Direction};
use super::scanner::expected;
use super::settings::{Declared, OneOf};
use super::{Language, Parsed, Resemblance, Settings, brainfuck};
use crate::front_end::diagnostic::Report;
use crate::front_end::source::Source;
use playfield::Playfield;

pub(super) const LANGUAGE: Language = Language {
    name: "befunge",
    title: "Befunge-93",
    extensions: &["b93", "bf", "be", "bef"],
    settings: &[&CELL_BITS],
    imports: &[(
        "befunge",
        &[
            "Direction",
            "Playfield",
            "Stack",
            "divide",
            "evaluate",
            "greater",
            "is_code",
            "not",
            "read_character",
            "read_number",
            "remainder",
            "write_character",
            "write_number",
        ],
    )],
    resemblance: Some(resemblance),
    parse,
};

const CELL_BITS: Declared<OneOf<Cells>> = Declared {
    name: brainfuck::CELL_BITS.name,
    help: brainfuck::CELL_BITS.help,
    kind: OneOf(&[("8", Cells::Bytes), ("64", Cells::Words)]),
};

const START: Cursor = Cursor { x: 0, y: 0, direction: Direction::Right };

#[derive(Clone, Copy)]
enum Cells {
    Bytes,
    Words,
}

#[derive(Clone, PartialEq, Eq)]
enum Operation {
    /// A digit, or a whole string.
    Push(Vec<i64>),
    Arithmetic(Operator),
    Not,
    Duplicate,
    Swap,
    Discard,
    WriteNumber,
    WriteCharacter,
    ReadNumber,
    ReadCharacter,
    Get,
    Put {
        next: Cursor,
    },
    /// Its successors are for zero, and for anything else.
    Test,
    Random,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    Greater,
}

struct Program {
    playfield: Playfield,
    cells: Cells,
    blocks: Vec<Block<Operation>>,
}

fn parse(source: &Source, settings: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let playfield = Playfield::new(source, report);
    if playfield.0.is_empty() {
        report.add(
            expected(source, source.text().len(), "an instruction")
                .note("a blank playfield would run forever"),
        );
    }
    let blocks = grid::trace(START, |cursor| playfield.step(cursor), |_| false);
    let blocks = blocks.expect("the playfield has fewer cells than the limit");
    Box::new(Program { playfield, cells: settings.get(&CELL_BITS), blocks })
}

/// Goes by the cells that would be executed: remarks lie off a Befunge program's paths. The start of
/// any comment may happen to be a short path, so one that is a small part of its text says little.
fn resemblance(source: &Source) -> Resemblance {
    const OWN: &[u8] = b"0123456789*/%!`^v?_|\":\\$#gp&~@";
    /// Kinds of those that are too many to be chance.
    const TELLING: usize = 6;

    let playfield = Playfield::new(source, &mut Report::default());
    let executed = playfield.instructions_from(START);
    let count = |among: &[u8]| executed.iter().filter(|byte| among.contains(byte)).count();
    let shared = count(b" +-<>.,");
    let (own, kinds) = (count(OWN), OWN.iter().filter(|kind| executed.contains(kind)).count());
    let written = source.bytes().iter().filter(|byte| !byte.is_ascii_whitespace()).count();
    let is_most_of_text = 2 * (executed.len() - count(b" ")) >= written;
    match executed.len() - shared - own {
        _ if count(b"@.,p") == 0 => Resemblance::Unlikely,
        _ if count(b".,p") == 0 => Resemblance::Possible,
        0 if own > 0 && (is_most_of_text || kinds >= TELLING) => Resemblance::Certain,
        foreign if own >= 3 && foreign * 4 <= own => Resemblance::Likely,
        foreign if own > foreign.min(10) || count(b"@") > 0 => Resemblance::Possible,
        _ => Resemblance::Unlikely,
    }
}
