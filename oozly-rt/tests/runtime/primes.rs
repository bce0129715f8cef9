use oozly_rt::{Int, Prime, Runtime, TruthValue};

use crate::program;

fn has_no_divisor(number: i64) -> bool {
    number >= 2 && (2..=number.isqrt()).all(|divisor| number % divisor != 0)
}

fn with_runtime(test: fn(&mut Runtime)) {
    let program = program(|rt, test: &mut Option<fn(&mut Runtime)>| {
        test.take().unwrap()(rt);
        Ok(())
    });
    program.with_globals(&mut Some(test)).run_str("").unwrap();
}

fn first_primes(rt: &Runtime, limit: &Int, count: usize) -> Vec<Int> {
    rt.primes_down_from(limit).take(count).map(Int::from).collect()
}

#[test]
fn small_loops_and_tests_agree_with_trial_division() {
    with_runtime(|rt| {
        let mut expected = Vec::new();
        for number in -3..2_000 {
            let mut flag = None;
            let tested = Int::from(rt.prime_or_flag(number, &mut flag));
            if has_no_divisor(number) {
                expected.insert(0, Int::new(number));
                assert_eq!((tested, flag), (Int::new(number), None));
            } else {
                assert_eq!((tested, flag), (Int::new(2), Some(TruthValue::No)));
            }
            assert_eq!(first_primes(rt, &Int::new(number), usize::MAX), expected);
        }
    });
}

#[test]
fn tests_stay_right_while_they_grow_the_table() {
    with_runtime(|rt| {
        for number in 0..100_000 {
            let is_prime = Int::from(rt.prime_or_two(number)) == number;
            assert_eq!(is_prime, has_no_divisor(number), "{number}");
        }
    });
}

#[test]
fn a_loop_crosses_segments_into_the_table_without_loss() {
    with_runtime(|rt| {
        let primes = first_primes(rt, &Int::new(20_000_000), usize::MAX);
        assert_eq!(primes.len(), 1_270_607);
        assert!(primes.is_sorted_by(|a, b| a > b));
    });
}

#[test]
fn large_loops_agree_with_trial_division() {
    with_runtime(|rt| {
        for limit in [(30 << 18) - 1, 30 << 18, (1 << 32) + 100, 100_000_000_003] {
            let expected = (0..=limit).rev().filter(|&number| has_no_divisor(number));
            let expected: Vec<_> = expected.take(20).map(Int::new).collect();
            assert_eq!(first_primes(rt, &Int::new(limit), 20), expected);
        }
    });
}

#[test]
fn loops_agree_with_the_test_where_their_method_changes() {
    with_runtime(|rt| {
        for (edge, above, count) in
            [(1 << 44, 70_000, 3_000), (1 << 63, 500, 30), (1 << 64, 500, 30)]
        {
            let limit: i128 = edge + above;
            let expected = (0..=limit).rev().filter_map(Prime::new).take(count);
            let expected: Vec<_> = expected.map(Int::from).collect();
            assert!(expected[count - 1] < Int::from(edge));
            assert_eq!(first_primes(rt, &limit.into(), count), expected);
        }
    });
}

#[test]
fn known_large_primes_and_pseudoprimes() {
    let mersenne = |bits: u32| (oozly_rt::BigInt::ONE << bits) - 1_u32;
    let exponents: Vec<_> = (2..130).filter(|&bits| Prime::new(mersenne(bits)).is_some()).collect();
    assert_eq!(exponents, [2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127]);
    // Strong pseudoprimes to every prime base up to 7, 23 and 37; a prime's square; a negated prime.
    assert_eq!(Prime::new(3_215_031_751_u64), None);
    assert_eq!(Prime::new(3_825_123_056_546_413_051_u64), None);
    assert_eq!(Prime::new(318_665_857_834_031_151_167_461_u128), None);
    assert_eq!(Prime::new(mersenne(61).pow(2)), None);
    assert_eq!(Prime::new(-mersenne(89)), None);
}
