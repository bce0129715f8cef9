//! Finds the lessons and notes for a statement that no longer looks like its source, such as a loop
//! that has become a `while` or a division.

use std::collections::BTreeMap;

use super::prime_counts::lower_bound;
use super::{Explanation, Teacher, Topic};
use crate::front_end::source::abridged;
use crate::front_end::tree::{Dynast, Natural};
use crate::middle::ir::{Action, Expression, Loop, Operation, Primes, Rest, Statement};

/// The limits of a dynast's loops that are the same in every run. The key is the offset in the
/// source at which the loop starts.
pub(super) type Limits<'a> = BTreeMap<u32, &'a Natural>;

impl<'a> Teacher<'a> {
    pub(super) fn known_limits(&self, dynast: &Dynast) -> Limits<'a> {
        let mut limits = Limits::new();
        dynast.body.walk(&mut |expression| {
            if let Some(limit) = self.facts.limits.get(&expression.number) {
                limits.insert(expression.span.start, limit);
            }
        });
        limits
    }

    /// The explanations that `statement` itself calls for.
    pub(super) fn explain_idiom(
        &mut self,
        statement: &Statement,
        limits: &Limits,
    ) -> Vec<Explanation> {
        match &statement.action {
            Action::Loop(prime_loop) => self.explain_loop(prime_loop),
            Action::If(_, _, otherwise) if !otherwise.is_empty() => {
                vec![Explanation::Lesson(Topic::Else)]
            }
            Action::Choose(_) => vec![Explanation::Lesson(Topic::Random)],
            _ => self.explain_division(statement, limits),
        }
    }

    /// The explanations for `statement` if it is a division, and otherwise none.
    fn explain_division(&mut self, statement: &Statement, limits: &Limits) -> Vec<Explanation> {
        let topic = match statement.expressions().find_map(Expression::operation) {
            Some(Operation::Divide) => Topic::Division,
            Some(Operation::TryDivide) => Topic::TryDivision,
            _ => return Vec::new(),
        };
        let mut explanations = vec![Explanation::Lesson(topic)];
        // A division has the span of the loop that it stands for.
        if let Some(limit) = limits.get(&statement.span.start) {
            explanations.push(self.count_of_primes(limit, "the quotient is at most that"));
        }
        explanations
    }

    fn explain_loop(&mut self, prime_loop: &Loop) -> Vec<Explanation> {
        let is_tested = prime_loop.rest == Rest::Tested;
        let guards = prime_loop.body.iter().filter(|statement| statement.is_guard()).count();
        let has_progress = |statement: &Statement| {
            statement.expressions().any(|whole| whole.calls(|call| call == Operation::Progress))
        };
        let topics = [
            (Topic::While, prime_loop.condition.is_some()),
            (Topic::Break, guards > usize::from(is_tested)),
            (Topic::QuietRound, is_tested),
            (Topic::Progress, prime_loop.body.iter().any(has_progress)),
            (Topic::Countless, prime_loop.primes == Primes::Countless),
        ];
        let mut explanations = Vec::new();
        for (topic, applies) in topics {
            if applies {
                explanations.push(Explanation::Lesson(topic));
            }
        }
        if let Some(limit) = &prime_loop.known_limit
            && prime_loop.primes != Primes::Countless
        {
            let may_stop = prime_loop.condition.is_some() || guards > 0;
            let consequence = if may_stop {
                "this makes at most that many rounds"
            } else {
                "this makes that many rounds"
            };
            explanations.push(self.count_of_primes(limit, consequence));
        }
        explanations
    }

    /// A note on how many primes there are up to `limit`. If they can be counted, it ends with the
    /// `consequence` of that number.
    fn count_of_primes(&mut self, limit: &Natural, consequence: &str) -> Explanation {
        let digits = abridged(limit.digits());
        Explanation::Note(match self.prime_counts.exact(limit) {
            Some(1) => format!("There is 1 prime up to {digits}, so {consequence}."),
            Some(count) => format!("There are {count} primes up to {digits}, so {consequence}."),
            None => format!(
                "There is a round for each prime up to {digits}. That is more than {} rounds.",
                lower_bound(limit)
            ),
        })
    }
}
