use oozly::{field, oozly};

oozly! { dynast(1) <-> write 65 }

oozly! {
    mod counter;
    VARIABLES ARE i /total*/. {@+}{@>}
    VARIABLES ARE i /count*/.
    dynast(1) <-> /total**/ := /count**/ := 1
}

fn main() {
    let mut globals = counter::Globals::default();
    field!(globals, /count*/) = 1.into();
    let _ = field!(globals, /sum*/);
}
