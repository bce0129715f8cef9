//! [`Program`]: the dynasts as they are written in the source, and the settings to run them with.
//!
//! Generated code builds a `Program`, and the user's code runs it. A run never changes it, since
//! all the state of a run is in a [`Runtime`].

use std::any::Any;
use std::fmt;
use std::io::{Read, Write};

use crate::dynasts::{Initialiser, box_reusing};
use crate::output::Background;
use crate::plan::{Plan, SourceDynast};
use crate::run::Host;
use crate::{AnyGlobals, Error, Flow, Int, Integer, Run, Runtime};

/// The code of one dynast. Its arguments are the runtime, the globals and the dynast's private
/// variables.
pub(crate) type Function<Globals> =
    dyn Fn(&mut Runtime, &mut Globals, &mut dyn Any) -> Flow + Send + Sync;

/// A program that is ready to run, any number of times and on any number of threads.
///
/// `Globals` is the struct of its global variables. Each run starts with fresh ones, unless
/// [`with_globals`](Self::with_globals) supplies them. [`boxed`](Self::boxed) hides that type.
#[must_use = "a program does nothing until it is run"]
pub struct Program<Globals = AnyGlobals> {
    pub(crate) plan: Box<Plan>,
    /// The function of each dynast in the source. A `Body` in the plan is an index into this.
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

    /// Makes the promise of [`forget_finished_except`](Self::forget_finished_except), but only for
    /// runs whose globals start with their default values. A run from
    /// [`with_globals`](Self::with_globals) ignores it.
    #[doc(hidden)]
    pub fn forget_without_host_except(&mut self, labels: &[i64]) {
        self.plan.kept_without_host = Some(labels.to_vec());
    }

    /// Adds a dynast. It is never inlined, because a program may call it thousands of times.
    #[inline(never)]
    fn add(
        &mut self,
        label: Int,
        function: Box<Function<Globals>>,
        initialiser: Option<Initialiser>,
    ) {
        self.plan.add(label, SourceDynast::new(self.bodies.len(), initialiser));
        self.bodies.push(function);
    }
}

impl<Globals> fmt::Debug for Program<Globals> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Program")
            .field("source_name", &self.plan.source_name)
            .field("labels", &self.plan.dynasts.keys())
            .finish_non_exhaustive()
    }
}
