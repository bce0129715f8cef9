//! The `oozly2rs` command: a thin caller of the front end, and the only code that touches files,
//! processes and terminals. It is public for this workspace's binaries alone.

mod arguments;
mod cache;
mod compiler;
mod console;
mod failure;
mod files;
mod project;
mod rustup;
mod toolchain;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use clap::Parser;

use crate::{Form, Source};
use arguments::{Action, Arguments, Translate};
use compiler::Compiler;
use failure::{Doing, Failure, Outcome};
use files::Kind;

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    let Arguments { action, translate: translation } = Arguments::parse();
    let outcome = match action {
        None => translate(translation),
        Some(Action::Check { files }) => return check(&files).into(),
        Some(Action::Run { file, args }) => {
            return run(&file, &args).unwrap_or_else(|failure| status(Err(failure)).into());
        }
        Some(Action::Build { file, output }) => build(&file, &output),
        Some(Action::Flags { edition }) => flags(&edition),
        Some(Action::New { dir, file }) => project::create(&dir, &file),
    };
    status(outcome).into()
}

/// Reports a failure, if there is one.
fn status(outcome: Outcome) -> u8 {
    outcome.inspect_err(console::fail).map_or_else(|failure| failure.status(), |()| 0)
}

/// The Rust for `source`, after showing its warnings; or its errors.
fn translated(source: &Source, form: Form) -> Outcome<String> {
    let translation =
        crate::translate(source, form).inspect_err(console::report).or(Err(Failure::Rejected))?;
    console::report(&translation.warnings);
    Ok(translation.rust)
}

fn translate(Translate { file, output, module }: Translate) -> Outcome {
    let (file, output) = (file.unwrap_or_default(), output.unwrap_or_else(|| "-".into()));
    files::keep_apart(&file, &output)?;
    let rust =
        translated(&files::read_source(&file)?, if module { Form::Module } else { Form::Program })?;
    files::write_atomically(&output, rust.as_bytes(), Kind::Text)
}

/// Checks every file, whatever becomes of the others, and gives the worst status.
fn check(files: &[PathBuf]) -> u8 {
    let check_one = |file: &PathBuf| {
        let diagnostics = crate::check(&files::read_source(file)?);
        console::report(&diagnostics);
        if diagnostics.has_errors() { Err(Failure::Rejected) } else { Ok(()) }
    };
    files.iter().map(check_one).map(status).max().unwrap_or(0)
}

/// The executable in the cache, and the compiler that keeps it there.
fn compile(file: &Path) -> Outcome<(PathBuf, Compiler)> {
    // A wrong program is reported as that, even where there is no toolchain.
    let is_rust = file.extension().is_some_and(|ending| ending == "rs");
    let rust =
        if is_rust { None } else { Some(translated(&files::read_source(file)?, Form::Program)?) };
    let compiler = Compiler::new()?;
    let executable = match rust {
        Some(rust) => compiler.build_generated(&rust)?,
        None => compiler.build_file(file)?,
    };
    Ok((executable, compiler))
}

fn build(file: &Path, output: &Path) -> Outcome {
    files::keep_apart(file, output)?;
    let (executable, _compiler) = compile(file)?;
    files::write_atomically(
        output,
        &std::fs::read(&executable).doing("read", &executable)?,
        Kind::Executable,
    )
}

fn run(file: &Path, arguments: &[OsString]) -> Outcome<ExitCode> {
    let (executable, _compiler) = compile(file)?;
    become_process(Command::new(&executable).args(arguments)).doing("run", &executable)
}

/// Signals and the exit status are then the program's own, and the cache's lock is let go.
#[cfg(unix)]
fn become_process(command: &mut Command) -> std::io::Result<ExitCode> {
    Err(std::os::unix::process::CommandExt::exec(command))
}

#[cfg(not(unix))]
fn become_process(command: &mut Command) -> std::io::Result<ExitCode> {
    let code = command.status()?.code().and_then(|code| u8::try_from(code).ok());
    Ok(code.map_or(ExitCode::FAILURE, ExitCode::from))
}

fn flags(edition: &str) -> Outcome {
    let flags = Compiler::new()?.flags(edition)?;
    if flags.iter().any(|flag| flag.to_string_lossy().contains(char::is_whitespace)) {
        console::warn(
            "the cache folder's path has a space, at which a shell will split these flags; set OOZLY_CACHE_DIR to a path without one",
        );
    }
    console::print(&[flags.join(" ".as_ref()).as_encoded_bytes(), b"\n"].concat())
}
