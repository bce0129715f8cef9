//! A sign of life on a terminal, while a tool takes its time.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::tools::command::console::Console;

/// Nobody wonders about a shorter wait.
const PATIENCE: Duration = Duration::from_secs(2);
const TICK: Duration = Duration::from_secs(1);

/// Where to say that something is taking long, and what else to say then.
#[derive(Clone, Copy)]
pub(crate) struct Progress {
    pub(crate) console: Console,
    /// How the wait could be avoided.
    pub(crate) advice: Option<&'static str>,
}

impl Progress {
    pub(crate) fn on(console: Console) -> Self {
        Self { console, advice: None }
    }

    /// Does the `work`, which prints nothing. Meanwhile one line says what it is `doing` and for how
    /// long, and that line is wiped at the end.
    pub(crate) fn showing<T>(self, doing: &str, work: impl FnOnce() -> T) -> T {
        if !matches!(self.console, Console::Human) || !io::stderr().is_terminal() {
            return work();
        }
        let advice = self.advice.map(|advice| format!("; {advice}")).unwrap_or_default();
        let (working, finished) = mpsc::channel::<()>();
        thread::scope(|scope| {
            scope.spawn(move || {
                // Spaces and a carriage return work on any terminal, which escape codes do not.
                let overwrite = |text: &str| drop(write!(io::stderr(), "{text}\r"));
                let (start, mut wait, mut line) = (Instant::now(), PATIENCE, String::new());
                while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
                    wait = TICK;
                    line = format!("{doing}: {} s{advice}", start.elapsed().as_secs());
                    overwrite(&line);
                }
                if !line.is_empty() {
                    overwrite(&" ".repeat(line.len()));
                }
            });
            let result = work();
            drop(working);
            result
        })
    }
}
