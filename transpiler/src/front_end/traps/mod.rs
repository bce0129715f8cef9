//! Warnings for programs that are accepted, but do not mean what they look like.
//!
//! A false alarm costs more than a missed trap. So each check keeps quiet about any shape that a
//! sound program may have, and its warning says how to write either meaning. The warnings about loops
//! need the IR, and so are in `middle::loop_traps`.

mod assignments;
mod comparisons;
mod halting;
mod indentation;
mod text;
mod values;

use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::Report;
use crate::front_end::source::Source;
use crate::front_end::syntax::Parsed;
use text::BodyText;

pub(crate) fn check(parsed: &Parsed, facts: &Facts, source: &Source, report: &mut Report) {
    let Parsed { program, bodies } = parsed;
    let texts = Vec::from_iter(bodies.iter().map(|tokens| BodyText { source, tokens }));
    for (dynast, &text) in program.dynasts.iter().zip(&texts) {
        indentation::check(dynast, facts, text, report);
        assignments::check(&dynast.body, text, report);
        values::check(dynast, program, facts, text, report);
    }
    halting::check(program, facts, &texts, report);
    comparisons::check(program, facts, &texts, report);
}
