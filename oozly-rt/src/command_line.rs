//! The arguments and exit statuses of a generated program.
//!
//! Three options do not justify making every program compile an argument parser.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::output::print_to_standard_error;
use crate::program::Plan;
use crate::{Error, ErrorKind, Program};

const OPTIONS: &str = "\
Options:
      --seed <N>         Make the random numbers of `,then` repeatable
      --max-dynasts <N>  Stop, with status 4, if more than N dynasts are due to run
      --trace            Report each dynast started or created, on standard error
  -h, --help             Print help";

const WRONG_USAGE: u8 = 2;
const FAULT: u8 = 3;
const DYNAST_LIMIT: u8 = 4;

impl<Globals: Default> Program<Globals> {
    /// Runs as the whole process: takes `--seed N`, `--max-dynasts N` and `--trace` from the
    /// command line, reports any error on standard error, and gives the exit status. Output is
    /// [flushed in the background](Self::flush_in_background).
    pub fn main(mut self) -> ExitCode {
        apply_own_arguments(&mut self.plan)
            .unwrap_or_else(|| exit_status(self.flush_in_background().run()))
    }
}

/// It is not generic, and so is compiled once, with the runtime.
fn apply_own_arguments(plan: &mut Plan) -> Option<ExitCode> {
    apply_to_plan(plan, std::env::args_os().skip(1).collect())
}

/// Gives an exit status if the program is not to run.
pub(crate) fn apply_to_plan(plan: &mut Plan, arguments: Vec<OsString>) -> Option<ExitCode> {
    let settings = &mut [
        ("--seed", Setting::Number(&mut plan.seed)),
        ("--max-dynasts", Setting::Number(&mut plan.max_dynasts)),
        ("--trace", Setting::Switch(&mut plan.tracing)),
    ];
    apply_command_line(&plan.source_name, arguments, OPTIONS, settings)
}

/// Where an option's value goes.
pub(crate) enum Setting<'a> {
    Number(&'a mut Option<u64>),
    Switch(&'a mut bool),
}

enum Request {
    Run,
    Help,
}

/// Gives an exit status if the program is not to run.
pub(crate) fn apply_command_line(
    name: &str,
    arguments: impl IntoIterator<Item = OsString>,
    help: &str,
    settings: &mut [(&str, Setting)],
) -> Option<ExitCode> {
    let arguments = arguments.into_iter().map(|word| word.to_string_lossy().into_owned());
    match apply_arguments(settings, arguments) {
        Ok(Request::Run) => None,
        Ok(Request::Help) => {
            // A reader that has left before the end of the help is no error.
            let _ = writeln!(io::stdout(), "Runs {name} on standard input and output.\n\n{help}");
            Some(ExitCode::SUCCESS)
        }
        Err(complaint) => {
            print_to_standard_error(format_args!("error: {complaint}\n\n{help}"));
            Some(WRONG_USAGE.into())
        }
    }
}

fn apply_arguments(
    settings: &mut [(&str, Setting)],
    mut arguments: impl Iterator<Item = String>,
) -> Result<Request, String> {
    while let Some(argument) = arguments.next() {
        let (option, attached) = match argument.split_once('=') {
            Some((option, value)) => (option, Some(value)),
            None => (argument.as_str(), None),
        };
        match (settings.iter_mut().find(|(name, _)| *name == option), attached) {
            (Some((_, Setting::Number(number))), _) => {
                let value = attached.map(String::from).or_else(|| arguments.next());
                let complaint = || format!("{option} needs a number from 0 to {}", u64::MAX);
                **number = Some(value.and_then(|value| value.parse().ok()).ok_or_else(complaint)?);
            }
            (Some((_, Setting::Switch(is_on))), None) => **is_on = true,
            (None, None) if matches!(option, "-h" | "--help") => return Ok(Request::Help),
            _ => return Err(format!("unexpected argument {argument:?}")),
        }
    }
    Ok(Request::Run)
}

pub(crate) fn exit_status(result: Result<(), Error>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let (word, status) = match error.kind() {
        ErrorKind::DynastLimit(_) => ("stopped", DYNAST_LIMIT),
        _ => ("error", FAULT),
    };
    print_to_standard_error(format_args!("{word}: {error}"));
    status.into()
}
