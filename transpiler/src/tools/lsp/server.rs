//! The state of a connection, and which code answers which method.

use std::collections::BTreeMap;
use std::mem;
use std::panic::{self, AssertUnwindSafe};

use lsp_server::{ErrorCode, Message, Notification, Request};
use lsp_types::{
    CodeActionOptions, CompletionOptions, ConfigurationItem, ConfigurationParams, InitializeResult,
    Position, PublishDiagnosticsParams, Range, RenameOptions, SemanticTokensOptions,
    ServerCapabilities, ServerInfo, TextDocumentSyncKind, TextDocumentSyncOptions, Uri,
};
use serde::Deserialize;
use serde_json::Value;

use super::document::{Document, Settings, View};
use super::features::actions;
use super::features::completion;
use super::features::diagnostics;
use super::features::hints;
use super::features::hover;
use super::features::navigation;
use super::features::rename;
use super::features::semantic_tokens;
use super::features::symbols;
use super::parent::Parent;
use super::protocol::{Answer, Client, Opened, ProtocolError, answer};
use crate::front_end::source::{Span, abridged};

/// Of the editor's settings.
const SECTION: &str = "oozly";

pub(super) struct Server {
    stage: Stage,
    client: Client,
    /// The editor's process, if it is known.
    pub(super) parent: Option<Parent>,
    settings: Settings,
    /// No setting cancels `--draft`.
    is_always_draft: bool,
    documents: BTreeMap<String, Document>,
    /// Messages that are yet to be sent.
    outbox: Vec<Message>,
    request_count: i32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

/// A request about one document.
struct Question<'a> {
    view: View<'a>,
    parameters: &'a Value,
}

type Handler = fn(&Question) -> Answer;

const HANDLERS: &[(&str, Handler)] = &[
    ("completion", |asked| answer(completion::items(asked.view, asked.offset()?))),
    ("hover", |asked| answer(hover::at(asked.view, asked.offset()?))),
    ("definition", |asked| answer(navigation::definition(asked.view, asked.offset()?))),
    ("references", |asked| {
        let with_declaration = asked.parameters["context"]["includeDeclaration"] != false;
        answer(navigation::references(asked.view, asked.offset()?, with_declaration))
    }),
    ("documentHighlight", |asked| answer(navigation::highlights(asked.view, asked.offset()?))),
    ("prepareRename", |asked| answer(rename::prepare(asked.view, asked.offset()?))),
    ("rename", |asked| {
        let new_name = <&str>::deserialize(&asked.parameters["newName"])?;
        answer(rename::to(asked.view, asked.offset()?, new_name)?)
    }),
    ("codeAction", |asked| {
        let context = &asked.parameters["context"];
        let only = Option::<Vec<_>>::deserialize(&context["only"])?;
        let trigger = Option::deserialize(&context["triggerKind"])?;
        answer(actions::within(asked.view, asked.span()?, only.as_deref(), trigger))
    }),
    ("inlayHint", |asked| answer(hints::within(asked.view, asked.span()?))),
    ("documentSymbol", |asked| answer(symbols::all(asked.view))),
    ("semanticTokens/full", |asked| answer(semantic_tokens::all(asked.view))),
];

impl Question<'_> {
    fn offset(&self) -> Result<u32, ProtocolError> {
        Ok(self.within(self.view.text.offset(Position::deserialize(&self.parameters["position"])?)))
    }

    fn span(&self) -> Result<Span, ProtocolError> {
        let Span { start, end } =
            self.view.text.span(Range::deserialize(&self.parameters["range"])?);
        Ok(Span { start: self.within(start), end: self.within(end) })
    }

    /// The front end drops the text of a document that is too long.
    fn within(&self, offset: u32) -> u32 {
        offset.min(self.view.analysis.source.text().len() as u32)
    }
}

impl Server {
    pub(super) fn new(settings: Settings, parent: Option<Parent>) -> Self {
        let (client, documents, outbox, request_count) = Default::default();
        let (stage, is_always_draft) = (Stage::Starting, settings.is_draft);
        Self { stage, client, parent, settings, is_always_draft, documents, outbox, request_count }
    }

    pub(super) fn is_shut_down(&self) -> bool {
        self.stage == Stage::ShutDown
    }

