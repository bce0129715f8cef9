//! Habits from other languages get this language's idioms, and those idioms work.

use std::fmt::Write;

use oozly2rs::{Form, Source, translate};

use crate::support::{Batch, codes, json_messages, with_fix};

/// The code in the first `count` notes about `habit`, which must be its only message.
fn idioms(habit: &str, count: usize) -> Vec<String> {
    let messages = json_messages(format!("dynast(1) <-> {habit}").as_bytes());
    let [message] = &messages[..] else { panic!("{habit}: {messages:?}") };
    assert!(message["message"].as_str().unwrap().starts_with("there is no"), "{message}");
    let notes = message["notes"].as_array().unwrap().iter().take(count);
    notes.map(|note| note.as_str().unwrap().split_once('\n').unwrap().1.into()).collect()
}

/// Each step writes a character, given the digits A and B, and the conditions that each is 0.
#[test]
fn every_idiom_does_what_its_note_says() {
    type Meaning = fn(i64, i64) -> i64;
    let test = "do /n*/ := 0 ,then do (IDIOM ,then /n*/ := 1) ,then write (48 + /n*/)";
    let value = "do /n*/ := A ,then do (IDIOM) ,then write (48 + /n*/)";
    let until_seven = "do /n*/ := minus A ,then do (IDIOM) ,then write (48 + /n*/)";
    let cases: [(&str, &str, Meaning); 17] = [
        ("#read# >= 2", test, |a, b| (a >= b).into()),
        ("#read# > 2", test, |a, b| (a > b).into()),
        ("#read# <= 2", test, |a, b| (a <= b).into()),
        ("#read# < 2", test, |a, b| (a < b).into()),
        ("#read# == 2", test, |a, b| (a == b).into()),
        ("#read# != 2", test, |a, b| (a != b).into()),
        ("! 1", test, |a, _| (a != 0).into()),
        ("1 || 1", test, |a, b| (a == 0 || b == 0).into()),
        ("true", test, |_, _| 1),
        ("1 && 1", value, |a, b| a + i64::from(a == 0 && b == 0)),
        ("if 1", value, |a, _| if a == 0 { 1 } else { 9 }),
        ("while 1", until_seven, |_, _| 7),
        ("#read# += 2", value, |a, b| a + b),
        ("#read# ** 3", "write (48 + IDIOM)", |a, _| a.pow(3)),
        ("print 1", "IDIOM", |a, _| a),
        ("input", value, |a, _| a * 10 + 7),
        (
            "#read# / 2",
            "do /n*/ := A ,then do /quotient*/ := 0 ,then do (IDIOM) ,then write (48 + 10 * /quotient*/ + /n*/)",
            |a, b| if b == 0 { -1 } else { 10 * (a / b) + a % b },
        ),
    ];
    let [_, odd_labels] = &idioms("1 > 2", 2)[..] else { panic!() };
    let mut batch = Batch::new("");
    for (index, (habit, step, meaning)) in cases.into_iter().enumerate() {
        let below_seven = "do if? not? to? cvt? /empty*/ ? (/n*/ + minus 7) ,then";
        let step = step.replace("IDIOM", &idioms(habit, 1)[0].replace("do C ,then", below_seven));
        let (mut steps, mut expected) = (String::new(), String::new());
        for (a, b) in [(0, 0), (0, 1), (1, 0), (1, 1), (2, 1), (3, 4), (4, 4), (5, 4), (9, 2)] {
            let Ok(result) = u32::try_from(meaning(a, b)) else { continue };
            let step = step.replace("OTHER", "/n*/ := 9").replace("STEP", "/n*/ := /n*/ + 1");
            let step = step.replace('C', "(/empty*/ ? A)").replace('D', "(/empty*/ ? B)");
            let step = step.replace('A', &a.to_string()).replace('B', &b.to_string());
            writeln!(steps, "do ({step}) ,then").unwrap();
            expected.push(char::from_u32(48 + result).unwrap());
        }
        let program = format!(
            "{odd_labels} {{@+}}{{@>}} VARIABLES ARE i /n*/, i /quotient*/, p /p*/, a /empty*/.
            dynast(2) <-> {steps} 0"
        );
        let rust = translate(&Source::new("", program).draft(), Form::Module).unwrap().rust;
        let call = format!(
            r#"assert_eq!(program().run_str("777777777").unwrap(), {expected:?}, {habit:?});"#
        );
        batch.add(&index.to_string(), &rust, &call);
    }
    batch.run();
}

#[test]
fn a_comment_or_a_pattern_is_rewritten_in_one_edit() {
    for (foreign, ours) in [
        ("dynast(1) <-> 0 /* none */", "dynast(1) <-> 0 // none"),
        ("/* one\n   /x*/ too */ dynast(1) <-> 0", "// one\n//    /x*/ too\n dynast(1) <-> 0"),
        ("# print 1 - 2\ndynast(1) <-> 0", "// print 1 - 2\ndynast(1) <-> 0"),
        ("dynast(1) <-> 0 -- a/b/c", "dynast(1) <-> 0 // a/b/c"),
        ("VARIABLES ARE i /x+/. dynast(1) <-> /x+/", "VARIABLES ARE i /xx*/. dynast(1) <-> /x*x/"),
        ("VARIABLES ARE i /x/. dynast(1) <-> /x/", "VARIABLES ARE i /x*/. dynast(1) <-> /x**/"),
        ("VARIABLES ARE i /[ab]+c?/.", "VARIABLES ARE i /(a|b)(a|b)*(c|)/."),
    ] {
        let [message] = &json_messages(foreign.as_bytes())[..] else { panic!("{foreign}") };
        assert_eq!(
            String::from_utf8(with_fix(foreign.as_bytes(), &message["fixes"][0])).unwrap(),
            ours
        );
    }
}

#[test]
fn only_a_file_s_first_line_may_name_its_interpreter() {
    let line = "#!/usr/bin/env -S oozly2rs run\n";
    assert_eq!(codes(format!("{line}dynast(1) <-> 0")), [""; 0]);
    assert_eq!(codes(format!("\u{FEFF}{line}dynast(1) <-> 0")), [""; 0]);
    assert_eq!(codes(format!("dynast(1) <-> 0\n{line}")), ["unknown-character"]);
}
