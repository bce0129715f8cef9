//! Merges neighbouring prints of known text into one.
//!
//! ```text
//! print "H"    =>    print "Hi"
//! print "i"
//! ```
//!
//! Nothing happens between the two prints, so one print of both texts does the same.

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Block, Body};
use crate::middle::print_length::joins;

/// Runs the pass `prints`.
pub(crate) fn merge(bodies: &mut [Body], _: &PassContext) {
    for body in bodies {
        merge_in(&mut body.block);
    }
}

fn merge_in(block: &mut Block) {
    // `dedup_by` removes `next` if the closure returns `true`.
    block.dedup_by(|next, first| match (&mut first.action, &next.action) {
        (Action::Print(text), Action::Print(more)) if joins(text.as_bytes(), more.as_bytes()) => {
            text.push_str(more);
            first.span = first.span.to(next.span);
            true
        }
        _ => false,
    });
    for statement in block {
        for inner in statement.blocks_mut() {
            merge_in(inner);
        }
    }
}

#[cfg(test)]
#[test]
fn only_neighbours_are_merged() {
    crate::middle::testing::check(
        "prints",
        "write 72 + write 105 + write $x + write 33",
        r#"|print "Hi"
           |write(x)
           |print "!""#,
    );
}
