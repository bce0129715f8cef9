//! A program: its dynasts as written, and the settings to run them with.

use std::any::Any;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt;
use std::io::{Read, Write};

use crate::dynasts::{Body, Initialiser, box_reusing};
use crate::output::Background;
use crate::run::Host;
use crate::{AnyGlobals, Error, Flow, Int, Integer, Run, Runtime};

pub(crate) type Function<Globals> =
    dyn Fn(&mut Runtime, &mut Globals, &mut dyn Any) -> Flow + Send + Sync;

/// A dynast as the source has it.
pub(crate) struct Original {
    pub(crate) body: Body,
    pub(crate) initialiser: Initialiser,
}

impl Original {
    /// A body is blank if it has no `initialiser`.
    pub(crate) fn new(index: usize, initialiser: Option<Initialiser>) -> Self {
        let body = Body { index: index as u32, is_blank: initialiser.is_none() };
        Self { body, initialiser: initialiser.unwrap_or(|_| Box::new(())) }
    }
}

/// All of a program that does not depend on the type of its globals. Code that needs only this is
/// compiled once, with the runtime, and not again with every program.
#[derive(Default)]
pub(crate) struct Plan {
    pub(crate) source_name: Cow<'static, str>,
    pub(crate) dynasts: BTreeMap<Int, Original>,
    pub(crate) kept_finished: Option<Vec<i64>>,
    /// The same, if it holds only where no host sets the globals.
    pub(crate) kept_without_host: Option<Vec<i64>>,
    pub(crate) seed: Option<u64>,
    pub(crate) max_dynasts: Option<u64>,
    pub(crate) tracing: bool,
    pub(crate) background: Background,
}

impl Plan {
    #[inline(never)]
    fn new(source_name: &'static str) -> Box<Self> {
        Box::new(Self { source_name: source_name.into(), ..Self::default() })
    }

    #[inline(never)]
    fn add(&mut self, label: Int, dynast: Original) {
        self.dynasts.insert(label, dynast);
    }
}

/// A program that is ready to run, any number of times and on any number of threads.
///
/// `Globals` is the struct of its global variables. Each run starts with fresh ones, unless
/// [`with_globals`](Self::with_globals) supplies them. [`boxed`](Self::boxed) hides that type.
#[must_use = "a program does nothing until it is run"]
pub struct Program<Globals = AnyGlobals> {
    pub(crate) plan: Box<Plan>,
    pub(crate) bodies: Vec<Box<Function<Globals>>>,
}

/// Running a program.
impl<Globals: Default> Program<Globals> {
    /// Runs on standard input and output.
    pub fn run(&self) -> Result<(), Error> {
        Run::new(self, &mut Globals::default(), Host::SeesOnlyOutput).run()
    }

    /// Runs on `input`, and gives the output. After an error, [`Error::output`] has what there was.
    pub fn run_str(&self, input: &str) -> Result<String, Error> {
        Run::new(self, &mut Globals::default(), Host::SeesOnlyOutput).run_str(input)
    }

    /// Runs on any reader and writer. Both are buffered here, so the run may take more from
    /// `reader` than the program reads.
    pub fn run_with(&self, reader: impl Read, writer: impl Write) -> Result<(), Error> {
        Run::new(self, &mut Globals::default(), Host::SeesOnlyOutput).run_with(reader, writer)
    }

    /// Prepares a run that starts from `globals` and leaves its results there, even if it fails.
    pub fn with_globals<'a>(&'a self, globals: &'a mut Globals) -> Run<'a, Globals> {
        Run::new(self, globals, Host::SeesGlobals)
    }

    /// Makes the random numbers of `,then` the same in every run.
    pub fn seed(mut self, seed: u64) -> Self {
        self.plan.seed = Some(seed);
        self
    }

    /// Ends a run with [`ErrorKind::DynastLimit`](crate::ErrorKind::DynastLimit) if more than
    /// `limit` dynasts are due to start.
    pub fn max_dynasts(mut self, limit: u64) -> Self {
        self.plan.max_dynasts = Some(limit);
        self
    }

    /// Reports each dynast that is started or created, on standard error.
    pub fn trace(mut self) -> Self {
        self.plan.tracing = true;
        self
    }

    /// Lets [`run`](Self::run) start a thread, which delivers output within 100 ms of its being
    /// written. Without it, output may stay in the buffer for as long as the program computes.
    pub fn flush_in_background(mut self) -> Self {
        self.plan.background = Background::Wanted;
        self
    }
}

/// Putting a program together, as generated code does.
impl<Globals: 'static> Program<Globals> {
    /// A program without dynasts. Faults are reported as being in the file `source_name`.
    pub fn new(source_name: &'static str) -> Self {
        Self { plan: Plan::new(source_name), bodies: Vec::new() }
    }

    /// Adds a dynast that has no private variables, in place of any with the same label.
    pub fn add_dynast(
        &mut self,
        label: impl Integer,
        body: fn(&mut Runtime, &mut Globals) -> Flow,
    ) {
        let function =
            Box::new(move |rt: &mut Runtime, globals: &mut _, _: &mut dyn Any| body(rt, globals));
        self.add(label.into_int(), function, None);
    }

    /// Adds a dynast whose private variables are an `Own`, in place of any with the same label.
    pub fn add_dynast_with_privates<Own: Clone + Default + 'static>(
        &mut self,
        label: impl Integer,
        body: fn(&mut Runtime, &mut Globals, &mut Own) -> Flow,
    ) {
        let function = Box::new(move |rt: &mut Runtime, globals: &mut _, own: &mut dyn Any| {
            body(rt, globals, own.downcast_mut().expect("a dynast copies its `own` variables"))
        });
        self.add(label.into_int(), function, Some(|recycled| box_reusing(Own::default, recycled)));
    }

    /// Promises that no finished dynast is ever copied, except those with these `labels`. The
    /// others can then be dropped, so that an endless program runs in constant memory.
    pub fn forget_finished_except(&mut self, labels: &[i64]) {
        self.plan.kept_finished = Some(labels.to_vec());
    }

    /// The same promise, for a run whose globals all start with their usual values.
    #[doc(hidden)]
    pub fn forget_without_host_except(&mut self, labels: &[i64]) {
        self.plan.kept_without_host = Some(labels.to_vec());
    }

    #[inline(never)]
    fn add(
        &mut self,
        label: Int,
        function: Box<Function<Globals>>,
        initialiser: Option<Initialiser>,
    ) {
        self.plan.add(label, Original::new(self.bodies.len(), initialiser));
        self.bodies.push(function);
    }
}

impl<Globals> fmt::Debug for Program<Globals> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        (formatter.debug_struct("Program"))
            .field("source_name", &self.plan.source_name)
            .field("labels", &self.plan.dynasts.keys())
            .finish_non_exhaustive()
    }
}
