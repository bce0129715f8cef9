//! `oozly2rs new`

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use oozly_templates::Project;

use crate::front_end::source::{Source, plain_name, printable};
use crate::guests::Guest;
use crate::middle::style::Style;
use crate::output::Form;
use crate::tools::command::arguments::ReadOptions;
use crate::tools::command::console::Console;
use crate::tools::command::failure::{Doing, Failure, Outcome, shown};
use crate::tools::command::input::Input;
use crate::tools::command::origin::Origin;
use crate::tools::command::{files, generated};

/// Names that cargo keeps for itself, or that the project's dependencies have.
const RESERVED_PACKAGES: [&str; 11] = [
    "build",
    "deps",
    "examples",
    "incremental",
    "oozly-rt",
    "autocfg",
    "num-bigint",
    "num-integer",
    "num-traits",
    "rustc-hash",
    "triomphe",
];

pub(crate) fn create(
    folder: &Path,
    origin: &Origin,
    style: Style,
    reading: &ReadOptions,
    console: Console,
) -> Outcome {
    let existed = match fs::read_dir(folder).map(|mut entries| entries.next().is_some()) {
        Ok(true) => {
            return Err(Failure::Environment(format!(
                "{} is not empty, and nothing is ever overwritten",
                shown(folder)
            )));
        }
        Err(error) if error.kind() == ErrorKind::NotFound => false,
        other => other.map(|_| true).doing("create a project in", folder)?,
    };

    let (package, program) = (package_name(folder), origin.read()?);
    let source = Source::new(origin.name(), &program);
    let layout = match origin.named_file().filter(|_| reading.is_rust(origin)) {
        Some(file) if generated::is_generated(&source) => {
            generated::vet(&source, console)?;
            let rust = fs::read(file).doing("read", file)?;
            oozly_templates::rust_project(&package, &rust, generated::is_for_a_guest(&source))
        }
        Some(_) if crate::driver::check(&source.clone().draft()).has_errors() => {
            let name = printable(source.name());
            return Err(Failure::usage(format!(
                "{name} is neither a program nor Rust that oozly2rs has made"
            )));
        }
        _ => of_program(
            &package,
            &program,
            Input::new(origin, source, reading)?,
            style,
            reading,
            console,
        )?,
    };

    // Everything is written aside first, so that a full disk leaves no half of a project.
    fs::create_dir_all(folder).doing("create", folder)?;
    let moved = move_in(folder, &layout);
    if moved.is_err() && !existed {
        let _ = fs::remove_dir(folder);
    }
    moved?;
    console
        .note(&format!("created {}; `cargo run --release` there runs the program", shown(folder)));
    Ok(())
}

/// The files of a project that has a copy of the `program`, which is the `input` as bytes.
fn of_program(
    package: &str,
    program: &[u8],
    input: Input,
    style: Style,
    reading: &ReadOptions,
    console: Console,
) -> Outcome<Vec<oozly_templates::File>> {
    let extension = input.guest.as_ref().map_or("oozm", Guest::extension);
    let program_name = format!("{}.{extension}", input.source.plain_stem());
    // Messages are about the user's file; the Rust names the copy that it will lie beside.
    input.check(console)?;
    let copy = Source::new(&program_name, program);
    let copy = input.copied_to(if reading.draft { copy.draft() } else { copy });
    let rust = console.accepted(copy.translate(Form::Program, style))?.rust;
    let arguments = copy.guest.as_ref().map(Guest::arguments).unwrap_or_default();
    let guest = copy
        .guest
        .as_ref()
        .map(|guest| oozly_templates::Guest { language: guest.title(), arguments: &arguments });
    Ok(oozly_templates::project(&Project {
        package,
        program_name: &program_name,
        program,
        rust: &rust,
        is_draft: reading.draft,
        is_tuned: style == Style::Tuned,
        guest,
    }))
}

fn move_in(folder: &Path, layout: &[oozly_templates::File]) -> Outcome {
    let draft = tempfile::Builder::new()
        .prefix(".oozly2rs-")
        .tempdir_in(folder)
        .doing("create a project in", folder)?;
    files::lay_out(draft.path(), layout)?;
    for entry in fs::read_dir(draft.path()).doing("read", draft.path())? {
        let entry = entry.doing("read", draft.path())?;
        let target = folder.join(entry.file_name());
        let is_taken = fs::symlink_metadata(&target).is_ok();
        if is_taken {
            Err(ErrorKind::AlreadyExists.into())
        } else {
            fs::rename(entry.path(), &target)
        }
        .doing("create", &target)?;
    }
    Ok(())
}

fn package_name(folder: &Path) -> String {
    let folder = std::path::absolute(folder).unwrap_or_default();
    let name =
        plain_name(&folder.file_name().unwrap_or_default().to_string_lossy()).to_ascii_lowercase();
    let is_reserved = RESERVED_PACKAGES.contains(&&*name.replace('_', "-"));
    if is_reserved || !name.starts_with(|first: char| first.is_ascii_alphabetic()) {
        format!("program-{name}")
    } else {
        name
    }
}
