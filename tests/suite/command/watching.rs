//! `--watch`. The random programs hold its reports against the interpreter's assignments.

use crate::support::{Run, Scratch, oozly2rs};

const PROGRAM: &str = "\
VARIABLES ARE i /total*/. {@+}{@>}
VARIABLES ARE p /p*/, a /list*/, a /copy*/, t /flag*/, c /go*/.
dynast(1) <->
  do for each prime /p*/ below 3 do /total*/ := /total*/ + 9223372036854775807 ,then
  do /list*/[/list*/[0]] := #read# ,then do /copy*/ := /list*/ ,then
  do P? 7 [/flag*/] ,then do P? 8 [/flag*/] ,then do /go*/ := do 0 ,then write 33";

fn reports(names: &[&str]) -> String {
    let mut run = oozly2rs();
    run.args(["run", "--draft", "-e", PROGRAM])
        .args(names.iter().flat_map(|name| ["--watch", name]));
    let finished = run.run_on("A");
    assert_eq!(finished.succeeded(), "!");
    finished
        .errors
        .lines()
        .filter_map(|line| Some(format!("{}\n", line.strip_prefix("<command line>:")?)))
        .collect()
}

#[test]
fn each_kind_of_assignment_is_reported_where_it_is() {
    let expected = "\
4:6: dynast 1: /p*/ = 3
4:37: dynast 1: /total*/ = 9223372036854775807
4:6: dynast 1: /p*/ = 2
4:37: dynast 1: /total*/ = 18446744073709551614
5:6: dynast 1: /list*/[0] = 65
5:45: dynast 1: /copy*/ = {0: 65}
6:30: dynast 1: /flag*/ = no
6:54: dynast 1: /go*/ = go
";
    assert_eq!(reports(&["all"]), expected);
    let chosen = expected
        .split_inclusive('\n')
        .filter(|line| ["/p*/", "/go*/", "/copy*/"].iter().any(|name| line.contains(name)));
    assert_eq!(reports(&["/|pp*/", "go**", "copy"]), chosen.collect::<String>());
}

#[cfg(unix)]
#[test]
fn a_watched_loop_shows_its_true_primes_however_large() {
    let scratch = Scratch::new();
    let endless = "VARIABLES ARE p /p*/, i /x*/. dynast(1) <-> for each prime /p**/ below 100000000000000000000 do /x**/ := /p***/";
    scratch.write("a.oozm", endless);
    let first = scratch.shell("$tool build a.oozm --watch x && { ./a 2> log & until [ -s log ]; do sleep 0.1; done; kill $!; head -1 log; }").run();
    assert!(first.succeeded().ends_with("/x*/ = 99999999999999999989\n"), "{first:?}");
}

#[test]
fn what_cannot_be_watched_is_refused() {
    let scratch = Scratch::new();
    let watch = |file, text| {
        scratch.write(file, text);
        scratch.oozly2rs(&["build", "--draft", file, "--watch", "sum"]).run()
    };
    watch("a.oozm", PROGRAM)
        .failed(2, "no variable `sum` to watch; the program declares /total*/, /p*/");
    watch("a.b", "+.").failed(2, "`--watch` is for Oozlybub and Murphy");
    watch("a.rs", "fn main() {}").failed(2, "not its Rust");
    assert_eq!(scratch.list(""), ["a.b", "a.oozm", "a.rs"]);
}

#[test]
fn quiet_rounds_are_reported_as_one_wherever_the_limit_comes_from() {
    for (limit, first, second) in [
        (
            "1000000000000000000000000000000",
            "999999999999999999999999999989",
            "999999999999999999999999999983",
        ),
        ("1000000000000", "999999999989", "999999999961"),
        ("1000000000001 + #read#", "999999999989", "999999999961"),
    ] {
        let program = format!(
            "VARIABLES ARE p /p*/, i /n*/, a /empty*/.
            dynast(1) <-> do for each prime /p*/ below {limit} do /empty*/ ? /n*/ ,then /n*/ := 65 ,then
            write /n*/"
        );
        let mut run = oozly2rs();
        run.args(["run", "--draft", "--engine", "evaluator", "--watch", "all", "-e", &program]);
        let finished = run.run_on("");
        assert_eq!(finished.succeeded(), "A");
        let values = finished.errors.lines().filter_map(|line| Some(line.split_once(" = ")?.1));
        assert_eq!(Vec::from_iter(values), [first, "65", second, "2"]);
    }
}
