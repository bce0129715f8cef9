//! The command-line arguments and the exit statuses of a generated program.
//!
//! The arguments are parsed by hand, because three options do not justify making every program
//! compile an argument parser.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::output::print_to_standard_error;
use crate::plan::Plan;
use crate::{Error, ErrorKind, Program};

const OPTIONS: &str = "\
Options:
      --seed <N>         Make the random numbers of `,then` repeatable
      --max-dynasts <N>  Stop, with status 4, if more than N dynasts are due to run
      --trace            Report each dynast started or created, on standard error
  -h, --help             Print help";

// The exit statuses.
const WRONG_USAGE: u8 = 2;
const FAULT: u8 = 3;
const DYNAST_LIMIT: u8 = 4;

impl<Globals: Default> Program<Globals> {
    /// Runs as the whole process: takes `--seed N`, `--max-dynasts N` and `--trace` from the
    /// command line, reports any error on standard error, and gives the exit status. Output is
    /// [flushed in the background](Self::flush_in_background).
    pub fn main(mut self) -> ExitCode {
        if let Some(status) = apply_process_arguments(&mut self.plan) {
            return status;
        }
        exit_status(self.flush_in_background().run())
    }
}

/// Calls [`apply_to_plan`] with this process's arguments. It is apart from `main` because it is not
/// generic, and so is compiled once, with the runtime.
fn apply_process_arguments(plan: &mut Plan) -> Option<ExitCode> {
    apply_to_plan(plan, std::env::args_os().skip(1).collect())
}

/// Changes the settings in `plan` as the `arguments` ask. Returns an exit status if the program is
/// not to run, because they ask for help or are wrong.
pub(crate) fn apply_to_plan(plan: &mut Plan, arguments: Vec<OsString>) -> Option<ExitCode> {
    let settings = &mut [
        ("--seed", Setting::Number(&mut plan.seed)),
        ("--max-dynasts", Setting::Number(&mut plan.max_dynasts)),
        ("--trace", Setting::Switch(&mut plan.tracing)),
    ];
    apply_command_line(&plan.source_name, arguments, OPTIONS, settings)
}

/// The variable that an option sets.
pub(crate) enum Setting<'a> {
    /// The option takes a number, as in `--seed 7` or `--seed=7`.
    Number(&'a mut Option<u64>),
    /// The option takes no value.
    Switch(&'a mut bool),
}

/// What a valid command line asks for.
enum Request {
    Run,
    Help,
}

/// Sets the variables in `settings`, which are listed with their options, from the `arguments`.
///
/// If those ask for help or are wrong, this prints the `help` for the program called `name`, and
/// returns the status to exit with. It returns `None` if the program is to run.
pub(crate) fn apply_command_line(
    name: &str,
    arguments: impl IntoIterator<Item = OsString>,
    help: &str,
    settings: &mut [(&str, Setting)],
) -> Option<ExitCode> {
    let arguments = arguments.into_iter().map(|argument| argument.to_string_lossy().into_owned());
    match apply_arguments(settings, arguments) {
        Ok(Request::Run) => None,
        Ok(Request::Help) => {
            // It is no error if the reader closes the pipe before the end of the help.
            let _ = writeln!(io::stdout(), "Runs {name} on standard input and output.\n\n{help}");
            Some(ExitCode::SUCCESS)
        }
        Err(complaint) => {
            print_to_standard_error(format_args!("error: {complaint}\n\n{help}"));
            Some(WRONG_USAGE.into())
        }
    }
}

/// Does the parsing for [`apply_command_line`], and prints nothing. An error is the message for the
/// user.
fn apply_arguments(
    settings: &mut [(&str, Setting)],
    mut arguments: impl Iterator<Item = String>,
) -> Result<Request, String> {
    while let Some(argument) = arguments.next() {
        let (option, attached_value) = match argument.split_once('=') {
            Some((option, value)) => (option, Some(value)),
            None => (argument.as_str(), None),
        };
        let setting = settings.iter_mut().find(|(name, _)| *name == option);
        match (setting, attached_value) {
            (Some((_, Setting::Number(variable))), _) => {
                let value = attached_value.map(String::from).or_else(|| arguments.next());
                let Some(number) = value.and_then(|value| value.parse().ok()) else {
                    return Err(format!("{option} needs a number from 0 to {}", u64::MAX));
                };
                **variable = Some(number);
            }
            (Some((_, Setting::Switch(variable))), None) => **variable = true,
            (None, None) if matches!(option, "-h" | "--help") => return Ok(Request::Help),
            _ => return Err(format!("unexpected argument {argument:?}")),
        }
    }
    Ok(Request::Run)
}

/// Prints the error of a run, if it has one, and returns the status to exit with.
pub(crate) fn exit_status(result: Result<(), Error>) -> ExitCode {
    let Err(error) = result else { return ExitCode::SUCCESS };
    let (prefix, status) = match error.kind() {
        ErrorKind::DynastLimit(_) => ("stopped", DYNAST_LIMIT),
        _ => ("error", FAULT),
    };
    print_to_standard_error(format_args!("{prefix}: {error}"));
    status.into()
}
