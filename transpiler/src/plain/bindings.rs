//! Binds each field to a plain word, at the start of the function that uses it.
//!
//! A global is borrowed, since the host can look at it wherever the program stops. A private
//! variable becomes a local. Only a copy of the dynast ever looks at its field, and only if the
//! dynast reads the variable before it sets it. Those are put back before a copy can be made.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::mem;

use super::lints::has_unread_value;
use crate::analysis::Copied;
use crate::ir::{
    Access, Action, Binding, Block, Callee, Expression, Function, Liveness, Node, Primes, State,
    Statement,
};
use crate::middle::PassContext;
use crate::tree::{Dynast, VariableId};

/// For the `functions` of the dynast with this `index`.
pub(crate) fn bind(
    functions: &mut [Function],
    index: usize,
    liveness: &Liveness,
    context: &PassContext,
) {
    let dynast = &context.program.dynasts[index];
    // Locals could not be shared between several functions.
    let has_locals =
        functions.len() == 1 && dynast.privates.iter().all(|&id| context.names[id].group.is_none());
    for function in functions {
        let written = Statement::writes(&function.body);
        let mut accesses = borrows(&function.body, &written, context);
        if has_locals {
            let is_stale = |&&id: &&VariableId| {
                liveness.at_copy.contains(id) && written.contains(&State::Variable(id))
            };
            let stale: Vec<_> = dynast.privates.iter().filter(is_stale).copied().collect();
            write_back(&mut function.body, &stale, index, context);
            accesses.retain(|&variable, _| context.globals.contains(variable));
            accesses.extend(locals(&function.body, dynast, &written, liveness));
        }
        let mut taken = HashSet::new();
        for (variable, access) in accesses {
            let (word, field) = (&context.names[variable].word, &context.names[variable].field);
            let mut name = if taken.contains(word) { field } else { word }.clone();
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            function.bindings.insert(State::Variable(variable), Binding { name, access });
        }
        function.has_unread_value = has_locals && has_unread_value(function);
    }
}

/// The variables that a function with this `body` can hold references to. It cannot if it hands
/// their whole struct to a part or to a copy.
fn borrows(
    body: &Block,
    written: &BTreeSet<State>,
    context: &PassContext,
) -> BTreeMap<VariableId, Access> {
    let calls_part = body
        .iter()
        .any(|statement| statement.calls(|operation| operation.callee() == Callee::Dynast));
    let copies =
        body.iter().any(|statement| statement.calls(|operation| operation.makes_dynasts()));
    let variables = Statement::mentions(body).into_iter().filter_map(State::as_variable);
    let access =
        |id| if written.contains(&State::Variable(id)) { Access::Borrowed } else { Access::Shared };
    variables
        .filter(|&id| !calls_part && (!copies || context.globals.contains(id)))
        .map(|id| (id, access(id)))
        .collect()
}

/// The private variables that `body` reads.
fn locals(
    body: &Block,
    dynast: &Dynast,
    written: &BTreeSet<State>,
    liveness: &Liveness,
) -> Vec<(VariableId, Access)> {
    let (mut read, mut outlives_loops) = (BTreeSet::new(), BTreeSet::new());
    for outer in body {
        outer.walk(&mut |statement| {
            statement.walk_expressions(&mut |expression| read.extend(expression.as_place()));
            match &statement.action {
                Action::Assign(place, Some(_), _) => read.extend(place.as_place()),
                Action::Loop(prime_loop) if prime_loop.condition.is_some() => {
                    read.extend(statement.assigned())
                }
                Action::Loop(prime_loop) if prime_loop.primes == Primes::Passing => return,
                _ => {}
            }
            outlives_loops.extend(statement.assigned());
        });
    }
    let access = |id: VariableId| match State::Variable(id) {
        state if !written.contains(&state) => Access::Owned,
        state if outlives_loops.contains(&state) || liveness.at_copy.contains(id) => {
            Access::Mutable
        }
        _ => Access::EachPrime,
    };
    let read = dynast.privates.iter().filter(|&&id| read.contains(&State::Variable(id)));
    read.map(|&id| (id, access(id))).collect()
}

/// Puts the `stale` variables back before each copy that may be of the running dynast, and at the
/// end if it may be copied after that.
fn write_back(body: &mut Block, stale: &[VariableId], index: usize, context: &PassContext) {
    let (dynasts, copied) = (&context.program.dynasts, context.facts.copied[index]);
    if stale.is_empty() || copied == Copied::Never {
        return;
    }
    let statements = |span| {
        let variables =
            stale.iter().map(|&id| Expression::variable(id, context.program.variables[id].ty));
        variables
            .map(|variable| Statement::new(Action::WriteBack(variable), span))
            .collect::<Block>()
    };
    let is_other = |label| context.program.index_of(label).is_some_and(|found| found != index);
    let may_copy_this = |statement: &Statement| match &statement.action {
        Action::Evaluate(Expression { node: Node::Call(operation, operands), .. }) => {
            operation.makes_dynasts()
                && !statement.halts
                && !operands[0].as_number().is_some_and(is_other)
        }
        _ => false,
    };
    let before_copies = |block: &mut Block| {
        for mut statement in mem::take(block) {
            if may_copy_this(&statement) {
                let first = block.len();
                block.extend(statements(statement.span));
                block[first].remarks = mem::take(&mut statement.remarks);
            }
            block.push(statement);
        }
    };
    body.iter_mut().for_each(|outer| {
        outer.rewrite(&mut |statement| statement.blocks_mut().for_each(before_copies))
    });
    before_copies(body);
    if copied == Copied::AtAnyTime {
        body.extend(statements(dynasts[index].heading));
    }
}
