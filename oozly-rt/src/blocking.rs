//! Makes a standard stream block, even if another process has made it non-blocking.
//!
//! That flag is shared by every process that has the stream, so it is not ours to clear. The
//! standard library cannot wait for a stream to become ready, so we sleep and try again.

use std::io::{self, Read, Write};
use std::thread;
use std::time::Duration;

const FIRST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// Wraps a stream, and waits wherever that stream would fail with `WouldBlock`.
pub struct Patient<Stream>(pub Stream);

/// Repeats `attempt` until it gives anything but `WouldBlock`, and doubles the pause each time.
fn retry_until_ready<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    let mut pause = FIRST_PAUSE;
    loop {
        match attempt() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => thread::sleep(pause),
            result => return result,
        }
        pause = LONGEST_PAUSE.min(2 * pause);
    }
}

impl<Stream: Read> Read for Patient<Stream> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        retry_until_ready(|| self.0.read(bytes))
    }
}

impl<Stream: Write> Write for Patient<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        retry_until_ready(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        retry_until_ready(|| self.0.flush())
    }
}
