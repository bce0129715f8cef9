//! Resets private variables to the values that each odd dynast starts with.
//!
//! `create/countably/many/dynasts` gives every odd dynast the same private values. The passes `endless`
//! and `turns` run many odd dynasts as rounds of one loop, on one set of variables. So before each odd
//! round they have to undo what the earlier rounds did to those variables.

use crate::front_end::source::Span;
use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{Block, Expression, Locals, Node, Statement};

/// Returns the assignments that reset `variables`. The statements that have to run once, before the loop,
/// are appended to `before_loop`.
pub(super) fn reset_to_odd_start(
    variables: impl IntoIterator<Item = VariableId>,
    before_loop: &mut Block,
    locals: &mut Locals,
    context: &PassContext,
    span: Span,
) -> Block {
    let mut assignments = Block::new();
    for id in variables {
        let variable = Expression::variable(id, context.program.variables[id].ty);
        let mut value = Expression { node: Node::OddStart(id), sort: variable.sort };
        // A number is fetched only once, into a local that the loop can keep in a machine word.
        if variable.sort.is_number() {
            let (binding, local) = locals.bind("odd", value, span);
            before_loop.push(binding);
            value = local;
        }
        assignments.push(Statement::assignment(variable, value, span));
    }
    assignments
}
