//! The compiled runtime in the cache: making it, trying it, and making it again if it is of no use.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::cache::{Cache, Key};
use super::cargo::{self, Cargo};
use super::progress::Progress;
use super::rustc::{Toolchain, succeed};
use crate::tools::command::failure::{Doing, Failure, Outcome, shown};
use crate::tools::command::files;

/// The runtime's two files have this name. The `.rlib` has the code, and the `.rmeta` the
/// description, which newer cargos leave out of the `.rlib`.
const LIBRARY: &str = "liboozly_rt";

/// The least program that needs the runtime, and the least that does not.
const USES_RUNTIME: &str = r#"fn main() { let _ = oozly_rt::Program::<()>::new("").main(); }"#;
const USES_NOTHING: &str = "fn main() {}";

/// How much of the runtime a program needs. Oozlybub and Murphy does not wait for the guests' part.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Extent {
    Core,
    WithGuests,
}

/// How far a trial goes.
#[derive(Clone, Copy)]
pub(crate) enum Trial {
    /// Quick, and needs no linker.
    Check,
    Link,
}

/// A hash of the runtime's source and of the compiler.
pub(crate) fn sources_key(toolchain: &Toolchain) -> Key {
    let files = oozly_templates::runtime_workspace();
    let sources = files.iter().flat_map(|file| [file.path.as_bytes(), &file.contents]);
    Key::of(sources.chain([toolchain.version.as_bytes()]))
}

pub(crate) struct Runtime<'a> {
    toolchain: &'a Toolchain,
    cache: &'a Cache,
    progress: Progress,
    extent: Extent,
    key: Key,
}

impl<'a> Runtime<'a> {
    /// Makes room in the cache, and compiles the runtime unless it is there.
    pub(crate) fn obtain(
        extent: Extent,
        toolchain: &'a Toolchain,
        cache: &'a Cache,
        progress: Progress,
    ) -> Outcome<Self> {
        let sources = sources_key(toolchain);
        let key = |extent| Key::of([sources.as_bytes(), &[extent as u8]]);
        // Once the whole runtime is compiled, it serves every program.
        let has_whole = cache.path(&key(Extent::WithGuests)).exists();
        let extent = if has_whole { Extent::WithGuests } else { extent };
        let runtime = Self { toolchain, cache, progress, extent, key: key(extent) };

        cache.trim(&runtime.key)?;
        if cache.find(&runtime.key).is_none() {
            progress
                .console
                .note("compiling the runtime, once for this version of oozly2rs and of Rust");
            let _turn = cache.take_turn()?;
            if cache.find(&runtime.key).is_none() {
                runtime.compile()?;
            }
        }
        Ok(runtime)
    }

    /// What rustc needs to be told to find it.
    pub(crate) fn flags(&self) -> [OsString; 6] {
        flags(&self.cache.path(&self.key))
    }

    /// Tries the runtime, and compiles it again if rustc cannot use it. Gives whether the trial
    /// failed at first, so that whatever else failed deserves another go.
    pub(crate) fn repair(&self, trial: Trial) -> Outcome<bool> {
        let works = || self.try_program(USES_RUNTIME, &self.flags(), trial, "").is_ok();
        if works() {
            return Ok(false);
        }
        self.try_program(USES_NOTHING, &[], trial, "rustc cannot build even an empty program")?;
        let _turn = self.cache.take_turn()?;
        // Another process may have had the same trouble, and its turn first.
        if !works() {
            (self.progress.console)
                .note("compiling the runtime again, because rustc cannot use the cached one");
            self.cache.discard(&self.cache.path(&self.key));
            self.compile()?;
            self.try_program(USES_RUNTIME, &self.flags(), trial, "rustc cannot use the runtime")?;
        }
        Ok(true)
    }

    fn compile(&self) -> Outcome {
        let (workspace, draft) = (self.workspace()?, self.cache.draft()?);
        files::lay_out(workspace.path(), &oozly_templates::runtime_workspace())?;
        let features = match self.extent {
            Extent::Core => "",
            Extent::WithGuests => "oozly-rt/guests",
        };
        let build = || Cargo::new(self.toolchain)?.build_libraries(workspace.path(), features);
        for file in self.progress.showing("compiling the runtime", build)? {
            fs::copy(&file, draft.path().join(name_in_cache(&file))).doing("copy", &file)?;
        }
        let complaint = "rustc cannot use the runtime that cargo compiled";
        self.try_program(USES_RUNTIME, &flags(draft.path()), Trial::Check, complaint)?;
        self.cache.publish(draft, &self.key).map(drop)
    }

    /// In the cache if possible, where what an interrupted build leaves is cleared away later.
    fn workspace(&self) -> Outcome<TempDir> {
        let draft = self.cache.draft()?;
        if cargo::can_build_in(draft.path()) {
            return Ok(draft);
        }
        let temporary = TempDir::with_prefix("oozly2rs-").doing("write in", &env::temp_dir())?;
        if cargo::can_build_in(temporary.path()) {
            return Ok(temporary);
        }
        Err(Failure::Environment(format!(
            "cargo cannot build in the cache folder or in {}; \
            set OOZLY_CACHE_DIR to a path without any of `:[]*?{{}}`",
            shown(&env::temp_dir())
        )))
    }

    fn try_program(
        &self,
        rust: &str,
        flags: &[OsString],
        trial: Trial,
        complaint: &str,
    ) -> Outcome {
        let folder = self.cache.draft()?;
        let file = folder.path().join("trial.rs");
        fs::write(&file, rust).doing("write", &file)?;
        let mut rustc = self.toolchain.rustc();
        rustc.arg("--edition=2024").args(flags).arg(file).arg("--out-dir").arg(folder.path());
        rustc.arg(match trial {
            Trial::Check => "--emit=metadata",
            Trial::Link => "--emit=link",
        });
        succeed(&mut rustc, complaint).map(drop)
    }
}

/// The runtime's own files lose cargo's hash, so that [`flags`] can name them.
fn name_in_cache(file: &Path) -> PathBuf {
    let name = file.file_name().unwrap_or_default();
    if name.as_encoded_bytes().starts_with(LIBRARY.as_bytes()) {
        Path::new(LIBRARY).with_extension(file.extension().unwrap_or_default())
    } else {
        name.into()
    }
}

fn flags(folder: &Path) -> [OsString; 6] {
    let assignment =
        |name: &str, path: &Path| OsString::from_iter([name.as_ref(), path.as_os_str()]);
    let library = |ending| assignment("oozly_rt=", &folder.join(LIBRARY).with_extension(ending));
    [
        "--extern".into(),
        library("rlib"),
        "--extern".into(),
        library("rmeta"),
        "-L".into(),
        assignment("dependency=", folder),
    ]
}
