use oozly::oozly;

fn main() {
    let _ = oozly! { Variables ARE i /a*/. dynast(1) <-> do write -1 , then write /a**/ {@*} };
    let _ = oozly! { dynast(1) <-> write 1; };
    let _ = oozly! { dynast(1) <-> write 'A' };
    let _ = oozly! { dynast(1) <-> write (65) + write ((.66.)) };
}
