//! [`Io`]: the input, output and random numbers of a program in a guest language.

use std::fmt::Display;
use std::thread;

use crate::input::Input;
use crate::output::Output;
use crate::random::Random;
use crate::{Flow, Stop};

/// Buffered input and output, in bytes, and the run's random numbers.
pub struct Io<'run> {
    pub(super) input: Input<'run>,
    pub(super) output: Output<'run>,
    pub(super) random: Random,
    pub(super) exit_status: u8,
}

impl Io<'_> {
    /// The next byte, or `None` at the end of the input.
    #[inline(never)]
    pub fn read(&mut self) -> Flow<Option<u8>> {
        self.input.byte(&mut self.output)
    }

    /// Writes one byte.
    #[inline(never)]
    pub fn write(&mut self, byte: u8) -> Flow {
        if self.output.try_push(byte) { Ok(()) } else { self.print(&[byte]) }
    }

    /// Writes several bytes.
    #[inline(never)]
    pub fn print(&mut self, bytes: &[u8]) -> Flow {
        self.output.write(bytes)
    }

    /// Writes a number in decimal.
    pub fn display(&mut self, value: &dyn Display) -> Flow {
        self.print(value.to_string().as_bytes())
    }

    /// One of `choices`, each as likely as any other.
    #[inline]
    pub fn choose<T: Copy, const COUNT: usize>(&mut self, choices: [T; COUNT]) -> T {
        choices[self.random.below(COUNT as u64) as usize]
    }

    /// Ends the program, by way of `?`.
    pub fn halt(&self) -> Flow {
        Err(Stop::halt())
    }

    /// Sets the status with which [`Program::main`](super::Program::main) exits after a halt.
    pub fn set_exit_status(&mut self, status: u8) {
        self.exit_status = status;
    }

    /// Stands for an endless loop that does nothing. It delivers the output so far, and then sleeps
    /// for ever, so that no processor is kept busy.
    pub fn idle_forever<T>(&mut self) -> Flow<T> {
        self.output.flush()?;
        loop {
            thread::park();
        }
    }

    /// The next line without its newline. It is empty at the end of the input.
    pub fn read_line(&mut self) -> Flow<Vec<u8>> {
        let line = self.read_while(|byte| byte != b'\n')?;
        self.read()?;
        Ok(line)
    }

    /// Returns the unread byte that is `ahead` places after the next one, without reading it. With
    /// 0, that is the next byte itself.
    pub(super) fn peek(&mut self, ahead: usize) -> Flow<Option<u8>> {
        self.input.peek(ahead, &mut self.output)
    }

    /// Reads bytes for as long as `is_wanted` accepts them, and leaves the first other byte unread.
    pub(super) fn read_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> Flow<Vec<u8>> {
        let mut bytes = Vec::new();
        while self.peek(0)?.is_some_and(&is_wanted) {
            bytes.extend(self.read()?);
        }
        Ok(bytes)
    }
}
