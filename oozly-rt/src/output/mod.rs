//! Buffered output, and the messages that a run prints on standard error.
//!
//! Output is delivered when the buffer is full, before the program waits for input, before a
//! message, and at the end of the run. On a terminal it is also delivered after each line. If
//! [`Background`] asks for it, a thread delivers it at short intervals too, so that a program that
//! writes a little and then computes for an hour is not silent all that time.
//!
//! Writes normally go straight into the [`Buffer`]. Whenever each write needs some other work, the
//! buffer's fast path is disabled, which sends the write to [`Output::write_slowly`].

mod buffer;

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::Duration;
use std::{fmt, thread};

use crate::Patient;
use crate::error::{ErrorKind, Flow, Stop};
use crate::event::{Event, Listener};
use buffer::Buffer;

/// How often the background thread delivers output. It is well within the 100 ms that
/// `Program::flush_in_background` promises, to leave a busy machine time to wake the thread.
const BACKGROUND_INTERVAL: Duration = Duration::from_millis(20);

/// Whether a thread delivers standard output while the program computes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Background {
    #[default]
    Unwanted,
    /// The thread is started by the first write, and not before. Having a second thread slows the
    /// allocator down, and many programs write only when their work is done.
    Wanted,
    Running,
}

enum Destination<'io> {
    Writer(&'io mut dyn Write),
    StandardOutput,
}

/// The output of one run.
pub(crate) struct Output<'io> {
    buffer: Arc<Buffer>,
    destination: Destination<'io>,
    /// Whether output is delivered after each line. If so the fast path stays disabled, so that every
    /// write is checked for a newline.
    is_line_buffered: bool,
    background: Background,
    /// How many bytes have been written that are no longer in the buffer.
    sent: u64,
    /// What receives the run's events, in place of standard error.
    pub(crate) listener: Option<&'io Listener<'io>>,
}

impl<'io> Output<'io> {
    pub(crate) fn to_writer(writer: &'io mut dyn Write) -> Self {
        Self::new(Destination::Writer(writer), false, Background::Unwanted)
    }

    pub(crate) fn to_standard_output(background: Background) -> Self {
        Self::new(Destination::StandardOutput, io::stdout().is_terminal(), background)
    }

    fn new(destination: Destination<'io>, is_line_buffered: bool, background: Background) -> Self {
        let buffer = Arc::new(Buffer::new());
        if !is_line_buffered && background == Background::Unwanted {
            buffer.enable_fast_path();
        }
        Self { buffer, destination, is_line_buffered, background, sent: 0, listener: None }
    }

    /// Returns how many bytes the program has written so far, whether or not they have been
    /// delivered.
    #[inline]
    pub(crate) fn bytes_written(&self) -> u64 {
        self.sent + self.buffer.length() as u64
    }

    /// Adds `byte` to the buffer, if that is all there is to do. If it returns `false`, the byte
    /// has not been written, and the caller has to pass it to [`write`](Self::write).
    #[inline]
    pub(crate) fn try_push(&mut self, byte: u8) -> bool {
        self.buffer.push(byte)
    }

    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) -> Flow {
        if self.buffer.has_fast_path() && self.buffer.extend(bytes) {
            return Ok(());
        }
        self.write_slowly(bytes)
    }

    /// Writes `bytes` when the fast path is disabled, or the buffer has no room for them.
    #[cold]
    fn write_slowly(&mut self, bytes: &[u8]) -> Flow {
        if self.background == Background::Wanted {
            self.start_background();
        }
        if !self.buffer.extend(bytes) {
            self.flush()?;
            if !self.buffer.extend(bytes) {
                // They are more than the whole buffer holds, so they go straight to the writer.
                self.sent += bytes.len() as u64;
                return self.with_writer(|_, writer| {
                    writer.write_all(bytes)?;
                    writer.flush()
                });
            }
        }
        let must_flush = if self.is_line_buffered {
            bytes.contains(&b'\n')
        } else {
            // The fast path is still disabled if the background thread could not be started, or has met
            // an error. Either way, this write has to be delivered now.
            !self.buffer.has_fast_path()
        };
        if must_flush { self.flush() } else { Ok(()) }
    }

    /// Starts the thread that delivers output at intervals.
    fn start_background(&mut self) {
        if !self.is_line_buffered {
            self.buffer.enable_fast_path();
        }
        // The thread ends by itself once the buffer is gone, so the end of a run never waits for
        // it.
        let buffer = Arc::downgrade(&self.buffer);
        let started = thread::Builder::new().name("oozly-output".into()).spawn(move || {
            loop {
                thread::sleep(BACKGROUND_INTERVAL);
                let Some(buffer) = buffer.upgrade() else { break };
                buffer.deliver_in_background(&mut Patient(io::stdout().lock()));
            }
        });
        self.background = Background::Running;
        if started.is_err() {
            // Without a thread, output can only be prompt if each write is delivered at once.
            self.background = Background::Unwanted;
            self.is_line_buffered = false;
            self.buffer.disable_fast_path();
        }
    }

    /// Delivers everything that is in the buffer.
    pub(crate) fn flush(&mut self) -> Flow {
        if self.buffer.length() == 0 {
            return Ok(());
        }
        self.sent += self.buffer.length() as u64;
        self.with_writer(Buffer::deliver_and_clear)
    }

    /// Calls `write` with the buffer and the destination's writer, and turns a failure into a
    /// [`Stop`].
    fn with_writer(
        &mut self,
        write: impl FnOnce(&Buffer, &mut dyn Write) -> io::Result<()>,
    ) -> Flow {
        let written = match &mut self.destination {
            Destination::Writer(writer) => write(&self.buffer, *writer),
            // Both threads lock standard output before they lock the buffer, so there is no
            // deadlock even if the host holds that lock. It is not held for the whole run, because
            // that would stall the host's other threads.
            Destination::StandardOutput => write(&self.buffer, &mut Patient(io::stdout().lock())),
        };
        written.map_err(|error| match error.kind() {
            // Nobody is listening any more, as after `| head`.
            io::ErrorKind::BrokenPipe => Stop::halt(),
            _ => Stop::error(ErrorKind::Output(error)),
        })
    }

    /// Prints a line on standard error, after the output that has been written so far.
    pub(crate) fn remark(&mut self, line: fmt::Arguments) -> Flow {
        self.report(Event::Remark(line))
    }

    /// Passes the `event` to the listener, or else prints it on standard error. The output is
    /// flushed first, so that the two appear in the right order.
    #[cold]
    pub(crate) fn report(&mut self, event: Event) -> Flow {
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
