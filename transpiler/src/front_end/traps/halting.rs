//! A label that is sure to be taken, so that the program halts before a written dynast has run.
//!
//! This follows execution through the labels that are sure to exist, and makes only the dynasts
//! that are sure to be made. Any others can only take more labels, and so halt the program sooner.

use std::collections::BTreeMap;

use super::text::BodyText;
use crate::front_end::analysis::{Facts, small_prime, value_at_label};
use crate::front_end::diagnostic::{Code, Edit, Fix, Message, Report};
use crate::front_end::source::abridged;
use crate::front_end::tree::{Dynast, Expression, Kind, Program};

pub(super) fn check(program: &Program, facts: &Facts, texts: &[BodyText], report: &mut Report) {
    let labels = program.dynasts.iter().map_while(|dynast| dynast.label.word());
    let dynasts =
        labels.zip(0..).map(|(label, body)| (label, Sure { body, maker: None })).collect();
    let mut run = Run { facts, dynasts, odd: None, has_run: vec![false; program.dynasts.len()] };
    let Some(halt) = run.until_halt(program) else { return };
    // A dynast that does nothing may be there just to take its label.
    let mut waiting = program.dynasts.iter().zip(run.has_run);
    if let Some((lost, _)) =
        waiting.find(|(dynast, has_run)| !has_run && !facts[&dynast.body].is_inert)
    {
        report.add(message(&halt, lost, program, texts[halt.body]));
    }
}

/// A dynast that is sure to exist.
#[derive(Clone, Copy)]
struct Sure<'a> {
    /// The written dynast that it is, or is a copy of.
    body: usize,
    maker: Option<&'a Expression>,
}

struct Run<'a> {
    facts: &'a Facts,
    dynasts: BTreeMap<i64, Sure<'a>>,
    /// The first of the countably many.
    odd: Option<(i64, Sure<'a>)>,
    /// For each written dynast: whether it, or a copy, has started.
    has_run: Vec<bool>,
}

struct Halt<'a> {
    label: i64,
    body: usize,
    creation: &'a Expression,
    taken: i64,
    taken_by: Sure<'a>,
}

impl<'a> Run<'a> {
    /// `None` once anything is in doubt.
    fn until_halt(&mut self, program: &'a Program) -> Option<Halt<'a>> {
        let creations = Vec::from_iter(program.dynasts.iter().map(|dynast| {
            let mut creations = Vec::new();
            find_sure_creations(&dynast.body, self.facts, &mut creations);
            creations
        }));
        let mut label = *self.dynasts.first_key_value()?.0;
        loop {
            let body = self.at(label)?.body;
            self.has_run[body] = true;
            for &creation in &creations[body] {
                if let Some(taken) = self.create(creation, label)?.err() {
                    return Some(Halt { label, body, creation, taken, taken_by: self.at(taken)? });
                }
            }
            label = label.checked_add(1)?;
        }
    }

    fn at(&self, label: i64) -> Option<Sure<'a>> {
        let odd = self.odd.filter(|&(first, _)| label >= first && label % 2 == 1);
        self.dynasts.get(&label).copied().or(odd.map(|(_, dynast)| dynast))
    }

    /// Fails with a label that is taken.
    fn create(&mut self, creation: &'a Expression, running: i64) -> Option<Result<(), i64>> {
        let value = |operand| value_at_label(operand, Some(running), self.facts);
        let operands = creation.operands();
        let copy = Sure { maker: Some(creation), ..self.at(value(&operands[0])?)? };
        let taken = if let [_, p, q] = operands {
            let label = small_prime(p, self.facts)? + small_prime(q, self.facts)?;
            let taken = self.at(label).map(|_| label);
            self.dynasts.extend(taken.is_none().then_some((label, copy)));
            taken
        } else {
            let first = value(&operands[1])?.max(0).checked_add(1)? | 1;
            let mut labels = self.dynasts.range(first..).map(|(&label, _)| label);
            let taken = labels.find(|label| label % 2 == 1);
            let taken = self.odd.map(|(earlier, _)| earlier.max(first)).or(taken);
            self.odd.get_or_insert((first, copy));
            taken
        };
        Some(taken.map_or(Ok(()), Err))
    }
}

/// Those that no guard and no loop could skip, in the order of evaluation.
fn find_sure_creations<'a>(
    expression: &'a Expression,
    facts: &Facts,
    found: &mut Vec<&'a Expression>,
) {
    let sure = facts.reachable_operands(expression).iter().enumerate();
    for (_, operand) in sure.take_while(|&(index, _)| !facts.may_skip_from(expression, index)) {
        find_sure_creations(operand, facts, found);
    }
    if matches!(expression.kind, Kind::Copy(_) | Kind::CreateMany(_)) {
        found.push(expression);
    }
}

fn message(halt: &Halt, lost: &Dynast, program: &Program, text: BodyText) -> Message {
    let Halt { label, creation, taken, taken_by, .. } = *halt;
    let (halting, lost_label) = (&program.dynasts[halt.body], abridged(lost.label.digits()));
    let title = format!(
        "label {taken} is taken, so the program halts here, before dynast {lost_label} can run"
    );
    let mut message =
        Message::new(Code::TakenLabel, creation.span, title).related(lost.label_span, "never runs");
    let is_repeated = taken_by.maker.is_some_and(|maker| maker.number == creation.number);
    message = match taken_by.maker {
        _ if is_repeated => message.label(format!("runs again in dynast {label}, which is a copy")),
        Some(maker) => message.related(maker.span, format!("makes dynast {taken}")),
        None if taken == lost.label.word().unwrap_or(0) => message,
        None => message.related(program.dynasts[taken_by.body].label_span, "has that label"),
    };

    let guard = format!("if? not? exists/dynast {taken} ,then ");
    let highest = program.dynasts.last().map_or("", |dynast| dynast.label.digits());
    let (advice, edits) = match (&creation.kind, taken_by.maker) {
        _ if is_repeated => {
            let start = Edit::new(text.whole(&halting.body).before(), guard);
            ("to go on, let the copies do nothing", Some(vec![start]))
        }
        (Kind::CreateMany(operands), None) => {
            let above = Edit::new(text.whole(&operands[1]), highest);
            ("to go on, start the copies above the written dynasts", Some(vec![above]))
        }
        _ => (
            "to go on, ask first whether the label exists",
            text.wrapped(&guard, creation.span, ""),
        ),
    };
    message.fixes.extend(edits.map(|edits| Fix { advice: advice.into(), edits }));
    message
        .note(format!("if halting here is meant, remove dynast {lost_label}, or make its body `0`"))
}
