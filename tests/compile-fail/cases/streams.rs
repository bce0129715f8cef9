use oozly::oozly;

fn main() {
    let _ = oozly! { dynast(1) <-> 0 {@-} dynast(2) <-> 0 };
    let _ = oozly! { {@+}{@>} dynast(1) <-> write {@-} };
    let _ = oozly! { dynast(1) <-> write 1 write 2 dynast(2) <-> 0 };
    let _ = oozly! { dynast(0) <-> 0 {@+}{@>} dynast(7) <-> 0 {@+}{@>} dynast(007) <-> 0 };
}
