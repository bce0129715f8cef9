//! Crates of a user's own, built by cargo: every edition, a renamed dependency, a build script.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::cases::{Expectation, cases_in};
use crate::messages::limits;
use crate::random;
use crate::support::{Finished, Run, files_in, repository, stem};

/// A package that lasts from one test run to the next, so that its dependencies stay compiled.
struct Consumer(PathBuf);

impl Consumer {
    fn new(name: &str, edition: &str, dependencies: &str) -> Self {
        let consumer = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("consumers").join(name));
        let _ = fs::remove_dir_all(&consumer.0);
        fs::create_dir_all(consumer.0.join("src")).unwrap();
        let dependencies = dependencies.replace("REPOSITORY", repository("").to_str().unwrap());
        let package =
            format!("[package]\nname = '{name}'\nversion = '0.0.0'\nedition = '{edition}'\n");
        consumer.write(
            "Cargo.toml",
            format!("{package}[workspace]\n[profile.dev]\ndebug = false\n{dependencies}"),
        );
        consumer.write("Cargo.lock", fs::read(repository("Cargo.lock")).unwrap());
        consumer
    }

    fn with_macro(name: &str, edition: &str) -> Self {
        Self::new(
            name,
            edition,
            "[dependencies]\nrenamed = { package = 'oozly', path = 'REPOSITORY/macro' }",
        )
    }

    fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.join(path), contents).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> Finished {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(&self.0).env("CARGO_TARGET_DIR", self.0.with_file_name("target"));
        cargo.arg("--offline").args(arguments).run()
    }
}

/// Names of the user's that the expansion uses too, and a check that takes any program.
const SURROUNDINGS: &str = r#"
#![forbid(unsafe_code)]
#![deny(warnings)]
pub struct Result;
pub struct Int;
pub struct Globals;
pub struct Option;
pub fn program() {}
pub mod oozly_rt {}

fn check<G: Default>(name: &str, program: renamed::Program<G>, input: &[u8], expected: &[u8], faults: bool) {
    let mut output = Vec::new();
    let result = program.max_dynasts(1000).run_with(input, &mut output);
    let is_fault = result.is_err_and(|error| error.position().is_some());
    assert_eq!((&output[..], is_fault), (expected, faults), "{}", name);
    println!("{}", name);
}
"#;

