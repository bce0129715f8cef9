//! SNUSP: text -> grid -> blocks. A program that uses the Bloated level goes to `threads`, and any
//! other to `modular`.

mod modular;
mod threads;

use super::grid::{self, Block, Cursor, Direction, Step};
use super::settings::{Declared, Switch};
use super::tape::{self, Command};
use super::{Language, Parsed, Settings};
use crate::front_end::diagnostic::{Message, Report};
use crate::front_end::source::{Source, Span};

pub(super) const LANGUAGE: Language = Language {
    name: "snusp",
    title: "SNUSP",
    extensions: &["snusp"],
    settings: &[&EXIT_WITH_CELL],
    imports: &[("snusp", &["Calls", "Threads"]), tape::emit::IMPORTS],
    resemblance: None,
    parse: |source, settings, report| parse(source, settings, report, Level::Modular),
};

pub(super) const BLOATED: Language = Language {
    name: "snusp-bloated",
    title: "Bloated SNUSP",
    extensions: &[],
    parse: |source, settings, report| parse(source, settings, report, Level::Bloated),
    ..LANGUAGE
};

const EXIT_WITH_CELL: Declared<Switch> = Declared {
    name: "exit-with-cell",
    help: "Make a SNUSP program's last current cell its exit status",
    kind: Switch,
};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Level {
    Modular,
    Bloated,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Operation {
    Tape(Command),
    /// `?`. Its successors are for zero, and for anything else.
    Test,
    /// `@`. Its successors are the subroutine, and the place to return to.
    Enter,
    Leave,
    /// The path leaves the grid.
    Stop,
    Up,
    Down,
    /// `&`. Its successors are for the new thread, and for the old one.
    Split,
    Randomise,
    /// A turn that only takes time, which matters where there are threads.
    Idle,
}

struct Program {
    blocks: Vec<Block<Operation>>,
    exits_with_cell: bool,
}

/// A character is a column, as in an editor.
struct Grid {
    rows: Vec<Vec<char>>,
    width: usize,
    level: Level,
}

fn parse(
    source: &Source,
    settings: &Settings,
    report: &mut Report,
    level: Level,
) -> Box<dyn Parsed> {
    let rows: Vec<Vec<_>> =
        source.lines().map(|line| source.slice(line).chars().collect()).collect();
    let grid = Grid { width: rows.iter().map(Vec::len).max().unwrap_or(0), rows, level };
    let exits_with_cell = settings.get(&EXIT_WITH_CELL);

    let without_idling = |cursor| {
        let step = grid.step(cursor);
        Step { operation: step.operation.filter(|&operation| operation != Operation::Idle), ..step }
    };
    let program = grid::trace(grid.start(), without_idling, |_| false).and_then(|blocks| {
        let mut operations = blocks.iter().flat_map(|block| &block.operations);
        if operations.any(|operation| {
            matches!(
                operation,
                Operation::Up | Operation::Down | Operation::Split | Operation::Randomise
            )
        }) {
            let blocks =
                grid::trace(grid.start(), |cursor| grid.step(cursor), threads::is_noticeable)?;
            Ok(Box::new(threads::Threaded(Program { blocks, exits_with_cell })) as Box<dyn Parsed>)
        } else {
            Ok(Box::new(Program { blocks, exits_with_cell }))
        }
    });
    program.unwrap_or_else(|Cursor { x, y, .. }| {
        let line = source.lines().nth(y.max(0) as usize).unwrap_or_default();
        let column = source.slice(line).char_indices().nth(x.max(0) as usize);
        let span = column
            .map_or(Span::after(line), |(at, _)| source.character_at(line.start as usize + at));
        report.add(Message::limit(
            span,
            "the paths through the grid are too long",
            grid::STEPS,
            "cells",
        ));
        Box::new(())
    })
}

impl Grid {
    fn start(&self) -> Cursor {
        let dollar = |(row, y): (&Vec<char>, i32)| {
            Some((row.iter().position(|&cell| cell == '$')? as i32, y))
        };
        let (x, y) = self.rows.iter().zip(0..).find_map(dollar).unwrap_or((0, 0));
        Cursor { x, y, direction: Direction::Right }
    }

    fn cell(&self, Cursor { x, y, .. }: Cursor) -> Option<char> {
        let row = self.rows.get(usize::try_from(y).ok()?)?;
        let x = usize::try_from(x).ok().filter(|&x| x < self.width)?;
        Some(row.get(x).copied().unwrap_or(' '))
    }

    fn step(&self, cursor: Cursor) -> Step<Operation> {
        use Direction::{Down, Left, Right, Up};
        let (next, skipped) = (cursor.advanced(), cursor.advanced().advanced());
        let mirror = |[right, left, up, down]: [Direction; 4]| {
            let direction = match cursor.direction {
                Right => right,
                Left => left,
                Up => up,
                Down => down,
            };
            (Operation::Idle, vec![cursor.facing(direction).advanced()])
        };
        let (operation, next) = match (self.cell(cursor), self.level) {
            (None, _) => (Operation::Stop, vec![]),
            (Some('#'), _) => (Operation::Leave, vec![]),
            (Some('/'), _) => mirror([Up, Down, Right, Left]),
            (Some('\\'), _) => mirror([Down, Up, Left, Right]),
            (Some('!'), _) => (Operation::Idle, vec![skipped]),
            (Some('?'), _) => (Operation::Test, vec![skipped, next]),
            (Some('@'), _) => (Operation::Enter, vec![next, skipped]),
            (Some('+'), _) => (Operation::Tape(Command::Increment), vec![next]),
            (Some('-'), _) => (Operation::Tape(Command::Decrement), vec![next]),
            (Some('>'), _) => (Operation::Tape(Command::Right), vec![next]),
            (Some('<'), _) => (Operation::Tape(Command::Left), vec![next]),
            (Some(','), _) => (Operation::Tape(Command::Read), vec![next]),
            (Some('.'), _) => (Operation::Tape(Command::Write), vec![next]),
            (Some('&'), Level::Bloated) => (Operation::Split, vec![next, skipped]),
            (Some(':'), Level::Bloated) => (Operation::Up, vec![next]),
            (Some(';'), Level::Bloated) => (Operation::Down, vec![next]),
            (Some('%'), Level::Bloated) => (Operation::Randomise, vec![next]),
            (Some(_), _) => (Operation::Idle, vec![next]),
        };
        Step { operation: Some(operation), next }
    }
}
