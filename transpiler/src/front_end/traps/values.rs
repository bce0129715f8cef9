//! Values that are used, although nobody chose them: the random number of a nogo, and the 0 of a
//! private variable that is never set.

use std::collections::BTreeMap;

use super::text::BodyText;
use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::{Code, Edit, Fix, Message, Report};
use crate::front_end::source::{Span, abridged};
use crate::front_end::tree::{Dynast, Expression, Kind, Program, Scope, Type, VariableId};

pub(super) fn check(
    dynast: &Dynast,
    program: &Program,
    facts: &Facts,
    text: BodyText,
    report: &mut Report,
) {
    let mut walk = UseWalk { facts, text, report, unset: BTreeMap::new() };
    walk.expression(&dynast.body, Use::Dropped);
    for (variable, reads) in walk.unset {
        report.add_with(Code::NeverSet, || never_set(variable, &reads, program, facts, text));
    }
}

/// What becomes of a value.
#[derive(Clone, Copy)]
enum Use<'a> {
    Dropped,
    /// It decides a condition. A random number is never 0, so a test for zero can tell a nogo by it.
    Tested,
    /// This stores it, prints it, or goes by it in some other way.
    Kept(&'a Expression),
}

struct UseWalk<'a, 'r> {
    facts: &'a Facts,
    text: BodyText<'a>,
    report: &'r mut Report,
    /// The reads of each private variable that is never set.
    unset: BTreeMap<VariableId, Vec<&'a Expression>>,
}

impl<'a> UseWalk<'a, '_> {
    fn expression(&mut self, expression: &'a Expression, mut usage: Use<'a>) {
        if let Use::Kept(user) = usage
            && let Some(guard) = self.doubtful_guard(expression)
        {
            let text = self.text;
            self.report.add_with(Code::RandomValue, || random(expression, guard, user, text));
            usage = Use::Tested;
        }
        if !matches!(usage, Use::Dropped)
            && let Some(variable) = self.unset_variable(expression)
        {
            self.unset.entry(variable).or_default().push(expression);
        }
        let operands = self.facts.reachable_operands(expression);
        for (index, operand) in operands.iter().enumerate() {
            let usage = match &expression.kind {
                Kind::Do(_) => Use::Dropped,
                Kind::Product(_) if self.facts[expression].constant.is_some() => Use::Dropped,
                Kind::Sequence(_, links) if index < links.len() => Use::Tested,
                Kind::Loop(..) if index == 0 => Use::Kept(expression),
                Kind::Assign(..) | Kind::Store(_) | Kind::Write(_) => Use::Kept(expression),
                Kind::Copy(_) | Kind::CreateMany(_) => Use::Kept(expression),
                Kind::Query(_) | Kind::Exists(_) => Use::Tested,
                _ => usage,
            };
            self.expression(operand, usage);
        }
    }

    /// The first guard of a sequence that is random in some runs, and seems not to be meant so.
    fn doubtful_guard(&self, sequence: &'a Expression) -> Option<&'a Expression> {
        let Kind::Sequence(steps, links) = &sequence.kind else { return None };
        let is_guard = |&index: &usize| self.facts.is_guard(&steps[index], links[index]);
        // `CONDITION ,then 0` is the way to keep a condition as an integer.
        let is_flag = (0..links.len()).all(|index| is_guard(&index))
            && matches!(&steps[links.len()].kind, Kind::Number(last) if last.word() == Some(0));
        let mut guards = (0..links.len()).filter(is_guard).map(|index| &steps[index]);
        guards
            .find(|guard| self.varies(guard))
            .filter(|_| !is_flag && !self.text.is_insisted_on(sequence))
    }

    /// A guard on fixed numbers alone is there to be nogo.
    fn varies(&self, guard: &Expression) -> bool {
        match guard.kind {
            Kind::Read | Kind::Myself | Kind::Load(_) => true,
            Kind::Variable(variable) => guard.ty != Type::Array || self.facts[variable].is_changed,
            _ => guard.operands().iter().any(|operand| self.varies(operand)),
        }
    }

    /// An empty array is of use to compare, and to clear another. Only a load from it is in doubt.
    fn unset_variable(&self, read: &Expression) -> Option<VariableId> {
        let variable = match &read.kind {
            Kind::Variable(variable) if read.ty == Type::Integer => *variable,
            Kind::Load(operands) => operands[0].as_variable()?,
            _ => return None,
        };
        self.facts[variable].is_fixed.then_some(variable)
    }
}

