//! Estimates how many rounds a nest of loops makes, to decide whether it is worth a word version.

use crate::middle::ir::{Action, Statement};

/// A nest that makes fewer rounds than this takes longer to compile twice than to run.
const HOT_ROUNDS: f64 = 100_000.0;

/// Whether `statement` is a loop whose nest may make many rounds, if it is started `runs` times.
pub(super) fn is_hot_loop(statement: &Statement, runs: f64) -> bool {
    is_loop(statement) && runs * rounds_of_busiest_loop(statement) >= HOT_ROUNDS
}

/// If `statement` is a loop, estimates how many rounds it makes each time that it starts. Unless its limit is a
/// literal, the estimate is infinite.
pub(super) fn estimated_rounds(statement: &Statement) -> Option<f64> {
    match &statement.action {
        Action::Loop(prime_loop) if let Some(limit) = prime_loop.limit.as_number() => {
            // There are about x / ln x primes up to x.
            let limit = limit.max(2) as f64;
            Some(limit / limit.ln())
        }
        Action::Loop(_) | Action::Repeat(_) => Some(f64::INFINITY),
        _ => None,
    }
}

/// Returns how many loops deep `statement` is. That is 0 if it has no loop.
pub(super) fn loop_depth(statement: &Statement) -> usize {
    let depth_within = statement.blocks().flatten().map(loop_depth).max().unwrap_or(0);
    if is_loop(statement) { depth_within + 1 } else { depth_within }
}

/// Estimates how many rounds the busiest loop in `statement` makes in all, when the statement runs once.
fn rounds_of_busiest_loop(statement: &Statement) -> f64 {
    let own_rounds = estimated_rounds(statement).unwrap_or(1.0);
    let rounds_within =
        statement.blocks().flatten().map(rounds_of_busiest_loop).fold(1.0, f64::max);
    own_rounds * rounds_within
}

fn is_loop(statement: &Statement) -> bool {
    matches!(statement.action, Action::Loop(_) | Action::Repeat(_))
}
