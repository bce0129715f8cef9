//! Writing a result. A file is replaced whole or not at all, and nothing else is ever replaced.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::console::{self, Console};
use super::destination::Destination;
use super::failure::{Doing, Failure, Outcome, shown};
use super::files::is_standard_stream;
use super::origin::Origin;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FileKind {
    Text,
    Executable,
}

/// Refuses an `output` that would destroy the `input` it is made from.
pub(super) fn keep_apart(input: &Origin, output: &Path) -> Outcome {
    let Origin::File(input) = input else { return Ok(()) };
    let input = if is_standard_stream(input) { Path::new("/dev/stdin") } else { input };
    match (fs::canonicalize(input), fs::canonicalize(output)) {
        (Ok(from), Ok(to)) if from == to && from.is_file() && !is_standard_stream(output) => {
            let complaint =
                format!("the output {} would overwrite the program itself", shown(output));
            Err(Failure::Environment(complaint))
        }
        _ => Ok(()),
    }
}

/// The name under which a file can be run, on a system that knows executables by this `extension`.
pub(super) fn executable_name(path: &Path, extension: &str) -> PathBuf {
    let has_it = |found: &OsStr| found.eq_ignore_ascii_case(extension);
    let is_plain_file = matches!(Destination::of(path), Ok(Destination::File { .. }));
    if is_plain_file && !path.extension().is_some_and(has_it) {
        path.with_added_extension(extension)
    } else {
        path.into()
    }
}

pub(super) fn write(path: &Path, contents: &[u8], kind: FileKind, console: Console) -> Outcome {
    match Destination::of(path).doing("write", path)? {
        Destination::StandardOutput => console::print(contents),
        Destination::StandardError => console::send(io::stderr(), contents).doing("write", path),
        Destination::Stream => (File::options().append(true).open(path))
            .and_then(|stream| console::send(stream, contents))
            .doing("write", path),
        Destination::File { path: file, existing } => {
            let new = replace(&file, existing.as_deref(), contents, kind).doing("write", path)?;
            for loss in existing.iter().flat_map(|old| system::losses(old, &new)) {
                console.warn(&format!("{} is a new file now, and {loss}", shown(path)));
            }
            Ok(())
        }
    }
}

/// Gives the new file's metadata.
fn replace(
    path: &Path,
    old: Option<&Metadata>,
    contents: &[u8],
    kind: FileKind,
) -> io::Result<Metadata> {
    let folder = path.parent().unwrap_or(path);
    // Otherwise a missing folder would be reported under the draft's random name.
    fs::metadata(folder)?;
    let mut draft = system::draft_builder(kind).prefix(".oozly2rs-").tempfile_in(folder)?;
    if let Some(old) = old {
        system::take_owner(draft.as_file(), old);
        if kind == FileKind::Text {
            draft.as_file().set_permissions(old.permissions())?;
        }
    }
    draft.as_file_mut().write_all(contents)?;
    // Some file systems report a full disk only now, and after a crash the name must not lead to
    // contents that were never stored.
    draft.as_file().sync_all()?;
    draft.persist(path).map_err(|failed| failed.error)?.metadata()
}

#[cfg(unix)]
mod system {
    use std::fs::{File, Metadata, Permissions};
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    use super::FileKind;

    pub(super) fn draft_builder(kind: FileKind) -> tempfile::Builder<'static, 'static> {
        let mut builder = tempfile::Builder::new();
        builder.permissions(Permissions::from_mode(match kind {
            FileKind::Text => 0o666,
            FileKind::Executable => 0o777,
        }));
        builder
    }

    /// Two calls, since a user who may not give a file away may still choose its group.
    /// [`losses`] reports what was refused.
    pub(super) fn take_owner(draft: &File, old: &Metadata) {
        let _ = fchown(draft, None, Some(old.gid()));
        let _ = fchown(draft, Some(old.uid()), None);
    }

    /// What the `old` file had that its replacement could not be given.
    pub(super) fn losses(old: &Metadata, new: &Metadata) -> Vec<&'static str> {
        let losses = [
            (old.nlink() > 1, "the other hard links keep the old contents"),
            (old.uid() != new.uid(), "its owner could not be kept"),
            (old.gid() != new.gid(), "its group could not be kept"),
        ];
        losses.into_iter().filter_map(|(is_lost, loss)| is_lost.then_some(loss)).collect()
    }
}

/// Elsewhere, stable Rust can see neither a file's owner nor its hard links.
#[cfg(not(unix))]
mod system {
    use std::fs::{File, Metadata};

    pub(super) fn draft_builder(_: super::FileKind) -> tempfile::Builder<'static, 'static> {
        tempfile::Builder::new()
    }

    pub(super) fn take_owner(_: &File, _: &Metadata) {}

    pub(super) fn losses(_: &Metadata, _: &Metadata) -> Vec<&'static str> {
        Vec::new()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_executable_gets_the_extension_that_its_system_needs() {
        let cases = [("prog", "prog.exe"), ("v1.2", "v1.2.exe"), ("a.EXE", "a.EXE"), ("-", "-")];
        for (given, on_windows) in cases {
            assert_eq!(executable_name(given.as_ref(), "exe"), Path::new(on_windows));
            assert_eq!(executable_name(given.as_ref(), ""), Path::new(given));
        }
    }
}
