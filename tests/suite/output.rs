//! The generated Rust as text: snapshots to review, and the lints.

use std::path::PathBuf;

use oozly2rs::mapping::{self, Mapped};
use oozly2rs::{Comments, Form, Source, Style, translate, translate_as};

use crate::cases::cases_in;
use crate::support::{Batch, files_in, module, repository, snapshot_beside, source, stem};

/// The programs that have a snapshot in `tests/output`.
fn reviewed_programs() -> Vec<PathBuf> {
    let workloads = ["sort", "life", "insertion", "queens"]
        .map(|name| repository(&format!("tests/bench/{name}.oozm")));
    let folders =
        ["tests/output", "examples", "examples/tour"].map(|folder| files_in(folder, "oozm"));
    [folders.concat(), workloads.into()].concat()
}

/// The examples and the benchmarks, with their plain form under each choice of comments.
fn real_programs() -> impl Iterator<Item = (PathBuf, [String; 3])> {
    [files_in("examples", "oozm"), files_in("tests/bench", "oozm")].concat().into_iter().map(
        |path| {
            let plain = |comments| {
                translate_as(&source(&path), Form::Program, Style::Plain(comments)).unwrap().rust
            };
            let forms = [Comments::All, Comments::Source, Comments::None].map(plain);
            (path, forms)
        },
    )
}

fn is_comment(line: &&str) -> bool {
    line.trim_start().starts_with("//")
}

#[test]
fn the_plain_form_says_nothing_of_the_optimiser() {
    for (path, [rust, ..]) in real_programs() {
        let ours = rust.lines().filter(|line| !is_comment(line)).collect::<String>();
        for word in ["value()", "entry", "wide", "word", "Word", "left_side", "&*", "i64", "allow("]
        {
            assert!(!ours.contains(word), "{path:?} has `{word}`");
        }
    }
}

#[test]
fn the_choice_of_comments_changes_only_comments() {
    for (path, [all, source, none]) in real_programs() {
        let lines = |rust: &str, is_kept: fn(&&str) -> bool| {
            Vec::from_iter(
                rust.lines().filter(|line| !line.is_empty()).filter(is_kept).map(String::from),
            )
        };
        let is_no_lesson =
            |line: &&str| !is_comment(line) || line.contains("// >") || line.contains("///");
        assert_eq!(
            lines(&all, is_no_lesson),
            lines(&source, |line| *line != "//")[3..],
            "{path:?}"
        );
        assert_eq!(lines(&all, |line| !is_comment(line)), lines(&none, |_| true), "{path:?}");
    }
}

#[test]
fn snapshots_show_source_beside_rust() {
    for path in reviewed_programs() {
        let rust = translate(&source(&path), Form::Program).unwrap().rust;
        let folder = path.parent().unwrap();
        let name = match stem(folder) {
            "output" => stem(&path).into(),
            folder => format!("{folder}-{}", stem(&path)),
        };
        snapshot_beside(&repository("tests/output/any"), &name, &rust);
    }
}

#[test]
fn the_source_map_covers_every_statement_and_field() {
    for path in reviewed_programs() {
        let (translation, map) = mapping::translate(&source(&path), Form::Module).unwrap();
        assert_eq!(translation.rust, translate(&source(&path), Form::Module).unwrap().rust);
        let statements = || map.entries.iter().filter(|entry| entry.what != Mapped::Heading);
        let lines =
            (1..).zip(translation.rust.lines().take_while(|line| !line.contains("pub fn program")));
        let items = lines.skip_while(|(_, line)| !line.starts_with("pub struct"));
        for (number, line) in
            items.filter(|(_, line)| line.starts_with("    ") && !is_comment(line))
        {
            let code = line.trim();
            let is_parameter = code.contains(": &mut ");
            let is_start = statements().any(|entry| entry.lines.start == number);
            let is_within = statements().any(|entry| entry.lines.contains(&number));
            assert_eq!(
                is_within,
                code != "Ok(())" && !is_parameter && !code.starts_with("#["),
                "{path:?}:{number}: {line}"
            );
            let must_start = ["let ", "for ", "if ", "rt.write", "rt.print"]
                .iter()
                .any(|word| code.starts_with(word));
            assert!(is_start || !must_start, "{path:?}:{number}: {line}");
        }
    }
}

#[test]
fn the_source_map_leaves_out_other_streams() {
    let text = "VARIABLES ARE i /n*/. {@+} dynast(1) <-> #read# + (./n**/ {@>} dynast(2) <-> 0 {@>} := 7.) +
        (.if? not? exists/dynast 9 ,then write /nn*|/.)";
    let (translation, map) = mapping::translate(&Source::new("", text), Form::Module).unwrap();
    let lines: Vec<_> = translation.rust.lines().map(str::trim).collect();
    let show = |entry: &mapping::Entry| {
        let spans: Vec<_> = entry.spans.iter().map(|span| &text[span.clone()]).collect();
        (
            lines[entry.lines.start - 1].split(['(', '_']).next().unwrap(),
            lines[entry.lines.end - 2].ends_with('}'),
            spans,
        )
    };
    let expected = [
        ("n", false, vec!["/n*/", "/n**/", "/nn*|/"]),
        ("fn dynast", false, vec!["dynast(1) <->"]),
        ("let Dynast1 { n", false, vec!["/n*/"]),
        ("rt.read", false, vec!["#read#"]),
        ("*n = Int::new", false, vec!["/n**/", ":= 7"]),
        ("if rt.exists", true, vec!["if? not? exists/dynast 9"]),
        ("rt.write", false, vec!["write /nn*|/"]),
        ("fn dynast", false, vec!["dynast(2) <->"]),
    ];
    assert_eq!(Vec::from_iter(map.entries.iter().map(show)), expected);
    let kinds = Vec::from_iter(map.entries[..3].iter().map(|entry| entry.what));
    assert_eq!(kinds, [Mapped::Field, Mapped::Heading, Mapped::Statement]);
}

