//! Why the command did not do its job.

use std::io;
use std::path::Path;

use crate::front_end::diagnostic::Diagnostics;
use crate::front_end::source::printable;

pub(super) type Outcome<T = ()> = Result<T, Failure>;

pub(super) enum Failure {
    /// The program is wrong. Its errors have been shown.
    Rejected,
    /// The same, but this is still to be shown.
    UnknownLanguage(Diagnostics),
    /// Something around the program is wrong: the arguments, a file, the toolchain.
    Environment(String),
    /// The same, with a way round it.
    Avoidable { reason: String, advice: &'static str },
}

impl Failure {
    pub(super) fn usage(complaint: impl Into<String>) -> Self {
        Self::Environment(complaint.into())
    }

    /// Adds any `advice`, unless the program itself is to blame.
    pub(super) fn with_advice(self, advice: Option<&'static str>) -> Self {
        match (self, advice) {
            (Self::Environment(reason), Some(advice)) => Self::Avoidable { reason, advice },
            (failure, _) => failure,
        }
    }
}

/// Says what was being done to which file when an operation failed.
pub(super) trait Doing<T> {
    fn doing(self, verb: &str, path: &Path) -> Outcome<T>;
}

impl<T> Doing<T> for io::Result<T> {
    fn doing(self, verb: &str, path: &Path) -> Outcome<T> {
        self.map_err(|error| {
            Failure::Environment(format!(
                "cannot {verb} {}: {}",
                shown(path),
                printable(&error.to_string())
            ))
        })
    }
}

/// A path that is safe to print.
pub(super) fn shown(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
