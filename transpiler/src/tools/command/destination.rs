//! What an output path stands for, once its links have been followed.

use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::files::is_standard_stream;

/// Linux follows no more than this, and other systems fewer.
const MOST_LINKS: usize = 40;

pub(super) enum Destination {
    StandardOutput,
    StandardError,
    /// A device, a pipe, or a file that some process has open. It is added to, never replaced.
    Stream,
    /// A plain file, or the place for one. `path` is no link.
    File {
        path: PathBuf,
        existing: Option<Box<Metadata>>,
    },
}

impl Destination {
    pub(super) fn of(path: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            return Ok(Self::StandardOutput);
        }
        // The system looks first, so that a link which it refuses to follow is refused here too.
        let existing = match fs::metadata(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            found => Some(Box::new(found?)),
        };
        let mut path = std::path::absolute(path)?;
        for _ in 0..=MOST_LINKS {
            if let Some(descriptor) = Self::of_descriptor(&path)? {
                return Ok(descriptor);
            }
            if !path.is_symlink() {
                return Ok(match existing {
                    Some(metadata) if !metadata.is_file() => Self::Stream,
                    existing => Self::File { path, existing },
                });
            }
            path = path.with_file_name(fs::read_link(&path)?);
        }
        Err(io::Error::other("too many levels of symbolic links"))
    }

    /// `/dev/stdout` and its like lead to a name for an open descriptor. That may look like a link
    /// to a file, but it means the descriptor, with its position, even if the file has no name.
    fn of_descriptor(path: &Path) -> io::Result<Option<Self>> {
        let Some(folder) = path.parent().and_then(|folder| fs::canonicalize(folder).ok()) else {
            return Ok(None);
        };
        let is_own = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"]
            .iter()
            .any(|own| fs::canonicalize(own).is_ok_and(|own| own == folder));
        if !(is_own || folder.starts_with("/proc") && folder.ends_with("fd")) {
            return Ok(None);
        }
        // Linux would open the file behind it anew, even one that was handed over only to be read.
        if fs::symlink_metadata(path)?.permissions().readonly() {
            return Err(io::Error::new(ErrorKind::PermissionDenied, "it is open only for reading"));
        }
        Ok(Some(match path.file_name().and_then(|name| name.to_str()) {
            Some("1") if is_own => Self::StandardOutput,
            Some("2") if is_own => Self::StandardError,
            _ => Self::Stream,
        }))
    }
}
