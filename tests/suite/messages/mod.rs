//! What each kind of message says, and that its fixes work. `tests/messages` has a file for each.

mod drafts;
mod encodings;
mod habits;
pub mod limits;
mod loops;
pub mod mutations;
mod recovery;
mod traps;

use std::fs;

use serde_json::Value;

use crate::support::{
    Run, codes, files_in, json_messages, oozly2rs, snapshot_beside, source, stem, with_fix,
};

#[test]
fn snapshots_show_each_kind_of_message() {
    for path in files_in("tests/messages", "oozm") {
        let messages = oozly2rs::check(&source(&path));
        let text: String = messages.iter().map(|message| format!("{message}\n\n")).collect();
        snapshot_beside(&path, stem(&path), &text);
    }
}

#[test]
fn every_suggested_fix_removes_its_message() {
    let mut applied = 0;
    for path in [files_in("tests/messages", "oozm"), files_in("tests/cases", "oozm")].concat() {
        let program = fs::read(&path).unwrap();
        let count =
            |text: &[u8], code: &Value| codes(text).iter().filter(|found| code == **found).count();
        let messages =
            if codes(&program).is_empty() { Vec::new() } else { json_messages(&program) };
        for message in messages {
            for fix in message["fixes"].as_array().unwrap() {
                let (fixed, code) = (with_fix(&program, fix), &message["code"]);
                assert!(
                    count(&fixed, code) < count(&program, code),
                    "{path:?}: {fix}\n{}",
                    String::from_utf8_lossy(&fixed)
                );
                applied += 1;
            }
        }
    }
    assert!(applied > 80, "{applied}");
}

#[test]
fn json_has_positions_related_places_and_other_failures() {
    let [message] = &json_messages("// é\nVARIABLES ARE i /x*/, p /x**/.".as_bytes())[..] else {
        panic!()
    };
    assert_eq!(
        (&message["severity"], &message["code"]),
        (&"error".into(), &"duplicate-declaration".into())
    );
    assert_eq!(
        message["span"]["start"],
        serde_json::json!({ "line": 2, "column": 25, "offset": 30 })
    );
    assert_eq!(message["related"][0]["span"]["end"]["column"], 21);
    assert!(message["rendered"].as_str().unwrap().contains("<stdin>:2:25"));

    for arguments in
        [["--message-format=json", "check", "absent"], ["absent", "--message-format", "json"]]
    {
        let failure: Value =
            serde_json::from_str(&oozly2rs().args(arguments).run().failed(2, "").errors).unwrap();
        assert!(failure["message"].as_str().unwrap().starts_with("cannot read absent"));
    }
}

#[test]
fn one_mistake_gives_one_message_and_hides_no_other() {
    for (program, expected) in [
        ("dynast(1) <-> if? not? /b*/ and not? /z*/ ,then 1 ,then 2", &["undeclared-name"; 2][..]),
        ("VARIABLES ARE i /a_*/. {@+}{@>} dynast(1) <-> do /a*/ then /a*/", &["bad-pattern"]),
        (
            "VARIABLES ARE i /a*/ p /b*/. dynast(1) <-> /b**/ + /c*/",
            &["unexpected-lexeme", "undeclared-name"],
        ),
        (
            "VARIABLES ARE i /a*/ dynast(1) <-> /a**/ + /c*/",
            &["unexpected-lexeme", "undeclared-name"],
        ),
        (
            "VARIABLES ARE /a*/, int /b*/. dynast(1) <-> /a**/[/b**/]",
            &["unexpected-lexeme", "unknown-word"],
        ),
        ("dynast(1) <-> /c*/ + /c**/ * /c***/", &["undeclared-name"]),
        (
            "dynast(1) <-> write + write 1 2 + write /c*/",
            &["unexpected-lexeme", "unexpected-lexeme", "undeclared-name"],
        ),
        ("dynast(1) <-> do 1 do 2 ,then 3 ,then 4", &["unexpected-lexeme"]),
        ("dynast(1) <-> do (.1 + 2 ,then do (.3 * (.4.).) ,then 5", &["unfinished-stream"]),
        (
            "dynast(1) <-> 6 / 2 + /c*/ % 3",
            &["unknown-character", "undeclared-name", "unknown-character"],
        ),
        ("/* uses /c*/ + 1 */ dynast(1) <-> /c*/", &["unknown-character", "undeclared-name"]),
        ("dynast(1) <-> (.do 0.) + 1 + (.exists/dynast 1.) * 2", &["type-mismatch"; 2]),
        ("dynast(1) <-> this is plain prose, not a program", &["unknown-word"]),
        ("dynast(1) <-> wri{@>}te (65)", &["unknown-word", "plain-parens"]),
        (
            "dynast(1) <-> write {@+}{@>} dynast(0) <-> P? /a*/[/i*/]",
            &["unfinished-stream", "zero-label", "undeclared-name", "undeclared-name"],
        ),
    ] {
        assert_eq!(codes(program), expected, "{program}");
    }
}

