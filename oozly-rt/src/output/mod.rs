//! Buffered output, and the one way in which the runtime speaks on standard error.

mod buffer;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, thread};

use crate::Patient;
use crate::error::{ErrorKind, Flow, Stop};
use crate::event::{Event, Listener};
use buffer::Buffer;

/// Well within the 100 ms that are promised, to leave a busy machine time to wake the thread.
const BACKGROUND_INTERVAL: Duration = Duration::from_millis(20);

/// Whether a thread delivers standard output while the program computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Background {
    #[default]
    Unwanted,
    /// The first write starts it. A second thread slows the allocator down, and many programs
    /// write only when their work is done.
    Wanted,
    Running,
}

enum Destination<'io> {
    Writer(&'io mut dyn Write),
    StandardOutput,
}

/// Output leaves when the buffer is full, before input is awaited, and at the end.
pub(crate) struct Output<'io> {
    buffer: Arc<Buffer>,
    destination: Destination<'io>,
    /// It also leaves after each line. The buffer then stays closed, so every byte is looked at.
    is_by_line: bool,
    background: Background,
    /// How many bytes have been written that are no longer in the buffer.
    sent: u64,
    pub(crate) listener: Option<&'io Listener<'io>>,
}

impl<'io> Output<'io> {
    pub(crate) fn to_writer(writer: &'io mut dyn Write) -> Self {
        Self::new(Destination::Writer(writer), false, Background::Unwanted)
    }

    pub(crate) fn to_standard_output(background: Background) -> Self {
        Self::new(Destination::StandardOutput, io::stdout().is_terminal(), background)
    }

    fn new(destination: Destination<'io>, is_by_line: bool, background: Background) -> Self {
        let buffer = Arc::new(Buffer::new());
        if !is_by_line && background == Background::Unwanted {
            buffer.open();
        }
        Self { buffer, destination, is_by_line, background, sent: 0, listener: None }
    }

    #[inline]
    pub(crate) fn bytes_written(&self) -> u64 {
        self.sent + self.buffer.length() as u64
    }

    /// Buffers `byte`, unless that calls for more. Then it is for [`bytes`](Self::bytes).
    #[inline]
    pub(crate) fn accepts_quietly(&mut self, byte: u8) -> bool {
        self.buffer.push(byte)
    }

    #[inline]
    pub(crate) fn bytes(&mut self, bytes: &[u8]) -> Flow {
        if self.buffer.is_open() && self.buffer.extend(bytes) {
            return Ok(());
        }
        self.bytes_with_care(bytes)
    }

    #[cold]
    fn bytes_with_care(&mut self, bytes: &[u8]) -> Flow {
        if self.background == Background::Wanted {
            self.start_background();
        }
        if !self.buffer.extend(bytes) {
            self.flush()?;
            if !self.buffer.extend(bytes) {
                self.sent += bytes.len() as u64;
                return self.with_writer(|_, writer| {
                    writer.write_all(bytes).and_then(|()| writer.flush())
                });
            }
        }
        // A buffer that is closed, and not for the sake of lines, holds nothing back.
        let is_due = if self.is_by_line { bytes.contains(&b'\n') } else { !self.buffer.is_open() };
        if is_due { self.flush() } else { Ok(()) }
    }

    fn start_background(&mut self) {
        if !self.is_by_line {
            self.buffer.open();
        }
        // The thread ends by itself once the buffer is gone, so the end of a run never waits for
        // it.
        let buffer = Arc::downgrade(&self.buffer);
        let started = thread::Builder::new().name("oozly-output".into()).spawn(move || {
            loop {
                thread::sleep(BACKGROUND_INTERVAL);
                let Some(buffer) = buffer.upgrade() else { break };
                buffer.forward(&mut Patient(io::stdout().lock()));
            }
        });
        self.background = Background::Running;
        if started.is_err() {
            // Without a thread, the promise can only be kept by sending each write at once.
            (self.background, self.is_by_line) = (Background::Unwanted, false);
            self.buffer.close();
        }
    }

    pub(crate) fn flush(&mut self) -> Flow {
        if self.buffer.length() == 0 {
            return Ok(());
        }
        self.sent += self.buffer.length() as u64;
        self.with_writer(Buffer::drain)
    }

    fn with_writer(
        &mut self,
        write: impl FnOnce(&Buffer, &mut dyn Write) -> io::Result<()>,
    ) -> Flow {
        let written = match &mut self.destination {
            Destination::Writer(writer) => write(&self.buffer, *writer),
            // Both threads lock this before the buffer, so a host that holds it causes no deadlock.
            // It is not locked for the whole run, which would stall the host's other threads.
            Destination::StandardOutput => write(&self.buffer, &mut Patient(io::stdout().lock())),
        };
        written.map_err(|error| match error.kind() {
            // Nobody is listening any more, as after `| head`.
            io::ErrorKind::BrokenPipe => Stop::halt(),
            _ => Stop::error(ErrorKind::Output(error)),
        })
    }

    /// Prints a line on standard error, in its place among the output.
    pub(crate) fn remark(&mut self, line: fmt::Arguments) -> Flow {
        self.announce(Event::Remark(line))
    }

    #[cold]
    pub(crate) fn announce(&mut self, event: Event) -> Flow {
        self.flush()?;
        if let Some(listener) = self.listener {
            return listener(event);
        }
        print_to_standard_error(format_args!("{event}"));
        Ok(())
    }
}

/// Like `eprintln!`, but in one write, and with no panic if standard error is broken: there would
/// be nowhere to report that.
pub(crate) fn print_to_standard_error(line: fmt::Arguments) {
    let _ = Patient(io::stderr()).write_all(format!("{line}\n").as_bytes());
}
