#![deny(warnings)]

use oozly::oozly;

oozly! {
    #[allow(deprecated)]
    mod silenced;
    dynast(1) <-> write 60 + 5
}

fn main() {
    silenced::program().run().unwrap();
    oozly! { dynast(1) <-> write 60 + 5 {@+}{@>} dynast(3) <-> 0 }.run().unwrap();
    oozly!("dynast(1) <-> minus 1 + 2").run().unwrap();
    oozly! { dynast(1) <-> write 65 };
}
