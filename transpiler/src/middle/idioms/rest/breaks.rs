//! The guards whose nogo is proved to make a round quiet, though steps come before them.
//!
//! Call those steps and the guard the *front* of the round, and let the guard govern all the rest. If
//! the front has no effect, and sets nothing that it may read before setting it, then a round that stops
//! at the guard is quiet. The front may also read one character, if the guard is nogo only at the end
//! of the input. And the guard may read the prime, if a smaller one cannot make it go.

use super::changes::carried;
use super::input::fails_only_at_end_of_input;
use crate::middle::idioms::change::fails_for_smaller;
use crate::middle::idioms::definitions::Definitions;
use crate::middle::ir::{Action, Block, Liveness, Loop, Operation, Statement};

/// Each of these is proved over the whole front again. Any later guard is left to the test.
const MOST_BREAKS: usize = 8;

/// Moves each such guard out of its steps and into the loop's body, where it ends the loop.
pub(super) fn find(prime_loop: &mut Loop) {
    for _ in 0..MOST_BREAKS {
        let [before @ .., Statement { action: Action::Steps(steps), step, span, .. }] =
            &prime_loop.body[..]
        else {
            return;
        };
        let Some(guard) = steps.iter().position(Statement::is_guard) else { return };
        let mut front: Block = before.iter().chain(&steps[..=guard]).cloned().collect();
        if !is_quiet_when_nogo(&front, prime_loop) {
            return;
        }

        front[before.len()].step = step.or(steps[0].step);
        let after = &steps[guard + 1..];
        let (unguarded, guarded) =
            after.split_at(after.iter().position(Statement::is_guard).unwrap_or(after.len()));
        front.extend_from_slice(unguarded);
        if !guarded.is_empty() {
            front.push(Statement::new(Action::Steps(guarded.to_vec()), *span));
        }
        prime_loop.body = front;
    }
}

fn is_quiet_when_nogo(front: &[Statement], prime_loop: &Loop) -> bool {
    let [steps @ .., Statement { action: Action::Guard(test), .. }] = front else { return false };
    let prime = prime_loop.prime();
    let is_prime_used = Liveness::default().exposed(steps).contains(prime_loop.variable)
        || !fails_for_smaller(&prime, test);
    if is_prime_used || !carried(prime_loop.condition.as_ref(), front).is_empty() {
        return false;
    }

    let (mut is_noticed, mut reads) = (false, 0);
    for outer in front {
        // A read within an inner block may be skipped, or made many times.
        is_noticed |=
            outer.blocks().flatten().any(|inner| inner.calls(|call| call == Operation::Read));
        outer.walk(&mut |statement| {
            is_noticed |= matches!(statement.action, Action::Print(_) | Action::Choose(_));
            statement.walk_expressions(&mut |expression| match expression.operation() {
                Some(Operation::Read) => reads += 1,
                Some(Operation::Write | Operation::Random) => is_noticed = true,
                Some(operation) => is_noticed |= operation.makes_dynasts(),
                None => {}
            });
        });
    }
    !is_noticed
        && (reads == 0
            || (reads == 1 && fails_only_at_end_of_input(&Definitions::after(steps).inlined(test))))
}
