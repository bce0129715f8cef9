//! Programs of one type, whatever their globals.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::program::Function;
use crate::{Program, Runtime};

/// The globals of a [boxed](Program::boxed) program, which Rust cannot look into.
#[derive(Default)]
pub struct AnyGlobals(pub(crate) Option<Box<dyn Any>>);

impl<Globals: Default + 'static> Program<Globals> {
    /// The same program as a plain `Program`, to keep in a `Vec`, a `static` or a struct.
    pub fn boxed(self) -> Program {
        self.starting_with(Globals::default)
    }

    /// Boxes the program. Each run has the globals that `start` gives, unless it is handed some.
    pub(crate) fn starting_with(
        self,
        start: impl Fn() -> Globals + Send + Sync + 'static,
    ) -> Program {
        let start = Arc::new(start);
        let boxed = |body: Box<Function<Globals>>| -> Box<Function<AnyGlobals>> {
            let start = Arc::clone(&start);
            Box::new(move |rt: &mut Runtime, AnyGlobals(globals): &mut _, own: &mut dyn Any| {
                if !globals.as_ref().is_some_and(|globals| globals.is::<Globals>()) {
                    *globals = Some(Box::new(start()));
                }
                let globals = globals.as_mut().and_then(|globals| globals.downcast_mut());
                body(rt, globals.expect("they have just been checked"), own)
            })
        };
        Program { plan: self.plan, bodies: self.bodies.into_iter().map(boxed).collect() }
    }
}

impl fmt::Debug for AnyGlobals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("AnyGlobals").finish_non_exhaustive()
    }
}
