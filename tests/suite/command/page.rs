//! `oozly2rs show`, as far as that can be tested without a browser. `tests/page` has the rest.

use std::process::Command;

use serde_json::Value;

use crate::random::cases_for_the_page;
use crate::support::{Run, Scratch, files_in, oozly2rs, repository};

const HELLO: &str = "dynast(1) <-> write 72 + write #read#";

fn page(program: &str, options: &[&str]) -> String {
    oozly2rs().args(["show", "--draft", "-o", "-", "-e", program]).args(options).run().succeeded()
}

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once(r#"type="application/json">"#).unwrap();
    serde_json::from_str(rest.split_once("</script>").unwrap().0).unwrap()
}

#[test]
fn a_page_goes_beside_its_program_and_replaces_nothing_that_it_needs() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("src")).unwrap();
    let show = |arguments: &str| scratch.oozly2rs(&["show"]).args(arguments.split(' ')).run();
    for (name, text) in [
        ("src/a.oozm", HELLO),
        ("b.html", HELLO),
        ("in", "i"),
        ("a.b", "+."),
        ("wrong", "dynast(1) <-> (0)"),
    ] {
        scratch.write(name, text);
    }
    show("src/a.oozm").failed(0, "wrote src/a.html");
    assert_eq!(data(&scratch.read("src/a.html"))["run"], Value::Null);
    show("b.html").failed(2, "would overwrite the program");
    show("src/a.oozm --run --input in -o in").failed(2, "would overwrite the input");
    show("src/a.oozm --input in").failed(2, "--run");
    show("- --run --input - -o page").failed(2, "cannot both be standard input");
    show("a.b").failed(2, "`show` is for Oozlybub and Murphy, and a.b is in Brainfuck");
    show("wrong").failed(1, "plain-parens");
    assert_eq!(scratch.list(""), ["a.b", "b.html", "in", "src", "wrong"]);
}

#[test]
fn a_page_has_the_rust_that_anyone_would_get_and_links_each_statement() {
    for path in files_in("examples", "oozm") {
        let data = data(&oozly2rs().args(["show", "-o", "-"]).arg(&path).run().succeeded());
        let rust = data["rust"].as_str().unwrap();
        assert_eq!(rust, oozly2rs().arg(&path).run().succeeded());
        let linked: Vec<_> =
            data["pieces"].as_array().unwrap().iter().map(|piece| &piece[5]).collect();
        for (line, link) in rust.lines().zip(data["rustLinks"].as_array().unwrap()) {
            if ["*", "rt.", "fn dynast_"].iter().any(|start| line.trim_start().starts_with(start)) {
                assert!(link.is_u64() && linked.contains(&link), "{path:?}: {line}");
            }
        }
    }
}

#[test]
fn a_recording_says_how_it_ended() {
    for (program, steps, kind, reason) in [
        ("", 0, "halt", "the program has no dynast"),
        (HELLO, 4, "halt", "there is no dynast 2"),
        ("dynast(4) <-> copy/dynast 4, P? 2, P? 2", 2, "halt", "label 4 is taken"),
        ("dynast(1) <-> write 55296", 2, "fault", "no character has that number"),
        (
            "VARIABLES ARE p /p*/. dynast(1) <-> for each prime /p*/ below 999 do 0",
            9,
            "cut",
            "9 steps",
        ),
    ] {
        let run = &data(&page(program, &["--run", "--max-steps=9"]))["run"];
        assert_eq!(
            (run["steps"].as_array().unwrap().len(), &run["ending"]["kind"]),
            (steps, &kind.into())
        );
        assert!(run["ending"]["text"].as_str().unwrap().contains(reason), "{}", run["ending"]);
    }
}

#[test]
fn a_recording_gets_past_a_while_with_no_real_limit() {
    let mut show = oozly2rs();
    show.args(["show", "--run", "-o", "-"]).arg(repository("examples/busy-beaver.oozm"));
    let run = data(&show.run().succeeded())["run"].take();
    let written = run["steps"].as_array().unwrap().iter().filter_map(|step| step["wrote"].as_str());
    assert_eq!(String::from_iter(written), "107 steps, 13 ones\n");
}

#[test]
fn a_recording_gets_past_quiet_rounds_whose_limit_is_in_a_variable() {
    let program = "VARIABLES ARE p /p*/, i /limit*/, i /n*/, a /empty*/.
        dynast(1) <-> do /limit*/ := #read# + 1000000000000 ,then
        for each prime /p*/ below /limit*/ do /empty*/ ? /n*/ ,then /n*/ := 1";
    let run = &data(&page(program, &["--run", "--max-steps=20"]))["run"];
    assert_eq!(run["ending"]["kind"], "halt");
}

#[test]
fn a_step_for_a_constant_condition_changes_nothing_that_a_run_does() {
    let (nogo, drawing) = ("/empty*/ ? 1", "/empty*/ ? (/empty*/ ? (/n*/ + 1) ,then 0)");
    // The last step shows how many random numbers have been drawn before it.
    for steps in [
        format!("/n*/ := ({nogo} ,then 5)"),
        format!("({drawing} ,then {nogo} ,then 0)"),
        format!("({drawing} ,then do ({nogo} ,then 0) ,then /n*/ := 1)"),
        format!("(/n*/ := 0 * ({nogo} ,then 5))"),
        "(if? not? to? (/c*/ or if? not? to? cvt? /c*/) ,then /c*/ := do 0 ,then 0)".into(),
    ] {
        let program = format!(
            "VARIABLES ARE i /n*/, a /empty*/, c /c*/.
            dynast(1) <-> do {steps} ,then write (100000 + ({nogo} ,then 0))"
        );
        let run = data(&page(&program, &["--run"]))["run"].take();
        let mut real = oozly2rs();
        real.args(["run", "--draft", "--engine=evaluator", "--seed=0", "-e", &program]);
        let last = run["steps"].as_array().unwrap().last().unwrap();
        assert_eq!(last["wrote"], real.run().succeeded(), "{steps}");
    }
}

#[test]
fn a_page_grows_in_step_with_its_run_whatever_the_values_do() {
    let program = "VARIABLES ARE p /p*/, i /i*/, i /n*/, a /list*/, a /copy*/.
        dynast(1) <-> for each prime /p*/ below 1000000 do
        do /n*/ := /n*/ * /p*/ + 1 ,then do /list*/[/i*/ := /i*/ + 1] := /n*/ ,then do /copy*/ := /list*/ ,then 0";
    let [short, middle, long] = ["4000", "8000", "12000"]
        .map(|steps| page(program, &["--run", "--max-steps", steps]).len());
    assert!(
        long - middle < (middle - short) * 11 / 10 && long - middle < 4_000 * 60,
        "{short} {middle} {long}"
    );
}

#[test]
#[ignore = "needs Node.js and Chromium, which .ci/page installs"]
fn the_page_works_in_a_browser() {
    let (scratch, tool) = (Scratch::new(), oozly2rs());
    let mut node = Command::new("node");
    node.current_dir(repository("tests/page")).args(["--test", "--test-concurrency=2"]);
    node.envs(tool.get_envs().filter_map(|(name, value)| Some((name, value?))));
    node.env("OOZLY2RS", tool.get_program());
    node.env(
        "OOZLY_PAGE_CASES",
        scratch.write("cases.json", Value::from(cases_for_the_page()).to_string()),
    );
    assert!(node.status().unwrap().success());
}
