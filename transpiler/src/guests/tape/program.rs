//! A whole program of a tape language: its loops checked, and every pass applied.

use quote::quote;

use super::division::{self, Division};
use super::fold::Folder;
use super::{
    Command, Dialect, Instruction, Listing, NESTING, emit, known, offsets, steady, strides,
};
use crate::front_end::diagnostic::{Message, Report};
use crate::front_end::source::Span;
#[cfg(feature = "command")]
use crate::guests::Evaluation;
use crate::guests::brackets::{self, Leftovers, Side};
use crate::guests::scanner::unmatched;
use crate::guests::{Parsed, Rust};

pub(in crate::guests) struct Program {
    pub(super) instructions: Listing,
    pub(super) divisions: Vec<Division>,
    pub(super) dialect: Dialect,
}

/// A program that is all of its source.
pub(in crate::guests) struct Text {
    pub(in crate::guests) program: Program,
    /// The characters that are no comment.
    pub(in crate::guests) code: &'static str,
    pub(in crate::guests) too_deep: Option<Span>,
}

impl Program {
    /// The loops of `commands` are [matched](check_loops). Each has its offset in the source.
    pub(in crate::guests) fn optimised(
        commands: impl Iterator<Item = (Command, usize)> + Clone,
        dialect: Dialect,
    ) -> Self {
        let cells = dialect.cells;
        if commands.clone().any(|(command, _)| command == Command::Dump) {
            // A dump shows where the head has been, so it has to go everywhere that the text says.
            return Self::plain(Folder::literal(cells).fold(commands), dialect);
        }
        let still = offsets::keep_head_still(&Folder::new(cells).fold(commands));
        let (divided, divisions) = division::shorten(&still, cells);
        let known = known::propagate(&steady::close_loops(&divided, cells), cells);
        let (instructions, divisions) = strides::join_moves(&known, &divisions);
        Self { instructions, divisions, dialect }
    }

    pub(in crate::guests) fn plain(instructions: Listing, dialect: Dialect) -> Self {
        Self { instructions, divisions: Vec::new(), dialect }
    }

    /// About how many statements its Rust has.
    pub(in crate::guests) fn size(&self) -> usize {
        let is_run = |left: &_, right: &_| {
            matches!((left, right), (Instruction::Print(_), Instruction::Print(_)))
                || (left == right && matches!(left, Instruction::Write(_)))
        };
        self.instructions.chunk_by(is_run).count()
    }
}

impl Parsed for Text {
    fn size(&self) -> usize {
        self.program.size()
    }

    fn too_deep(&self) -> Option<Message> {
        self.too_deep.map(too_deep)
    }

    fn emit(&self, rust: &mut Rust) {
        super::share_tape(self.program.dialect.cells, [&self.program], rust);
        rust.carry_comments(self.code);
        let (statements, remarks) = (emit::statements(&self.program, rust), rust.last_remarks());
        rust.run(quote!(#statements #remarks Ok(())));
    }

    #[cfg(feature = "command")]
    fn evaluation(&self) -> Option<Evaluation<'_>> {
        Some(Evaluation { statements: self.size(), run: Box::new(|io| self.program.evaluate(io)) })
    }
}

/// The ends of loops among `commands` that have no partner, or nest too deeply for rustc.
pub(in crate::guests) fn loop_ends<Place: Copy>(
    commands: impl Iterator<Item = (Command, Place)>,
) -> Leftovers<Place> {
    let ends = commands.filter_map(|(command, place)| match command {
        Command::Open => Some((Side::Opening, place)),
        Command::Close => Some((Side::Closing, place)),
        _ => None,
    });
    brackets::match_up(ends, NESTING, |_, _| {})
}

/// Reports the loops that are unmatched, and gives the first that is nested too deeply. `brackets`
/// are how the language writes the two ends.
pub(in crate::guests) fn check_loops(
    commands: impl Iterator<Item = (Command, Span)>,
    brackets: [&str; 2],
    report: &mut Report,
) -> Option<Span> {
    let Leftovers { closing, opening, too_deep } = loop_ends(commands);
    for (side, spans) in [(Side::Closing, closing), (Side::Opening, opening)] {
        spans.into_iter().for_each(|span| report.add(unmatched(span, &side.complaint(brackets))));
    }
    too_deep
}

pub(in crate::guests) fn too_deep(span: Span) -> Message {
    Message::limit(span, "loops are nested too deeply", NESTING, "levels")
}
