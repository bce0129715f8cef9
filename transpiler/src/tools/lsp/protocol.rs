//! Answers, and what the server reads more leniently than the protocol's types would.

use lsp_server::ErrorCode;
use lsp_types::{MarkupKind, PositionEncodingKind, Range, Uri};
use serde::{Deserialize, Serialize};
use serde_json::Value;

pub(super) type Answer = Result<Value, ProtocolError>;

pub(super) fn answer(result: impl Serialize) -> Answer {
    serde_json::to_value(result)
        .map_err(|error| ProtocolError::new(ErrorCode::InternalError, error))
}

pub(super) struct ProtocolError {
    pub(super) code: ErrorCode,
    pub(super) message: String,
}

impl ProtocolError {
    pub(super) fn new(code: ErrorCode, message: impl ToString) -> Self {
        Self { code, message: message.to_string() }
    }
}

impl From<serde_json::Error> for ProtocolError {
    fn from(error: serde_json::Error) -> Self {
        Self::new(ErrorCode::InvalidParams, error)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Opened {
    pub(super) uri: Uri,
    #[serde(default)]
    pub(super) language_id: String,
    pub(super) version: Option<i32>,
    pub(super) text: String,
}

/// The protocol's own type takes a change with a bad range for a whole new text.
#[derive(Deserialize)]
pub(super) struct Change {
    /// Without one, the text is the whole document.
    pub(super) range: Option<Range>,
    pub(super) text: String,
}

/// What a column counts.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Encoding {
    Utf8,
    #[default]
    Utf16,
    Utf32,
}

impl Encoding {
    pub(super) fn kind(self) -> PositionEncodingKind {
        match self {
            Self::Utf8 => PositionEncodingKind::UTF8,
            Self::Utf16 => PositionEncodingKind::UTF16,
            Self::Utf32 => PositionEncodingKind::UTF32,
        }
    }
}

/// What the editor has said that it can do. It is sent nothing else.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub(super) encoding: Encoding,
    pub(super) has_snippets: bool,
    pub(super) has_markdown: bool,
    pub(super) has_related_information: bool,
    pub(super) has_action_literals: bool,
    pub(super) has_preferred_actions: bool,
    pub(super) nests_symbols: bool,
    pub(super) serves_settings: bool,
}

impl Client {
    /// Each capability is read by itself, so that one which is malformed spoils no other.
    pub(super) fn new(capabilities: &Value) -> Self {
        let features = &capabilities["textDocument"];
        let offered: Vec<PositionEncodingKind> =
            Vec::deserialize(&capabilities["general"]["positionEncodings"]).unwrap_or_default();
        let known = |kind: &PositionEncodingKind| {
            [Encoding::Utf8, Encoding::Utf16, Encoding::Utf32]
                .into_iter()
                .find(|it| it.kind() == *kind)
        };
        let formats: Vec<MarkupKind> =
            Vec::deserialize(&features["hover"]["contentFormat"]).unwrap_or_default();
        Self {
            encoding: offered.iter().find_map(known).unwrap_or_default(),
            has_snippets: features["completion"]["completionItem"]["snippetSupport"] == true,
            has_markdown: formats.contains(&MarkupKind::Markdown),
            has_related_information: features["publishDiagnostics"]["relatedInformation"] == true,
            has_action_literals: features["codeAction"]["codeActionLiteralSupport"].is_object(),
            has_preferred_actions: features["codeAction"]["isPreferredSupport"] == true,
            nests_symbols: features["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            serves_settings: capabilities["workspace"]["configuration"] == true,
        }
    }
}
