//! Counts the primes up to a loop's limit, for the note that tells a reader how many rounds it
//! makes.

use crate::front_end::tree::Natural;

/// The largest limit whose primes are counted exactly. A larger one gets only a [`lower_bound`].
const LARGEST_SIEVED: usize = 2_000_000;

/// How many of a limit's first digits the lower bound is worked out from.
const LEADING_DIGITS: usize = 15;

/// A sieve that grows on demand, and is kept from one loop to the next.
#[derive(Default)]
pub(super) struct PrimeCounts {
    /// All the primes up to `sieved`, in rising order.
    primes: Vec<usize>,
    /// How far the sieve has gone.
    sieved: usize,
}

impl PrimeCounts {
    /// The number of primes up to `limit`, or `None` if there are too many to count quickly.
    pub(super) fn exact(&mut self, limit: &Natural) -> Option<usize> {
        let limit = usize::try_from(limit.word()?).ok()?;
        if limit > LARGEST_SIEVED {
            return None;
        }
        if limit > self.sieved {
            self.sieve(limit.next_power_of_two());
        }
        Some(self.primes.partition_point(|&prime| prime <= limit))
    }

    fn sieve(&mut self, limit: usize) {
        let mut is_composite = vec![false; limit + 1];
        self.primes.clear();
        self.sieved = limit;
        for number in 2..=limit {
            if !is_composite[number] {
                self.primes.push(number);
                for multiple in (number.saturating_mul(number)..=limit).step_by(number) {
                    is_composite[multiple] = true;
                }
            }
        }
    }
}

/// A lower bound on the number of primes up to a large `limit`, as text such as "4 * 10^7".
///
/// There are more than x / ln x primes up to x, and ln x is less than 2.31 times the number of x's
/// digits.
pub(super) fn lower_bound(limit: &Natural) -> String {
    let digits = limit.digits();
    let (leading, others) = digits.split_at(digits.len().min(LEADING_DIGITS));
    let leading: u64 = leading.parse().expect("so few digits fit");
    let bound = (leading * 100 / (231 * digits.len() as u64)).to_string();
    format!("{} * 10^{}", &bound[..1], bound.len() - 1 + others.len())
}

#[cfg(test)]
#[test]
fn the_counts_are_the_known_ones() {
    let mut counts = PrimeCounts::default();
    let exact = ["0", "2", "100", "23", "1000000", "2000001"]
        .map(|limit| counts.exact(&Natural::new(limit)));
    assert_eq!(exact, [Some(0), Some(1), Some(25), Some(9), Some(78_498), None]);
    // There are 50,847,534 up to 10^9, and about 1.5 * 10^28 up to 10^30.
    assert_eq!(lower_bound(&Natural::new("1000000000")), "4 * 10^7");
    assert_eq!(lower_bound(&Natural::new(&format!("1{}", "0".repeat(30)))), "1 * 10^28");
}
