//! Reading programs, and laying out new files.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use super::failure::{Doing, Outcome};
use crate::front_end::source::Source;

pub(super) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(super) fn read(path: &Path) -> Outcome<Vec<u8>> {
    let bytes = if is_standard_stream(path) {
        Source::read_bytes(oozly_rt::Patient(io::stdin()))
    } else {
        File::open(path).and_then(Source::read_bytes)
    };
    bytes.doing("read", path)
}

/// Creates `files` in `folder`, none of which may exist yet.
pub(super) fn lay_out(folder: &Path, files: &[oozly_templates::File]) -> Outcome {
    for file in files {
        let path = folder.join(&file.path);
        fs::create_dir_all(path.parent().unwrap_or(folder)).doing("create", &path)?;
        File::create_new(&path)
            .and_then(|mut new| new.write_all(&file.contents))
            .doing("create", &path)?;
    }
    Ok(())
}
