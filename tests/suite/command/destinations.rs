//! Outputs that are more than a plain file: links, open descriptors, and files with an owner.

#![cfg(target_os = "linux")]

use std::fs::{self, File};
use std::io::{Read, Seek, Write};
use std::os::unix::fs::{MetadataExt, chown, symlink};

use crate::support::{Run, Scratch};

const DRAFT: &str = "dynast(1) <-> write (65)";
const STRICT: &str = "dynast(1) <-> write (.65.)";

/// A folder with a program, and the program's translation. Its links `0`, `1`, `2` and `3` lead to
/// those descriptors, so that a fault here can do no harm to the machine's own `/dev/stdout`.
fn scratch() -> (Scratch, String) {
    let scratch = Scratch::new();
    scratch.write("a.oozm", STRICT);
    for number in ["0", "1", "2", "3"] {
        symlink(format!("/proc/self/fd/{number}"), scratch.path(number)).unwrap();
    }
    let rust = scratch.oozly2rs(&["a.oozm"]).run().succeeded();
    (scratch, rust)
}

#[test]
fn a_name_for_an_open_file_adds_to_that_file() {
    let (scratch, rust) = scratch();
    for (number, redirection) in [(1, ">>"), (1, ">"), (2, ">"), (3, ">>")] {
        let script = format!(
            "rm -f log; {{ echo head >&{number}; \"$tool\" a.oozm -o {number}; echo tail >&{number}; }} \
            {number}{redirection} log"
        );
        scratch.shell(&script).run().succeeded();
        assert_eq!(scratch.read("log"), format!("head\n{rust}tail\n"), "{script}");
    }
}

#[test]
fn standard_output_may_be_a_file_with_no_name() {
    let (scratch, rust) = scratch();
    let mut nameless = tempfile::tempfile().unwrap();
    nameless.write_all(b"head\n").unwrap();
    let mut command = scratch.oozly2rs(&["a.oozm", "-o", "1"]);
    assert!(command.stdout(nameless.try_clone().unwrap()).status().unwrap().success());

    let mut written = String::new();
    nameless.rewind().and_then(|()| nameless.read_to_string(&mut written)).unwrap();
    assert_eq!(written, format!("head\n{rust}"));
    assert!(scratch.path("1").is_symlink());
}

#[test]
fn a_file_that_is_open_for_reading_is_not_written() {
    let (scratch, _) = scratch();
    scratch.write("input", "kept");
    scratch.shell("\"$tool\" a.oozm -o 0 < input").run().failed(2, "open only for reading");
    scratch.shell("\"$tool\" a.oozm -o 3 3>&-").run().failed(2, "cannot write 3");
    assert_eq!(scratch.read("input"), "kept");
}

#[test]
fn a_program_on_standard_input_is_not_overwritten_either() {
    let (scratch, _) = scratch();
    let mut command = scratch.oozly2rs(&["-", "-o", "a.oozm"]);
    let finished = command.stdin(File::open(scratch.path("a.oozm")).unwrap()).output().unwrap();
    assert_eq!((finished.status.code(), &*scratch.read("a.oozm")), (Some(2), STRICT));
}

#[test]
fn a_dangling_link_is_followed_and_a_hopeless_one_is_left_alone() {
    let (scratch, rust) = scratch();
    fs::create_dir(scratch.path("folder")).unwrap();
    let links = [
        ("first", "folder/second"),
        ("folder/second", "new.rs"),
        ("lost", "absent/new.rs"),
        ("loop", "loop"),
    ];
    for (link, target) in links {
        symlink(target, scratch.path(link)).unwrap();
    }
    scratch.oozly2rs(&["a.oozm", "-o", "first"]).run().succeeded();
    assert_eq!(scratch.read("folder/new.rs"), rust);
    scratch.oozly2rs(&["a.oozm", "-o", "lost"]).run().failed(2, "cannot write lost");
    scratch.oozly2rs(&["a.oozm", "-o", "loop"]).run().failed(2, "cannot write loop");
    assert!(links.iter().all(|(link, _)| scratch.path(link).is_symlink()));
}

/// Only root can give a file away. For anyone else this shows just that no warning is given.
#[test]
fn a_fixed_file_keeps_its_owner() {
    let scratch = Scratch::new();
    let file = scratch.write("a.oozm", DRAFT);
    let _ = chown(&file, Some(1234), Some(5678));
    let owner = || file.metadata().map(|metadata| (metadata.uid(), metadata.gid())).unwrap();
    let before = owner();
    let finished = scratch.oozly2rs(&["fix", "--write", "a.oozm"]).run();
    assert_eq!((owner(), &*scratch.read("a.oozm"), &*finished.errors), (before, STRICT, ""));
}

#[test]
fn a_hard_link_is_not_split_in_silence() {
    let scratch = Scratch::new();
    fs::hard_link(scratch.write("a.oozm", DRAFT), scratch.path("other")).unwrap();
    let finished = scratch.oozly2rs(&["fix", "--write", "a.oozm"]).run();
    finished.failed(0, "warning: a.oozm is a new file now, and the other hard links keep");
    assert_eq!([scratch.read("a.oozm"), scratch.read("other")], [STRICT, DRAFT]);
}
