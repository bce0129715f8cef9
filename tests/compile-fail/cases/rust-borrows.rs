use oozly::oozly;

fn main() {
    let sum = 0;
    let _ = oozly! { VARIABLES ARE i 'sum. {@+}{@>} dynast(1) <-> 'sum := 1 };

    let mut count = 0;
    let program = oozly! { VARIABLES ARE i 'count. {@+}{@>} dynast(1) <-> 'count := 1 };
    println!("{count}");
    program.run().unwrap();
}
