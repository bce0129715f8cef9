//! The folder and the variables with which cargo is run.
//!
//! Cargo takes settings from the current folder and every folder above it. Those are meant for the
//! user's own project, while the runtime is kept for all programs. So cargo runs in the root folder,
//! where only the cargo home and the environment speak.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};
use std::process::Command;

/// Variables that hold the path of a file or a folder, and matter to a build.
const PATH_VARIABLES: [&str; 7] = [
    "CARGO_HOME",
    "CARGO_HTTP_CAINFO",
    "HOME",
    "RUSTUP_HOME",
    "SSL_CERT_DIR",
    "SSL_CERT_FILE",
    "TMPDIR",
];

#[derive(Clone)]
pub(crate) struct Surroundings {
    pub(crate) folder: PathBuf,
    /// This process's, with each relative path made to mean what it means here.
    pub(crate) variables: BTreeMap<OsString, OsString>,
}

impl Surroundings {
    pub(crate) fn neutral() -> Self {
        // On Windows the root is that of a drive, and the temporary folder's is sure to exist.
        let somewhere = anchored(env::temp_dir().as_os_str());
        let folder = somewhere.ancestors().last().unwrap_or(&somewhere).into();
        let variables = env::vars_os().map(|(name, value)| {
            let value = anchored_variable(&name.to_string_lossy(), &value).unwrap_or(value);
            (name, value)
        });
        Self { folder, variables: variables.collect() }
    }

    pub(crate) fn command(&self, program: &OsStr) -> Command {
        let mut command = Command::new(anchored_program(program));
        command.current_dir(&self.folder).envs(&self.variables);
        command
    }
}

/// `None` if the variable needs no change.
fn anchored_variable(name: &str, value: &OsStr) -> Option<OsString> {
    let names_program = name.ends_with("RUSTC_WRAPPER")
        || name.starts_with("CARGO_TARGET_") && name.ends_with("_LINKER");
    if value.is_empty() {
        None
    } else if name == "PATH" {
        env::join_paths(env::split_paths(value).map(|folder| anchored(folder.as_os_str()))).ok()
    } else if PATH_VARIABLES.contains(&name) {
        Some(anchored(value).into())
    } else {
        names_program.then(|| anchored_program(value))
    }
}

/// A bare name stays one, to be found on the `PATH`.
pub(crate) fn anchored_program(program: &OsStr) -> OsString {
    let is_bare = Path::new(program).components().count() <= 1;
    if is_bare { program.into() } else { anchored(program).into() }
}

fn anchored(path: &OsStr) -> PathBuf {
    path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.into())
}
