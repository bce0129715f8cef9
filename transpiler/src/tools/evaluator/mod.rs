//! Runs the IR, as it is after any pass, with no rustc.
//!
//! The statements are first laid out flat, as instructions on numbered registers, and a loop then
//! carries those out. Integers, arrays, primes, dynasts, input and output are all the runtime's, so a
//! run has the output, faults, trace and seeded numbers of a built program.

mod assemble;
mod calls;
mod code;
mod constant_conditions;
mod machine;
mod observer;
pub(crate) mod recording;
mod registers;
mod reports;

use oozly_rt::Int;
use oozly_rt::evaluation::Evaluation;

use crate::front_end::analysis::{self, Facts};
use crate::front_end::source::{Source, printable};
use crate::front_end::tree::Program;
use crate::middle::context::PassContext;
use crate::middle::ir::{Body, Listing};
use crate::middle::passes::Route;
use code::Routine;
use registers::Registers;

pub(crate) use code::Register;
#[cfg(feature = "command")]
pub(crate) use code::logic_value;
pub(crate) use machine::Machine;
pub(crate) use observer::{Observation, Step};

/// A program that is ready for a [`Machine`].
pub(crate) struct Executable {
    evaluation: Evaluation,
    /// For each of the tree's dynasts.
    routines: Vec<Routine>,
    /// What each register for a number starts with.
    numbers: Vec<Int>,
    array_count: usize,
    /// The register of each variable, by its index.
    #[cfg_attr(not(feature = "command"), expect(dead_code, reason = "only `stages` has a host"))]
    pub(crate) variables: Vec<Register>,
}

impl Executable {
    /// Of the program after all the passes of `route`.
    pub(crate) fn by_route(
        route: Route,
        program: &Program,
        facts: &Facts,
        source: &Source,
    ) -> Self {
        let context = PassContext::new(program, facts, source);
        let bodies = context.bodies(route);
        let observation =
            if route == Route::Recorded { Observation::Observed } else { Observation::Unobserved };
        Self::new(bodies.iter().map(Body::listing), observation, &context, source)
    }

    /// Of the `listings` of all the dynasts.
    pub(crate) fn new<'a>(
        listings: impl IntoIterator<Item = Listing<'a>>,
        observation: Observation,
        context: &PassContext,
        source: &Source,
    ) -> Self {
        let PassContext { program, facts, .. } = *context;
        let mut registers = Registers::default();
        for (id, variable) in program.variables.iter() {
            if context.globals.contains(id) {
                registers.declare(id, variable.ty);
            }
        }
        // A dynast that runs the turns of others names their variables too.
        let privates = Vec::from_iter(
            program.dynasts.iter().map(|dynast| registers.declare_privates(dynast, program)),
        );
        let (mut routines, mut are_blank) = (Vec::new(), Vec::new());
        for (privates, listing) in privates.into_iter().zip(listings) {
            let surroundings = assemble::Surroundings { program, source, observation };
            routines.push(assemble::routine(privates, listing, surroundings, &mut registers));
            are_blank.push(listing.is_blank);
        }
        let labels = program.dynasts.iter().map(|dynast| Int::from_digits(dynast.label.digits()));
        let evaluation = Evaluation {
            source_name: printable(source.file_name()),
            labels: labels.collect(),
            are_blank,
            kept_without_host: analysis::copied_labels_without_host(program, facts)
                .map(Vec::from_iter),
            kept_finished: analysis::copied_labels(program, facts).map(Vec::from_iter),
        };
        let variables = program.variables.iter().map(|(id, _)| registers.of_variable(id)).collect();
        let Registers { numbers, array_count, .. } = registers;
        Self { evaluation, routines, numbers, array_count, variables }
    }
}
