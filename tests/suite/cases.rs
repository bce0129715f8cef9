//! The black-box cases in `tests/cases`, and the examples, through the real command: built, and
//! evaluated with no rustc.
//!
//! A case is `NAME.oozm`, with its input in `NAME.in`, its output in `NAME.out`, and in
//! `NAME.expect` anything other than a quiet halt: `warns`, `complains`, `faults`, `endless`, or
//! `rejected for CODE at line N`.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use oozly2rs::{Form, translate, watching};

use crate::support::{Batch, Run, Scratch, files_in, is_draft, oozly2rs, repository, source, stem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expectation {
    Halts,
    /// Halts, and translating it gives a warning.
    Warns,
    /// Halts, after a remark on standard error.
    Complains,
    Faults,
    /// Its output starts as expected, and it ends when its pipe closes.
    Endless,
    Rejected {
        code: String,
        line: u32,
    },
}

pub struct Case {
    pub path: PathBuf,
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub expectation: Expectation,
}

impl Case {
    fn at(path: &Path) -> Self {
        let beside = |ending| fs::read(path.with_extension(ending)).unwrap_or_default();
        let expectation = match String::from_utf8(beside("expect")).unwrap().trim() {
            "" => Expectation::Halts,
            "warns" => Expectation::Warns,
            "complains" => Expectation::Complains,
            "faults" => Expectation::Faults,
            "endless" => Expectation::Endless,
            other => {
                let (code, line) =
                    other.strip_prefix("rejected for ").unwrap().split_once(" at line ").unwrap();
                Expectation::Rejected { code: code.into(), line: line.parse().unwrap() }
            }
        };
        Self { path: path.into(), input: beside("in"), output: beside("out"), expectation }
    }

    pub fn is_accepted(&self) -> bool {
        !matches!(self.expectation, Expectation::Rejected { .. })
    }

    fn check(&self) {
        let name = stem(&self.path);
        if let Expectation::Rejected { code, line } = &self.expectation {
            let finished = oozly2rs().arg(&self.path).run();
            let (heading, place) = (format!("error[{code}]"), format!("{name}.oozm:{line}:"));
            let mut messages = finished.failed(1, "").errors.split("\n\n");
            let is_it = |message: &str| message.starts_with(&heading) && message.contains(&place);
            return assert!(
                messages.any(is_it) && finished.output.is_empty(),
                "{}",
                finished.errors
            );
        }
        let scratch = Scratch::new();
        let draft = is_draft(&self.path).then_some("--draft");
        let built = scratch.oozly2rs(&["build", "-o", "program"]).args(draft).arg(&self.path).run();
        built.succeeded();
        let is_example = self.path.starts_with(repository("examples"));
        let warns = self.expectation == Expectation::Warns;
        if is_example || warns {
            assert_eq!(built.errors.contains("warning["), warns, "{name}: {}", built.errors);
        }

        let built = self.check_run(Command::new(scratch.path("program")), &scratch);
        let mut evaluator = oozly2rs();
        evaluator.args(["run", "--engine", "evaluator"]).args(draft).arg(&self.path);
        evaluator.env("RUSTC", scratch.path("no-rustc"));
        let evaluated = self.check_run(evaluator, &scratch);
        // Only the command has warnings to give first.
        assert!(evaluated.ends_with(&built), "{name}: {evaluated}");
    }

    /// Gives what `program` has said on standard error, if it has an end.
    fn check_run(&self, mut program: Command, scratch: &Scratch) -> String {
        let name = stem(&self.path);
        if self.expectation == Expectation::Endless {
            program.stdin(fs::File::open(scratch.write("input", &self.input)).unwrap());
            let mut child = program.stdout(Stdio::piped()).spawn().unwrap();
            let mut start = vec![0; self.output.len()];
            child.stdout.take().unwrap().read_exact(&mut start).unwrap();
            assert_eq!(
                (start, child.wait().unwrap().code()),
                (self.output.clone(), Some(0)),
                "{name}"
            );
            return String::new();
        }
        let finished = program.run_on(&self.input);
        let status = if self.expectation == Expectation::Faults { 3 } else { 0 };
        assert_eq!((finished.status, &finished.output), (Some(status), &self.output), "{name}");
        if matches!(self.expectation, Expectation::Faults | Expectation::Complains) {
            assert!(
                finished.errors.contains(&format!("{name}.oozm:")),
                "{name}: {}",
                finished.errors
            );
        }
        finished.errors
    }
}

pub fn cases_in(folder: &str) -> Vec<Case> {
    files_in(folder, "oozm").iter().map(|path| Case::at(path)).collect()
}

fn check(path: &str) {
    Case::at(&repository(path)).check();
}

// A test for each case and each example, from `build.rs`.
include!(concat!(env!("OUT_DIR"), "/cases.rs"));

/// `build` runs the tuned form. This runs whichever form `rust_for` gives.
fn check_in_one_batch(folders: &[&str], rust_for: fn(&Path) -> String) {
    let mut batch = Batch::new("");
    for Case { path, input, output, expectation } in
        folders.iter().flat_map(|folder| cases_in(folder)).filter(Case::is_accepted)
    {
        let (limit, check) = match expectation {
            Expectation::Endless => {
                (2_000, format!("assert!(is_cut && output.starts_with(&{output:?}));"))
            }
            _ => (
                10_000,
                format!(
                    "assert_eq!((is_cut, output), ({}, Vec::<u8>::from({output:?})));",
                    expectation == Expectation::Faults
                ),
            ),
        };
        let call = format!(
            "let mut output = Vec::new();
            let is_cut = program().max_dynasts({limit}).run_with(&{input:?}[..], &mut output).is_err();
            {check}"
        );
        batch.add(
            &format!("{}_{}", stem(path.parent().unwrap()), stem(&path)),
            &rust_for(&path),
            &call,
        );
    }
    batch.lint("2024");
    batch.run();
}

#[test]
fn every_case_and_example_prints_the_same_in_the_plain_form() {
    check_in_one_batch(&["tests/cases", "examples", "examples/tour"], |path| {
        translate(&source(path), Form::Module).unwrap().rust
    });
}

#[test]
fn every_case_prints_the_same_when_it_is_watched() {
    check_in_one_batch(&["tests/cases"], |path| {
        // A watched division reports each subtraction, and this one would make 10^28 of them.
        let is_too_long = stem(path) == "division-with-too-few-primes";
        let watched = if is_too_long { vec![] } else { vec!["all".into()] };
        watching::translate(&source(path), Form::Module, &watched).unwrap().rust
    });
}

#[test]
fn the_truth_machine_halts_on_zero() {
    assert_eq!(
        oozly2rs()
            .arg("run")
            .arg(repository("examples/truth-machine.oozm"))
            .run_on("0")
            .succeeded(),
        "0"
    );
}
