//! Tells, without starting a process, whether rustup would still pick the same toolchain.
//!
//! Asking rustc for its version through rustup takes some 30 ms, which would be nearly all the
//! time that it takes to run a cached program.

use std::env;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use super::cache::Key;

/// A hash of all that rustup chooses by, and of every toolchain's age. `None` if `rustc` is not
/// rustup's, or might be sent outside rustup's folder: then there is nothing for it but to ask.
pub(super) fn choice(rustc: &OsStr) -> Option<Key> {
    let rustc = match Path::new(rustc).components().count() {
        1 => env::split_paths(&env::var_os("PATH")?)
            .map(|folder| folder.join(rustc))
            .find(|path| path.is_file())?,
        _ => PathBuf::from(rustc),
    };
    // The proxy is a link, hard or symbolic, to the rustup beside it.
    let proxy = stamp(&rustc)
        .filter(|proxy| Some(proxy) == stamp(&rustc.with_file_name("rustup")).as_ref())?;
    let home = env::var_os("RUSTUP_HOME")
        .map(PathBuf::from)
        .or_else(|| Some(dirs::home_dir()?.join(".rustup")))?;
    let here = env::current_dir().ok()?;

    let mut requests = vec![env::var("RUSTUP_TOOLCHAIN").unwrap_or_default()];
    let files = here
        .ancestors()
        .flat_map(|folder| ["rust-toolchain", "rust-toolchain.toml"].map(|name| folder.join(name)));
    requests.extend(files.map(|file| fs::read_to_string(file).unwrap_or_default()));
    if requests.iter().any(|request| request.contains(['/', '\\']) || request.contains("path")) {
        return None;
    }

    let mut toolchains: Vec<_> =
        fs::read_dir(home.join("toolchains")).ok()?.flatten().map(|entry| entry.path()).collect();
    toolchains.sort();
    let ages = toolchains
        .iter()
        .map(|folder| (folder, stamp(&folder.join("bin/rustc")), stamp(&folder.join("bin"))));
    let settings = fs::read_to_string(home.join("settings.toml")).ok()?;
    let facts = (proxy, &here, requests, settings, ages.collect::<Vec<_>>());
    Some(Key::of([format!("{facts:?}").as_bytes()]))
}

fn stamp(file: &Path) -> Option<(u64, std::time::SystemTime)> {
    let metadata = fs::metadata(file).ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
