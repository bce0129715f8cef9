//! Binds each field to a plain word, at the start of the function that uses it.
//!
//! Every word is a `&mut` to its field, so an assignment changes the variable itself. While those
//! borrows last, the function cannot hand `own` to a copy. It then builds the copy's struct from the words.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Access, Action, Binding, Block, Callee, Function, Liveness, Location, Node, Operation, Primes,
    Statement,
};

/// For the `functions` of the dynast with this `index`.
pub(crate) fn bind(
    functions: &mut [Function],
    index: usize,
    liveness: &Liveness,
    context: &PassContext,
) {
    let privates = &context.program.dynasts[index].privates;
    let has_groups = privates.iter().any(|&variable| context.names[variable].group.is_some());
    // Only then do the words stand for all the private variables that may have changed.
    let is_whole = functions.len() == 1 && !has_groups;
    for function in functions {
        for outer in &mut function.body {
            outer.rewrite(&mut |statement| withhold_needless_privates(statement, index, context));
        }
        let accesses = accesses(&function.body, is_whole, liveness, context);
        let mut taken = HashSet::new();
        for (variable, access) in accesses {
            let (word, field) = (&context.names[variable].short, &context.names[variable].field);
            let mut name = if taken.contains(word) { field } else { word }.clone();
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            function.bindings.insert(Location::Variable(variable), Binding { name, access });
        }
    }
}

/// A copy needs the running dynast's variables only if it may be of that dynast, and may be made at all.
fn withhold_needless_privates(statement: &mut Statement, index: usize, context: &PassContext) {
    let Action::Evaluate(call) = &mut statement.action else { return };
    if !call.operation().is_some_and(Operation::makes_dynasts) {
        return;
    }
    let source = call.operands()[0].as_number().and_then(|label| context.program.index_of(label));
    if statement.halts || source.is_some_and(|source| source != index) {
        for operand in call.operands_mut() {
            if let Node::Privates = operand.node {
                operand.node = Node::NoPrivates;
            }
        }
    }
}

/// The variables that get a word in a function with this `body`.
fn accesses(
    body: &Block,
    is_whole: bool,
    liveness: &Liveness,
    context: &PassContext,
) -> BTreeMap<VariableId, Access> {
    let mut accesses = BTreeMap::new();
    // A part is handed both structs.
    if body.iter().any(|statement| statement.calls(|call| call.callee() == Callee::Dynast)) {
        return accesses;
    }
    let hands_on_own = !is_whole && body.iter().any(|outer| outer.any(&takes_privates));
    let only_in_loops = if is_whole { set_only_by_for_loops(body) } else { BTreeSet::new() };
    for variable in Statement::mentions(body).into_iter().filter_map(Location::as_variable) {
        if context.globals.contains(variable) {
            accesses.insert(variable, Access::Borrowed);
        } else if only_in_loops.contains(&variable) && !liveness.at_copy.contains(variable) {
            accesses.insert(variable, Access::EachPrime);
        } else if !hands_on_own && context.names[variable].group.is_none() {
            accesses.insert(variable, Access::Borrowed);
        }
    }
    accesses
}

fn takes_privates(statement: &Statement) -> bool {
    statement.expressions().any(|whole| whole.any(&|inner| matches!(inner.node, Node::Privates)))
}

/// The variables that are set only by `for` loops, whose primes nothing after them can see.
fn set_only_by_for_loops(body: &Block) -> BTreeSet<VariableId> {
    let (mut by_loops, mut otherwise) = (BTreeSet::new(), BTreeSet::new());
    for outer in body {
        outer.walk(&mut |statement| match &statement.action {
            Action::Loop(inner)
                if inner.primes == Primes::LiveInside && inner.condition.is_none() =>
            {
                by_loops.insert(inner.variable);
            }
            _ => otherwise.extend(statement.assigned().and_then(Location::as_variable)),
        });
    }
    &by_loops - &otherwise
}
