//! Computes a sum or a product in place, in an operand that is about to be overwritten.
//!
//! ```text
//! t = a + b    =>    a += b
//! a = x              t = a
//!                    a = x
//! ```
//!
//! For a large number, `a += b` reuses the memory of `a`, where `a + b` would allocate more. The copy `t = a`
//! only shares that memory. This is the step of most loops over large numbers, such as one for Fibonacci's.
//!
//! Nothing observes the extra value that `a` has for a moment, provided that `x` does not read `a`, and has no
//! side effect that could end the program.

use std::mem;

use crate::middle::context::PassContext;
use crate::middle::idioms::updates::rewrite_as_update;
use crate::middle::ir::{Action, Block, Body, Expression, Sort, Statement};

/// Runs the pass `reuse`.
pub(crate) fn find(bodies: &mut [Body], _: &PassContext) {
    for body in bodies {
        rewrite_block(&mut body.block);
    }
}

fn rewrite_block(block: &mut Block) {
    let mut statements = mem::take(block).into_iter().peekable();
    while let Some(mut statement) = statements.next() {
        for inner in statement.blocks_mut() {
            rewrite_block(inner);
        }
        if let Action::Assign(target, None, value) = &mut statement.action
            && let Some(next) = statements.peek()
            && let Some(reused) = overwritten_integer(next)
            && reused.as_place() != target.as_place()
        {
            let mut update = Statement::assignment(reused.clone(), value.clone(), statement.span);
            rewrite_as_update(&mut update);
            let has_become_update = matches!(update.action, Action::Assign(_, Some(_), _));
            if has_become_update {
                block.push(update);
                *value = reused.clone();
            }
        }
        block.push(statement);
    }
}

/// Returns the integer variable or local that `statement` is sure to overwrite without reading it.
fn overwritten_integer(statement: &Statement) -> Option<&Expression> {
    let Action::Assign(place, None, value) = &statement.action else { return None };
    if place.sort != Sort::INTEGER
        || value.has_effect()
        || value.reads(|location| Some(location) == place.as_place())
    {
        return None;
    }
    Some(place)
}

#[cfg(test)]
#[test]
fn only_a_number_that_is_overwritten_at_once_is_reused() {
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
