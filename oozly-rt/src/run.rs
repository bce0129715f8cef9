//! One run of a program, from its lowest label until it halts.

use std::any::Any;
use std::io::{self, Read, Write};

use crate::array::Credit;
use crate::dynasts::{Dynasty, Finished, Instance};
use crate::error::{Error, ErrorKind, Flow, Stop};
use crate::event::Event;
use crate::input::Input;
use crate::output::Output;
use crate::primes::PrimeTable;
use crate::program::{Original, Plan};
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

/// Whether the Rust code that starts a run can look at the globals afterwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Host {
    SeesGlobals,
    SeesOnlyOutput,
}

impl<'a, Globals> Run<'a, Globals> {
    pub(crate) fn new(program: &'a Program<Globals>, globals: &'a mut Globals, host: Host) -> Self {
        Self { program, globals, host }
    }

    /// As [`Program::run`].
    pub fn run(self) -> Result<(), Error> {
        let output = Output::to_standard_output(self.program.plan.background);
        self.run_on(&mut crate::Patient(io::stdin()), output, &PrimeTable::default())
    }

    /// As [`Program::run_str`].
    pub fn run_str(self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        into_text(self.run_with(input.as_bytes(), &mut output), output)
    }

    /// As [`Program::run_with`].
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

/// What `run_str` gives for a run with this `result` and `output`.
pub(crate) fn into_text(result: Result<(), Error>, output: Vec<u8>) -> Result<String, Error> {
    match result {
        Ok(()) => String::from_utf8(output)
            .map_err(|error| Error::new(ErrorKind::OutputNotText).with_output(error.into_bytes())),
        Err(error) => Err(error.with_output(output)),
    }
}

/// Calls the running dynast's function with its private variables.
type Call<'a> = dyn FnMut(&mut Runtime, &mut dyn Any) -> Flow + 'a;

pub(crate) fn run<'run>(
    plan: &'run Plan,
    call: &mut Call,
    input: Input<'run>,
    output: Output<'run>,
    primes: &'run PrimeTable,
    host: Host,
) -> Result<(), Error> {
    let instance = |original: &Original| Instance {
        body: original.body,
        privates: (original.initialiser)(None),
    };
    let mut originals = plan.dynasts.iter();
    let Some((lowest, first)) = originals.next() else { return Ok(()) };
    let without_host = plan.kept_without_host.as_deref().filter(|_| host == Host::SeesOnlyOutput);
    let finished = Finished::keeping(plan.kept_finished.as_deref().or(without_host), lowest);
    let limit = plan.max_dynasts.unwrap_or(u64::MAX);
    let mut dynasty = Dynasty::new(lowest.clone(), limit, finished);
    for &Original { body, initialiser } in plan.dynasts.values() {
        dynasty.pool.register(body, initialiser);
    }
    for (label, original) in originals {
        // The keys of a map are distinct, so no label is taken.
        let _ = dynasty.add(label.clone(), instance(original));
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
    let stopped = run_in_succession(&mut rt, call, instance(first), limit);
    match Stop::first_error(stopped, rt.output.flush()) {
        Some(error) => Err(error.in_program(&plan.source_name, Some(rt.dynasty.running()))),
        None => Ok(()),
    }
}

fn run_in_succession(rt: &mut Runtime, call: &mut Call, first: Instance, limit: u64) -> Flow {
    let mut dynast = first;
    while rt.dynasty.is_within_limit() {
        if rt.tracing {
            rt.trace(Event::Start(&rt.label()))?;
        }
        rt.running_body = dynast.body;
        call(rt, &mut *dynast.privates)?;
        match rt.dynasty.advance(dynast) {
            Some(successor) => dynast = successor,
            None => return rt.halt(format_args!("there is no dynast {}", rt.label() + 1)),
        }
    }
    Err(Stop::error(ErrorKind::DynastLimit(limit)))
}
