//! Translating from a build script.
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), oozly2rs::build::Error> {
//!     oozly2rs::build::module("src/greet.oozm")?;
//!     Ok(())
//! }
//! ```
//!
//! The crate then depends on `oozly-rt`, and takes the module in like this:
//!
//! ```text
//! mod greet {
//!     include!(concat!(env!("OUT_DIR"), "/greet.rs"));
//! }
//! ```
#![allow(
    clippy::disallowed_macros,
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "it serves cargo"
)]

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{env, fmt, fs, io};

use crate::driver::{Translation, translate_as};
use crate::front_end::diagnostic::Diagnostics;
use crate::front_end::source::{Source, printable};
use crate::middle::style::Style;
use crate::output::Form;

/// Why a program did not become a module.
#[non_exhaustive]
pub enum Error {
    /// The program has errors.
    Rejected(Diagnostics),
    /// This file could not be read or written.
    File(PathBuf, io::Error),
    /// The second program has the file stem of the first, and would overwrite its module.
    SameStem(PathBuf, PathBuf),
    /// `OUT_DIR` is not set, so the caller is not a build script.
    NoOutDir,
    /// The file's name and text leave its language in doubt.
    #[cfg(feature = "guests")]
    Language(crate::guests::Refusal),
}

/// Translates the program at `path`, relative to the package, to `STEM.rs` in `OUT_DIR`, and gives
/// that file's path. Cargo is told of any warnings, and to do this again if the program changes.
///
/// Two programs in one package need different file stems. With the feature `guests`, the file's
/// extension may name another language.
///
/// # Errors
///
/// If the program is rejected, another has had its file stem, or a file cannot be read or written.
pub fn module(path: impl AsRef<Path>) -> Result<PathBuf, Error> {
    write_module(path.as_ref(), |source| source)
}

/// As [`module`], for a program that is a [draft](Source::draft).
///
/// # Errors
///
/// If the program is rejected, or a file cannot be read or written.
pub fn draft_module(path: impl AsRef<Path>) -> Result<PathBuf, Error> {
    write_module(path.as_ref(), Source::draft)
}

fn write_module(path: &Path, mark: fn(Source) -> Source) -> Result<PathBuf, Error> {
    let folder = PathBuf::from(env::var_os("OUT_DIR").ok_or(Error::NoOutDir)?);
    println!("cargo::rerun-if-changed={}", printable(&path.to_string_lossy()));

    let source = fs::File::open(path)
        .and_then(Source::read_bytes)
        .map_err(|error| Error::File(path.into(), error))?;
    let translation = translated(&mark(Source::new(path.to_string_lossy(), source)))?;
    translation
        .warnings
        .to_string()
        .trim_end()
        .lines()
        .for_each(|line| println!("cargo::warning={line}"));

    let output = folder.join(path.with_extension("rs").file_name().unwrap_or_default());
    claim(&output, path)?;
    fs::write(&output, translation.rust).map_err(|error| Error::File(output.clone(), error))?;
    Ok(output)
}

/// Notes that `program` is to be written to `output`, unless this script has put another there.
fn claim(output: &Path, program: &Path) -> Result<(), Error> {
    static WRITTEN: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    let mut written = WRITTEN.lock().unwrap_or_else(PoisonError::into_inner);
    let is_other =
        |earlier: &&PathBuf| fs::canonicalize(earlier).ok() != fs::canonicalize(program).ok();
    // A script may have moved the earlier module out of the way.
    if let Some(earlier) = written.get(output).filter(is_other).filter(|_| output.exists()) {
        return Err(Error::SameStem(earlier.clone(), program.into()));
    }
    written.insert(output.into(), program.into());
    Ok(())
}

fn translated(source: &Source) -> Result<Translation, Error> {
    #[cfg(feature = "guests")]
    if let Some(guest) = crate::guests::Guest::choose(source, &[]).map_err(Error::Language)? {
        return guest.translate(source, Form::Module).map_err(Error::Rejected);
    }
    translate_as(source, Form::Module, Style::Tuned).map_err(Error::Rejected)
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rejected(diagnostics) => {
                writeln!(formatter, "the program is rejected")?;
                diagnostics.display(formatter, "`build::draft_module`")
            }
            Self::File(path, error) => {
                write!(formatter, "{}: {error}", printable(&path.to_string_lossy()))
            }
            #[cfg(feature = "guests")]
            Self::Language(refusal) => refusal.fmt(formatter),
            Self::SameStem(first, second) => {
                let [first, second] =
                    [first, second].map(|path| printable(&path.to_string_lossy()));
                write!(
                    formatter,
                    "the module of {second} would overwrite that of {first}; rename one"
                )
            }
            Self::NoOutDir => formatter.write_str("OUT_DIR is not set: this is for build scripts"),
        }
    }
}

/// Reads like [`Display`](fmt::Display), because this is what `unwrap` and `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl std::error::Error for Error {}
