//! Bytes on their way out. One thread adds them without a lock, and any thread can send them on.
//!
//! The bytes are atomic, so that another thread may read the early ones while later ones are
//! added. Storing one is the same instruction as storing a plain byte.

use std::io::{self, Write};
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicU8, AtomicUsize};
use std::sync::{Mutex, MutexGuard, PoisonError};

const CAPACITY: usize = 1 << 16;

pub(super) struct Buffer {
    /// How many of the `bytes` are filled. Only the program's thread changes it.
    length: AtomicUsize,
    /// The length from which [`push`](Self::push) refuses: the capacity, or zero while each write
    /// needs a closer look.
    limit: AtomicUsize,
    bytes: Box<[AtomicU8; CAPACITY]>,
    delivery: Mutex<Delivery>,
}

#[derive(Default)]
struct Delivery {
    /// How many of the bytes have gone to the writer.
    sent: usize,
    /// A writer takes only plain bytes.
    copy: Vec<u8>,
    /// A failed write that the program has not heard of yet.
    failure: Option<io::Error>,
}

impl Buffer {
    /// It refuses every [`push`](Self::push) until it is [opened](Self::open).
    pub(super) fn new() -> Self {
        let zeros: Box<[_]> = (0..CAPACITY).map(|_| AtomicU8::new(0)).collect();
        Self {
            length: AtomicUsize::new(0),
            limit: AtomicUsize::new(0),
            bytes: zeros.try_into().expect("the lengths are the same"),
            delivery: Mutex::default(),
        }
    }

    pub(super) fn open(&self) {
        self.limit.store(CAPACITY, Relaxed);
    }

    pub(super) fn close(&self) {
        self.limit.store(0, Relaxed);
    }

    #[inline]
    pub(super) fn is_open(&self) -> bool {
        self.limit.load(Relaxed) != 0
    }

    /// Bytes that another thread has sent, or has failed to send, count until the next drain.
    #[inline]
    pub(super) fn length(&self) -> usize {
        self.length.load(Relaxed)
    }

    /// Adds `byte`, unless the buffer is full or closed.
    #[inline]
    pub(super) fn push(&self, byte: u8) -> bool {
        let length = self.length.load(Relaxed);
        if length >= self.limit.load(Relaxed) {
            return false;
        }
        // The remainder changes nothing, and is cheaper than a bounds check.
        self.bytes[length % CAPACITY].store(byte, Relaxed);
        self.length.store(length + 1, Release);
        true
    }

    /// Adds all of `bytes` or, if they do not fit, none. A character is so never sent in halves.
    #[inline]
    pub(super) fn extend(&self, bytes: &[u8]) -> bool {
        let length = self.length.load(Relaxed);
        let Some(room) = self.bytes.get(length..length + bytes.len()) else { return false };
        room.iter().zip(bytes).for_each(|(slot, &byte)| slot.store(byte, Relaxed));
        self.length.store(length + bytes.len(), Release);
        true
    }

    /// Sends what is left and makes room. It is for the thread that adds bytes, and gives any
    /// failure since the last call.
    pub(super) fn drain(&self, writer: &mut dyn Write) -> io::Result<()> {
        let mut delivery = self.delivery();
        let result = delivery.failure.take().map_or_else(|| self.send(&mut delivery, writer), Err);
        delivery.sent = 0;
        self.length.store(0, Relaxed);
        result
    }

    /// Sends what has been added so far, from another thread. A failure closes the buffer, so that
    /// the program's next write meets it.
    pub(super) fn forward(&self, writer: &mut dyn Write) {
        let mut delivery = self.delivery();
        if delivery.failure.is_none()
            && let Err(error) = self.send(&mut delivery, writer)
        {
            delivery.failure = Some(error);
            self.close();
        }
    }

    fn send(&self, delivery: &mut Delivery, writer: &mut dyn Write) -> io::Result<()> {
        let unsent = &self.bytes[delivery.sent..self.length.load(Acquire)];
        if unsent.is_empty() {
            return Ok(());
        }
        delivery.sent += unsent.len();
        delivery.copy.clear();
        delivery.copy.extend(unsent.iter().map(|byte| byte.load(Relaxed)));
        writer.write_all(&delivery.copy).and_then(|()| writer.flush())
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
        let (buffer, log, is_done) = (Buffer::new(), Mutex::default(), AtomicBool::new(false));
        buffer.open();
        thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    buffer.forward(&mut Log(&log));
                    thread::yield_now();
                }
            });
            for piece in text.chunks(3) {
                while !buffer.push(piece[0]) {
                    buffer.drain(&mut Log(&log)).unwrap();
                }
                while !buffer.extend(&piece[1..]) {
                    buffer.drain(&mut Log(&log)).unwrap();
                }
            }
            is_done.store(true, Relaxed);
        });
        buffer.drain(&mut Log(&log)).unwrap();
        assert!(*log.lock().unwrap() == text);
    }

    #[test]
    fn a_failure_in_another_thread_stops_the_next_write() {
        let buffer = Buffer::new();
        buffer.open();
        assert!(buffer.extend(b"lost"));
        buffer.forward(&mut &mut [0; 2][..]);
        assert!(!buffer.push(b'!'));
        assert_eq!(buffer.drain(&mut io::sink()).unwrap_err().kind(), io::ErrorKind::WriteZero);
    }
}
