//! You are Reading the Name of this Esolang: reduces subprograms to bits, from the inside out.
//!
//! Afterwards each has a verdict, or depends on the input and is left to the run.

mod emit;
#[cfg(feature = "command")]
mod evaluate;

use std::collections::HashMap;

use oozly_rt::guests::reading::prover::{self, Verdict};
use oozly_rt::guests::tape::code::decode;

use super::brackets::{self, Side};
use super::settings::{Declared, Number};
use super::tape::{self, Cells, Dialect, EndOfInput};
use super::{Language, Parsed, Settings};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Position, Source, Span};

pub(super) const LANGUAGE: Language = Language {
    name: "reading",
    title: "You are Reading the Name of this Esolang",
    extensions: &["reading"],
    settings: &[&PROOF_STEPS],
    imports: &[
        ("reading::Piece", &["Bits", "Reduced"]),
        ("reading", &["Piece", "decide", "evaluate"]),
        tape::emit::IMPORTS,
    ],
    resemblance: None,
    parse,
};

const PROOF_STEPS: Declared<Number> = Declared {
    name: "proof-steps",
    help: "How long You are Reading the Name of this Esolang may simulate one subprogram",
    kind: Number { default: 50_000_000 },
};

const DIALECT: Dialect = Dialect { cells: Cells::Natural, end_of_input: EndOfInput::Zero };

/// Bits, among which are the gaps that subprograms will fill at run time.
#[derive(Default)]
struct Text {
    /// Each gap, with the bits before it and the index of its subprogram in `deferred`.
    gaps: Vec<(String, usize)>,
    last: String,
}

impl Text {
    /// The bits, where `halts` says which of the gaps, in order, are 1.
    fn filled(&self, halts: impl Fn(usize) -> bool) -> String {
        let gaps = self.gaps.iter().enumerate();
        let gaps =
            gaps.flat_map(|(gap, (bits, _))| [bits.as_str(), if halts(gap) { "1" } else { "0" }]);
        gaps.chain([self.last.as_str()]).collect()
    }
}

#[derive(Default)]
struct Program {
    /// Each subprogram, from the inside out, with its verdict if it has one yet.
    subprograms: Vec<(Span, Option<Verdict>)>,
    deferred: Vec<(Position, Text)>,
    main: Text,
    /// The main program, if it has no gaps and is well-formed.
    reduced: Option<tape::Program>,
    too_deep: Option<Span>,
    budget: u64,
}

/// What is wrong with some bits, and the index of the one to blame.
struct IllFormed(&'static str, usize);

/// The verdict depends on the input.
#[derive(Clone, Copy)]
struct NeedsInput;

fn parse(source: &Source, settings: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let sides = source.bytes().iter().map(|&symbol| Side::of(symbol, *b"[]"));
    let sides = sides.zip(0..).filter_map(|(side, offset)| Some((side?, offset)));
    if let Some((side, offset)) = brackets::match_up(sides, usize::MAX, |_, _| {}).culprit() {
        report.add(ill_formed(source.character_at(offset), &side.complaint(["[", "]"])));
        return Box::new(());
    }
    let mut program = Program { budget: settings.get(&PROOF_STEPS), ..Program::default() };
    // `offsets` has the place of each of the main program's bits.
    let mut enclosing = Vec::new();
    let mut offsets = Vec::new();
    let mut verdicts = HashMap::new();
    for (offset, &symbol) in source.bytes().iter().enumerate() {
        if enclosing.is_empty() && matches!(symbol, b'0' | b'1' | b'[') {
            offsets.push(offset);
        }
        match symbol {
            b'0' | b'1' => program.main.last.push(symbol.into()),
            b'[' => enclosing.push((offset, std::mem::take(&mut program.main))),
            b']' => {
                let (start, outer) = enclosing.pop().expect("brackets are matched");
                let span = Span::new(start..offset + 1);
                let text = std::mem::replace(&mut program.main, outer);
                if let Err(message) = program.reduce(source, span, text, &mut verdicts) {
                    // What encloses it has no meaning yet, and each further failure takes long.
                    report.add(*message);
                    return Box::new(());
                }
            }
            _ => {}
        }
    }
    if program.main.gaps.is_empty() {
        match optimised(&program.main.last, |bit| offsets[bit]) {
            Err(IllFormed(flaw, bit)) => {
                report.add(ill_formed(source.character_at(offsets[bit]), flaw))
            }
            Ok((reduced, too_deep)) => {
                program.reduced = Some(reduced);
                program.too_deep = too_deep.map(|bit| source.character_at(offsets[bit]));
            }
        }
    }
    Box::new(program)
}

impl Program {
    /// Appends the subprogram `text` to `main`, as a bit or as a gap.
    fn reduce(
        &mut self,
        source: &Source,
        span: Span,
        text: Text,
        verdicts: &mut HashMap<String, Result<Verdict, NeedsInput>>,
    ) -> Result<(), Box<Message>> {
        let decide = |bits: &String| prover::decide(bits, self.budget, |_| Err(NeedsInput));
        let verdict = text
            .gaps
            .is_empty()
            .then(|| *verdicts.entry(text.last.clone()).or_insert_with_key(decide));
        let verdict = verdict.and_then(Result::ok);
        match verdict {
            Some(Verdict::Halts(_)) => self.main.last.push('1'),
            Some(Verdict::Loops(_)) => self.main.last.push('0'),
            Some(Verdict::Undecided) => return Err(undecided(span, self.budget).into()),
            None => {
                self.main.gaps.push((std::mem::take(&mut self.main.last), self.deferred.len()));
                self.deferred.push((source.position(span.start), text));
            }
        }
        self.subprograms.push((span, verdict));
        Ok(())
    }
}

/// Also gives the bit at which loops nest too deeply for rustc. `offset` finds a bit in the source.
fn optimised(
    bits: &str,
    offset: impl Fn(usize) -> usize + Clone,
) -> Result<(tape::Program, Option<usize>), IllFormed> {
    let (commands, left_over) = decode(bits);
    let ends = tape::loop_ends(commands.iter().copied());
    match ends.culprit() {
        Some((Side::Closing, bit)) => Err(IllFormed("the `0011` here closes no loop", bit)),
        _ if left_over > 0 => {
            Err(IllFormed("the bits from here on are no whole instruction", bits.len() - left_over))
        }
        Some((Side::Opening, bit)) => {
            Err(IllFormed("the loop that `00100` opens here is never closed", bit))
        }
        None => {
            let placed = commands.iter().map(move |&(command, bit)| (command, offset(bit)));
            Ok((tape::Program::optimised(placed, DIALECT), ends.too_deep))
        }
    }
}

fn ill_formed(span: Span, flaw: &str) -> Message {
    Message::new(Code::IllFormedProgram, span, "the program is ill-formed, so it halts at once")
        .label(flaw)
}

fn undecided(span: Span, budget: u64) -> Message {
    Message::new(Code::UndecidedSubprogram, span, "cannot decide whether this subprogram halts")
        .label(format!("after {budget} steps it has not halted, and is not proved to loop"))
        .note("a larger `--proof-steps` may decide it; a guess could change the program")
}