/// The cases that Rust's lexer refuses, or that are not one program to it.
const NOT_AS_TOKENS: [&str; 2] = ["streams-own-paren-depth", "windows-file"];

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn every_accepted_case_gives_the_same_result_in_every_form_and_edition() {
    let cases: Vec<_> =
        cases_in("tests/cases").into_iter().filter(|case| case.is_accepted()).collect();
    for edition in ["2018", "2021", "2024"] {
        let (mut main, mut count) = (String::new(), 0);
        for case in &cases {
            let (name, text) = (stem(&case.path), fs::read_to_string(&case.path).unwrap());
            let spaced = text.replace("#read#", "#read #").replace("#myself#", "#myself #");
            let mut forms = Vec::new();
            if !NOT_AS_TOKENS.contains(&name) {
                forms.push(format!(
                    "oozly! {{\n{}\n}}",
                    if edition == "2018" { &text } else { &spaced }
                ));
            }
            match edition {
                "2021" => forms.push(format!("oozly!({text:?})")),
                "2024" => forms.push(format!("include_oozly!({:?})", case.path)),
                _ => {}
            }
            let has_warning = !oozly2rs::check(&oozly2rs::Source::new("", &text)).is_empty();
            let lint = if has_warning { "#[expect(deprecated)]" } else { "" };
            let (input, output, faults) =
                (&case.input, &case.output, case.expectation == Expectation::Faults);
            for form in forms {
                writeln!(main, "{lint} let program = renamed::{form};").unwrap();
                writeln!(main, "check({name:?}, program, &{input:?}, &{output:?}, {faults});")
                    .unwrap();
                count += 1;
            }
        }
        let consumer = Consumer::with_macro(&format!("cases-{edition}"), edition);
        consumer.write("src/main.rs", format!("{SURROUNDINGS}\nfn main() {{\n{main}}}"));
        assert_eq!(consumer.cargo(&["run"]).succeeded().lines().count(), count);
    }
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn edition_2015_compiles_programs_and_shows_our_errors() {
    let consumer = Consumer::with_macro("old", "2015");
    let cargo_run = |body: &str| {
        let main = format!("#[macro_use] extern crate renamed;\nfn main() {{ {body} }}");
        consumer.write("src/main.rs", main);
        consumer.cargo(&["run"])
    };
    let sound = "let (mut n, async) = (0, 65);
        embed! { oozly!< VARIABLES ARE i 'n. {@+}{@>} dynast(1) <-> 'n := write 'async >.run().unwrap(); }
        print!(\"{}\", n);";
    assert_eq!(cargo_run(sound).succeeded(), "A65");
    for (wrong, complaint) in [
        ("oozly! { dynast(1) <-> write /zz*/ };", "undeclared-name"),
        ("oozly!(\"dynast(1) <-> write /zz*/\");", "undeclared-name"),
        ("include_oozly!(\"missing.oozm\");", "cannot read"),
        ("field!((), /finite/);", "finite-name"),
        ("embed! { oozly!< dynast(1) <-> 0 }", "no closing `>`"),
    ] {
        let finished = cargo_run(wrong);
        assert!(!finished.failed(101, complaint).errors.contains("E0433"), "{}", finished.errors);
    }
}

/// Items and a `main` that expand every example, and every other way to use the macros.
fn every_example() -> String {
    let mut main = String::new();
    let guests =
        fs::read_dir(repository("examples/guests")).unwrap().map(|entry| entry.unwrap().path());
    let programs = Vec::from_iter(files_in("examples", "oozm").into_iter().chain(guests));
    let is_program = |path: &&PathBuf| {
        !["in", "out"].iter().any(|ending| path.extension() == Some(ending.as_ref()))
    };
    for (number, path) in programs.iter().filter(is_program).enumerate() {
        writeln!(main, "::oozly::include_oozly! {{ pub mod example_{number}; {path:?} }}").unwrap();
    }
    main + "fn main() {
        let (mut list, code) = ([0], 65);
        ::oozly::embed! {
            oozly!< watch all; VARIABLES ARE a 'list. {@+}{@>} dynast(1) <-> 'list[0] := write 'code >.run().unwrap();
        }
    }"
}

const WITH_GUESTS: &str =
    "[dependencies]\noozly = { path = 'REPOSITORY/macro', features = ['guests'] }";

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn every_example_compiles_with_no_prelude() {
    let consumer = Consumer::new("bare", "2024", WITH_GUESTS);
    let attributes = "#![no_implicit_prelude]\n#![allow(deprecated)]\n";
    consumer.write("src/main.rs", attributes.to_string() + &every_example());
    assert_eq!(consumer.cargo(&["run"]).succeeded(), "A");
}

/// The lints that rustc has at `warn` or `deny`, by its own list.
fn default_lints() -> Vec<String> {
    let help = Command::new("rustc").args(["-W", "help", "--edition=2024"]).run().succeeded();
    let lint = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [name, "warn" | "deny", ..] => Some(name.replace('-', "_")),
        _ => None,
    };
    help.lines().filter_map(lint).collect()
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn the_expansion_compiles_with_every_default_lint_forbidden() {
    let mut lints = default_lints();
    assert!(lints.iter().any(|lint| lint == "unreachable_code"), "{lints:?}");
    // A program's own warnings are raised as `deprecated`, and are meant to be seen. `warnings` stands
    // for all the others, and would forbid the one that says that a listed lint is unstable.
    lints.retain(|lint| !["deprecated", "warnings", "unknown_lints"].contains(&lint.as_str()));
    let mut main =
        format!("#![allow(deprecated, unknown_lints)]\n#![forbid({})]\n", lints.join(", "));
    main += &every_example();

    let cases = cases_in("tests/cases").into_iter().filter(|case| case.is_accepted());
    let cases = cases.map(|case| fs::read_to_string(case.path).unwrap());
    for (number, text) in cases.chain((0..40).map(random::strict_program_of_any_kind)).enumerate() {
        writeln!(main, "oozly::oozly! {{ mod tuned_{number}; {text:?} }}").unwrap();
        writeln!(main, "oozly::oozly! {{ mod watched_{number}; watch all; {text:?} }}").unwrap();
    }
    let consumer = Consumer::new("strict", "2024", WITH_GUESTS);
    consumer.write("src/main.rs", main);
    consumer.cargo(&["check"]).succeeded();
    consumer.cargo(&["clippy", "--", "--deny=clippy::all"]).succeeded();
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn a_watched_program_reports_at_its_places_in_the_rust_file() {
    let consumer = Consumer::with_macro("watched", "2024");
    let main =
        "renamed::oozly! { mod all; watch all; VARIABLES ARE i /x*/. dynast(7) <-> /x**/ := 1 }
fn main() {
    let mut sum = 0;
    renamed::oozly! {
        draft;
        watch 'sum, last;
        VARIABLES ARE i 'sum. {@+}{@>} VARIABLES ARE p /p*/, i /last*/.
        dynast(1) <-> /last*/ := for each prime /p*/ below 3 do
            'sum := 'sum + /p*/
    }.run().unwrap();
    all::program().run().unwrap();
    print!(\"{sum}\");
}";
    consumer.write("src/main.rs", main);
    let finished = consumer.cargo(&["run", "--quiet"]);
    assert_eq!(finished.succeeded(), "5");
    assert_eq!(
        Vec::from_iter(finished.errors.lines()),
        [
            "main.rs:9:13: dynast 1: 'sum = 3",
            "main.rs:9:13: dynast 1: 'sum = 5",
            "main.rs:8:23: dynast 1: /last*/ = 5",
            "main.rs:1:75: dynast 7: /x*/ = 1",
        ]
    );
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn a_program_at_the_limits_compiles_in_a_macro() {
    let mut main = String::new();
    for (name, program) in
        limits::deepest().into_iter().chain(limits::longest().into_iter().take(1))
    {
        // rustc's own lexer recurses for each paren, so the deepest of those need a string.
        let input = if name == "parens" { format!("{program:?}") } else { program };
        writeln!(main, "print!(\"{{}}\", renamed::oozly! {{ {input} }}.run_str(\"\").unwrap());")
            .unwrap();
    }
    let consumer = Consumer::with_macro("limits", "2024");
    consumer.write("src/main.rs", format!("fn main() {{\n{main}}}"));
    assert_eq!(consumer.cargo(&["run"]).succeeded(), "A".repeat(main.matches("oozly!").count()));
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn a_macro_user_compiles_nothing_that_only_the_command_needs() {
    let tree = Consumer::with_macro("light", "2024");
    tree.write("src/main.rs", "");
    let tree = tree.cargo(&["tree", "--prefix=none"]).succeeded();
    assert!(tree.contains("oozly2rs v"));
    for heavy in ["clap", "serde", "tempfile", "sha2", "oozly-templates"] {
        assert!(!tree.contains(heavy), "{tree}");
    }
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn editing_an_included_file_rebuilds_the_crate() {
    let consumer = Consumer::with_macro("included", "2024");
    consumer.write(
        "src/main.rs",
        r#"fn main() { renamed::include_oozly!("a b.oozm").run().unwrap() }"#,
    );
    for (program, output) in [("dynast(1) <-> write 65", "A"), ("dynast(1) <-> write 66", "B")] {
        consumer.write("a b.oozm", program);
        assert_eq!(consumer.cargo(&["run"]).succeeded(), output);
    }
    consumer.write("a b.oozm", "dynast(1) <->\n  write (66)");
    consumer.cargo(&["run"]).failed(101, "--> a b.oozm:2:9");

    consumer.write("a.b", "+.");
    consumer.write("src/main.rs", r#"fn main() { renamed::include_oozly!("a.b").run().unwrap() }"#);
    consumer.cargo(&["run"]).failed(101, "turn on the feature `guests`");
}

#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn a_build_script_needs_one_call() {
    let dependencies = "[dependencies]\noozly-rt = { path = 'REPOSITORY/oozly-rt' }
        [build-dependencies]\noozly2rs = { path = 'REPOSITORY/transpiler', default-features = false }";
    let consumer = Consumer::new("scripted", "2021", dependencies);
    consumer
        .write("build.rs", r#"fn main() { oozly2rs::build::module("src/greet.oozm").unwrap(); }"#);
    let main = r#"mod greet { include!(concat!(env!("OUT_DIR"), "/greet.rs")); } fn main() { greet::program().run().unwrap() }"#;
    consumer.write("src/main.rs", main);

    consumer.write("src/greet.oozm", "dynast(1) <-> write 65");
    assert_eq!(consumer.cargo(&["run"]).succeeded(), "A");
    consumer.write("src/greet.oozm", "dynast(1) <-> write 66 + 1");
    assert_eq!(consumer.cargo(&["run"]).failed(0, "warning[write-grouping]").output, b"B");
    consumer.write("src/greet.oozm", "dynast(1) <-> write");
    consumer.cargo(&["run"]).failed(101, "--> src/greet.oozm:1:15");

    consumer.write("src/greet.oozm", "dynast(1) <-> write (67)");
    consumer.cargo(&["run"]).failed(101, "`build::draft_module` accepts it");
    consumer.write(
        "build.rs",
        r#"fn main() { oozly2rs::build::draft_module("src/greet.oozm").unwrap(); }"#,
    );
    assert_eq!(consumer.cargo(&["run"]).succeeded(), "C");

    consumer.write("greet.oozm", "");
    let script = r#"fn main() {
        for path in ["src/greet.oozm", "./src/greet.oozm", "greet.oozm"] { oozly2rs::build::draft_module(path).unwrap(); }
    }"#;
    consumer.write("build.rs", script);
    consumer
        .cargo(&["run"])
        .failed(101, "the module of greet.oozm would overwrite that of ./src/greet.oozm");
}

/// With the file out of reach, only the tokens' positions are known.
#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn without_the_users_file_a_doubtful_name_is_an_error_that_asks_for_a_string() {
    let consumer = Consumer::with_macro("doctested", "2024");
    let doctest = |program: &str| {
        let test =
            format!("assert_eq!(renamed::oozly! {{ {program}\n}}.run_str(\"\").unwrap(), \"A\");");
        consumer.write("src/lib.rs", format!("#![doc = {:?}]", format!("```\n{test}\n```")));
        consumer.cargo(&["test", "--doc"])
    };
    doctest("VARIABLES ARE i /a b*/, i /a  b*/. dynast(1) <-> (./a b**/ := 65.) + write /a( )b*/// note").succeeded();
    let eaten =
        doctest("VARIABLES ARE i /pp*/, i /qq*/. dynast(1) <-> write (./p*p/*/q*q*/ + /q*q/.)");
    assert!(String::from_utf8_lossy(&eaten.failed(101, "").output).contains("use the string form"));
}
