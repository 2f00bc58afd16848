//! `npl lsp`: a server of the Language Server Protocol, and a thin client of [`npl_dsl::editor`].
//!
//! The main thread applies edits, reads models and publishes diagnostics. One thread answers requests, and each
//! version of a model is solved on a thread of its own, so that neither ever holds up the next diagnostics.

mod buffer;
mod client;
mod findings;
mod highlight;
mod hints;
mod positions;
mod requests;
mod server;
mod snapshot;
mod uri;

use std::io::{self, Write};
use std::sync::mpsc::{self, Sender};
use std::thread;

use lsp_server::Message;

use self::server::{Event, Server};
use crate::exit::Exit;

pub(crate) fn run() -> Exit {
    let (events, inbox) = mpsc::channel();
    let server = Server::new(events.clone());
    spawn(move || listen(&events));
    server.serve(&inbox)
}

/// Passes on the editor's messages, until its stream ends. After one that cannot be read, which may have been an
/// edit, the server's text could differ from the editor's; so that ends it too.
fn listen(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        match Message::read(&mut input) {
            Ok(Some(message)) => _ = events.send(Event::Message(message)),
            ending => {
                if let Err(error) = ending {
                    let why: String = error.to_string().chars().take(200).collect();
                    let _ =
                        writeln!(io::stderr(), "npl lsp: cannot read the editor's message: {why}");
                }
                let _ = events.send(Event::Closed);
                return;
            }
        }
    }
}

/// Starts a thread with a stack as large as the main one's, for which the limits on formulas are made.
fn spawn(work: impl FnOnce() + Send + 'static) {
    const STACK_BYTES: usize = 8 << 20;
    thread::Builder::new().stack_size(STACK_BYTES).spawn(work).expect("a thread can be started");
}
