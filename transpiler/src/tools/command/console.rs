//! Everything that the command says.

use std::io::{self, Write};
use std::path::Path;

use clap::ValueEnum;
use clap::builder::styling::{AnsiColor, Style};
use oozly_rt::Patient;
use serde_json::json;

use super::failure::{Doing, Failure, Outcome};
use super::toolchain::rustc_messages::RustcMessage;
use crate::front_end::diagnostic::{Colors, Diagnostics};

/// Writes the command's result on standard output.
pub(super) fn print(bytes: &[u8]) -> Outcome {
    send(io::stdout().lock(), bytes).doing("write to", Path::new("standard output"))
}

/// A reader that has gone away, like `head`, is no failure.
pub(super) fn send(stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    let mut stream = Patient(stream);
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Standard error, and the format of what goes there.
#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Console {
    /// For people, in colour on a terminal unless NO_COLOR is set
    Human,
    /// For editors, one object on each line
    Json,
}

impl Console {
    pub(super) fn report(self, diagnostics: &Diagnostics) {
        match self {
            Self::Human => {
                diagnostics
                    .abridged()
                    .for_each(|diagnostic| say(&(diagnostic.render(Colors::Ansi) + "\n")));
                diagnostics.draft_advice("`--draft`").inspect(|advice| self.note(advice));
            }
            Self::Json => {
                diagnostics.iter().for_each(|diagnostic| say(&diagnostic.json().to_string()))
            }
        }
    }

    pub(super) fn relay(self, message: &RustcMessage) {
        match self {
            Self::Human => say(message.rendered()),
            Self::Json => say(&message.json().to_string()),
        }
    }

    /// Shows a rejection's errors, and makes it a failure.
    pub(super) fn accepted<T>(self, result: Result<T, Diagnostics>) -> Outcome<T> {
        result.inspect_err(|errors| self.report(errors)).or(Err(Failure::Rejected))
    }

    /// Reports a failure, if there is one, and gives the exit status.
    pub(super) fn status(self, outcome: Outcome) -> u8 {
        match outcome {
            Ok(()) => 0,
            Err(Failure::Rejected) => 1,
            Err(Failure::UnknownLanguage(message)) => {
                self.report(&message);
                1
            }
            Err(Failure::Environment(reason)) => {
                self.remark(AnsiColor::BrightRed, "error", &reason);
                2
            }
            Err(Failure::Avoidable { reason, advice }) => {
                let status = self.status(Err(Failure::Environment(reason)));
                self.advise(advice);
                status
            }
        }
    }

    /// Does a `job` for each of the `items`, whatever becomes of the others.
    pub(super) fn worst_status<T>(self, items: Outcome<Vec<T>>, job: impl Fn(&T) -> Outcome) -> u8 {
        match items {
            Ok(items) => items.iter().map(|item| self.status(job(item))).max().unwrap_or(0),
            Err(failure) => self.status(Err(failure)),
        }
    }

    pub(super) fn warn(self, text: &str) {
        self.remark(AnsiColor::Yellow, "warning", text);
    }

    pub(super) fn note(self, text: &str) {
        self.remark(AnsiColor::BrightGreen, "note", text);
    }

    /// A note that follows a program's errors. Editors expect each line there to have a place.
    pub(super) fn advise(self, text: &str) {
        if matches!(self, Self::Human) {
            self.note(text);
        }
    }

    fn remark(self, color: AnsiColor, severity: &str, text: &str) {
        let style = Style::new().bold().fg_color(Some(color.into()));
        say(&match self {
            Self::Human => format!("{style}{severity}{style:#}: {text}"),
            Self::Json => match text.split_once(":\n") {
                // A message is one line, and another tool's words follow it.
                Some((message, words)) => {
                    json!({ "severity": severity, "message": message, "notes": [words] })
                }
                None => json!({ "severity": severity, "message": text }),
            }
            .to_string(),
        });
    }
}

/// The stream strips colour unless it leads to a terminal that wants it.
fn say(line: &str) {
    // If standard error is broken, there is nowhere to say so.
    let _ = writeln!(Patient(anstream::stderr()), "{line}");
}
