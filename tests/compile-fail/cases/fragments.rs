use oozly::oozly;

fn main() {
    let n = 1;
    macro_rules! two_variables_of_one_name {
        ($variable:lifetime) => {
            oozly! { dynast(1) <-> write 'n + write $variable }
        };
    }
    let n = n + 1;
    let _ = two_variables_of_one_name!('n);

    macro_rules! printer {
        ($n:expr) => {
            oozly! { dynast(1) <-> write $n }
        };
    }
    let _ = printer!(n + 1);
    let _ = printer!(70 - 5);
}
