//! The runtime's interface to the evaluator in `oozly2rs`, which runs a program without compiling
//! it.
//!
//! An evaluated program has no Rust function for each dynast. The runtime still keeps the dynasts,
//! the input and the output, and calls back to an [`Evaluator`] whenever a dynast is to run.
//! `oozly2rs` pins this crate's exact version, so this module may change in any release, and it is
//! not meant for anyone else.

use std::any::Any;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use crate::command_line::{apply_to_plan, exit_status};
use crate::dynasts::{Initialiser, box_reusing};
use crate::input::Input;
use crate::output::{Background, Output};
use crate::plan::{Plan, SourceDynast};
use crate::primes::PrimeTable;
use crate::run::{Host, run};
use crate::{Error, Flow, Int, Patient, Prime, Runtime, Stop};

pub use crate::event::{Event, Listener};

/// The callback that runs one dynast. It is given the index in [`Evaluation::labels`] of the dynast
/// whose code is to run, the runtime, and the private variables.
pub type Evaluator<'a, Own> = dyn FnMut(usize, &mut Runtime, &mut Own) -> Flow + 'a;

/// What the runtime has to know of an evaluated program.
pub struct Evaluation {
    /// The file that faults are reported as being in.
    pub source_name: String,
    /// The labels of the dynasts that are written in the source.
    pub labels: Vec<Int>,
    /// For each label, whether that dynast is *blank*: it makes no difference what its private
    /// variables start with, so they need not be kept or copied.
    pub are_blank: Vec<bool>,
    /// The list that a compiled program would pass to
    /// [`Program::forget_finished_except`](crate::Program::forget_finished_except), if any.
    pub kept_finished: Option<Vec<i64>>,
    /// The list that a compiled program would pass to
    /// [`Program::forget_without_host_except`](crate::Program::forget_without_host_except), if any.
    pub kept_without_host: Option<Vec<i64>>,
}

/// The settings of one run, which for a compiled program are set by the methods of
/// [`Program`](crate::Program).
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub seed: Option<u64>,
    pub max_dynasts: Option<u64>,
    pub is_traced: bool,
    pub host_sees_globals: bool,
}

impl Evaluation {
    /// Runs on the standard streams as [`Program::main`](crate::Program::main) does, but takes its
    /// options from `arguments`.
    pub fn main<Own: Clone + Default + 'static>(
        &self,
        arguments: Vec<OsString>,
        evaluator: &mut Evaluator<Own>,
    ) -> ExitCode {
        let mut plan = self.plan::<Own>(Settings::default());
        if let Some(status) = apply_to_plan(&mut plan, arguments) {
            return status;
        }
        let mut reader = Patient(io::stdin());
        let primes = PrimeTable::default();
        let input = Input::new(&mut reader);
        let output = Output::to_standard_output(Background::Wanted);
        let call = &mut dynast_caller(evaluator);
        exit_status(run(&plan, call, input, output, &primes, Host::SeesOnlyOutput))
    }

    /// Runs on any reader and writer, as [`Program::run_with`](crate::Program::run_with) does. What
    /// would go to standard error goes to the `listener`.
    pub fn run_with<Own: Clone + Default + 'static>(
        &self,
        settings: Settings,
        mut reader: impl Read,
        mut writer: impl Write,
        listener: &Listener,
        evaluator: &mut Evaluator<Own>,
    ) -> Result<(), Error> {
        let plan = self.plan::<Own>(settings);
        let primes = PrimeTable::default();
        let mut output = Output::to_writer(&mut writer);
        output.listener = Some(listener);
        let host =
            if settings.host_sees_globals { Host::SeesGlobals } else { Host::SeesOnlyOutput };
        run(&plan, &mut dynast_caller(evaluator), Input::new(&mut reader), output, &primes, host)
    }

    fn plan<Own: Clone + Default + 'static>(&self, settings: Settings) -> Plan {
        let initialiser: Initialiser = |recycled| box_reusing(Own::default, recycled);
        let mut dynasts = BTreeMap::new();
        for (index, label) in self.labels.iter().enumerate() {
            let initialiser = if self.are_blank[index] { None } else { Some(initialiser) };
            dynasts.insert(label.clone(), SourceDynast::new(index, initialiser));
        }
        Plan {
            source_name: self.source_name.clone().into(),
            dynasts,
            kept_finished: self.kept_finished.clone(),
            kept_without_host: self.kept_without_host.clone(),
            seed: settings.seed,
            max_dynasts: settings.max_dynasts,
            tracing: settings.is_traced,
            ..Plan::default()
        }
    }
}

/// Adapts the `evaluator` to the callback that [`run`] expects.
fn dynast_caller<Own: Default + 'static>(
    evaluator: &mut Evaluator<Own>,
) -> impl FnMut(&mut Runtime, &mut dyn Any) -> Flow {
    // The runtime keeps no variables for a blank dynast, but the evaluator still needs some to work
    // in. So there is one set here for each body, which all its dynasts share.
    let mut scratch = Vec::new();
    move |rt, own| {
        let index = rt.running_body.index as usize;
        if scratch.len() <= index {
            scratch.resize_with(index + 1, Own::default);
        }
        let own = own.downcast_mut().unwrap_or(&mut scratch[index]);
        evaluator(index, rt, own)
    }
}

/// Returns a [`Stop`] with which the evaluator can end a run early, with no error.
pub fn interruption() -> Stop {
    Stop::halt()
}

/// Delivers the output that is still in the buffer.
pub fn flush(rt: &mut Runtime) -> Flow {
    rt.output.flush()
}

/// If every odd label after the running one exists, returns the private variables that those
/// dynasts start with.
pub fn odd_privates<'a, Own: 'static>(rt: &'a Runtime) -> Option<&'a Own> {
    let (_, privates) = rt.dynasty.remaining_odd_dynasts()?;
    (privates as &dyn Any).downcast_ref()
}

/// Turns a number back into a `Prime`, without a test. The caller must have had it from one.
pub fn known_prime(prime: Int) -> Prime {
    Prime(prime)
}

/// Formats the number in decimal if it has at most `most_bits` bits, or at most 256. A larger one
/// is described by its size.
pub fn abridged(number: &Int, most_bits: u64) -> String {
    if number.as_big().bits() <= most_bits { number.to_string() } else { number.abridged() }
}
