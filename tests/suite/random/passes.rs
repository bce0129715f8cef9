//! Random programs, evaluated after every pass. This needs no rustc, so it can try many.

use std::collections::BTreeSet;

use oozly_rt::{Array, Int};
use oozly2rs::Source;
use oozly2rs::stages::{self, Given, Settings, Stage, Value};

use super::interpret::{self, Ending, Outcome};
use super::print::{Spelling, interleave, streams};
use super::tree::{EMPTY, Program, TYPES};
use super::{GENERATORS, INPUT, seeds};

/// A pass, and a kind of statement or expression that it has made more of.
pub type Rewrite<Text = &'static str> = (Text, Text);

pub type Rewrites = BTreeSet<Rewrite<String>>;

/// Panics, with the name of the pass, at the first stage that does not do what the interpreter does.
/// Gives the rewrites that the passes have made.
pub fn check(program: &Program, source: &Source, seed: u64, expected: &Outcome) -> Rewrites {
    let stages = stages::of(source).unwrap();
    let settings = Settings {
        seed: Some(seed),
        max_dynasts: Some(program.max_dynasts),
        ..Settings::default()
    };
    let text = || oozly2rs::embedding::text(source);

    let given = given_by_host(program);
    let hosted = Settings { host_sees_globals: true, ..settings };
    for stage in &stages {
        let Some(run) = run(stage, hosted, &given, expected) else {
            continue;
        };
        let line = format!("{} Globals {{ {} }}", start_of_line(&run), globals(&run.globals));
        assert!(
            line == expected.line(),
            "seed {seed}, after `{}`:\n{line}\n{}\n{}",
            stage.pass,
            expected.line(),
            text()
        );
    }

    // With no host, the tuned form may drop more. With a trace, every stage must tell the same story.
    let alone = Program { given: Vec::new(), given_entries: Vec::new(), ..program.clone() };
    let expected = interpret::run(&alone, INPUT, seed);
    for is_traced in [false, true].into_iter().filter(|_| expected.is_known()) {
        let mut first_remarks = None;
        for stage in &stages {
            let settings = Settings { is_traced, ..settings };
            let Some(run) = run(stage, settings, &Given::default(), &expected) else {
                continue;
            };
            let place =
                || format!("seed {seed}, with no host, after `{}`:\n{}", stage.pass, text());
            assert_eq!(
                start_of_line(&run),
                format!("{:?} {:?}", expected.output, expected.ending),
                "{}",
                place()
            );
            let fault = run.result.and_then(Result::err).map(|error| error.to_string());
            let remarks = (run.remarks, fault);
            assert_eq!(
                first_remarks.get_or_insert_with(|| remarks.clone()),
                &remarks,
                "{}",
                place()
            );
        }
    }
    rewrites(&stages)
}

/// `None` if the stage is still going round a loop that the interpreter has left at rest. It may,
/// until the pass that ends such loops.
fn run(
    stage: &Stage,
    settings: Settings,
    given: &Given,
    expected: &Outcome,
) -> Option<stages::Outcome> {
    let may_go_on = expected.has_rested && !stage.has_been_through("rest");
    // A loop in words may be entered several times in one round, and a quiet round may be found late.
    let factor = if may_go_on { 3 } else { 100 };
    let run = stage.run(settings, given, INPUT, factor * expected.rounds + 100);
    (run.result.is_some() || !may_go_on).then_some(run)
}

fn given_by_host(program: &Program) -> Given {
    let field = |index| format!("g_{index}_");
    let numbers =
        program.given.iter().map(|(name, value)| (field(name.index), Int::from(value.clone())));
    let mut array = Array::default();
    for &(index, value) in &program.given_entries {
        array.set(index, value);
    }
    Given { numbers: numbers.collect(), arrays: vec![(field(EMPTY), array)] }
}

/// The output and the ending, as [`Outcome::line`] has them.
fn start_of_line(run: &stages::Outcome) -> String {
    let ending = match &run.result {
        None => "no end".into(),
        Some(Ok(())) => format!("{:?}", Ending::Halt),
        Some(Err(error)) => format!("{:?}", error.kind()),
    };
    format!("{:?} {}", run.output, ending.split('(').next().unwrap())
}

fn globals(values: &[Value]) -> String {
    let shown = |(value, ty): (&Value, char)| match value {
        Value::Number(number) => number.to_string(),
        Value::Array(array) => format!("{array:?}"),
        Value::Logic(holds) => interpret::show_logic(ty, *holds),
    };
    // The last of all may be the confession of a wimp.
    Vec::from_iter(values.iter().zip(TYPES.chars().chain(['i'])).map(shown)).join(", ")
}

fn rewrites(stages: &[Stage]) -> Rewrites {
    let mut rewrites = BTreeSet::new();
    for stage in stages {
        let before = stage.follows.map(|index| &stages[index].census);
        for (kind, count) in &stage.census {
            if *count > before.and_then(|census| census.get(kind).copied()).unwrap_or(0) {
                rewrites.insert((stage.pass.clone(), kind.clone()));
            }
        }
    }
    rewrites
}

/// Each of the `wanted` rewrites has to have been made in some program that was compared.
pub fn assert_exercised(wanted: &[Rewrite], checked: &[Rewrites]) {
    for &(pass, kind) in wanted {
        let rewrite = (pass.to_string(), kind.to_string());
        let count = checked.iter().filter(|rewrites| rewrites.contains(&rewrite)).count();
        println!("in {count}, `{pass}` has made more `{kind}`");
        assert!(count > 0, "in no program has `{pass}` made more `{kind}`");
    }
}

#[test]
fn every_pass_keeps_the_meaning_of_random_programs() {
    let (seeds, mut checked) = (seeds(6_000..6_072), Vec::new());
    for seed in seeds.clone() {
        let mut random = fastrand::Rng::with_seed(seed);
        let program = GENERATORS[seed as usize % GENERATORS.len()](&mut random);
        let text = interleave(&streams(&program, Spelling::Natural, &mut random), &mut random);
        let source = Source::new("test.oozm", text).draft();
        let expected = interpret::run(&program, INPUT, seed);
        if expected.is_known() {
            checked.push(check(&program, &source, seed, &expected));
        } else {
            // It may never end, so the verifier has the only word on it.
            stages::of(&source).unwrap();
        }
    }
    println!("{} programs compared", checked.len());
    assert!(checked.len() > seeds.count() / 2);
    assert_exercised(
        &[
            ("comparisons", "<="),
            ("updates", "update"),
            ("while", "condition of a loop"),
            ("search", "condition of a loop"),
            ("plain counting", "Counted loop"),
            ("plain division", "divide"),
            ("plain rest", "break"),
            ("plain rest", "test for a quiet round"),
            ("plain branches", "else"),
            ("plain characters", "character"),
            ("plain layout", "no privates"),
            ("plain layout", "part"),
            ("tuned endless", "is_endless"),
            ("tuned host", "ForHost loop"),
            ("tuned reuse", "update"),
            ("tuned quotients", "reduce"),
            ("tuned quotients", "ample_product"),
            ("tuned turns", "start_turn"),
            ("tuned words", "words"),
            ("tuned words", "reduce_to_floor"),
        ],
        &checked,
    );
}
