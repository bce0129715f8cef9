//! What rustc prints for the macros' errors.

#[test]
fn errors_are_underlined_in_the_users_file() {
    trybuild::TestCases::new().compile_fail("cases/*.rs");
}
