//! Files as people save them, and text that must stay text.

use std::process::Command;

use oozly2rs::{Form, Source, fix, translate};

use crate::support::{Batch, Run, Scratch, codes, module};

const CLEAN: &str =
    "// A note.\nVARIABLES ARE i /a b*/.\ndynast(1) <->\n  write (./a b**/ + 65.) // Another.\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// `text` as it might be saved, in each way that must mean the same.
fn as_saved(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let spaced = text.replace("write ", "write\u{A0}").replace("ARE ", "ARE\u{3000}");
    // Only the comments have an `o`.
    let legacy = text.bytes().map(|byte| if byte == b'o' { 0xF6 } else { byte });

    vec![
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        spaced.into(),
        legacy.collect(),
    ]
}

#[test]
fn every_way_to_save_a_file_gives_the_same_program() {
    let code = |rust: String| {
        rust.lines().filter(|line| !line.contains("//")).collect::<Vec<_>>().join("\n")
    };
    for bytes in as_saved(CLEAN) {
        assert_eq!(code(module(&bytes)), code(module(CLEAN)), "{bytes:?}");
    }
}

#[test]
fn fix_keeps_a_files_encoding_and_line_ends() {
    let natural = CLEAN.replace("(./a b**/ + 65.)", "(/a b*/ + 65)");
    for (before, after) in as_saved(&natural).into_iter().zip(as_saved(CLEAN)) {
        assert_eq!(fix(&Source::new("", before)).unwrap().contents, after);
    }
}

#[test]
fn an_ambiguous_file_gets_a_message_that_names_the_cause() {
    assert_eq!(codes(utf16(CLEAN, u16::to_le_bytes)), ["encoding"]);
    assert_eq!(codes(utf16(CLEAN, u16::to_be_bytes)), ["encoding"]);
    assert_eq!(codes(b"\xFF\xFE\0\0d\0\0\0"), ["encoding"]);
    assert_eq!(codes(b"dynast(1) <-> write\xA065"), ["encoding"]);
    assert_eq!(codes(b"VARIABLES ARE i /a\xA0b*/."), ["encoding"]);
    assert_eq!(codes("VARIABLES ARE i /a\u{A0}b*/."), ["bad-pattern"]);
}

#[test]
fn a_path_may_have_spaces_and_accents() {
    let scratch = Scratch::new();
    scratch.write("mon café.oozm", "dynast(1) <-> write 65 + write 55296");
    let finished = scratch.oozly2rs(&["run", "mon café.oozm"]).run();
    assert_eq!(finished.failed(3, "mon café.oozm:1:26").output, b"A");
}

const HOSTILE: &str = "``` */ \"); \u{1b}[31m \u{9b}0m \u{202E} \u{2028}compile_error!(); \u{85} \u{c} \0 \t comment!(0);";

/// A crate that has the doc comments of `rust`, and needs no runtime.
fn only_docs(rust: &str) -> String {
    rust.split_inclusive('\n').filter(|line| line.starts_with("///")).collect::<String>()
        + "pub struct Documented;"
}

#[test]
fn no_comment_or_file_name_becomes_code_or_a_doctest() {
    let program = format!(
        "//{HOSTILE}\n///\n//! x\ndynast(1) <-> //```\n//```rust\n// panic!()\nwrite 8238 + write #read#"
    );
    let name = format!("a\ncompile_error!();\r{}.oozm", HOSTILE.replace('/', ""));
    let rust = translate(&Source::new(name, program), Form::Program).unwrap().rust;
    assert!(
        rust.chars()
            .all(|character| character.is_ascii_graphic() || " \n\u{FFFD}".contains(character))
    );

    let mut batch = Batch::new("");
    batch.add("hostile", &rust, "main();");
    batch.lint("2024");
    let (scratch, docs) = (Scratch::new(), only_docs(&rust));
    let listed = Command::new("rustdoc")
        .args(["--edition=2024", "--test", "--test-args=--list"])
        .arg(scratch.write("a.rs", docs))
        .run();
    assert!(listed.succeeded().contains("0 tests"));
}

#[cfg(unix)]
#[test]
fn no_comment_or_file_name_reaches_a_terminal_as_an_escape() {
    let scratch = Scratch::new();
    let name = "\u{1b}]0;title\u{7}\u{9b}.oozm";
    scratch.write(name, format!("dynast(1) <-> write 60 + 5 //{HOSTILE}"));
    let absent = format!("absent{name}");
    for arguments in [
        &["check", name, &absent][..],
        &["explain", name],
        &["check", "--message-format=json", name],
        &[name],
    ] {
        // Forced colour keeps the stream from stripping an escape that we have let through.
        let finished = scratch.oozly2rs(arguments).env("CLICOLOR_FORCE", "1").run();
        let text = finished.errors + str::from_utf8(&finished.output).unwrap();
        for escape in ["\u{1b}]", "\u{1b}[31m", "\u{7}", "\u{9b}", "\u{202E}"] {
            assert!(!text.contains(escape), "{arguments:?}: {text:?}");
        }
    }
}
