//! What can be known about a well-typed program without running it.

mod empty_arrays;
mod facts;
mod formulas;
mod parts;
mod succession;
mod unassigned;

use crate::diagnostic::Report;
use crate::source::Source;
use crate::tree::Program;

pub(crate) use facts::reachable_operands;
pub(crate) use succession::copied_labels;

/// The checks that need the whole program. Afterwards every tautology is marked.
pub(crate) fn check(program: &mut Program, source: &Source, report: &mut Report) {
    for dynast in &mut program.dynasts {
        formulas::mark_tautologies(&mut dynast.body);
        facts::annotate(&mut dynast.body);
    }
    unassigned::check(program, source, report);
    succession::check_reachable(program, report);
}

/// Afterwards no function will be too long or too deep for rustc, and the facts are up to date.
pub(crate) fn prepare_for_rust(program: &mut Program) {
    empty_arrays::mark(program);
    for dynast in &mut program.dynasts {
        parts::split(&mut dynast.body);
        facts::annotate(&mut dynast.body);
    }
}
