//! Works out which dynasts may be copied and which labels may come to exist, and from that which
//! written dynasts can never run.
//!
//! The *source* of a `copy/dynast` or a `create/countably/many/dynasts` is the label that it
//! copies.

use std::collections::BTreeSet;

use super::odd_labels::value_at_label;
use super::{Facts, is_small_prime};
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::tree::{Dynast, Expression, Kind, Program};

/// A summary of the dynasts that some written dynasts may create. Anything that their source
/// mentions counts, whether or not it can be reached.
#[derive(Default)]
struct Creations {
    /// The sources that are constants.
    sources: BTreeSet<i64>,
    /// Whether some source is neither a constant nor `#myself#`.
    has_computed_source: bool,
    /// Whether some source is `#myself#`.
    copies_itself: bool,
    /// The labels that may be made by a `copy/dynast` whose primes are constants.
    new_labels: BTreeSet<i64>,
    /// Whether some `copy/dynast` has a prime that is not a constant.
    has_computed_label: bool,
    /// Whether there is a `create/countably/many/dynasts`.
    makes_odd_labels: bool,
}

impl Creations {
    fn of(dynast: &Dynast, facts: &Facts) -> Self {
        let mut creations = Self::default();
        creations.add(dynast, facts);
        creations
    }

    /// Adds what `dynast` may create to the summary.
    fn add(&mut self, dynast: &Dynast, facts: &Facts) {
        dynast.body.walk(&mut |expression| match &expression.kind {
            Kind::Copy(operands) => {
                let [source, p, q] = &**operands;
                self.add_source(source, facts);
                if let Some(p) = constant_prime_candidate(p, facts)
                    && let Some(q) = constant_prime_candidate(q, facts)
                {
                    // `P?` gives 2 for a number that is not prime. Allowing for both saves testing
                    // them.
                    self.new_labels.extend([p + q, p + 2, 2 + q, 4]);
                } else {
                    self.has_computed_label = true;
                }
            }
            Kind::CreateMany(operands) => {
                self.add_source(&operands[0], facts);
                self.makes_odd_labels = true;
            }
            _ => {}
        });
    }

    fn add_source(&mut self, source: &Expression, facts: &Facts) {
        if let Some(label) = facts[source].constant {
            self.sources.insert(label);
        } else if matches!(source.kind, Kind::Myself) {
            self.copies_itself = true;
        } else {
            self.has_computed_source = true;
        }
    }

    fn may_create_any(&self) -> bool {
        self.makes_odd_labels || self.has_computed_label || !self.new_labels.is_empty()
    }

    fn may_create(&self, label: i64) -> bool {
        (self.makes_odd_labels && label % 2 == 1)
            || (self.has_computed_label && label >= LEAST_SUM_OF_PRIMES)
            || self.new_labels.contains(&label)
    }
}

/// The lowest label that `copy/dynast` can make, which is 2 + 2.
const LEAST_SUM_OF_PRIMES: i64 = 4;

/// If `expression` is `P? N` for a constant N, returns N, which need not be prime. N must be small
/// enough that a sum of two such numbers cannot overflow.
pub(super) fn constant_prime_candidate(expression: &Expression, facts: &Facts) -> Option<i64> {
    let Kind::PrimeTest(number, _) = &expression.kind else { return None };
    facts[&**number].constant.filter(|number| number.abs() < i64::MAX / 2)
}

/// When a written dynast, or a copy of it, may be copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Copied {
    Never,
    /// Only while it waits to run, or while it runs.
    BeforeItsEnd,
    /// Even after it has finished, so the last values of its private variables may matter.
    AtAnyTime,
}

