//! A small editor: it starts `npl lsp`, and keeps the text of one document as the protocol says.

use std::collections::VecDeque;
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lsp_server::{Message, Notification, Request, ResponseError};
use serde_json::{Value, json};

use crate::harness::command;

/// Only so that a fault ends the test.
const PATIENCE: Duration = Duration::from_secs(120);

pub(super) struct Editor {
    pub(super) server: Child,
    inbox: Receiver<Message>,
    unread: VecDeque<Message>,
    requests: i32,
    pub(super) uri: String,
    pub(super) text: String,
    pub(super) version: i32,
}

pub(super) fn uri_of(path: &Path) -> String {
    let escaped = |byte: u8| match byte {
        b'/' | b'.' | b'-' | b'_' | b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' => {
            char::from(byte).to_string()
        }
        _ => format!("%{byte:02X}"),
    };
    format!("file://{}", path.to_str().unwrap().bytes().map(escaped).collect::<String>())
}

impl Editor {
    pub(super) fn start() -> Self {
        let mut command = command();
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || {
            while let Ok(Some(message)) = Message::read(&mut output) {
                let _ = sender.send(message);
            }
        });
        let (unread, uri, text) = Default::default();
        Self { server, inbox, unread, requests: 0, uri, text, version: 0 }
    }

    pub(super) fn with(uri: &str, text: &str) -> Self {
        let mut editor = Self::start();
        let workspace = json!({ "inlayHint": { "refreshSupport": true } });
        editor
            .request("initialize", json!({ "capabilities": { "workspace": workspace } }))
            .unwrap();
        editor.notify("initialized", json!({}));
        (editor.uri, editor.text) = (uri.to_owned(), text.to_owned());
        editor.open(uri, "npl", text);
        editor
    }

    pub(super) fn open(&mut self, uri: &str, language: &str, text: &str) {
        let document = json!({ "uri": uri, "languageId": language, "version": 0, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn send(&mut self, message: impl Into<Message>) {
        message.into().write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub(super) fn notify(&mut self, method: &str, params: Value) {
        self.send(Notification::new(method.to_owned(), params));
    }

    /// The first message, old or new, that `take` makes something of.
    pub(super) fn receive<T>(&mut self, take: impl Fn(&Message) -> Option<T>) -> T {
        loop {
            if let Some((at, found)) =
                self.unread.iter().enumerate().find_map(|(at, it)| Some((at, take(it)?)))
            {
                self.unread.remove(at);
                return found;
            }
            let message = self.inbox.recv_timeout(PATIENCE);
            self.unread.push_back(message.unwrap_or_else(|_| panic!("only {:#?}", self.unread)));
        }
    }

    pub(super) fn begin(&mut self, method: &str, params: Value) -> i32 {
        self.requests += 1;
        self.send(Request::new(self.requests.into(), method.to_owned(), params));
        self.requests
    }

    pub(super) fn response(&mut self, id: i32) -> Result<Value, ResponseError> {
        self.receive(|message| match message {
            Message::Response(it) if it.id == id.into() => Some(it.response_result.clone()),
            _ => None,
        })
    }

    pub(super) fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        let id = self.begin(method, params);
        self.response(id)
    }

    /// Parameters that suit every request about the document: at a word, or over all of it.
    pub(super) fn about(&self, word: &str) -> Value {
        json!({
            "textDocument": { "uri": self.uri },
            "position": self.position(self.text.find(word).unwrap()),
            "range": { "start": self.position(0), "end": self.position(self.text.len()) },
            "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
            "options": { "tabSize": 2, "insertSpaces": true },
        })
    }

    pub(super) fn ask(&mut self, method: &str, word: &str) -> Value {
        self.request(&format!("textDocument/{method}"), self.about(word)).unwrap()
    }

    /// The next diagnostics of a file that `suit`.
    pub(super) fn diagnostics_of(
        &mut self,
        uri: &str,
        suit: impl Fn(&Value) -> bool,
    ) -> Vec<Value> {
        self.receive(|message| match message {
            Message::Notification(it) if it.params["uri"] == uri && suit(&it.params) => {
                it.params["diagnostics"].as_array().cloned()
            }
            _ => None,
        })
    }

    /// The next diagnostics of the document's present version.
    pub(super) fn diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        self.diagnostics_of(&self.uri.clone(), |params| params["version"] == version)
    }

    pub(super) fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": character })
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let lines =
                self.text.split_inclusive('\n').take(position["line"].as_u64().unwrap() as usize);
            let start: usize = lines.map(str::len).sum();
            let units = self.text[start..]
                .encode_utf16()
                .take(position["character"].as_u64().unwrap() as usize);
            start + String::from_utf16(&units.collect::<Vec<_>>()).unwrap().len()
        };
        offset(&range["start"])..offset(&range["end"])
    }

    pub(super) fn text_in(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    /// Makes the server's edits, and tells it of them.
    pub(super) fn apply(&mut self, edits: &Value) {
        let mut changes = Vec::new();
        for edit in edits.as_array().unwrap().iter().rev() {
            self.text.replace_range(self.bytes(&edit["range"]), edit["newText"].as_str().unwrap());
            changes.push(json!({ "range": edit["range"], "text": edit["newText"] }));
        }
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub(super) fn replace(&mut self, old: &str, new: &str) {
        let start = self.text.find(old).unwrap();
        let range =
            json!({ "start": self.position(start), "end": self.position(start + old.len()) });
        self.apply(&json!([{ "range": range, "newText": new }]));
    }

    /// Each inlay hint's line and label.
    pub(super) fn hints(&mut self) -> Vec<String> {
        let hint =
            |it: &Value| format!("{}:{}", it["position"]["line"], it["label"].as_str().unwrap());
        self.ask("inlayHint", "").as_array().unwrap().iter().map(hint).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}
