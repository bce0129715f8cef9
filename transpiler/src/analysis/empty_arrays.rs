//! Arrays that stay empty. `empty ? x` is the language's only test for zero, so most programs
//! have one.

use crate::tree::{Program, Type};

/// Marks the private arrays that nothing stores into. A global may be filled by Rust code.
pub(super) fn mark(program: &mut Program) {
    for dynast in &program.dynasts {
        for &id in &dynast.privates {
            program.variables[id].is_always_empty = program.variables[id].ty == Type::Array;
        }
        dynast.body.walk(&mut |expression| {
            if let Some(id) = expression.assigned_variable() {
                program.variables[id].is_always_empty = false;
            }
        });
    }
}
