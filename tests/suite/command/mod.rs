//! The command's arguments, files and exit statuses.

mod cache;
mod delivery;
mod destinations;
mod evaluator;
mod fix_and_explain;
mod inline;
mod page;
mod rust_files;
mod templates;
mod toolchain;
mod usage;
mod watching;

use std::fs;

use crate::support::{Run, Scratch, oozly2rs};

const PRINTS_A: &str = "dynast(1) <-> write 65";
const WRONG: &str = "dynast(1) <-> write";

#[test]
fn help_has_examples_and_wrong_usage_is_status_2() {
    for arguments in [&["--help"][..], &["run", "--help"], &["new", "--help"]] {
        assert!(oozly2rs().args(arguments).run().succeeded().contains("Example"));
    }
    for arguments in [&[][..], &["--frob"], &["a.oozm", "b.oozm"]] {
        oozly2rs().args(arguments).run().failed(2, "Usage");
    }
    oozly2rs().arg("check").run().failed(2, "name a FILE");
    oozly2rs().arg("absent.oozm").run().failed(2, "cannot read absent.oozm");
}

#[test]
fn standard_input_gives_a_program_or_a_module() {
    let program = oozly2rs().arg("-").run_on(PRINTS_A).succeeded();
    let module = oozly2rs().args(["--module", "-"]).run_on(PRINTS_A).succeeded();
    let [code, items] = [&program, &module].map(|rust| &rust[rust.find("\nuse ").unwrap()..]);
    assert!(code.strip_prefix(items).unwrap().starts_with("\nfn main()"));
    assert!(
        module.contains("pub fn program()") && !module.contains("#!") && !module.contains("//!")
    );
    assert_eq!(oozly2rs().args(["run", "-"]).run_on(PRINTS_A).succeeded(), "A");
}

