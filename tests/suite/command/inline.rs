//! The command, on the programs inside a Rust file.

use oozly2rs::embedding::programs_in;
use oozly2rs::{Source, check};
use serde_json::Value;

use crate::support::{Run, Scratch};

/// Programs start on lines 3, 7 and 12. The comment and the string hold none.
const HOST: &str = r##"// oozly! { not this one }
fn main() {
    let first = oozly::oozly! {
        VARIABLES ARE i /n*/.
        dynast(1) <-> write (/n*/ + 'code) /* (kept) */
    };
    let second = oozly!("dynast(2) <->\n write (\x36\u{36})");
    let text = ("oozly! { (nor this) }", '}');
}

embed! {
    oozly!< pub mod third; draft; dynast(3) <-> write (67) >
}
"##;

const FIXED: [(&str, &str); 3] = [
    ("write (/n*/ + 'code)", "write (./n**/ + 'code.)"),
    (r"(\x36\u{36})", r"(.\x36\u{36}.)"),
    ("write (67)", "write (.67.)"),
];

fn with_host() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("main.rs", HOST);
    scratch
}

#[test]
fn check_reports_every_program_at_its_place_in_the_file() {
    let finished = with_host().oozly2rs(&["check", "main.rs", "--message-format", "json"]).run();
    let place = |line: &str| {
        let message: Value = serde_json::from_str(line).unwrap();
        let start = &message["span"]["start"];
        let offset = start["offset"].as_u64().unwrap() as usize;
        format!("{}:{} {}", start["line"], start["column"], &HOST[offset..offset + 3])
    };
    let places = Vec::from_iter(finished.failed(1, "").errors.lines().map(place));
    assert_eq!(places, ["5:29 (/n", "5:30 /n*", r"7:48 (\x"]);
}

#[test]
fn fix_changes_nothing_outside_the_macros() {
    let scratch = with_host();
    scratch.oozly2rs(&["fix", "--check", "main.rs"]).run().failed(1, "");
    scratch.oozly2rs(&["fix", "--write", "main.rs"]).run().succeeded();
    let expected = FIXED.iter().fold(HOST.to_string(), |text, (from, to)| text.replace(from, to));
    assert_eq!(scratch.read("main.rs"), expected);
    scratch.oozly2rs(&["check", "main.rs"]).run().succeeded();
}

#[test]
fn fix_leaves_the_whole_file_alone_if_one_program_is_wrong() {
    let (scratch, wrong) = (Scratch::new(), HOST.replace("(67)", "/zz*/"));
    scratch.write("main.rs", &wrong);
    scratch.oozly2rs(&["fix", "--write", "main.rs"]).run().failed(1, "main.rs:12:55");
    assert_eq!(scratch.read("main.rs"), wrong);
}

#[test]
fn a_line_chooses_among_several_programs() {
    let scratch = with_host();
    let tool = |arguments: &[&str]| scratch.oozly2rs(arguments).args(["main.rs", "--draft"]).run();
    for command in [&[][..], &["explain"], &["show"]] {
        tool(command)
            .failed(2, "3 programs; choose one with `--line N`, where N is one of 3, 7, 12");
    }
    tool(&["--line", "9"]).failed(2, "no program at line 9");

    let rust = tool(&["--line", "4"]).succeeded();
    assert!(rust.contains("fn dynast_1(") && rust.contains("at(5, 23)"), "{rust}");
    assert!(tool(&["explain", "--line", "5"]).succeeded().contains("'code"));
    assert!(tool(&["show", "--line", "12", "-o", "-"]).succeeded().contains("dynast_3"));
    assert_eq!(tool(&["run", "--line", "7"]).succeeded(), "B");
}

#[test]
fn a_run_outside_rust_says_that_it_has_no_rust_variables() {
    let arguments = ["run", "main.rs", "--draft", "--line", "3"];
    let finished = with_host().oozly2rs(&arguments).run();
    assert_eq!(finished.failed(0, "start as any global does: 'code").output, b"\0");
}

#[test]
fn what_cannot_be_served_is_named() {
    let scratch = Scratch::new();
    scratch.write("none.rs", "fn main() {}");
    scratch.oozly2rs(&["none.rs"]).run().failed(2, "none.rs has no `oozly!` program");
    scratch.write("rule.rs", "macro_rules! m {\n($n:expr) => { oozly! { dynast(1) <-> $n } } }");
    scratch.oozly2rs(&["check", "rule.rs"]).run().failed(0, "rule.rs:2: only rustc can read");
    scratch.write("a.oozm", "dynast(1) <-> 0");
    scratch.oozly2rs(&["a.oozm", "--line", "1"]).run().failed(2, "programs in a Rust file");
}

#[test]
fn a_file_that_is_cut_short_still_has_the_programs_that_it_starts() {
    let starts =
        ["::oozly! {", "= oozly!(", "oozly!<"].map(|call| HOST.find(call).unwrap() + call.len());
    for end in 0..HOST.len() {
        let programs = programs_in(&Source::new("", &HOST[..end]));
        assert_eq!(programs.len(), starts.iter().filter(|&&start| start <= end).count());
        for source in programs.iter().filter_map(|program| program.source.as_ref()) {
            assert!(check(source).iter().all(|message| message.position().line <= 12));
        }
    }
}

#[test]
fn a_rust_file_is_read_as_rustc_reads_it() {
    for (start, space) in [
        ("#!/usr/bin/env -S run \"it /* now\n", " "),
        ("\u{FEFF}#!/bin/sh (\r\n", "\u{200E}"),
        ("#! /* an attribute */ [allow(unused)] ", "\u{200F}"),
    ] {
        let call = "oozly_!_{_draft_;_dynast(1)_<->_write_('code_+_#read_#)_}".replace('_', space);
        let file = Source::new("main.rs", format!("{start}fn main() {{{space}{call} }}"));
        let [program] = &programs_in(&file)[..] else { panic!("{start}") };
        assert!(check(program.source.as_ref().unwrap()).is_empty(), "{start}");
    }
}

#[test]
fn an_angle_within_a_program_is_reported_as_the_macro_reports_it() {
    let scratch = Scratch::new();
    scratch.write("a.rs", "embed! { f(oozly!< dynast(1) <-> if? (.1.) > 2 ,then 0 >, 3 > 4) }");
    scratch.oozly2rs(&["check", "a.rs"]).run().failed(1, "--> a.rs:1:44");
}
