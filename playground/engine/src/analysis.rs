//! What the editor is told about a text.

use oozly2rs::playground::{self, Analysis, Edit, Fix, Label, Message, Source, Style};
use serde_json::{Value, json};

use crate::offsets::Offsets;

/// The text's pieces and messages, and its Rust if it is accepted.
pub(crate) fn report(source: Source, style: Style, offsets: &Offsets) -> Value {
    let analysis = Analysis::new(source);
    let pieces =
        analysis.pieces().map(|(range, kind)| offsets.placed(&range, json!({ "kind": kind })));
    let messages = analysis.messages().map(|each| message(&each, offsets));
    let translation = analysis.accepted().map(|program| {
        let rust = program.rust(style);
        json!({
            "rust": rust.text,
            "linksOfPieces": rust.links_of_pieces,
            "linksOfLines": rust.links_of_lines,
            "needsFixing": program.needs_fixing(),
        })
    });
    json!({
        "pieces": Value::from_iter(pieces),
        "messages": Value::from_iter(messages),
        "translation": translation,
    })
}

pub(crate) fn strict_edits(source: &Source, offsets: &Offsets) -> Value {
    match playground::strict_edits(source) {
        Ok(list) => json!({ "edits": edits(&list, offsets) }),
        Err(title) => json!({ "obstacle": title }),
    }
}

fn message(message: &Message, offsets: &Offsets) -> Value {
    let label = |label: &Label| offsets.placed(&label.range, json!({ "text": label.text }));
    let fix = |fix: &Fix| json!({ "advice": fix.advice, "edits": edits(&fix.edits, offsets) });
    json!({
        "severity": if message.is_error { "error" } else { "warning" },
        "code": message.code,
        "title": message.title,
        "primary": label(&message.primary),
        "related": Value::from_iter(message.related.iter().map(label)),
        "notes": message.notes,
        "fixes": Value::from_iter(message.fixes.iter().map(fix)),
        "explanation": message.explanation,
    })
}

fn edits(edits: &[Edit], offsets: &Offsets) -> Value {
    let edit = |edit: &Edit| offsets.placed(&edit.range, json!({ "insert": edit.replacement }));
    edits.iter().map(edit).collect()
}
