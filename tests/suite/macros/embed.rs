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
        let spaced = oozly!< VARIABLES ARE i /a b*/, i /a  b*/. dynast(1) <-> (./a b**/ := 5.) + write (./a  b**/ + 65.) >;
    }
    assert_eq!(spaced.run_str("").unwrap(), "A");

    let value = oozly::embed!(oozly!<r"dynast(1) <-> write #read#">.run_str("B"));
    assert_eq!(value.unwrap(), "B");

    let block = oozly::embed! { let program = oozly!< dynast(67) <-> write #myself #>; program.run_str("") };
    assert_eq!(block.unwrap(), "C");
}
