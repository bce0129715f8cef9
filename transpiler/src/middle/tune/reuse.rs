//! `t = a + b; a = x` is `a += b; t = a; a = x`, which adds in the digits that `a` is about to lose.
//!
//! That is the step of most loops over large numbers. Nothing sees the extra value of `a`, as long as
//! `x` does not read it and cannot end the program.

use std::mem;

use crate::middle::context::PassContext;
use crate::middle::idioms::updates;
use crate::middle::ir::{Action, Block, Body, Expression, Sort, Statement};

pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    bodies.iter_mut().for_each(|body| rewrite(&mut body.block));
}

fn rewrite(block: &mut Block) {
    let mut statements = mem::take(block).into_iter().peekable();
    while let Some(mut statement) = statements.next() {
        statement.blocks_mut().for_each(rewrite);
        if let Action::Assign(place, None, value) = &mut statement.action
            && let Some(doomed) = statements.peek().and_then(overwritten)
            && doomed.as_place() != place.as_place()
        {
            let mut update =
                Statement::new(Action::Assign(doomed.clone(), None, value.clone()), statement.span);
            updates::rewrite(&mut update);
            if matches!(update.action, Action::Assign(_, Some(_), _)) {
                *value = doomed.clone();
                block.push(update);
            }
        }
        block.push(statement);
    }
}

/// The integer that `statement` is sure to set, without reading it.
fn overwritten(statement: &Statement) -> Option<&Expression> {
    let Action::Assign(place, None, value) = &statement.action else { return None };
    let is_blind = !value.has_effect() && !value.reads(|state| Some(state) == place.as_place());
    (place.sort == Sort::INTEGER && is_blind).then_some(place)
}

#[cfg(test)]
#[test]
fn only_a_number_that_is_lost_at_once_is_added_to() {
    crate::middle::testing::check(
        "reuse",
        "do $n := $x + $y ,then do $x := $y ,then
         do $n := $x + $y ,then do $x := 2 * $x + 1 ,then
         do $n := $x + $y ,then $x := #read#",
        "|x += y
         |n = x
         |x = y
         |n = x + y
         |x = 2 * x + 1
         |n = x + y
         |x = read_character()",
    );
}
