//! Random well-typed programs, against a plain interpreter.
//!
//! The tree here is the tests' own, so the front end is tested along with everything after it.
//! `OOZLY_TEST_SEEDS=FIRST..END` tries other programs than the usual ones, whose seeds are all below
//! 10,000.

mod compiled;
mod endless;
mod extremes;
mod generate;
mod idioms;
mod interpret;
mod loops;
mod passes;
mod print;
mod quotients;
mod resting;
mod tree;
mod turns;

use std::ops::Range;

use oozly2rs::{Form, Source, translate};

use crate::support::module;
use print::{Spelling, interleave, streams};
use tree::Program;

const INPUT: &str = "A\u{0}é\u{10FFFF}7";

type Generator = fn(&mut fastrand::Rng) -> Program;

const GENERATORS: [Generator; 8] = [
    generate::program,
    idioms::program,
    loops::program,
    endless::program,
    extremes::program,
    resting::program,
    turns::program,
    quotients::program,
];

pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let chosen = std::env::var("OOZLY_TEST_SEEDS").ok();
    let ends = chosen.as_ref().and_then(|chosen| chosen.split_once(".."));
    ends.map_or(usual, |(first, end)| first.parse().unwrap()..end.parse().unwrap())
}

pub fn strict_program(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    interleave(&streams(&idioms::program(&mut random), Spelling::Legal, &mut random), &mut random)
}

pub fn strict_program_of_any_kind(seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let program = GENERATORS[seed as usize % GENERATORS.len()](&mut random);
    interleave(&streams(&program, Spelling::Legal, &mut random), &mut random)
}

/// A program of any kind, as a draft too, if the interpreter has run every round of it to the end.
fn known_draft(seed: u64) -> Option<(Program, String, interpret::Outcome)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let program = GENERATORS[seed as usize % GENERATORS.len()](&mut random);
    let outcome = interpret::run(&program, INPUT, seed);
    let text = interleave(&streams(&program, Spelling::Natural, &mut random), &mut random);
    (outcome.is_known() && !outcome.has_rested).then_some((program, text, outcome))
}

/// Drafts that take nothing from a host, and what the interpreter makes of them, for the browser's tests.
pub fn cases_for_the_page() -> Vec<serde_json::Value> {
    let case = |seed| {
        let (program, text, outcome) = known_draft(seed)?;
        let interpret::Outcome { ending, states, assignments, output, .. } = outcome;
        (program.given.is_empty() && program.given_entries.is_empty()).then(|| serde_json::json!({
            "seed": seed, "text": text, "input": INPUT, "states": states, "assignments": assignments.len(),
            "ending": format!("{ending:?}"), "output": String::from_utf8(output).ok(),
        }))
    };
    seeds(5_000..5_080).filter_map(case).collect()
}

#[test]
fn every_lexeme_is_quoted_once_and_in_order() {
    for seed in seeds(3_000..3_060) {
        let mut random = fastrand::Rng::with_seed(seed);
        let generate = GENERATORS[seed as usize % GENERATORS.len()];
        let streams = streams(&generate(&mut random), Spelling::Legal, &mut random);
        let rust = module(interleave(&streams, &mut random));
        let quotes = rust.lines().filter_map(|line| line.trim_start().strip_prefix("// > "));
        // The streams that only declare globals come first.
        let (dynasts, globals): (Vec<_>, Vec<_>) =
            streams.iter().partition(|stream| stream.contains(&"dynast".into()));
        let mut quoted =
            quotes.collect::<String>().replace("// {@-}", "").replace(' ', "").into_bytes();
        let mut written = globals
            .into_iter()
            .chain(dynasts)
            .flatten()
            .cloned()
            .collect::<String>()
            .replace(' ', "")
            .into_bytes();
        // A part is printed after its caller.
        if rust.contains("_part_") {
            quoted.sort_unstable();
            written.sort_unstable();
        }
        assert!(quoted == written, "seed {seed}:\n{rust}");
    }
}

/// The statements of a translation, less the source positions and the quoted text.
fn behaviour(text: &str) -> String {
    behaviour_of(&module(text))
}

pub fn behaviour_of(rust: &str) -> String {
    let code: String = rust.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
    let code = code.replace([' ', ',', '{', '}'], "");
    let mut pieces = code.split("at(");
    let first = pieces.next().unwrap().to_string();
    pieces.fold(first, |code, piece| {
        code + piece.trim_start_matches(|digit: char| digit.is_ascii_digit())
    })
}

#[test]
fn any_interleaving_of_the_same_streams_gives_the_same_code() {
    for seed in seeds(1_000..1_030) {
        let mut random = fastrand::Rng::with_seed(seed);
        let streams = streams(&generate::program(&mut random), Spelling::Legal, &mut random);
        let in_turn: Vec<_> = streams.iter().map(|lexemes| lexemes.join("\n")).collect();
        let interleaved = interleave(&streams, &mut random);
        assert_eq!(behaviour(&interleaved), behaviour(&in_turn.join("{@+}{@>}")), "seed {seed}");
    }
}

#[test]
fn a_naturally_written_program_is_the_strict_one_as_a_draft_and_once_fixed() {
    for seed in seeds(2_000..2_020) {
        let program = generate::program(&mut fastrand::Rng::with_seed(seed));
        let [legal, natural] = [Spelling::Legal, Spelling::Natural].map(|spelling| {
            let mut random = fastrand::Rng::with_seed(seed);
            interleave(&streams(&program, spelling, &mut random), &mut random)
        });
        let fix = |text: &[u8]| oozly2rs::fix(&Source::new("test.oozm", text)).unwrap().contents;
        let fixed = fix(natural.as_bytes());
        assert_eq!(
            behaviour(str::from_utf8(&fixed).unwrap()),
            behaviour(&legal),
            "seed {seed}:\n{natural}"
        );
        assert_eq!(fix(&fixed), fixed, "seed {seed}");
        let draft = translate(&Source::new("test.oozm", &natural).draft(), Form::Module).unwrap();
        assert_eq!(behaviour_of(&draft.rust), behaviour(&legal), "seed {seed}:\n{natural}");
    }
}
