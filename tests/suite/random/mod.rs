//! Random well-typed programs, compiled in batches, against a plain interpreter.
//!
//! The tree here is the tests' own, so the front end is tested along with the emitter and the
//! runtime. Each program runs in both forms. `OOZLY_TEST_SEEDS=FIRST..END` tries other programs than
//! the usual ones, and `OOZLY_TEST_OPTIMISED=1` compiles the tuned form with `-O`.

mod endless;
mod generate;
mod idioms;
mod interpret;
mod loops;
mod print;
mod tree;

use std::ops::Range;

use oozly2rs::{Comments, Form, Source, Style, translate, translate_as, watching};

use crate::support::{Batch, module};
use interpret::Ending;
use print::{Spelling, interleave, streams};
use tree::{EMPTY, Program};

const INPUT: &str = "A\u{0}é\u{10FFFF}7";

type Generator = fn(&mut fastrand::Rng) -> Program;

const GENERATORS: [Generator; 4] =
    [generate::program, idioms::program, loops::program, endless::program];

pub fn seeds(usual: Range<u64>) -> Range<u64> {
    let chosen = std::env::var("OOZLY_TEST_SEEDS").ok();
    let ends = chosen.as_ref().and_then(|chosen| chosen.split_once(".."));
    ends.map_or(usual, |(first, end)| first.parse().unwrap()..end.parse().unwrap())
}

/// `report` prints what became of a program on one line, as `Outcome::line` does. `report_more` runs
/// it with no host, and then with a trace. The interpreter has no word on those, but both forms must
/// say the same.
const REPORT: &str = r#"
pub fn report<G: std::fmt::Debug + Default>(program: oozly_rt::Program<G>, input: &str, give: impl Fn(&mut G)) {
    let (mut globals, mut output) = (G::default(), Vec::new());
    give(&mut globals);
    let result = program.with_globals(&mut globals).run_with(input.as_bytes(), &mut output);
    let _ = result.as_ref().inspect_err(|error| eprintln!("{error}, in {:?}", error.dynast()));
    let ending = result.map_or_else(|error| format!("{:?}", error.kind()), |()| "Halt".into());
    let state = format!("{globals:?}");
    let state: Vec<_> = state.split_whitespace().filter(|word| !word.contains('_')).collect();
    println!("{output:?} {} {}", ending.split('(').next().unwrap(), state.join(" "));
}
pub fn report_more<G: Default>(program: oozly_rt::Program<G>, input: &str) {
    eprintln!("{:?}", program.run_str(input).map_err(|error| (error.output().to_vec(), error)));
    eprintln!("{:?}", program.trace().run_str(input));
}"#;

/// The call that runs `program` as the interpreter does, given its `rust`.
fn call(program: &Program, rust: &str, seed: u64) -> String {
    let field = |index: usize| {
        let start = rust.find(&format!("pub g_{index}_")).unwrap() + "pub ".len();
        format!("globals.{}", rust[start..].split(':').next().unwrap())
    };
    let integers = (program.given.iter())
        .map(|(name, value)| format!("{} = \"{value}\".parse().unwrap();", field(name.index)));
    let entries = (program.given_entries.iter())
        .map(|(index, value)| format!("{}.set({index}, {value});", field(EMPTY)));
    let give: String = integers.chain(entries).collect();
    let parameter = if give.is_empty() { "_" } else { "globals" };
    format!("crate::report({}, {INPUT:?}, |{parameter}| {{ {give} }});", prepared(program, seed))
}

fn prepared(program: &Program, seed: u64) -> String {
    format!("program().seed({seed}).max_dynasts({})", program.max_dynasts)
}

fn is_known(outcome: &interpret::Outcome) -> bool {
    !matches!(outcome.ending, Ending::Unpredictable | Ending::TooMuchWork)
}

/// Each of `signs` has to be in the code of some program that was compared, in one form or the other.
fn compare_with_interpreter(seeds: Range<u64>, generate: Generator, signs: &[&str]) {
    let (mut batches, mut expectations) = ([(); 2].map(|()| Batch::new(REPORT)), Vec::new());
    for seed in seeds.clone() {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = generate(&mut random);
        let outcome = interpret::run(&program, INPUT, seed);
        let text = interleave(&streams(&program, Spelling::Legal, &mut random), &mut random);
        let styles = [Style::Plain(Comments::None), Style::Tuned];
        let forms = styles.map(|style| {
            translate_as(&Source::new("test.oozm", &text), Form::Module, style).unwrap().rust
        });
        // A program that the interpreter gave up on may never end, so it is only linted.
        let mut calls = if is_known(&outcome) {
            call(&program, &forms[0], seed)
        } else {
            "drop(program());".into()
        };
        (program.given, program.given_entries) = Default::default();
        if is_known(&outcome) && is_known(&interpret::run(&program, INPUT, seed)) {
            calls += &format!(
                "eprintln!(\"seed {seed}\"); crate::report_more({}, {INPUT:?});",
                prepared(&program, seed)
            );
        }
        batches
            .iter_mut()
            .zip(&forms)
            .for_each(|(batch, rust)| batch.add(&seed.to_string(), rust, &calls));
        expectations.extend(is_known(&outcome).then_some((seed, forms.concat(), outcome)));
    }
    batches.iter().for_each(|batch| batch.lint("2021"));

    let flags: &[&str] =
        if std::env::var_os("OOZLY_TEST_OPTIMISED").is_some() { &["-O"] } else { &[] };
    let [plain, tuned] = [batches[0].finish(&[]), batches[1].finish(flags)];
    for (form, report) in [("plain", plain.succeeded()), ("tuned", tuned.succeeded())] {
        assert_eq!(report.lines().count(), expectations.len());
        for (line, (seed, rust, outcome)) in report.lines().zip(&expectations) {
            assert_eq!(line, outcome.line(), "seed {seed}, in the {form} form:\n{rust}");
        }
    }
    plain
        .errors
        .split("seed ")
        .zip(tuned.errors.split("seed "))
        .for_each(|(plain, tuned)| assert_eq!(plain, tuned));

    let far = expectations.iter().filter(|(.., outcome)| outcome.steps > 200).count();
    let drawing = expectations.iter().filter(|(.., outcome)| outcome.draws > 0).count();
    println!("{} programs compared; {far} get far, and {drawing} draw", expectations.len());
    assert!(far > seeds.count() / 2);
    for sign in signs {
        let count = expectations.iter().filter(|(_, rust, _)| rust.contains(sign)).count();
        println!("{count} have `{sign}`");
        assert!(count > 0, "no program has `{sign}`");
    }
}

