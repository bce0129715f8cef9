//! Prints the IR as text, for the tests of each pass and for the verifier's complaints. The
//! documentation of [`ir`](super) has an example.

use std::fmt::Write;

use super::{Action, Block, Expression, Locals, Node, Operation, Primes, Sort, Statement, Target};
use crate::front_end::tree::RustNames;

/// Prints `block` with one line for each statement, indented by two spaces for each enclosing
/// block.
pub(crate) fn printed(block: &Block, locals: &Locals, names: &RustNames) -> String {
    let mut printer = Printer { locals, names, text: String::new() };
    printer.block(block, 0);
    printer.text
}

struct Printer<'a> {
    locals: &'a Locals,
    names: &'a RustNames,
    text: String,
}

impl Printer<'_> {
    fn block(&mut self, block: &Block, depth: usize) {
        for statement in block {
            self.line(depth, statement.point, &self.heading(statement));
            for (index, inner) in statement.blocks().enumerate() {
                if index > 0 && !inner.is_empty() {
                    self.line(depth, 0, "else");
                }
                self.block(inner, depth + 1);
            }
            if let Action::Choose(choice) = &statement.action {
                self.line(depth + 1, 0, &format!("give {}", self.expression(&choice.value)));
            }
        }
    }

    /// Adds a line. A `point` other than 0 is shown before it, as in `@3`.
    fn line(&mut self, depth: usize, point: u32, line: &str) {
        let point = if point == 0 { String::new() } else { format!("@{point} ") };
        let _ = writeln!(self.text, "{}{point}{line}", "  ".repeat(depth));
    }

    /// The first line of `statement`, without the blocks within it.
    fn heading(&self, statement: &Statement) -> String {
        let show = |expression| self.expression(expression);
        match &statement.action {
            Action::Let(local, value) => {
                format!("let {} = {}", self.locals[*local].stem, show(value))
            }
            Action::Assign(place, operator, value) => {
                let operator = operator.map_or("", |operator| operator.symbol());
                format!("{} {operator}= {}", show(place), show(value))
            }
            Action::Evaluate(expression) if statement.halts => {
                format!("halt by {}", show(expression))
            }
            Action::Evaluate(expression) => show(expression),
            Action::Print(text) => format!("print {text:?}"),
            Action::Steps(_) => "steps".into(),
            Action::Guard(test) => format!("guard {}", show(test)),
            Action::Choose(choice) => match &choice.target {
                Target::New(local) => format!("let {} = choice", self.locals[*local].stem),
                Target::Place(place) => format!("{} = choice", show(place)),
            },
            Action::Loop(prime_loop) => {
                let variable = &self.names[prime_loop.variable].short;
                let start = match prime_loop.primes {
                    Primes::LiveAfter => format!("for {variable}"),
                    Primes::LiveInside => format!("for local {variable}"),
                    Primes::ForHost => format!("for the host's {variable}"),
                    Primes::Counted => "count".into(),
                    Primes::Countless => "do not count".into(),
                };
                let limit = show(&prime_loop.limit);
                match &prime_loop.condition {
                    Some(test) => format!("{start} below {limit} while {}", show(test)),
                    None => format!("{start} below {limit}"),
                }
            }
            Action::Search(search) => {
                let others = if search.makes_others { " and others" } else { "" };
                format!("search for label() + {}{others}", search.stride)
            }
            Action::If(test, ..) => format!("if {}", show(test)),
            Action::Repeat(_) => "repeat".into(),
            Action::Seldom(_) => "seldom".into(),
            Action::HandOver => "hand over".into(),
        }
    }

    fn expression(&self, expression: &Expression) -> String {
        let is_shown =
            |operand: &&Expression| !matches!(operand.node, Node::Position(_) | Node::Privates);
        let mut operands = Vec::new();
        for (index, operand) in expression.operands().iter().filter(is_shown).enumerate() {
            let text = self.expression(operand);
            operands.push(if expression.encloses(index) { format!("({text})") } else { text });
        }
        match &expression.node {
            Node::Number(value) => value.to_string(),
            Node::Digits(number) => number.digits().into(),
            Node::Logic(logic, value) => logic.value_name(*value).into(),
            Node::Bool(value) => value.to_string(),
            Node::Two => "two".into(),
            Node::Point(point) => format!("@{point}"),
            Node::Unset => "unset".into(),
            Node::Variable(variable) | Node::Name(variable) | Node::Limit(variable) => {
                self.names[*variable].short.clone()
            }
            Node::OddStart(variable) => format!("odd {}", self.names[*variable].short),
            Node::Local(local) => self.locals[*local].stem.to_string(),
            Node::Privates | Node::NoPrivates | Node::Position(_) => String::new(),
            Node::Opposite(_) if expression.sort == Sort::Test => format!("!{}", operands[0]),
            Node::Opposite(_) => format!("-{}", operands[0]),
            Node::Binary(operator, _) => operands.join(&format!(" {} ", operator.symbol())),
            Node::Call(Operation::Get, _) => format!("{}[{}]", operands[0], operands[1]),
            Node::Call(operation, _) => format!("{}({})", operation.name(), operands.join(", ")),
        }
    }
}
