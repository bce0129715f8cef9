//! Whenever's grammar, which has C's operators.

use std::collections::BTreeMap;

use super::{Clause, Command, Expression, Line, Operator, Program};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span, abridged, limits};
use crate::guests::decimal::Decimal;
use crate::guests::scanner::{Scanned, Scanner, index_lines, misplaced};
use crate::guests::{Parsed, Settings};

/// From the loosest. Within a level, a longer sign comes before one that it starts with.
const LEVELS: [&[(&str, Operator)]; 6] = [
    &[("||", Operator::Or)],
    &[("&&", Operator::And)],
    &[("==", Operator::Equal), ("!=", Operator::Unequal)],
    &[
        ("<=", Operator::AtMost),
        (">=", Operator::AtLeast),
        ("<", Operator::Below),
        (">", Operator::Above),
    ],
    &[("+", Operator::Plus), ("-", Operator::Minus)],
    &[("*", Operator::Times), ("/", Operator::Divide), ("%", Operator::Remainder)],
];

const CLAUSES: [(&str, Clause); 3] =
    [("defer", Clause::Defer), ("again", Clause::Again), ("forget", Clause::Forget)];

/// Operands within operands. Each may hold a chain of every level, and so nest that much more in Rust.
const NESTING: usize = limits::NESTING / 2;

/// Operands in the clauses of a line, or in one command. With more, rustc takes minutes.
const OPERANDS: usize = 1_000;

pub(super) fn parse(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let scanner = Scanner::new(source, Span::new(0..source.text().len()), "//");
    let mut parser = Parser { scanner, depth: 0, operands: 0 };
    let mut lines = Vec::new();
    while !parser.scanner.peek().is_empty() {
        match parser.line() {
            Ok(line) => lines.push(line),
            Err(message) => {
                report.add(*message);
                // Statements nearly always have a line each, and a `;` may be in a string.
                let rest = source.slice(parser.scanner.rest);
                parser.scanner.advance(rest.find(['\n', '\r']).unwrap_or(rest.len()));
            }
        }
    }
    let numbers = index_lines(lines.iter().map(|line| (&line.number, line.number_span)), report);
    // A line with a mistake is not among them, so it would seem to be missing.
    if !report.has_errors() {
        let commands = lines.iter().flat_map(|line| &line.commands);
        commands.filter_map(|it| missing_line(it, &numbers)).for_each(|it| report.add(it));
    }
    Box::new(Program(lines))
}

/// The warning for a command that names, as a literal, a line that is not among `numbers`.
fn missing_line(command: &Command, numbers: &BTreeMap<Decimal, usize>) -> Option<Message> {
    let Command::Add { line, span, .. } = command else { return None };
    let line = if let Expression::Negated(operand) = line { operand } else { line };
    let Expression::Number(number) = line else { return None };
    // 0 is the usual way to do nothing on purpose.
    (number.word() != Some(0) && !numbers.contains_key(number)).then(|| {
        let title = format!("there is no line {}", abridged(number.digits()));
        Message::new(Code::MissingLine, *span, title).label("this does nothing")
    })
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    depth: usize,
    operands: usize,
}

