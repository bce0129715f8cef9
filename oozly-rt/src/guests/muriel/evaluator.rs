//! Interprets the programs that `@` is given as strings.

use std::borrow::Cow;

use super::cache::{Entry, InstructionCache};
use super::syntax::{Flaw, Instruction, Mistake, NESTING, Number, Operator, Text};
use super::{decimal, excerpt, length, number, quotify, substring};
use crate::guests::{Io, fault};
use crate::{Flow, Int, Position};

/// `@`: runs `program` in place of the present one, and then each program that replaces that one.
/// No program returns to an earlier one, so a loop runs in constant memory.
///
/// A string has no place in the source file, so every fault is blamed on `position`, which is that
/// of the first `@`.
pub fn execute(io: &mut Io, mut program: Vec<u8>, position: Position) -> Flow {
    let mut cache = InstructionCache::new();
    while let Some(successor) = run(io, &program, &mut cache, position)? {
        program = successor;
    }
    Ok(())
}

/// Runs one program, with fresh variables. Returns the program that replaces it, if it reaches an
/// `@`.
fn run(
    io: &mut Io,
    program: &[u8],
    cache: &mut InstructionCache,
    position: Position,
) -> Flow<Option<Vec<u8>>> {
    let mut numbers = <[Int; 26]>::default();
    let mut texts = <[Vec<u8>; 26]>::default();
    let mut at = 0;
    loop {
        let complain = |mistake| fault(explain(mistake, program, at), position);
        let Some(Entry { instruction, text: source, .. }) =
            cache.parse(&program[at..]).map_err(complain)?
        else {
            return Ok(None);
        };
        let scope = Scope { source, numbers: &numbers, texts: &texts, position };
        match instruction {
            Instruction::SetNumber(letter, value) => {
                numbers[variable_index(*letter)] = scope.number(io, value)?
            }
            Instruction::SetText(letter, value) => {
                texts[variable_index(*letter)] = scope.text(io, value)?.into_owned()
            }
            Instruction::Print(text) => {
                let text = scope.text(io, text)?;
                io.print(&text)?;
            }
            Instruction::Execute(text) => return Ok(Some(scope.text(io, text)?.into_owned())),
        }
        at += source.len();
    }
}

/// Words a syntax error in the instruction that begins at the offset `start` of `program`.
fn explain(Mistake { offset, flaw }: Mistake, program: &[u8], start: usize) -> String {
    let flaw = match flaw {
        Flaw::Expected(what) => format!("expected {what}"),
        Flaw::InString(flaw) => flaw.into(),
        Flaw::TooDeep => format!("operands are nested more than {NESTING} deep"),
    };
    let offset = start + offset;
    let rest = excerpt(&program[offset..]);
    format!("in a program run by `@`, at byte {offset}, {rest}: {flaw}")
}

fn variable_index(letter: u8) -> usize {
    usize::from(letter.to_ascii_lowercase() - b'a')
}

/// What the operands of one instruction are evaluated with: its text, and the variables.
struct Scope<'a> {
    source: &'a [u8],
    numbers: &'a [Int; 26],
    texts: &'a [Vec<u8>; 26],
    position: Position,
}

impl<'a> Scope<'a> {
    fn number(&self, io: &mut Io, expression: &'a Number) -> Flow<Int> {
        Ok(match expression {
            Number::Literal(digits) => number(&self.source[digits.clone()], self.position)?,
            Number::Variable(letter) => self.numbers[variable_index(*letter)].clone(),
            Number::Negated(operand) => -self.number(io, operand)?,
            Number::Parsed(text, _) => number(&self.text(io, text)?, self.position)?,
            Number::Length(text) => length(&self.text(io, text)?),
            Number::Chain(first, rest) => {
                let mut left = self.number(io, first)?;
                for (operator, right) in rest {
                    let right = self.number(io, right)?;
                    left = match operator {
                        Operator::Plus => left + right,
                        Operator::Minus => left - right,
                        Operator::Times => left * right,
                        Operator::Equal => Int::one_if(left == right),
                        Operator::Above => Int::one_if(left > right),
                        Operator::Below => Int::one_if(left < right),
                    };
                }
                left
            }
        })
    }

    fn text(&self, io: &mut Io, expression: &'a Text) -> Flow<Cow<'a, [u8]>> {
        Ok(match expression {
            Text::Literal(literal) => literal.into(),
            Text::Variable(letter) => (&self.texts[variable_index(*letter)]).into(),
            Text::Input => io.read_line()?.into(),
            Text::Decimal(number) => decimal(self.number(io, number)?).into(),
            Text::Quotified(text) => quotify(&self.text(io, text)?).into(),
            Text::Substring(operands, _) => {
                let (text, start, end) = &**operands;
                let text = self.text(io, text)?;
                let start = self.number(io, start)?;
                let end = self.number(io, end)?;
                match text {
                    Cow::Borrowed(text) => substring(text, start, end, self.position)?.into(),
                    Cow::Owned(text) => {
                        substring(&text, start, end, self.position)?.to_vec().into()
                    }
                }
            }
            Text::Joined(pieces) => {
                let mut texts = Vec::with_capacity(pieces.len());
                for piece in pieces {
                    texts.push(self.text(io, piece)?);
                }
                texts.concat().into()
            }
        })
    }
}
