//! Buffered input, decoded as UTF-8 without losing the bytes that are not.

use std::io::{self, Read};

use crate::error::{ErrorKind, Flow, Stop};
use crate::output::Output;

const BUFFER_SIZE: usize = 1 << 16;

/// What `#read#` gives at the end of the input.
const END: i64 = -1;

/// A byte that is not valid UTF-8 reads as this plus the byte. That is a lone surrogate, which
/// valid text never holds, so `write` can turn it back.
pub(crate) const RAW_BYTE_BASE: u32 = 0xDC00;

pub(crate) struct Input<'io> {
    /// `None` once the input has ended.
    reader: Option<&'io mut dyn Read>,
    buffer: Vec<u8>,
    next: usize,
    /// How many bytes came before those in the buffer.
    discarded: u64,
}

impl<'io> Input<'io> {
    pub(crate) fn new(reader: &'io mut dyn Read) -> Self {
        Self { reader: Some(reader), buffer: Vec::new(), next: 0, discarded: 0 }
    }

    #[inline]
    pub(crate) fn bytes_taken(&self) -> u64 {
        self.discarded + self.next as u64
    }

    /// The next code point. `output` is flushed before any wait, so that a prompt is seen.
    #[inline]
    pub(crate) fn code_point(&mut self, output: &mut Output) -> Flow<i64> {
        match self.buffer.get(self.next) {
            Some(&byte) if byte.is_ascii() => {
                self.next += 1;
                Ok(byte.into())
            }
            _ => self.decode(output),
        }
    }

    fn decode(&mut self, output: &mut Output) -> Flow<i64> {
        loop {
            let unread = &self.buffer[self.next..];
            let head = &unread[..unread.len().min(4)];
            let valid = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            if let Some(character) = valid.chars().next() {
                self.next += character.len_utf8();
                return Ok(u32::from(character).into());
            }
            let hopeless = str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
            if hopeless || self.reader.is_none() {
                let Some(&byte) = head.first() else { return Ok(END) };
                self.next += 1;
                return Ok((RAW_BYTE_BASE + u32::from(byte)).into());
            }
            output.flush()?;
            self.refill()?;
        }
    }

    /// The byte that is `ahead` places after the next one, which stays unread.
    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn peek(&mut self, ahead: usize, output: &mut Output) -> Flow<Option<u8>> {
        while self.next + ahead >= self.buffer.len() && self.reader.is_some() {
            output.flush()?;
            self.refill()?;
        }
        Ok(self.buffer.get(self.next + ahead).copied())
    }

    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn byte(&mut self, output: &mut Output) -> Flow<Option<u8>> {
        Ok(self.peek(0, output)?.inspect(|_| self.next += 1))
    }

    fn refill(&mut self) -> Flow {
        let Some(reader) = &mut self.reader else { return Ok(()) };
        self.buffer.drain(..self.next);
        self.discarded += self.next as u64;
        self.next = 0;
        let kept = self.buffer.len();
        self.buffer.resize(kept + BUFFER_SIZE, 0);
        let count = match reader.read(&mut self.buffer[kept..]) {
            Ok(0) => {
                self.reader = None;
                0
            }
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
            Err(error) => return Err(Stop::error(ErrorKind::Input(error))),
        };
        self.buffer.truncate(kept + count);
        Ok(())
    }
}
