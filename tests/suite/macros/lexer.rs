//! Programs that Rust's lexer would change, and tokens that have been through other macros.

use oozly::{ErrorKind, field, oozly};
use oozly_respan::respan;

#[test]
fn spaces_in_a_name_count() {
    let program = oozly! {
        VARIABLES ARE i /a b*/, i /a  b*/, i /a       b*/, i / */, i /a */. {@+}{@>}
        dynast(1) <-> (./a b**/ := 49.) + (./a  b**/ := 50.) + (./a       b**/ := 51.) + (./ **/ := 52.) +
            write /a( )b*/ + write /a(  )b*/ + write /a   (    )b*/ + write /( )*/ + write (./a( )*/ + 48.)
    };
    assert_eq!(program.run_str("").unwrap(), "12340");
}

#[test]
fn what_rust_takes_for_a_comment_is_recovered() {
    let program = oozly! {
        VARIABLES ARE i /pp*/, i /qq*/.
        dynast(1) <-> do /p*p/ := 5 ,then do /q*q/ := 13 ,then
            write (./pp**/*/qq**/.) +
            write (./p|pp*/*2 + 43 + /q|qq*/.) + write /(p)p*/// A comment, whose first slash closes the name.
            + write /p(p)*/// And one at the very end.
    };
    assert_eq!(program.run_str("").unwrap(), "AB\u{5}\u{5}");
}

#[test]
fn real_comments_are_comments() {
    let program = oozly! {
        /// A doc comment, {@-} and all.
        dynast(1) <-> /* a block /* within a block */ */ write 65 // {@-}
        //! An inner one.
        + write 66 /** and a block one */
    };
    assert_eq!(program.run_str("").unwrap(), "AB");
}

#[test]
fn a_string_takes_what_tokens_cannot() {
    let program = oozly!(
        r#"VARIABLES ARE i /0x*/, i /1e*/. {@+}{@-}
        dynast(1) <-> (. {@+}{@>} dynast(2) <-> write #myself# {@>} write (./0x**/*2 + #read#.) .)"#
    );
    assert_eq!(program.run_str("A").unwrap(), "A\u{2}");
    let respelled = oozly! { VARIABLES ARE i /0(x)*/, i /1(e)*/. {@+}{@>} dynast(1) <-> write (./0(x)**/ * 2 + 65.) };
    assert_eq!(respelled.run_str("").unwrap(), "A");
}

#[test]
fn a_declarative_macro_can_pass_a_program_on_or_fill_one_in() {
    macro_rules! forward {
        ($($token:tt)*) => { oozly! { $($token)* } };
    }
    let spaced = forward! { VARIABLES ARE i /a b*/, i /a  b*/. {@+}{@>} dynast(1) <-> (./a b**/ := 1.) + write (./a  b**/*/a b*b*/ + 65.) };
    assert_eq!(spaced.run_str("").unwrap(), "A");

    macro_rules! printer {
        ($visibility:vis $name:ident: $($code:literal),*) => {
            oozly! { $visibility mod $name; dynast(1) <-> $(write $code +)* write 33 }
        };
        ($text:expr) => { oozly!($text) };
    }
    printer!(pub greeting: 72, 105);
    assert_eq!(greeting::program().run_str("").unwrap(), "Hi!");
    assert_eq!(printer!("dynast(1) <-> write 63").run_str("").unwrap(), "?");
}

respan! {
    oozly! {
        mod unplaced;
        VARIABLES ARE i /am *a *wimp/, i /the count*/. {@+}{@>}
        dynast(1) <-> do /the count*/ := /the count*/ + #myself # then write (./the count*/ * 5.)
    }

    fn run_unplaced() -> (String, i64) {
        let mut globals = unplaced::Globals::default();
        field!(globals, /the count*/) = 12.into();
        let output = unplaced::program().with_globals(&mut globals).run_str("").unwrap();
        (output, i64::try_from(&field!(globals, /the count*/)).unwrap())
    }
}

#[test]
fn without_positions_a_plain_program_still_works() {
    assert_eq!(run_unplaced(), ("A".into(), 13));
}

#[test]
fn without_positions_a_doubtful_program_compiles_but_refuses_to_run() {
    let same_scope = respan!(oozly! { VARIABLES ARE i /a b*/, i /a  b*/. dynast(1) <-> write 65 });
    let across_scopes = respan!(
        oozly! { VARIABLES ARE i /a b*/. {@+}{@>} VARIABLES ARE i /a  b*/. dynast(1) <-> /a b**/ }
    );
    for result in [same_scope.run_str(""), across_scopes.run_str("")] {
        assert!(matches!(result.unwrap_err().kind(), ErrorKind::Untranslated));
    }
}

#[test]
fn a_draft_has_characters_and_text_beside_rust_variables() {
    let step = 1;
    let tokens =
        oozly! { draft; dynast(1) <-> write ('step + 'a') + write "\"//\u{e9}" + write '\'' };
    assert_eq!(tokens.run_str("").unwrap(), "b\"//é'");
    let string = oozly!(draft; r#"dynast(1) <-> write "a\n" + write 'b'"#);
    assert_eq!(string.run_str("").unwrap(), "a\nb");
}
