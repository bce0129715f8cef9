//! The front end and the evaluator, as the playground's workers use them.
//!
//! A request and its answer are both JSON. `playground/src/engine/protocol.js` has their types.

mod analysis;
mod host;
mod offsets;

use oozly2rs::playground::{Accepted, Analysis, Comments, Source, Style};
use serde::Deserialize;
use serde_json::{Value, json};

use host::Channel;
use offsets::Offsets;

/// A recording is cut off after as many steps as `oozly2rs show --run` allows by default.
const MAX_STEPS: u64 = 100_000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Request {
    name: String,
    text: String,
    accepts_drafts: bool,
    #[serde(flatten)]
    task: Task,
}

#[derive(Deserialize)]
#[serde(tag = "task", rename_all = "camelCase")]
enum Task {
    Analyse { style: StyleName },
    Fix,
    Run { input: Vec<u8>, seed: u64 },
    Record { input: Vec<u8>, seed: u64 },
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum StyleName {
    All,
    Source,
    None,
    Tuned,
}

impl From<StyleName> for Style {
    fn from(name: StyleName) -> Self {
        match name {
            StyleName::All => Self::Plain(Comments::All),
            StyleName::Source => Self::Plain(Comments::Source),
            StyleName::None => Self::Plain(Comments::None),
            StyleName::Tuned => Self::Tuned,
        }
    }
}

fn answer(Request { name, text, accepts_drafts, task }: Request) -> Value {
    let source = Source::new(name, &text);
    let source = if accepts_drafts { source.draft() } else { source };
    match task {
        Task::Analyse { style } => analysis::report(source, style.into(), &Offsets::new(&text)),
        Task::Fix => analysis::strict_edits(&source, &Offsets::new(&text)),
        Task::Run { input, seed } => if_accepted(source, |program| run(program, &input, seed)),
        Task::Record { input, seed } => if_accepted(
            source,
            |program| json!({ "ending": "recorded", "page": program.page(input, seed, MAX_STEPS) }),
        ),
    }
}

fn if_accepted(source: Source, action: impl FnOnce(Accepted) -> Value) -> Value {
    Analysis::new(source).accepted().map_or_else(|| json!({ "ending": "rejected" }), action)
}

fn run(program: Accepted, input: &[u8], seed: u64) -> Value {
    let remark = |line| Channel::Remarks.send(format!("{line}\n").as_bytes());
    match program.run(input, seed, Channel::Output, &remark, &host::give_turn) {
        Ok(()) => json!({ "ending": "halted" }),
        Err(error) => json!({ "ending": "faulted", "fault": error.to_string() }),
    }
}
