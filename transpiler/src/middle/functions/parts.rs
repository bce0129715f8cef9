//! Cuts a dynast into functions, where [`size`] says that it must be.
//!
//! Statements that are moved out become a *part*, and a call of that part takes their place. If
//! they include a guard, the part returns whether it passed, and the call is a guard itself.

use std::mem;

use super::size::{self, Size};
use crate::middle::ir::{Action, Block, Expression, Function, Operation, Part, Statement};

/// This many nodes of an expression weigh as much as a statement. They count because rustc inlines
/// each operator, and takes more than linear time over a function.
const NODES_PER_STATEMENT: usize = 4;

/// Cuts `body` into functions. The first is the one that the dynast starts in, and the others are
/// its parts.
pub(crate) fn split(body: Block) -> Vec<Function> {
    let mut functions = vec![Function::default()];
    let (remaining, _) = split_block(body, &mut functions);
    functions[0].body = remaining;
    functions
}

/// How many simple statements `statement` counts as, with all that is within it.
pub(crate) fn weight(statement: &Statement) -> usize {
    let mut weight = 0;
    statement.walk(&mut |inner| weight += 1 + weight_of_expressions(inner));
    weight
}

fn weight_of_expressions(statement: &Statement) -> usize {
    let mut nodes = 0;
    statement.walk_expressions(&mut |_| nodes += 1);
    nodes / NODES_PER_STATEMENT
}

/// Moves as much of `block` into new `functions` as is necessary. Returns what remains, and its
/// size.
fn split_block(block: Block, functions: &mut Vec<Function>) -> (Block, Size) {
    let mut remaining = size::Body::default();
    for mut statement in block {
        let size = split_within(&mut statement, functions);
        remaining.push(statement, size, |statements| split_off(statements, functions));
    }
    remaining.finish()
}

/// Splits the blocks within `statement`, and returns the size that it then has.
fn split_within(statement: &mut Statement, functions: &mut Vec<Function>) -> Size {
    let mut of_blocks = Size::default();
    for inner in statement.blocks_mut() {
        let (remaining, size) = split_block(mem::take(inner), functions);
        *inner = remaining;
        of_blocks = of_blocks.beside(size);
    }
    let has_blocks = statement.blocks().next().is_some();
    let size = if has_blocks { of_blocks.enclosed() } else { Size::flat(1) };
    size.beside(Size::flat(weight_of_expressions(statement)))
}

/// Adds a part with this `body` to `functions`, and returns the statement that calls it.
fn split_off(body: Block, functions: &mut Vec<Function>) -> Statement {
    let number = functions.len();
    let mut span = body[0].span;
    for outer in &body {
        outer.walk(&mut |statement| span = span.to(statement.span));
    }
    let call = Expression::call(Operation::Part(number), []);
    let has_guard = body.iter().any(Statement::is_guard);
    let action = if has_guard { Action::Guard(call) } else { Action::Evaluate(call) };
    functions.push(Function { body, part: Some(Part { number, span }), ..Function::default() });
    Statement::new(action, span)
}
