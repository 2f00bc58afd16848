//! The main loop: the open documents, and when each is read, solved and answered for.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};

use gen_lsp_types::{self as lsp, LspNotificationMethod as Told, LspRequestMethod as Asked, Uri};
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use serde_json::{Value, json};

use super::buffer::Buffer;
use super::findings::{self, ByFile};
use super::requests::{self, Question};
use super::snapshot::Snapshot;
use super::{client, spawn, uri};
use crate::command::watch::{INTERVAL, Stamp, stamp};
use crate::exit::Exit;

pub(super) enum Event {
    Message(Message),
    Solved(Arc<Snapshot>),
    /// The editor's stream has ended.
    Closed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Serving,
    ShutDown,
}

/// An open model.
struct Model {
    buffer: Buffer,
    version: i32,
    /// The last that was read. It is stale if the text or a table file has changed since.
    snapshot: Option<Arc<Snapshot>>,
    /// Of its table files, as they were read.
    stamps: HashMap<PathBuf, Stamp>,
    published: ByFile,
    /// Requests that wait for it to be read or solved, each with the position of the source file that it is about.
    waiting: Vec<(Request, usize)>,
}

pub(super) struct Server {
    phase: Phase,
    /// The `workspace` part of the editor's capabilities.
    abilities: Value,
    models: HashMap<Uri, Model>,
    /// The other open documents, which a model may take its tables from.
    tables: HashMap<Uri, Buffer>,
    events: Sender<Event>,
    questions: Sender<(Arc<Snapshot>, usize, Request)>,
}

impl Model {
    fn current(&self) -> Option<&Arc<Snapshot>> {
        self.snapshot.as_ref().filter(|snapshot| !snapshot.is_stale())
    }

    fn outdate(&mut self) {
        self.snapshot.iter().for_each(|snapshot| snapshot.outdate());
    }

    /// The text has changed, so the places in waiting requests no longer hold.
    fn drop_waiting(&mut self) {
        self.outdate();
        self.waiting.drain(..).for_each(|(request, _)| client::refuse_outdated(request.id));
    }
}

impl Server {
    pub(super) fn new(events: Sender<Event>) -> Self {
        let (questions, inbox) = mpsc::channel::<(Arc<Snapshot>, usize, Request)>();
        spawn(move || {
            for (snapshot, file, request) in inbox {
                Question { snapshot: &snapshot, file }.answer(request);
            }
        });
        let (abilities, models, tables) = Default::default();
        Self { phase: Phase::Starting, abilities, models, tables, events, questions }
    }

    /// A model is read only when no message is left, so that a burst of keystrokes costs one reading.
    pub(super) fn serve(mut self, inbox: &Receiver<Event>) -> Exit {
        let mut looked = Instant::now();
        loop {
            if looked.elapsed() >= INTERVAL {
                looked = Instant::now();
                self.look_at_files();
            }
            let unread = self.models.iter().find(|(_, model)| model.current().is_none());
            let unread = unread.map(|(uri, _)| uri.clone());
            match inbox.recv_timeout(if unread.is_some() { Duration::ZERO } else { INTERVAL }) {
                Ok(Event::Message(Message::Request(request))) => self.request(request),
                Ok(Event::Message(Message::Notification(it))) if it.method != "exit" => {
                    self.notification(it)
                }
                Ok(Event::Message(Message::Response(_))) => {}
                Ok(Event::Solved(snapshot)) => self.solved(&snapshot),
                Ok(_) if self.phase == Phase::ShutDown => return Exit::Solved,
                Ok(_) => return Exit::BadInput,
                Err(_) => unread.iter().for_each(|uri| self.read(uri)),
            }
        }
    }

