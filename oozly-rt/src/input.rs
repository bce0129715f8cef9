//! Buffered input, decoded as UTF-8 in a way that loses no bytes.
//!
//! A byte that is not part of valid UTF-8 is read as a code point of its own, which `write` turns
//! back into that byte. So a program can copy any file exactly.
//!
//! The methods that may wait for input are given the output, and flush it first, so that the user
//! sees any prompt.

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
    /// The index in `buffer` of the first byte that the program has not read.
    next: usize,
    /// How many bytes came before those in the buffer.
    discarded: u64,
}

impl<'io> Input<'io> {
    pub(crate) fn new(reader: &'io mut dyn Read) -> Self {
        Self { reader: Some(reader), buffer: Vec::new(), next: 0, discarded: 0 }
    }

    /// Returns how many bytes the program has read so far.
    #[inline]
    pub(crate) fn bytes_taken(&self) -> u64 {
        self.discarded + self.next as u64
    }

    /// Reads the next code point, or returns [`END`]. Only the case of a buffered ASCII character
    /// is inlined.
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

    /// The general case of [`Self::code_point`], which refills the buffer until it can tell what
    /// comes next.
    fn decode(&mut self, output: &mut Output) -> Flow<i64> {
        loop {
            let unread = &self.buffer[self.next..];
            // No character is longer than four bytes.
            let head = &unread[..unread.len().min(4)];
            let valid = head.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            if let Some(character) = valid.chars().next() {
                self.next += character.len_utf8();
                return Ok(u32::from(character).into());
            }
            // The bytes are either invalid, or a character that more input may still complete.
            let is_invalid = str::from_utf8(head).is_err_and(|error| error.error_len().is_some());
            if is_invalid || self.reader.is_none() {
                let Some(&byte) = head.first() else { return Ok(END) };
                self.next += 1;
                return Ok((RAW_BYTE_BASE + u32::from(byte)).into());
            }
            output.flush()?;
            self.refill()?;
        }
    }

    /// Returns the unread byte that is `ahead` places after the next one, without reading it. With
    /// 0, that is the next byte itself.
    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn peek(&mut self, ahead: usize, output: &mut Output) -> Flow<Option<u8>> {
        while self.next + ahead >= self.buffer.len() && self.reader.is_some() {
            output.flush()?;
            self.refill()?;
        }
        Ok(self.buffer.get(self.next + ahead).copied())
    }

    /// Reads the next byte, or returns `None` at the end of the input.
    #[cfg(feature = "guests")]
    #[inline]
    pub(crate) fn byte(&mut self, output: &mut Output) -> Flow<Option<u8>> {
        let byte = self.peek(0, output)?;
        if byte.is_some() {
            self.next += 1;
        }
        Ok(byte)
    }

    /// Drops the bytes that have been read, and asks the reader once for more. It may get none, if
    /// the input has ended or the read is interrupted.
    fn refill(&mut self) -> Flow {
        let Some(reader) = &mut self.reader else { return Ok(()) };
        self.buffer.drain(..self.next);
        self.discarded += self.next as u64;
        self.next = 0;
        let unread_count = self.buffer.len();
        self.buffer.resize(unread_count + BUFFER_SIZE, 0);
        let count = match reader.read(&mut self.buffer[unread_count..]) {
            Ok(0) => {
                self.reader = None;
                0
            }
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => 0,
            Err(error) => return Err(Stop::error(ErrorKind::Input(error))),
        };
        self.buffer.truncate(unread_count + count);
        Ok(())
    }
}
