//! What holds at any place in any program.

use std::fs;

use fastrand::Rng;
use oozly2rs::{Source, check};
use serde_json::json;

use super::editor::Editor;
use crate::random::{seeds, strict_program};
use crate::support::{Run, files_in, oozly2rs};

const AT_A_PLACE: [&str; 8] = [
    "completion",
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "codeAction",
    "inlayHint",
];

fn examples() -> Vec<String> {
    files_in("examples", "oozm").iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

fn places(text: &str) -> Vec<usize> {
    (0..=text.len()).filter(|&offset| text.is_char_boundary(offset)).collect()
}

#[track_caller]
fn assert_accepted(text: &str, edit: &str) {
    let messages = check(&Source::new("", text));
    assert!(!messages.has_errors(), "after {edit}:\n{text}\n{messages}");
}

/// The grouping of each dynast, with each variable as its place among the declarations.
fn meaning(text: &str) -> Vec<String> {
    let explained = oozly2rs().args(["explain", "-"]).run_on(text).succeeded();
    let (variables, dynasts) =
        explained.split_once("\nVARIABLES\n").unwrap().1.split_once("\nDYNASTS\n").unwrap();
    let dynasts = dynasts.split("\nLOOPS\n").next().unwrap();
    let mut dynasts = dynasts.replace("/dynast", "").replace("/countably/many", "");
    for (index, name) in variables.lines().filter(|line| line.starts_with('/')).enumerate() {
        dynasts = dynasts.replace(name, &format!("v{index}"));
    }
    dynasts.replace('(', " ( ").replace(')', " ) ").split_whitespace().map(String::from).collect()
}

fn try_edits(seeds: std::ops::Range<u64>) {
    let (examples, mut editor) = (examples(), Editor::new(""));
    let warned =
        "VARIABLES ARE i /x*/. dynast(1) <-> write 1 + (.minus /x**/ + (.2.).) * 3".to_string();
    let (mut completions, mut renames, mut actions) = (0, 0, 0);
    for seed in seeds.clone() {
        let mut random = Rng::with_seed(seed);
        editor.replace(&match seed % 8 {
            0 => strict_program(seed),
            1 => warned.clone(),
            _ => random.choice(&examples).unwrap().clone(),
        });
        let offset = random.choice(places(&editor.text)).unwrap();
        for (label, text) in editor.completions(offset) {
            assert_accepted(&text, &format!("completing `{label}` at {offset}"));
            completions += 1;
        }
        for message in editor.messages.clone() {
            for action in editor
                .ask("codeAction", editor.offset(&message["range"]["start"]))
                .as_array()
                .unwrap()
            {
                assert_accepted(&editor.after(&action["edit"]), &action["title"].to_string());
                actions += 1;
            }
        }
        let slash =
            random.choice(Vec::from_iter(editor.text.match_indices("*/"))).map_or(0, |(at, _)| at);
        let name = random
            .choice(["fresh", "/(ab|c)*d/", "n", "p*", "empty", "am a wimp", "g 1x*"])
            .unwrap();
        if let Ok(text) = editor.rename(slash, name) {
            assert_accepted(&text, &format!("renaming to `{name}` at {slash}"));
            assert_eq!(meaning(&text), meaning(&editor.text), "{text}");
            renames += 1;
        }
    }
    println!("{completions} completions, {renames} renames, {actions} actions");
    assert!(
        completions > seeds.clone().count()
            && renames > seeds.clone().count() / 4
            && actions > seeds.count() / 8
    );
}

#[test]
fn an_edit_leaves_an_accepted_program_accepted_and_a_rename_keeps_its_meaning() {
    try_edits(seeds(0..24));
}

#[test]
#[ignore = "long; .ci/editors runs it"]
fn so_do_many_more_edits() {
    try_edits(seeds(100..1_600));
}

/// `chosen` picks the places to ask about, given the lengths of the example and of its prefix.
fn ask_about_prefixes(step: usize, chosen: fn(usize, usize, usize) -> bool) {
    let (mut editor, mut answers) = (Editor::new(""), 0);
    for example in examples() {
        for end in places(&example).into_iter().rev().step_by(step) {
            editor.replace(&example[..end]);
            for method in ["documentSymbol", "semanticTokens/full"] {
                assert_ne!(editor.ask(method, 0), json!(null));
            }
            for offset in places(&editor.text)
                .into_iter()
                .filter(|&offset| chosen(example.len(), end, offset))
            {
                AT_A_PLACE.iter().for_each(|method| drop(editor.ask(method, offset)));
                let _ = editor.rename(offset, "other");
                answers += AT_A_PLACE.len() + 1;
            }
        }
    }
    println!("{answers} answers");
    assert!(answers > 1_000);
}

#[test]
fn every_request_about_an_unfinished_example_is_answered() {
    ask_about_prefixes(293, |_, end, offset| end - offset < 2 || (end + offset) % 401 == 0);
}

/// Every place in every prefix of the longer ones would take hours.
#[test]
#[ignore = "long; .ci/editors runs it"]
fn so_is_every_request_about_every_prefix() {
    ask_about_prefixes(1, |whole, end, offset| {
        whole < 400 || end - offset < 4 || (end + offset) % 307 == 0
    });
}
