//! Reads that are sure to fault, because nothing in the program assigns their variable.

use std::collections::HashSet;

use crate::diagnostic::{Code, Message, Report};
use crate::source::{Source, abridged};
use crate::tree::{Logic, Program, Type};

pub(super) fn check(program: &Program, source: &Source, report: &mut Report) {
    let (mut settled, mut reads) = (HashSet::new(), Vec::new());
    for dynast in &program.dynasts {
        dynast.body.walk(&mut |expression| {
            settled.extend(expression.assigned_variable());
            if let (Some(variable), Type::Logic(logic)) = (expression.as_variable(), expression.ty)
            {
                reads.push((variable, logic, expression.span));
            }
        });
    }
    for (variable, logic, span) in reads {
        if settled.insert(variable) {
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

fn a_constant(logic: Logic) -> &'static str {
    match logic {
        Logic::Condition => "do 0",
        Logic::TruthValue => "cvt? do 0",
        Logic::Bit => "to? cvt? do 0",
        Logic::Boolean => "not? to? cvt? do 0",
    }
}
