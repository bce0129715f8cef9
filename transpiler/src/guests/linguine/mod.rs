//! Linguine: text -> lines of commands. Afterwards every jump that is not computed has its line.

mod emit;
mod memory;

use std::collections::BTreeMap;

use super::decimal::Decimal;
use super::scanner::{Scanned, Scanner, expected, index_lines};
use super::{Language, Parsed, Settings};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span, abridged};

pub(super) const LANGUAGE: Language = Language {
    name: "linguine",
    title: "Linguine",
    extensions: &["lng"],
    settings: &[],
    imports: &[("linguine", &["nand", "no_such_line", "now", "read", "shift"])],
    resemblance: None,
    parse,
};

struct Program {
    lines: Vec<Line>,
    /// By label.
    indexes: BTreeMap<Decimal, usize>,
}

struct Line {
    label: Decimal,
    label_span: Span,
    span: Span,
    commands: Vec<Command>,
    jump: Operand,
}

/// A number, looked up in memory once for each `*` before it.
struct Operand {
    stars: usize,
    number: Decimal,
    span: Span,
}

/// `x` is the address of the cell that it works on.
struct Command {
    x: Operand,
    action: Action,
}

enum Action {
    Update(Operator, Operand),
    Read,
    Time,
    WriteCharacter,
    WriteNumber,
    JumpIf(Comparison, Operand, Operand),
}

#[derive(Clone, Copy)]
enum Operator {
    Assign,
    Add,
    Subtract,
    Nand,
    Shift,
}

#[derive(Clone, Copy)]
enum Comparison {
    Below,
    Equal,
}

impl Line {
    fn jumps(&self) -> impl Iterator<Item = &Operand> {
        let conditional = self.commands.iter().filter_map(|command| match &command.action {
            Action::JumpIf(_, _, target) => Some(target),
            _ => None,
        });
        conditional.chain([&self.jump])
    }
}

fn parse(source: &Source, _: &Settings, report: &mut Report) -> Box<dyn Parsed> {
    let mut lines = Vec::new();
    for mut scanner in source.lines().map(|span| Scanner::new(source, span, "'")) {
        if !scanner.peek().is_empty() {
            lines.extend(line(&mut scanner).map_err(|message| report.add(*message)));
        }
    }
    // A line that could not be read may be the one that seems to be missing.
    let is_complete = !report.has_errors();
    let indexes = index_lines(lines.iter().map(|line| (&line.label, line.label_span)), report);
    if is_complete && lines.is_empty() {
        report.add(expected(source, source.text().len(), "a line, such as `1[0=65,0$]0`"));
    }
    for Operand { stars, number, span } in
        lines.iter().flat_map(Line::jumps).filter(|_| is_complete)
    {
        if *stars == 0 && number.word() != Some(0) && !indexes.contains_key(number) {
            let title = format!("there is no line {}", abridged(&number.to_string()));
            report.add(
                Message::new(Code::UndefinedLabel, *span, title)
                    .note("a jump to 0 ends the program"),
            );
        }
    }
    Box::new(Program { lines, indexes })
}

fn line(scanner: &mut Scanner) -> Scanned<Line> {
    let start = scanner.offset();
    let Some(label) = scanner.number(&['-', '+']) else { return scanner.expected("a line number") };
    let label_span = scanner.since(start);
    scanner.expect("[")?;
    let mut commands = vec![command(scanner)?];
    while !scanner.accept("]") {
        if !scanner.accept(",") {
            return scanner.expected("`,` or `]`");
        }
        commands.push(command(scanner)?);
    }
    let (jump, span) = (operand(scanner)?, scanner.since(start));
    if !scanner.peek().is_empty() {
        return scanner.expected("the end of the line");
    }
    Ok(Line { label, label_span, span, commands, jump })
}

fn command(scanner: &mut Scanner) -> Scanned<Command> {
    let x = operand(scanner)?;
    let signs = ["=", "+", "-", "|", ">", "?", "^", "$", "#", "<", "~"];
    let action = match signs.into_iter().find(|sign| scanner.accept(sign)) {
        Some("=") => Action::Update(Operator::Assign, operand(scanner)?),
        Some("+") => Action::Update(Operator::Add, operand(scanner)?),
        Some("-") => Action::Update(Operator::Subtract, operand(scanner)?),
        Some("|") => Action::Update(Operator::Nand, operand(scanner)?),
        Some(">") => Action::Update(Operator::Shift, operand(scanner)?),
        Some("?") => Action::Read,
        Some("^") => Action::Time,
        Some("$") => Action::WriteCharacter,
        Some("#") => Action::WriteNumber,
        Some(sign) => {
            let y = operand(scanner)?;
            scanner.expect(":")?;
            Action::JumpIf(
                if sign == "<" { Comparison::Below } else { Comparison::Equal },
                y,
                operand(scanner)?,
            )
        }
        None => return scanner.expected(&format!("one of the commands `{}`", signs.join(" "))),
    };
    Ok(Command { x, action })
}

fn operand(scanner: &mut Scanner) -> Scanned<Operand> {
    let start = scanner.offset();
    let stars = std::iter::repeat_with(|| scanner.accept("*")).take_while(|&found| found).count();
    let Some(number) = scanner.number(&['-', '+']) else { return scanner.expected("a number") };
    Ok(Operand { stars, number, span: scanner.since(start) })
}
