//! A loop that was meant to end and cannot gets a warning. One that ends, or is meant not to, gets none.

use oozly2rs::{Position, Source, check};

/// The code of each message, and the text from its place on.
///
/// `ALWAYS` is short for the heading of a loop with no real limit, and `UNLESS N;` for a guard that is
/// nogo if N is 0.
fn messages(body: &str) -> Vec<(&'static str, String)> {
    let body =
        body.replace("ALWAYS", "for each prime /p*/ below 1000000000000000000000000000000 do");
    let body = body.replace("UNLESS ", "if? not? to? cvt? /empty*/ ? (").replace(';', ") ,then");
    let program = format!(
        "VARIABLES ARE i /n*/, i /steps*/. {{@+}}{{@>}}
         VARIABLES ARE p /p*/, p /q*/, a /empty*/. dynast(1) <-> {body}"
    );
    let messages = check(&Source::new("", &program).draft());
    let text_from = |position: Position| {
        let line = program.lines().nth(position.line as usize - 1).unwrap();
        line[position.column as usize - 1..].to_string()
    };
    messages.iter().map(|message| (message.code(), text_from(message.position()))).collect()
}

#[track_caller]
fn assert_points_at(code: &str, place: &str, body: &str) {
    let messages = messages(body);
    let is_right =
        matches!(&messages[..], [(found, text)] if *found == code && text.starts_with(place));
    assert!(is_right, "{body}: {messages:?}");
}

#[test]
fn the_step_that_keeps_a_while_going_is_pointed_at() {
    for step in ["/steps*/ := /steps*/ + 1", "write 46", "/steps*/ := /p*/"] {
        let before = format!("ALWAYS do {step} ,then UNLESS /n*/; /n*/ := /n*/ + minus 1");
        assert_points_at("endless-while", step, &before);
    }
    let after = "ALWAYS do (UNLESS /n*/; /n*/ := /n*/ + minus 1) ,then /steps*/ := /steps*/ + 1";
    assert_points_at("endless-while", "/steps*/ := /steps*/ + 1", after);
}

#[test]
fn a_guard_that_goes_on_reading_is_pointed_at() {
    let line = "ALWAYS do /n*/ := #read# ,then UNLESS /n*/ + minus 10; write /n*/";
    assert_points_at("reading-guard", "if? not?", line);
}

#[test]
fn a_search_below_a_huge_limit_is_pointed_at() {
    let search = "ALWAYS do /q*/ := P? #myself# + 1 + minus /p*/ ,then
        /empty*/ ? (/p*/ + /q*/ + minus #myself# + minus 1) ,then copy/dynast #myself#, /p*/, /q*/";
    assert_points_at("huge-search", "1000000000000000000000000000000", search);
}

#[test]
fn a_sound_loop_gets_no_warning() {
    for sound in [
        "ALWAYS UNLESS /n*/; do /steps*/ := /steps*/ + 1 ,then /n*/ := /n*/ + minus 1",
        "ALWAYS do /n*/ := #read# ,then UNLESS /n*/ + 1; write /n*/",
        // A filter passes over some characters, and ends with its input.
        "ALWAYS do /n*/ := #read# ,then UNLESS /n*/ + 1; UNLESS /n*/ + minus 32; write /n*/",
        // These are meant to go on for ever.
        "ALWAYS write 121 + write 10",
        "ALWAYS do /n*/ := 1 + minus /n*/ ,then UNLESS /n*/; write 46",
        // This one runs all of its 168 rounds.
        "for each prime /p*/ below 1000 do do /steps*/ := /steps*/ + 1 ,then UNLESS /n*/; write 46",
    ] {
        assert_eq!(messages(sound), [], "{sound}");
    }
}
