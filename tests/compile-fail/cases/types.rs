use oozly::{field, oozly};

oozly! {
    mod wrong;
    VARIABLES ARE p /pp*/, b /bb*/. {@+}{@>}
    dynast(1) <-> (./p*p/ := 1 + 2.) + (.if? exists/dynast 1 ,then 0.) + (.do 0 then 1.)
}

fn main() {
    // A rejected program adds no errors where it is used.
    let mut globals = wrong::Globals::default();
    wrong::program().with_globals(&mut globals).run().unwrap();
    println!("{}", field!(globals, /pp*/));

    let _ = oozly! { VARIABLES ARE c /cc*/. dynast(1) <-> /c*c/ ,then 0 };
}
