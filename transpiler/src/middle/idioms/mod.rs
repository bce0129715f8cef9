//! The passes that recognise idioms, and replace each by statements that say what it means.
//!
//! The language has no comparison, no `while` and no division, so programs build them from other
//! things. Each module here is one pass, except for the analyses [`induction`] and [`definitions`],
//! which several passes share. The first lines of a pass show what it rewrites, and prove that no
//! run can tell the difference. The examples are in the notation of the IR's printer.
//!
//! These terms are used throughout:
//!
//! - A *round* is one pass through the body of a loop, for one prime.
//! - A *guard* is a test that skips the rest of its block if it fails. The language calls a test
//!   that holds *go*, and one that fails *nogo*.
//! - A variable is *live* if its value may still be observed: by a later read, by a copy of the
//!   dynast, or by the *host*, which is the Rust program that runs this one. Otherwise it is *dead*.

pub(crate) mod comparisons;
pub(crate) mod counting;
pub(crate) mod definitions;
pub(crate) mod division;
pub(crate) mod induction;
pub(crate) mod prints;
pub(crate) mod rest;
pub(crate) mod search;
pub(crate) mod updates;
pub(crate) mod while_loops;

use std::collections::BTreeSet;

use crate::middle::ir::{Action, Body, LocalId, Location, Statement};

/// Returns the bodies that contain a loop. A pass about loops visits only these, which saves it
/// from working out what is live in the others.
pub(crate) fn with_loops(bodies: &mut [Body]) -> impl Iterator<Item = &mut Body> {
    bodies.iter_mut().filter(|body| body.block.iter().any(contains_loop))
}

/// Whether `statement` is a loop, or has one within it.
fn contains_loop(statement: &Statement) -> bool {
    statement.any(&|inner| matches!(inner.action, Action::Loop(_)))
}

/// Whether `local` is declared by `statement`, or by a statement within it.
fn declares(statement: &Statement, local: LocalId) -> bool {
    statement.any(&|inner| inner.bound() == Some(local))
}

/// Returns the locals that `block` assigns, but that are declared outside it.
fn outer_locals_written(block: &[Statement]) -> BTreeSet<LocalId> {
    let mut locals: BTreeSet<_> =
        Statement::writes(block).into_iter().filter_map(Location::as_local).collect();
    for outer in block {
        outer.walk(&mut |statement| {
            if let Some(local) = statement.bound() {
                locals.remove(&local);
            }
        });
    }
    locals
}
