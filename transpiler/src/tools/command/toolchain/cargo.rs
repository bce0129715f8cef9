//! Compiling the runtime with cargo, to the same result wherever the user stands.
//!
//! The user's cargo home and environment still say where crates come from and how to link. They do
//! not say where files go, which rustc runs, or how the code is optimised.

use std::env::consts::EXE_SUFFIX;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use super::rustc::{Toolchain, failure, finish, succeed, tool, version};
use super::surroundings::{Surroundings, anchored_program};
use crate::tools::command::failure::{Failure, Outcome};

/// Cargo puts these after the flags of any profile, even one for a single package, so they win.
const RUSTFLAGS: [&str; 6] = [
    "-Copt-level=3",
    "-Ccodegen-units=16",
    "-Cdebug-assertions=off",
    "-Coverflow-checks=off",
    "-Cdebuginfo=0",
    "--cap-lints=allow",
];

/// Settings in the environment come before those in any file.
const SETTINGS: [(&str, &str); 5] = [
    ("CARGO_BUILD_BUILD_DIR", "{workspace-root}/target"),
    ("CARGO_INCREMENTAL", "0"),
    ("CARGO_PROFILE_RELEASE_LTO", "false"),
    ("CARGO_PROFILE_RELEASE_PANIC", "unwind"),
    ("RUSTC_WORKSPACE_WRAPPER", ""),
];

/// Whether cargo can build in `folder`. It reads a workspace's path as a pattern and as a template, writes it in JSON,
/// and puts it in a list like the `PATH`.
pub(crate) fn can_build_in(folder: &Path) -> bool {
    std::env::join_paths([folder]).is_ok()
        && folder.to_str().is_some_and(|text| !text.contains(['[', ']', '*', '?', '{', '}']))
}

pub(crate) struct Cargo<'a> {
    toolchain: &'a Toolchain,
    program: OsString,
    surroundings: Surroundings,
}

impl<'a> Cargo<'a> {
    /// A cargo that compiles with this `toolchain`. rustup and its like choose one by the current
    /// folder, and cargo runs rustc in several others, so the choice has to be fixed here.
    pub(crate) fn new(toolchain: &'a Toolchain) -> Outcome<Self> {
        let asked = succeed(toolchain.rustc().arg("--print=sysroot"), "rustc does not work")?;
        let sysroot = PathBuf::from(String::from_utf8_lossy(&asked.stdout).trim_end());
        let own = |name| {
            let path = sysroot.join("bin").join(format!("{name}{EXE_SUFFIX}"));
            path.is_file().then(|| path.into_os_string())
        };

        let mut surroundings = Surroundings::neutral();
        if own("cargo").is_some() {
            surroundings.variables.insert("RUSTUP_TOOLCHAIN".into(), sysroot.clone().into());
        }
        // The user's rustc comes first, because it may be a wrapper that adds something.
        let rustc =
            [anchored_program(&toolchain.rustc)].into_iter().chain(own("rustc")).find(|rustc| {
                version(surroundings.command(rustc)).is_ok_and(|found| found == toolchain.version)
            });
        let rustc = rustc.ok_or_else(|| {
            let complaint =
                "rustc is another compiler outside this folder; set RUSTC to the one to use";
            Failure::Environment(complaint.into())
        })?;
        surroundings.variables.insert("RUSTC".into(), rustc);

        let program = tool("CARGO").or_else(|| own("cargo")).unwrap_or_else(|| "cargo".into());
        Ok(Self { toolchain, program, surroundings })
    }

    /// Builds the `workspace`, and gives the files of the libraries that result.
    pub(crate) fn build_libraries(
        &self,
        workspace: &Path,
        features: &str,
    ) -> Outcome<Vec<PathBuf>> {
        // Installing this command downloaded all that the runtime needs, so the network can
        // usually be spared.
        let mut output = finish(self.build(workspace, features).arg("--offline"))?;
        // Cargo names that flag in any complaint that a download could have spared.
        if !output.status.success() && String::from_utf8_lossy(&output.stderr).contains("--offline")
        {
            let _ = fs::remove_file(workspace.join("Cargo.lock"));
            output = finish(&mut self.build(workspace, features))?;
        }
        if !output.status.success() {
            return Err(failure("cargo could not compile the runtime", &output));
        }

        let messages = output.stdout.split(|&byte| byte == b'\n');
        let messages = messages.filter_map(|line| serde_json::from_slice::<Value>(line).ok());
        let files = messages.filter_map(|mut message| {
            serde_json::from_value::<Vec<PathBuf>>(message.get_mut("filenames")?.take()).ok()
        });
        let is_library = |file: &PathBuf| {
            file.extension().is_some_and(|ending| ending == "rlib" || ending == "rmeta")
        };
        Ok(files.flatten().filter(is_library).collect())
    }

    fn build(&self, workspace: &Path, features: &str) -> Command {
        let (host, linker) = (&self.toolchain.host, self.toolchain.linker());
        let mut cargo = self.surroundings.command(&self.program);
        cargo.args(["build", "--release", "--message-format=json-render-diagnostics"]);
        cargo.args(["--color=never", "--features", features]);
        // With a target, cargo keeps all flags from build scripts, which may need them to link.
        if linker.options().next().is_none() || linker.has_default_target {
            cargo.args(["--target", host]);
        }
        cargo.arg("--manifest-path").arg(workspace.join("Cargo.toml"));
        cargo.arg("--target-dir").arg(workspace.join("target"));
        let flags = Vec::from_iter(RUSTFLAGS.map(String::from).into_iter().chain(linker.options()));
        cargo.envs(SETTINGS).env("CARGO_ENCODED_RUSTFLAGS", flags.join("\x1f"));
        cargo.env("CARGO_RESOLVER_LOCKFILE_PATH", workspace.join("Cargo.lock"));
        // Build scripts are linked too, and the user's flags may have been what named the linker.
        if let Some(program) = &linker.program {
            let host = host.to_uppercase().replace(['-', '.'], "_");
            cargo.env(format!("CARGO_TARGET_{host}_LINKER"), program);
        }
        cargo
    }
}
