//! Which of the user's settings for Rust apply, and which do not.
//!
//! The tests that compile the runtime afresh take too long for `cargo test`, so `.ci/run` asks for
//! them with `--ignored`.

#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::support::{Run, Scratch};

const COMPILING: &str = "compiling the runtime";

/// Notes its last argument and links.
const LINKER: &str = r#"for last; do :; done; echo "$last" >> "${0%/*}/links"; exec cc "$@""#;

/// A folder with a program, a linker, and a cargo home that has the real one's crates and sources.
struct User(Scratch);

impl User {
    fn new() -> Self {
        let scratch = Scratch::new();
        scratch.write("a.oozm", "dynast(1) <-> write 65");
        scratch.write("links", "");
        scratch.script("linker", LINKER);
        for folder in ["home", ".cargo", "bin"] {
            fs::create_dir(scratch.path(folder)).unwrap();
        }
        let real = std::env::var_os("CARGO_HOME").map(PathBuf::from);
        let real = real.unwrap_or_else(|| std::env::home_dir().unwrap().join(".cargo"));
        std::os::unix::fs::symlink(real.join("registry"), scratch.path("home/registry")).unwrap();
        let user = Self(scratch);
        user.0.write("sources.toml", sources(&real));
        user.configure_home("");
        user
    }

    fn configure_home(&self, settings: &str) {
        self.0.write("home/config.toml", format!("{settings}\n{}", self.0.read("sources.toml")));
    }

    /// The command, with the cache that all tests share.
    fn warm(&self, arguments: &[&str]) -> Command {
        let mut command = self.0.oozly2rs(arguments);
        command.env("CARGO_HOME", "home").env_remove("RUSTFLAGS");
        command.env_remove("CARGO_ENCODED_RUSTFLAGS").env_remove(linker_variable());
        command
    }

    /// The command, with a cache of its own.
    fn cold(&self, arguments: &[&str]) -> Command {
        let mut command = self.warm(arguments);
        command.env("OOZLY_CACHE_DIR", "cache");
        command
    }

    fn cached(&self, start: &str) -> PathBuf {
        let entries = fs::read_dir(self.0.path("cache")).unwrap().flatten();
        let mut files = entries.flat_map(|entry| fs::read_dir(entry.path())).flatten().flatten();
        files.find(|file| file.file_name().to_string_lossy().starts_with(start)).unwrap().path()
    }
}

/// The tables in a cargo home that say where crates come from.
fn sources(home: &Path) -> String {
    let settings = fs::read_to_string(home.join("config.toml")).unwrap_or_default();
    let settings = format!("\n{settings}");
    let tables = settings.split("\n[").filter(|table| table.starts_with("source."));
    tables.map(|table| format!("[{table}\n")).collect()
}

fn rustc_prints(what: &str) -> String {
    Command::new("rustc").args(["--print", what]).run().succeeded().trim_end().into()
}

fn linker_variable() -> String {
    format!("CARGO_TARGET_{}_LINKER", rustc_prints("host-tuple").to_uppercase().replace('-', "_"))
}

const RUN: &[&str] = &["run", "a.oozm"];

#[test]
fn a_linker_applies_from_the_cargo_home_or_the_environment_but_not_from_a_project() {
    let user = User::new();
    user.0.oozly2rs(&["flags"]).run().succeeded();
    let links = |command: &mut Command| {
        assert_eq!(command.run().succeeded(), "A");
        user.0.read("links").lines().count()
    };
    user.0.write(".cargo/config.toml", "target.'cfg(unix)'.linker = 'absent'");
    assert_eq!(links(&mut user.warm(RUN)), 0);
    assert_eq!(links(user.warm(RUN).env(linker_variable(), "./linker")), 1);

    let rustflags = format!("-C linker={} -Clink-arg=-lm", user.0.path("linker").display());
    assert_eq!(links(user.warm(RUN).env("RUSTFLAGS", rustflags)), 2);
    assert!(user.0.read("links").ends_with("\n-lm\n"));

    user.configure_home(
        "[target.'cfg(unix)']\nlinker = './linker'\nrustflags = ['-Clink-arg=-lc']",
    );
    assert_eq!(links(&mut user.warm(RUN)), 3);
}

/// NFS refuses a shared lock otherwise. The stand-in for rustc lists what its caller has open.
#[cfg(target_os = "linux")]
#[test]
fn the_lock_file_is_open_for_reading_and_writing() {
    let user = User::new();
    let rustc = user.0.script("rustc", "ls -l /proc/$PPID/fd >&2; exit 1");
    let finished = user.cold(RUN).env("RUSTC", rustc).run();
    let lock = finished.errors.lines().find(|line| line.ends_with("oozly-use.lock")).unwrap();
    assert!(lock.starts_with("lrw"), "{lock}");
}