#[test]
fn an_output_file_is_replaced_whole_or_left_alone() {
    let scratch = Scratch::new();
    scratch.write("good.oozm", PRINTS_A);
    scratch.write("bad.oozm", WRONG);
    scratch.write("out.rs", "old");
    scratch.oozly2rs(&["bad.oozm", "-o", "out.rs"]).run().failed(1, "bad.oozm:1:15");
    assert_eq!(scratch.read("out.rs"), "old");
    assert_eq!(scratch.oozly2rs(&["good.oozm", "-o", "out.rs"]).run().succeeded(), "");
    assert_eq!(scratch.read("out.rs"), scratch.oozly2rs(&["good.oozm"]).run().succeeded());

    scratch.oozly2rs(&["good.oozm", "-o", "./good.oozm"]).run().failed(2, "overwrite");
    scratch.oozly2rs(&["build", "good.oozm", "-o", "good.oozm"]).run().failed(2, "overwrite");
    scratch
        .oozly2rs(&["good.oozm", "-o", "absent/out.rs"])
        .run()
        .failed(2, "cannot write absent/out.rs");
    assert_eq!(scratch.list(""), ["bad.oozm", "good.oozm", "out.rs"]);
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let scratch = Scratch::new();
    fs::set_permissions(scratch.write("real.rs", "old"), PermissionsExt::from_mode(0o640)).unwrap();
    symlink("real.rs", scratch.path("link.rs")).unwrap();
    scratch.oozly2rs(&["-", "-o", "link.rs"]).run_on(PRINTS_A).succeeded();
    assert!(scratch.path("link.rs").is_symlink() && scratch.read("real.rs").contains("fn main"));
    assert_eq!(fs::metadata(scratch.path("real.rs")).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn check_looks_at_every_file_and_gives_the_worst_status() {
    let scratch = Scratch::new();
    scratch.write("good.oozm", PRINTS_A);
    scratch.write("bad.oozm", WRONG);
    scratch.write("odd.oozm", "dynast(1) <-> write 60 + 5");
    assert_eq!(scratch.oozly2rs(&["check", "good.oozm"]).run().errors, "");
    scratch.oozly2rs(&["check", "odd.oozm", "good.oozm"]).run().failed(0, "warning");
    scratch
        .oozly2rs(&["check", "bad.oozm", "odd.oozm"])
        .run()
        .failed(1, "bad.oozm:1")
        .failed(1, "odd.oozm:1");
    scratch.oozly2rs(&["check", "absent", "bad.oozm"]).run().failed(2, "bad.oozm:1");
}

#[test]
fn a_rust_file_is_built_as_it_stands_now() {
    let scratch = Scratch::new();
    let rust = oozly2rs().arg("-").run_on(PRINTS_A).succeeded();
    let run = || scratch.oozly2rs(&["run", "my prog.rs"]).run();
    scratch.write("my prog.rs", &rust);
    assert_eq!(run().succeeded(), "A");

    scratch.write("my prog.rs", rust.replace("\"A\"", "include_str!(\"text\")"));
    for text in ["first", "second"] {
        scratch.write("text", text);
        assert_eq!(run().succeeded(), text);
    }
    scratch.write("my prog.rs", rust.replace("\"A\"", "65"));
    run().failed(1, "my prog.rs:");
}

#[test]
fn without_a_toolchain_only_compiling_fails() {
    let without = |arguments: &[&str], program| {
        oozly2rs().args(arguments).env("PATH", "").env_remove("RUSTC").run_on(program)
    };
    without(&["-"], PRINTS_A).succeeded();
    without(&["run", "-"], PRINTS_A).failed(2, "cannot run rustc");
    without(&["run", "-"], WRONG).failed(1, "error");
}

#[test]
fn a_new_project_builds_after_being_moved() {
    let scratch = Scratch::new();
    scratch.write("héllo world.oozm", PRINTS_A);
    scratch.oozly2rs(&["new", "deep/9 Lives", "héllo world.oozm"]).run().succeeded();
    fs::rename(scratch.path("deep/9 Lives"), scratch.path("moved")).unwrap();
    assert_eq!(
        scratch.list("moved"),
        [".gitignore", "Cargo.toml", "README.md", "h-llo-world.oozm", "oozly-rt", "src"]
    );
    let again = scratch.oozly2rs(&["moved/h-llo-world.oozm"]).run().succeeded();
    assert_eq!(scratch.read("moved/src/main.rs"), again);

    assert_eq!(scratch.cargo_run("moved"), "A");
}

#[test]
fn each_spelling_of_optimise_gives_the_tuned_form_and_so_does_new() {
    let scratch = Scratch::new();
    scratch.write(
        "p.oozm",
        "VARIABLES ARE p /p*/. dynast(1) <-> for each prime /p**/ below #read# do write /p***/",
    );
    let translated = |options: &[&str]| scratch.oozly2rs(options).arg("p.oozm").run();
    let tuned = translated(&["-O"]).succeeded();
    assert!(tuned.contains("_words_") && !translated(&[]).succeeded().contains("_words_"));
    assert_eq!(translated(&["--optimise"]).succeeded(), tuned);
    assert_eq!(translated(&["--optimize", "--comments=none"]).succeeded(), tuned);
    translated(&["-O", "--comments=source"]).failed(2, "no --comments");
    assert!(!translated(&["--comments=none"]).succeeded().contains("// "));

    translated(&["new", "-O", "project"]).succeeded();
    assert_eq!(scratch.read("project/src/main.rs"), tuned);
    assert!(scratch.read("project/README.md").contains("p.oozm -O -o"));
}

#[test]
fn a_new_project_never_overwrites_and_is_never_left_half_made() {
    let scratch = Scratch::new();
    scratch.write("good.oozm", PRINTS_A);
    scratch.write("bad.oozm", WRONG);
    scratch.oozly2rs(&["new", ".", "good.oozm"]).run().failed(2, "not empty");
    scratch.oozly2rs(&["new", "bad.oozm", "good.oozm"]).run().failed(2, "cannot create");
    scratch.oozly2rs(&["new", "project", "bad.oozm"]).run().failed(1, "bad.oozm:1");
    assert_eq!(scratch.list(""), ["bad.oozm", "good.oozm"]);

    fs::create_dir(scratch.path("build")).unwrap();
    scratch.oozly2rs(&["new", "build", "good.oozm"]).run().succeeded();
    assert!(scratch.read("build/Cargo.toml").contains("name = \"program-build\""));
}
