//! Ends a tool when the command ends, however that happens.
//!
//! No handler of ours would run on a SIGKILL. So a shell waits for a pipe from this process to
//! close, and then ends its own process group, which the tool and all its children are in.

use std::process::{Child, Command};

/// While this lives, the tool is tied to this process.
pub(crate) struct Leash(Child);

impl Leash {
    /// For a `tool` that has yet to start. `None` where there is no shell.
    #[cfg(unix)]
    pub(crate) fn on(tool: &mut Command) -> Option<Self> {
        use std::os::unix::process::CommandExt;
        use std::process::Stdio;

        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s TERM 0"]).env_clear().process_group(0);
        let shell = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        let leash = Self(shell.spawn().ok()?);
        tool.process_group(leash.0.id().try_into().ok()?);
        Some(leash)
    }

    #[cfg(not(unix))]
    pub(crate) fn on(_: &mut Command) -> Option<Self> {
        None
    }
}

/// The shell goes without a word, so that a server which the tool has started, like sccache's, lives on.
impl Drop for Leash {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}
