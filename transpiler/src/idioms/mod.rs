//! Statements as the source has them -> statements that say what the source means.
//!
//! The language has no comparison, no `while` and no division, so programs build them from other
//! things. Each module here is one pass. Its first lines say what it rewrites, and prove that no run
//! can tell the difference.

mod change;
pub(crate) mod comparisons;
pub(crate) mod counting;
pub(crate) mod division;
pub(crate) mod prints;
pub(crate) mod search;
pub(crate) mod updates;
pub(crate) mod while_loops;

use crate::ir::{Action, Body};

/// A pass about loops need not work out what is live in a dynast that has none.
pub(crate) fn with_loops(bodies: &mut [Body]) -> impl Iterator<Item = &mut Body> {
    bodies.iter_mut().filter(|body| {
        body.block.iter().any(|outer| outer.any(&|inner| matches!(inner.action, Action::Loop(_))))
    })
}
