//! A fragment of `macro_rules!` is one operand, in a program and in the Rust around it.

use oozly::{embed, oozly};

#[test]
fn a_fragment_is_one_operand_of_a_program() {
    macro_rules! doubled {
        ($n:expr) => {
            [
                oozly! { dynast(1) <-> write (.$n * 2.) }.run_str("").unwrap(),
                oozly! { dynast(1) <-> write (.100 + minus $n + minus 1.) }.run_str("").unwrap(),
                oozly! { dynast(1) <-> write $n }.run_str("").unwrap(),
                oozly! { draft; dynast(1) <-> write ($n * (1 + 1)) }.run_str("").unwrap(),
                embed! { oozly!< dynast(1) <-> write (.2 * $n.) >.run_str("").unwrap() },
            ]
            .concat()
        };
    }
    macro_rules! passed_on {
        ($n:expr) => {
            doubled!($n * 3)
        };
    }
    assert_eq!(doubled!(30 + 3), "BB!BB");
    assert_eq!(passed_on!(10 + 1), "BB!BB");
}

#[test]
fn a_fragment_of_one_token_stands_wherever_the_token_can() {
    macro_rules! printer {
        ($label:expr, $code:literal, $word:ident, $variable:lifetime) => {
            oozly! { dynast($label) <-> $word (.$code + $variable.) }
        };
    }
    let offset = 5;
    assert_eq!(printer!(7, 60, write, 'offset).run_str("").unwrap(), "A");
}

#[test]
fn a_rust_variable_is_the_one_in_scope_where_it_was_written() {
    let n = 65;
    macro_rules! printer {
        ($variable:lifetime) => {
            [oozly! { dynast(1) <-> write 'n }, oozly! { dynast(1) <-> write $variable }]
        };
    }
    let n = n + 1;
    assert_eq!(printer!('n).map(|program| program.run_str("").unwrap()), ["A", "B"]);
}

#[test]
fn embed_keeps_each_kind_of_fragment_whole() {
    macro_rules! beside_a_program {
        ($n:expr, $negative:literal, $either:pat, $Type:ty, $block:block, $statement:stmt, $item:item, $path:path) => {
            embed! {
                $item
                $statement
                let letter = oozly!< dynast(1) <-> write 65 >.run_str("").unwrap();
                let bound = match 2 { whole @ $either => whole, _ => 0 };
                let shown: &$Type = &$path(7);
                format!("{letter} {} {} {bound} {shown:?} {}", $n * 2, $negative.pow(2), $block * 2)
            }
        };
    }
    let text = beside_a_program!(
        30 + 3,
        -3_i32,
        1 | 2,
        dyn std::fmt::Debug + Send,
        { 1 + 1 },
        let _unused = 0,
        fn same(n: u8) -> u8 { n },
        same
    );
    assert_eq!(text, "A 66 9 2 7 4");
}

#[test]
fn embed_keeps_a_fragment_whole_at_any_depth_and_with_a_program_in_it() {
    macro_rules! nested {
        ($n:expr) => {
            embed! { ($n * 2, [($n * 2, oozly!< dynast(1) <-> 0 >.run().is_ok())], [$n * 2]) }
        };
    }
    assert_eq!(nested!(30 + 3), (66, [(66, true)], [66]));

    macro_rules! without_a_program {
        ($n:expr) => {
            embed! { $n * 2 }
        };
    }
    assert_eq!(without_a_program!(30 + 3), 66);
}
