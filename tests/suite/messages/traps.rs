//! Programs that do not mean what they look like get a warning, and sound ones get none.

use oozly2rs::{Comments, Form, Source, Style, translate_as};

use crate::support::{codes, files_in, json_messages, source, with_fix};

const FRAME: &str =
    "VARIABLES ARE i /am a wimp*/, i /x*/, i /y*/, a /e*/, p /p*/, c /c*/. {@+}{@>}\n";

/// `LOOP` is short for a loop's heading, `IF` for a guard, and `MANY` for making the odd labels.
fn program(dynasts: &str) -> String {
    let dynasts = dynasts.replace("LOOP", "for each prime /p*/ below 7 do");
    let dynasts = dynasts.replace("IF", "/e*/ ? #read# ,then").replace("NEXT", "{@+}{@>} dynast");
    FRAME.to_string() + &dynasts.replace("MANY", "create/countably/many/dynasts")
}

/// `|` starts a line.
fn body(lines: &str) -> String {
    program(&format!("dynast(1) <->{}", lines.replace('|', "\n")))
}

/// The Rust, without the places of its faults.
fn meaning(program: impl AsRef<[u8]>) -> String {
    let source = Source::new("", program).draft();
    let rust = translate_as(&source, Form::Module, Style::Plain(Comments::None)).unwrap().rust;
    let pieces = rust
        .split(" at(")
        .map(|piece| piece.trim_start_matches(|one| "0123456789, ".contains(one)));
    pieces.flat_map(str::split_whitespace).collect()
}

/// The program after each fix of its only message, which has this `code`.
#[track_caller]
fn fixed(program: &str, code: &str) -> Vec<String> {
    assert_eq!(codes(program), [code], "{program}");
    let fixes = json_messages(program.as_bytes()).remove(0)["fixes"].take();
    let fixed = |fix| String::from_utf8(with_fix(program.as_bytes(), fix)).unwrap();
    let all = Vec::from_iter(fixes.as_array().unwrap().iter().map(fixed));
    all.iter().for_each(|program| assert_eq!(codes(program), [""; 0], "{program}"));
    all
}

/// The first fix must give the program that was `meant`, and the second must keep what was written.
#[track_caller]
fn assert_trap(code: &str, written: &str, meant: &str) {
    let written = body(written);
    let meanings = Vec::from_iter(fixed(&written, code).iter().map(meaning));
    assert_eq!(meanings, [meaning(body(meant)), meaning(&written)], "{written}");
    assert_ne!(meanings[0], meanings[1], "{written}");
}

#[test]
fn a_step_that_only_looks_outside_can_be_moved_or_indented() {
    for (written, meant) in [
        (
            "|  do LOOP|    do write 1 ,then|  write 2 ,then|  write 3",
            " (LOOP write 1) + write 2 + write 3",
        ),
        ("|  LOOP|    do write 1 ,then|  write 2", " (LOOP write 1) + write 2"),
        ("|  LOOP|    write 1 +|  write 2", " (LOOP write 1) + write 2"),
        ("|  do LOOP do write 1 ,then|  write 2", " (LOOP write 1) + write 2"),
        ("|  do LOOP|    do write 1|  ,then write 2", " (LOOP write 1) + write 2"),
        ("|\tdo LOOP|\t\tdo write 1 ,then|\twrite 2", " (LOOP write 1) + write 2"),
        ("|  LOOP|    IF|    do write 1 then|  write 2", " (LOOP IF write 1) + write 2"),
        (
            "|  do LOOP|    do LOOP|      do write 1 ,then|  write 2 ,then|  write 3 ,then|  write 4",
            " (LOOP LOOP write 1) + write 2 + write 3 + write 4",
        ),
        ("|  LOOP|    LOOP|      do write 1 ,then|    write 2", " LOOP (LOOP write 1) + write 2"),
        ("|  IF|    do write (.1 + /x*/.) ,then|  write 2", " (IF write (1 + /x*/)) + write 2"),
        ("|  IF|    write 1 +|  write 2", " (IF write 1) + write 2"),
        (
            "|  do LOOP|    IF|      do write 1 ,then|    write 2 ,then|  write 3",
            " (LOOP (IF write 1) + write 2) + write 3",
        ),
    ] {
        assert_trap("misleading-indentation", written, meant);
    }
}

