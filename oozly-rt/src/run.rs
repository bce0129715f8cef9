//! One run of a program, from its lowest label until it stops.
//!
//! Every way to run a program ends up in [`run`]. That builds a [`Runtime`] from the program's
//! [`Plan`], calls the dynasts in the order of their labels, and turns the way that they stopped
//! into a `Result`.

use std::any::Any;
use std::io::{self, Read, Write};

use crate::array::Credit;
use crate::dynasts::{Dynasty, Finished, Instance};
use crate::error::{Error, ErrorKind, Flow, Stop};
use crate::event::Event;
use crate::input::Input;
use crate::output::Output;
use crate::plan::Plan;
use crate::primes::PrimeTable;
use crate::random::Random;
use crate::{Program, Runtime};

/// A [`Program`] together with the globals to run it on, from [`Program::with_globals`].
#[must_use = "a program does nothing until it is run"]
#[derive(Debug)]
pub struct Run<'a, Globals> {
    program: &'a Program<Globals>,
    globals: &'a mut Globals,
    host: Host,
}

/// What the *host*, the Rust code that starts a run, can see of it. If it has no access to the
/// globals, then they start with their default values and their last values do not matter, which
/// allows some short cuts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Host {
    SeesGlobals,
    SeesOnlyOutput,
}

impl<'a, Globals> Run<'a, Globals> {
    pub(crate) fn new(program: &'a Program<Globals>, globals: &'a mut Globals, host: Host) -> Self {
        Self { program, globals, host }
    }

    /// Runs on standard input and output.
    pub fn run(self) -> Result<(), Error> {
        let output = Output::to_standard_output(self.program.plan.background);
        self.run_on(&mut crate::Patient(io::stdin()), output, &PrimeTable::default())
    }

    /// Runs on `input`, and gives the output. After an error, [`Error::output`] has what there was.
    pub fn run_str(self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        let result = self.run_with(input.as_bytes(), &mut output);
        into_text(result, output)
    }

    /// Runs on any reader and writer, as [`Program::run_with`] does.
    pub fn run_with(self, mut reader: impl Read, mut writer: impl Write) -> Result<(), Error> {
        self.run_on(&mut reader, Output::to_writer(&mut writer), &PrimeTable::default())
    }

    fn run_on<'io>(
        self,
        reader: &'io mut dyn Read,
        output: Output<'io>,
        primes: &'io PrimeTable,
    ) -> Result<(), Error>
    where
        'a: 'io,
    {
        let Self { program, globals, host } = self;
        let mut call = |rt: &mut Runtime, own: &mut dyn Any| {
            program.bodies[rt.running_body.index as usize](rt, globals, own)
        };
        run(&program.plan, &mut call, Input::new(reader), output, primes, host)
    }
}

/// Combines the `result` and the collected `output` of a run into what `run_str` returns.
pub(crate) fn into_text(result: Result<(), Error>, output: Vec<u8>) -> Result<String, Error> {
    match result {
        Ok(()) => String::from_utf8(output)
            .map_err(|error| Error::new(ErrorKind::OutputNotText).with_output(error.into_bytes())),
        Err(error) => Err(error.with_output(output)),
    }
}

/// A callback that runs the code of the running dynast on its private variables. It holds the
/// globals, so that [`run`] need not be generic.
type CallDynast<'a> = dyn FnMut(&mut Runtime, &mut dyn Any) -> Flow + 'a;

/// Runs the program that `plan` describes, and flushes its output.
pub(crate) fn run<'run>(
    plan: &'run Plan,
    call: &mut CallDynast,
    input: Input<'run>,
    output: Output<'run>,
    primes: &'run PrimeTable,
    host: Host,
) -> Result<(), Error> {
    let mut source_dynasts = plan.dynasts.iter();
    let Some((lowest_label, first)) = source_dynasts.next() else { return Ok(()) };

    let kept_labels = match host {
        Host::SeesGlobals => plan.kept_finished.as_deref(),
        Host::SeesOnlyOutput => plan.kept_finished.as_deref().or(plan.kept_without_host.as_deref()),
    };
    let finished = Finished::keeping(kept_labels, lowest_label);
    let limit = plan.max_dynasts.unwrap_or(u64::MAX);
    let mut dynasty = Dynasty::new(lowest_label.clone(), limit, finished);
    for dynast in plan.dynasts.values() {
        dynasty.pool.register(dynast.body, dynast.initialiser);
    }
    for (label, dynast) in source_dynasts {
        // The keys of a map are distinct, so no label is taken.
        let _ = dynasty.add(label.clone(), dynast.instance());
    }

    let mut rt = Runtime {
        source_name: &plan.source_name,
        input,
        output,
        dynasty,
        running_body: first.body,
        primes,
        random: Random::new(plan.seed),
        tracing: plan.tracing,
        host,
        credit: Credit::default(),
        negative_writes: 0,
    };
    let stopped = run_dynasts(&mut rt, call, first.instance(), limit);
    match Stop::error_to_report(stopped, rt.output.flush()) {
        Some(error) => Err(error.in_program(&plan.source_name, Some(rt.dynasty.running()))),
        None => Ok(()),
    }
}

/// Runs the `first` dynast, and then one for each following label, until something stops the
/// program. `limit` is only for the error that says it was reached.
fn run_dynasts(rt: &mut Runtime, call: &mut CallDynast, first: Instance, limit: u64) -> Flow {
    let mut dynast = first;
    while rt.dynasty.is_within_limit() {
        if rt.tracing {
            rt.trace(Event::Start(&rt.label()))?;
        }
        rt.running_body = dynast.body;
        call(rt, &mut *dynast.privates)?;
        match rt.dynasty.advance(dynast) {
            Some(next) => dynast = next,
            None => return rt.halt(format_args!("there is no dynast {}", rt.label() + 1)),
        }
    }
    Err(Stop::error(ErrorKind::DynastLimit(limit)))
}
