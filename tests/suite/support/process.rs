//! Running the command, and what it builds.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

/// The command, with a cache that the tests share and that lasts from one test run to the next.
pub fn oozly2rs() -> Command {
    let mut command = Command::new(&*super::tool::EXECUTABLE);
    command.env("OOZLY_CACHE_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/cache"));
    command.env_remove("OOZLY_CACHE_MIB").env_remove("CLICOLOR_FORCE").env_remove("NO_COLOR");
    command
}

#[derive(Debug)]
pub struct Finished {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: Vec<u8>,
    pub errors: String,
}

pub trait Run {
    fn run_on(&mut self, input: impl AsRef<[u8]>) -> Finished;

    fn run(&mut self) -> Finished {
        self.run_on("")
    }
}

impl Run for Command {
    fn run_on(&mut self, input: impl AsRef<[u8]>) -> Finished {
        let mut child = self
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref());
        let finished = thread::scope(|scope| {
            // It need not read all of its input.
            scope.spawn(move || pipe.write_all(input));
            child.wait_with_output().unwrap()
        });
        let errors = String::from_utf8_lossy(&finished.stderr).into();
        Finished { status: finished.status.code(), output: finished.stdout, errors }
    }
}

impl Finished {
    /// Its output, given that it exited with status 0.
    #[track_caller]
    pub fn succeeded(&self) -> String {
        assert_eq!(self.status, Some(0), "{}", self.errors);
        String::from_utf8_lossy(&self.output).into()
    }

    #[track_caller]
    pub fn failed(&self, status: i32, complaint: &str) -> &Self {
        assert_eq!(self.status, Some(status), "{}", self.errors);
        assert!(self.errors.contains(complaint), "no {complaint:?} in {:?}", self.errors);
        self
    }
}
