//! The `oozly2rs` executable. The benchmark uses this too.
//!
//! Cargo builds a package's own executables for its tests, and no other package's. So this asks for it.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

pub static EXECUTABLE: LazyLock<PathBuf> = LazyLock::new(|| {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let mut cargo = Command::new(env!("CARGO"));
    cargo.current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).arg("build");
    cargo.args(["--quiet", "--bin", "oozly2rs", "--target-dir"]).arg(target);
    // With this suite among the targets, every dependency has the features that it has just been built with.
    let (arguments, folder) = match cfg!(debug_assertions) {
        true => (&["--test", "suite"][..], "debug"),
        false => (&["--release"][..], "release"),
    };
    assert!(cargo.args(arguments).status().unwrap().success(), "cannot build the command");
    target.join(folder).join("oozly2rs").with_extension(std::env::consts::EXE_EXTENSION)
});
