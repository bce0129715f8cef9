//! `'name`: the variables of the Rust around a program.

use std::sync::LazyLock;
use std::thread;

use oozly::{Array, BigInt, BorrowingProgram, ErrorKind, Int, Program, oozly};

#[test]
fn an_undeclared_name_reads_any_kind_of_integer() {
    let (byte, signed, letter, r#type) = (1_u8, -2_isize, 'A', &&3_u128);
    let (big, int) = (BigInt::from(10).pow(30), Int::from(-(10_i128.pow(30))));
    let program = oozly! { dynast(1) <-> write (.'byte + 'signed + 'letter + 'r#type + 'big + 'int + 'byte.) };
    assert_eq!(program.run_str("").unwrap(), "D");
    assert_eq!(Int::from(-big), int, "nothing is moved");
}

#[test]
fn an_array_comes_from_a_slice_a_vector_a_string_or_an_array() {
    let (slice, vector, fixed) = (&[65_u8][..], vec!['B'], [67_i64]);
    let (text, owned, array) = ("éD", String::from("E"), Array::from("F"));
    let program = oozly! {
        VARIABLES ARE a 'slice, a 'vector, a 'fixed, a 'text, a 'owned, a 'array. {@+}{@>}
        dynast(1) <-> write 'slice[0] + write 'vector[0] + write 'fixed[0] + write 'text[1]
            + write 'owned[0] + write 'array[0]
    };
    assert_eq!(program.run_str("").unwrap(), "ABCDEF");
}

#[test]
fn a_program_that_only_reads_borrows_nothing() {
    fn printer(code: u32) -> Program {
        oozly! { dynast(1) <-> write 'code }
    }
    let printers = [65, 66].map(printer);
    let printed = thread::spawn(move || printers.map(|printer| printer.run_str("").unwrap()));
    assert_eq!(printed.join().unwrap(), ["A", "B"]);
}

#[test]
fn each_run_starts_from_the_last_one_s_results() {
    let (mut count, step) = (1_u16, 10);
    let adder = oozly! { VARIABLES ARE i 'count. {@+}{@>} dynast(1) <-> 'count := 'count + 'step };
    adder.run().unwrap();
    adder.run().unwrap();
    assert_eq!(count, 21);
}

#[test]
fn a_reference_needs_no_mut_of_its_own() {
    fn swapper<'a>(pair: &'a mut [i8], spare: &'a mut i8) -> BorrowingProgram<'a> {
        oozly! {
            VARIABLES ARE a 'pair, i 'spare. {@+}{@>}
            dynast(1) <-> do 'spare := 'pair[0] ,then do 'pair[0] := 'pair[1] ,then 'pair[1] := 'spare
        }
    }
    let (mut pair, mut spare) = ([1, -2], 0);
    swapper(&mut pair, &mut spare).run().unwrap();
    assert_eq!((pair, spare), ([-2, 1], 1));
}

#[test]
fn a_vector_grows_and_a_string_ends_with_its_last_character() {
    let (mut list, mut text, mut array) = (vec![1_u8, 2], String::from("abc"), Array::default());
    let program = oozly! {
        VARIABLES ARE a 'list, a 'text, a 'array. {@+}{@>}
        dynast(1) <-> (.'list[1] := 0.) + (.'list[3] := 4.) + (.'text[0] := 233.) + (.'text[2] := 0.)
            + (.'array[minus 5] := 6.)
    };
    program.run().unwrap();
    assert_eq!((list, text), (vec![1, 0, 0, 4], "éb".into()));
    assert_eq!(array.load(-5), 6);
}

#[test]
fn a_value_that_does_not_fit_is_an_error_and_leaves_its_variable_alone() {
    let (mut small, mut fits, line) = (7_u8, 0, line!());
    let error = oozly! { VARIABLES ARE i 'small, i 'fits. {@+}{@>} dynast(1) <-> 'small := 'fits := write 256 }
        .run_str("")
        .unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::DoesNotFit("small")));
    assert_eq!(error.position().map(|at| (at.line - line, at.column)), Some((1, 42)));
    assert_eq!(error.output(), "\u{100}".as_bytes());
    assert_eq!((small, fits), (7, 256));

    for (index, value) in [(2, 1), (-1, 1), (1, -1), (1_i64 << 40, 300)] {
        let mut pair = [1_u8, 2];
        let program = oozly! { VARIABLES ARE a 'pair. {@+}{@>} dynast(1) <-> (.'pair[0] := 9.) + 'pair['index] := 'value };
        assert!(matches!(program.run().unwrap_err().kind(), ErrorKind::DoesNotFit("pair")));
        assert_eq!(pair, [1, 2]);
    }
}

#[test]
fn a_vector_that_no_memory_could_hold_does_not_fit() {
    let (mut list, mut text, far) = (vec![1_u64], String::from("a"), 1_u64 << 60);
    let program = oozly! {
        VARIABLES ARE a 'list, a 'text. {@+}{@>} dynast(1) <-> 'list['far] := 'text['far] := 65
    };
    assert!(matches!(program.run().unwrap_err().kind(), ErrorKind::DoesNotFit("list")));
    assert_eq!((list, text), (vec![1], "a".into()));
}

#[test]
fn what_was_assigned_before_a_fault_is_kept() {
    let mut seen = 0;
    let program = oozly! { VARIABLES ARE i 'seen. {@+}{@>} dynast(1) <-> write (.'seen := 55296.) };
    assert!(matches!(program.run().unwrap_err().kind(), ErrorKind::NotACharacter(_)));
    assert_eq!(seen, 55296);
}

#[test]
fn a_prime_must_start_as_one() {
    let printer =
        |prime: u8| oozly! { VARIABLES ARE p 'prime. {@+}{@>} dynast(1) <-> write 'prime };
    assert_eq!(printer(67).run_str("").unwrap(), "C");
    let error = printer(65).run_str("").unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::NotPrime("prime")));
}

#[test]
fn the_four_logical_types_are_bool() {
    for (wanted, expected) in [(true, "A"), (false, "")] {
        let mut is_prime = true;
        let program = oozly! {
            VARIABLES ARE b 'wanted, t 'is_prime. {@+}{@>}
            dynast(1) <-> do P? 9 ['is_prime] ,then if? 'wanted ,then write 65
        };
        assert_eq!(program.run_str("").unwrap(), expected);
        assert!(!is_prime);
    }
}

#[test]
fn a_name_is_apart_from_every_pattern_and_from_the_expansion_s_own() {
    let (n, globals, oozly_program) = (1, 2, 3);
    oozly::embed! {
        let program = oozly!<
            VARIABLES ARE i /n*/.
            dynast(1) <-> (./n**/ := 10.) + write (.'n + 'globals + 'oozly_program + /n*n*/ + 49.)
        >;
    }
    assert_eq!(program.run_str("").unwrap(), "A");
}

#[test]
fn boxed_programs_share_a_type() {
    static KEPT: LazyLock<Vec<Program>> = LazyLock::new(|| {
        vec![
            oozly! { VARIABLES ARE i /n*/. {@+}{@>} dynast(1) <-> write (./n**/ := /n*n*/ + 65.) }
                .boxed(),
            oozly!("dynast(66) <-> write #myself#").boxed(),
        ]
    });
    let printed = KEPT.iter().chain(&*KEPT).map(|program| program.run_str("").unwrap());
    assert_eq!(printed.collect::<String>(), "ABAB");
}
