//! The cases in `tests/guests/cases` and `tests/brainfuck`, the examples, and the rulings.

use std::fs;

use oozly2rs::Form;

use super::trial::{Expected, Trials};
use super::{programs_in, rulings, translation};
use crate::support::{repository, snapshot_beside};

const FOLDERS: [&str; 3] = ["tests/guests/cases", "tests/brainfuck", "examples/guests"];

#[test]
fn every_case_example_and_ruling_is_clean_rust_that_gives_its_output() {
    let mut trials = Trials::new();
    for folder in FOLDERS.map(repository) {
        for (name, program) in programs_in(&folder) {
            let [input, output] = ["in", "out"].map(|ending| {
                fs::read(folder.join(&name).with_extension(ending)).unwrap_or_default()
            });
            trials.add(&name, program, &input, Expected::Output(output));
        }
    }
    rulings::add_all(&mut trials);
    trials.check("2018");
}

#[test]
fn snapshots_show_each_example_as_rust() {
    for (name, program) in programs_in(&repository("examples/guests")) {
        let translation = translation(&name, program, Form::Program).unwrap();
        assert!(translation.warnings.is_empty(), "{}", translation.warnings);
        snapshot_beside(&repository("tests/guests/snapshots/*"), &name, &translation.rust);
    }
}

#[test]
fn a_byte_order_mark_and_crlf_change_nothing() {
    let string_over_two_lines = ("lines.mur".to_string(), b".\"a\nb\";\n.\"c\"".to_vec());
    let programs = FOLDERS.into_iter().flat_map(|folder| programs_in(&repository(folder)));
    for (name, program) in programs.chain([string_over_two_lines]) {
        let rust = |bytes: &[u8]| translation(&name, bytes, Form::Module).unwrap().rust;
        let crlf = program.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(&b"\r\n"[..]);
        assert_eq!(rust(&[b"\xEF\xBB\xBF", &crlf[..]].concat()), rust(&program), "{name}");
        if let Ok(text) = str::from_utf8(&crlf) {
            let utf16: Vec<_> =
                format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(rust(&utf16), rust(&program), "{name}");
        }
    }
}

#[test]
fn a_program_with_a_piece_cut_out_or_doubled_breaks_no_promise() {
    let mut random = fastrand::Rng::with_seed(7);
    for (name, program) in FOLDERS.into_iter().flat_map(|folder| programs_in(&repository(folder))) {
        for _ in 0..8 {
            let [end, start] = [(); 2].map(|()| random.usize(..=program.len()));
            let mutant = [&program[..end], &program[start..]].concat();
            crate::messages::mutations::promises::check_guest(
                name.rsplit('.').next().unwrap(),
                &mutant,
            );
        }
    }
}
