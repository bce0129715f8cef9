//! Everything that the command says.

use std::io::{self, Write};
use std::path::Path;

use clap::builder::styling::{AnsiColor, Style};

use super::failure::{Doing, Failure, Outcome};
use crate::Diagnostics;
use crate::diagnostic::Colors;

/// Writes the command's result. A reader that has gone away, like `head`, is no failure.
pub(super) fn print(bytes: &[u8]) -> Outcome {
    let mut output = io::stdout().lock();
    match output.write_all(bytes).and_then(|()| output.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.doing("write to", Path::new("standard output")),
    }
}

pub(super) fn report(diagnostics: &Diagnostics) {
    diagnostics.iter().for_each(|diagnostic| say(&(diagnostic.render(Colors::Ansi) + "\n")));
}

pub(super) fn fail(failure: &Failure) {
    if let Failure::Environment(reason) = failure {
        say_as(AnsiColor::BrightRed, "error", reason);
    }
}

pub(super) fn warn(text: &str) {
    say_as(AnsiColor::Yellow, "warning", text);
}

pub(super) fn note(text: &str) {
    say_as(AnsiColor::BrightGreen, "note", text);
}

fn say_as(color: AnsiColor, level: &str, text: &str) {
    let style = Style::new().bold().fg_color(Some(color.into()));
    say(&format!("{style}{level}{style:#}: {text}"));
}

/// The stream strips colour unless it leads to a terminal that wants it.
fn say(line: &str) {
    // If standard error is broken, there is nowhere to say so.
    let _ = writeln!(anstream::stderr(), "{line}");
}
