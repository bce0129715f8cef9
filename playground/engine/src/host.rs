//! The border with JavaScript. `playground/src/engine/instance.js` is its other side.
//!
//! Only bytes cross it. That takes too few lines to be worth wasm-bindgen, whose tool everyone who
//! builds the site would have to install, in the very version of its library.
#![expect(unsafe_code, reason = "a module's imports and exports are unsafe to declare")]

use std::io::{self, Write};
use std::panic;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Writes the whole request at `start`.
    fn copy_request(start: *mut u8);
    /// Only reads the bytes, and keeps no view of them.
    safe fn send(channel: Channel, start: *const u8, length: usize);
    safe fn take_turn();
}

/// What the bytes that are sent to JavaScript are.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(crate) enum Channel {
    Answer = 0,
    Panic = 1,
    Output = 2,
    Remarks = 3,
}

impl Channel {
    pub(crate) fn send(self, bytes: &[u8]) {
        send(self, bytes.as_ptr(), bytes.len());
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.send(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Lets JavaScript pass on the output that it holds. Its timers cannot fire during a run.
pub(crate) fn give_turn() {
    take_turn();
}

/// Answers the request of `length` bytes that JavaScript has ready.
#[unsafe(no_mangle)]
extern "C" fn serve(length: usize) {
    panic::set_hook(Box::new(|panic| Channel::Panic.send(panic.to_string().as_bytes())));
    let mut request = vec![0; length];
    // SAFETY: The request has `length` bytes, and there is room for that many.
    unsafe { copy_request(request.as_mut_ptr()) };
    let request = serde_json::from_slice(&request).expect("a request is as `protocol.js` says");
    Channel::Answer.send(crate::answer(request).to_string().as_bytes());
}
