//! One open document, with places in it as offsets.

use std::process::Command;

use serde_json::{Value, json};

use super::client::{Client, URI};
use crate::support::oozly2rs;

pub struct Editor {
    pub client: Client,
    pub text: String,
    pub messages: Vec<Value>,
}

/// `OOZLY_TEST_TOOL` names an optimised command, for the tests that need one.
pub fn tool() -> Command {
    std::env::var_os("OOZLY_TEST_TOOL").map_or_else(oozly2rs, Command::new)
}

impl Editor {
    pub fn new(text: &str) -> Self {
        let features = json!({
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": { "codeActionLiteralSupport": {}, "isPreferredSupport": true },
        });
        Self::with(text, json!({ "capabilities": { "textDocument": features } }))
    }

    pub fn with(text: &str, initialize: Value) -> Self {
        let (mut client, _) = Client::start(tool(), initialize);
        Self { messages: client.open_as(URI, "oozly", text), client, text: text.into() }
    }

    pub fn replace(&mut self, text: &str) {
        (self.messages, self.text) =
            (self.client.change(2, json!([{ "text": text }])), text.into());
    }

    /// In UTF-16, in a text whose lines end in LF.
    pub fn position(&self, offset: usize) -> Value {
        let before = &self.text[..offset];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
    }

    pub fn offset(&self, position: &Value) -> usize {
        let [line, character] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = self.text.split_inclusive('\n').take(line).map(str::len).sum();
        let units: Vec<_> = self.text[start..].encode_utf16().take(character).collect();
        let before = String::from_utf16(&units).unwrap();
        assert!(
            units.len() == character && !before.contains('\n'),
            "{position} is not in the text"
        );
        start + before.len()
    }

    pub fn slice(&self, range: &Value) -> &str {
        &self.text[self.offset(&range["start"])..self.offset(&range["end"])]
    }

    /// The offset of the `^` in `place`, the rest of which is in the text.
    #[track_caller]
    pub fn find(&self, place: &str) -> usize {
        self.text.find(&place.replace('^', "")).unwrap() + place.find('^').unwrap()
    }

    /// Fit for any request.
    pub fn parameters(&self, offset: usize) -> Value {
        let position = self.position(offset);
        json!({
            "textDocument": { "uri": URI },
            "position": position,
            "range": { "start": position, "end": position },
            "context": { "diagnostics": [], "includeDeclaration": true },
        })
    }

    #[track_caller]
    pub fn ask(&mut self, method: &str, offset: usize) -> Value {
        self.client.ask(&format!("textDocument/{method}"), self.parameters(offset))
    }

    pub fn rename(&mut self, offset: usize, name: &str) -> Result<String, String> {
        let mut parameters = self.parameters(offset);
        parameters["newName"] = name.into();
        let response = self.client.exchange("textDocument/rename", parameters);
        match response.get("result") {
            Some(edit) => Ok(self.after(edit)),
            None => {
                assert_eq!(response["error"]["code"], -32803, "{response}");
                Err(response["error"]["message"].as_str().unwrap().into())
            }
        }
    }

    /// The label of each completion, and the text once it is taken.
    pub fn completions(&mut self, offset: usize) -> Vec<(String, String)> {
        let list = self.ask("completion", offset);
        let taken = |item: &Value| {
            let edits =
                item["additionalTextEdits"].as_array().unwrap().iter().chain([&item["textEdit"]]);
            (item["label"].as_str().unwrap().into(), self.edited(edits.collect()))
        };
        list["items"].as_array().into_iter().flatten().map(taken).collect()
    }

    /// The text after a workspace edit.
    pub fn after(&self, edit: &Value) -> String {
        self.edited(edit["changes"][URI].as_array().unwrap().iter().collect())
    }

    fn edited(&self, mut edits: Vec<&Value>) -> String {
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let (mut text, mut done) = (String::new(), 0);
        for edit in edits {
            text.extend([
                &self.text[done..self.offset(&edit["range"]["start"])],
                edit["newText"].as_str().unwrap(),
            ]);
            done = self.offset(&edit["range"]["end"]);
        }
        text + &self.text[done..]
    }
}
