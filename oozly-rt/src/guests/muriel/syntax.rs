//! Muriel's parser and syntax tree.
//!
//! The transpiler parses the source file with this, and the evaluator parses each string that `@`
//! runs, so the two cannot disagree. It is public only for the transpiler.

use std::ops::Range;

use super::copy_until;

/// How deeply operands may be nested. Parsing and evaluating are recursive, so this bounds their
/// use of the stack.
pub const NESTING: usize = 200;

/// One instruction. A variable is stored as its letter: lower case for a number, and upper case for
/// a string.
pub enum Instruction {
    SetNumber(u8, Number),
    SetText(u8, Text),
    Print(Text),
    Execute(Text),
}

/// An expression whose value is an integer.
pub enum Number {
    /// A literal, as the range of its digits and any minus sign in the text.
    Literal(Range<usize>),
    Variable(u8),
    Negated(Box<Number>),
    /// `#`, with its offset in the text, because it can fault.
    Parsed(Box<Text>, usize),
    Length(Box<Text>),
    /// A first operand, and further operators and operands, which apply strictly from left to
    /// right.
    Chain(Box<Number>, Vec<(Operator, Number)>),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Equal,
    Above,
    Below,
}

/// An expression whose value is a string.
pub enum Text {
    Literal(Vec<u8>),
    Variable(u8),
    Input,
    Decimal(Box<Number>),
    /// `%`, with its offset in the text, because it can fault.
    Substring(Box<(Text, Number, Number)>, usize),
    Quotified(Box<Text>),
    Joined(Vec<Text>),
}

impl Instruction {
    /// Returns how many operands the instruction has, counting those within other operands.
    pub fn operands(&self) -> usize {
        match self {
            Self::SetNumber(_, number) => number.operands(),
            Self::SetText(_, text) | Self::Print(text) | Self::Execute(text) => text.operands(),
        }
    }
}

impl Number {
    fn operands(&self) -> usize {
        1 + match self {
            Self::Literal(_) | Self::Variable(_) => 0,
            Self::Negated(number) => number.operands(),
            Self::Parsed(text, _) | Self::Length(text) => text.operands(),
            Self::Chain(first, rest) => {
                let in_rest: usize = rest.iter().map(|(_, operand)| operand.operands()).sum();
                first.operands() + in_rest
            }
        }
    }
}

impl Text {
    fn operands(&self) -> usize {
        1 + match self {
            Self::Literal(_) | Self::Variable(_) | Self::Input => 0,
            Self::Decimal(number) => number.operands(),
            Self::Quotified(text) => text.operands(),
            Self::Substring(parts, _) => {
                let (text, start, end) = &**parts;
                text.operands() + start.operands() + end.operands()
            }
            Self::Joined(pieces) => pieces.iter().map(Self::operands).sum(),
        }
    }
}

/// A syntax error, at an offset in the text.
pub struct Mistake {
    pub offset: usize,
    pub flaw: Flaw,
}