#[test]
fn an_operand_of_the_wrong_type_is_refused_whatever_follows_it() {
    let declarations = "VARIABLES ARE a /table*/, a /wrong*/, i /n*/, p /p*/, t /flag*/.";
    for body in [
        "/table**/[_]",
        "/table**/[_] := 1",
        "/table**/[(._.)] := 1",
        "/table**/[1 + _] := 1",
        "/table**/[1] := _",
        "/table**/ ? _ ,then 1",
        "/n**/ := _",
        "1 + _ + 1",
        "(.write _.)",
        "P? _",
        "P? (.1 + _.) [/flag**/]",
        "copy/dynast _, P? 2, P? 2",
        "copy/dynast 1, _, P? 2",
        "create/countably/many/dynasts _, 1",
        "for each prime /p**/ below _ do 1",
        "for each prime /p**/ below 9 do _",
    ] {
        let program = format!("{declarations} dynast(1) <-> {}", body.replace('_', "/wrong**/"));
        assert_eq!(codes(&program), ["type-mismatch"], "{body}");
    }
}

#[test]
fn a_flood_of_one_kind_is_counted_and_not_shown() {
    let text = oozly2rs::check(&oozly2rs::Source::new(
        "",
        format!("dynast(1) <-> {}/x*/", "(.do 1.) + ".repeat(5_000)),
    ))
    .to_string();
    assert!(
        text.contains("4980 more of this kind")
            && text.contains("undeclared-name")
            && text.len() < 30_000
    );
}

#[test]
fn only_the_shapes_in_doubt_are_warned_of() {
    let declarations =
        "VARIABLES ARE i /am a wimp*/, i /x*/, a /a*/, p /p*/, c /c*/. {@+}{@>} dynast(1) <->";
    let warnings = |body| codes(format!("{declarations} {body}"));
    for plain in [
        "write 1 + write 2 * write 3",
        "write 1 + /x*/ := 2",
        "write 1 + (./a*/[0] := 2.) * 0",
        "write 1 + for each prime /p*/ below 3 do 0",
        "write 1 + (.do 0 ,then 2.) + (.write 2 + copy/dynast 1, /p*/, /p*/.)",
        "1 + minus 2 + 3",
        "do /c*/ := do 0 ,then do 5 ,then 1",
    ] {
        assert_eq!(warnings(plain), [""; 0], "{plain}");
    }
    assert_eq!(warnings("write 1 * 2 + write 3 + /x*/"), ["write-grouping"; 2]);
    assert_eq!(warnings("2 * minus 1 + 3"), ["minus-grouping"]);
    assert_eq!(warnings("do (./a*/ ? 0.) ,then 1"), ["do-grouping"]);
}

#[test]
fn a_dynast_is_unreachable_only_if_nothing_can_bridge_the_gap_or_copy_it() {
    let unreachable = |first: &str, others: &[u32]| {
        let others: String =
            others.iter().map(|label| format!("{{@+}}{{@>}} dynast({label}) <-> 0")).collect();
        codes(format!("VARIABLES ARE p /p*/. dynast(3) <-> {first} {others}")).len()
    };
    assert_eq!(unreachable("0", &[4, 5, 7, 8]), 2);
    assert_eq!(unreachable("copy/dynast 9, P? 2, P? 2", &[5, 7, 9]), 1);
    assert_eq!(unreachable("copy/dynast 3, /p**/, P? 2", &[1_000_000_000]), 0);
    assert_eq!(unreachable("copy/dynast #read#, P? 2, P? 2", &[50]), 0);
    assert_eq!(unreachable("create/countably/many/dynasts 3, 3", &[4, 6, 10]), 1);
    assert_eq!(unreachable("copy/dynast 3, /p**/, P? 2", &[1]), 1);
}

#[test]
fn a_sign_test_is_warned_of_only_if_an_odd_label_cannot_exist() {
    let warns = |first: &str, label: u8, operand: &str| {
        let test = format!("if? not? exists/dynast {operand} ,then write 33");
        let program = format!("{first} {{@+}}{{@>}} dynast({label}) <-> {test}");
        codes(program).contains(&"missing-odd-label")
    };
    let (sign, create) = ("2 * #read# + minus 1", "create/countably/many/dynasts");
    assert!(!warns(&format!("dynast(1) <-> {create} 1, 1"), 2, sign));
    assert!(!warns(&format!("dynast(3) <-> {create} 3, #read#"), 4, sign));
    assert!(warns(&format!("dynast(3) <-> {create} 3, 3"), 4, sign));
    assert!(warns(&format!("dynast(3) <-> {create} 3, #myself#"), 4, sign));
    assert!(warns(&format!("dynast(1) <-> {create} 1, 3"), 2, sign));
    assert!(warns("dynast(1) <-> 0", 2, sign));
    // These ask about real labels.
    for operand in ["2 * #read# + 1", "#read# + minus 1", "2 * #read# + minus 2", "7 + minus 2"] {
        assert!(!warns("dynast(1) <-> 0", 2, operand), "{operand}");
    }
}

#[test]
fn colour_follows_the_terminal_and_no_color() {
    let is_coloured = |settings: &[(&str, &str)]| {
        oozly2rs()
            .args(["check", "-"])
            .envs(settings.iter().copied())
            .run_on("x")
            .errors
            .contains('\x1b')
    };
    assert!(!is_coloured(&[]));
    assert!(is_coloured(&[("CLICOLOR_FORCE", "1")]));
    assert!(!is_coloured(&[("CLICOLOR_FORCE", "1"), ("NO_COLOR", "1")]));
}
