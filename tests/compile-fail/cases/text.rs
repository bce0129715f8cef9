use oozly::{include_oozly, oozly};

fn main() {
    let _ = oozly!(r"
        VARIABLES ARE i /xx*/.
        dynast(1) <-> write (/x*/)
    ");
    let _ = oozly!(r"dynast(1) <-> write minus");
    let _ = oozly!("\0d\0y");
    let _ = include_oozly!("absent.oozm");
    let _ = include_oozly!(absent);
}
