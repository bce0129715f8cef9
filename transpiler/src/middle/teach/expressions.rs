//! Finds the lessons and notes that the expressions of a dynast call for. This looks only at the
//! tree and its facts; [`idioms`](super::idioms) explains what the passes have done.

use std::collections::HashSet;

use super::{Explanation, Teacher, Topic};
use crate::front_end::source::{Position, Span};
use crate::front_end::tree::{Dynast, Expression, Kind, Link, Type, Variable, VariableId};

/// An explanation, with the offset in the source that it is about. It is given below the quote that
/// includes that offset.
pub(super) struct Placed {
    pub(super) offset: u32,
    pub(super) explanation: Explanation,
}

/// Whether anything uses an expression's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Usage {
    Used,
    Dropped,
}

/// The explanations for `dynast`, in the order of the source. `text` is its lexemes and comments.
pub(super) fn explanations(teacher: &Teacher, dynast: &Dynast, text: &[Span]) -> Vec<Placed> {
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
    finder.found.sort_by_key(|placed| placed.offset);
    finder.found
}

/// A walk through one dynast's tree that gathers explanations.
struct Finder<'a> {
    teacher: &'a Teacher<'a>,
    found: Vec<Placed>,
    /// The topics of the lessons in `found`.
    topics: HashSet<Topic>,
    /// The variables of the loops that the walk has met so far.
    loop_variables: HashSet<VariableId>,
}

