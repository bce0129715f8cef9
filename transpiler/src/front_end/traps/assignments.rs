//! An assignment that takes in the step after it, through `+`.

use super::text::BodyText;
use crate::front_end::diagnostic::{Code, Fix, Message, Report};
use crate::front_end::source::Span;
use crate::front_end::tree::{Expression, Kind};

pub(super) fn check(body: &Expression, text: BodyText, report: &mut Report) {
    body.walk(&mut |assignment| {
        if let (Kind::Assign(..) | Kind::Store(_), [.., value]) =
            (&assignment.kind, assignment.operands())
            && let Kind::Sum(terms) = &value.kind
            && !text.is_enclosed(value)
            && let Some(index) = (1..terms.len()).find(|&at| is_next_step(&terms[at], text))
        {
            report.add_with(Code::AssignmentGrouping, || message(assignment, value, index, text));
        }
    });
}

/// Nobody adds a fixed number by printing it. Any other `write` may be there for its value too.
fn is_next_step(term: &Expression, text: BodyText) -> bool {
    !text.is_enclosed(term)
        && match &term.kind {
            Kind::Write(code) => matches!(code.kind, Kind::Number(_)),
            kind => matches!(kind, Kind::Assign(..) | Kind::Store(_)),
        }
}

fn message(assignment: &Expression, sum: &Expression, index: usize, text: BodyText) -> Message {
    let terms = sum.operands();
    let first = Span { end: text.whole(&terms[index - 1]).end, ..assignment.span };
    let title = "this is part of the value of the assignment before it";
    let mut message = Message::new(Code::AssignmentGrouping, terms[index].span, title)
        .related(first, "stores the whole sum, and not just this");
    let meanings = [
        ("for two steps, put the first in parens", first),
        ("to keep this meaning, and silence the warning, say so", sum.span),
    ];
    message.fixes.extend(meanings.into_iter().filter_map(|(advice, span)| {
        Some(Fix { advice: advice.into(), edits: text.wrapped("", span, "")? })
    }));
    message
}
