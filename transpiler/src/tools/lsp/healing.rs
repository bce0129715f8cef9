//! The Rust for a program that may have errors: that of its steps which have none.

use std::cell::OnceCell;
use std::ops::Range;

use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::Report;
use crate::front_end::source::{Source, Span};
use crate::front_end::tree::{Expression, Kind, Link, Natural, Program, Type};
use crate::front_end::{analysis, syntax};
use crate::middle::module;
use crate::middle::style::{Comments, Style};
use crate::output;
use crate::output::Form;
use crate::output::source_map::{Mapped, SourceMap};
use crate::tools::explain;

pub(super) struct Rust {
    text: String,
    map: SourceMap,
    program: Program,
    facts: Facts,
    /// What each loop has become. Few requests need this.
    fates: OnceCell<Vec<(Span, String)>>,
}

impl Rust {
    pub(super) fn of(source: &Source) -> Self {
        // The document's own tree has to keep its errors, so this is another.
        let mut program = syntax::parse(source, None, &mut Report::default()).program;
        program.expression_count = 0;
        for dynast in &mut program.dynasts {
            let body = std::mem::replace(&mut dynast.body, zero(Span::default()));
            dynast.body = discarded(body);
            dynast.body.number_from(&mut program.expression_count);
        }
        let (facts, mut map) = (analysis::facts(&program, &[]), SourceMap::default());
        let module = module::build(&program, &facts, source, Style::Plain(Comments::None));
        let text = output::text(module, &program, source, Form::Module, Some(&mut map));
        Self { text, map, program, facts, fates: OnceCell::new() }
    }

    /// What has become of the loop that starts at `offset`.
    pub(super) fn fate_of_loop(&self, offset: u32, source: &Source) -> Option<&str> {
        let fates = self.fates.get_or_init(|| explain::fates(&self.program, &self.facts, source));
        fates.iter().find(|(heading, _)| heading.start == offset).map(|(_, fate)| fate.as_str())
    }

    /// The lines of the innermost statements that the text at `offset` is part of.
    pub(super) fn lines_at(&self, offset: u32) -> Vec<&str> {
        let length = |spans: &[Range<usize>]| spans.iter().map(Range::len).sum::<usize>();
        let statements = self.map.entries.iter().filter(|entry| {
            entry.what == Mapped::Statement
                && entry.spans.iter().any(|span| span.contains(&(offset as usize)))
        });
        let Some(innermost) = statements.clone().min_by_key(|entry| length(&entry.spans)) else {
            return Vec::new();
        };
        let lines = statements
            .filter(|entry| entry.spans == innermost.spans)
            .map(|entry| entry.lines.clone());
        let lines =
            lines.reduce(|first, later| first.start..first.end.max(later.end)).unwrap_or_default();
        let lines: Vec<_> = self.text.lines().skip(lines.start - 1).take(lines.len()).collect();
        let margin =
            lines.iter().map(|line| line.len() - line.trim_start().len()).min().unwrap_or(0);
        lines.into_iter().map(|line| &line[margin..]).collect()
    }
}

fn zero(span: Span) -> Expression {
    Expression::new(Kind::Number(Natural::new("0")), Type::Integer, span)
}

/// `do expression`, with no error in it.
fn discarded(expression: Expression) -> Expression {
    let span = expression.span;
    Expression::new(Kind::Do(Box::new(healed(expression))), Type::CONDITION, span)
}

fn as_type(expression: Expression, wanted: Type) -> Expression {
    let expression = healed(expression);
    match (expression.ty.fits(wanted), wanted) {
        (true, _) => expression,
        (false, Type::CONDITION) => discarded(expression),
        (false, _) => in_turn(expression.span, vec![expression]),
    }
}

/// An integer that evaluates each of `parts`.
fn in_turn(span: Span, parts: Vec<Expression>) -> Expression {
    let links = vec![Link::Then; parts.len()];
    if links.is_empty() {
        return zero(span);
    }
    let steps = parts.into_iter().map(discarded).chain([zero(span.after())]);
    Expression::new(Kind::Sequence(steps.collect(), links), Type::Integer, span)
}

/// With no error in it, but perhaps of another type. Whatever holds steps keeps the good ones.
fn healed(expression: Expression) -> Expression {
    let Expression { kind, span, has_error: true, .. } = expression else { return expression };
    let kind = match kind {
        Kind::Do(operand) => return discarded(*operand),
        Kind::Error(parts) | Kind::Sum(parts) => return in_turn(span, parts),
        Kind::Sequence(steps, links) => {
            let types = links.iter().map(|_| Type::CONDITION).chain([Type::Integer]);
            Kind::Sequence(
                steps.into_iter().zip(types).map(|(step, ty)| as_type(step, ty)).collect(),
                links,
            )
        }
        Kind::Loop(variable, operands) => {
            Kind::Loop(variable, Box::new(operands.map(|operand| as_type(operand, Type::Integer))))
        }
        _ => return zero(span),
    };
    Expression::new(kind, Type::Integer, span)
}