impl Parser<'_> {
    fn line(&mut self) -> Scanned<Line> {
        let start = self.scanner.offset();
        let Some(number) = self.scanner.number(&[]) else {
            return self.scanner.expected("a line number");
        };
        let number_span = self.scanner.since(start);
        if number.word().is_none() {
            return Err(
                Message::limit(number_span, "the line number is too large", 63, "bits").into()
            );
        }
        self.operands = 0;
        let mut clauses = Vec::new();
        while let Some(&(_, clause)) = CLAUSES.iter().find(|(word, _)| self.scanner.accept(word)) {
            clauses.push((clause, self.argument()?));
        }
        let mut commands = vec![self.command()?];
        while self.scanner.accept(",") {
            commands.push(self.command()?);
        }
        self.scanner.expect(";")?;
        Ok(Line { number, number_span, span: self.scanner.since(start), clauses, commands })
    }

    fn command(&mut self) -> Scanned<Command> {
        let offset = self.scanner.offset();
        self.operands = 0;
        if self.scanner.accept("print") {
            return Ok(Command::Print(self.argument()?));
        }
        let line = self.expression(0)?;
        let written = self.scanner.source.slice(self.scanner.since(offset)).trim_end();
        let span = Span::new(offset..offset + written.len());
        let times = if self.scanner.accept("#") { Some(self.expression(0)?) } else { None };
        Ok(Command::Add { line, times, span })
    }

    fn argument(&mut self) -> Scanned<Expression> {
        self.scanner.expect("(")?;
        let argument = self.expression(0)?;
        self.scanner.expect(")").and(Ok(argument))
    }

    fn expression(&mut self, level: usize) -> Scanned<Expression> {
        let Some(operators) = LEVELS.get(level) else { return self.operand() };
        let (first, mut rest) = (self.expression(level + 1)?, Vec::new());
        loop {
            let offset = self.scanner.offset();
            match operators.iter().find(|(sign, _)| self.scanner.accept(sign)) {
                Some(&(_, operator)) => rest.push((operator, offset, self.expression(level + 1)?)),
                None if rest.is_empty() => return Ok(first),
                None => return Ok(Expression::Chain(first.into(), rest)),
            }
        }
    }

    fn operand(&mut self) -> Scanned<Expression> {
        let offset = self.scanner.offset();
        let span = self.scanner.source.character_at(offset);
        self.operands += 1;
        if self.operands > OPERANDS {
            return Err(
                Message::limit(span, "the expression is too long", OPERANDS, "operands").into()
            );
        }
        if self.depth > NESTING {
            return Err(
                Message::limit(span, "operands are nested too deeply", NESTING, "levels").into()
            );
        }
        self.depth += 1;
        let operand = self.unlimited_operand(offset);
        self.depth -= 1;
        operand
    }

    fn unlimited_operand(&mut self, offset: usize) -> Scanned<Expression> {
        let number = self.scanner.number(&[]);
        self.refuse_fraction(offset, number.is_some())?;
        if let Some(number) = number {
            return Ok(Expression::Number(number));
        }
        let starts = ["\"", "-", "+", "!", "N", "U", "read", "true", "false"];
        Ok(match starts.into_iter().find(|start| self.scanner.accept(start)) {
            Some("\"") => Expression::Text(self.rest_of_string(offset)?),
            Some("-") => Expression::Negated(self.operand()?.into()),
            Some("+") => Expression::Negated(Expression::Negated(self.operand()?.into()).into()),
            Some("!") => Expression::Not(self.operand()?.into()),
            Some("N") => Expression::Count(self.argument()?.into()),
            Some("U") => Expression::Character(self.argument()?.into(), offset),
            Some("read") => self
                .scanner
                .expect("(")
                .and_then(|()| self.scanner.expect(")"))
                .and(Ok(Expression::Read))?,
            Some(truth) => Expression::Truth(truth == "true"),
            None if self.scanner.peek().starts_with('(') => self.argument()?,
            None => return self.scanner.expected("a number, a string, `N()`, `U()` or `read()`"),
        })
    }

    /// The number, or what may be one, began at `start`.
    fn refuse_fraction(&mut self, start: usize, has_whole_part: bool) -> Scanned<()> {
        let Some(rest) = self.scanner.source.slice(self.scanner.rest).strip_prefix('.') else {
            return Ok(());
        };
        let digits = rest.bytes().take_while(u8::is_ascii_digit).count();
        if digits == 0 && !has_whole_part {
            return Ok(());
        }
        self.scanner.advance(1 + digits);
        let title = "there are no decimals in this Whenever, only integers";
        let message = Message::new(Code::UnexpectedLexeme, self.scanner.since(start), title);
        Err(message
            .note("scale the numbers up, and divide last: `x * 15 / 10` for `x * 1.5`")
            .into())
    }

    fn rest_of_string(&mut self, opening: usize) -> Scanned<String> {
        let source = self.scanner.source;
        let mut text = String::new();
        let mut characters = source.slice(self.scanner.rest).char_indices().peekable();
        while let Some((at, character)) = characters.next() {
            let offset = opening + 1 + at;
            text.push(match character {
                '"' => {
                    self.scanner.advance(at + 1);
                    return Ok(text);
                }
                '\n' | '\r' => break,
                // Any other backslash is itself.
                '\\' => {
                    match characters.next_if(|(_, next)| matches!(next, 'n' | 't' | '"' | '\\')) {
                        Some((_, 'n')) => '\n',
                        Some((_, 't')) => '\t',
                        escaped => escaped.map_or(character, |(_, escaped)| escaped),
                    }
                }
                _ => {
                    source.undecodable_at(source.character_at(offset)).map_or(Ok(character), Err)?
                }
            });
        }
        Err(misplaced(source, opening, "this string is not closed on its line").into())
    }
}
