//! An expression with parens around every operand that has parts of its own.
//!
//! The parens are plain: dotted ones would run to hundreds a side within a dozen levels.

use crate::front_end::source::{Source, abridged};
use crate::front_end::tree::{Expression, Kind, Link, Variables};

const WIDTH: usize = 96;
const INDENT: usize = 4;

/// The text, whose lines after the first are indented by one step.
pub(crate) fn explicit(body: &Expression, variables: &Variables, source: &Source) -> String {
    Printer { variables, source }.expression(body, INDENT)
}

struct Printer<'a> {
    variables: &'a Variables,
    source: &'a Source,
}

impl Printer<'_> {
    fn expression(&self, expression: &Expression, indent: usize) -> String {
        let operand = |index: usize| self.operand(&expression.operands()[index], indent);
        let entry =
            || format!("{}[{}]", operand(0), self.expression(&expression.operands()[1], indent));
        // Each variable goes by the spelling of its declaration.
        let name = |id| abridged(self.source.slice(self.variables[id].declared_at));
        match &expression.kind {
            Kind::Number(number) => number.digits().into(),
            Kind::Myself => "#myself#".into(),
            Kind::Read => "#read#".into(),
            Kind::Variable(variable) => name(*variable),
            Kind::Assign(variable, _) => format!("{} := {}", name(*variable), operand(0)),
            Kind::Load(_) => entry(),
            Kind::Store(_) => format!("{} := {}", entry(), operand(2)),
            Kind::Query(_) => format!("{} ? {}", operand(0), operand(1)),
            Kind::Minus(_) => format!("minus {}", operand(0)),
            Kind::Write(_) => format!("write {}", operand(0)),
            Kind::Do(_) => format!("do {}", operand(0)),
            // Parens between one conversion and the next would tell nobody anything.
            Kind::Convert(from, inner) if matches!(inner.kind, Kind::Convert(..)) => {
                format!("{} {}", from.conversion(), self.expression(inner, indent))
            }
            Kind::Convert(from, _) => format!("{} {}", from.conversion(), operand(0)),
            Kind::PrimeTest(_, None) => format!("P? {}", operand(0)),
            Kind::PrimeTest(_, Some(flag)) => format!("P? {} [{}]", operand(0), name(*flag)),
            Kind::Exists(_) => format!("exists/dynast {}", operand(0)),
            Kind::Copy(_) => format!("copy/dynast {}, {}, {}", operand(0), operand(1), operand(2)),
            Kind::CreateMany(_) => {
                format!("create/countably/many/dynasts {}, {}", operand(0), operand(1))
            }
            Kind::Loop(variable, _) => {
                format!("for each prime {} below {} do {}", name(*variable), operand(0), operand(1))
            }
            Kind::Error(parts) if parts.is_empty() => "<error>".into(),
            Kind::Error(parts) => format!("<error: {}>", self.chain(parts, |_| ";", indent)),
            Kind::Product(factors) => self.chain(factors, |_| "*", indent),
            Kind::Sum(terms) => self.chain(terms, |_| "+", indent),
            Kind::And(operands) => self.chain(&operands[..], |_| "and", indent),
            Kind::Or(operands) => self.chain(&operands[..], |_| "or", indent),
            Kind::Sequence(operands, links) => self.chain(
                operands,
                |index| if links[index] == Link::Then { "then" } else { ",then" },
                indent,
            ),
        }
    }

    fn operand(&self, operand: &Expression, indent: usize) -> String {
        if matches!(
            operand.kind,
            Kind::Number(_)
                | Kind::Myself
                | Kind::Read
                | Kind::Variable(_)
                | Kind::Load(_)
                | Kind::Error(_)
        ) {
            return self.expression(operand, indent);
        }
        // Indentation stops growing, so that depth cannot multiply the size of the text.
        let inner_indent = (indent + INDENT).min(WIDTH / 2);
        let inner = self.expression(operand, inner_indent);
        if fits(&inner, inner_indent) {
            format!("({inner})")
        } else {
            format!("(\n{:inner_indent$}{inner}\n{:indent$})", "", "")
        }
    }

    /// On one line if it fits, and otherwise with a line for each operand.
    fn chain(
        &self,
        operands: &[Expression],
        operator_after: impl Fn(usize) -> &'static str,
        indent: usize,
    ) -> String {
        let with_operator = |(index, operand)| match self.operand(operand, indent) {
            text if index + 1 == operands.len() => text,
            text => format!("{text} {}", operator_after(index)),
        };
        let pieces: Vec<_> = operands.iter().enumerate().map(with_operator).collect();
        Some(pieces.join(" "))
            .filter(|line| fits(line, indent))
            .unwrap_or_else(|| pieces.join(&format!("\n{:indent$}", "")))
    }
}

fn fits(text: &str, indent: usize) -> bool {
    indent + text.len() <= WIDTH && !text.contains('\n')
}