/// Fills in [`Facts::copied`].
pub(super) fn find_copied(program: &Program, facts: &mut Facts) {
    let creations: Vec<_> =
        program.dynasts.iter().map(|dynast| Creations::of(dynast, facts)).collect();
    let index_of = |label: &i64| program.index_of(*label);

    // A source that is not a written label may be a copy of any dynast.
    let has_unknown_source = creations.iter().any(|made| {
        made.has_computed_source || made.sources.iter().any(|source| index_of(source).is_none())
    });
    if has_unknown_source {
        facts.copied = vec![Copied::AtAnyTime; creations.len()];
        return;
    }

    let by_itself =
        |made: &Creations| if made.copies_itself { Copied::BeforeItsEnd } else { Copied::Never };
    let mut copied: Vec<_> = creations.iter().map(by_itself).collect();
    let copied_by_label: BTreeSet<_> =
        creations.iter().flat_map(|made| &made.sources).filter_map(index_of).collect();
    for (copier, made) in creations.iter().enumerate() {
        // A dynast that nothing copies runs only under its own label, and so before any later one.
        let runs_once = !made.copies_itself && !copied_by_label.contains(&copier);
        for source in made.sources.iter().filter_map(index_of) {
            let source_still_waits = runs_once && copier < source;
            if !source_still_waits {
                copied[source] = Copied::AtAnyTime;
            } else if copied[source] == Copied::Never {
                copied[source] = Copied::BeforeItsEnd;
            }
        }
    }
    facts.copied = copied;
}

/// The only labels that can be copied after their dynasts have finished. The runtime may forget
/// every other finished dynast.
///
/// This returns `None` if some source is computed, or if the program creates no dynasts and so has
/// nothing much to forget.
pub(crate) fn copied_labels(program: &Program, facts: &Facts) -> Option<BTreeSet<i64>> {
    let mut creations = Creations::default();
    for dynast in &program.dynasts {
        creations.add(dynast, facts);
    }
    (creations.may_create_any() && !creations.has_computed_source).then_some(creations.sources)
}

/// The lowest positive odd label that is not written and that nothing can make, if there is one.
pub(super) fn first_impossible_odd_label(program: &Program, facts: &Facts) -> Option<i64> {
    // No dynast runs under a label below the first, so no `#myself#` gives less.
    let first_label = program.dynasts.first()?.label.word();
    let mut creations = Creations::default();
    // `create/countably/many/dynasts` may make any odd label above this, and none up to it.
    let mut lowest_above = i64::MAX;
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
    // An odd label is a sum of two primes only if one of them is 2.
    let may_exist = |label: &i64| {
        written.contains(label)
            || creations.new_labels.contains(label)
            || (creations.has_computed_label && is_small_prime(label - 2) != Some(false))
    };
    (1..=lowest_above).step_by(2).find(|label| !may_exist(label))
}

/// Warns of each written dynast that execution never reaches and that nothing copies.
pub(super) fn check_reachable(program: &Program, facts: &Facts, report: &mut Report) {
    // Labels that do not fit an `i64` are not checked. They come last, since the dynasts are
    // sorted.
    let labels: Vec<_> = program.dynasts.iter().map_while(|dynast| dynast.label.word()).collect();
    let Some(&first_label) = labels.first() else { return };

    // This follows execution from label to label. A dynast *may run* if execution reaches it, or if
    // a dynast that may run copies it. `creations` sums up what all of those may create.
    let mut may_run = BTreeSet::new();
    let mut creations = Creations::default();
    // The label that execution needs next, and how many written dynasts it has reached.
    let mut next = first_label;
    let mut reached = 0;
    while let Some(&next_written) = labels.get(reached) {
        if creations.has_computed_source {
            return;
        }
        let runnable = if let Some(source) = creations.sources.pop_first() {
            source
        } else if next == next_written {
            next_written
        } else if !creations.may_create(next) {
            break;
        } else if creations.has_computed_label && next >= LEAST_SUM_OF_PRIMES {
            // Copies may fill the whole gap.
            next = next_written;
            continue;
        } else {
            next += 1;
            continue;
        };
        if let Ok(index) = labels.binary_search(&runnable)
            && may_run.insert(runnable)
        {
            creations.add(&program.dynasts[index], facts);
        }
        if runnable == next_written && next == next_written {
            reached += 1;
            next = next_written.saturating_add(1);
        }
    }

    for (label, dynast) in labels.iter().zip(&program.dynasts) {
        if may_run.contains(label) {
            continue;
        }
        let last_reached = &program.dynasts[reached - 1];
        let title = format!("dynast {label} can never run or be copied");
        let reason = format!(
            "execution moves on by one label at a time, and there is never a dynast {next}"
        );
        let message = Message::new(Code::UnreachableDynast, dynast.label_span, title)
            .related(last_reached.label_span, "the last one written that execution reaches")
            .note(reason);
        report.add(message);
    }
}
