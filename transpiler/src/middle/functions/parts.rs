//! Cuts a dynast into functions, where [`size`](super::size) says that it must be.

use std::mem;

use crate::middle::functions::size::{Body, Size};
use crate::middle::ir::{Action, Block, Expression, Function, Operation, Part, Statement};

/// This many nodes count as one more statement. Each operator is inlined, and rustc takes more than
/// linear time over a function.
const NODES_PER_STATEMENT: usize = 4;

/// The function that a dynast starts in, and then its parts.
pub(crate) fn split(body: Block) -> Vec<Function> {
    let mut functions = vec![Function::default()];
    functions[0].body = split_block(body, &mut functions).0;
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

fn split_block(block: Block, functions: &mut Vec<Function>) -> (Block, Size) {
    let mut body = Body::default();
    for mut statement in block {
        let mut within = None;
        for inner in statement.blocks_mut() {
            let size;
            (*inner, size) = split_block(mem::take(inner), functions);
            within = Some(size.beside(within.unwrap_or_default()));
        }
        let size = within
            .map_or(Size::flat(1), Size::enclosed)
            .beside(Size::flat(weight_of_expressions(&statement)));
        body.push(statement, size, |run| split_off(run, functions));
    }
    body.finish()
}

/// Makes a part of `body`, and gives the statement that calls it. That is a guard if the part has any.
fn split_off(body: Block, functions: &mut Vec<Function>) -> Statement {
    let (number, mut span) = (functions.len(), body[0].span);
    body.iter().for_each(|outer| outer.walk(&mut |statement| span = span.to(statement.span)));
    let action =
        if body.iter().any(Statement::is_guard) { Action::Guard } else { Action::Evaluate };
    functions.push(Function { body, part: Some(Part { number, span }), ..Function::default() });
    Statement::new(action(Expression::call(Operation::Part(number), [])), span)
}