#[test]
fn a_cache_path_that_cargo_cannot_use_is_named_when_there_is_no_way_round() {
    let user = User::new();
    fs::create_dir(user.0.path("a:b")).unwrap();
    let mut command = user.warm(RUN);
    command.env("OOZLY_CACHE_DIR", "a:b").env("TMPDIR", user.0.path("a:b"));
    command.run().failed(2, "set OOZLY_CACHE_DIR to a path without");
}

#[test]
fn a_mirror_in_the_cargo_home_applies() {
    let user = User::new();
    let mirror = "source.crates-io.replace-with = 'mine'\nsource.mine.directory = 'empty-mirror'";
    user.0.write("home/config.toml", mirror);
    user.cold(RUN).run().failed(2, "empty-mirror");
}

#[test]
#[ignore = "compiles the runtime"]
fn a_project_that_vendors_its_crates_does_not_reach_the_runtime() {
    let user = User::new();
    let vendored =
        "source.crates-io.replace-with = 'vendored'\nsource.vendored.directory = 'vendor'";
    user.0.write(".cargo/config.toml", vendored);
    assert_eq!(user.cold(RUN).run().succeeded(), "A");
}

/// `RUSTC_BOOTSTRAP` gives any cargo the behaviour of a newer one.
#[test]
#[ignore = "compiles the runtime"]
fn the_user_s_lock_file_and_build_folder_are_left_alone() {
    let user = User::new();
    let settings = "build.build-dir = 'theirs'\nresolver.lockfile-path = 'Cargo.lock'";
    user.0.write(".cargo/config.toml", settings);
    user.configure_home(settings);
    user.0.write("Cargo.lock", "version = 4\n");
    let mut command = user.cold(RUN);
    command.env("RUSTC_BOOTSTRAP", "1").env("CARGO_UNSTABLE_LOCKFILE_PATH", "true");
    assert_eq!(command.run().succeeded(), "A");
    assert_eq!(
        (&*user.0.read("Cargo.lock"), user.0.path("theirs").exists()),
        ("version = 4\n", false)
    );
}

