//! The lessons on the language, each offered at the pieces of source that call for it.

use super::quotes::Lessons;
use super::{Teacher, Topic};
use crate::source::{Position, Span, abridged};
use crate::tree::{Dynast, Expression, Kind, Link, Type, Variable, VariableId};

/// Whether anything uses an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Used,
    Dropped,
}

impl<'a> Teacher<'a> {
    /// The lessons for a `dynast` whose lexemes and comments are `text`, in the order of that text.
    pub(super) fn lessons(&mut self, dynast: &Dynast, text: &[Span]) -> Lessons {
        let mut finder = LessonFinder { teacher: self, lessons: Vec::new() };
        finder.expression(&dynast.body, Usage::Dropped);
        let source = finder.teacher.source;
        for &dot in text.iter().filter(|&&piece| source.slice(piece) == ".") {
            finder.fixed(
                Topic::Parens,
                dot,
                "`(.` and `.)` are parens. Nested ones take 1, 1, 2, 3, 5, ... a side.",
            );
        }
        finder.lessons.sort_by_key(|&(offset, _)| offset);
        finder.lessons
    }

    fn text(&self, span: Span) -> String {
        abridged(self.source.slice(span))
    }

    pub(super) fn name(&self, variable: VariableId) -> String {
        self.text(self.program.variables[variable].declared_at)
    }

    fn place(&self, span: Span) -> String {
        let Position { line, column } = self.source.position(span.start);
        format!("line {line}, column {column}")
    }
}

pub(super) struct LessonFinder<'a, 'teacher> {
    pub(super) teacher: &'a mut Teacher<'teacher>,
    lessons: Lessons,
}

impl LessonFinder<'_, '_> {
    pub(super) fn offer(
        &mut self,
        topic: Topic,
        span: Span,
        lesson: impl FnOnce(&Teacher) -> String,
    ) {
        self.lessons.extend(self.teacher.offer(topic, lesson).map(|lesson| (span.start, lesson)));
    }

    pub(super) fn fixed(&mut self, topic: Topic, span: Span, lesson: &str) {
        self.offer(topic, span, |_| lesson.into());
    }

    /// Says, every time, why some of the source has no Rust.
    fn omission(&mut self, span: Span, reason: String) {
        self.offer(Topic::Omission, span, |_| reason);
    }

    fn expression(&mut self, expression: &Expression, value: Usage) {
        let facts = self.teacher.facts;
        if let (Some(truth), Type::Logic(logic)) = (facts[expression].tautology, expression.ty) {
            return self.tautology(expression.span, logic.value_name(truth));
        }
        self.arithmetic_and_text(expression, value);
        self.variables_and_loops(expression, value);
        self.logic(expression);
        self.dynasts(expression);

        let operands = facts.reachable_operands(expression);
        for (index, operand) in operands.iter().enumerate() {
            let value = match &expression.kind {
                Kind::Sequence(_, links) if index < links.len() => {
                    self.step(operand, links[index]);
                    Usage::Used
                }
                Kind::Sequence(..)
                    if value == Usage::Dropped && matches!(operand.kind, Kind::Number(_)) =>
                {
                    self.fixed(
                        Topic::Filler,
                        operand.span,
                        "A chain has to end in an integer, and any number will do.",
                    );
                    value
                }
                Kind::Do(_) => Usage::Dropped,
                Kind::Loop(..) if index == 0 => Usage::Used,
                Kind::Sequence(..)
                | Kind::Loop(..)
                | Kind::Sum(_)
                | Kind::Product(_)
                | Kind::Minus(_) => value,
                _ => Usage::Used,
            };
            self.expression(operand, value);
        }
    }

    fn tautology(&mut self, span: Span, value: &str) {
        let place = self.teacher.place(span);
        self.omission(
            span,
            format!("The formula at {place} is always {value}, so its variables are not read."),
        );
        self.fixed(
            Topic::Tautology,
            span,
            "Only such a formula may mention a variable that is still unassigned. Our ruling: it has at most 16.",
        );
    }

