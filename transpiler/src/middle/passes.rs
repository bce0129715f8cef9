//! Lists the passes in their order, and runs them. Each use of the IR has its own [`Route`], which
//! is a list of passes.

use super::context::PassContext;
use super::ir::{self, Body, Listing, Phase};
use super::style::Style;
use super::{idioms, lower, plain, tune};

/// One step of the middle, which rewrites the statements of every dynast.
#[derive(Clone, Copy)]
pub(crate) struct Pass {
    /// The name by which tests ask for the pass, and by which the verifier blames it.
    pub(crate) name: &'static str,
    pub(super) run: Run,
    /// The phase whose rules the statements obey after the pass.
    pub(super) phase: Phase,
}

type Run = fn(&mut [Body], &PassContext);

const fn pass(name: &'static str, run: Run, phase: Phase) -> Pass {
    Pass { name, run, phase }
}

const COMPARISONS: Pass = pass("comparisons", idioms::comparisons::find, Phase::Shared);
const PLAIN_DIVISION: Pass = pass("division", idioms::division::find, Phase::Plain);
const PLAIN_REST: Pass = pass("rest", idioms::rest::test_each_round, Phase::Plain);

/// The passes that both forms start with.
const BOTH_FORMS: &[Pass] = &[
    pass("prints", idioms::prints::merge, Phase::Lowered),
    COMPARISONS,
    pass("updates", idioms::updates::find, Phase::Shared),
    pass("while", idioms::while_loops::find, Phase::Shared),
    pass("search", idioms::search::end_at_first_pair, Phase::Shared),
];

/// The passes that only the plain form goes through.
const PLAIN_ONLY: &[Pass] = &[
    PLAIN_DIVISION,
    PLAIN_REST,
    pass("counting", idioms::counting::find, Phase::Plain),
    pass("branches", plain::branches::find, Phase::Plain),
    pass("characters", plain::characters::find, Phase::Plain),
    pass("lints", plain::lints::simplify, Phase::Plain),
];

/// The passes of the tuned form that decide what kind of loop each loop becomes. `division`, `rest`
/// and `counting` cannot be among [`BOTH_FORMS`], because `endless` has to see the loops before
/// they do.
const LOOPS_FOR_SPEED: &[Pass] = &[
    pass("endless", tune::endless::find, Phase::Tuned),
    pass("division", idioms::division::find, Phase::Tuned),
    pass("rest", idioms::rest::test_seldom, Phase::Tuned),
    pass("counting", idioms::counting::find, Phase::Tuned),
    pass("host", tune::host::skip_unseen_primes, Phase::Tuned),
];

/// The passes of the tuned form that speed statements up without changing the kind of any loop.
const STEPS_FOR_SPEED: &[Pass] = &[
    pass("reuse", tune::reuse::find, Phase::Tuned),
    pass("quotients", tune::quotients::find, Phase::Tuned),
    pass("turns", tune::turns::find, Phase::Tuned),
];

/// The last pass of the tuned form, which adds a version in machine words of each hot loop.
const WORDS: Pass = pass("words", tune::words::add_versions, Phase::Tuned);

/// What the statements are being made ready for, which decides the passes that they go through.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    /// The Rust of the plain form.
    Plain,
    /// The Rust of the tuned form.
    Tuned,
    /// The warnings about loops. They look only at the loops that no idiom has replaced or ended.
    Checked,
    /// A run in the evaluator, which gains nothing from a second version of a loop.
    #[cfg(feature = "interactive")]
    Evaluated,
    /// `explain`, which says what kind of loop each loop has become in a run.
    #[cfg(feature = "interactive")]
    Explained,
    /// A recording for the web page, which has to show each step that the source has.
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
    /// Lowers every dynast, and runs no pass.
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

    /// Runs `pass` on `bodies`, and verifies the result.
    pub(crate) fn apply(&self, pass: &Pass, bodies: &mut [Body]) {
        (pass.run)(bodies, self);
        for body in bodies {
            self.verify(body.listing(), pass.phase, pass.name);
        }
    }

    /// Lowers every dynast, and runs all the passes of `route`.
    pub(crate) fn bodies(&self, route: Route) -> Vec<Body> {
        self.bodies_of(0..self.program.dynasts.len(), route)
    }

    /// Lowers the dynasts with these `indexes`, and runs all the passes of `route`. A route with
    /// tuned passes must be given every dynast.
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

    /// Runs the verifier, but only in a debug build, since it takes time.
    pub(super) fn verify(&self, listing: Listing, phase: Phase, pass: &str) {
        if cfg!(debug_assertions) {
            ir::verify(listing, phase, pass, &self.program.variables, &self.names);
        }
    }
}
