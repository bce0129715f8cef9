//! What a statement calls for, where the passes have made it look little like its source.

use std::collections::BTreeMap;

use super::prime_counts::lower_bound;
use super::{Explanation, Teacher, Topic};
use crate::front_end::source::abridged;
use crate::front_end::tree::{Dynast, Natural};
use crate::middle::ir::{Action, Expression, Loop, Operation, Primes, Rest, Statement};

/// The limits that are the same in every run, by the offset at which each loop starts.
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

    pub(super) fn explain_idiom(
        &mut self,
        statement: &Statement,
        limits: &Limits,
    ) -> Vec<Explanation> {
        let division =
            statement.expressions().filter_map(Expression::operation).find_map(|operation| {
                match operation {
                    Operation::Divide => Some(Topic::Division),
                    Operation::TryDivide => Some(Topic::TryDivision),
                    _ => None,
                }
            });
        match (&statement.action, division) {
            (Action::Loop(prime_loop), _) => self.explain_loop(prime_loop),
            (Action::If(_, _, otherwise), _) if !otherwise.is_empty() => {
                vec![Explanation::Lesson(Topic::Else)]
            }
            (Action::Choose(_), _) => vec![Explanation::Lesson(Topic::Random)],
            (_, Some(topic)) => {
                // A division has the span of the loop that it stands for.
                let limit = limits.get(&statement.span.start);
                let note =
                    limit.map(|limit| self.count_of_primes(limit, "the quotient is at most that"));
                [Explanation::Lesson(topic)].into_iter().chain(note).collect()
            }
            _ => Vec::new(),
        }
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
