//! Rust -> executable, by way of the cache. Cargo builds the runtime once; rustc does the rest.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Output;

use tempfile::TempDir;

use super::cache::{Cache, Key};
use super::linker;
use super::progress::Progress;
use super::runtime::{self, Extent, Runtime, Trial};
use super::rustc::{Toolchain, failure, finish};
use super::rustc_messages::{self, RustcMessage};
use crate::tools::command::failure::{Doing, Failure, Outcome, shown};

const PROGRAM_FLAGS: [&str; 6] = [
    "--edition=2024",
    "--crate-name=program",
    "-Copt-level=3",
    // The runtime marks what is worth inlining, so a second pass would only take time.
    "-Clto=off",
    "-Cpanic=abort",
    "-Cstrip=debuginfo",
];

/// A tight loop that lies across two cache lines takes up to half as long again. This option is LLVM's
/// own, and rustc does not promise to keep it, so a rustc that refuses it is run again without.
const ALIGN_LOOPS: &str = "-Cllvm-args=-align-loops=64";

/// rustc's status when it has found errors. Any other failure is its own.
const RUSTC_FOUND_ERRORS: i32 = 1;

/// Where the Rust to compile comes from.
#[derive(Clone, Copy)]
enum RustSource<'a> {
    Generated,
    /// rustc reads a user's file where it is, so that it finds the files around it.
    File(&'a Path),
}

/// The paths that it gives stay valid for as long as it lives.
pub(crate) struct Compiler {
    toolchain: Toolchain,
    cache: Cache,
    progress: Progress,
    extent: Extent,
}

impl Compiler {
    pub(crate) fn new(extent: Extent, progress: Progress) -> Outcome<Self> {
        let cache = Cache::open()?;
        Ok(Self { cache, toolchain: Toolchain::find(progress.console)?, progress, extent })
    }

    /// Whether its executables are removed when it is dropped.
    #[cfg(unix)]
    pub(crate) fn is_temporary(&self) -> bool {
        self.cache.has_overflowed()
    }

    /// What rustc needs to be told to compile a generated file.
    pub(crate) fn flags(&self, edition: &str) -> Outcome<Vec<OsString>> {
        let runtime = self.runtime()?;
        // If the user's own rustc call failed, we would never hear of it.
        runtime.repair(Trial::Check)?;
        Ok([format!("--edition={edition}").into()].into_iter().chain(runtime.flags()).collect())
    }

    /// The executable for Rust that has just been generated.
    pub(crate) fn build_generated(&self, rust: &str) -> Outcome<PathBuf> {
        self.build(rust.as_bytes(), RustSource::Generated)
    }

    /// The executable for a user's Rust file.
    pub(crate) fn build_file(&self, path: &Path) -> Outcome<PathBuf> {
        let rust = fs::read(path).doing("read", path)?;
        let Some(name) = path.to_str() else {
            return Err(Failure::Environment(format!(
                "rustc cannot read {}, because its path is not UTF-8; rename it",
                shown(path)
            )));
        };
        // To rustc, `@name` is a file of more arguments, even after `--`.
        let folder = if name.starts_with('@') { "." } else { "" };
        self.build(&rust, RustSource::File(&Path::new(folder).join(path)))
    }

    fn runtime(&self) -> Outcome<Runtime<'_>> {
        Runtime::obtain(self.extent, &self.toolchain, &self.cache, self.progress)
    }

    fn build(&self, rust: &[u8], origin: RustSource) -> Outcome<PathBuf> {
        let executable = format!("program{EXE_SUFFIX}");
        let mut key = self.key(rust, origin);
        if let Some(entry) = self.cache.find(&key) {
            return Ok(entry.join(executable));
        }

        let runtime = self.runtime()?;
        let mut alignment = Some(ALIGN_LOOPS);
        let (mut draft, mut output) = self.compile(rust, origin, &runtime, alignment)?;
        if !output.status.success() && !self.toolchain.accepts(ALIGN_LOOPS) {
            alignment = None;
            (draft, output) = self.compile(rust, origin, &runtime, alignment)?;
        }
        // The program is blamed only once the toolchain and the runtime are known to work.
        if !output.status.success() && runtime.repair(Trial::Link)? {
            (draft, output) = self.compile(rust, origin, &runtime, alignment)?;
        }
        self.judge(&output, origin)?;

        if let RustSource::File(path) = origin
            && !is_only_input(path, rust, draft.path())
        {
            // A key that no later run asks for.
            key = Key::of([key.as_bytes(), draft.path().as_os_str().as_encoded_bytes()]);
        }
        Ok(self.cache.publish(draft, &key)?.join(executable))
    }

    fn key(&self, rust: &[u8], origin: RustSource) -> Key {
        let path = match origin {
            RustSource::Generated => Path::new(""),
            RustSource::File(path) => path,
        };
        let (sources, linker) = (runtime::sources_key(&self.toolchain), linker::settings());
        let flags = PROGRAM_FLAGS.into_iter().chain([linker.as_str()]).map(str::as_bytes);
        Key::of(flags.chain([sources.as_bytes(), rust, path.as_os_str().as_encoded_bytes()]))
    }

    /// Gives a draft that holds what rustc made, and what it said.
    fn compile(
        &self,
        rust: &[u8],
        origin: RustSource,
        runtime: &Runtime,
        alignment: Option<&str>,
    ) -> Outcome<(TempDir, Output)> {
        let draft = self.cache.draft()?;
        let mut rustc = self.toolchain.rustc();
        rustc
            .args(PROGRAM_FLAGS)
            .args(alignment)
            .args(runtime.flags())
            .arg("--out-dir")
            .arg(draft.path());
        let run = |rustc| self.progress.showing("compiling the program", || finish(rustc));
        let output = match origin {
            RustSource::Generated => {
                let file = draft.path().join("program.rs");
                fs::write(&file, rust).doing("write", &file)?;
                // A newer rustc's new lints are no concern of someone who only runs the program.
                let output = run(rustc.arg("--cap-lints=allow").arg(&file))?;
                fs::remove_file(&file).doing("remove", &file)?;
                output
            }
            RustSource::File(path) => {
                rustc.args(rustc_messages::FLAGS).args(["--emit=link,dep-info", "--"]);
                run(rustc.arg(path))?
            }
        };
        Ok((draft, output))
    }

    /// Passes on what rustc has to say to the user, and decides whose fault a failure is.
    fn judge(&self, output: &Output, origin: RustSource) -> Outcome {
        if let RustSource::File(_) = origin {
            for line in String::from_utf8_lossy(&output.stderr).lines() {
                self.progress.console.relay(&RustcMessage::parse(line));
            }
        }
        match (output.status.code(), origin) {
            (Some(0), _) => Ok(()),
            (_, RustSource::Generated) => {
                Err(failure("rustc could not compile the translation", output))
            }
            (Some(RUSTC_FOUND_ERRORS), _) => Err(Failure::Rejected),
            _ => Err(Failure::Environment(format!("rustc broke down ({})", output.status))),
        }
    }
}

/// Whether the executable in `draft` was made from `rust` alone, which is all that its key covers.
fn is_only_input(path: &Path, rust: &[u8], draft: &Path) -> bool {
    // rustc lists each file or variable that it read on a line of its own, and there are more once
    // the user adds a `mod` or an `env!`.
    let inputs = fs::read_to_string(draft.join("program.d")).unwrap_or_default();
    let inputs = inputs.lines().filter(|line| line.ends_with(':') || line.starts_with("# env-dep"));
    inputs.count() == 1 && fs::read(path).is_ok_and(|now| now == rust)
}
