use oozly_rt::{Int, Prime, Runtime, TruthValue, at};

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
            let is_prime = rt.prime_or_two(number).value() == number;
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

/// Miller and Rabin's test to the first twelve prime bases, which no composite word passes.
fn passes_twelve_bases(number: u64) -> bool {
    let multiply = |left: u64, right: u64| {
        u64::try_from(u128::from(left) * u128::from(right) % u128::from(number)).unwrap()
    };
    let twos = (number - 1).trailing_zeros();
    [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(|base| {
        let power = (twos..u64::BITS).rev().fold(1, |power, place| {
            multiply(multiply(power, power), if (number - 1) >> place & 1 == 1 { base } else { 1 })
        });
        let squares = std::iter::successors(Some(power), |&power| Some(multiply(power, power)));
        power == 1 || squares.take(twos as usize).any(|square| square == number - 1)
    })
}

#[test]
fn the_test_is_exact_for_words_of_every_size() {
    for number in 0..70_000 {
        assert_eq!(Prime::new(number).is_some(), has_no_divisor(number), "{number}");
    }
    let mut random = fastrand::Rng::with_seed(5);
    let scattered = (0..50_000).map(|round| random.u64(1 << 63..) >> (round % 48) | 1);
    // Products of this shape are often pseudoprimes to base 2, as are the two squares.
    let halves = (1_000..20_000).chain(3_036_950_000..3_037_000_000_u64).step_by(2);
    let deceivers =
        halves.map(|half| (half + 1) * (2 * half + 1)).chain([1093 * 1093, 3511 * 3511]);
    for number in scattered.chain(deceivers).chain(u64::MAX - 2_000..=u64::MAX) {
        assert_eq!(Prime::new(number).is_some(), passes_twelve_bases(number), "{number}");
    }
}

#[test]
fn rounds_and_words_follow_the_same_descent() {
    with_runtime(|rt| {
        // The last is beyond the table, and so is sieved in segments.
        for limit in [-1, 1, 2, 100, 9_000_000] {
            let primes = first_primes(rt, &Int::new(limit), usize::MAX);
            assert_eq!(rt.primes_down_from(limit).rounds().count(), primes.len());
            assert!(
                rt.primes_down_from(limit)
                    .in_words()
                    .map(|prime| Int::new(prime.value()))
                    .eq(primes)
            );
        }
        let huge = Int::from_digits("1000000000000000000000000000000");
        assert_eq!(rt.primes_down_from(&huge).rounds().take(3).count(), 3);
        assert_eq!(rt.primes_down_from(huge).in_words().next().unwrap().value(), (1 << 59) - 55);
    });
}

#[test]
fn a_loop_has_a_round_for_each_prime_however_they_are_granted() {
    with_runtime(|rt| {
        // The second time, the count is remembered.
        for limit in [-1, 1, 2, 1_023, 1_024, 1_031, 1_031, 65_535, 65_537, 40_000_000] {
            assert_eq!(rt.rounds(limit).count(), rt.primes_down_from(limit).count(), "{limit}");
        }
    });
}

#[test]
fn dividing_is_subtracting_once_for_each_prime_at_most() {
    with_runtime(|rt| {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3_000 {
            let scale = random.choice([1, 1, i64::MAX]).unwrap();
            let dividend = Int::new(random.i64(-5..3_000)) * scale + random.i64(-1..=1);
            let (divisor, limit) = (Int::new(random.i64(-1..9)) * scale, random.i64(-1..5_000));
            let (mut rest, mut times) = (dividend.clone(), 0);
            for _ in rt.primes_down_from(limit) {
                if rest >= divisor {
                    (rest, times) = (rest - &divisor, times + 1);
                }
            }
            assert_eq!(
                rt.divide(&dividend, &divisor, limit),
                times,
                "{dividend} {divisor} {limit}"
            );
        }
    });
}

/// A division by 1 that has more to take away than any limit has primes gives their number.
fn count_of_primes(rt: &Runtime, limit: i64) -> Int {
    rt.divide(limit, 1, limit)
}

#[test]
fn primes_beyond_the_table_are_counted_as_a_sieve_counts_them() {
    with_runtime(|rt| {
        let mut primes: Vec<_> = first_primes(rt, &Int::new(12_000_000), usize::MAX);
        primes.reverse();
        let mut random = fastrand::Rng::with_seed(2);
        let scattered: Vec<_> = (0..20).map(|_| random.i64(7_864_320..12_000_000)).collect();
        // The table ends at the first of these. The others are a prime's square and a prime's cube.
        let edges = [7_864_320, 3_001 * 3_001, 211 * 211 * 211];
        for limit in edges.into_iter().flat_map(|edge| edge - 1..=edge + 1).chain(scattered) {
            let expected = primes.partition_point(|prime| *prime <= Int::new(limit));
            assert_eq!(count_of_primes(rt, limit), Int::from(expected), "{limit}");
        }
        assert_eq!(count_of_primes(rt, 1_000_000_000), 50_847_534);
        assert_eq!(count_of_primes(rt, 100_000_000_000), 4_118_054_813);
    });
}

#[test]
fn a_division_that_may_use_up_uncountable_primes_is_told_a_limit_that_is_enough() {
    fn divided(dividend: Int, divisor: i64, limit: Int) -> Result<Int, String> {
        let program = program(|rt, [dividend, divisor, limit]: &mut [Int; 3]| {
            *dividend = rt.try_divide(&*dividend, &*divisor, &*limit, at(1, 1))?;
            Ok(())
        });
        let mut numbers = [dividend, divisor.into(), limit];
        program.with_globals(&mut numbers).run_str("").map_err(|error| error.to_string())?;
        Ok(numbers[0].clone())
    }
    let power = |exponent| Int::from(oozly_rt::BigInt::from(10).pow(exponent));

    assert_eq!(divided(power(28), 10, power(30)), Ok(power(27)));
    assert!(divided(power(30), 10, power(30)).unwrap_err().contains("(10^31) is enough"));
    assert_eq!(divided(power(30), 10, power(31)), Ok(power(29)));
    assert!(divided(power(1), 0, power(30)).unwrap_err().contains("no limit is enough"));
    // A smaller limit has its primes counted.
    assert_eq!(divided(power(30), 10, power(2)), Ok(Int::new(25)));
}
