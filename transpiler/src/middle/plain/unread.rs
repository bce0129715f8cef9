//! Whether a function gives a local a value that it never reads, as rustc's `unused_assignments` sees it.
//!
//! A flag or a loop's value starts with one that some programs are sure to overwrite.

use std::collections::BTreeSet;

use crate::middle::ir::{Action, Block, LocalId, Location, Statement};

/// The locals whose present values may yet be read.
type Live = BTreeSet<LocalId>;

/// The locals of the `frame` are fields, which rustc does not follow.
pub(super) fn has_unread_value(body: &Block, frame: &BTreeSet<LocalId>) -> bool {
    let mut search = Search { unread: Some(BTreeSet::new()) };
    search.block(body, Live::new(), &Live::new());
    search.unread.is_some_and(|unread| !unread.is_subset(frame))
}

struct Search {
    /// The locals that get such a value. `None` during a first look at a loop, which is too early to tell.
    unread: Option<BTreeSet<LocalId>>,
}

impl Search {
    /// What is live before `block`, given what is `live` after it, and where its guards go.
    fn block(&mut self, block: &Block, mut live: Live, at_exit: &Live) -> Live {
        for statement in block.iter().rev() {
            live = self.statement(statement, live, at_exit);
        }
        live
    }

    fn statement(&mut self, statement: &Statement, mut live: Live, at_exit: &Live) -> Live {
        if let Some(Location::Local(local)) = statement.assigned() {
            if matches!(statement.action, Action::Assign(_, Some(_), _)) {
                live.insert(local);
            } else if !live.remove(&local)
                && let Some(unread) = &mut self.unread
            {
                unread.insert(local);
            }
        }
        let mut read = Live::new();
        statement.walk_expressions(&mut |expression| {
            read.extend(expression.as_place().and_then(Location::as_local));
        });
        let before = match &statement.action {
            Action::Guard(_) => &live | at_exit,
            Action::Steps(steps) => self.block(steps, live.clone(), &live),
            Action::If(_, then, otherwise) => {
                &self.block(then, live.clone(), &live) | &self.block(otherwise, live.clone(), &live)
            }
            // Its value is read after its body.
            Action::Choose(choice) => return self.block(&choice.body, &live | &read, &live),
            Action::Loop(prime_loop) => {
                let mut at_start = Live::new();
                if let Some(condition) = &prime_loop.condition {
                    condition.walk(&mut |inner| {
                        at_start.extend(inner.as_place().and_then(Location::as_local))
                    });
                }
                // Only a `loop` is sure to start a round.
                if prime_loop.condition.is_some() || prime_loop.start().is_some() {
                    at_start.extend(&live);
                }
                at_start.extend(Self { unread: None }.block(
                    &prime_loop.body,
                    at_start.clone(),
                    &live,
                ));
                if self.unread.is_some() {
                    self.block(&prime_loop.body, at_start.clone(), &live);
                }
                at_start
            }
            _ => live,
        };
        &before | &read
    }
}
