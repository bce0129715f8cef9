//! The passes, in their order.

use super::context::PassContext;
use super::ir::{self, Body, Listing, Phase};
use super::style::Style;
use super::{idioms, lower, plain, tune};

/// A rewriting of every dynast's statements.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// What its tests, and the verifier's complaints, know it by.
    pub(crate) name: &'static str,
    pub(super) run: Run,
    /// The phase that it leaves the statements in.
    pub(super) phase: Phase,
}

type Run = fn(&mut [Body], &PassContext);

const fn pass(name: &'static str, run: Run, phase: Phase) -> Pass {
    Pass { name, run, phase }
}

const COMPARISONS: Pass = pass("comparisons", idioms::comparisons::find, Phase::Shared);
const PLAIN_DIVISION: Pass = pass("division", idioms::division::find, Phase::Plain);
const PLAIN_REST: Pass = pass("rest", idioms::rest::test_each_round, Phase::Plain);

const BOTH_FORMS: &[Pass] = &[
    pass("prints", idioms::prints::merge, Phase::Lowered),
    COMPARISONS,
    pass("updates", idioms::updates::find, Phase::Shared),
    pass("while", idioms::while_loops::find, Phase::Shared),
    pass("search", idioms::search::end_at_first_pair, Phase::Shared),
];

const PLAIN_ONLY: &[Pass] = &[
    PLAIN_DIVISION,
    PLAIN_REST,
    pass("counting", idioms::counting::find, Phase::Plain),
    pass("branches", plain::branches::find, Phase::Plain),
    pass("characters", plain::characters::find, Phase::Plain),
    pass("lints", plain::lints::simplify, Phase::Plain),
];

/// `division`, `rest` and `counting` are here again because they have to follow `endless`, which needs the
/// loops as they were.
const LOOPS_FOR_SPEED: &[Pass] = &[
    pass("endless", tune::endless::find, Phase::Tuned),
    pass("division", idioms::division::find, Phase::Tuned),
    pass("rest", idioms::rest::test_seldom, Phase::Tuned),
    pass("counting", idioms::counting::find, Phase::Tuned),
    pass("host", tune::host::skip_unseen_primes, Phase::Tuned),
];

/// These no longer change what kind of loop anything is.
const STEPS_FOR_SPEED: &[Pass] = &[
    pass("reuse", tune::reuse::find, Phase::Tuned),
    pass("quotients", tune::quotients::find, Phase::Tuned),
    pass("turns", tune::turns::find, Phase::Tuned),
];

const WORDS: Pass = pass("words", tune::words::add_versions, Phase::Tuned);

/// What the statements are being made ready for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Plain,
    Tuned,
    /// The warnings about loops, which look at those that no idiom has ended.
    Checked,
    /// A run in the evaluator, which gains nothing from a second version of a loop.
    #[cfg(feature = "interactive")]
    Evaluated,
    /// `explain`, which says what kind of loop each loop has become in a run.
    #[cfg(feature = "interactive")]
    Explained,
    /// A recording, which has to show each step that the source has.
    #[cfg(feature = "interactive")]
    Recorded,
}

impl Route {
    pub(crate) fn to(style: Style) -> Self {
        match style {
            Style::Plain(_) => Self::Plain,
            Style::Tuned => Self::Tuned,
        }
    }

    pub(crate) fn passes(self) -> Vec<Pass> {
        match self {
            Self::Plain => [BOTH_FORMS, PLAIN_ONLY].concat(),
            Self::Tuned => [BOTH_FORMS, LOOPS_FOR_SPEED, STEPS_FOR_SPEED, &[WORDS]].concat(),
            Self::Checked => [BOTH_FORMS, &[PLAIN_DIVISION]].concat(),
            #[cfg(feature = "interactive")]
            Self::Evaluated => [BOTH_FORMS, LOOPS_FOR_SPEED, STEPS_FOR_SPEED].concat(),
            #[cfg(feature = "interactive")]
            Self::Explained => [BOTH_FORMS, LOOPS_FOR_SPEED].concat(),
            #[cfg(feature = "interactive")]
            Self::Recorded => vec![COMPARISONS, PLAIN_REST],
        }
    }
}

impl PassContext<'_> {
    /// Every dynast, before any pass.
    #[cfg(any(test, feature = "command"))]
    pub(crate) fn lowered(&self) -> Vec<Body> {
        self.lowered_of(0..self.program.dynasts.len())
    }

    fn lowered_of(&self, indexes: impl Iterator<Item = usize>) -> Vec<Body> {
        let bodies =
            Vec::from_iter(indexes.map(|index| lower::dynast(index, self.program, self.facts)));
        for body in &bodies {
            self.verify(body.listing(), Phase::Lowered, "lower");
        }
        bodies
    }

    pub(crate) fn apply(&self, pass: &Pass, bodies: &mut [Body]) {
        (pass.run)(bodies, self);
        for body in bodies {
            self.verify(body.listing(), pass.phase, pass.name);
        }
    }

    /// Every dynast, after all the passes of `route`.
    pub(crate) fn bodies(&self, route: Route) -> Vec<Body> {
        self.bodies_of(0..self.program.dynasts.len(), route)
    }

    /// The same for some of them. The tuned passes need them all.
    pub(crate) fn bodies_of(
        &self,
        indexes: impl Iterator<Item = usize>,
        route: Route,
    ) -> Vec<Body> {
        let mut bodies = self.lowered_of(indexes);
        for pass in route.passes() {
            self.apply(&pass, &mut bodies);
        }
        bodies
    }

    /// Only a debug build takes the time.
    pub(super) fn verify(&self, listing: Listing, phase: Phase, pass: &str) {
        if cfg!(debug_assertions) {
            ir::verify(listing, phase, pass, &self.program.variables, &self.names);
        }
    }
}
