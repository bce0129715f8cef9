//! Guests through the real command.

use std::io::Read;
use std::process::{Command, Stdio};

use oozly2rs::Source;
use oozly2rs::guests::Guest;

use super::programs_in;
use crate::support::{Run, Scratch, oozly2rs, repository, snapshot_beside};

#[test]
fn every_language_is_listed_and_has_an_example_and_a_page() {
    let table = oozly2rs().arg("languages").run().succeeded();
    let manual = std::fs::read_to_string(repository("docs/guests.md")).unwrap();
    let examples = programs_in(&repository("examples/guests"));
    let rows: Vec<Vec<_>> = table
        .lines()
        .skip(2)
        .filter(|row| !row.starts_with(' '))
        .map(|row| row.split_whitespace().collect())
        .collect();
    assert_eq!(rows.len(), 13);
    for row in rows.iter().filter(|row| row[1].starts_with('.')) {
        assert!(manual.contains(&format!("(guests/{}.md)", row[0])), "{row:?}");
        assert!(examples.iter().any(|(name, _)| name.ends_with(row[1])), "{row:?}");
    }
}

#[test]
fn the_text_of_a_bf_file_decides_its_language_or_the_user_does() {
    let title = |text: &[u8]| {
        Guest::choose(&Source::new("a.BF", text), &[]).map(|guest| guest.unwrap().title())
    };
    for folder in ["tests/guests/cases", "tests/brainfuck", "examples/guests"] {
        for (name, text) in programs_in(&repository(folder)) {
            match name.rsplit('.').next().unwrap() {
                "b" => assert_eq!(title(&text).unwrap(), "Brainfuck", "{name}"),
                "b93" => assert_eq!(title(&text).unwrap(), "Befunge-93", "{name}"),
                _ => {}
            }
        }
    }
    assert_eq!(title(b"A cat, by me@example.com\n,[.,]").unwrap(), "Brainfuck");
    for comment in [
        "/** @summary a cat */",
        "@author me",
        "1. @param none",
        "v\n@",
        "/************************ @",
    ] {
        let text = format!("{comment}\n++++[>++++<-]>.");
        assert_eq!(title(text.as_bytes()).unwrap(), "Brainfuck", "{comment}");
    }
    assert!(title(b"/** 1.2 @since then */\n++++[>++++<-]>.").is_err());
    assert!(title(b"A bell, by me@example.com\n+++++++.").is_err());
    let scratch = Scratch::new();
    scratch.write("a.bf", "12+.@\n[->+<] or so");
    scratch.oozly2rs(&["check", "a.bf"]).run().failed(2, "`--lang brainfuck` or `--lang befunge`");
    assert!(
        scratch
            .oozly2rs(&["a.bf", "--lang", "befunge", "--module"])
            .run()
            .succeeded()
            .contains("in Befunge-93")
    );
}

#[test]
fn a_name_or_a_common_extension_tells_the_language_in_any_case() {
    let names = [
        ("a.Befunge", "Befunge-93"),
        ("a.be", "Befunge-93"),
        ("a.BEF", "Befunge-93"),
        ("a.th", "Thue"),
        ("a.brainfuck", "Brainfuck"),
        ("a.UNLAMBDA", "Unlambda"),
    ];
    for (name, title) in names {
        assert_eq!(Guest::choose(&Source::new(name, ""), &[]).unwrap().unwrap().title(), title);
    }
}

