//! Who copies whom, and so which dynasts can ever matter.

use std::collections::BTreeSet;

use super::odd_labels::value_at_label;
use super::{Facts, is_small_prime};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::tree::{Dynast, Expression, Kind, Program};

/// What some dynasts may do to the set of dynasts. It errs on the side of "may".
#[derive(Default)]
struct Creations {
    /// The sources that are given as constants. `#myself#` is not among them.
    sources: BTreeSet<i64>,
    has_computed_source: bool,
    copies_itself: bool,
    /// The labels of copies whose primes are constants.
    copies: BTreeSet<i64>,
    has_computed_copy: bool,
    has_odd_dynasts: bool,
}

impl Creations {
    fn add(&mut self, dynast: &Dynast, facts: &Facts) {
        dynast.body.walk(&mut |expression| {
            match &expression.kind {
                Kind::Copy(operands) => {
                    match literal_prime(&operands[1], facts).zip(literal_prime(&operands[2], facts))
                    {
                        // A `P?` that fails gives 2, which spares testing them here.
                        Some((p, q)) => self.copies.extend([p + q, p + 2, 2 + q, 4]),
                        None => self.has_computed_copy = true,
                    }
                }
                Kind::CreateMany(_) => self.has_odd_dynasts = true,
                _ => return,
            }
            let source = &expression.operands()[0];
            self.sources.extend(facts[source].constant);
            self.copies_itself |= matches!(source.kind, Kind::Myself);
            self.has_computed_source |=
                facts[source].constant.is_none() && !matches!(source.kind, Kind::Myself);
        });
    }

    fn is_any(&self) -> bool {
        self.has_odd_dynasts || self.has_computed_copy || !self.copies.is_empty()
    }

    fn may_create(&self, label: i64) -> bool {
        (self.has_odd_dynasts && label % 2 == 1)
            || (self.has_computed_copy && label >= 4)
            || self.copies.contains(&label)
    }
}

pub(super) fn literal_prime(expression: &Expression, facts: &Facts) -> Option<i64> {
    let Kind::PrimeTest(number, _) = &expression.kind else { return None };
    facts[&**number].constant.filter(|number| number.abs() < i64::MAX / 2)
}

/// When a written dynast, or a copy of it, may be copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copied {
    Never,
    /// While it waits or while it runs.
    BeforeItsEnd,
    AtAnyTime,
}

pub(super) fn find_copied(program: &Program, facts: &mut Facts) {
    let creations = program.dynasts.iter().map(|dynast| {
        let mut creations = Creations::default();
        creations.add(dynast, facts);
        creations
    });
    let creations: Vec<_> = creations.collect();
    let index_of = |label: &i64| program.index_of(*label);
    // Any label that is not written may be a copy of anything.
    let is_any_copied = creations.iter().any(|made| {
        made.has_computed_source || made.sources.iter().any(|source| index_of(source).is_none())
    });
    let at_least = |made: &Creations| match (is_any_copied, made.copies_itself) {
        (true, _) => Copied::AtAnyTime,
        (false, true) => Copied::BeforeItsEnd,
        (false, false) => Copied::Never,
    };
    let mut copied: Vec<_> = creations.iter().map(at_least).collect();
    let named: BTreeSet<_> =
        creations.iter().flat_map(|made| &made.sources).filter_map(index_of).collect();
    for (copier, made) in creations.iter().enumerate() {
        let runs_once = !made.copies_itself && !named.contains(&copier);
        for source in made.sources.iter().filter_map(index_of) {
            if copied[source] != Copied::AtAnyTime {
                copied[source] = if runs_once && copier < source {
                    Copied::BeforeItsEnd
                } else {
                    Copied::AtAnyTime
                };
            }
        }
    }
    facts.copied = copied;
}

/// The only labels that can be copied once they have finished, if that is worth knowing and known.
pub(crate) fn copied_labels(program: &Program, facts: &Facts) -> Option<BTreeSet<i64>> {
    let mut creations = Creations::default();
    program.dynasts.iter().for_each(|dynast| creations.add(dynast, facts));
    (creations.is_any() && !creations.has_computed_source).then_some(creations.sources)
}

/// The lowest positive odd label that is not written and that nothing can make, if there is one.
pub(super) fn first_impossible_odd_label(program: &Program, facts: &Facts) -> Option<i64> {
    // No dynast runs under a label below the first, so no `#myself#` gives less.
    let first_label = program.dynasts.first()?.label.word();
    let (mut creations, mut lowest_above) = (Creations::default(), i64::MAX);
    for dynast in &program.dynasts {
        creations.add(dynast, facts);
        dynast.body.walk(&mut |expression| {
            if let Kind::CreateMany(operands) = &expression.kind {
                let above = value_at_label(&operands[1], first_label, facts);
                lowest_above = lowest_above.min(above.unwrap_or(0));
            }
        });
    }
    let written: BTreeSet<_> =
        program.dynasts.iter().filter_map(|dynast| dynast.label.word()).collect();
    // An odd sum of two primes is 2 plus the other.
    let may_exist = |label: &i64| {
        written.contains(label)
            || creations.copies.contains(label)
            || (creations.has_computed_copy && is_small_prime(label - 2) != Some(false))
    };
    (1..=lowest_above).step_by(2).find(|label| !may_exist(label))
}

/// Warns of the dynasts that execution never reaches and nothing copies.
pub(super) fn check_reachable(program: &Program, facts: &Facts, report: &mut Report) {
    // Labels beyond a word are left in peace; they sort last.
    let dynasts: Vec<_> =
        program.dynasts.iter().map_while(|dynast| Some((dynast.label.word()?, dynast))).collect();
    let Some(&(mut next, _)) = dynasts.first() else { return };
    let (mut creations, mut live) = (Creations::default(), BTreeSet::new());

    // Follows execution from label to label, taking in each dynast that is reached or copied.
    let mut ahead = 0;
    while let Some(&(label, _)) = dynasts.get(ahead) {
        if creations.has_computed_source {
            return;
        }
        if let Some(source) = creations.sources.pop_first().or((next == label).then_some(label)) {
            if let Ok(index) = dynasts.binary_search_by_key(&source, |&(label, _)| label)
                && live.insert(source)
            {
                creations.add(dynasts[index].1, facts);
            }
            if source == label && next == label {
                (ahead, next) = (ahead + 1, label.saturating_add(1));
            }
        } else if !creations.may_create(next) {
            break;
        } else {
            next = if creations.has_computed_copy && next >= 4 { label } else { next + 1 };
        }
    }

    for (label, dynast) in dynasts.iter().filter(|(label, _)| !live.contains(label)) {
        let title = format!("dynast {label} can never run or be copied");
        report.add(
            Message::new(Code::UnreachableDynast, dynast.label_span, title)
                .related(
                    dynasts[ahead - 1].1.label_span,
                    "the last one written that execution reaches",
                )
                .note(format!(
                    "execution moves on by one label at a time, and there is never a dynast {next}"
                )),
        );
    }
}
