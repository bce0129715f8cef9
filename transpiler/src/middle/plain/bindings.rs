//! Gives each variable that a function uses a short name, so that the Rust can say `total` and not
//! `globals.total_dda5397c`.
//!
//! The function starts with `let Globals { total_dda5397c: total } = globals;`. Each short name is
//! then a `&mut` to its field, so an assignment changes the variable itself. While the private
//! variables are borrowed like this, the function cannot pass their struct, `own`, to a copy of the
//! dynast. It builds a new struct for the copy from the short names instead.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use crate::front_end::tree::VariableId;
use crate::middle::context::PassContext;
use crate::middle::ir::{
    Access, Action, Binding, Block, Callee, Function, Liveness, Location, Node, Operation, Primes,
    Statement,
};

/// Fills in the bindings of the variables for `functions`, which make up the dynast with this
/// `index`.
pub(crate) fn bind(
    functions: &mut [Function],
    index: usize,
    liveness: &Liveness,
    context: &PassContext,
) {
    let privates = &context.program.dynasts[index].privates;
    let has_groups = privates.iter().any(|&variable| context.names[variable].group.is_some());
    // The struct for a copy can be built from short names only if every private variable that may
    // have changed has one. Another function may change others, and a field in a group gets none.
    let can_rebuild_own = functions.len() == 1 && !has_groups;
    for function in functions {
        for outer in &mut function.body {
            outer.rewrite(&mut |statement| withhold_needless_privates(statement, index, context));
        }
        let mut taken = HashSet::new();
        for (variable, access) in accesses(&function.body, can_rebuild_own, liveness, context) {
            let short = &context.names[variable].short;
            let field = &context.names[variable].field;
            let mut name = if taken.contains(short) { field.clone() } else { short.clone() };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            function.bindings.insert(Location::Variable(variable), Binding { name, access });
        }
    }
}

/// If `statement` makes a copy that cannot need the running dynast's variables, stops it passing
/// them. That is so if it copies another written dynast, or if it is sure to halt.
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

/// Decides which variables get a short name in a function with this `body`, and how each is bound.
fn accesses(
    body: &Block,
    can_rebuild_own: bool,
    liveness: &Liveness,
    context: &PassContext,
) -> BTreeMap<VariableId, Access> {
    let mut accesses = BTreeMap::new();
    // A function that calls a part passes it `globals` and `own`, and so cannot keep any field
    // borrowed.
    if body.iter().any(|statement| statement.calls(|call| call.callee() == Callee::Dynast)) {
        return accesses;
    }
    let passes_own = !can_rebuild_own && body.iter().any(|outer| outer.any(&takes_privates));
    let only_in_loops = if can_rebuild_own { set_only_by_for_loops(body) } else { BTreeSet::new() };
    for variable in Statement::mentions(body).into_iter().filter_map(Location::as_variable) {
        if context.globals.contains(variable) {
            accesses.insert(variable, Access::Borrowed);
        } else if only_in_loops.contains(&variable) && !liveness.at_copy.contains(variable) {
            accesses.insert(variable, Access::EachPrime);
        } else if !passes_own && context.names[variable].group.is_none() {
            accesses.insert(variable, Access::Borrowed);
        }
    }
    accesses
}

/// Whether `statement` itself passes the running dynast's variables to a copy.
fn takes_privates(statement: &Statement) -> bool {
    statement.expressions().any(|whole| whole.any(&|inner| matches!(inner.node, Node::Privates)))
}

/// The variables that are set only by loops which become a Rust `for`, and that are dead after each
/// of those loops. The `for` can bind such a variable itself, and leave its field alone.
fn set_only_by_for_loops(body: &Block) -> BTreeSet<VariableId> {
    let mut by_loops = BTreeSet::new();
    let mut otherwise = BTreeSet::new();
    for outer in body {
        outer.walk(&mut |statement| match &statement.action {
            Action::Loop(inner)
                if inner.primes == Primes::LiveInside && inner.condition.is_none() =>
            {
                by_loops.insert(inner.variable);
            }
            _ => {
                if let Some(Location::Variable(variable)) = statement.assigned() {
                    otherwise.insert(variable);
                }
            }
        });
    }
    &by_loops - &otherwise
}