#[test]
fn a_step_that_only_looks_inside_can_be_moved_or_indented() {
    for (written, meant) in [
        ("|  do LOOP|    write 1 ,then|    write 2", " LOOP write 1 + write 2"),
        (" do LOOP|  write 1 ,then|  write 2", " LOOP write 1 + write 2"),
        (
            "|  do LOOP|    write 1 ,then|    do write 2 ,then|    IF do write 3 ,then|  write 4",
            " (LOOP write 1 + write 2 + (IF write 3)) + write 4",
        ),
        (
            "|  do LOOP write 1 ,then|    do write 2 ,then|  write 3",
            " (LOOP write 1 + write 2) + write 3",
        ),
        ("|  do LOOP|    IF|      write 1 ,then|      write 2", " LOOP IF write 1 + write 2"),
        ("|  do LOOP|    LOOP|      write 1 ,then|    write 2", " LOOP (LOOP write 1) + write 2"),
        (
            "|  do (.IF|    write 1.) ,then|    do write (.2 + (./x*/ + 1.) * /y*/.) ,then|  write 3",
            " (IF write 1 + write (2 + (/x*/ + 1) * /y*/)) + write 3",
        ),
    ] {
        assert_trap("misleading-indentation", written, meant);
    }
}

#[test]
fn other_layouts_get_no_warning() {
    for sound in [
        "|do LOOP|do write 1 ,then|write 2 ,then|write 3",
        "|  do LOOP|  do write 1 ,then|  write 2 ,then|  write 3",
        " do LOOP do write 1 ,then|write 2",
        "|  LOOP IF|  do write 1 ,then|  write 2",
        "|  IF do write 1 ,then|  write 2",
        "|  IF|    do LOOP|      write 1 ,then|    write 2",
        "|  IF do LOOP|    write 1 ,then|    write 2",
        "|  LOOP do LOOP|    write 1 ,then|    write 2",
        "|  do LOOP write 1 ,then|    do write 2 ,then|    write 3",
        " do (.IF|  write 1.) ,then|  write 2",
        "|  do write 1 ,then|  do (.IF write 2.) ,then|    do (.IF write 3.) ,then|  write 4",
        "|  do (.LOOP|    do write 1 ,then|  write 2.) ,then|  write 3",
        "|  do LOOP|    do write 1 ,then|  0 ,then|  write 3",
        "|  LOOP /x*/ := /x*/ +|  /p*/ * /p*/",
        "|  LOOP|    write 1|  + write 2",
        "|        do LOOP|          do write 1|    ,then write 2|  ,then write 3",
        "|  do LOOP|\tdo write 1 ,then|  write 2",
        "|  do LOOP {@>}|{@<}  do write 1 ,then {@>}|{@<}write 2",
    ] {
        assert_eq!(codes(body(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn a_hint_about_a_type_respects_the_layout() {
    for (written, meant) in [
        ("|  do LOOP|    do write 1 ,then|  do write 2", " (LOOP write 1) + write 2"),
        ("|  LOOP|    do write 1 ,then|  do write 2", " (LOOP write 1) + write 2"),
        ("|  LOOP|    do write 1 ,then|    do write 2", " LOOP write 1 + write 2"),
        ("|  LOOP|    write 1 ,then|    write 2", " LOOP write 1 + write 2"),
        ("|  LOOP|    write 1 ,then|  write 2", " (LOOP write 1) + write 2"),
        (
            "|  LOOP|    write 1 ,then|    write 2 ,then|  write 3",
            " (LOOP write 1 + write 2) + write 3",
        ),
        ("|  write 1 ,then|  write 2 ,then|  write 3", " write 1 + write 2 + write 3"),
    ] {
        let meanings = Vec::from_iter(fixed(&body(written), "type-mismatch").iter().map(meaning));
        assert_eq!(meanings, [meaning(body(meant))], "{written}");
    }
}

#[test]
fn an_assignment_that_takes_in_a_step_is_warned_of() {
    for (written, meant) in [
        (" /x*/ := 1 + /y*/ := 2", " (/x*/ := 1) + (/y*/ := 2)"),
        (" /e*/[1] := /x*/ + 1 + /e*/[2] := 2", " (/e*/[1] := /x*/ + 1) + (/e*/[2] := 2)"),
        (" /x*/ := 1 + write 65", " (/x*/ := 1) + write 65"),
    ] {
        assert_trap("assignment-grouping", written, meant);
    }
    for sound in [
        " /x*/ := /y*/ := 2",
        " /x*/ := 1 + (./y*/ := 2.)",
        " write (.1 + /y*/ := 2.)",
        " /x*/ := /x*/ + write /y*/",
    ] {
        assert_eq!(codes(body(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn a_random_number_is_warned_of_only_where_it_is_kept_by_mistake() {
    for (written, meant) in [
        (" /x*/ := (.IF 5.)", " IF /x*/ := 5"),
        (" do /x*/ := IF 5 ,then write 1", " (IF /x*/ := 5) + write 1"),
        (" /e*/[1] := /x*/ + (.IF 5.)", " IF /e*/[1] := /x*/ + 5"),
        (" write (.IF 65.)", " IF write 65"),
    ] {
        assert_trap("random-value", written, meant);
    }
    for trap in [" /x*/ := 2 * (.IF 5.) + 1", " /x*/ := LOOP IF 5", " write /e*/[IF 5]"] {
        assert_eq!(fixed(&body(trap), "random-value").len(), 1, "{trap}");
    }
    for sound in [
        " (.IF write 1.) + write 2",
        " do /e*/[IF write 1] ,then 0",
        " /x*/ := 0 * (.IF write 1.)",
        " /x*/ := (.do write 1 ,then 5.)",
        " /x*/ := (.IF 0.)",
        " /e*/ ? (.IF IF 1.) ,then write 1",
        " write (.if? not? exists/dynast 1 ,then 5.)",
    ] {
        assert_eq!(codes(body(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn a_sure_halt_is_warned_of_only_if_a_written_dynast_is_lost() {
    for trap in [
        "dynast(1) <-> MANY 1, 1 NEXT(2) <-> write 1 NEXT(3) <-> write 2",
        "dynast(1) <-> MANY 1, 1 NEXT(2) <-> write 1 NEXT(4) <-> write 2",
        "dynast(1) <-> MANY 2, 0 NEXT(2) <-> write 1",
        "dynast(2) <-> MANY 3, #myself# NEXT(3) <-> write 1",
        "dynast(1) <-> MANY 4, 1 NEXT(2) <-> MANY 4, 1 NEXT(4) <-> write 1 + copy/dynast 4, /p*/, /p*/ NEXT(6) <-> write 2",
        "dynast(3) <-> copy/dynast 3, P? 2, P? 2 NEXT(4) <-> write 1",
    ] {
        assert_eq!(fixed(&program(trap), "taken-label").len(), 1, "{trap}");
    }
    for sound in [
        "dynast(1) <-> MANY 1, 1 NEXT(2) <-> write 1",
        "dynast(1) <-> MANY 2, 2 NEXT(2) <-> write 1 NEXT(4) <-> write 2",
        "dynast(3) <-> IF copy/dynast 3, P? 2, P? 2 NEXT(4) <-> write 1",
        "dynast(3) <-> write 1 + copy/dynast 3, P? 2, P? 2 NEXT(4) <-> 0",
        "dynast(3) <-> copy/dynast 9, P? 2, P? 2 NEXT(9) <-> write 1 + copy/dynast 9, P? 2, P? 2",
    ] {
        assert_eq!(codes(program(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn a_comparison_is_warned_of_only_if_it_comes_before_the_odd_labels() {
    let program =
        |text: &str| program(&text.replace("TEST", "if? not? exists/dynast 2 * /x*/ + 1"));
    for trap in [
        "dynast(1) <-> do (.TEST ,then write 1.) ,then MANY 1, 1",
        "dynast(1) <-> do LOOP TEST ,then write 1 ,then MANY 1, 1",
        "dynast(1) <-> IF TEST ,then write 1 NEXT(2) <-> MANY 2, 2",
    ] {
        assert_eq!(fixed(&program(trap), "early-comparison").len(), 2, "{trap}");
    }
    for sound in [
        "dynast(1) <-> do MANY 1, 1 ,then TEST ,then write 1",
        "dynast(1) <-> (.IF MANY 1, 1.) + (.TEST ,then write 1.)",
        "dynast(1) <-> (./e*/ ? /y*/ ,then TEST ,then write 1.) + MANY 1, 1",
        "dynast(1) <-> (.if? not? exists/dynast 3 ,then MANY 1, 1.)",
        "dynast(1) <-> TEST ,then write 1",
    ] {
        assert_eq!(codes(program(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn a_private_that_is_never_set_is_warned_of_only_where_its_0_is_used() {
    let private = |body: &str| {
        program(&format!("VARIABLES ARE i /n*/, a /a*/, p /q*/. dynast(1) <-> {body}"))
    };
    for trap in ["write /n*/ + write /n*/", "write /a*/[/a*/[1]]", "/e*/ ? /n*/ ,then write 1"] {
        assert_eq!(fixed(&private(trap), "never-set").len(), 1, "{trap}");
    }
    for sound in [
        "/a*/ ? #read# ,then write 1",
        "do /e*/ := /a*/ ,then write /x*/",
        "do /a*/[IF write 1] ,then 0",
        "copy/dynast 1, /q*/, /q*/",
        "write /n*/ + /n*/ := 1",
    ] {
        assert_eq!(codes(private(sound)), [""; 0], "{sound}");
    }
}

#[test]
fn no_example_or_benchmark_gets_a_warning() {
    for path in [files_in("examples", "oozm"), files_in("tests/bench", "oozm")].concat() {
        let messages = oozly2rs::check(&source(&path));
        assert!(messages.is_empty(), "{messages}");
    }
}
