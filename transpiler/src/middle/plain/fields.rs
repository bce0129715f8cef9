//! Finds the private fields that the Rust never reads. Every variable keeps its field in the plain
//! form, so each of these needs an `#[expect(dead_code)]` that gives the reason.

use std::collections::HashSet;

use crate::front_end::tree::{Dynast, Kind, Type};
use crate::middle::context::PassContext;
use crate::middle::ir::{Access, Function, Location, Statement, Struct, Unread};

/// Sets the reason on each unread field of `privates`. `functions` are what `dynast` has become.
pub(crate) fn find_unread(
    privates: &mut Struct,
    functions: &[Function],
    dynast: &Dynast,
    context: &PassContext,
) {
    if privates.fields.is_empty() {
        return;
    }
    // rustc counts an assignment through `own` as a read.
    let mentioned = Statement::mentions(functions.iter().flat_map(|function| &function.body));
    let mut loop_variables = HashSet::new();
    dynast.body.walk(&mut |expression| {
        if let Kind::Loop(variable, _) = expression.kind {
            loop_variables.insert(variable);
        }
    });
    for field in &mut privates.fields {
        let id = field.variable;
        let variable = &context.program.variables[id];
        let location = Location::Variable(id);
        let access = functions[0].bindings.get(&location).map(|binding| binding.access);
        field.unread = if access == Some(Access::EachPrime) {
            Some(Unread::OnlyInLoops)
        } else if mentioned.contains(&location) {
            None
        } else if variable.used_at.is_empty() {
            Some(Unread::Unused)
        } else if variable.ty == Type::Array && context.facts[id].is_fixed {
            Some(Unread::StaysEmpty)
        } else if loop_variables.contains(&id) {
            Some(Unread::OnlyCounts)
        } else {
            Some(Unread::Needless)
        };
    }
}
