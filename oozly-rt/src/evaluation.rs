//! A program whose dynasts are not Rust functions, but are run by the evaluator in `oozly2rs`. That
//! crate pins this one's exact version, and nothing here is meant for anyone else.

use std::any::Any;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use crate::command_line::{apply_to_plan, exit_status};
use crate::dynasts::{Initialiser, box_reusing};
use crate::input::Input;
use crate::output::{Background, Output};
use crate::primes::PrimeTable;
use crate::program::{Original, Plan};
use crate::run::{Host, run};
use crate::{Error, Flow, Int, Patient, Prime, Runtime, Stop};

pub use crate::event::{Event, Listener};

/// Runs the body that has this index among the [`Evaluation::labels`], on a dynast's private
/// variables.
pub type Evaluator<'a, Own> = dyn FnMut(usize, &mut Runtime, &mut Own) -> Flow + 'a;

/// What the runtime has to know of an evaluated program.
pub struct Evaluation {
    /// The file that faults are reported as being in.
    pub source_name: String,
    /// Of the dynasts that are written.
    pub labels: Vec<Int>,
    /// For each of those, whether it makes no difference what its private variables start with.
    pub are_blank: Vec<bool>,
    /// As for [`Program::forget_finished_except`](crate::Program::forget_finished_except).
    pub kept_finished: Option<Vec<i64>>,
    /// As for [`Program::forget_without_host_except`](crate::Program::forget_without_host_except).
    pub kept_without_host: Option<Vec<i64>>,
}

/// What the methods of a [`Program`](crate::Program) would set.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub seed: Option<u64>,
    pub max_dynasts: Option<u64>,
    pub is_traced: bool,
    pub host_sees_globals: bool,
}

impl Evaluation {
    /// As [`Program::main`](crate::Program::main), with these `arguments`.
    pub fn main<Own: Clone + Default + 'static>(
        &self,
        arguments: Vec<OsString>,
        evaluator: &mut Evaluator<Own>,
    ) -> ExitCode {
        let mut plan = self.plan::<Own>(Settings::default());
        if let Some(status) = apply_to_plan(&mut plan, arguments) {
            return status;
        }
        let (mut reader, primes) = (Patient(io::stdin()), PrimeTable::default());
        let (input, output) =
            (Input::new(&mut reader), Output::to_standard_output(Background::Wanted));
        exit_status(run(&plan, &mut call(evaluator), input, output, &primes, Host::SeesOnlyOutput))
    }

    /// As [`Program::run_with`](crate::Program::run_with). Nothing goes to standard error.
    pub fn run_with<Own: Clone + Default + 'static>(
        &self,
        settings: Settings,
        mut reader: impl Read,
        mut writer: impl Write,
        listener: &Listener,
        evaluator: &mut Evaluator<Own>,
    ) -> Result<(), Error> {
        let (plan, primes) = (self.plan::<Own>(settings), PrimeTable::default());
        let mut output = Output::to_writer(&mut writer);
        output.listener = Some(listener);
        let host =
            if settings.host_sees_globals { Host::SeesGlobals } else { Host::SeesOnlyOutput };
        run(&plan, &mut call(evaluator), Input::new(&mut reader), output, &primes, host)
    }

    fn plan<Own: Clone + Default + 'static>(&self, settings: Settings) -> Plan {
        let initialiser: Initialiser = |recycled| box_reusing(Own::default, recycled);
        let original =
            |index| Original::new(index, (!self.are_blank[index]).then_some(initialiser));
        Plan {
            source_name: self.source_name.clone().into(),
            dynasts: self.labels.iter().cloned().zip((0..).map(original)).collect(),
            kept_finished: self.kept_finished.clone(),
            kept_without_host: self.kept_without_host.clone(),
            seed: settings.seed,
            max_dynasts: settings.max_dynasts,
            tracing: settings.is_traced,
            ..Plan::default()
        }
    }
}

fn call<Own: Default + 'static>(
    evaluator: &mut Evaluator<Own>,
) -> impl FnMut(&mut Runtime, &mut dyn Any) -> Flow {
    // All the dynasts of a blank body share one set of variables.
    let mut shared = Vec::new();
    move |rt, own| {
        let index = rt.running_body.index as usize;
        shared.resize_with(shared.len().max(index + 1), Own::default);
        evaluator(index, rt, own.downcast_mut().unwrap_or(&mut shared[index]))
    }
}

/// Ends a run from outside, as a halt does.
pub fn interruption() -> Stop {
    Stop::halt()
}

/// Sends on the output that is in the buffer.
pub fn flush(rt: &mut Runtime) -> Flow {
    rt.output.flush()
}

/// The private variables that every odd dynast after the running one starts with, if they all
/// exist.
pub fn odd_privates<'a, Own: 'static>(rt: &'a Runtime) -> Option<&'a Own> {
    (rt.dynasty.odd_successors()?.1 as &dyn Any).downcast_ref()
}

/// A number that came from a `Prime`, as one again.
pub fn known_prime(prime: Int) -> Prime {
    Prime(prime)
}

/// The number, or only its size if that is more than `most_bits`.
pub fn abridged(number: &Int, most_bits: u64) -> String {
    if number.as_big().bits() <= most_bits { number.to_string() } else { number.abridged() }
}
