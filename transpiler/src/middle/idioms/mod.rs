//! Statements as the source has them -> statements that say what the source means.
//!
//! The language has no comparison, no `while` and no division, so programs build them from other
//! things. Each module here is one pass, but for the helpers `change` and `definitions`. Its first
//! lines say what it rewrites, and prove that no run can tell the difference.

pub(crate) mod change;
pub(crate) mod comparisons;
pub(crate) mod counting;
pub(crate) mod definitions;
pub(crate) mod division;
pub(crate) mod prints;
pub(crate) mod rest;
pub(crate) mod search;
pub(crate) mod updates;
pub(crate) mod while_loops;

use std::collections::BTreeSet;

use crate::middle::ir::{Action, Body, LocalId, Location, Statement};

/// A pass about loops need not work out what is live in a dynast that has none.
pub(crate) fn with_loops(bodies: &mut [Body]) -> impl Iterator<Item = &mut Body> {
    bodies.iter_mut().filter(|body| {
        body.block.iter().any(|outer| outer.any(&|inner| matches!(inner.action, Action::Loop(_))))
    })
}

/// The locals that `block` assigns, and that outlast it.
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
