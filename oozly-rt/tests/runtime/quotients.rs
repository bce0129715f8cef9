use num_integer::Integer;
use oozly_rt::{BigInt, Flow, Int, Runtime, at};

use crate::{edge_number, program};

fn divide_at_random(rt: &mut Runtime, (): &mut ()) -> Flow {
    let mut random = fastrand::Rng::with_seed(1);
    let (mut in_words, mut shortened) = (0, 0);
    for _ in 0..5_000 {
        let [dividend, divisor, left, right] =
            [(); 4].map(|()| Int::from(edge_number(&mut random)));
        // Counting the primes below a limit between these would take too long.
        let is_quick = |limit: &Int| *limit < Int::new(1 << 20) || *limit > Int::new(1 << 60);
        let (limit, ample) = (&left * &right, rt.ample_product(&left, &right, &dividend));
        if !is_quick(&limit) {
            continue;
        }
        shortened += usize::from(ample != limit);
        let times = rt.try_divide(&dividend, &divisor, &limit, at(1, 1)).ok();
        let mut rest = dividend.clone();
        assert_eq!(rt.reduce(&divisor, ample, &mut rest, at(1, 1)).ok(), times);
        assert!(times.is_none_or(|times| rest == &dividend - &divisor * times));

        let Some((number, divisor)) = dividend.word().zip(divisor.word()) else { continue };
        let [mut floored, mut truncated] = [number; 2];
        if let Some(times) = rt.reduce_to_floor(divisor, i64::MAX, &mut floored) {
            assert!(divisor > 0 && (times, floored) == number.div_mod_floor(&divisor));
            in_words += 1;
        }
        if let Some(times) = rt.reduce_towards_zero(divisor, i64::MAX, &mut truncated) {
            assert!(divisor > 0 && (times, truncated) == number.div_rem(&divisor));
        }
    }
    assert!(in_words > 100 && shortened > 10, "{in_words} in words, {shortened} shortened");

    // There are four primes up to 10.
    let [mut enough, mut too_few] = [-8, -9];
    assert_eq!(rt.reduce_to_floor(2, 10, &mut enough), Some(-4));
    assert_eq!((rt.reduce_to_floor(2, 10, &mut too_few), too_few), (None, -9));
    let large = Int::from(BigInt::from(3).pow(10_000));
    assert!(rt.ample_product(&large, &large, &large) < &large * &large);
    Ok(())
}

#[test]
fn the_tuned_divisions_agree_with_the_plain_ones() {
    program(divide_at_random).run_str("").unwrap();
}
