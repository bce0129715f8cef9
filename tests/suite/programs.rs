//! Generated programs as processes: their options, streams and exit statuses.

use std::io::{Read, Write};
use std::process::{Command, Stdio};

use crate::support::{Run, Scratch, WIMPMODE};

/// Prints a line in every dynast, for as long as Goldbach's conjecture holds.
const ENDLESS: &str = "VARIABLES ARE p /p*/, p /q*/.
dynast(4) <-> write 46 + write 10 +
  (.if? not? exists/dynast 5 ,then create/countably/many/dynasts 4, 4.) +
  for each prime /p*/ below #myself# do for each prime /q*/ below 50 do
    if? not? exists/dynast /p*/ + /q*/ ,then copy/dynast 4, /p*/, /q*/";

fn endless(scratch: &Scratch) -> Command {
    scratch.build(&format!("{WIMPMODE}{ENDLESS}"))
}

#[test]
fn the_trace_shows_each_dynast_up_to_the_limit() {
    let scratch = Scratch::new();
    let finished = endless(&scratch).args(["--max-dynasts", "500", "--trace"]).run();
    finished
        .failed(4, "limit of 500")
        .failed(4, "create dynasts 5, 7, ... from 4\n")
        .failed(4, "create dynast 6 from 4\n");
    let started =
        finished.errors.lines().filter_map(|line| line.strip_prefix("start dynast ")?.parse().ok());
    assert_eq!(started.collect::<Vec<u32>>(), Vec::from_iter(4..504));
    assert_eq!(finished.output, b".\n".repeat(500));
}

#[test]
fn options_pass_through_run_and_wrong_ones_are_status_2() {
    let scratch = Scratch::new();
    scratch.write("dice.oozm", "dynast(1) <-> write (.if? not? exists/dynast 1 ,then 0.)");
    let run =
        |arguments: &[&str]| scratch.oozly2rs(&["run", "dice.oozm", "--"]).args(arguments).run();
    assert_eq!(run(&["--seed", "0"]).succeeded(), char::from_u32(883_311).unwrap().to_string());
    assert_ne!(run(&["--seed=1"]).output, run(&["--seed", "0"]).output);
    run(&["--seed=0", "--trace"]).failed(0, "start dynast 1\nhalt: there is no dynast 2\n");
    assert!(run(&["--help"]).succeeded().contains("--max-dynasts"));
    for wrong in
        [&["--seed"][..], &["--seed", "-1"], &["--max-dynasts=many"], &["--trace=1"], &["extra"]]
    {
        assert_eq!(run(wrong).failed(2, "error").output, b"");
    }
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let scratch = Scratch::new();
    let mut child =
        endless(&scratch).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    drop(child.stdout.take());
    let finished = child.wait_with_output().unwrap();
    assert_eq!((finished.status.code(), finished.stderr), (Some(0), vec![]));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_status_3() {
    let scratch = Scratch::new();
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let finished = scratch.build("dynast(1) <-> write 65").stdout(full).output().unwrap();
    assert_eq!(finished.status.code(), Some(3));
    assert!(finished.stderr.starts_with(b"error: cannot write the output"));
}

/// The program never halts and never fills its buffer, so the line arrives by itself or not at all.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_each_line_at_once() {
    let (mut screen, terminal) = crate::support::terminal();
    let scratch = Scratch::new();
    let spin = "VARIABLES ARE p /p*/. dynast(1) <-> write 65 + write 10 + for each prime /p**/ below 20000000000 do 0";
    let mut child = scratch.build(spin).stdout(terminal).spawn().unwrap();
    let mut line = [0];
    screen.read_exact(&mut line).unwrap();
    let was_running = child.try_wait().unwrap().is_none();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!((&line, was_running), (b"A", true));
}

#[test]
fn a_prompt_arrives_before_its_answer_is_given() {
    let scratch = Scratch::new();
    let mut program = scratch.build("dynast(1) <-> write 63 + write #read#");
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut prompt = [0];
    child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
    child.stdin.as_mut().unwrap().write_all(b"!").unwrap();
    assert_eq!((&prompt, &*child.wait_with_output().unwrap().stdout), (b"?", &b"!"[..]));
}

#[test]
fn a_fault_names_its_place_and_the_copy_that_met_it() {
    let scratch = Scratch::new();
    let finished = scratch
        .build("dynast(3) <->\n  write (.#myself# * 13824.) + copy/dynast 3, P? 2, P? 2")
        .run();
    finished.failed(3, "error: test.oozm:2:3: in dynast 4: cannot write 55296");
    assert_eq!(finished.output, "\u{A200}".as_bytes());
}

/// It is no ordinary case, since those are watched too, and a watched prime shows every quiet round.
#[test]
fn a_while_may_have_a_limit_that_no_run_could_reach() {
    let (limit, quotient) = (format!("1{}", "0".repeat(30)), "9".repeat(20));
    let program = format!(
        "{WIMPMODE} dynast(1) <-> create/countably/many/dynasts 1, 1 {{@+}}{{@>}}
        VARIABLES ARE p /p*/, i /rest*/, i /times*/.
        dynast(2) <-> do /rest*/ := 10000000000000000000000000000000000000007 ,then
        do for each prime /p*/ below {limit} do
          if? not? exists/dynast 2 * (.100000000000000000001 + minus /rest*/.) + minus 1 ,then
          do /rest*/ := /rest*/ + minus 100000000000000000001 ,then /times*/ := /times*/ + 1 ,then
        do write (./times*/ + minus {quotient} + 65.) ,then
        for each prime /p*/ below {limit} do
          if? not? exists/dynast 1 + minus 2 * /rest*/ ,then
          write (.48 + /rest*/ := /rest*/ + minus 1.)"
    );
    assert_eq!(Scratch::new().build(&program).run().succeeded(), "A76543210");
}
