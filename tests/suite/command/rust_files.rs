//! Generated Rust in a user's hands, and `run` and `build` on any Rust, where rustc has the word.

use serde_json::{Value, json};

use crate::support::{Run, Scratch};

const PRINTS_A: &str = r#"fn main() { let _ = oozly_rt::Int::ZERO; print!("A") }"#;

/// Follows the instructions at the top of the Rust for `file`, each in an empty folder, after an edit.
#[cfg(unix)]
fn follow_the_header(file: &str, program: &str, ways: usize) {
    let scratch = Scratch::new();
    scratch.write(file, program);
    let rust = scratch.oozly2rs(&[file]).run().succeeded().replace("\"A\"", "\"edited\"");
    let commands = rust.lines().skip(1).take(2).flat_map(|line| line.split('`').skip(1).step_by(2));
    let commands = Vec::from_iter(commands);
    assert_eq!(commands.len(), 3);
    for command in &commands[..ways] {
        let folder = Scratch::new();
        folder.write("my-prog.rs", &rust);
        let mut shell = folder.shell(&format!("oozly2rs() {{ \"$tool\" \"$@\"; }}; {command}"));
        shell.env("CARGO_TARGET_DIR", concat!(env!("CARGO_TARGET_TMPDIR"), "/project"));
        assert_eq!(shell.env("CARGO_NET_OFFLINE", "true").run().succeeded(), "edited", "{command}");
    }
}

#[cfg(unix)]
#[test]
fn a_generated_file_says_how_to_run_it() {
    follow_the_header("my-prog.oozm", "dynast(1) <-> write 65", 2);
}

#[cfg(unix)]
#[test]
#[ignore = "builds a crate from scratch; .ci/run runs it"]
fn a_generated_file_says_how_to_make_a_project_of_it() {
    follow_the_header("my-prog.oozm", "dynast(1) <-> write 65", 3);
    follow_the_header("my-prog.mur", ".\"A\"", 3);
}

#[test]
fn rustc_points_into_an_edited_file() {
    let scratch = Scratch::new();
    let rust = scratch.oozly2rs(&["-e", "dynast(1) <-> write 65"]).run().succeeded();
    let line = 1 + rust.lines().position(|line| line.contains("rt.print(")).unwrap();
    scratch.write("a.rs", rust.replace("rt.print(", "rt.shout("));
    scratch.oozly2rs(&["run", "a.rs"]).run().failed(1, &format!("--> a.rs:{line}:8"));
}

#[test]
fn rust_that_is_not_a_whole_generated_program_is_named_as_such() {
    let scratch = Scratch::new();
    scratch.write("plain.rs", r#"fn main() { print!("A") }"#);
    let plain = scratch.oozly2rs(&["run", "plain.rs"]).run();
    assert_eq!(plain.failed(0, "plain.rs was not made by oozly2rs").output, b"A");
    scratch.oozly2rs(&["new", "project", "plain.rs"]).run().failed(2, "neither a program nor Rust");

    scratch.write("host.rs", "fn main() {\n    oozly::oozly! { dynast(1) <-> 0 };\n}");
    scratch.oozly2rs(&["run", "host.rs"]).run().failed(2, "add `--line 2`");

    scratch.oozly2rs(&["-e", "", "--module", "-o", "module.rs"]).run().succeeded();
    scratch.oozly2rs(&["build", "module.rs"]).run().failed(2, "again without `--module`");
}

#[test]
fn a_name_is_never_taken_for_arguments() {
    let scratch = Scratch::new();
    scratch.write("@x.rs", PRINTS_A);
    scratch.write("x.rs", "--version");
    assert_eq!(scratch.oozly2rs(&["run", "@x.rs"]).run().succeeded(), "A");
}

#[cfg(target_os = "linux")]
#[test]
fn a_path_that_is_not_utf_8_is_refused_in_plain_words() {
    let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"caf\xe9.rs");
    let scratch = Scratch::new();
    std::fs::write(scratch.path("").join(name), PRINTS_A).unwrap();
    scratch.oozly2rs(&["run"]).arg(name).run().failed(2, "its path is not UTF-8");
    scratch.oozly2rs(&["flags"]).env("OOZLY_CACHE_DIR", name).run().failed(2, "only UTF-8 paths");
}

#[cfg(unix)]
#[test]
fn a_missing_linker_is_no_fault_of_the_program_but_a_missing_symbol_is() {
    let scratch = Scratch::new();
    scratch.oozly2rs(&["flags"]).run().succeeded();
    // The text is new each time, so that no executable is found in the cache.
    scratch.write("a.rs", format!("{PRINTS_A} // {:?}", scratch.path("")));
    let script = r#"RUSTC="$(rustc --print sysroot)/bin/rustc" PATH= "$tool" run a.rs"#;
    scratch.shell(script).run().failed(2, "even an empty program").failed(2, "linker");
    let finished = scratch.shell(&format!("{script} --message-format json")).run();
    let message: Value = serde_json::from_str(&finished.errors).unwrap();
    assert_eq!(message["message"], "rustc cannot build even an empty program");
    assert!(message["notes"][0].as_str().unwrap().contains("linker"));

    scratch.write("b.rs", r#"unsafe extern "C" { safe fn is_prime(); } fn main() { is_prime() }"#);
    scratch.oozly2rs(&["run", "b.rs"]).run().failed(1, "is_prime");
}

#[test]
fn rustc_s_messages_come_in_our_json() {
    let scratch = Scratch::new();
    scratch.write("a.rs", "\u{FEFF}fn main() { // é\n    let _: i64 = 1_u8;\n    assert!(2);\n}");
    let finished = scratch.oozly2rs(&["run", "a.rs", "--message-format", "json"]).run();
    let lines = finished.failed(1, "").errors.lines();
    let messages: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(messages.iter().all(|message| message["severity"].is_string()));
    let on_line = |line: u32| {
        messages.iter().find(|message| message["span"]["start"]["line"] == line).unwrap()
    };

    let mismatch = on_line(2);
    assert_eq!(
        [&mismatch["severity"], &mismatch["code"], &mismatch["file"]],
        ["error", "E0308", "a.rs"]
    );
    assert_eq!(mismatch["span"]["start"], json!({ "line": 2, "column": 18, "offset": 35 }));
    assert_eq!(mismatch["related"][0]["span"]["start"]["column"], 12);
    assert!(mismatch["fixes"][0]["edits"][0]["replacement"].as_str().unwrap().contains("i64"));
    assert!(mismatch["rendered"].as_str().unwrap().starts_with("error[E0308]"));
    assert_eq!(on_line(3)["file"], "a.rs");
}

#[test]
fn rustc_s_warnings_are_passed_on() {
    let scratch = Scratch::new();
    scratch.write("a.rs", format!("fn main() {{ let idle = 1; }} // {:?}", scratch.path("")));
    scratch
        .oozly2rs(&["run", "a.rs"])
        .run()
        .failed(0, "warning: unused variable: `idle`\n --> a.rs");
}