#[test]
fn every_program_is_clean_under_rustc_and_clippy() {
    let mut batch = Batch::new("");
    for folder in ["tests/cases", "tests/output", "tests/bench", "examples"] {
        for case in cases_in(folder).iter().filter(|case| case.is_accepted()) {
            let rust = translate(&source(&case.path), Form::Program).unwrap().rust;
            assert!(!rust.contains("allow(") && !rust.contains("#!["), "{rust}");
            batch.add(
                &format!("{}_{}", folder.replace('/', "_"), stem(&case.path)),
                &rust,
                "main();",
            );
            let rust = translate_as(&source(&case.path), Form::Program, Style::Tuned).unwrap().rust;
            batch.add(
                &format!("tuned_{}_{}", folder.replace('/', "_"), stem(&case.path)),
                &rust,
                "main();",
            );
        }
    }
    batch.lint("2021");
    batch.lint("2024");
}

#[test]
fn a_module_lives_beside_the_users_own_names() {
    let mut batch =
        Batch::new("pub struct Result; pub struct Int; pub struct Globals; pub struct Program;");
    let rust =
        module("VARIABLES ARE i /xx*/. {@+}{@>} dynast(1) <-> write (./x*x/ := /x|xx*/ * 5.)");
    let call = r#"
        let mut globals = Globals { x_7b196ce5: Int::new(13) };
        let output = program().with_globals(&mut globals).run_str("").unwrap();
        print!("{output} {}", globals.x_7b196ce5);"#;
    batch.add("user", &rust, call);
    batch.lint("2018");
    assert_eq!(batch.run(), "A 65");
}

#[test]
fn an_unread_field_raises_nothing_in_a_module_that_is_never_used() {
    let rust = module("VARIABLES ARE i /x*/. dynast(1) <-> write 65");
    assert!(rust.contains("#[expect(dead_code"));
    Batch::new(&format!("#[allow(dead_code)] mod unused {{ {rust} }}")).lint("2024");
}

#[test]
fn a_lint_is_expected_exactly_where_clippy_raises_it() {
    let mut batch = Batch::new("");
    for (index, (lint, body)) in [
        (Some("eq_op"), "write (/x*/ + minus /x*/)"),
        (Some("eq_op"), "write (/x*/ * /y*/ + minus /y*/ * /x*/)"),
        (Some("eq_op"), "/empty*/ ? (/x*/ + minus /x*/) ,then write 33"),
        (None, "write (#myself# + minus #myself#)"),
        (
            Some("if_same_then_else"),
            "/x*/ := /empty*/ ? /y*/ ,then (if? not? to? cvt? do 0 ,then 1)",
        ),
        (None, "/empty*/ ? /x*/ ,then if? not? to? cvt? /empty*/ ? /x*/ ,then write 33"),
    ]
    .into_iter()
    .enumerate()
    {
        let program = format!(
            "VARIABLES ARE i /x*/, i /y*/. {{@+}}{{@>}} VARIABLES ARE a /empty*/. dynast(1) <-> {body}"
        );
        let rust = translate(&Source::new("", program).draft(), Form::Module).unwrap().rust;
        let expected =
            rust.split("#[expect(clippy::").nth(1).and_then(|rest| rest.split(',').next());
        assert_eq!(expected, lint, "{rust}");
        batch.add(&index.to_string(), &rust, "drop(program());");
    }
    batch.lint("2024");
}

#[test]
fn a_comment_before_pragmas_is_about_the_stream_that_follows() {
    let rust =
        module("dynast(1) <-> write 49 // First.\n// Second.\n{@+}{@>}\ndynast(2) <-> write 50");
    let order = ["fn dynast_1", "// First.", "Ok(())", "// Second.", "fn dynast_2"]
        .map(|text| rust.find(text));
    assert!(order[0].is_some() && order.is_sorted(), "{rust}");
}

#[test]
fn the_programs_of_the_tour_are_short() {
    for path in files_in("examples/tour", "oozm") {
        assert!(std::fs::read_to_string(&path).unwrap().lines().count() <= 25, "{path:?}");
    }
}

#[test]
fn only_the_file_name_reaches_the_output() {
    let rust = |name| {
        translate(&Source::new(name, "dynast(1) <-> write #read#"), Form::Program).unwrap().rust
    };
    assert_eq!(rust("/home/someone/prog.oozm"), rust("prog.oozm"));
}
