//! `oozly2rs fix`

use std::io::{self, IsTerminal};

use crate::driver::fix::Fixed;
use crate::front_end::source::{Source, printable};
use crate::tools::command::arguments::{Fix, ReadOptions};
use crate::tools::command::console::{self, Console};
use crate::tools::command::failure::{Failure, Outcome};
use crate::tools::command::inline::Host;
use crate::tools::command::input::Input;
use crate::tools::command::origin::Origin;
use crate::tools::command::output::{self, FileKind};

/// What becomes of a corrected program.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Mode {
    Print,
    Write,
    Check,
}

/// Goes through every file, whatever becomes of the others, and gives the worst status.
pub(crate) fn all(Fix { files, write, check }: Fix, reading: &ReadOptions, console: Console) -> u8 {
    let mode = match (write, check) {
        (true, _) => Mode::Write,
        (_, true) => Mode::Check,
        _ => Mode::Print,
    };
    let origins = reading.origins(files).and_then(|origins| match (&origins[..], mode) {
        ([_, _, ..], Mode::Print) => Err(Failure::usage("several files need --write or --check")),
        _ => Ok(origins),
    });
    console.worst_status(origins, |origin| one(origin, mode, reading, console))
}

fn one(origin: &Origin, mode: Mode, reading: &ReadOptions, console: Console) -> Outcome {
    let (contents, source) = match Host::read(origin, reading)? {
        Some(host) => (host.fixed(console)?, host.file),
        None => {
            let source = Input::read(origin, reading)?.only_oozly("fix")?.source;
            let Fixed { contents, warnings } =
                console.accepted(crate::driver::fix::fix(&source))?;
            console.report(&warnings);
            (contents, source)
        }
    };
    match (mode, origin.named_file()) {
        (Mode::Print, _) | (Mode::Write, None) => print(contents),
        _ if contents == source.edited(&[]) => Ok(()),
        (Mode::Write, Some(file)) => output::write(file, &contents, FileKind::Text, console),
        (Mode::Check, _) => {
            console::print(format!("{}\n", printable(source.name())).as_bytes())?;
            Err(Failure::Rejected)
        }
    }
}

/// A file is owed its comments byte for byte, but a terminal must not be steered by one.
fn print(contents: Vec<u8>) -> Outcome {
    if !io::stdout().is_terminal() {
        return console::print(&contents);
    }
    let text = Source::new("", contents);
    console::print(
        text.text().lines().map(|line| printable(line) + "\n").collect::<String>().as_bytes(),
    )
}
