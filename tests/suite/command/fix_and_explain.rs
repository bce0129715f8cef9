//! `oozly2rs fix` and `oozly2rs explain`.

use std::fs;

use oozly2rs::{Source, fix};

use crate::cases::cases_in;
use crate::support::{Run, Scratch, codes, oozly2rs, repository, snapshot_beside};

const NATURAL: &str =
    "VARIABLES ARE i /xx*/. // (a) /xx*/\ndynast(1) <->\twrite ( /xx*/ + (5 * ((.13.))) )\n";
const STRICT: &str =
    "VARIABLES ARE i /xx*/. // (a) /xx*/\ndynast(1) <->\twrite (. /x*x/ + (.5 * ((.13.)).) .)\n";

fn fixed(text: &str) -> String {
    String::from_utf8(fix(&Source::new("test.oozm", text)).unwrap().contents).unwrap()
}

#[test]
fn fix_prints_unless_told_to_write() {
    let scratch = Scratch::new();
    scratch.write("draft.oozm", NATURAL);
    assert_eq!(scratch.oozly2rs(&["fix", "draft.oozm"]).run().succeeded(), STRICT);
    assert_eq!(scratch.read("draft.oozm"), NATURAL);
    assert_eq!(scratch.oozly2rs(&["fix", "--write", "draft.oozm"]).run().succeeded(), "");
    assert_eq!(scratch.read("draft.oozm"), STRICT);

    let written = || fs::metadata(scratch.path("draft.oozm")).unwrap().modified().unwrap();
    let before = written();
    scratch.oozly2rs(&["fix", "--write", "draft.oozm"]).run().succeeded();
    assert_eq!((written(), scratch.list("").len()), (before, 1));
}

#[test]
fn fix_reports_only_what_it_cannot_mend_and_then_changes_nothing() {
    let scratch = Scratch::new();
    let wrong = NATURAL.replace("5 *", "/y*/ *");
    scratch.write("draft.oozm", &wrong);
    let finished = scratch.oozly2rs(&["fix", "--write", "draft.oozm"]).run();
    assert_eq!(finished.failed(1, "undeclared-name").errors.matches("error[").count(), 1);
    assert_eq!(scratch.read("draft.oozm"), wrong);
}

#[test]
fn plain_parens_are_told_from_miscounted_ones() {
    for (natural, strict) in [
        ("(((1)))", "(.(.((.1.)).).)"),
        ("((.1.) + 2) * 3", "(.(.1.) + 2.) * 3"),
        ("3 * (2 + (.1.))", "3 * (.2 + (.1.).)"),
        ("((.1.) + (.2.)) * 3", "(.(.1.) + (.2.).) * 3"),
        ("(((.1.) + 2) * 3)", "(.(.((.1.)) + 2.) * 3.)"),
        ("(((.1.))) + ((.2.) + (.3.)))", "(.1.) + (.(.2.) + (.3.).)"),
        ("((.1.) + (.2) + (3.)", "(.1.) + (.2.) + (.3.)"),
        (
            "( {@+}{@>} dynast(2) <-> (2) {@<} ( // (\n.1.))",
            "( {@+}{@>} dynast(2) <-> (.2.) {@<}  // (\n.1.)",
        ),
    ] {
        assert_eq!(fixed(&format!("dynast(1) <-> {natural}")), format!("dynast(1) <-> {strict}"));
    }
}

#[test]
fn thousands_of_uses_get_short_spellings() {
    let strict = fixed(&format!(
        "VARIABLES ARE i /count*/. dynast(1) <-> 0{}",
        " + /count*/".repeat(10_000)
    ));
    assert_eq!(codes(&strict), [""; 0]);
    assert!(strict.split(" + ").skip(1).all(|name| name.len() <= "/count*/".len() + 12));
}

#[test]
fn an_accepted_program_is_left_as_it_is() {
    for case in cases_in("tests/cases").iter().filter(|case| case.is_accepted()) {
        let text = fs::read_to_string(&case.path).unwrap();
        assert_eq!(fixed(&text), text);
        oozly2rs().arg("explain").arg(&case.path).run().succeeded();
    }
}

#[test]
fn explain_shows_streams_variables_grouping_and_automata() {
    let path = repository("tests/explain/tour.oozm");
    snapshot_beside(&path, "text", &oozly2rs().arg("explain").arg(&path).run().succeeded());
    snapshot_beside(
        &path,
        "dot",
        &oozly2rs().args(["explain", "--dot"]).arg(&path).run().succeeded(),
    );
}

#[test]
fn explain_says_what_each_loop_became() {
    let path = repository("tests/explain/loops.oozm");
    let text = oozly2rs().arg("explain").arg(&path).run().succeeded();
    snapshot_beside(&path, "loops", &text[text.find("LOOPS").unwrap()..]);
}

#[test]
fn explain_shows_what_it_understood_of_a_rejected_program() {
    let path = repository("tests/explain/rejected.oozm");
    let finished = oozly2rs().arg("explain").arg(&path).run();
    finished.failed(1, "the text last left stream 1 here");
    snapshot_beside(&path, "rejected", str::from_utf8(&finished.output).unwrap());
}

#[test]
fn explain_takes_a_code_unless_a_file_has_that_name() {
    let scratch = Scratch::new();
    let explain = |word| scratch.oozly2rs(&["explain", word]).run();
    assert!(explain("minus-sign").succeeded().starts_with("error[minus-sign]\n\nThere is no"));
    explain("minus-sing").failed(2, "did you mean `minus-sign`?");
    scratch.write("minus-sign", STRICT);
    assert!(explain("minus-sign").succeeded().starts_with("PARSE STREAMS"));
}

#[test]
fn fix_takes_several_files_and_goes_on_after_a_wrong_one() {
    let scratch = Scratch::new();
    for (name, text) in
        [("draft", NATURAL), ("wrong", "dynast"), ("strict", STRICT), ("last", NATURAL)]
    {
        scratch.write(name, text);
    }
    let fix = |arguments: &str| scratch.oozly2rs(&["fix"]).args(arguments.split(' ')).run();
    fix("draft strict").failed(2, "--write or --check");
    assert_eq!(fix("--check draft strict last").failed(1, "").output, b"draft\nlast\n");
    assert_eq!(scratch.read("draft"), NATURAL);
    fix("--write draft wrong absent last").failed(2, "unfinished-stream");
    assert_eq!([scratch.read("draft"), scratch.read("last")], [STRICT; 2]);
    assert_eq!(fix("--check draft strict last").succeeded(), "");
}
