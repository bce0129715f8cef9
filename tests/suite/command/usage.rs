//! What people expect of any command line.

use std::process::Command;

use crate::support::{Run, Scratch, oozly2rs};

const CHAIN: &str =
    "dynast(1) <-> create/countably/many/dynasts 2, 2 {@+}{@>} dynast(2) <-> write 65";

#[test]
fn a_program_may_be_an_argument() {
    let scratch = Scratch::new();
    let with = |arguments: &[&str]| scratch.oozly2rs(arguments).args(["-e", CHAIN]).run();
    assert!(with(&[]).succeeded().contains("fn dynast_2"));
    assert_eq!(with(&["run"]).succeeded(), "AA");
    assert_eq!(with(&["fix"]).succeeded(), CHAIN);
    with(&["check", "a.oozm"]).failed(2, "only one of them");
    with(&["build"]).failed(2, "-o EXE");
    let guest = ["run", "--lang", "brainfuck", "-e", "-[>+<---]>."];
    assert_eq!(scratch.oozly2rs(&guest).run().succeeded(), "U");
    scratch.oozly2rs(&["check", "-e", "dynast"]).run().failed(1, "<command line>:1:1");
}

#[test]
fn the_program_s_options_need_no_dashes_before_them() {
    let run = |options: &[&str]| oozly2rs().args(["run", "-e", CHAIN]).args(options).run();
    let plain = run(&["--trace", "--max-dynasts", "2", "--seed=1"]);
    plain.failed(4, "start dynast 2\n");
    assert_eq!(run(&["--trace", "--", "--max-dynasts", "2"]).failed(4, "").output, plain.output);
}

#[test]
fn an_executable_is_named_after_its_program_and_never_replaces_it() {
    let scratch = Scratch::new();
    std::fs::create_dir(scratch.path("src")).unwrap();
    scratch.write("src/chain.oozm", CHAIN);
    scratch.oozly2rs(&["build", "src/chain.oozm"]).run().succeeded();
    assert_eq!(Command::new(scratch.path("chain")).run().succeeded(), "AA");
    scratch.write("bare", CHAIN);
    scratch.oozly2rs(&["build", "bare"]).run().failed(2, "would overwrite the program");
}

#[test]
fn a_misspelt_command_is_recognised_unless_it_is_a_file() {
    let scratch = Scratch::new();
    for arguments in [&["rnu"][..], &["rnu", "a.oozm"], &["rnu", "a.oozm", "--trace"]] {
        scratch.oozly2rs(arguments).run().failed(2, "did you mean `run`?");
    }
    scratch.write("rnu", CHAIN);
    assert!(scratch.oozly2rs(&["rnu"]).run().succeeded().contains("fn dynast_2"));
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_commands_and_options() {
    let scratch = Scratch::new();
    scratch.write("script", oozly2rs().args(["completions", "bash"]).run().succeeded());
    let complete = r#". ./script; COMP_WORDS=(oozly2rs run --wa); COMP_CWORD=2; _oozly2rs oozly2rs --wa run; echo "${COMPREPLY[@]}""#;
    let mut bash = Command::new("bash");
    assert_eq!(
        bash.current_dir(scratch.path("")).args(["-c", complete]).run().succeeded(),
        "--watch\n"
    );
}

#[test]
fn the_manual_page_has_every_command_and_its_options() {
    let page = oozly2rs().arg("man").run().succeeded();
    for part in
        [".TH oozly2rs 1", ".SS oozly2rs fix", r"\-\-watch", r"\-\-draft", ".SH \"EXIT STATUS\""]
    {
        assert!(page.contains(part), "{part}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn only_a_terminal_is_shown_the_progress_of_a_slow_build() {
    use std::io::Read;

    let scratch = Scratch::new();
    scratch.build(CHAIN);
    let slow =
        scratch.script("slow", r#"case "$*" in *program.rs) sleep 2.5;; esac; exec rustc "$@""#);
    let build = |name: &str| {
        // The file's name is in the Rust, so this is new to the cache.
        let file = scratch.write(&format!("{name}{}.oozm", fastrand::u64(..)), CHAIN);
        let mut command = scratch.oozly2rs(&["build"]);
        command.arg(file).env("RUSTC", &slow);
        command
    };
    assert!(!build("piped").run().errors.contains("compiling the program"));

    let (mut screen, line) = crate::support::terminal();
    assert!(build("shown").stderr(line).status().unwrap().success());
    let mut shown = Vec::new();
    // A terminal that has been closed gives an error, and not an end.
    screen.read_to_end(&mut shown).unwrap_err();
    let shown = String::from_utf8(shown).unwrap();
    assert!(
        shown.contains("compiling the program: 2 s; `run --engine evaluator` needs no build\r")
            && shown.ends_with("  \r"),
        "{shown:?}"
    );
}
