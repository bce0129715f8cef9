//! Hides the type of a program's globals.
//!
//! Each generated program has its own `Globals` struct, so two programs have two different
//! `Program<Globals>` types. Boxing turns any of them into a `Program<AnyGlobals>`, so that they
//! can be stored together.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use crate::program::Function;
use crate::{Program, Runtime};

/// The globals of a [boxed](Program::boxed) program, which Rust cannot look into.
// The field is `None` until the first dynast of a run fills it.
#[derive(Default)]
pub struct AnyGlobals(pub(crate) Option<Box<dyn Any>>);

impl<Globals: Default + 'static> Program<Globals> {
    /// Converts this program to a plain `Program`, whose type does not mention its globals, to keep
    /// in a `Vec`, a `static` or a struct.
    pub fn boxed(self) -> Program {
        self.starting_with(Globals::default)
    }

    /// Boxes the program. A run calls `make_globals` for its first values, unless it is handed
    /// globals that already have the right type.
    pub(crate) fn starting_with(
        self,
        make_globals: impl Fn() -> Globals + Send + Sync + 'static,
    ) -> Program {
        let make_globals = Arc::new(make_globals);
        let wrap = |body: Box<Function<Globals>>| -> Box<Function<AnyGlobals>> {
            let make_globals = Arc::clone(&make_globals);
            Box::new(move |rt: &mut Runtime, AnyGlobals(globals): &mut _, own: &mut dyn Any| {
                let has_right_type =
                    globals.as_ref().is_some_and(|globals| globals.is::<Globals>());
                if !has_right_type {
                    *globals = Some(Box::new(make_globals()));
                }
                let globals = globals.as_mut().and_then(|globals| globals.downcast_mut());
                body(rt, globals.expect("the globals' type has just been checked"), own)
            })
        };
        Program { plan: self.plan, bodies: self.bodies.into_iter().map(wrap).collect() }
    }
}

impl fmt::Debug for AnyGlobals {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("AnyGlobals").finish_non_exhaustive()
    }
}
