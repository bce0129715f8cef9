//! Reports an error for each logic variable that is read, but that nothing in the program assigns.
//! Such a read would fault. A variable that a macro takes from Rust counts as assigned.

use std::collections::HashSet;

use super::Facts;
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Expression, Logic, Program, Type, VariableId};

/// A place where the source reads a logic variable.
struct Read {
    variable: VariableId,
    logic: Logic,
    span: Span,
}

/// Reports the first read of each logic variable that is never assigned.
pub(super) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    let mut reads = Vec::new();
    for dynast in &program.dynasts {
        find_reads(&dynast.body, facts, &mut reads);
    }
    let mut reported = HashSet::new();
    for Read { variable, logic, span } in reads {
        let is_assigned = facts[variable].is_changed || program.variables[variable].is_from_rust;
        if !is_assigned && reported.insert(variable) {
            let title =
                format!("`{}` is read, but nothing ever assigns it", abridged(source.slice(span)));
            report.add(
                Message::new(Code::NeverAssigned, span, title)
                    .related(program.variables[variable].declared_at, "starts without a value")
                    .note("only a tautology or contradiction of up to 16 variables may use it as it is")
                    .note(format!("assign it first; for example, `:= {}`", a_constant(logic))),
            );
        }
    }
}

/// Adds the reads of logic variables within `expression` to `reads`. A tautology reads none.
fn find_reads(expression: &Expression, facts: &Facts, reads: &mut Vec<Read>) {
    if let Some(variable) = expression.as_variable()
        && let Type::Logic(logic) = expression.ty
    {
        reads.push(Read { variable, logic, span: expression.span });
    } else if facts[expression].tautology.is_none() {
        for operand in expression.operands() {
            find_reads(operand, facts, reads);
        }
    }
}

/// Source text for a constant of this type. The language has no logic literals.
fn a_constant(logic: Logic) -> &'static str {
    match logic {
        Logic::Condition => "do 0",
        Logic::TruthValue => "cvt? do 0",
        Logic::Bit => "to? cvt? do 0",
        Logic::Boolean => "not? to? cvt? do 0",
    }
}
