//! Brainfuck by way of `--emit oozly`, against its cases and against a plain interpreter.

use std::collections::HashMap;
use std::fs;

use crate::random::seeds;
use crate::support::{
    Batch, Run, Scratch, codes, files_in, module, oozly2rs, repository, snapshot_beside, stem,
};

/// Every byte, and UTF-8 of every length at both its ends, with the neighbours of the surrogates.
fn awkward_input() -> Vec<u8> {
    let text = "\u{7F}\u{80}\u{7FF}\u{800}\u{D7FF}\u{E000}\u{FFFF}\u{10000}\u{10FFFF}é€😀";
    text.bytes().chain(1..=255).chain(*b"\xED\xB2\x80\xF0\x9F").collect()
}

/// `None` if the program is still running after many steps.
pub fn interpret(program: &[u8], input: &[u8]) -> Option<Vec<u8>> {
    let (mut tape, mut input) = (HashMap::<i32, u8>::new(), input.iter());
    let (mut head, mut at, mut output) = (0, 0, Vec::new());
    let partner = |from: usize, step: isize| {
        let (mut at, mut depth) = (from, 0);
        loop {
            depth += i32::from(program[at] == b'[') - i32::from(program[at] == b']');
            if depth == 0 {
                return at;
            }
            at = at.wrapping_add_signed(step);
        }
    };
    for _ in 0..50_000 {
        let cell = tape.entry(head).or_default();
        match program.get(at) {
            None => return Some(output),
            Some(b'+') => *cell = cell.wrapping_add(1),
            Some(b'-') => *cell = cell.wrapping_sub(1),
            Some(b'>') => head += 1,
            Some(b'<') => head -= 1,
            Some(b',') => *cell = input.next().copied().unwrap_or(0),
            Some(b'.') => output.push(*cell),
            Some(b'[') if *cell == 0 => at = partner(at, 1),
            Some(b']') if *cell != 0 => at = partner(at, -1),
            Some(_) => {}
        }
        at += 1;
    }
    None
}

fn random_program(random: &mut fastrand::Rng, depth: u32) -> String {
    let piece = |random: &mut fastrand::Rng| match random.u8(..if depth == 0 { 6 } else { 9 }) {
        0..=2 => random
            .choice(["+", "-", ">", "<"])
            .unwrap()
            .repeat(random.choice([1, 1, 1, 2, 3, 130]).unwrap()),
        3 => random.choice([".", ","]).unwrap().into(),
        4 => random.choice(["[-]", "[+]", "[>]", "[--->+<]", "[]"]).unwrap().into(),
        5 => format!(
            "[{}>{}<<-->]",
            random.choice(["-", "+"]).unwrap(),
            "+".repeat(random.usize(..140))
        ),
        _ => format!("+[{}-]", random_program(random, depth - 1)),
    };
    (0..random.u8(2..8)).map(|_| piece(random)).collect()
}

fn compiled(program: &[u8]) -> String {
    let text = oozly2rs().args(["-", "--emit", "oozly"]).run_on(program).succeeded();
    assert!(!text.contains("//") && !text.contains("wimp") && codes(&text).is_empty(), "{text}");
    text
}

#[test]
fn compiled_programs_give_the_same_bytes() {
    let mut jobs = vec![
        ("cat".to_string(), b",[.,]".to_vec(), awkward_input(), awkward_input()),
        Default::default(),
    ];
    for path in files_in("tests/brainfuck", "b") {
        let [program, input, output] = ["b", "in", "out"]
            .map(|ending| fs::read(path.with_extension(ending)).unwrap_or_default());
        jobs.push((stem(&path).into(), program, input, output));
    }
    let written = jobs.len();
    for seed in seeds(0..20) {
        let program =
            (random_program(&mut fastrand::Rng::with_seed(seed), 2) + "<.>.>.").into_bytes();
        let output = interpret(&program, &awkward_input());
        jobs.extend(output.map(|output| (seed.to_string(), program, awkward_input(), output)));
    }
    assert!(jobs.len() > written + 3, "too few of the random programs end");

    let mut batch = Batch::new("");
    for (name, program, input, _) in &jobs {
        let call = format!(
            "let mut output = Vec::new();
            program().max_dynasts(100).run_with(&{input:?}[..], &mut output).unwrap();
            println!(\"{{output:?}}\");"
        );
        batch.add(name, &module(compiled(program)), &call);
    }
    batch.lint("2024");
    let report = batch.run();
    assert_eq!(report.lines().count(), jobs.len());
    for (line, (name, program, _, output)) in report.lines().zip(&jobs) {
        assert_eq!(line, format!("{output:?}"), "{name}: {}", String::from_utf8_lossy(program));
    }
}

#[test]
fn an_endless_program_goes_on_making_dynasts() {
    let scratch = Scratch::new();
    let finished = scratch.build(&compiled(b"+[.]")).args(["--max-dynasts", "200"]).run();
    // Every dynast but the first runs 168 rounds, and each of those prints once.
    assert_eq!(finished.failed(4, "limit").output.len(), 199 * 168);
}

#[test]
fn deep_nesting_compiles_to_a_shallow_program() {
    compiled(("[>".repeat(250) + &"]".repeat(250)).as_bytes());
}

#[test]
fn an_unmatched_bracket_or_the_wrong_language_is_refused() {
    let path = repository("tests/messages/unmatched-bracket.b");
    let finished = oozly2rs()
        .current_dir(path.parent().unwrap())
        .args(["unmatched-bracket.b", "--emit=oozly"])
        .run();
    snapshot_beside(&path, stem(&path), &finished.failed(1, "unmatched-bracket.b:3:1").errors);
    oozly2rs().args(["-", "--emit=oozly"]).run_on("+[").failed(1, "never closed");
    oozly2rs().args(["prog.mur", "--emit=oozly"]).run().failed(2, "only Brainfuck");
    oozly2rs().args(["-", "--emit=oozly", "--cell-bits=16"]).run().failed(2, "default dialect");
    oozly2rs().args(["prog.oozm", "--emit=oozly"]).run().failed(2, "already");
}
