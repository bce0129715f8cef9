//! `run --engine evaluator`, beside a built program. `cases` has every case and example run both ways.

use crate::support::{Finished, Run, Scratch};

/// It draws numbers, makes dynasts for ever, has a variable of each sort, and writes a negative number.
const BUSY: &str = "VARIABLES ARE i /n*/, a /list*/, t /flag*/, p /p*/, p /q*/, a /empty*/.
    dynast(2) <->
      do write minus 1 ,then
      do /n*/ := (/empty*/ ? #read# ,then 0) ,then do /list*/[#myself#] := /n*/ ,then
      do /list*/ := /list*/ ,then do /q*/ := P? /n*/ [/flag*/] ,then
      do (/empty*/ ? (#myself# + minus 2) ,then create/countably/many/dynasts 2, 2) ,then
      for each prime /p*/ below #myself# do do /q*/ := P? #myself# + 1 + minus /p*/ ,then
        /empty*/ ? (/p*/ + /q*/ + minus #myself# + minus 1) ,then
        if? not? exists/dynast /p*/ + /q*/ ,then copy/dynast #myself#, /p*/, /q*/";

fn without_rustc(scratch: &Scratch, arguments: &str) -> Finished {
    let mut command = scratch.oozly2rs(&Vec::from_iter(arguments.split(' ')));
    command.env("RUSTC", scratch.path("no-rustc")).run_on("ab")
}

#[test]
fn it_has_the_trace_reports_seeded_numbers_and_status_of_a_built_program() {
    let scratch = Scratch::new();
    scratch.write("busy.oozm", BUSY);
    for options in
        ["--seed 7 --max-dynasts 9 --trace --watch all", "--max-dynasts 40", "-- --wrong"]
    {
        let arguments = format!("run --draft busy.oozm {options}");
        let built = scratch.oozly2rs(&Vec::from_iter(arguments.split(' '))).run_on("ab");
        let evaluated =
            without_rustc(&scratch, &arguments.replace("run", "run --engine evaluator"));
        assert_eq!(
            built.status,
            Some(if options == "-- --wrong" { 2 } else { 4 }),
            "{}",
            built.errors
        );
        assert_eq!(evaluated.status, built.status);
        // A first build also says that it compiles the runtime.
        assert!(built.errors.ends_with(&evaluated.errors) && evaluated.errors.lines().count() > 5);
    }
}

#[test]
fn it_is_named_when_rustc_is_missing_and_only_for_what_it_can_run() {
    let scratch = Scratch::new();
    scratch.write("a.oozm", "dynast(1) <-> write #read#");
    scratch.write("a.rs", "fn main() {}");
    scratch.write("wrong.oozm", "dynast(1) <-> write (65)");
    let advice = "note: `run --engine evaluator` needs no build";
    for arguments in ["run a.oozm", "build a.oozm"] {
        without_rustc(&scratch, arguments)
            .failed(2, "this needs a Rust toolchain")
            .failed(2, advice);
    }
    assert!(!without_rustc(&scratch, "run a.rs").failed(2, "rustc").errors.contains(advice));
    without_rustc(&scratch, "run a.rs --engine evaluator").failed(2, "is for programs in");
    without_rustc(&scratch, "run wrong.oozm --engine evaluator").failed(1, "plain-parens");
    without_rustc(&scratch, "run a.oozm --engine evaluator --watch x").failed(2, "no variable `x`");
    assert_eq!(without_rustc(&scratch, "run a.oozm --engine evaluator").succeeded(), "a");
    assert!(
        without_rustc(&scratch, "show a.oozm --run -o -").succeeded().contains(r#""start":"1""#)
    );
}

#[test]
fn a_seeded_number_in_part_of_a_loop_s_value_does_not_depend_on_the_limit() {
    let nogo = "if? not? exists/dynast 1 + 0 * /nn*/ ,then 5";
    let inner_loop = format!("for each prime /qq*/ below 7 do {nogo}");
    let scratch = Scratch::new();
    for part in [nogo.to_string(), inner_loop.clone(), format!("do /nn*/ := 0 ,then {inner_loop}")]
    {
        let [few_rounds, countless_rounds] = ["7".to_string(), "9".repeat(30)].map(|limit| {
            let program = format!(
                "VARIABLES ARE i /nn*/, p /pp*/, p /qq*/. dynast(1) <-> do /nn*/ := #read# ,then
                write (for each prime /pp*/ below {limit} do 1 + ({part}))"
            );
            scratch.write("part.oozm", program);
            without_rustc(&scratch, "run --engine evaluator --draft --seed 0 part.oozm").output
        });
        // The first number of seed 0 is 883,311.
        assert_eq!(few_rounds, char::from_u32(883_312).unwrap().to_string().as_bytes(), "{part}");
        assert_eq!(countless_rounds, few_rounds, "{part}");
    }
}
