//! The rustc that the user would get by typing its name, and their linker.

use std::cell::OnceCell;
use std::env;
use std::ffi::OsString;
use std::process::{Command, Output, Stdio};

use super::leash;
use super::linker::Linker;
use crate::front_end::source::printable;
use crate::tools::command::console::Console;
use crate::tools::command::failure::{Failure, Outcome, shown};

pub(crate) struct Toolchain {
    pub(crate) rustc: OsString,
    /// What `rustc -vV` prints. Compiled code is only good for the rustc that made it.
    pub(crate) version: String,
    /// The target that this machine runs.
    pub(crate) host: String,
    linker: OnceCell<Linker>,
    console: Console,
}

impl Toolchain {
    /// Asks rustc every time. Only the tool behind that name knows which compiler it stands for.
    pub(crate) fn find(console: Console) -> Outcome<Self> {
        let rustc = tool("RUSTC").unwrap_or_else(|| "rustc".into());
        let version = version(Command::new(&rustc))?;
        let host =
            version.lines().find_map(|line| line.strip_prefix("host: ")).ok_or_else(|| {
                Failure::Environment(format!(
                    "{} is not rustc: `-vV` names no host",
                    shown(rustc.as_ref())
                ))
            })?;
        Ok(Self { host: host.into(), rustc, version, linker: OnceCell::new(), console })
    }

    pub(crate) fn linker(&self) -> &Linker {
        self.linker.get_or_init(|| {
            Linker::of_user(&self.rustc, &self.host).unwrap_or_else(|error| {
                let reason = printable(&error.to_string());
                self.console.warn(&format!("any linker in cargo's settings is ignored: {reason}"));
                Linker::default()
            })
        })
    }

    pub(crate) fn rustc(&self) -> Command {
        let mut rustc = Command::new(&self.rustc);
        rustc.args(self.linker().flags());
        rustc
    }

    /// Whether rustc takes this `flag`. Printing its configuration is the least that makes it check.
    pub(crate) fn accepts(&self, flag: &str) -> bool {
        let output = finish(Command::new(&self.rustc).args([flag, "--print=cfg"]));
        output.is_ok_and(|output| output.status.success())
    }
}

pub(crate) fn version(mut rustc: Command) -> Outcome<String> {
    Ok(String::from_utf8_lossy(&succeed(rustc.arg("-vV"), "rustc does not work")?.stdout).into())
}

/// The program that the user has named in `variable`.
pub(crate) fn tool(variable: &str) -> Option<OsString> {
    env::var_os(variable).filter(|path| !path.is_empty())
}

/// Runs a tool to its end, and gives what it said.
pub(crate) fn finish(command: &mut Command) -> Outcome<Output> {
    leash::put_on(command);
    command.stdin(Stdio::null()).output().map_err(|error| {
        let tool = shown(command.get_program().as_ref());
        Failure::Environment(format!(
            "cannot run {tool}: {error}; this needs a Rust toolchain on the PATH"
        ))
    })
}

/// Runs a tool that has nothing to say unless it fails.
pub(crate) fn succeed(command: &mut Command, complaint: &str) -> Outcome<Output> {
    let output = finish(command)?;
    if output.status.success() { Ok(output) } else { Err(failure(complaint, &output)) }
}

/// A `complaint` about a tool, followed by the tool's own words.
pub(crate) fn failure(complaint: &str, output: &Output) -> Failure {
    Failure::Environment(match String::from_utf8_lossy(&output.stderr).trim_end() {
        "" => format!("{complaint} ({})", output.status),
        words => format!("{complaint}:\n{words}"),
    })
}
