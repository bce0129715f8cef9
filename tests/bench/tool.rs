//! The command's own speed: translating, building, and starting a program.

use std::fs;
use std::path::PathBuf;
use std::time::SystemTime;

use crate::measure::{median, seconds};
use crate::{oozly2rs, scratch};

const GLOBALS: &str = "VARIABLES ARE i /am a wimp*/, i /x*/. {@+}{@>}\n";

/// A program of some shape, with this many dynasts, terms or names.
type Shape = fn(usize) -> String;

fn dynasts(count: usize) -> String {
    let dynast =
        |label| format!("dynast({label}) <-> write (./x*/ := /x*/ + #read#.) {{@+}}{{@>}}\n");
    GLOBALS.to_string() + &(1..=count).map(dynast).collect::<String>()
}

fn terms(count: usize) -> String {
    format!("{GLOBALS}dynast(1) <-> /x*/ := {}0", "/x*/ * #read# +\n".repeat(count))
}

fn steps(count: usize) -> String {
    format!("{GLOBALS}dynast(1) <-> {}0", "do /x*/ := #read# ,then\n".repeat(count))
}

fn strict_names(count: usize) -> String {
    let natural = steps(count).replace("am a wimp", "unused").replace("/x*/", "/total*/");
    String::from_utf8(oozly2rs::fix(&oozly2rs::Source::new("", natural)).unwrap().contents).unwrap()
}

/// A file whose name, and so whose translation, the cache has never seen.
fn fresh(program: &str) -> PathBuf {
    let path = scratch(&format!("{}.oozm", SystemTime::UNIX_EPOCH.elapsed().unwrap().as_nanos()));
    fs::write(&path, program).unwrap();
    path
}

fn time(arguments: &[&str], file: &PathBuf) -> f64 {
    seconds(oozly2rs().args(arguments).arg(file), file)
}

fn time_fresh(arguments: &[&str], program: &str) -> f64 {
    let file = fresh(program);
    let seconds = time(arguments, &file);
    fs::remove_file(file).unwrap();
    seconds
}

pub fn report() {
    let shapes: [(_, Shape); 4] =
        [("dynasts", dynasts), ("terms", terms), ("steps", steps), ("strict names", strict_names)];
    for (name, shape) in shapes {
        let [small, large] = [10_000, 100_000]
            .map(shape)
            .map(|text| text.len() as f64 / 1e6 / median([(); 3].map(|()| time_fresh(&[], &text))));
        println!("translating {name}: {small:.1} MB/s at 10,000, {large:.1} MB/s at 100,000");
    }

    let huge_loop = "VARIABLES ARE p /p*/. dynast(4) <-> for each prime /p**/ below 1000000000000 do copy/dynast 4, P? 2, P? 2";
    let file = fresh(huge_loop);
    let executable = scratch("built");
    let build = ["build", "-o", executable.to_str().unwrap()];
    time(&build, &file);
    let started =
        median([(); 9].map(|()| seconds(&mut std::process::Command::new(&executable), &file)));
    println!("first round of a loop below 10^12: {:.0} ms", started * 1e3);

    let example = include_str!("../cases/goldbach-thirty-steps.oozm");
    println!("run, new program: {:.2} s", median([(); 5].map(|()| time_fresh(&["run"], example))));
    let file = fresh(example);
    println!(
        "run, unchanged program: {:.0} ms",
        median([(); 21].map(|()| time(&["run"], &file))) * 1e3
    );
    let evaluate = ["run", "--engine", "evaluator"];
    println!("run, evaluated: {:.0} ms", median([(); 21].map(|()| time(&evaluate, &file))) * 1e3);
    let goldbach = fresh(include_str!("../../examples/goldbach.oozm"));
    let show = ["show", "--run", "-o", "-"];
    println!("show --run: {:.0} ms", median([(); 5].map(|()| time(&show, &goldbach))) * 1e3);
    println!("build, 2,000 dynasts: {:.1} s", time_fresh(&build, &dynasts(2_000)));
    println!("build, 20,000 terms: {:.1} s", time_fresh(&build, &terms(20_000)));
}
