//! `oozly2rs new`

use std::fs;
use std::io::ErrorKind;
use std::path::Path;

use oozly_templates::Project;

use super::arguments::Reading;
use super::console::Console;
use super::failure::{Doing, Failure, Outcome, shown};
use super::files;
use super::input::Input;
use super::origin::Origin;
use crate::guests::Guest;
use crate::{Form, Source, Style};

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

pub(super) fn create(
    folder: &Path,
    origin: &Origin,
    style: Style,
    reading: &Reading,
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

    let program = origin.read()?;
    let input = Input::new(origin, Source::new(origin.name(), &program), reading)?;
    let extension = input.guest.as_ref().map_or("oozm", Guest::extension);
    let stem = plain_name(
        &origin.named_file().and_then(Path::file_stem).unwrap_or_default().to_string_lossy(),
    );
    let program_name = format!("{stem}.{extension}");
    // Messages are about the user's file; the Rust names the copy that it will lie beside.
    input.check(console)?;
    let copy = Source::new(&program_name, &program);
    let copy = input.copied_to(if reading.draft { copy.draft() } else { copy });
    let rust = console.accepted(copy.translate(Form::Program, style))?.rust;
    let arguments = copy.guest.as_ref().map(Guest::arguments).unwrap_or_default();
    let guest = copy
        .guest
        .as_ref()
        .map(|guest| oozly_templates::Guest { language: guest.title(), arguments: &arguments });
    let package = package_name(folder);
    let layout = oozly_templates::project(&Project {
        package: &package,
        program_name: &program_name,
        program: &program,
        rust: &rust,
        is_draft: reading.draft,
        is_tuned: style == Style::Tuned,
        guest,
    });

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

/// `name` in the characters that are safe in a shell and in a manifest.
fn plain_name(name: &str) -> String {
    let words =
        name.split(|character: char| !character.is_ascii_alphanumeric() && character != '_');
    let plain = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-");
    if plain.is_empty() { "program".into() } else { plain }
}