#[test]
fn an_unknown_extension_gets_one_message_with_the_likely_language() {
    let scratch = Scratch::new();
    for (name, text) in programs_in(&repository("examples/guests")) {
        let guest = Guest::choose(&Source::new(&name, &text), &[]).unwrap().unwrap();
        scratch.write("a.txt", text);
        let finished = scratch.oozly2rs(&["run", "a.txt"]).run();
        finished.failed(1, &format!("looks like {}; if so, say `--lang ", guest.title()));
        assert_eq!(finished.errors.matches("error").count(), 1, "{name}");
    }
    scratch.write("a.txt", ",[.,]");
    scratch.write("notes", "some words");
    let shown = ["a.txt", "notes"].map(|name| scratch.oozly2rs(&[name]).run().errors).concat();
    snapshot_beside(&repository("tests/messages/*"), "unknown-language", &shown);

    scratch.write("own.txt", "dynast(1) <-> write");
    scratch.oozly2rs(&["own.txt"]).run().failed(1, "unfinished-stream").failed(1, "`--lang`");
    scratch.oozly2rs(&["run", "own.txt", "--watch", "all"]).run().failed(1, "`--lang`");
    let for_editors = scratch.oozly2rs(&["check", "own.txt", "--message-format=json"]).run();
    assert_eq!(for_editors.failed(1, r#""file":"own.txt""#).errors.lines().count(), 1);
    let told = scratch.oozly2rs(&["a.txt", "--lang", "oozly"]).run();
    assert!(!told.failed(1, "error").errors.contains("--lang"));
}

#[test]
fn an_option_or_a_command_that_does_not_suit_the_language_is_wrong_usage() {
    let refusal = |arguments: &str| oozly2rs().args(arguments.split(' ')).run();
    refusal("- --lang cobol").failed(2, "brainfuck");
    refusal("- --cell-bits 16").failed(2, "Oozlybub and Murphy has no option `--cell-bits`");
    refusal("check - --lang befunge --cell-bits 16").failed(2, "is one of 8, 64, not `16`");
    refusal("--lang reading run - --proof-steps many").failed(2, "a whole number");
    refusal("fix - --lang thue").failed(2, "`fix` is for Oozlybub and Murphy");
    refusal("explain - --lang thue").failed(2, "is in Thue");
}

#[test]
fn statuses_are_those_of_the_main_language_unless_snusp_is_asked_for_its_cell() {
    let run = |arguments: &str, program: &str| {
        oozly2rs().args(["run", "-"]).args(arguments.split(' ')).run_on(program)
    };
    assert_eq!(run("--lang brainfuck", "]").failed(1, "<stdin>:1:1").output, b"");
    assert_eq!(
        run("--lang muriel", ".\"a\";.$#\"\"").failed(3, "error: <stdin>:1:8: ").output,
        b"a"
    );
    run("--lang snusp --exit-with-cell", ">+++++>+<").failed(5, "");
    run("--lang snusp --exit-with-cell -- --trace", ">+++++>+<").failed(2, "--seed");
}

#[test]
fn a_seed_repeats_random_choices_and_a_closed_pipe_ends_the_program() {
    let scratch = Scratch::new();
    scratch.write("dice.b93", "v>1v\n>?2>.v\n^    <");
    scratch.oozly2rs(&["build", "dice.b93", "-o", "dice"]).run().succeeded();
    let start = |seed| {
        let mut child = Command::new(scratch.path("dice"))
            .args(["--seed", seed])
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut start = [0; 200];
        child.stdout.take().unwrap().read_exact(&mut start).unwrap();
        assert!(child.wait().unwrap().success());
        start
    };
    assert!(start("1") == start("1") && start("1") != start("2"));
}

/// It would take minutes to fill a buffer, so the byte arrives by the clock or not at all.
#[test]
fn slow_output_reaches_a_pipe() {
    let scratch = Scratch::new();
    scratch.write("slow.lng", "1[0=65,0$,0=1,0>-9999]2\n2[1+*0,2+1,2<30000:2,2=0]1");
    scratch.oozly2rs(&["build", "slow.lng", "-o", "slow"]).run().succeeded();
    let mut child = Command::new(scratch.path("slow")).stdout(Stdio::piped()).spawn().unwrap();
    let mut first = vec![0; 1 << 16];
    let count = child.stdout.take().unwrap().read(&mut first).unwrap();
    assert!(child.wait().unwrap().success() && (1..1_000).contains(&count), "{count}");
}

#[test]
fn a_new_project_has_the_feature_and_remembers_the_options() {
    let scratch = Scratch::new();
    scratch.write("wide.bf", "-[>+<---]>.");
    scratch.oozly2rs(&["new", "wide", "wide.bf", "--cell-bits", "16"]).run().succeeded();
    let command = "wide.b --lang brainfuck --cell-bits 16";
    assert!(scratch.read("wide/README.md").contains(&format!("oozly2rs {command} -o src/main.rs")));
    let again =
        oozly2rs().current_dir(scratch.path("wide")).args(command.split(' ')).run().succeeded();
    assert_eq!(scratch.read("wide/src/main.rs"), again);
    assert_eq!(scratch.cargo_run("wide"), "U");
}

#[test]
fn a_script_line_is_skipped_and_keeps_later_places_right() {
    const LINE: &[u8] = b"#!/usr/bin/env -S oozly2rs run\r\n";
    let code = |rust: String| {
        let code = rust.lines().filter(|line| !line.trim_start().starts_with("//"));
        code.flat_map(str::chars).filter(|one| !one.is_ascii_digit()).collect::<String>()
    };
    for (name, program) in super::programs_in(&crate::support::repository("examples/guests")) {
        let [plain, script] = [&program, &[LINE, &program].concat()]
            .map(|text| super::translation(&name, text, oozly2rs::Form::Program).unwrap().rust);
        assert_eq!(code(plain), code(script), "{name}");
    }

    let scratch = Scratch::new();
    scratch.write("a.b", [LINE, b"++++++++[>++++++++<-]>+."].concat());
    for engine in ["evaluator", "rustc"] {
        assert_eq!(scratch.oozly2rs(&["run", "a.b", "--engine", engine]).run().succeeded(), "A");
    }
    scratch.oozly2rs(&["a.b", "--emit", "oozly", "-o", "a.oozm"]).run().succeeded();
    assert_eq!(scratch.oozly2rs(&["run", "a.oozm"]).run().succeeded(), "A");
    scratch.write("wrong.b", [LINE, b" +]"].concat());
    scratch.oozly2rs(&["check", "wrong.b"]).run().failed(1, "wrong.b:2:3");
    scratch.write("faults.obc", [LINE, b"(\n(()()(())))"].concat());
    let rust = scratch.oozly2rs(&["faults.obc"]).run().succeeded();
    assert!(!rust.contains("at(1,") && !rust.contains("at(2,"), "{rust}");
}

#[test]
fn only_the_long_help_has_the_guests_options() {
    for command in [&[][..], &["run"]] {
        let help = |flag| oozly2rs().args(command).arg(flag).run().succeeded();
        assert!(help("--help").contains("--cell-bits"));
        assert!(!help("-h").contains("--cell-bits") && !help("-h").contains("--lang"));
    }
}
