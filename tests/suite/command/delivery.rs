//! Output arrives while the program computes. These programs never halt and never fill a buffer,
//! so what they wrote arrives by itself or not at all.

use std::io::Read;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::support::{Run, Scratch};

const PRINTS_THEN_COUNTS: &str = "VARIABLES ARE p /p*/, i /n*/.
dynast(1) <-> write 111 + write 107 +
  for each prime /p**/ below 1000000000000000 do /n**/ := /n***/ + /p***/";

/// No measure of speed: it only keeps a failing test from hanging.
const PATIENCE: Duration = Duration::from_secs(30);

/// The first two bytes from `output`, if they come while `child` runs. It is then killed.
fn first_bytes(mut child: Child, mut output: impl Read + Send + 'static) -> Option<[u8; 2]> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut bytes = [0; 2];
        sender.send(output.read_exact(&mut bytes).ok().map(|()| bytes))
    });
    let bytes = receiver.recv_timeout(PATIENCE).ok().flatten();
    let was_running = child.try_wait().unwrap().is_none();
    child.kill().unwrap();
    child.wait().unwrap();
    bytes.filter(|_| was_running)
}

fn through_a_pipe(mut program: Command) -> Option<[u8; 2]> {
    let mut child = program.stdout(Stdio::piped()).spawn().unwrap();
    let output = child.stdout.take().unwrap();
    first_bytes(child, output)
}

#[test]
fn a_pipe_gets_what_was_written_before_a_long_computation() {
    let scratch = Scratch::new();
    assert_eq!(through_a_pipe(scratch.build(PRINTS_THEN_COUNTS)), Some(*b"ok"));
}

#[test]
fn so_it_does_from_a_guest() {
    let scratch = Scratch::new();
    scratch.write("busy.b", "+.+.[>+[>+>+<<++]<]");
    scratch.oozly2rs(&["build", "busy.b", "-o", "busy"]).run().succeeded();
    assert_eq!(through_a_pipe(Command::new(scratch.path("busy"))), Some([1, 2]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_terminal_needs_no_line_feed() {
    let (screen, terminal) = crate::support::terminal();
    let scratch = Scratch::new();
    let child = scratch.build(PRINTS_THEN_COUNTS).stdout(terminal).spawn().unwrap();
    assert_eq!(first_bytes(child, screen), Some(*b"ok"));
}

/// Prints how many threads there are after a write, in each way of running that has no `main`.
#[cfg(target_os = "linux")]
const HOST: &str = r#"
use oozly_rt::{Program, guests};

fn threads() -> String {
    std::fs::read_dir("/proc/self/task").unwrap().count().to_string()
}

fn main() {
    let mut program = Program::<()>::new("host");
    program.add_dynast(1, |rt, _| rt.print(" ").and_then(|()| rt.print(&threads())));
    let guest = guests::Program::new("guest", |io| io.write(32).and_then(|()| io.display(&threads())));
    program.run().unwrap();
    guest.run().unwrap();
    // A host may hold this lock, for which the thread then has to wait.
    let _lock = std::io::stdout().lock();
    match std::env::args().nth(1).as_deref() {
        Some("guest") => guest.flush_in_background().run().unwrap(),
        _ => program.flush_in_background().run().unwrap(),
    }
}
"#;

#[cfg(target_os = "linux")]
#[test]
fn an_embedded_program_starts_a_thread_only_when_asked() {
    let scratch = Scratch::new();
    scratch.write("host.rs", HOST);
    for asked in ["main language", "guest"] {
        assert_eq!(scratch.oozly2rs(&["run", "host.rs", "--", asked]).run().succeeded(), " 1 1 2");
    }
}

#[cfg(unix)]
#[test]
fn a_stream_that_does_not_block_is_waited_for() {
    use std::io::Write;
    use std::os::fd::OwnedFd;
    use std::os::unix::net::UnixStream;

    // Each gets its input late, and has far more to write than a socket holds.
    let late_and_slow = |mut command: Command, input: &str| {
        let (mut ours, theirs) = UnixStream::pair().unwrap();
        theirs.set_nonblocking(true).unwrap();
        command.stdin(OwnedFd::from(theirs.try_clone().unwrap())).stdout(OwnedFd::from(theirs));
        let mut child = command.spawn().unwrap();
        drop(command);
        thread::sleep(Duration::from_millis(300));
        ours.write_all(input.as_bytes()).unwrap();
        ours.shutdown(std::net::Shutdown::Write).unwrap();
        thread::sleep(Duration::from_millis(300));
        let output = std::io::read_to_string(ours).unwrap();
        assert!(child.wait().unwrap().success());
        output
    };
    let scratch = Scratch::new();
    let program = "VARIABLES ARE p /p*/, i /n*/.
        dynast(1) <-> do /n**/ := #read# ,then for each prime /p**/ below 15485863 do write /n***/";
    assert!(late_and_slow(scratch.build(program), "A") == "A".repeat(1_000_000));

    let long = format!("dynast(1) <-> 0{}", " + write #read#".repeat(5_000));
    let rust = scratch.oozly2rs(&["-"]).run_on(&long).succeeded();
    assert!(late_and_slow(scratch.oozly2rs(&["-"]), &long) == rust);
}
