//! The life of one cache. It is a single test, because each cold start compiles the runtime.

#![cfg(unix)]

use std::fs;
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread;

use crate::support::{Run, Scratch};

const COMPILING: &str = "compiling the runtime";

/// A rustc that logs each program it compiles, and can claim another version or fail.
const SPY: &str = r#"case "$*" in
  -vV) rustc -vV; [ -z "$CLAIM" ] || echo "claim: $CLAIM"; exit ;;
  *--crate-name=program*) echo program >> "$LOG" ;;
  *"--crate-name oozly_rt"*) echo runtime >> "$LOG" ;;
esac
[ -z "$CLAIM" ] || exit 1
exec rustc "$@"
"#;

struct Cache(Scratch);

impl Cache {
    fn run(&self, letter: char) -> Command {
        let name = format!("{letter}.oozm");
        self.0.write(&name, format!("dynast(1) <-> write {}", u32::from(letter)));
        let mut command = self.0.oozly2rs(&["run", &name]);
        command
            .env("OOZLY_CACHE_DIR", "the cache")
            .env("RUSTC", self.0.path("spy"))
            .env("LOG", self.0.path("log"));
        // Settings for the user's own builds, which would spoil the runtime's.
        command.env("RUSTFLAGS", "--bogus").env("CARGO_BUILD_TARGET", "wasm32-unknown-unknown");
        command
    }

    fn compiled(&self, what: &str) -> usize {
        self.0.read("log").matches(what).count()
    }

    fn count(&self, prefix: &str) -> usize {
        self.0.list("the cache").iter().filter(|name| name.starts_with(prefix)).count()
    }
}

#[test]
#[ignore = "compiles the runtime"]
fn the_cache_survives_interruption_and_parallel_use_and_stays_bounded() {
    let cache = Cache(Scratch::new());
    cache.0.script("spy", SPY);
    fs::create_dir(cache.0.path("the cache")).unwrap();
    cache.0.write("the cache/not ours", "kept");

    let mut interrupted = cache.run('A').process_group(0).stderr(Stdio::null()).spawn().unwrap();
    while cache.count("oozly-draft-") == 0 {
        assert!(interrupted.try_wait().unwrap().is_none());
        thread::yield_now();
    }
    Command::new("sh").args(["-c", &format!("kill -9 -{}", interrupted.id())]).run().succeeded();
    interrupted.wait().unwrap();

    let runs = ['A', 'A', 'B', 'C'].map(|letter| (letter, cache.run(letter)));
    let runs = runs.map(|(letter, mut command)| (letter, thread::spawn(move || command.run())));
    let finished = runs.map(|(letter, run)| (letter, run.join().unwrap()));
    for (letter, finished) in &finished {
        assert_eq!(finished.succeeded(), letter.to_string());
    }
    assert!(finished.iter().any(|(_, finished)| finished.errors.contains(COMPILING)));
    assert_eq!(cache.compiled("runtime"), 1);

    let before = cache.compiled("program");
    let again = cache.run('B').run();
    assert_eq!((&*again.succeeded(), &*again.errors, cache.compiled("program")), ("B", "", before));

    assert_eq!(cache.count("oozly-entry-"), 4);
    assert_eq!(cache.run('D').env("OOZLY_CACHE_MIB", "0").run().succeeded(), "D");
    assert_eq!((cache.count("oozly-entry-"), cache.count("oozly-draft-")), (2, 0));
    assert_eq!(cache.0.read("the cache/not ours"), "kept");

    let damages: [fn(&Path) -> io::Result<()>; 3] = [
        |file| fs::remove_file(file),
        |file| fs::write(file, ""),
        |file| fs::set_permissions(file, PermissionsExt::from_mode(0o644)),
    ];
    for damage in damages {
        let entries = cache.0.list("the cache").into_iter();
        let mut programs = entries.map(|entry| cache.0.path(&format!("the cache/{entry}/program")));
        damage(&programs.find(|program| program.exists()).unwrap()).unwrap();
        assert_eq!(cache.run('D').run().succeeded(), "D");
    }

    cache.run('D').env("CLAIM", "a newer rustc").run().failed(2, COMPILING);
}

#[test]
fn a_cached_program_is_not_used_once_another_toolchain_is_asked_for() {
    let scratch = Scratch::new();
    let run = || {
        let mut command = scratch.oozly2rs(&["run", "-"]);
        command.env_remove("RUSTUP_TOOLCHAIN").env("RUSTUP_AUTO_INSTALL", "0");
        command.run_on("dynast(1) <-> write 65")
    };
    let rustc_works = || {
        let mut rustc = Command::new("rustc");
        rustc.env_remove("RUSTUP_TOOLCHAIN").env("RUSTUP_AUTO_INSTALL", "0");
        rustc.current_dir(scratch.path("")).arg("-V").run().status == Some(0)
    };
    assert_eq!(run().status == Some(0), rustc_works());
    scratch.write("rust-toolchain", "no-such-toolchain");
    assert_eq!(run().status == Some(0), rustc_works());
}
