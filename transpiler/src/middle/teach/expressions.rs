//! What each piece of a dynast's source calls for.

use std::collections::HashSet;

use super::{Explanation, Teacher, Topic};
use crate::front_end::source::{Position, Span};
use crate::front_end::tree::{Dynast, Expression, Kind, Link, Type, Variable, VariableId};

/// Explanations, each after the offset in the source that it is about, in the order of the text.
pub(super) type Placed = Vec<(u32, Explanation)>;

/// Whether anything uses an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Used,
    Dropped,
}

/// For a `dynast` whose lexemes and comments are `text`.
pub(super) fn explanations(teacher: &Teacher, dynast: &Dynast, text: &[Span]) -> Placed {
    let mut finder = Finder {
        teacher,
        found: Vec::new(),
        topics: HashSet::new(),
        loop_variables: HashSet::new(),
    };
    finder.expression(&dynast.body, Usage::Dropped);
    if let Some(&dot) = text.iter().find(|&&piece| teacher.source.slice(piece) == ".") {
        finder.lesson(Topic::Parens, dot);
    }
    finder.found.sort_by_key(|&(offset, _)| offset);
    finder.found
}

struct Finder<'a> {
    teacher: &'a Teacher<'a>,
    found: Placed,
    /// Those that are among the `found`.
    topics: HashSet<Topic>,
    /// Of the loops so far.
    loop_variables: HashSet<VariableId>,
}

