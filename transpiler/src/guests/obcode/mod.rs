//! ObCode, as parens or as bits. Afterwards the program is one object, as a flat list of parens.

mod emit;

use std::ops::Range;

use super::brackets::{self, Side};
use super::scanner::{expected, misplaced, unmatched};
use super::{Language, Parsed, Settings};
use crate::front_end::diagnostic::{Message, Report};
use crate::front_end::source::Source;

pub(super) const LANGUAGE: Language = Language {
    name: "obcode",
    title: "ObCode",
    extensions: &["obc"],
    settings: &[],
    imports: &[("obcode", &["Machine"])],
    resemblance: None,
    parse,
};

pub(super) const BINARY: Language = Language {
    name: "obcode-binary",
    title: "Binary ObCode",
    extensions: &[],
    parse: parse_binary,
    ..LANGUAGE
};

#[derive(Default)]
struct Program {
    parens: String,
    /// For each opening paren, the index after its partner.
    ends: Vec<u32>,
    /// Where each paren is in the source.
    offsets: Vec<u32>,
    notation: Notation,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Notation {
    /// Any other character is a comment.
    #[default]
    Parens,
    Bits,
}

impl Program {
    /// Fails with the index and the offset of the offending paren, and what is wrong with it.
    fn new(
        parens: impl Iterator<Item = (bool, usize)>,
        notation: Notation,
    ) -> Result<Self, (Flaw, usize, usize)> {
        let (parens, offsets): (String, Vec<_>) =
            parens.map(|(opens, offset)| (if opens { '(' } else { ')' }, offset as u32)).unzip();
        let mut ends = vec![0; parens.len()];
        let sides = parens.bytes().filter_map(|paren| Side::of(paren, *b"()")).zip(0..);
        let left =
            brackets::match_up(sides, usize::MAX, |open, close| ends[open] = close as u32 + 1);
        let after_first = ends.first().map_or(0, |&end| end as usize);
        let (flaw, index) = match left.culprit() {
            _ if parens.is_empty() => return Err((Flaw::NoObject, 0, 0)),
            _ if after_first > 0 && parens[after_first..].starts_with('(') => {
                (Flaw::SecondObject, after_first)
            }
            Some((side, index)) => (Flaw::Unmatched(side), index),
            None => return Ok(Self { parens, ends, offsets, notation }),
        };
        Err((flaw, index, offsets[index] as usize))
    }

    /// The parens of each item of the object at `object`.
    fn items(&self, object: &Range<usize>) -> Vec<Range<usize>> {
        let item =
            |start: usize| (start < object.end - 1).then(|| start..self.ends[start] as usize);
        std::iter::successors(item(object.start + 1), |previous| item(previous.end)).collect()
    }
}

enum Flaw {
    NoObject,
    SecondObject,
    Unmatched(Side),
}

impl Flaw {
    fn message(&self, source: &Source, offset: usize) -> Message {
        let span = source.character_at(offset);
        match self {
            Self::NoObject => expected(source, source.text().len(), "an object"),
            Self::SecondObject => misplaced(source, offset, "a second object starts here")
                .note("a program is one object, whose items are its instructions"),
            Self::Unmatched(side) => unmatched(span, &side.complaint(["(", ")"])),
        }
    }
}

fn parse(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let parens =
        source.text().match_indices(['(', ')']).map(|(offset, paren)| (paren == "(", offset));
    let complain = |(flaw, _, offset): (Flaw, _, _)| report.add(flaw.message(source, offset));
    Box::new(Program::new(parens, Notation::Parens).map_err(complain).unwrap_or_default())
}

/// A file of hexadecimal digits and spaces is read as that, and any other as the bytes themselves.
fn parse_binary(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let digits = source.text().char_indices().filter(|(_, character)| !character.is_whitespace());
    let digits: Option<Vec<_>> =
        digits.map(|(offset, digit)| Some((digit.to_digit(16)? as u8, offset))).collect();
    // Bytes have no lines and columns, so everything in them is blamed on the start.
    let digits = digits.unwrap_or_else(|| {
        source.file_bytes().iter().flat_map(|byte| [(byte >> 4, 0), (byte & 15, 0)]).collect()
    });
    let bits = digits
        .iter()
        .flat_map(|&(digit, offset)| [8, 4, 2, 1].map(|bit| (digit & bit != 0, offset)));
    let padding = bits.clone().take_while(|(opens, _)| !opens).count();
    let complain = |(flaw, index, offset): (Flaw, usize, _)| {
        let note =
            format!("at bit {} of the file, where 1 is `(` and 0 is `)`", padding + index + 1);
        report.add(Message { fixes: Vec::new(), ..flaw.message(source, offset) }.note(note));
    };
    Box::new(Program::new(bits.skip(padding), Notation::Bits).map_err(complain).unwrap_or_default())
}
