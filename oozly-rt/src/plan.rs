//! The part of a program that does not depend on the type of its globals.
//!
//! [`Program`](crate::Program) is generic, so rustc compiles its methods again for every generated
//! program. To keep that short, it holds nearly everything in a [`Plan`], which is not generic.
//! Code that needs only the plan is compiled once, with the runtime.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::Int;
use crate::dynasts::{Body, Initialiser, Instance};
use crate::output::Background;

/// A program's dynasts, without their functions, and the settings to run it with.
#[derive(Default)]
pub(crate) struct Plan {
    /// The file that faults are reported as being in.
    pub(crate) source_name: Cow<'static, str>,
    /// The dynasts that a run starts with, by label.
    pub(crate) dynasts: BTreeMap<Int, SourceDynast>,
    /// The only labels that may be copied after they have finished. `None` means that any may be.
    pub(crate) kept_finished: Option<Vec<i64>>,
    /// A list to use if there is no `kept_finished`. It is valid only for a run whose globals start
    /// with their default values, so it is ignored if the host supplies them.
    pub(crate) kept_without_host: Option<Vec<i64>>,
    pub(crate) seed: Option<u64>,
    pub(crate) max_dynasts: Option<u64>,
    pub(crate) tracing: bool,
    pub(crate) background: Background,
}

// These are never inlined, so that their code is not compiled again with each program.
impl Plan {
    #[inline(never)]
    pub(crate) fn new(source_name: &'static str) -> Box<Self> {
        Box::new(Self { source_name: source_name.into(), ..Self::default() })
    }

    #[inline(never)]
    pub(crate) fn add(&mut self, label: Int, dynast: SourceDynast) {
        self.dynasts.insert(label, dynast);
    }
}

/// A dynast that is written in the source, as opposed to a copy that is made during a run.
pub(crate) struct SourceDynast {
    pub(crate) body: Body,
    pub(crate) initialiser: Initialiser,
}

impl SourceDynast {
    /// Describes the dynast whose function has this `index` in the program. If there is no
    /// `initialiser`, it needs no private variables, and its body is blank.
    pub(crate) fn new(index: usize, initialiser: Option<Initialiser>) -> Self {
        let body = Body { index: index as u32, is_blank: initialiser.is_none() };
        Self { body, initialiser: initialiser.unwrap_or(|_| Box::new(())) }
    }

    /// Returns the dynast as it is at the start of a run.
    pub(crate) fn instance(&self) -> Instance {
        Instance { body: self.body, privates: (self.initialiser)(None) }
    }
}