    pub(super) fn answer(&mut self, method: &str, parameters: Value) -> Answer {
        match (self.stage, method) {
            (Stage::Starting, "initialize") => answer(self.initialize(&parameters)),
            (Stage::Starting, _) => {
                Err(ProtocolError::new(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Stage::Serving, "initialize") => Err(ProtocolError::new(
                ErrorCode::InvalidRequest,
                "the server is initialized already",
            )),
            (Stage::Serving, "shutdown") => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (Stage::Serving, _) => self.answer_about_document(method, &parameters),
            (Stage::ShutDown, _) => {
                Err(ProtocolError::new(ErrorCode::InvalidRequest, "the server is shut down"))
            }
        }
    }

    fn initialize(&mut self, parameters: &Value) -> InitializeResult {
        (self.stage, self.client) = (Stage::Serving, Client::new(&parameters["capabilities"]));
        let process = i32::deserialize(&parameters["processId"]).ok();
        self.parent = process.and_then(Parent::seen).or(self.parent);
        self.configure(&parameters["initializationOptions"]);
        let version = Some(env!("CARGO_PKG_VERSION").into());
        let server_info = Some(ServerInfo { name: "oozly2rs".into(), version });
        InitializeResult { capabilities: capabilities(self.client), server_info }
    }

    /// Editors differ on whether they send the section's name too.
    pub(super) fn configure(&mut self, settings: &Value) {
        let wanted = settings.get(SECTION).unwrap_or(settings)["draft"].as_bool();
        let is_draft = self.is_always_draft || wanted.unwrap_or(self.settings.is_draft);
        if mem::replace(&mut self.settings.is_draft, is_draft) != is_draft {
            self.documents.values_mut().for_each(Document::forget_analysis);
        }
    }

    /// The answer comes to [`Self::configure`].
    fn ask_for_settings(&mut self) {
        if self.client.serves_settings {
            self.request_count += 1;
            let items = vec![ConfigurationItem { scope_uri: None, section: Some(SECTION.into()) }];
            let method = "workspace/configuration".into();
            let request =
                Request::new(self.request_count.into(), method, ConfigurationParams { items });
            self.outbox.push(request.into());
        }
    }

    fn answer_about_document(&self, method: &str, parameters: &Value) -> Answer {
        let handler =
            HANDLERS.iter().find(|(name, _)| method.strip_prefix("textDocument/") == Some(name));
        let (_, handler) = handler.ok_or_else(|| {
            ProtocolError::new(
                ErrorCode::MethodNotFound,
                format!("there is no method `{}`", abridged(method)),
            )
        })?;
        let Some(document) = self.documents.get(uri_in(parameters)?) else {
            return Ok(Value::Null);
        };
        let answer =
            || handler(&Question { view: document.view(&self.settings, self.client), parameters });
        guarded(answer).unwrap_or_else(|| {
            Err(ProtocolError::new(
                ErrorCode::InternalError,
                "the server has a fault; its log says where",
            ))
        })
    }

    /// A notification gets no reply, even if it is wrong.
    pub(super) fn notice(&mut self, Notification { method, params }: Notification) {
        if self.stage == Stage::Serving
            && let Err(error) = self.heed(&method, &params)
        {
            eprintln!("ignored {}: {error}", abridged(&method));
        }
    }

    fn heed(&mut self, method: &str, parameters: &Value) -> serde_json::Result<()> {
        match method {
            "textDocument/didOpen" => {
                let document = Document::new(
                    Opened::deserialize(&parameters["textDocument"])?,
                    self.client.encoding,
                );
                self.documents.insert(document.uri.0.clone(), document);
            }
            "textDocument/didChange" => {
                let changes = Vec::deserialize(&parameters["contentChanges"])?;
                if let Some(document) = self.documents.get_mut(uri_in(parameters)?) {
                    document.change(
                        changes,
                        i32::deserialize(&parameters["textDocument"]["version"]).ok(),
                    );
                }
            }
            "textDocument/didClose" => {
                let closed = self.documents.remove(uri_in(parameters)?);
                self.outbox.extend(closed.map(|closed| publication(closed.uri, None, Vec::new())));
            }
            "initialized" => self.ask_for_settings(),
            "workspace/didChangeConfiguration" => {
                self.configure(&parameters["settings"]);
                self.ask_for_settings();
            }
            _ => {}
        }
        Ok(())
    }

    /// What there is to send, with the messages of every document that has changed since the last call.
    pub(super) fn news(&mut self) -> Vec<Message> {
        for document in self.documents.values_mut().filter(|document| !document.is_published) {
            document.is_published = true;
            let all = guarded(|| diagnostics::all(document.view(&self.settings, self.client)));
            self.outbox.push(publication(
                document.uri.clone(),
                document.version,
                all.unwrap_or_default(),
            ));
        }
        mem::take(&mut self.outbox)
    }
}

fn capabilities(client: Client) -> ServerCapabilities {
    let change = Some(TextDocumentSyncKind::Incremental);
    let sync = TextDocumentSyncOptions { open_close: Some(true), change, ..Default::default() };
    let trigger_characters = Some(vec!["/".into(), "#".into()]);
    let actions =
        CodeActionOptions { code_action_kinds: Some(actions::KINDS.into()), ..Default::default() };
    let (legend, full) = (semantic_tokens::legend(), Some(true.into()));
    ServerCapabilities {
        position_encoding: Some(client.encoding.kind()),
        text_document_sync: Some(sync.into()),
        completion_provider: Some(CompletionOptions { trigger_characters, ..Default::default() }),
        hover_provider: Some(true.into()),
        definition_provider: Some(true.into()),
        references_provider: Some(true.into()),
        document_highlight_provider: Some(true.into()),
        rename_provider: Some(
            RenameOptions { prepare_provider: Some(true), ..Default::default() }.into(),
        ),
        code_action_provider: client.has_action_literals.then(|| actions.into()),
        inlay_hint_provider: Some(true.into()),
        document_symbol_provider: Some(true.into()),
        semantic_tokens_provider: Some(
            SemanticTokensOptions { legend, full, ..Default::default() }.into(),
        ),
        ..Default::default()
    }
}

fn publication(uri: Uri, version: Option<i32>, diagnostics: Vec<lsp_types::Diagnostic>) -> Message {
    let parameters = PublishDiagnosticsParams { uri, version, diagnostics };
    Notification::new("textDocument/publishDiagnostics".into(), parameters).into()
}

fn uri_in(parameters: &Value) -> serde_json::Result<&str> {
    Deserialize::deserialize(&parameters["textDocument"]["uri"])
}

/// A fault of ours must not cost someone their server in the middle of an edit.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    panic::catch_unwind(AssertUnwindSafe(work)).ok()
}