impl Finder<'_> {
    fn lesson(&mut self, topic: Topic, span: Span) {
        if self.topics.insert(topic) {
            self.found.push((span.start, Explanation::Lesson(topic)));
        }
    }

    fn note(&mut self, note: String, span: Span) {
        self.found.push((span.start, Explanation::Note(note)));
    }

    fn place(&self, span: Span) -> String {
        let Position { line, column } = self.teacher.source.position(span.start);
        format!("line {line}, column {column}")
    }

    fn expression(&mut self, expression: &Expression, value: Usage) {
        let facts = self.teacher.facts;
        if let (Some(truth), Type::Logic(logic)) = (facts[expression].tautology, expression.ty) {
            expression.walk(&mut |inner| self.logic(inner));
            let end = expression.span.last_byte();
            self.lesson(Topic::Tautology, end);
            let value = logic.value_name(truth);
            let place = self.place(expression.span);
            let note =
                format!("The formula at {place} is always {value}, so its variables are not read.");
            return self.note(note, end);
        }
        self.arithmetic_and_text(expression, value);
        self.variables(expression, value);
        self.logic(expression);
        self.dynasts(expression);
        match &expression.kind {
            Kind::Loop(variable, _) => self.prime_loop(expression, *variable, value),
            Kind::Sequence(..) if value == Usage::Dropped => self.filler(expression),
            _ => {}
        }

        for (index, operand) in facts.reachable_operands(expression).iter().enumerate() {
            let value = match &expression.kind {
                Kind::Sequence(_, links) if index < links.len() => {
                    self.step(operand, links[index]);
                    Usage::Used
                }
                Kind::Do(_) => Usage::Dropped,
                Kind::Loop(..) if index == 0 => Usage::Used,
                Kind::Sequence(..) | Kind::Loop(..) => value,
                Kind::Sum(_) | Kind::Product(_) | Kind::Minus(_) => value,
                _ => Usage::Used,
            };
            self.expression(operand, value);
        }
    }

    fn step(&mut self, step: &Expression, link: Link) {
        let span = step.span;
        if let Kind::Do(_) = step.kind {
            self.lesson(Topic::Do, span);
        }
        match (link, self.teacher.facts[step].constant) {
            (Link::Then, _) => self.lesson(Topic::Then, span),
            (Link::CommaThen, None) => self.lesson(Topic::Guard, span),
            (Link::CommaThen, Some(0)) => {
                self.lesson(Topic::Guard, span);
                let place = self.place(span);
                let note = format!(
                    "The condition at {place} is always nogo, so what it guards is left out."
                );
                self.note(note, span);
            }
            (Link::CommaThen, Some(_)) => self.lesson(Topic::Chain, span),
        }
    }

    fn filler(&mut self, sequence: &Expression) {
        if let Some(last @ Expression { kind: Kind::Number(_), .. }) = sequence.operands().last() {
            self.lesson(Topic::Filler, last.span);
        }
    }

    fn arithmetic_and_text(&mut self, expression: &Expression, value: Usage) {
        let span = expression.span;
        match &expression.kind {
            // These are placed at the end of the first operand, so that that one is explained first.
            Kind::Sum(terms) if value == Usage::Dropped => {
                self.lesson(Topic::SumOfSteps, terms[0].span.last_byte())
            }
            Kind::Sum(terms) | Kind::Product(terms) => {
                self.lesson(Topic::Arithmetic, terms[0].span.last_byte())
            }
            Kind::Minus(_) => self.lesson(Topic::Minus, span),
            Kind::Read => self.lesson(Topic::Read, span),
            Kind::Write(operand) => {
                self.lesson(Topic::Write, span);
                let code = self.teacher.facts[&**operand]
                    .constant
                    .and_then(|code| u32::try_from(code).ok());
                if code.and_then(char::from_u32).is_none() {
                    self.lesson(Topic::WriteFaults, span);
                }
            }
            _ => {}
        }
    }

    fn variables(&mut self, expression: &Expression, value: Usage) {
        let span = expression.span;
        match &expression.kind {
            Kind::Variable(variable) => self.mention(*variable, span),
            Kind::Assign(variable, assigned) => {
                self.mention(*variable, span);
                self.lesson(Topic::Assignment, span);
                if expression.ty == Type::Array {
                    self.lesson(Topic::ArrayAssignment, span);
                }
                if let Kind::Sequence(..) = assigned.kind {
                    self.lesson(Topic::AssignedChain, span);
                }
            }
            Kind::Load(_) => self.lesson(Topic::Load, span),
            Kind::Store(operands) => {
                self.lesson(Topic::Store, span);
                if operands[0].as_variable().is_none() {
                    let place = self.place(span);
                    let note = format!(
                        "The store at {place} is into a temporary array, and changes nothing."
                    );
                    self.note(note, span);
                }
            }
            _ => {}
        }
        if value == Usage::Used && matches!(expression.kind, Kind::Assign(..) | Kind::Store(_)) {
            self.lesson(Topic::AssignmentAsOperand, span);
        }
    }

    /// `within` starts at a mention of `variable`, or with the loop that it is the variable of.
    fn mention(&mut self, variable: VariableId, within: Span) {
        let teacher = self.teacher;
        let Variable { declared_at, used_at, .. } = &teacher.program.variables[variable];
        let mention = used_at.get(used_at.partition_point(|mention| mention.start < within.start));
        if let Some(&mention) = mention
            && teacher.source.slice(mention) != teacher.source.slice(*declared_at)
            && self.topics.insert(Topic::Respelling)
        {
            let (spelling, declared) = (teacher.text(mention), teacher.text(*declared_at));
            let example =
                format!("Here `{spelling}` is the variable that was declared as `{declared}`.");
            let lesson = Explanation::LessonWithExample(Topic::Respelling, example);
            self.found.push((mention.start, lesson));
        }
    }

    fn prime_loop(&mut self, whole: &Expression, variable: VariableId, value: Usage) {
        let (span, body) = (whole.span, &whole.operands()[1]);
        self.loop_variables.insert(variable);
        self.lesson(Topic::Loop, span);
        self.mention(variable, span);
        if value == Usage::Used {
            self.lesson(Topic::LoopValue, span);
        }
        if let Kind::Sequence(steps, links) = &body.kind {
            self.lesson(Topic::LoopBody, span);
            let is_guard = |(step, &link)| self.teacher.facts.is_guard(step, link);
            if value == Usage::Used && steps.iter().zip(links).any(is_guard) {
                self.lesson(Topic::LoopValueOfNogo, span);
            }
        }
    }

    fn logic(&mut self, expression: &Expression) {
        let (span, facts) = (expression.span, self.teacher.facts);
        match &expression.kind {
            Kind::Query(_) => match facts.tested_array(expression) {
                Some(array) if facts[array].is_fixed => self.lesson(Topic::ZeroTest, span),
                Some(_) => self.lesson(Topic::GlobalZeroTest, span),
                None => self.lesson(Topic::Query, span),
            },
            Kind::Convert(_, operand) => {
                self.lesson(Topic::Conversions, span);
                if let Kind::And(_) | Kind::Or(_) = operand.kind {
                    self.logic(operand);
                    self.lesson(Topic::Stretching, operand.span);
                }
            }
            Kind::And(_) => self.lesson(Topic::And, span),
            Kind::Or(_) => self.lesson(Topic::Or, span),
            Kind::PrimeTest(_, None) => self.lesson(Topic::PrimeTest, span),
            Kind::PrimeTest(_, Some(_)) => self.lesson(Topic::Flag, span),
            _ => {}
        }
    }

    fn dynasts(&mut self, expression: &Expression) {
        let (span, known) = (expression.span, self.teacher.facts[expression]);
        match &expression.kind {
            Kind::Myself => self.lesson(Topic::Myself, span),
            Kind::Exists(label) => {
                self.lesson(Topic::Exists, span);
                // The passes may yet find that the label is odd. One that is near `#myself#` is a real label.
                let may_be_sign = known.has_odd_labels
                    && self.teacher.facts[&**label].constant.is_none()
                    && !mentions_myself(label);
                if known.sign_test.is_some() || may_be_sign {
                    self.lesson(Topic::SignTest, span);
                }
            }
            Kind::Copy(operands) => {
                self.lesson(Topic::Copy, span);
                let is_tried = |prime: &Expression| {
                    prime.as_variable().is_some_and(|prime| self.loop_variables.contains(&prime))
                };
                if operands[1..].iter().any(is_tried) {
                    self.lesson(Topic::Goldbach, span);
                }
            }
            Kind::CreateMany(_) => self.lesson(Topic::CreateMany, span),
            _ => return,
        }
        if let Kind::Copy(_) | Kind::CreateMany(_) = expression.kind {
            self.lesson(Topic::OwnVariables, span);
        }
        if known.halts {
            let place = self.place(span);
            let note = format!(
                "At {place} the new label is sure to be taken, so the program halts there."
            );
            self.note(note, span);
        }
    }
}

fn mentions_myself(expression: &Expression) -> bool {
    matches!(expression.kind, Kind::Myself) || expression.operands().iter().any(mentions_myself)
}
