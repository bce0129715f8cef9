//! Predicts rustc's lint `unused_assignments`, by a liveness analysis of a function's locals.
//!
//! A *dead store* gives a local a value that is never read. The plain form can have one because a
//! flag, or the local for a loop's value, is declared with a first value, which some programs are
//! sure to overwrite. The analysis must agree with rustc's exactly, so it does not look at the
//! values of tests.

use std::collections::BTreeSet;

use crate::middle::ir::{Action, Block, Expression, LocalId, Location, Loop, Node, Statement};

/// The locals whose present values may yet be read.
type Live = BTreeSet<LocalId>;

/// Whether rustc will find a dead store in a function with this `body`. The locals of the `frame`
/// do not count, because they are fields, which rustc does not follow.
pub(super) fn has_dead_store(body: &Block, frame: &BTreeSet<LocalId>) -> bool {
    let mut analysis = Analysis { is_recording: true, with_dead_store: BTreeSet::new() };
    analysis.block(body, Live::new(), &Live::new());
    !analysis.with_dead_store.is_subset(frame)
}

/// A walk backwards through a function.
struct Analysis {
    /// This is false during the first of the two walks through a loop's body, when it is not yet
    /// known what the next round reads.
    is_recording: bool,
    /// The locals that have a dead store.
    with_dead_store: BTreeSet<LocalId>,
}

impl Analysis {
    /// Returns what is live before `block`. `live` is what is live after it, and `at_exit` is what
    /// is live where a failing guard of the block jumps to.
    fn block(&mut self, block: &Block, mut live: Live, at_exit: &Live) -> Live {
        for statement in block.iter().rev() {
            live = self.statement(statement, live, at_exit);
        }
        live
    }

    /// Returns what is live before `statement`, given what is `live` after it.
    fn statement(&mut self, statement: &Statement, mut live: Live, at_exit: &Live) -> Live {
        if let Some(Location::Local(local)) = statement.assigned() {
            let is_update = matches!(statement.action, Action::Assign(_, Some(_), _));
            if is_update {
                live.insert(local);
            } else {
                let was_live = live.remove(&local);
                if !was_live && self.is_recording {
                    self.with_dead_store.insert(local);
                }
            }
        }
        let mut read = Live::new();
        for expression in statement.expressions() {
            add_locals(expression, &mut read);
        }
        let before = match &statement.action {
            Action::Guard(_) => &live | at_exit,
            Action::Steps(steps) => self.block(steps, live.clone(), &live),
            Action::If(_, then, otherwise) => {
                let before_then = self.block(then, live.clone(), &live);
                let before_otherwise = self.block(otherwise, live.clone(), &live);
                &before_then | &before_otherwise
            }
            // The value of a choice is read after its body, and not before.
            Action::Choose(choice) => return self.block(&choice.body, &live | &read, &live),
            Action::Loop(prime_loop) => self.before_round(prime_loop, &live),
            _ => live,
        };
        &before | &read
    }

    /// Returns what is live at the start of a round, given what is live `after` the loop.
    fn before_round(&mut self, prime_loop: &Loop, after: &Live) -> Live {
        let mut at_start = Live::new();
        if let Some(condition) = &prime_loop.condition {
            add_locals(condition, &mut at_start);
        }
        // A `for` or a `while` may end here. Only a `loop` is sure to start the round.
        if prime_loop.condition.is_some() || prime_loop.start().is_some() {
            at_start.extend(after);
        }
        let mut first_walk = Self { is_recording: false, with_dead_store: BTreeSet::new() };
        let live_in = first_walk.block(&prime_loop.body, at_start.clone(), after);
        at_start.extend(live_in);
        if self.is_recording {
            self.block(&prime_loop.body, at_start.clone(), after);
        }
        at_start
    }
}

/// Adds to `live` the locals that `whole` reads.
fn add_locals(whole: &Expression, live: &mut Live) {
    whole.walk(&mut |expression| {
        if let Node::Local(local) = expression.node {
            live.insert(local);
        }
    });
}