impl Finder<'_> {
    fn add(&mut self, explanation: Explanation, span: Span) {
        self.found.push(Placed { offset: span.start, explanation });
    }

    /// Places the lesson on `topic` at the start of `span`, unless it has a place already.
    fn lesson(&mut self, topic: Topic, span: Span) {
        if self.topics.insert(topic) {
            self.add(Explanation::Lesson(topic), span);
        }
    }

    fn note(&mut self, note: String, span: Span) {
        self.add(Explanation::Note(note), span);
    }

    /// Where `span` starts, as a note says it.
    fn line_and_column(&self, span: Span) -> String {
        let Position { line, column } = self.teacher.source.position(span.start);
        format!("line {line}, column {column}")
    }

    /// Explains `expression`, and all within it that may be evaluated.
    fn expression(&mut self, expression: &Expression, usage: Usage) {
        let facts = self.teacher.facts;
        if let Some(truth) = facts[expression].tautology
            && let Type::Logic(logic) = expression.ty
        {
            self.tautology(expression, logic.value_name(truth));
            return;
        }
        self.arithmetic_and_text(expression, usage);
        self.variables(expression, usage);
        self.logic(expression);
        self.dynasts(expression);
        match &expression.kind {
            Kind::Loop(variable, _) => self.prime_loop(expression, *variable, usage),
            Kind::Sequence(..) if usage == Usage::Dropped => self.filler(expression),
            _ => {}
        }

        for (index, operand) in facts.reachable_operands(expression).iter().enumerate() {
            let operand_usage = match &expression.kind {
                Kind::Sequence(_, links) if index < links.len() => {
                    self.step(operand, links[index]);
                    Usage::Used
                }
                Kind::Do(_) => Usage::Dropped,
                Kind::Loop(..) if index == 0 => Usage::Used,
                Kind::Sequence(..) | Kind::Loop(..) => usage,
                Kind::Sum(_) | Kind::Product(_) | Kind::Minus(_) => usage,
                _ => Usage::Used,
            };
            self.expression(operand, operand_usage);
        }
    }

    /// Explains a `formula` that has the same `value` whatever its variables hold.
    fn tautology(&mut self, formula: &Expression, value: &str) {
        formula.walk(&mut |inner| self.logic(inner));
        let end = formula.span.last_byte();
        self.lesson(Topic::Tautology, end);
        let place = self.line_and_column(formula.span);
        let note =
            format!("The formula at {place} is always {value}, so its variables are not read.");
        self.note(note, end);
    }

    /// Explains a `step` of a sequence, together with the `link` that follows it.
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
                let place = self.line_and_column(span);
                let note = format!(
                    "The condition at {place} is always nogo, so what it guards is left out."
                );
                self.note(note, span);
            }
            (Link::CommaThen, Some(_)) => self.lesson(Topic::Chain, span),
        }
    }

    /// Explains a literal that ends a `sequence` only because the last step has to be an integer.
    fn filler(&mut self, sequence: &Expression) {
        if let Some(last @ Expression { kind: Kind::Number(_), .. }) = sequence.operands().last() {
            self.lesson(Topic::Filler, last.span);
        }
    }

    fn arithmetic_and_text(&mut self, expression: &Expression, usage: Usage) {
        let span = expression.span;
        match &expression.kind {
            // These lessons go at the end of the first operand, so that the operand is explained
            // first.
            Kind::Sum(terms) if usage == Usage::Dropped => {
                self.lesson(Topic::SumOfSteps, terms[0].span.last_byte())
            }
            Kind::Sum(terms) | Kind::Product(terms) => {
                self.lesson(Topic::Arithmetic, terms[0].span.last_byte())
            }
            Kind::Minus(_) => self.lesson(Topic::Minus, span),
            Kind::Read => self.lesson(Topic::Read, span),
            Kind::Write(operand) => {
                self.lesson(Topic::Write, span);
                let constant = self.teacher.facts[&**operand].constant;
                let code = constant.and_then(|constant| u32::try_from(constant).ok());
                let is_known_character = code.and_then(char::from_u32).is_some();
                if !is_known_character {
                    self.lesson(Topic::WriteFaults, span);
                }
            }
            _ => {}
        }
    }

    fn variables(&mut self, expression: &Expression, usage: Usage) {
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
                    let place = self.line_and_column(span);
                    let note = format!(
                        "The store at {place} is into a temporary array, and changes nothing."
                    );
                    self.note(note, span);
                }
            }
            _ => {}
        }
        if usage == Usage::Used && matches!(expression.kind, Kind::Assign(..) | Kind::Store(_)) {
            self.lesson(Topic::AssignmentAsOperand, span);
        }
    }

    /// Gives the lesson on respelling, if the first mention of `variable` in the span `within` is
    /// spelt differently from its declaration.
    fn mention(&mut self, variable: VariableId, within: Span) {
        let teacher = self.teacher;
        let Variable { declared_at, used_at, .. } = &teacher.program.variables[variable];
        let first_within = used_at.partition_point(|mention| mention.start < within.start);
        if let Some(&mention) = used_at.get(first_within)
            && teacher.source.slice(mention) != teacher.source.slice(*declared_at)
            && self.topics.insert(Topic::Respelling)
        {
            let spelling = teacher.text(mention);
            let declared = teacher.text(*declared_at);
            let example =
                format!("Here `{spelling}` is the variable that was declared as `{declared}`.");
            self.add(Explanation::LessonWithExample(Topic::Respelling, example), mention);
        }
    }

    fn prime_loop(&mut self, whole: &Expression, variable: VariableId, usage: Usage) {
        let span = whole.span;
        let body = &whole.operands()[1];
        self.loop_variables.insert(variable);
        self.lesson(Topic::Loop, span);
        self.mention(variable, span);
        if usage == Usage::Used {
            self.lesson(Topic::LoopValue, span);
        }
        if let Kind::Sequence(steps, links) = &body.kind {
            self.lesson(Topic::LoopBody, span);
            let is_guard = |(step, &link)| self.teacher.facts.is_guard(step, link);
            if usage == Usage::Used && steps.iter().zip(links).any(is_guard) {
                self.lesson(Topic::LoopValueOfNogo, span);
            }
        }
    }

    fn logic(&mut self, expression: &Expression) {
        let span = expression.span;
        let facts = self.teacher.facts;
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
        let span = expression.span;
        let known = self.teacher.facts[expression];
        match &expression.kind {
            Kind::Myself => self.lesson(Topic::Myself, span),
            Kind::Exists(label) => {
                self.lesson(Topic::Exists, span);
                // A pass may yet prove that the operand is odd, and make this a comparison. But an
                // operand that mentions `#myself#` is most likely meant as a label.
                let may_be_sign = known.has_odd_labels
                    && self.teacher.facts[&**label].constant.is_none()
                    && !mentions_myself(label);
                if known.sign_test.is_some() || may_be_sign {
                    self.lesson(Topic::SignTest, span);
                }
            }
            Kind::Copy(operands) => {
                self.lesson(Topic::Copy, span);
                let is_loop_variable = |prime: &Expression| {
                    prime.as_variable().is_some_and(|prime| self.loop_variables.contains(&prime))
                };
                if operands[1..].iter().any(is_loop_variable) {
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
            let place = self.line_and_column(span);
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
