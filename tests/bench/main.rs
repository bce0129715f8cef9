//! Generated programs beside the same jobs written by hand, and the tool's own speed.
//!
//! `cargo bench --bench compare -- [NAME...]` prints the figures of `docs/performance.md`. A name is
//! that of a workload, or `evaluator`, `memory`, `tool`, `server` or `guests`.
//!
//! `cargo bench --bench compare -- peer 'FILE [OPTIONS]' INPUT 'COMMAND' ['FILTER']` times a guest's
//! program beside another implementation, which this project does not carry.

mod by_hand;
mod editor;
#[path = "../suite/support/tool.rs"]
mod executable;
mod guests;
mod measure;
mod tool;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use measure::{geometric_mean, median, output_of, peak_mib, seconds};

/// A program here, the size to run it at, and the same job by hand.
struct Workload(&'static str, i64, fn(i64) -> i64);

const WORKLOADS: &[Workload] = &[
    Workload("pairs", 250_000, by_hand::pairs),
    Workload("histogram", 250_000, by_hand::histogram),
    Workload("primes", 1_000_000_000, by_hand::primes),
    Workload("fibonacci", 2_000_000, by_hand::fibonacci),
    Workload("goldbach", 4_000, by_hand::goldbach),
    Workload("chain", 4_000_000, by_hand::chain),
    Workload("cat", 3_000_000, |_| {
        by_hand::cat();
        0
    }),
    Workload("sparse", 20_000, by_hand::sparse),
    Workload("snapshots", 15_485_863, by_hand::snapshots),
    Workload("sort", 120_000, by_hand::sort),
    Workload("matrix", 4_000, by_hand::matrix),
    Workload("life", 40_000, by_hand::life),
    Workload("knapsack", 30_000, by_hand::knapsack),
    Workload("distance", 100_000, by_hand::distance),
    Workload("ant", 100_000, by_hand::ant),
    Workload("euclid", 15_000, by_hand::euclid),
    Workload("insertion", 100_000_000, by_hand::insertion),
    Workload("digits", 200_000_000, by_hand::digits),
    Workload("turing", 40_000_000, by_hand::turing),
    Workload("queens", 13, by_hand::queens),
    Workload("collatz", 1_000_000, by_hand::collatz),
    Workload("heap", 2_000_000, by_hand::heap),
    Workload("maze", 3_000, by_hand::maze),
    Workload("divisors", 2_000_000, by_hand::divisors),
    Workload("turns", 40_000_000, by_hand::turns),
    Workload("factorial", 10_000, by_hand::factorial),
    Workload("hash", 25_000_000, by_hand::hash),
    Workload("mandelbrot", 1_700, by_hand::mandelbrot),
    Workload("table", 150, by_hand::table),
];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Form {
    Plain,
    Tuned,
}

/// How this binary calls itself, so that both sides of a comparison are whole processes.
const BY_HAND: &str = "--by-hand";

fn main() {
    let arguments: Vec<_> = env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let [flag, name] = &arguments[..]
        && flag == BY_HAND
    {
        let &Workload(_, size, job) = workload(name);
        return eprintln!("{}", job(size));
    }
    if let [name, program, input, peer, filter @ ..] = &arguments[..]
        && name == "peer"
    {
        return guests::beside_peer(program, input.as_ref(), peer, &filter.join(" "));
    }
    let is_chosen =
        |name: &str| arguments.is_empty() || arguments.iter().any(|argument| argument == name);

    for form in [Form::Tuned, Form::Plain] {
        // The plain form keeps the search in each step of `queens`, and would take hours.
        let chosen = (WORKLOADS.iter()).filter(|workload| {
            is_chosen(workload.0) && (workload.0, form) != ("queens", Form::Plain)
        });
        let ratios = chosen.map(|workload| (workload.0, workload.compare(form)));
        // By hand, `cat` copies a character at a time, which nobody would who wanted it fast.
        let ratios: Vec<_> =
            ratios.filter(|&(name, _)| name != "cat").map(|(_, ratio)| ratio).collect();
        if let Some(worst) = ratios.iter().copied().reduce(f64::max) {
            let mean = geometric_mean(&ratios);
            println!("{form:?}, without cat: geometric mean {mean:.2}, worst {worst:.2}");
        }
    }
    if is_chosen("evaluator") {
        evaluator();
    }
    if is_chosen("memory") {
        memory();
    }
    if is_chosen("tool") {
        tool::report();
    }
    if is_chosen("server") {
        editor::report();
    }
    if is_chosen("guests") {
        guests::report();
    }
}

fn workload(name: &str) -> &'static Workload {
    WORKLOADS.iter().find(|workload| workload.0 == name).unwrap()
}

