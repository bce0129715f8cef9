//! Where a program comes from: a file, standard input, or the command line itself.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use super::arguments::ReadOptions;
use super::failure::{Failure, Outcome};
use super::files;
use crate::front_end::source::Source;

pub(super) enum Origin {
    /// `-` is standard input.
    File(PathBuf),
    Text(OsString),
}

impl ReadOptions {
    /// The programs that `files` or `-e` name. There is at least one.
    pub(super) fn origins(&self, files: impl IntoIterator<Item = PathBuf>) -> Outcome<Vec<Origin>> {
        let files: Vec<_> = files.into_iter().map(Origin::File).collect();
        match (files.is_empty(), &self.eval) {
            (false, None) => Ok(files),
            (true, Some(text)) => Ok(vec![Origin::Text(text.clone())]),
            (true, None) => {
                Err(Failure::usage("no program is given: name a FILE, or use -e PROGRAM"))
            }
            (false, Some(_)) => {
                Err(Failure::usage("-e PROGRAM takes the place of FILE; give only one of them"))
            }
        }
    }

    pub(super) fn origin(&self, file: Option<PathBuf>) -> Outcome<Origin> {
        Ok(self.origins(file)?.remove(0))
    }
}

impl Origin {
    /// Its path, if it has a name of its own.
    pub(super) fn named_file(&self) -> Option<&Path> {
        match self {
            Self::File(path) if !files::is_standard_stream(path) => Some(path),
            _ => None,
        }
    }

    /// What messages call it.
    pub(super) fn name(&self) -> String {
        match (self.named_file(), self) {
            (Some(path), _) => path.to_string_lossy().into(),
            (None, Self::File(_)) => "<stdin>".into(),
            (None, Self::Text(_)) => "<command line>".into(),
        }
    }

    pub(super) fn read(&self) -> Outcome<Vec<u8>> {
        match self {
            Self::File(path) => files::read(path),
            Self::Text(text) => Ok(text.as_encoded_bytes().into()),
        }
    }

    pub(super) fn source(&self) -> Outcome<Source> {
        Ok(Source::new(self.name(), self.read()?))
    }
}
