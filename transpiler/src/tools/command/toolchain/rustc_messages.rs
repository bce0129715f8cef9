//! rustc's messages about a user's Rust file, in the forms that our own messages have.

use std::fs::File;
use std::io::Read;

use anstream::adapter::strip_str;
use serde_json::{Value, json};

/// With these, rustc writes what [`RustcMessage::parse`] reads.
pub(crate) const FLAGS: [&str; 2] = ["--error-format=json", "--json=diagnostic-rendered-ansi"];

const BYTE_ORDER_MARK: [u8; 3] = [0xEF, 0xBB, 0xBF];

pub(crate) struct RustcMessage(Value);

impl RustcMessage {
    /// A line that is no message, as from a wrapper or a crash, becomes a note.
    pub(crate) fn parse(line: &str) -> Self {
        let message = serde_json::from_str(line).ok();
        Self(message.filter(|message: &Value| message["rendered"].is_string()).unwrap_or_else(
            || json!({ "level": "note", "message": line, "rendered": format!("{line}\n") }),
        ))
    }

    /// As rustc would print it, in colour, but for the last line feed.
    pub(crate) fn rendered(&self) -> &str {
        let text = text(&self.0["rendered"]);
        text.strip_suffix('\n').unwrap_or(text)
    }

    /// In the format that `docs/messages.md` describes.
    pub(crate) fn json(&self) -> Value {
        let Self(message) = self;
        let severity = match text(&message["level"]) {
            "warning" => "warning",
            level if level.starts_with("error") => "error",
            _ => "note",
        };
        let title = text(&message["message"]).lines().next().unwrap_or_default();
        let rendered = strip_str(self.rendered().trim_end()).to_string();
        let mut json = json!({ "severity": severity, "message": title, "rendered": rendered });
        if let Some(code) = message["code"]["code"].as_str() {
            json["code"] = code.into();
        }

        let spans = list(&message["spans"]);
        let Some(primary) = spans.iter().find(|span| span["is_primary"] == true) else {
            return json;
        };
        let file = &outside_macros(primary)["file_name"];
        let mark = if starts_with_mark(text(file)) { BYTE_ORDER_MARK.len() as u64 } else { 0 };
        // Our format has one file to a message. `rendered` still shows the places in others.
        let is_here = |span: &Value| span["file_name"] == *file;
        let related = spans.iter().filter(|span| *span != primary && is_here(outside_macros(span)));
        let related = related
            .map(|span| json!({ "span": range(outside_macros(span), mark), "label": text(&span["label"]) }));

        let (mut notes, mut fixes) = (Vec::new(), Vec::new());
        for child in list(&message["children"]) {
            let spans = list(&child["spans"]);
            let is_edit = |span: &Value| is_here(span) && span["suggested_replacement"].is_string();
            if spans.is_empty() || !spans.iter().all(is_edit) {
                notes.push(&child["message"]);
                continue;
            }
            let edit = |span: &Value| json!({ "span": range(span, mark), "replacement": span["suggested_replacement"] });
            // rustc lists the edits of alternatives one after another, each from the same place.
            let same_start = |span: &Value| span["byte_start"] == spans[0]["byte_start"];
            for edits in spans.chunk_by(|_, next| !same_start(next)) {
                let edits = Value::from_iter(edits.iter().map(edit));
                fixes.push(json!({ "message": child["message"], "edits": edits }));
            }
        }

        json["file"] = file.clone();
        json["span"] = range(outside_macros(primary), mark);
        json["label"] = text(&primary["label"]).into();
        json["related"] = related.collect();
        json["notes"] = notes.into_iter().cloned().collect();
        json["fixes"] = fixes.into();
        json
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// The call in the user's own text, if `span` lies in what a macro made.
fn outside_macros(mut span: &Value) -> &Value {
    while span["expansion"].is_object() {
        span = &span["expansion"]["span"];
    }
    span
}

/// rustc's offsets count a byte-order mark, of `mark` bytes, and ours do not.
fn range(span: &Value, mark: u64) -> Value {
    let point = |end: &str| {
        let field = |name: &str| &span[format!("{name}_{end}")];
        let offset = field("byte").as_u64().unwrap_or_default().saturating_sub(mark);
        json!({ "line": field("line"), "column": field("column"), "offset": offset })
    };
    json!({ "start": point("start"), "end": point("end") })
}

fn starts_with_mark(file: &str) -> bool {
    let mut start = [0; BYTE_ORDER_MARK.len()];
    File::open(file).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == BYTE_ORDER_MARK
}
