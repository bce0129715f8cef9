use oozly::oozly;

fn main() {
    let _ = oozly! { VARIABLES ARE i /abc/, i /a_b*/, i /xx*/, p /x*x/. };
    let _ = oozly! { VARIABLES ARE i /xx*/. dynast(1) <-> /xx*/ + /x*/ };
    let _ = oozly! { VARIABLES ARE i /x(ubcbhbr)*/, i /x(tatklgu)*/. };
    let _ = oozly! { VARIABLES ARE i /(a|b)*a(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)(a|b)/. };

    macro_rules! declare {
        ($name:ident) => { oozly! { VARIABLES ARE i /$name*/. } };
    }
    let _ = declare!(spliced);
}
