//! The `oozly` macros, used here as a user would use them.

mod consumers;
mod embed;
mod fragments;
mod lexer;
mod rust_variables;

use std::thread;

use oozly::{BigInt, ErrorKind, Int, TruthValue, field, include_oozly, oozly};

#[test]
fn a_program_runs_on_strings_and_on_streams_any_number_of_times() {
    let next = oozly! { VARIABLES ARE i /n*/. {@+}{@>} dynast(1) <-> write (./n**/ := /n*n*/ + #read # + 1.) };
    assert_eq!(next.run_str("a").unwrap(), "b");
    let mut output = Vec::new();
    next.run_with(&b"x"[..], &mut output).unwrap();
    assert_eq!(output, b"y");
    assert_eq!(oozly! {}.run_str("").unwrap(), "");
}

#[test]
fn a_seed_and_a_limit_can_be_set() {
    let dice = oozly! { dynast(1) <-> write (.if? not? exists/dynast 1 ,then 0.) };
    assert_eq!(dice.seed(0).run_str("").unwrap(), char::from_u32(883_311).unwrap().to_string());

    let two = oozly! { dynast(1) <-> write 65 {@+}{@>} dynast(2) <-> write 66 };
    let error = two.max_dynasts(1).run_str("").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::DynastLimit(1)));
    assert_eq!(error.output(), b"A");
}

#[test]
fn a_fault_has_its_position_in_this_file() {
    let line = line!();
    let tokens = oozly! { dynast(7) <-> write #read # + write 55296 };
    let string = oozly!(r"dynast(7) <-> write #read# + write 55296");
    let errors = [tokens.run_str("a"), string.run_str("a")].map(Result::unwrap_err);
    let places =
        errors.each_ref().map(|error| error.position().map(|at| (at.line - line, at.column)));
    assert_eq!(places, [Some((1, 57)), Some((2, 56))]);

    let [error, _] = errors;
    let boxed: Box<dyn std::error::Error + Send + Sync> = error.into();
    assert!(boxed.to_string().starts_with(&format!("mod.rs:{}:57: in dynast 7: ", line + 1)));
}

oozly! {
    /// Tests a number, and squares it.
    pub(crate) mod square;
    VARIABLES ARE i /nn*/, t /is prime*/. {@+}{@>}
    dynast(1) <-> do P? /nn**/ [/is prime**/] ,then /n*n/ := /n|nn*/ * /nn*n*/
}

#[test]
fn rust_sets_variables_before_a_run_and_reads_them_after() {
    let mut globals = square::Globals::default();
    field!(globals, /n*n/) = Int::from(u128::MAX);
    square::program().with_globals(&mut globals).run().unwrap();

    let borrowed = &globals;
    assert_eq!(BigInt::from(&field!(borrowed, /n|nnn*/)), BigInt::from(u128::MAX).pow(2));
    assert_eq!(field!(*borrowed, /is prime*/), Some(TruthValue::No));
    assert_eq!(field!(globals, "/is( )prime*/",), Some(TruthValue::No));
}

#[test]
fn one_program_runs_on_many_threads() {
    let program = square::program();
    let squares = thread::scope(|scope| {
        let run = |number: i32| {
            let mut globals = square::Globals::default();
            field!(globals, /nn*/) = number.into();
            program.with_globals(&mut globals).run_str("").map(|_| globals)
        };
        [2, 3, 4]
            .map(|number| scope.spawn(move || run(number)))
            .map(|thread| thread.join().unwrap().unwrap())
    });
    assert_eq!(squares.map(|globals| field!(globals, /nn*/)), [4, 9, 16]);
}

include_oozly! { mod hello; "../examples/hello.oozm" }
// As rustfmt leaves it.
oozly!(mod from_string;, "dynast(1) <->\n write 33");

#[test]
fn strings_and_files_make_values_and_modules() {
    assert_eq!(hello::program().run_str("").unwrap(), "Hello, Oozlybub!\n");
    assert_eq!(include_oozly!("cases/windows-file.oozm",).run_str("").unwrap(), "A");
    assert_eq!(from_string::program().run_str("").unwrap(), "!");
}

#[test]
#[expect(deprecated, reason = "the program has a warning")]
fn a_warning_is_a_lint_that_can_be_silenced() {
    assert_eq!(oozly! { dynast(1) <-> write 65 + 1 }.run_str("").unwrap(), "A");
}