pub enum Flaw {
    Expected(&'static str),
    /// A string literal is malformed, as this message explains.
    InString(&'static str),
    TooDeep,
}

/// Where the text comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// The source file. An editor chose its line ends, so a CRLF within a string literal counts as
    /// one newline.
    File,
    /// A string that `@` was given, in which every byte stands for itself.
    String,
}

type Parsed<T> = Result<T, Mistake>;

pub struct Parser<'a> {
    text: &'a [u8],
    origin: Origin,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a [u8], origin: Origin) -> Self {
        Self { text, origin, at: 0, depth: 0 }
    }

    /// Parses the next instruction, and returns it with its range in the text, or `None` at the
    /// end. Nothing after an `@` instruction is looked at, since it can never run.
    pub fn instruction(&mut self) -> Parsed<Option<(Instruction, Range<usize>)>> {
        while self.accept(b';') {}
        let Some(first) = self.peek() else { return Ok(None) };
        let start = self.at;
        if !first.is_ascii_alphabetic() && !matches!(first, b'.' | b'@') {
            return self.expected("an instruction: a variable, `.` or `@`");
        }
        self.at += 1;
        let instruction = match first {
            b'@' => return Ok(Some((Instruction::Execute(self.text()?), start..self.at))),
            b'.' => Instruction::Print(self.text()?),
            _ => {
                self.expect(b':', "`:`")?;
                match first {
                    b'a'..=b'z' => Instruction::SetNumber(first, self.number()?),
                    _ => Instruction::SetText(first, self.text()?),
                }
            }
        };
        let is_last = self.peek().is_none();
        let range = start..self.at;
        if !is_last {
            self.expect(b';', "`;`")?;
        }
        Ok(Some((instruction, range)))
    }

    /// How much of the text has been read.
    pub fn offset(&self) -> usize {
        self.at
    }

    fn number(&mut self) -> Parsed<Number> {
        let first = self.number_operand()?;
        let mut rest = Vec::new();
        loop {
            let operator = match self.peek() {
                Some(b'+') => Operator::Plus,
                Some(b'-') => Operator::Minus,
                Some(b'*') => Operator::Times,
                Some(b'=') => Operator::Equal,
                Some(b'>') => Operator::Above,
                Some(b'<') => Operator::Below,
                _ if rest.is_empty() => return Ok(first),
                _ => return Ok(Number::Chain(first.into(), rest)),
            };
            self.at += 1;
            rest.push((operator, self.number_operand()?));
        }
    }

    fn number_operand(&mut self) -> Parsed<Number> {
        let first = self.peek();
        let start = self.at;
        let digits = start + usize::from(first == Some(b'-'));
        let count = self.text[digits..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        if count > 0 {
            self.at = digits + count;
            return Ok(Number::Literal(start..self.at));
        }
        Ok(match first {
            Some(letter @ b'a'..=b'z') => self.nested(|_| Ok(Number::Variable(letter)))?,
            Some(b'-') => Number::Negated(self.nested(Self::number_operand)?.into()),
            Some(b'#') => Number::Parsed(self.nested(Self::text_operand)?.into(), start),
            Some(b'&') => Number::Length(self.nested(Self::text_operand)?.into()),
            Some(b'(') => self.in_parens(Self::number)?,
            _ => return self.expected("an integer"),
        })
    }

    fn text(&mut self) -> Parsed<Text> {
        let first = self.text_operand()?;
        if self.peek() != Some(b'+') {
            return Ok(first);
        }
        let mut pieces = vec![first];
        while self.accept(b'+') {
            pieces.push(self.text_operand()?);
        }
        Ok(Text::Joined(pieces))
    }

    fn text_operand(&mut self) -> Parsed<Text> {
        let first = self.peek();
        let start = self.at;
        Ok(match first {
            Some(b'"') => Text::Literal(self.nested(Self::rest_of_string)?),
            Some(letter @ b'A'..=b'Z') => self.nested(|_| Ok(Text::Variable(letter)))?,
            Some(b'~') => self.nested(|_| Ok(Text::Input))?,
            Some(b'$') => Text::Decimal(self.nested(Self::number_operand)?.into()),
            Some(b'|') => Text::Quotified(self.nested(Self::text_operand)?.into()),
            Some(b'%') => Text::Substring(self.nested(Self::substring_operands)?.into(), start),
            Some(b'(') => self.in_parens(Self::text)?,
            _ => return self.expected("a string"),
        })
    }

    fn substring_operands(&mut self) -> Parsed<(Text, Number, Number)> {
        let text = self.text()?;
        self.expect(b',', "`,` and the start of the substring")?;
        let start = self.number()?;
        self.expect(b',', "`,` and the end of the substring")?;
        Ok((text, start, self.number()?))
    }

    /// Parses a string literal whose opening quote has just been read.
    fn rest_of_string(&mut self) -> Parsed<Vec<u8>> {
        let mut string = Vec::with_capacity(64);
        let opening = self.at - 1;
        let mistake = |offset, flaw| Err(Mistake { offset, flaw: Flaw::InString(flaw) });
        loop {
            let rest = copy_until(&self.text[self.at..], [b'"', b'\\', b'\r'], &mut string);
            self.at = self.text.len() - rest.len();
            let (byte, length) = match *rest {
                [b'"', ..] => {
                    self.at += 1;
                    return Ok(string);
                }
                [b'\r', b'\n', ..] if self.origin == Origin::File => (b'\n', 2),
                [b'\r', ..] => (b'\r', 1),
                [b'\\', b'n', ..] => (b'\n', 2),
                [b'\\', byte @ (b'"' | b'\\'), ..] => (byte, 2),
                [_, _, ..] => {
                    return mistake(self.at, r#"the only escapes are `\"`, `\n` and `\\`"#);
                }
                _ => return mistake(opening, "this string is never closed"),
            };
            string.push(byte);
            self.at += length;
        }
    }

    fn in_parens<T>(&mut self, inside: fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let parsed = self.nested(inside)?;
        self.expect(b')', "`)`")?;
        Ok(parsed)
    }

    /// Steps over the first character of an operand, and parses the `rest` of it one level deeper.
    fn nested<T>(&mut self, rest: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth > NESTING {
            return Err(Mistake { offset: self.at, flaw: Flaw::TooDeep });
        }
        self.at += 1;
        self.depth += 1;
        let parsed = rest(self);
        self.depth -= 1;
        parsed
    }

    /// Skips any white space, and returns the byte after it without reading that.
    fn peek(&mut self) -> Option<u8> {
        let rest = self.text[self.at..].trim_ascii_start();
        self.at = self.text.len() - rest.len();
        rest.first().copied()
    }

    /// Reads `sign` if it comes next, and returns whether it did.
    fn accept(&mut self, sign: u8) -> bool {
        let is_next = self.peek() == Some(sign);
        if is_next {
            self.at += 1;
        }
        is_next
    }

    fn expect(&mut self, sign: u8, description: &'static str) -> Parsed<()> {
        if self.accept(sign) { Ok(()) } else { self.expected(description) }
    }

    fn expected<T>(&self, what: &'static str) -> Parsed<T> {
        Err(Mistake { offset: self.at, flaw: Flaw::Expected(what) })
    }
}
