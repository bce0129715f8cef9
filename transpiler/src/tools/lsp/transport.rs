//! Messages as bytes.
//!
//! lsp-server writes them. Its reader stops at the first malformed one and trusts any length, where
//! JSON-RPC asks for an error and an open connection. So reading is done here.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response, ResponseError};
use serde::Serialize;
use serde_json::Value;

use super::protocol::{Answer, ProtocolError};

const LENGTH_HEADER: &str = "content-length:";

pub(super) enum Incoming {
    Request(Request),
    Notification(Notification),
    /// Its result. The server asks only for settings.
    Response(Value),
    Malformed(Option<RequestId>, ProtocolError),
}

impl Incoming {
    pub(super) fn is_change(&self) -> bool {
        matches!(self, Self::Notification(notification) if notification.method == "textDocument/didChange")
    }
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a message of unknown length, its remains may precede the next header on its line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = value.trim().parse::<u64>().ok();
        } else if line.trim().is_empty() {
            break;
        }
    }
    let Some(length) = length else {
        return Some(Incoming::Malformed(
            None,
            ProtocolError::new(ErrorCode::ParseError, "the header has no valid Content-Length"),
        ));
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body).ok().filter(|&count| count as u64 == length)?;
    replace_half_pairs(&mut body);
    Some(parse(&body))
}

/// An editor's strings may hold half of a surrogate pair, as an escape or as three bytes. serde refuses
/// those, so each becomes a U+FFFD, which is as wide.
fn replace_half_pairs(body: &mut [u8]) {
    let escaped_unit = |bytes: &[u8]| {
        u16::from_str_radix(str::from_utf8(bytes.strip_prefix(b"\\u")?.get(..4)?).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(rest) = body.get_mut(at..) {
        let units = [0, 6].map(|start| rest.get(start..).and_then(escaped_unit));
        at += match (units, &*rest) {
            ([Some(0xD800..0xDC00), Some(0xDC00..0xE000)], _) => 12,
            ([Some(0xD800..0xE000), _], _) => overwrite(rest, r"\uFFFD"),
            (_, [0xED, 0xA0..=0xBF, _, ..]) => overwrite(rest, "\u{FFFD}"),
            (_, [b'\\', ..]) => 2,
            _ => 1,
        };
    }
}

/// Gives the length of `text`.
fn overwrite(bytes: &mut [u8], text: &str) -> usize {
    bytes[..text.len()].copy_from_slice(text.as_bytes());
    text.len()
}

fn parse(body: &[u8]) -> Incoming {
    let message: Value = match serde_json::from_slice(body) {
        Ok(message) => message,
        Err(error) => {
            return Incoming::Malformed(None, ProtocolError::new(ErrorCode::ParseError, error));
        }
    };
    let has = |key| message.get(key).is_some();
    if !has("method") && (has("result") || has("error")) {
        return Incoming::Response(message["result"].clone());
    }
    let id = serde_json::from_value(message["id"].clone()).ok();
    let parsed = if has("id") {
        serde_json::from_value(message).map(Incoming::Request)
    } else {
        serde_json::from_value(message).map(Incoming::Notification)
    };
    parsed.unwrap_or_else(|error| {
        Incoming::Malformed(id, ProtocolError::new(ErrorCode::InvalidRequest, error))
    })
}

pub(super) fn respond(id: RequestId, answer: Answer, output: &mut impl Write) -> io::Result<()> {
    let response = match answer {
        Ok(result) => Response::new_ok(id, result),
        Err(ProtocolError { code, message }) => Response::new_err(id, code as i32, message),
    };
    Message::from(response).write(output)
}

/// For a message whose `id` may be unknown.
pub(super) fn refuse(
    id: Option<RequestId>,
    ProtocolError { code, message }: ProtocolError,
    output: &mut impl Write,
) -> io::Result<()> {
    #[derive(Serialize)]
    struct Failure {
        jsonrpc: &'static str,
        id: Option<RequestId>,
        error: ResponseError,
    }
    let error = ResponseError { code: code as i32, message, data: None };
    let body = serde_json::to_string(&Failure { jsonrpc: "2.0", id, error })?;
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
