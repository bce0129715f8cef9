//! Reads that are sure to fault, because nothing in the program assigns their variable.

use std::collections::HashSet;

use super::Facts;
use crate::front_end::diagnostic::{Code, Message, Report};
use crate::front_end::source::{Source, Span, abridged};
use crate::front_end::tree::{Expression, Logic, Program, Type, VariableId};

pub(super) fn check(program: &Program, facts: &Facts, source: &Source, report: &mut Report) {
    let (mut reported, mut reads) = (HashSet::new(), Vec::new());
    program.dynasts.iter().for_each(|dynast| find_reads(&dynast.body, facts, &mut reads));
    for (variable, logic, span) in reads {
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

fn find_reads(expression: &Expression, facts: &Facts, reads: &mut Vec<(VariableId, Logic, Span)>) {
    if let (Some(variable), Type::Logic(logic)) = (expression.as_variable(), expression.ty) {
        reads.push((variable, logic, expression.span));
    } else if facts[expression].tautology.is_none() {
        expression.operands().iter().for_each(|operand| find_reads(operand, facts, reads));
    }
}

fn a_constant(logic: Logic) -> &'static str {
    match logic {
        Logic::Condition => "do 0",
        Logic::TruthValue => "cvt? do 0",
        Logic::Bit => "to? cvt? do 0",
        Logic::Boolean => "not? to? cvt? do 0",
    }
}
