//! The fields that the Rust never reads. They stay, since every variable is a field.

use std::collections::HashSet;

use crate::front_end::tree::{Dynast, Kind, Type};
use crate::middle::context::PassContext;
use crate::middle::ir::{Access, Function, Location, Statement, Struct, Unread};

/// For the `privates` of a `dynast` that has become these `functions`.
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
    let mut counters = HashSet::new();
    dynast.body.walk(&mut |expression| {
        if let Kind::Loop(variable, _) = expression.kind {
            counters.insert(variable);
        }
    });
    for field in &mut privates.fields {
        let (id, location) = (field.variable, Location::Variable(field.variable));
        let access = functions[0].bindings.get(&location).map(|binding| binding.access);
        field.unread = match &context.program.variables[id] {
            _ if access == Some(Access::EachPrime) => Some(Unread::OnlyInLoops),
            _ if mentioned.contains(&location) => None,
            variable if variable.used_at.is_empty() => Some(Unread::Unused),
            variable if variable.ty == Type::Array && context.facts[id].is_fixed => {
                Some(Unread::StaysEmpty)
            }
            _ if counters.contains(&id) => Some(Unread::OnlyCounts),
            _ => Some(Unread::Needless),
        };
    }
}
