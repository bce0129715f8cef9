//! A buffer that the program's thread fills without a lock, and that any thread can deliver.
//!
//! The bytes are atomic, so that a background thread may read the early ones while later ones are
//! being added. Storing an atomic byte is the same instruction as storing a plain one. Only
//! delivery takes a lock, so that no byte is sent twice.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 1 << 16;

pub(super) struct Buffer {
    /// How many of the `bytes` are filled. Only the program's thread changes it.
    length: AtomicUsize,
    /// [`push`](Self::push), which is the *fast path*, refuses a byte once `length` has reached this.
    /// It is the capacity, or else zero to send every write down the slow path. So one comparison
    /// tests for both that and a full buffer.
    limit: AtomicUsize,
    bytes: Box<[AtomicU8; CAPACITY]>,
    delivery: Mutex<Delivery>,
}

/// The state of delivery, which the threads share under a lock.
#[derive(Default)]
struct Delivery {
    /// How many of the bytes have gone to the writer.
    sent: usize,
    /// Room for a copy of the bytes that are being sent, because a writer does not take atomic
    /// ones.
    copy: Vec<u8>,
    /// The error from a write in the background, until the program's thread collects it.
    failure: Option<io::Error>,
}

impl Buffer {
    /// Returns an empty buffer whose fast path is disabled.
    pub(super) fn new() -> Self {
        Self {
            length: AtomicUsize::new(0),
            limit: AtomicUsize::new(0),
            bytes: Box::new([const { AtomicU8::new(0) }; CAPACITY]),
            delivery: Mutex::default(),
        }
    }

    /// Lets [`push`](Self::push) accept bytes.
    pub(super) fn enable_fast_path(&self) {
        self.limit.store(CAPACITY, Relaxed);
    }

    /// Makes [`push`](Self::push) refuse every byte.
    pub(super) fn disable_fast_path(&self) {
        self.limit.store(0, Relaxed);
    }

    #[inline]
    pub(super) fn has_fast_path(&self) -> bool {
        self.limit.load(Relaxed) != 0
    }

    /// Returns how many bytes have been added since the last [`deliver_and_clear`](Self::deliver_and_clear), including any
    /// that another thread has already sent.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.length.load(Relaxed)
    }

    /// Adds `byte`, unless the buffer is full or its fast path is disabled. Returns whether it did.
    #[inline]
    pub(super) fn push(&self, byte: u8) -> bool {
        let length = self.length.load(Relaxed);
        if length >= self.limit.load(Relaxed) {
            return false;
        }
        // `% CAPACITY` never changes the length. It lets rustc leave out the bounds check.
        self.bytes[length % CAPACITY].store(byte, Relaxed);
        self.length.store(length + 1, Release);
        true
    }

    /// Adds all of `bytes` if they fit, even if the fast path is disabled, and otherwise adds none.
    /// Returns whether it did. A character is thus never delivered in two halves.
    #[inline]
    pub(super) fn extend(&self, bytes: &[u8]) -> bool {
        let length = self.length.load(Relaxed);
        let Some(room) = self.bytes.get(length..length + bytes.len()) else { return false };
        for (slot, &byte) in room.iter().zip(bytes) {
            slot.store(byte, Relaxed);
        }
        self.length.store(length + bytes.len(), Release);
        true
    }

    /// Sends the bytes that have not been sent, and empties the buffer. If a write in the
    /// background has failed since the last call, this returns that error, and the bytes are
    /// lost. Only the thread that adds bytes may call it.
    pub(super) fn deliver_and_clear(&self, writer: &mut dyn Write) -> io::Result<()> {
        let mut delivery = self.delivery();
        let result = match delivery.failure.take() {
            Some(error) => Err(error),
            None => self.deliver_pending(&mut delivery, writer),
        };
        delivery.sent = 0;
        self.length.store(0, Relaxed);
        result
    }

    /// Sends the bytes that have been added so far, on behalf of a background thread, and leaves
    /// them in the buffer. A failure disables the fast path, so that the program learns of it at
    /// its next write, or on a terminal at the end of its next line.
    pub(super) fn deliver_in_background(&self, writer: &mut dyn Write) {
        let mut delivery = self.delivery();
        if delivery.failure.is_none()
            && let Err(error) = self.deliver_pending(&mut delivery, writer)
        {
            delivery.failure = Some(error);
            self.disable_fast_path();
        }
    }

    /// Writes out the bytes that have been added and not yet sent.
    fn deliver_pending(&self, delivery: &mut Delivery, writer: &mut dyn Write) -> io::Result<()> {
        let unsent = &self.bytes[delivery.sent..self.length.load(Acquire)];
        if unsent.is_empty() {
            return Ok(());
        }
        delivery.sent += unsent.len();
        delivery.copy.clear();
        delivery.copy.extend(unsent.iter().map(|byte| byte.load(Relaxed)));
        writer.write_all(&delivery.copy)?;
        writer.flush()
    }

    fn delivery(&self) -> MutexGuard<'_, Delivery> {
        self.delivery.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::AtomicBool;
    use std::thread;

    use super::*;

    struct Log<'a>(&'a Mutex<Vec<u8>>);

    impl Write for Log<'_> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.0.lock().unwrap().write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn two_senders_deliver_each_byte_once_and_in_order() {
        let mut random = fastrand::Rng::with_seed(1);
        let text: Vec<_> = (0..30 * CAPACITY).map(|_| random.u8(..)).collect();
        let buffer = Buffer::new();
        let log = Mutex::default();
        let is_done = AtomicBool::new(false);
        buffer.enable_fast_path();
        thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    buffer.deliver_in_background(&mut Log(&log));
                    thread::yield_now();
                }
            });
            for piece in text.chunks(3) {
                while !buffer.push(piece[0]) {
                    buffer.deliver_and_clear(&mut Log(&log)).unwrap();
                }
                while !buffer.extend(&piece[1..]) {
                    buffer.deliver_and_clear(&mut Log(&log)).unwrap();
                }
            }
            is_done.store(true, Relaxed);
        });
        buffer.deliver_and_clear(&mut Log(&log)).unwrap();
        assert!(*log.lock().unwrap() == text);
    }

    #[test]
    fn a_failure_of_a_delivery_in_the_background_stops_the_next_write() {
        let buffer = Buffer::new();
        buffer.enable_fast_path();
        assert!(buffer.extend(b"lost"));
        buffer.deliver_in_background(&mut &mut [0; 2][..]);
        assert!(!buffer.push(b'!'));
        assert_eq!(
            buffer.deliver_and_clear(&mut io::sink()).unwrap_err().kind(),
            io::ErrorKind::WriteZero
        );
    }
}