#[test]
#[ignore = "compiles the runtime"]
fn no_profile_slows_the_runtime_down() {
    let user = User::new();
    let slow = "[profile.release.package]\n'*'.opt-level = 0\nnum-bigint.opt-level = 1\noozly-rt.opt-level = 0";
    user.0.write(".cargo/config.toml", slow);
    user.configure_home(slow);
    user.0.script("rustc", r#"echo "$*" >> "${0%/*}/calls"; exec rustc "$@""#);
    assert_eq!(user.cold(RUN).env("RUSTC", "./rustc").run().succeeded(), "A");

    let calls = user.0.read("calls");
    for name in ["oozly_rt", "num_bigint", "num_traits"] {
        let call =
            calls.lines().find(|call| call.contains(&format!("--crate-name {name} "))).unwrap();
        let last_level = call.rsplit_once("opt-level=").map(|(_, rest)| &rest[..1]);
        assert_eq!(last_level, Some("3"), "{call}");
    }
}

#[test]
#[ignore = "compiles the runtime"]
fn a_rustc_that_refuses_options_for_llvm_still_compiles() {
    let user = User::new();
    let script =
        r#"case "$*" in *llvm-args*) touch "${0%/*}/asked"; exit 1;; esac; exec rustc "$@""#;
    let rustc = user.0.script("rustc", script);
    assert_eq!(user.cold(RUN).env("RUSTC", rustc).run().succeeded(), "A");
    assert!(user.0.path("asked").exists());
}

/// Like rustup with a `rust-toolchain` file, this rustc is the right one only in the user's folder.
#[test]
#[ignore = "compiles the runtime"]
fn the_runtime_is_compiled_by_the_rustc_of_the_current_folder() {
    let user = User::new();
    let real = format!("{}/bin", rustc_prints("sysroot"));
    user.0.script("bin/rustc", &format!(r#"[ -f a.oozm ] && exec "{real}/rustc" "$@"; exit 1"#));
    let path = format!("{}:{}", user.0.path("bin").display(), std::env::var("PATH").unwrap());
    let mut command = user.cold(RUN);
    command.env("PATH", path).env_remove("RUSTC").env("CARGO", format!("{real}/cargo"));
    assert_eq!(command.run().succeeded(), "A");
}

#[test]
#[ignore = "compiles the runtime"]
fn a_cargo_that_keeps_metadata_out_of_the_library_will_do() {
    let user = User::new();
    let mut command = user.cold(RUN);
    command.env("RUSTC_BOOTSTRAP", "1").env("CARGO_UNSTABLE_NO_EMBED_METADATA", "true");
    assert_eq!(command.run().succeeded(), "A");
}

#[test]
#[ignore = "compiles the runtime"]
fn the_cache_may_have_any_name() {
    let user = User::new();
    for name in ["a:b", "a[b", "a{1}"] {
        assert_eq!(user.cold(RUN).env("OOZLY_CACHE_DIR", name).run().succeeded(), "A");
    }
}

#[test]
#[ignore = "compiles the runtime"]
fn a_damaged_runtime_is_compiled_again() {
    let user = User::new();
    user.cold(RUN).run().succeeded();
    fs::write(user.cached("libnum_bigint"), "").unwrap();
    user.0.write("a.oozm", "dynast(1) <-> write 66");
    assert_eq!(user.cold(RUN).run().failed(0, COMPILING).output, b"B");
}

/// This rustc refuses the runtime while the file `stale` is there, as it would one from another
/// compiler of the same name. Compiling the runtime removes the file.
#[test]
#[ignore = "compiles the runtime"]
fn a_runtime_that_rustc_refuses_is_compiled_again() {
    let user = User::new();
    let picky = r#"stale=${0%/*}/stale
        case "$*" in
          *"--crate-name oozly_rt"*) rm -f "$stale" ;;
          *"--extern oozly_rt="*) [ ! -f "$stale" ] || { echo E0514 >&2; exit 1; } ;;
        esac
        exec rustc "$@""#;
    let rustc = user.0.script("rustc", picky);
    user.0.write("a.rs", "fn main() {}");
    user.cold(&["flags"]).env("RUSTC", &rustc).run().succeeded();
    for arguments in [&["run", "a.rs"][..], &["flags"]] {
        user.0.write("stale", "");
        let finished = user.cold(arguments).env("RUSTC", &rustc).run();
        assert!(!finished.failed(0, "compiling the runtime again").errors.contains("E0514"));
    }
}

#[test]
#[ignore = "compiles the runtime"]
fn build_scripts_get_the_user_s_link_arguments() {
    let user = User::new();
    let linker = user
        .0
        .script("fussy", r#"case "$*" in *-Wl,-O1,--as-needed*) exec cc "$@";; esac; exit 1"#);
    let flags = format!("-Clinker={} -Clink-arg=-Wl,-O1,--as-needed", linker.display());
    assert_eq!(user.cold(RUN).env("RUSTFLAGS", flags).run().succeeded(), "A");
}

#[test]
fn a_failed_build_goes_online_only_for_a_download() {
    let user = User::new();
    for (complaint, calls) in
        [("the linker is broken", 1), ("no crate, and --offline was specified", 2)]
    {
        user.0.write("calls", "");
        let script = format!(r#"echo >> "${{0%/*}}/calls"; echo '{complaint}' >&2; exit 101"#);
        user.cold(RUN).env("CARGO", user.0.script("cargo", &script)).run().failed(2, complaint);
        assert_eq!(user.0.read("calls").lines().count(), calls);
    }
}

#[test]
fn a_tool_is_in_the_command_s_process_group_and_so_shares_its_terminal() {
    use std::os::unix::process::CommandExt;

    let user = User::new();
    // The tool signals its own group, as a terminal does for Ctrl-C.
    let mut command = user.warm(RUN);
    command.env("RUSTC", user.0.script("interrupted", "kill -s TERM 0")).process_group(0);
    assert_eq!(command.run().status, None);
}

#[cfg(target_os = "linux")]
#[test]
fn killing_the_command_ends_its_compiler() {
    let user = User::new();
    user.warm(RUN).run().succeeded();
    // The sleeper holds the named pipe open, so that ends when it does.
    user.0.shell("mkfifo alive").run().succeeded();
    let script =
        r#"case "$*" in *program.rs*) exec > alive; exec sleep 600;; esac; exec rustc "$@""#;
    let program = format!("dynast(1) <-> write {}", fastrand::u64(..));
    let mut command = user.warm(&["run", "-e", &program]);
    let mut command = command.env("RUSTC", user.0.script("slow", script)).spawn().unwrap();
    let alive = fs::File::open(user.0.path("alive")).unwrap();
    command.kill().unwrap();
    command.wait().unwrap();
    let (sender, receiver) = std::sync::mpsc::channel();
    std::thread::spawn(move || sender.send(std::io::read_to_string(alive).is_ok()));
    assert_eq!(receiver.recv_timeout(std::time::Duration::from_secs(60)), Ok(true));
}

#[cfg(target_os = "linux")]
#[test]
#[ignore = "compiles the runtime"]
fn a_read_only_cache_serves_old_programs_and_new_ones() {
    let user = User::new();
    user.cold(RUN).run().succeeded();
    // Root can write anywhere, unless it gives that up.
    let script = r#"chmod -R a-w cache; trap 'chmod -R u+w cache' EXIT; mkdir tmp
        [ "$(id -u)" = 0 ] && as_user='setpriv --bounding-set=-dac_override --inh-caps=-dac_override'
        export OOZLY_CACHE_DIR=cache TMPDIR=tmp
        $as_user "$tool" run a.oozm && $as_user "$tool" run -e 'dynast(1) <-> write 66' && ls tmp"#;
    assert_eq!(user.0.shell(script).run().succeeded(), "AB");
}