    fn step(&mut self, step: &Expression, link: Link) {
        let span = step.span;
        match (link, &step.kind, self.teacher.facts[step].constant) {
            (Link::Then, ..) => self.fixed(Topic::Then, span,
                "`then` needs a condition on its left, but goes on whether that is go or nogo."),
            (Link::CommaThen, _, None) => self.fixed(Topic::Guard, span,
                "`C ,then X` is the only `if`. A nogo skips the rest of the chain, and gives a random number."),
            (Link::CommaThen, _, Some(0)) => {
                let place = self.teacher.place(span);
                self.omission(span, format!("The condition at {place} is always nogo, so what it guards is left out."));
            }
            _ => {}
        }
        if matches!(step.kind, Kind::Do(_)) {
            self.offer(Topic::Do, span, |_| {
                let link = if link == Link::Then { "then" } else { ",then" };
                format!(
                    "There are no statements: `do X` is always go, so `do X {link} Y` is `X; Y`."
                )
            });
        }
    }

    fn arithmetic_and_text(&mut self, expression: &Expression, value: Usage) {
        let span = expression.span;
        match &expression.kind {
            Kind::Sum(_) if value == Usage::Dropped => self.fixed(Topic::SumOfSteps, span,
                "`+` goes from left to right, so it serves as \"and then\"."),
            Kind::Minus(_) => self.fixed(Topic::Minus, span, "To subtract is to add `minus`. Our ruling: it takes one operand."),
            Kind::Read => self.fixed(Topic::Read, span,
                "`#read#` gives the next character's code point. Our ruling: at the end of the input, -1."),
            Kind::Write(operand) => self.offer(Topic::Write, span, |teacher| {
                let code = teacher.facts[&**operand].constant.and_then(|code| u8::try_from(code).ok());
                let example = code.filter(u8::is_ascii).map(|code| format!(": {code} is {:?}", char::from(code)));
                format!(
                    "`write` prints a code point{}. Our ruling: it takes one operand, and gives it back.",
                    example.unwrap_or_default()
                )
            }),
            _ => {}
        }
    }

    fn variables_and_loops(&mut self, expression: &Expression, value: Usage) {
        let span = expression.span;
        match &expression.kind {
            Kind::Variable(variable) => self.mention(*variable, span),
            Kind::Assign(variable, _) => {
                self.mention(*variable, span);
                if expression.ty == Type::Array {
                    self.fixed(
                        Topic::ArrayAssignment,
                        span,
                        "Our ruling: arrays are values, so `:=` copies all of one.",
                    );
                }
            }
            Kind::Store(operands) if operands[0].as_variable().is_none() => {
                let place = self.teacher.place(span);
                self.omission(
                    span,
                    format!("The store at {place} is into a temporary array, and changes nothing."),
                );
            }
            Kind::Loop(variable, _) => self.prime_loop(expression, *variable, value),
            _ => {}
        }
        if value == Usage::Used && matches!(expression.kind, Kind::Assign(..) | Kind::Store(_)) {
            self.fixed(
                Topic::AssignmentValue,
                span,
                "`:=` takes all of the sum on its right, and gives that value.",
            );
        }
    }

    /// `within` starts at a mention of `variable`, or with the loop that it is the variable of.
    fn mention(&mut self, variable: VariableId, within: Span) {
        let Teacher { program, source, .. } = *self.teacher;
        let Variable { declared_at, used_at, .. } = &program.variables[variable];
        let mention = used_at.get(used_at.partition_point(|mention| mention.start < within.start));
        if let Some(&mention) =
            mention.filter(|&&mention| source.slice(mention) != source.slice(*declared_at))
        {
            self.offer(Topic::Respelling, mention, |teacher| {
                format!(
                    "`{}` is `{}`: only wimpmode (a global named \"am a wimp\") lets a spelling repeat.",
                    teacher.text(mention),
                    teacher.name(variable)
                )
            });
        }
    }

    fn prime_loop(&mut self, whole: &Expression, variable: VariableId, value: Usage) {
        self.fixed(
            Topic::Loop,
            whole.span,
            "The only loop: over the primes, largest first. `below` includes the limit.",
        );
        if matches!(whole.operands()[1].kind, Kind::Sequence(..)) {
            self.fixed(
                Topic::LoopBody,
                whole.span,
                "Our ruling: a loop's body is a chain up to its first operand that is an integer.",
            );
        }
        self.mention(variable, whole.span);
        if value == Usage::Used {
            self.fixed(
                Topic::LoopValue,
                whole.span,
                "A loop gives the value of its last round. Our ruling: with no rounds, 0.",
            );
        }
    }
}
