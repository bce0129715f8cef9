//! The generated Rust as text: snapshots to review, and the lints.

use std::fs;

use oozly2rs::{Form, Source, translate};

use crate::cases::cases_in;
use crate::support::{Batch, files_in, module, snapshot_beside, source, stem};

#[test]
fn snapshots_show_source_beside_rust() {
    for path in files_in("tests/output", "oozm") {
        let rust = translate(&source(&path), Form::Program).unwrap().rust;
        let both = format!("{}\n{}\n\n{rust}", fs::read_to_string(&path).unwrap(), "=".repeat(100));
        snapshot_beside(&path, stem(&path), &both);
    }
}

#[test]
fn every_program_is_clean_under_rustc_and_clippy() {
    let mut batch = Batch::new("");
    for folder in ["tests/cases", "tests/output", "examples"] {
        for case in cases_in(folder).iter().filter(|case| case.is_accepted()) {
            let rust = translate(&source(&case.path), Form::Program).unwrap().rust;
            assert!(!rust.contains("allow(") && !rust.contains("expect("), "{rust}");
            batch.add(
                &format!("{}_{}", folder.replace('/', "_"), stem(&case.path)),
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
fn only_the_file_name_reaches_the_output() {
    let rust = |name| {
        translate(&Source::new(name, "dynast(1) <-> write #read#"), Form::Program).unwrap().rust
    };
    assert_eq!(rust("/home/someone/prog.oozm"), rust("prog.oozm"));
}
