//! The editor's process. If that crashes, another may still hold the server's input open.

use std::time::Duration;

/// How long the server waits for a message before it looks for the editor.
pub(super) const PATIENCE: Duration = Duration::from_secs(1);

#[derive(Clone, Copy)]
pub(super) struct Parent(i32);

impl Parent {
    /// `None` if there is no such `process` to be seen. The editor has only just named it, so the
    /// server is then in a container or on another machine, and can go only by its input.
    pub(super) fn seen(process: i32) -> Option<Self> {
        (!is_absent(process)).then_some(Self(process))
    }

    pub(super) fn has_gone(self) -> bool {
        is_absent(self.0)
    }
}

#[cfg(unix)]
fn is_absent(process: i32) -> bool {
    use rustix::process::{Pid, test_kill_process};

    // One that has ended takes signals until someone has waited for it.
    let status = std::fs::read_to_string(format!("/proc/{process}/stat")).unwrap_or_default();
    let has_ended = status.rsplit_once(") ").is_some_and(|(_, state)| state.starts_with('Z'));
    let pid = Pid::from_raw(process.max(0));
    has_ended || pid.is_some_and(|pid| test_kill_process(pid) == Err(rustix::io::Errno::SRCH))
}

#[cfg(not(unix))]
fn is_absent(_: i32) -> bool {
    false
}