fn source(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("bench/{name}.oozm"))
}

fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

fn oozly2rs() -> Command {
    let mut command = Command::new(&*executable::EXECUTABLE);
    command.env("OOZLY_CACHE_DIR", scratch("cache"));
    command
}

/// With the settings of `cargo build --release`, as a macro's user has them.
fn compile(name: &str, form: Form) {
    let rust = scratch(&format!("{name}.rs"));
    let option = (form == Form::Tuned).then_some("-O");
    assert!(
        oozly2rs().arg(source(name)).args(option).arg("-o").arg(&rust).status().unwrap().success()
    );
    let flags = String::from_utf8(oozly2rs().arg("flags").output().unwrap().stdout).unwrap();
    let mut rustc = Command::new("rustc");
    rustc
        .arg("-Copt-level=3")
        .arg(rust)
        .arg("-o")
        .arg(scratch(name))
        .args(flags.split_whitespace());
    assert!(rustc.status().unwrap().success());
}

impl Workload {
    /// The built program and an input for `size`, once it has given the right result on that.
    fn prepare(&self, size: i64, form: Form) -> (Command, PathBuf) {
        let Self(name, _, job) = self;
        compile(name, form);
        let text = || "Mostly plain text, café, 12 €.\n".repeat(size as usize);
        let (given, expected) = if *name == "cat" {
            (text(), text())
        } else {
            (format!("{size:020}{:020}", job(size)), "ok\n".into())
        };
        let (mut program, input) =
            (Command::new(scratch(name)), scratch(&format!("{name}-{size}.in")));
        fs::write(&input, given).unwrap();
        assert!(
            output_of(&mut program, &input) == expected.as_bytes(),
            "{name} gives a wrong result"
        );
        (program, input)
    }

    fn compare(&self, form: Form) -> f64 {
        let (mut program, input) = self.prepare(self.1, form);
        let mut by_hand = Command::new(env::current_exe().unwrap());
        by_hand.args([BY_HAND, self.0]);
        let runs = [(); 5].map(|()| (seconds(&mut program, &input), seconds(&mut by_hand, &input)));
        let ratio = median(runs.map(|(ours, theirs)| ours / theirs));
        println!(
            "{:10} {ratio:.2}  (by hand {:.2} s)",
            self.0,
            median(runs.map(|(_, theirs)| theirs))
        );
        ratio
    }
}

/// Each workload in the evaluator, against its plain form, or its tuned form where that has no end.
fn evaluator() {
    let mut ratios = Vec::new();
    for workload @ &Workload(name, size, _) in WORKLOADS {
        let form = if name == "queens" { Form::Tuned } else { Form::Plain };
        let (mut built, input) = workload.prepare(size, form);
        let mut evaluated = oozly2rs();
        evaluated.args(["run", "--engine", "evaluator"]).arg(source(name));
        assert!(output_of(&mut evaluated, &input) == output_of(&mut built, &input), "{name}");
        let ratio =
            median([(); 3].map(|()| seconds(&mut evaluated, &input) / seconds(&mut built, &input)));
        println!("{name:10} {ratio:.2}  (evaluated, against the {form:?} form)");
        ratios.push(ratio);
    }
    println!("Evaluator: geometric mean {:.2}", geometric_mean(&ratios));
}

fn memory() {
    for (name, size) in [("chain", 1_000_000), ("chain", 10_000_000), ("primes", 1_000_000_000)] {
        let (mut program, input) = workload(name).prepare(size, Form::Tuned);
        println!("{name} at {size}: peak {:.1} MiB", peak_mib(&mut program, &input));
    }
    // The tenth prime and the millionth.
    let [mut few, mut many] =
        [29, 15_485_863].map(|size| workload("snapshots").prepare(size, Form::Tuned));
    let ratios = [(); 5].map(|()| seconds(&mut many.0, &many.1) / seconds(&mut few.0, &few.1));
    println!("snapshots of a million entries, against ten: {:.2}", median(ratios));
}
