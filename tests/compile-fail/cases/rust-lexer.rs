// rustc's own errors, which the crate's documentation explains.
fn main() {
    let _ = oozly::oozly! { dynast(1) <-> write #read# };
    let _ = oozly::oozly! { VARIABLES ARE i /0x*/, i /1e*/. };
}
