//! `oozly2rs lsp`: the Language Server Protocol, on top of the one front end.
//!
//! A thread reads messages, and this one answers them in their order. Whatever has arrived in the
//! meantime is looked at first, so that a cancelled request costs nothing, and a burst of keystrokes
//! costs one check.
#![allow(clippy::disallowed_macros, clippy::disallowed_methods, reason = "it talks to an editor")]

mod document;
mod features;
mod healing;
mod parent;
mod protocol;
mod server;
mod text;
mod transport;

use std::collections::VecDeque;
use std::io::{self, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;

use lsp_server::{ErrorCode, RequestId};
use oozly_rt::Patient;
use serde::Deserialize;

use parent::Parent;
use protocol::ProtocolError;
use server::Server;
use transport::Incoming;

pub(crate) use document::Settings;

/// Serves standard input and output until it is told to exit, either is closed, or the editor
/// has gone. Gives the exit status that the protocol asks for.
pub(crate) fn serve(settings: Settings, editor: Option<i32>) -> u8 {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || {
        let mut input = io::BufReader::new(Patient(io::stdin().lock()));
        while let Some(incoming) = transport::read(&mut input)
            && sender.send(incoming).is_ok()
        {}
    });
    let mut server = Server::new(settings, editor.and_then(Parent::seen));
    // If the editor has gone, there is nobody to tell.
    let _ = answer_all(&mut server, &receiver, &mut Patient(io::stdout().lock()));
    u8::from(!server.is_shut_down())
}

fn answer_all(
    server: &mut Server,
    receiver: &mpsc::Receiver<Incoming>,
    output: &mut impl Write,
) -> io::Result<()> {
    let mut queue = VecDeque::new();
    loop {
        queue.extend(receiver.try_iter());
        // Messages about a document go out once it has stopped changing, and before any later answer.
        if !queue.front().is_some_and(Incoming::is_change) {
            server.news().into_iter().try_for_each(|news| news.write(output))?;
        }
        let next = queue.pop_front().map_or_else(|| receiver.recv_timeout(parent::PATIENCE), Ok);
        match next {
            Err(RecvTimeoutError::Timeout) if !server.parent.is_some_and(Parent::has_gone) => {}
            Err(_) => return Ok(()),
            Ok(Incoming::Malformed(id, refusal)) => transport::refuse(id, refusal, output)?,
            Ok(Incoming::Notification(notification)) if notification.method == "exit" => {
                return Ok(());
            }
            Ok(Incoming::Notification(notification)) => server.notice(notification),
            Ok(Incoming::Request(request)) => {
                queue.extend(receiver.try_iter());
                let result = if is_cancelled(&request.id, &queue) {
                    Err(ProtocolError::new(ErrorCode::RequestCanceled, "the request was cancelled"))
                } else {
                    server.answer(&request.method, request.params)
                };
                transport::respond(request.id, result, output)?;
            }
            Ok(Incoming::Response(settings)) => server.configure(&settings[0]),
        }
    }
}

fn is_cancelled(id: &RequestId, queue: &VecDeque<Incoming>) -> bool {
    let is_it = |value| RequestId::deserialize(value).is_ok_and(|other| other == *id);
    queue.iter().any(|incoming| {
        matches!(incoming, Incoming::Notification(later) if later.method == "$/cancelRequest" && is_it(&later.params["id"]))
    })
}
