//! The fuzzer's promises, on a fixed set of mutated cases.

#[path = "../../fuzz/promises.rs"]
pub mod promises;

use std::fs;

use crate::support::files_in;

#[test]
fn a_case_with_a_piece_cut_out_or_doubled_breaks_no_promise() {
    let mut random = fastrand::Rng::with_seed(11);
    for path in files_in("tests/cases", "oozm") {
        let bytes = fs::read(path).unwrap();
        for _ in 0..15 {
            let [end, start] = [(); 2].map(|()| random.usize(..=bytes.len()));
            promises::check(&[&bytes[..end], &bytes[start..]].concat());
        }
    }
}
