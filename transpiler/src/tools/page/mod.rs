//! A program, its Rust and perhaps a run of it, as the data of one web page.
//!
//! `templates/files/page/data.js` states the types of that data. Everything in it is plain text or a
//! number, and the page's script never takes any of it for markup.

mod automaton;
mod conditions;
mod links;
mod pieces;
mod recording;
mod text;
mod variables;

use serde_json::{Value, json};

use crate::driver::back_end;
use crate::front_end::analysis::Facts;
use crate::front_end::source::{Source, printable};
use crate::front_end::tree::Program;
use crate::middle::style::Style;
use crate::output::Form;
use crate::output::source_map::SourceMap;
use links::Links;
use pieces::Pieces;

pub(crate) use pieces::class;
pub(crate) use recording::Recording;

/// A translation. The pieces of the source and the lines of the Rust that go together have one number.
pub struct LinkedRust {
    /// What the command would print.
    pub text: String,
    /// For each lexeme, comment and pragma.
    pub links_of_pieces: Vec<Option<usize>>,
    /// For each line of the text.
    pub links_of_lines: Vec<Option<usize>>,
}

pub(crate) fn linked_rust(
    program: &Program,
    facts: &Facts,
    source: &Source,
    style: Style,
) -> LinkedRust {
    let (text, _, Links { of_pieces, of_lines }) = translated(program, facts, source, style);
    LinkedRust { text, links_of_pieces: of_pieces, links_of_lines: of_lines }
}

fn translated(
    program: &Program,
    facts: &Facts,
    source: &Source,
    style: Style,
) -> (String, Pieces, Links) {
    let mut map = SourceMap::default();
    let rust = back_end(program, facts, source, Form::Program, style, Some(&mut map));
    let pieces = Pieces::new(program, source);
    let links = Links::new(&map, program, &pieces, &rust);
    (rust, pieces, links)
}

pub(crate) fn html(
    program: &Program,
    facts: &Facts,
    source: &Source,
    recording: Option<&Recording>,
) -> String {
    let (rust, pieces, links) = translated(program, facts, source, Style::default());
    let dynasts = program.dynasts.iter().map(|dynast| {
        let privates: Vec<_> = dynast.privates.iter().map(|id| id.index()).collect();
        json!({ "label": dynast.label.digits(), "heading": links.site(dynast.heading, &pieces), "privates": privates })
    });
    let (variables, automata) = variables::describe(program, source);
    let data = json!({
        "name": printable(source.file_name()),
        "pieces": pieces.json(source, &links),
        "streamCount": program.streams.len(),
        "rust": rust,
        "rustLinks": links.of_lines,
        "variables": variables,
        "automata": automata,
        "dynasts": Value::from_iter(dynasts),
        "run": recording.map(|recording| recording.json(program, facts, source, &pieces, &links)),
    });
    oozly_templates::page(&data.to_string())
}
