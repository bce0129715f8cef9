//! A record of what a cache entry held when it was made.
//!
//! A cleaner of old files may take part of an entry, and a crash may leave a file empty. Such an
//! entry no longer matches its seal, and counts as absent.

use std::path::Path;
use std::{fs, io};

use super::cache::{Key, STAMP};

const SEAL: &str = "seal";

pub(crate) fn apply(folder: &Path) -> io::Result<()> {
    fs::write(folder.join(SEAL), fingerprint(folder)?.as_bytes())
}

pub(crate) fn is_intact(folder: &Path) -> bool {
    fs::read(folder.join(SEAL))
        .is_ok_and(|seal| fingerprint(folder).is_ok_and(|now| now.as_bytes() == seal))
}

fn fingerprint(folder: &Path) -> io::Result<Key> {
    let mut files = Vec::new();
    for file in fs::read_dir(folder)? {
        let file = file?;
        let name = file.file_name();
        // NFS keeps a removed file under a name that starts with a dot, for as long as it is open.
        if name == SEAL || name == STAMP || name.as_encoded_bytes().starts_with(b".") {
            continue;
        }
        let metadata = file.metadata()?;
        if metadata.is_file() {
            let can_run = vec![is_executable(&metadata).into()];
            files.push([name.into_encoded_bytes(), can_run, fs::read(file.path())?]);
        }
    }
    files.sort();
    Ok(Key::of(files.iter().flatten().map(Vec::as_slice)))
}

#[cfg(unix)]
fn is_executable(file: &fs::Metadata) -> bool {
    std::os::unix::fs::MetadataExt::mode(file) & 0o100 != 0
}

#[cfg(not(unix))]
fn is_executable(_: &fs::Metadata) -> bool {
    true
}
