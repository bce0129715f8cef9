//! Brainfuck: text -> folded instructions -> a program in Oozlybub and Murphy.

mod fold;
mod to_oozly;

use crate::diagnostic::{Code, Edit, Message, Report};
use crate::source::Span;
use crate::{Diagnostics, Source, fix, limits};
use fold::Folder;

/// A cell, by its distance from the head.
type Offset = i64;

/// Amounts are plain integers: they wrap only where the width of a cell is known. Loops are flat,
/// so that no pass recurses however deeply they nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Instruction {
    Add {
        cell: Offset,
        amount: i64,
    },
    Set {
        cell: Offset,
        value: i64,
    },
    AddMultiple {
        cell: Offset,
        of: Offset,
        factor: i64,
    },
    Move(Offset),
    Read(Offset),
    Write(Offset),
    /// `[`
    Open,
    /// `]`
    Close,
}

/// The text of a strict program that does what the Brainfuck in `source` does.
pub(crate) fn to_oozly(source: &Source) -> Result<Vec<u8>, Diagnostics> {
    let natural = to_oozly::compile(&parse(source)?);
    fix(&Source::new(format!("{} (compiled)", source.name()), natural)).map(|fixed| fixed.contents)
}

/// The brackets of the result are balanced.
fn parse(source: &Source) -> Result<Vec<Instruction>, Diagnostics> {
    let (mut report, mut folder, mut open) = (Report::default(), Folder::default(), Vec::new());
    if source.is_too_long() {
        report.add(Message::limit(
            Span::default(),
            "the source is too long",
            limits::SOURCE_BYTES,
            "bytes",
        ));
    }
    for (at, command) in source.text().bytes().enumerate() {
        match command {
            b'+' => folder.add(1),
            b'-' => folder.add(-1),
            b'>' => folder.shift(1),
            b'<' => folder.shift(-1),
            b',' => folder.read(),
            b'.' => folder.write(),
            b'[' => {
                open.push(at);
                folder.open();
            }
            b']' if open.pop().is_some() => folder.close(),
            b']' => report.add(unmatched(at, "this `]` closes nothing")),
            _ => {}
        }
    }
    open.into_iter().for_each(|at| report.add(unmatched(at, "this `[` is never closed")));
    if report.has_errors() { Err(report.finish(source)) } else { Ok(folder.finish()) }
}

fn unmatched(at: usize, title: &str) -> Message {
    let span = Span::new(at..at + 1);
    Message::new(Code::UnmatchedBracket, span, title).fix("remove it", [Edit::new(span, "")])
}