#[test]
fn compiled_programs_are_clean_and_agree_with_the_interpreter() {
    compare_with_interpreter(
        seeds(0..35),
        generate::program,
        &["_words_", "_part_", "random_number()"],
    );
}

#[test]
fn idioms_and_their_near_misses_agree_with_the_interpreter() {
    let signs = [
        " <= ",
        " != ",
        " && ",
        " || ",
        "} else {",
        "for _",
        "exists_dynast(2 *",
        "holds_index(",
        "cell_of_pair(",
        "_words_",
    ];
    compare_with_interpreter(seeds(0..35), idioms::program, &signs);
}

#[test]
fn while_loops_and_their_near_misses_agree_with_the_interpreter() {
    let signs = [
        "while rounds",
        "while primes",
        "rt.divide(",
        "skip_spare_rounds",
        "= Prime::TWO",
        "primes_for_host",
        "_words_",
    ];
    compare_with_interpreter(seeds(0..35), loops::program, &signs);
}

#[test]
fn endless_loops_and_their_near_misses_agree_with_the_interpreter() {
    let signs = [
        "while primes",
        "is_endless(1",
        "is_endless(2",
        "is_search_sure",
        "make_successor_from",
        "odd_start",
        "host_sees_globals",
    ];
    compare_with_interpreter(seeds(100..145), endless::program, &signs);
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

/// A program of any kind, as a draft too, if the interpreter knows what becomes of it.
fn known_draft(seed: u64) -> Option<(Program, String, interpret::Outcome)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let program = GENERATORS[seed as usize % GENERATORS.len()](&mut random);
    let outcome = interpret::run(&program, INPUT, seed);
    let text = interleave(&streams(&program, Spelling::Natural, &mut random), &mut random);
    is_known(&outcome).then_some((program, text, outcome))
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
    seeds(5_000..5_060).filter_map(case).collect()
}

#[test]
fn a_watched_program_reports_the_interpreter_s_assignments_and_prints_the_same() {
    let (mut batch, mut lines, mut assignments) = (Batch::new(REPORT), Vec::new(), Vec::new());
    for seed in seeds(4_000..4_030) {
        if let Some((program, text, outcome)) = known_draft(seed) {
            let source = Source::new("test.oozm", text).draft();
            let rust = watching::translate(&source, Form::Module, &["all".into()]).unwrap().rust;
            batch.add(&seed.to_string(), &rust, &call(&program, &rust, seed));
            lines.push(outcome.line());
            assignments.extend(outcome.assignments.into_iter().map(|change| (seed, change)));
        }
    }
    let finished = batch.finish(&[]);
    assert_eq!(Vec::from_iter(finished.succeeded().lines()), lines);
    let reports = finished.errors.lines().filter_map(|line| {
        let (start, rest) = line.split_once(": dynast ")?.1.split_once('x')?;
        Some(start.to_string() + rest.split_once('/')?.1.split_inclusive('{').next()?)
    });
    let reports = Vec::from_iter(reports);
    for (report, (seed, assignment)) in reports.iter().zip(&assignments) {
        assert_eq!(report, assignment, "seed {seed}");
    }
    assert!(reports.len() == assignments.len() && reports.len() > 1_000);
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
    for seed in seeds(1_000..1_150) {
        let mut random = fastrand::Rng::with_seed(seed);
        let streams = streams(&generate::program(&mut random), Spelling::Legal, &mut random);
        let in_turn: Vec<_> = streams.iter().map(|lexemes| lexemes.join("\n")).collect();
        let interleaved = interleave(&streams, &mut random);
        assert_eq!(behaviour(&interleaved), behaviour(&in_turn.join("{@+}{@>}")), "seed {seed}");
    }
}

#[test]
fn a_naturally_written_program_is_the_strict_one_as_a_draft_and_once_fixed() {
    for seed in seeds(2_000..2_100) {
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
