//! A program in a guest language, and the ways to run it.

use std::env;
use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::process::ExitCode;

use super::Io;
use crate::command_line::{Setting, apply_command_line, exit_status};
use crate::input::Input;
use crate::output::{Background, Output};
use crate::random::Random;
use crate::run::into_text;
use crate::{Error, Flow, Stop};

const OPTIONS: &str = "\
Options:
      --seed <N>  Make any random choices repeatable
  -h, --help      Print help";

/// The code of a program: its generated function, or a closure that evaluates it.
type Body<'a> = &'a dyn Fn(&mut Io) -> Flow;

/// A program in a guest language, ready to run any number of times and on any number of threads.
#[must_use = "a program does nothing until it is run"]
#[derive(Clone, Debug)]
pub struct Program {
    source_name: &'static str,
    body: fn(&mut Io) -> Flow,
    seed: Option<u64>,
    background: Background,
}

impl Program {
    /// Returns the program whose code is `body`. Faults are reported as being in the file
    /// `source_name`.
    pub fn new(source_name: &'static str, body: fn(&mut Io) -> Flow) -> Self {
        Self { source_name, body, seed: None, background: Background::Unwanted }
    }

    /// Makes any random choices the same in every run.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// Lets [`run`](Self::run) deliver output from a thread, as
    /// [`crate::Program::flush_in_background`] does.
    pub fn flush_in_background(mut self) -> Self {
        self.background = Background::Wanted;
        self
    }

    /// Runs on standard input and output.
    pub fn run(&self) -> Result<(), Error> {
        self.run_on_standard_streams(&self.body).map(drop)
    }

    /// Runs on `input`, and gives the output. After an error, [`Error::output`] has what there was.
    pub fn run_str(&self, input: &str) -> Result<String, Error> {
        let mut output = Vec::new();
        into_text(self.run_with(input.as_bytes(), &mut output), output)
    }

    /// Runs on any reader and writer. Both are buffered here, so the run may take more from
    /// `reader` than the program reads.
    pub fn run_with(&self, mut reader: impl Read, mut writer: impl Write) -> Result<(), Error> {
        self.run_on(&mut reader, Output::to_writer(&mut writer), &self.body).map(drop)
    }

    /// Runs as the whole process: takes `--seed N` from the command line, reports any error on
    /// standard error, and gives the exit status. Output is
    /// [flushed in the background](Self::flush_in_background).
    pub fn main(self) -> ExitCode {
        self.main_with(env::args_os().skip(1).collect(), &self.body)
    }

    /// Runs as [`main`](Self::main) does, but with these `arguments` and this `body` in place of
    /// the process's and the program's own. The evaluator of the `oozly2rs` command needs both.
    #[doc(hidden)]
    pub fn main_with(&self, arguments: Vec<OsString>, body: Body) -> ExitCode {
        let mut program = self.clone().flush_in_background();
        let settings = &mut [("--seed", Setting::Number(&mut program.seed))];
        if let Some(status) = apply_command_line(self.source_name, arguments, OPTIONS, settings) {
            return status;
        }
        match program.run_on_standard_streams(body) {
            Ok(status) => status.into(),
            Err(error) => exit_status(Err(error)),
        }
    }

    fn run_on_standard_streams(&self, body: Body) -> Result<u8, Error> {
        let output = Output::to_standard_output(self.background);
        self.run_on(&mut crate::Patient(io::stdin()), output, body)
    }

    /// Runs `body`, flushes its output, and returns the exit status that it has asked for.
    fn run_on<'io>(
        &self,
        reader: &'io mut dyn Read,
        output: Output<'io>,
        body: Body,
    ) -> Result<u8, Error> {
        let mut io = Io {
            input: Input::new(reader),
            output,
            random: Random::new(self.seed),
            exit_status: 0,
        };
        let stopped = body(&mut io);
        match Stop::error_to_report(stopped, io.output.flush()) {
            Some(error) => Err(error.in_program(self.source_name, None)),
            None => Ok(io.exit_status),
        }
    }
}
