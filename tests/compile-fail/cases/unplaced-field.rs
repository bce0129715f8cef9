// Without positions the name's space is lost. An editor shows no error, but a build must.
oozly::oozly! { mod blank; VARIABLES ARE i / */. }

fn main() {
    let globals = blank::Globals::default();
    let _: &oozly::Int = &oozly_respan::respan!(oozly::field!(globals, / */));
}
