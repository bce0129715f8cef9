//! `write 72 + write 105` prints "Hi".
//!
//! Nothing happens between two neighbouring prints, so one print of both texts does the same.

use crate::middle::context::PassContext;
use crate::middle::ir::{Action, Block, Body};
use crate::middle::print_length::joins;

pub(crate) fn merge(bodies: &mut [Body], _: &PassContext) {
    bodies.iter_mut().for_each(|body| merge_in(&mut body.block));
}

fn merge_in(block: &mut Block) {
    block.dedup_by(|next, first| match (&mut first.action, &next.action) {
        (Action::Print(text), Action::Print(more)) if joins(text.as_bytes(), more.as_bytes()) => {
            text.push_str(more);
            first.span = first.span.to(next.span);
            true
        }
        _ => false,
    });
    block.iter_mut().for_each(|statement| statement.blocks_mut().for_each(merge_in));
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
