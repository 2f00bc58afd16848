//! Writes messages to the editor, from any thread.

use std::io::{self, Write};
use std::sync::atomic::{AtomicI32, Ordering};

use gen_lsp_types as lsp;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};

pub(super) fn send(message: impl Into<Message>) {
    let mut bytes = Vec::new();
    // If the editor has gone, its own stream ends too, and with it the server.
    let _ = message.into().write(&mut bytes).and_then(|()| {
        let mut out = io::stdout().lock();
        out.write_all(&bytes).and_then(|()| out.flush())
    });
}

pub(super) fn notify<N: lsp::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_string(), params));
}

/// Sends a request whose answer does not matter.
pub(super) fn ask<R: lsp::Request<Params = ()>>() {
    static NEXT: AtomicI32 = AtomicI32::new(0);
    send(Request::new(NEXT.fetch_add(1, Ordering::Relaxed).into(), R::METHOD.to_string(), ()));
}

pub(super) fn refuse(id: RequestId, code: ErrorCode, why: &str) {
    send(Response::new_err(id, code as i32, why.to_owned()));
}

pub(super) fn refuse_outdated(id: RequestId) {
    refuse(id, ErrorCode::ContentModified, "the model has changed since");
}