    fn request(&mut self, request: Request) {
        let id = request.id.clone();
        match (Asked::from(&*request.method), self.phase) {
            (Asked::Initialize, Phase::Starting) => {
                self.phase = Phase::Serving;
                self.abilities = request.params["capabilities"]["workspace"].clone();
                let about = json!({ "name": "npl", "version": env!("CARGO_PKG_VERSION") });
                let result =
                    json!({ "capabilities": requests::capabilities(), "serverInfo": about });
                client::send(Response::new_ok(id, result));
            }
            (_, Phase::Starting) => {
                client::refuse(id, ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            (_, Phase::ShutDown) => {
                client::refuse(id, ErrorCode::InvalidRequest, "the server has been shut down")
            }
            (Asked::Shutdown, _) => {
                self.phase = Phase::ShutDown;
                self.models.drain().for_each(|(_, mut model)| model.drop_waiting());
                client::send(Response::new_ok(id, ()));
            }
            _ if requests::handler(&request.method).is_some() => self.question(request),
            _ => client::refuse(id, ErrorCode::MethodNotFound, "npl does not offer this"),
        }
    }

    fn question(&mut self, request: Request) {
        let Some(asked) = request.params["textDocument"]["uri"].as_str().map(Uri::from) else {
            return client::refuse(request.id, ErrorCode::InvalidParams, "no document is named");
        };
        let own = self.models.contains_key(&asked).then(|| (asked.clone(), 0));
        let about = own.or_else(|| self.importer(&asked).filter(|_| is_for_hints(&request)));
        let Some((uri, file, model)) =
            about.and_then(|(uri, file)| Some((uri.clone(), file, self.models.get_mut(&uri)?)))
        else {
            return client::send(Response::new_ok(request.id, ()));
        };
        model.waiting.push((request, file));
        if model.current().is_none() && model.snapshot.as_ref().is_none_or(|it| !it.is_slow()) {
            self.read(&uri);
        }
        self.pass_on(&uri);
    }

    /// A model that takes a table from this file, and the file's position among its sources.
    fn importer(&self, table: &Uri) -> Option<(Uri, usize)> {
        let path = uri::to_path(table);
        self.models.iter().find_map(|(uri, model)| {
            let mut files = model.snapshot.as_ref()?.files().iter();
            Some((
                uri.clone(),
                files.position(|it| uri::is_same_file(Path::new(it.name()), &path))?,
            ))
        })
    }

    /// Hands on the requests that can be answered now.
    fn pass_on(&mut self, uri: &Uri) {
        let Some(model) = self.models.get_mut(uri) else { return };
        let Some(snapshot) = model.current().cloned() else { return };
        let is_solved = snapshot.solved.get().is_some();
        for (request, file) in model.waiting.extract_if(.., |it| is_solved || !is_for_hints(&it.0))
        {
            let _ = self.questions.send((snapshot.clone(), file, request));
        }
    }

    fn notification(&mut self, Notification { method, params }: Notification) {
        let understood = match Told::from(&*method) {
            _ if self.phase != Phase::Serving => Ok(()),
            Told::TextDocumentDidOpen => serde_json::from_value(params).map(|it| self.open(it)),
            Told::TextDocumentDidChange => serde_json::from_value(params).map(|it| self.change(it)),
            Told::TextDocumentDidClose => serde_json::from_value(params).map(|it| self.close(it)),
            Told::CancelRequest => {
                serde_json::from_value(params["id"].clone()).map(|id| self.cancel(&id))
            }
            _ => Ok(()),
        };
        if let Err(error) = understood {
            let message = format!("npl cannot read `{method}`: {error}");
            client::notify::<lsp::ShowMessageNotification>(lsp::ShowMessageParams::new(
                lsp::MessageType::Error,
                message,
            ));
        }
    }

    fn open(&mut self, params: lsp::DidOpenTextDocumentParams) {
        let lsp::TextDocumentItem { uri, language_id, version, text } = params.text_document;
        let buffer = Buffer::new(&text);
        if language_id.to_string() != "npl" && !uri.0.to_lowercase().ends_with(".npl") {
            self.table_changed(&uri);
            self.tables.insert(uri, buffer);
            return;
        }
        let (snapshot, stamps, waiting) = Default::default();
        let published = self.models.remove(&uri).map(|mut old| {
            old.drop_waiting();
            old.published
        });
        let published = published.unwrap_or_default();
        self.models.insert(uri, Model { buffer, version, snapshot, stamps, published, waiting });
    }

    fn change(&mut self, params: lsp::DidChangeTextDocumentParams) {
        let (uri, changes) =
            (&params.text_document.text_document_identifier.uri, &params.content_changes);
        if let Some(model) = self.models.get_mut(uri) {
            model.drop_waiting();
            model.version = params.text_document.version;
            changes.iter().for_each(|change| model.buffer.apply(change));
        } else if let Some(buffer) = self.tables.get_mut(uri) {
            changes.iter().for_each(|change| buffer.apply(change));
            self.table_changed(uri);
        }
    }

    fn close(&mut self, params: lsp::DidCloseTextDocumentParams) {
        let uri = params.text_document.uri;
        if let Some(mut model) = self.models.remove(&uri) {
            model.drop_waiting();
            model.published.keys().for_each(|file| self.publish(file));
        } else if self.tables.remove(&uri).is_some() {
            self.table_changed(&uri);
        }
    }

    fn cancel(&mut self, id: &RequestId) {
        for model in self.models.values_mut() {
            for (request, _) in model.waiting.extract_if(.., |(request, _)| request.id == *id) {
                client::refuse(request.id, ErrorCode::RequestCanceled, "cancelled");
            }
        }
    }

    fn table_changed(&mut self, table: &Uri) {
        let path = uri::to_path(table);
        let reads_it = |it: &&mut Model| it.stamps.keys().any(|own| uri::is_same_file(own, &path));
        self.models.values_mut().filter(reads_it).for_each(Model::outdate);
    }

    /// Not every editor can report that a file was saved.
    fn look_at_files(&mut self) {
        let is_behind = |it: &&mut Model| it.stamps.iter().any(|(path, old)| stamp(path) != *old);
        self.models.values_mut().filter(is_behind).for_each(Model::outdate);
    }

    /// Reads a model, publishes its diagnostics, and starts to solve it.
    fn read(&mut self, uri: &Uri) {
        let unsaved = self.tables.iter().map(|(uri, it)| (uri::to_path(uri), it.text())).collect();
        let Some(model) = self.models.get_mut(uri) else { return };
        // Stamped before reading, so that a save during it is not missed.
        let before: HashMap<_, _> = model.stamps.keys().map(|it| (it.clone(), stamp(it))).collect();
        let snapshot = Arc::new(Snapshot::read(uri, model.version, &model.buffer, unsaved));
        let stamped = |path: &PathBuf| {
            (path.clone(), before.get(path).copied().unwrap_or_else(|| stamp(path)))
        };
        model.stamps = snapshot.paths().iter().map(stamped).collect();
        let old = model.snapshot.replace(snapshot.clone());
        self.report(&snapshot, true);
        self.pass_on(uri);
        if old.as_ref().is_some_and(|old| old.version == snapshot.version)
            && self.can_refresh("semanticTokens")
        {
            client::ask::<lsp::SemanticTokensRefreshRequest>();
        }
        let events = self.events.clone();
        spawn(move || {
            drop(old);
            snapshot.solve();
            let _ = events.send(Event::Solved(snapshot));
        });
    }

    fn solved(&mut self, snapshot: &Snapshot) {
        if snapshot.is_stale() {
            return;
        }
        self.report(snapshot, false);
        self.pass_on(&snapshot.uri);
        // An editor asks again for the hints of a file that it has changed, but not for those of another.
        if !snapshot.paths().is_empty() && self.can_refresh("inlayHint") {
            client::ask::<lsp::InlayHintRefreshRequest>();
        }
    }

    fn can_refresh(&self, feature: &str) -> bool {
        self.abilities[feature]["refreshSupport"] == true
    }

    /// Publishes the diagnostics of each file where they have changed, and those of a model that `is_new`.
    fn report(&mut self, snapshot: &Snapshot, is_new: bool) {
        let Some(model) = self.models.get_mut(&snapshot.uri) else { return };
        let old = std::mem::replace(&mut model.published, findings::by_file(snapshot));
        let new = &self.models[&snapshot.uri].published;
        let files = new.keys().chain(old.keys().filter(|file| !new.contains_key(file)));
        let is_due =
            |file: &&Uri| old.get(file) != new.get(file) || is_new && **file == snapshot.uri;
        files.filter(is_due).for_each(|file| self.publish(file));
    }

    /// Several models may read one table file, so a file's diagnostics are those of them all, each once.
    fn publish(&self, file: &Uri) {
        let mut diagnostics: Vec<lsp::Diagnostic> = Vec::new();
        for found in self.models.values().filter_map(|model| model.published.get(file)) {
            let further: Vec<_> =
                found.iter().filter(|it| !diagnostics.contains(it)).cloned().collect();
            diagnostics.extend(further);
        }
        let version = self.models.get(file).and_then(|it| Some(it.snapshot.as_ref()?.version));
        let params = lsp::PublishDiagnosticsParams { uri: file.clone(), version, diagnostics };
        client::notify::<lsp::PublishDiagnosticsNotification>(params);
    }
}

fn is_for_hints(request: &Request) -> bool {
    matches!(Asked::from(&*request.method), Asked::TextDocumentInlayHint)
}
