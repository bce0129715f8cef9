//! `oozly!< ... >` within `embed!`.

oozly::embed! {
    oozly!< pub mod first; dynast(1) <-> write 49 >;
    oozly!< mod second; dynast(1)<->write 50 {@+}{@>} dynast(2)<->write 51>

    fn deep() -> Vec<String> {
        let generic: Option<Vec<u8>> = None;
        let choose = || match generic {
            None if 1 < line!() => format!("{}", oozly::oozly!< dynast(1) <-> write 52 >.run_str("").unwrap()),
            _ => String::new(),
        };
        vec![choose()]
    }
}

#[test]
fn items_hold_programs_at_any_depth() {
    assert_eq!(first::program().run_str("").unwrap(), "1");
    assert_eq!(second::program().run_str("").unwrap(), "23");
    assert_eq!(deep(), ["4"]);
}

#[test]
fn statements_and_expressions_hold_programs_too() {
    oozly::embed! {
        let spaced = oozly!< VARIABLES ARE i /a b*/, i /a  b*/. {@+}{@>} dynast(1) <-> (./a b**/ := 5.) + write (./a  b**/ + 65.) >;
    }
    assert_eq!(spaced.run_str("").unwrap(), "A");

    let value = oozly::embed!(oozly!<r"dynast(1) <-> write #read#">.run_str("B"));
    assert_eq!(value.unwrap(), "B");

    let block = oozly::embed! { let program = oozly!< dynast(67) <-> write #myself #>; program.run_str("") };
    assert_eq!(block.unwrap(), "C");
}

#[test]
fn a_value_may_end_in_a_brace_and_a_statement_keeps_its_variables() {
    let program = oozly::embed! { let code = 65; oozly!< dynast(1) <-> write 'code > };
    let text = oozly::embed! {
        let other = oozly!< dynast(1) <-> write 66 >;
        match other.run_str("") { Ok(text) => text + "!", Err(_) => String::new() }
    };
    oozly::embed! {
        let mut last = oozly!< dynast(1) <-> write 67 >.run_str("").unwrap();
        match last.len() { 1 => last.push('!'), _ => last.clear() }
    }
    assert_eq!(program.run_str("").unwrap() + &text + &last, "AB!C!");
}
