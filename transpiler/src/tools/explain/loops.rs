//! What each loop has become, and if it cannot end early, which step stands in the way.

use std::collections::BTreeMap;

use crate::front_end::analysis::Facts;
use crate::front_end::source::{Position, Source, Span};
use crate::front_end::tree::{Kind, Program};
use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Change, Expression, Location, Loop, Operation, Rest, Statement};
use crate::middle::passes::Route;

/// The heading of each of the source's loops, in the order of the text, and what has become of it.
pub(crate) fn fates(program: &Program, facts: &Facts, source: &Source) -> Vec<(Span, String)> {
    let mut finder = FateFinder { program, source, fates: BTreeMap::new() };
    for body in PassContext::new(program, facts, source).bodies(Route::Explained) {
        let is_endless =
            body.block.iter().any(|statement| matches!(statement.action, Action::Repeat(_)));
        finder.block(&body.block, is_endless);
    }

    let mut all = Vec::new();
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| {
            if let Kind::Loop(..) = expression.kind {
                let fate = finder.fates.remove(&expression.span.start);
                all.push((
                    expression.heading(),
                    fate.unwrap_or("Left out, because it can never run.".into()),
                ));
            }
        });
    }
    all.sort();
    all
}

struct FateFinder<'a> {
    program: &'a Program,
    source: &'a Source,
    /// By the offset at which each loop starts.
    fates: BTreeMap<u32, String>,
}

impl FateFinder<'_> {
    /// `is_endless` says whether the copies of this dynast have become the rounds of one loop.
    fn block(&mut self, block: &[Statement], is_endless: bool) {
        for statement in block {
            match &statement.action {
                Action::Seldom(search) => {
                    self.dropped_search(search, is_endless);
                    continue;
                }
                Action::Loop(prime_loop) => {
                    self.fates.insert(prime_loop.heading.start, self.fate(prime_loop));
                }
                _ => self.division(statement),
            }
            for inner in statement.blocks() {
                self.block(inner, is_endless);
            }
        }
    }

    fn dropped_search(&mut self, search: &[Statement], is_endless: bool) {
        let fate = if is_endless {
            "An endless loop. This search is sure to make the next dynast, so `run` leaves it out, \
             and runs the copies as the rounds of one loop."
        } else {
            "A search that is sure to make the next dynast, so `run` makes that one without searching."
        };
        for outer in search {
            outer.walk(&mut |statement| {
                if let Action::Loop(prime_loop) = &statement.action {
                    self.fates.insert(prime_loop.heading.start, fate.into());
                }
            });
        }
    }

    /// A division has the span of the loop that it stands for.
    fn division(&mut self, statement: &Statement) {
        let fate = match statement.expressions().find_map(Expression::operation) {
            Some(Operation::Divide) => {
                "A division, done in one step. It subtracts at most once for each prime."
            }
            Some(Operation::TryDivide) => {
                "A division, done in one step. It is a fault if the limit is above 10^16 and may have too few primes."
            }
            _ => return,
        };
        self.fates.insert(statement.span.start, fate.into());
    }

    fn fate(&self, prime_loop: &Loop) -> String {
        let is_tested = prime_loop.rest == Rest::Tested;
        let breaks = prime_loop.body.iter().filter(|statement| statement.is_guard()).count()
            - usize::from(is_tested);
        let asks_for_label =
            |test: &Expression| test.reads(|location| location == Location::Dynasts);
        let makes_dynasts =
            || prime_loop.body.iter().any(|statement| statement.calls(Operation::makes_dynasts));
        if prime_loop.condition.as_ref().is_some_and(asks_for_label) && makes_dynasts() {
            return "A search, which ends once its dynast exists. It is not proved to find that \
                dynast and do nothing else, so it runs as it is written."
                .into();
        }
        if prime_loop.condition.is_some() || breaks > 0 {
            let or_quiet = if is_tested { ", or after a round that changes nothing" } else { "" };
            return format!("A `while`. It ends when its guard is nogo{or_quiet}.");
        }
        let start = if prime_loop.primes.are_assigned() {
            "Nothing: it stays a loop over its primes."
        } else {
            "A count, with a round for each prime."
        };
        match prime_loop.rest {
            Rest::Tested if prime_loop.limit_reaches_ten_to_the(Loop::TOO_LARGE_EXPONENT) => {
                "A `while` that goes on until a round changes nothing. To read, to write or to draw a random \
                 number is a change."
                    .into()
            }
            Rest::Tested => format!("{start} It ends early if a round changes nothing."),
            Rest::NotAnalysed => start.into(),
            Rest::Never(Change { kind, span }) => {
                let Position { line, column } = self.source.position(span.start);
                let doing = kind.described(self.program, self.source);
                format!(
                    "{start} It cannot end early, because the step at {line}:{column} {doing} in every round."
                )
            }
        }
    }
}