fn random(sequence: &Expression, guard: &Expression, user: &Expression, text: BodyText) -> Message {
    let verb = match user.kind {
        Kind::Assign(..) | Kind::Store(_) => "stored",
        Kind::Write(_) => "printed",
        _ => "used",
    };
    let title = format!("when this is nogo, a random number is {verb}");
    let mut message = Message::new(Code::RandomValue, guard.span, title)
        .note("a `,then` that meets nogo gives a number from 1 to 1000000, and not 0")
        .note(
            "for one value or else another, assign the second, and then the first under the guard",
        );
    let advice = "to do nothing on nogo, put the guard first".into();
    message.fixes.extend(guard_first(sequence, user, text).map(|edits| Fix { advice, edits }));
    message.fixes.extend(text.insisting(sequence, "if the random number is meant"));
    message
}

/// `x := 1 + (.GUARD ,then 5.)` -> `(.GUARD ,then x := 1 + 5.)`, where the grouping survives that.
fn guard_first(sequence: &Expression, user: &Expression, text: BodyText) -> Option<Vec<Edit>> {
    let (whole, last) = (text.whole(sequence), text.whole(sequence.operands().last()?));
    let value = user.operands().last()?;
    let is_term = |term: &Expression| term.number == sequence.number;
    let is_added =
        is_term(value) || matches!(&value.kind, Kind::Sum(terms) if terms.iter().any(is_term));
    let keeps_grouping = match user.kind {
        Kind::Assign(..) | Kind::Store(_) => true,
        _ => matches!(user.kind, Kind::Write(_)) && text.within(last).len() == 1,
    };
    if whole.end != user.span.end || !is_added || !keeps_grouping {
        return None;
    }
    let start = Span { end: whole.start, ..user.span };
    let mut edits = vec![Edit::new(start, ""), Edit::new(last.before(), text.source.slice(start))];
    if whole == sequence.span {
        edits.splice(1..1, text.wrapped("", whole, "")?);
    }
    Some(edits)
}

fn never_set(
    id: VariableId,
    reads: &[&Expression],
    program: &Program,
    facts: &Facts,
    text: BodyText,
) -> Message {
    let variable = &program.variables[id];
    let name = abridged(text.source.slice(variable.declared_at));
    let title = format!("nothing sets `{name}`, so this is always 0");
    let message = Message::new(Code::NeverSet, reads[0].span, title)
        .related(variable.declared_at, "private to this dynast");
    let mut others = program.variables.iter();
    let message =
        match others.find(|&(other, it)| facts[other].is_changed && it.dfa == variable.dfa) {
            Some((_, namesake)) => message
                .related(namesake.declared_at, "a different variable, which is set")
                .note(match namesake.scope {
                    Scope::Global => "to mean the global, remove the private declaration",
                    Scope::Private => {
                        "to share a variable, declare it once, in a stream that has no dynast"
                    }
                }),
            None => message.note("set it first, or name the variable that was meant"),
        };
    let mut outermost: Vec<&Expression> = reads.to_vec();
    outermost.dedup_by(|inner, outer| outer.span.contains(inner.span));
    let zeros = outermost.iter().filter(|read| facts[**read].is_inert);
    message.fix(
        "if 0 is meant, write that",
        Vec::from_iter(zeros.map(|read| Edit::new(read.span, "0"))),
    )
}
