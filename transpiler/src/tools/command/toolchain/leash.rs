//! Ends a tool when the command ends, however that happens.
//!
//! A tool stays in the command's process group. So it can ask on the terminal, and Ctrl-C, Ctrl-Z and
//! a hang-up reach it. That leaves a signal to the command alone, which only Linux can pass on even if
//! it is a SIGKILL.

use std::process::Command;

/// For a `tool` that this thread is about to start, and will wait for.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "std has no other way to make a system call in the child")]
pub(super) fn put_on(tool: &mut Command) {
    use std::os::unix::process::CommandExt;

    use rustix::io::Errno;
    use rustix::process::{Signal, getpid, getppid, set_parent_process_death_signal};

    let command = getpid();
    let ask_for_signal = move || {
        // Where a sandbox forbids this, the tool is still worth running.
        let _ = set_parent_process_death_signal(Some(Signal::TERM));
        // No signal would come if the command had ended just before.
        if getppid() == Some(command) { Ok(()) } else { Err(Errno::SRCH.into()) }
    };
    // SAFETY: the closure makes two system calls. It neither allocates nor takes a lock.
    unsafe { tool.pre_exec(ask_for_signal) };
}

#[cfg(not(target_os = "linux"))]
pub(super) fn put_on(_: &mut Command) {}
