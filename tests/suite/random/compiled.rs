//! Random programs, compiled in batches. Each runs in both forms, and `OOZLY_TEST_OPTIMISED=1` compiles
//! the tuned one with `-O`.

use std::ops::Range;

use oozly2rs::{Comments, Form, Source, Style, translate_as, watching};

use super::passes::{self, Rewrite, assert_exercised};
use super::print::{Spelling, interleave, streams};
use super::tree::{EMPTY, Program};
use super::{
    Generator, INPUT, endless, extremes, generate, idioms, interpret, known_draft, loops,
    quotients, resting, seeds, turns,
};
use crate::support::Batch;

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

/// Gives the Rust of the programs that were compared, after seeing that it has the `rewrites`.
fn compare_with_interpreter(
    seeds: Range<u64>,
    generate: Generator,
    rewrites: &[Rewrite],
) -> String {
    let mut batches = [(); 2].map(|()| Batch::new(REPORT));
    let (mut expectations, mut checked) = (Vec::new(), Vec::new());
    for seed in seeds.clone() {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut program = generate(&mut random);
        let outcome = interpret::run(&program, INPUT, seed);
        let text = interleave(&streams(&program, Spelling::Legal, &mut random), &mut random);
        let source = Source::new("test.oozm", &text);
        let styles = [Style::Plain(Comments::None), Style::Tuned];
        let forms = styles.map(|style| translate_as(&source, Form::Module, style).unwrap().rust);

        // A program that may never end is only linted.
        let is_run = outcome.is_known();
        checked.extend(is_run.then(|| passes::check(&program, &source, seed, &outcome)));
        let mut calls =
            if is_run { call(&program, &forms[0], seed) } else { "drop(program());".into() };
        (program.given, program.given_entries) = Default::default();
        if is_run && interpret::run(&program, INPUT, seed).is_known() {
            calls += &format!(
                "eprintln!(\"seed {seed}\"); crate::report_more({}, {INPUT:?});",
                prepared(&program, seed)
            );
        }
        batches
            .iter_mut()
            .zip(&forms)
            .for_each(|(batch, rust)| batch.add(&seed.to_string(), rust, &calls));
        expectations.extend(is_run.then_some((seed, forms.concat(), outcome)));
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
    // Some generators aim at faults and at loops with no end, so many of their programs stop early.
    assert!(far > seeds.count() / 4);
    assert_exercised(rewrites, &checked);
    expectations.into_iter().map(|(_, rust, _)| rust).collect()
}

#[test]
fn programs_of_any_shape_are_clean_and_agree_with_the_interpreter() {
    let rewrites = [("lower", "choice"), ("tuned words", "hand over")];
    compare_with_interpreter(seeds(0..24), generate::program, &rewrites);
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn idioms_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [
        ("comparisons", "<="),
        ("comparisons", "!="),
        ("comparisons", "&&"),
        ("comparisons", "||"),
        ("plain counting", "Counted loop"),
        ("plain branches", "else"),
        ("tuned words", "words"),
    ];
    let rust = compare_with_interpreter(seeds(0..35), idioms::program, &rewrites);
    // This one is the emitter's own choice, and cannot be seen in the IR.
    assert!(rust.contains("cell_of_pair("));
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn while_loops_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [
        ("while", "condition of a loop"),
        ("plain counting", "LiveInside loop"),
        ("plain division", "divide"),
        ("tuned host", "ForHost loop"),
        ("tuned words", "words"),
    ];
    compare_with_interpreter(seeds(0..35), loops::program, &rewrites);
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn endless_loops_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [
        ("search", "condition of a loop"),
        ("tuned endless", "is_endless"),
        ("tuned endless", "is_search_sure"),
        ("tuned endless", "make_successor_from"),
        ("tuned endless", "odd_start"),
        ("tuned endless", "host_sees_globals"),
    ];
    let rust = compare_with_interpreter(seeds(100..145), endless::program, &rewrites);
    assert!(rust.contains("is_endless(1") && rust.contains("is_endless(2"));
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn turns_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [("tuned turns", "start_turn"), ("tuned turns", "odd_start")];
    let rust = compare_with_interpreter(seeds(0..14), turns::program, &rewrites);
    assert!(rust.contains("forget_without_host_except(") && rust.contains("paged_mut::<"));
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn quotients_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [
        ("tuned quotients", "ample_product"),
        ("tuned words", "reduce_words"),
        ("tuned words", "reduce_to_floor"),
        ("tuned words", "reduce_towards_zero"),
    ];
    compare_with_interpreter(seeds(0..20), quotients::program, &rewrites);
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn resting_loops_and_their_near_misses_agree_with_the_interpreter() {
    let rewrites = [
        ("plain division", "try_divide"),
        ("plain rest", "break"),
        ("plain rest", "progress"),
        ("plain rest", "test for a quiet round"),
        ("plain counting", "Countless loop"),
        ("tuned words", "words"),
    ];
    compare_with_interpreter(seeds(0..35), resting::program, &rewrites);
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn extreme_programs_agree_with_the_interpreter() {
    let rewrites = [
        ("plain layout", "no privates"),
        ("plain layout", "part"),
        ("tuned layout", "part"),
        ("tuned words", "words"),
    ];
    compare_with_interpreter(seeds(0..12), extremes::program, &rewrites);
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
