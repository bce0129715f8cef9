//! What the tests share.

mod batch;
mod json;
mod process;
mod tool;

use std::fs;
use std::path::{Path, PathBuf};

use oozly2rs::{Form, Source};
use tempfile::TempDir;

pub use batch::Batch;
pub use json::{json_messages, with_fix};
pub use process::{Finished, Run, oozly2rs};

/// Declares wimpmode, and leaves the text that follows in an empty stream.
pub const WIMPMODE: &str = "VARIABLES ARE i /am a wimp*/. {@+}{@>}\n";

/// A path in the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().join(path)
}

/// The files with this `ending` in a folder of the repository, in order. There is at least one.
pub fn files_in(folder: &str, ending: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository(folder)).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        entries.filter(|path| path.extension().is_some_and(|found| found == ending)).collect();
    assert!(!files.is_empty(), "{folder} has no .{ending} file");
    files.sort();
    files
}

pub fn stem(path: &Path) -> &str {
    path.file_stem().unwrap().to_str().unwrap()
}

/// The program at `path`, under its bare file name.
pub fn source(path: &Path) -> Source {
    let source = Source::new(path.file_name().unwrap().to_string_lossy(), fs::read(path).unwrap());
    if is_draft(path) { source.draft() } else { source }
}

/// One program of the tour is a draft, and its name says so.
pub fn is_draft(path: &Path) -> bool {
    stem(path).ends_with("-drafts")
}

#[track_caller]
pub fn module(program: impl AsRef<[u8]>) -> String {
    oozly2rs::translate(&Source::new("test.oozm", program), Form::Module).unwrap().rust
}

/// The codes of a program's messages, in order.
pub fn codes(program: impl AsRef<[u8]>) -> Vec<&'static str> {
    oozly2rs::check(&Source::new("test.oozm", program))
        .iter()
        .map(|message| message.code())
        .collect()
}

/// Compares `text` with the file `NAME.snap` in the folder of `path`.
pub fn snapshot_beside(path: &Path, name: &str, text: &str) {
    let folder = path.parent().unwrap();
    insta::with_settings!({ snapshot_path => folder, prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, text);
    });
}

/// A new terminal: the end that shows what is written, and the end to write to.
#[cfg(target_os = "linux")]
pub fn terminal() -> (fs::File, fs::File) {
    use rustix::pty::{OpenptFlags, openpt, ptsname, unlockpt};
    let screen = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    unlockpt(&screen).unwrap();
    let name = ptsname(&screen, Vec::new()).unwrap().into_string().unwrap();
    (screen.into(), fs::File::options().write(true).open(name).unwrap())
}

/// A folder that is removed after the test.
pub struct Scratch(TempDir);

impl Scratch {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        fs::write(self.path(name), contents).unwrap();
        self.path(name)
    }

    /// Writes an executable shell script.
    #[cfg(unix)]
    pub fn script(&self, name: &str, commands: &str) -> PathBuf {
        // By another process: were the file open here while another test forks, it could not be run.
        let mut writer = self.shell(&format!("cat > '{name}' && chmod +x '{name}'"));
        writer.run_on(format!("#!/bin/sh\n{commands}\n")).succeeded();
        self.path(name)
    }

    /// Shell commands, to be run in this folder, with the command as `$tool`.
    #[cfg(unix)]
    pub fn shell(&self, commands: &str) -> std::process::Command {
        let (tool, mut shell) = (oozly2rs(), std::process::Command::new("sh"));
        shell.envs(tool.get_envs().filter_map(|(name, value)| Some((name, value?))));
        shell.current_dir(self.0.path()).env("tool", tool.get_program()).args(["-c", commands]);
        shell
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The names in one of its folders, in order.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// The command, to be run in this folder.
    pub fn oozly2rs(&self, arguments: &[&str]) -> std::process::Command {
        let mut command = oozly2rs();
        command.current_dir(self.0.path()).args(arguments);
        command
    }

    /// The output of the Cargo project in one of its folders, which must build without a warning.
    pub fn cargo_run(&self, folder: &str) -> String {
        let mut cargo = std::process::Command::new(env!("CARGO"));
        cargo.current_dir(self.path(folder)).args(["run", "--offline"]);
        let finished =
            cargo.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/project")).run();
        assert!(!finished.errors.contains("warning"), "{}", finished.errors);
        finished.succeeded()
    }

    /// Builds `program`, and gives the command that runs it.
    pub fn build(&self, program: &str) -> std::process::Command {
        self.write("test.oozm", program);
        self.oozly2rs(&["build", "test.oozm", "-o", "test"]).run().succeeded();
        std::process::Command::new(self.path("test"))
    }
}

/// Every file in `folder`, and in the folders within it.
pub fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    entries.flat_map(|path| if path.is_dir() { files_under(&path) } else { vec![path] }).collect()
}
