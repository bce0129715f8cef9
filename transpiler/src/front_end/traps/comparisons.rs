//! A comparison that runs before the odd labels that it needs are made.

use super::text::BodyText;
use crate::front_end::analysis::{Copied, Facts, is_varying_odd};
use crate::front_end::diagnostic::{Code, Edit, Message, Report};
use crate::front_end::tree::{Expression, Kind, Program};

pub(super) fn check(program: &Program, facts: &Facts, texts: &[BodyText], report: &mut Report) {
    let mut creations = Vec::new();
    for dynast in &program.dynasts {
        facts.walk(&dynast.body, &mut |expression| {
            creations.extend(matches!(expression.kind, Kind::CreateMany(_)).then_some(expression));
        });
    }
    // Where they are never all made, `missing-odd-label` says so.
    let Some(&creation) = creations.first().filter(|_| !report.has(Code::MissingOddLabel)) else {
        return;
    };

    // Up to the first gap, the written dynasts run before any copy does.
    let mut expected = program.dynasts[0].label.word();
    for (index, dynast) in program.dynasts.iter().enumerate() {
        if expected.is_none() || dynast.label.word() != expected {
            return;
        }
        expected = expected.and_then(|label| label.checked_add(1));
        let walk = EarlyTestWalk {
            facts,
            text: texts[index],
            runs_again: facts.copied[index] != Copied::Never,
        };
        match walk.first(&dynast.body, false) {
            Some(Found::Creation) => return,
            Some(Found::Comparison(test)) => {
                return report.add(message(test, creation, &dynast.body, texts[index]));
            }
            None => {}
        }
    }
}

enum Found<'a> {
    Creation,
    Comparison(&'a Expression),
}

#[derive(Clone, Copy)]
struct EarlyTestWalk<'a> {
    facts: &'a Facts,
    text: BodyText<'a>,
    /// If so, a guard may keep a comparison for a later run, when the labels exist.
    runs_again: bool,
}

impl EarlyTestWalk<'_> {
    /// What comes first in `expression`, in the order of evaluation.
    fn first<'e>(
        mut self,
        expression: &'e Expression,
        mut may_be_later: bool,
    ) -> Option<Found<'e>> {
        if matches!(expression.kind, Kind::Loop(..)) && !self.runs_again {
            expression
                .walk(&mut |inner| self.runs_again |= matches!(inner.kind, Kind::CreateMany(_)));
        }
        for (index, operand) in self.facts.reachable_operands(expression).iter().enumerate() {
            may_be_later |= self.runs_again
                && matches!(expression.kind, Kind::Sequence(..))
                && self.facts.may_skip_from(expression, index);
            if let Some(found) = self.first(operand, may_be_later) {
                return Some(found);
            }
        }
        match &expression.kind {
            Kind::CreateMany(_) => Some(Found::Creation),
            Kind::Exists(label) if !may_be_later && !self.text.is_insisted_on(label) => {
                is_varying_odd(label, self.facts).then_some(Found::Comparison(expression))
            }
            _ => None,
        }
    }
}

fn message(test: &Expression, creation: &Expression, body: &Expression, text: BodyText) -> Message {
    let title = "this compares numbers before the odd labels exist";
    let mut message = Message::new(Code::EarlyComparison, test.span, title)
        .label("gives zero for a positive number too")
        .related(creation.span, "they are made here")
        .note(
            "`exists/dynast` tells an odd number's sign only once every positive odd label exists",
        );
    let is_literal = |operand: &Expression| matches!(operand.kind, Kind::Number(_));
    if creation.operands().iter().all(is_literal) {
        let first = format!("do {} ,then ", text.source.slice(creation.span));
        let edits = [Edit::new(text.whole(body).before(), first), Edit::new(creation.span, "0")];
        message = message.fix("make them first", edits);
    }
    message.fixes.extend(text.insisting(&test.operands()[0], "if this is a real label"));
    message
}
