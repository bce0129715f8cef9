use oozly::oozly;

fn main() {
    let (real, list, mut text) = (1.5, vec![1], "fixed");
    let _ = oozly! { dynast(1) <-> 'nowhere + 'real + 'list };
    let _ = oozly! { VARIABLES ARE a 'real, b 'list. };
    let _ = oozly! { VARIABLES ARE a 'text. {@+}{@>} dynast(1) <-> 'text[0] := 1 };
    let _ = oozly! { VARIABLES ARE i 'text. {@+}{@>} dynast(1) <-> 'text := 1 };
}
