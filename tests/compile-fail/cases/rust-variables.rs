use oozly::oozly;

oozly! { mod module; dynast(1) <-> write 'n }

fn main() {
    let n = 65;
    let _ = oozly!("dynast(1) <-> write 'n");
    let _ = oozly! { dynast(1) <-> 'n := 1 };
    let _ = oozly! { dynast(1) <-> write 'n[0] };
    let _ = oozly! { VARIABLES ARE i 'n. dynast(1) <-> write 'n };
    let _ = oozly! { watch 'm, /zz*/; dynast(1) <-> write 'n };
}
