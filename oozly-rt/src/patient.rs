//! Standard streams that someone else has made non-blocking.
//!
//! That flag is shared by every process that has the stream, so it is not ours to clear. The
//! standard library cannot wait for a stream to be ready, so this sleeps and tries again.

use std::io::{self, Read, Write};
use std::thread;
use std::time::Duration;

const FIRST_PAUSE: Duration = Duration::from_micros(50);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// A stream that waits where the one within it would fail with `WouldBlock`.
pub struct Patient<Stream>(pub Stream);

fn patiently<T>(mut attempt: impl FnMut() -> io::Result<T>) -> io::Result<T> {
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
        patiently(|| self.0.read(bytes))
    }
}

impl<Stream: Write> Write for Patient<Stream> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        patiently(|| self.0.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        patiently(|| self.0.flush())
    }
}
