//! What every pass is told about the program whose statements it rewrites.

use crate::front_end::analysis::{Copied, Facts};
use crate::front_end::source::Source;
use crate::front_end::tree::{Program, RustNames, Scope};
use crate::middle::ir::{Body, Liveness, VariableSet};

/// What a pass knows besides the statements.
pub(crate) struct PassContext<'a> {
    pub(crate) program: &'a Program,
    pub(crate) facts: &'a Facts,
    /// The Rust names of every variable.
    pub(crate) names: RustNames,
    /// The variables that are global.
    pub(crate) globals: VariableSet,
}

impl<'a> PassContext<'a> {
    pub(crate) fn new(program: &'a Program, facts: &'a Facts, source: &Source) -> Self {
        let globals =
            program.variables.iter().filter(|(_, variable)| variable.scope == Scope::Global);
        let globals = globals.map(|(id, _)| id).collect();
        Self { program, facts, names: RustNames::new(program, source), globals }
    }

    /// The liveness analysis for `body`, for a run whose host may read the globals wherever it
    /// stops.
    pub(crate) fn liveness(&self, body: &Body) -> Liveness {
        Liveness { at_stop: self.globals.clone(), ..self.liveness_of(body, &self.globals) }
    }

    /// The liveness analysis for `body`, for a run with no host. `later` is the set of globals that
    /// the following dynasts may read.
    pub(crate) fn liveness_of(&self, body: &Body, later: &VariableSet) -> Liveness {
        // A copy runs the same body, so it reads the private variables that are live-in to that
        // body.
        let privates = self.program.dynasts[body.index].privates.iter().copied().collect();
        let mut at_copy = Liveness::default().read_before_set(&body.block);
        at_copy.keep_only(&privates);
        let mut at_end = later.clone();
        if self.facts.copied[body.index] == Copied::AtAnyTime {
            at_end.add_all(&at_copy);
        }
        Liveness { at_copy, at_stop: VariableSet::default(), at_end }
    }
}
