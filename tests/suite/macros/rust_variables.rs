//! `'name`: the variables of the Rust around a program.

use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::{Arc, LazyLock, Mutex};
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
fn a_variable_is_read_through_any_pointer() {
    static TABLE: LazyLock<Vec<u8>> = LazyLock::new(|| vec![69]);
    let (text, bytes) = (Cow::from("A"), Arc::<[u8]>::from([66]));
    let (boxes, cell, flag) = (Rc::new(vec![Box::new(67)]), RefCell::new(68), Rc::new(true));
    let number = cell.borrow();
    let program = oozly! {
        VARIABLES ARE a 'text, a 'bytes, a 'boxes, a 'TABLE, b 'flag. {@+}{@>}
        dynast(1) <-> if? 'flag ,then
            write 'text[0] + write 'bytes[0] + write 'boxes[0] + write 'number + write 'TABLE[0]
    };
    assert_eq!(program.run_str("").unwrap(), "ABCDE");

    let with_a_type_yet_unknown = |code| oozly! { dynast(1) <-> write 'code };
    assert_eq!(with_a_type_yet_unknown(Box::new(70)).run_str("").unwrap(), "F");
}

#[test]
fn a_variable_is_changed_through_any_pointer_that_allows_it() {
    let (mutex, cell) = (Mutex::new(vec![1_u8]), RefCell::new(String::new()));
    let (mut list, text) = (mutex.lock().unwrap(), &mut cell.borrow_mut());
    let (mut count, mut slice, mut flag) = (Box::new(1), Box::<[i8]>::from([0]), Box::new(true));
    let program = oozly! {
        VARIABLES ARE a 'list, a 'text, i 'count, a 'slice, t 'flag. {@+}{@>}
        dynast(1) <-> do P? 9 ['flag] ,then 'list[1] := 'text[0] := 'slice[0] := 'count := 'count + 64
    };
    program.run().unwrap();
    assert_eq!((&list[..], &text[..]), (&[1, 65][..], "A"));
    assert_eq!((*count, slice[0], *flag), (65, 65, false));
}

#[test]
fn a_borrowing_program_can_go_to_other_threads_whose_runs_take_turns() {
    let mut count = 0_u32;
    let counter = oozly! { VARIABLES ARE i 'count. {@+}{@>} dynast(1) <-> 'count := 'count + 1 };
    let run_often = || (0..50).try_for_each(|_| counter.run_str("").map(drop)).unwrap();
    thread::scope(|scope| drop([scope.spawn(run_often), scope.spawn(run_often)]));
    thread::scope(|scope| scope.spawn(move || counter.run()).join()).unwrap().unwrap();
    assert_eq!(count, 101);
}

#[test]
fn a_vector_keeps_the_zeros_within_the_length_that_it_was_given() {
    let (mut sized, mut empty) = (vec![9_u8; 3], Vec::<u8>::new());
    let program = oozly! {
        VARIABLES ARE a 'sized, a 'empty. {@+}{@>}
        dynast(1) <-> (.'sized[1] := 'empty[1] := 5.) + (.'sized[2] := 'empty[2] := 0.)
    };
    program.run().unwrap();
    assert_eq!((sized, empty), (vec![9, 5, 0], vec![0, 5]));
}

#[test]
#[expect(non_upper_case_globals, reason = "they are named as the expansion's variables are")]
fn a_user_s_static_clashes_with_no_name_of_the_expansion() {
    static globals: u8 = 60;
    static rt: u8 = 3;
    const program: u8 = 2;
    let mut own = 0;
    oozly! { VARIABLES ARE i 'own. {@+}{@>} dynast(1) <-> 'own := 'globals + 'rt + 'program }
        .run()
        .unwrap();
    assert_eq!(own, 65);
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
