//! Drafts: programs with plain parens, repeated spellings and quotes, taken as they are.

use std::fs;

use oozly2rs::{Form, Source, check, fix, translate};

use crate::random::behaviour_of;
use crate::support::{Run, Scratch, files_in, json_messages, oozly2rs};

const DRAFT: &str =
    "VARIABLES ARE i /n*/.\ndynast(1) <-> do /n*/ := 5 ,then write (/n*/ * (/n*/ + 8))";

#[test]
fn every_case_as_a_draft_behaves_as_its_fix_does() {
    for path in [files_in("tests/cases", "oozm"), files_in("examples", "oozm")].concat() {
        let written = fs::read_to_string(&path).unwrap();
        // Without their dots, the parens of a dotted paren are just so many groups.
        for text in [written.replace("(.", "(").replace(".)", ")"), written] {
            let source = Source::new("test.oozm", &text);
            let fixed = fix(&source).map(|fixed| Source::new("test.oozm", fixed.contents));
            let [draft, fixed] = [Ok(source.draft()), fixed].map(|source| {
                Some(behaviour_of(&translate(&source.ok()?, Form::Module).ok()?.rust))
            });
            assert_eq!(draft, fixed, "{path:?}");
        }
    }
}

#[test]
fn every_command_takes_a_draft_only_if_asked() {
    let scratch = Scratch::new();
    scratch.write("a.oozm", DRAFT);
    for command in ["", "run", "build", "check", "explain", "new project"] {
        let mut tool = scratch.oozly2rs(&Vec::from_iter(command.split_whitespace()));
        tool.arg("a.oozm").run().failed(1, "`--draft` accepts them");
        assert_eq!(tool.arg("--draft").run().status, Some(0), "{command}");
    }
    assert_eq!(std::process::Command::new(scratch.path("a")).run().succeeded(), "A");
    assert!(scratch.read("project/README.md").contains("oozly2rs a.oozm --draft -o"));
}

#[test]
fn a_draft_keeps_its_positions_and_its_other_errors() {
    let run = |text: String| oozly2rs().args(["--draft", "run", "-"]).run_on(text);
    run(DRAFT.replace("+ 8))", "+ 8)) + write (1114112)")).failed(3, "<stdin>:2:62: in dynast 1");
    let finished = run(DRAFT.replace(",then", "then"));
    assert_eq!(finished.failed(1, "wimpmode-only").errors.matches("error[").count(), 1);
}

#[test]
fn a_person_sees_one_mechanical_error_and_an_editor_all() {
    let long = DRAFT.to_string() + &" + write (/n*/)".repeat(30);
    let errors = oozly2rs().args(["check", "-"]).run_on(&long).errors;
    assert_eq!(errors.matches("error[").count(), 1);
    assert_eq!(
        errors.lines().last().unwrap(),
        "note: 65 errors are about parens, spellings or quotes: `--draft` accepts them, and `oozly2rs fix` mends them"
    );
    assert_eq!(json_messages(long.as_bytes()).len(), 65);
    let errors = oozly2rs().args(["check", "-"]).run_on(long + " + write /m*/").errors;
    assert_eq!(errors.matches("error[").count(), 3, "{errors}");
}

#[test]
fn the_macros_take_a_draft_after_their_marker() {
    oozly::oozly! {
        mod twice;
        draft;
        VARIABLES ARE i /n*/. {@+}{@>}
        dynast(1) <-> /n*/ := (/n*/ + (/n*/))
    }
    let mut globals = twice::Globals::default();
    oozly::field!(globals, /n*/) = 21.into();
    twice::program().with_globals(&mut globals).run().unwrap();
    assert_eq!(oozly::field!(globals, /n*/), 42);
    assert_eq!(oozly::oozly!(draft; "dynast(1) <-> write (65)").run_str("").unwrap(), "A");
    assert_eq!(oozly::include_oozly!(draft; "cases/plain-parens.oozm").run_str("").unwrap(), "A");
}

#[test]
fn quotes_become_the_numbers_that_rust_would_give() {
    let fixed = |body: &str| {
        let fixed = fix(&Source::new("", format!("dynast(1) <-> {body}"))).unwrap().contents;
        String::from_utf8(fixed).unwrap().split_off("dynast(1) <-> ".len())
    };
    assert_eq!(fixed(r#"write "é\n" + write'\''"#), "write 233 + write 10 + write39");
    assert_eq!(
        fixed(r#"write "\r\t\0\\\"'\x41\u{1_F600}""#).replace(" + write", ""),
        "write 13 9 0 92 34 39 65 128512"
    );
    // Nothing within quotes is a comment, a pragma, a name or a paren.
    assert_eq!(fixed(r#"write "//{@-}(""#).replace(" + write", ""), "write 47 47 123 64 45 125 40");
    assert_eq!(fixed(r#"write ('"' + '/') // it's "so""#), r#"write (.34 + 47.) // it's "so""#);
}

#[test]
fn a_draft_refuses_any_other_quotes() {
    for body in [
        r#"write """#,
        r#"write "\q""#,
        r#"write "\x80""#,
        r#"write "\u{D800}""#,
        r#"write "\u{+41}""#,
        "write \"open\n",
        "write 'ab'",
        "write ‘a’",
        r#"write ("ab")"#,
    ] {
        let messages = check(&Source::new("", format!("dynast(1) <-> {body}")).draft());
        let codes = Vec::from_iter(messages.iter().map(|message| message.code()));
        assert_eq!(codes, ["misplaced-quotes"], "{body}");
    }
    let latin_1 = check(&Source::new("", b"dynast(1) <-> write \"caf\xE9\"").draft());
    assert_eq!(Vec::from_iter(latin_1.iter().map(|message| message.code())), ["encoding"]);
}
