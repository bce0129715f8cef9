//! How many primes there are up to a limit x, in about x^(2/3) steps and without finding them all.
//!
//! This is the method of Lagarias, Miller and Odlyzko (1985). Call the primes up to some y *small*,
//! where y is at least the cube root of x. A number up to x with no small factor is then 1, a
//! larger prime, or the product of two of those. So it is enough to count the numbers with no small
//! factor, and the products.
//!
//! Write φ(t, p) for how many numbers up to t have no prime factor below p. Inclusion and exclusion
//! turn the first count into a sum over the odd numbers m ≤ y that have no square factor, each with
//! its sign μ(m):
//!
//! - a term μ(m) φ(x / m, 3), which only counts odd numbers;
//! - a *leaf* −μ(m) φ(x / (m p), p) for each odd prime p that is below every factor of m, and has m
//!   p > y.
//!
//! Every leaf asks about a t below x / y, and so does the count of products. One sieve of those
//! numbers answers them all: the leaves of p are counted just before p is struck out.

use super::PrimesDown;
use super::table::{PrimeTable, TABLE_LIMIT};

/// A larger y means more leaves and a shorter sieve. With this multiple of the cube root, the two
/// take about as long.
const SMALL_PER_CUBE_ROOT: f64 = 4.0;

/// The words of one window of the sieve, which fit the processor's nearest cache.
const WORDS: usize = 4_096;

/// Each bit stands for an odd number.
const WINDOW: u64 = 2 * 64 * WORDS as u64;

/// `x` is at least [`TABLE_LIMIT`].
pub(super) fn primes_through(x: u64, table: &PrimeTable) -> u64 {
    let y = (((x as f64).cbrt() * SMALL_PER_CUBE_ROOT) as u64).min(TABLE_LIMIT - 1);
    let odd_primes = &table.primes_through(y)[1..];
    let squarefree = squarefree_odd_numbers(y, odd_primes);
    let prime = |&number| Squarefree { number, least_factor: number, sign: -1 };
    let only_primes: Vec<_> = odd_primes.iter().map(prime).collect();

    let odd_numbers = |m: &Squarefree| (x / u64::from(m.number)).div_ceil(2).cast_signed();
    let mut with_no_small_factor: i64 =
        squarefree.iter().map(|m| i64::from(m.sign) * odd_numbers(m)).sum();
    let leaves_of = |&prime: &u32| {
        // Beyond the square root of y, a number whose factors are all larger is itself a prime.
        let prime = u64::from(prime);
        let candidates = if prime * prime > y { &only_primes } else { &squarefree };
        let too_small = candidates.partition_point(|m| u64::from(m.number) <= prime.max(y / prime));
        Leaves { prime, left: &candidates[too_small..], survivors_before: 0 }
    };
    let mut all_leaves: Vec<_> = odd_primes.iter().map(leaves_of).collect();

    let small_count = odd_primes.len() as i64 + 1;
    let larger = PrimesDown::new(x.isqrt().cast_signed(), table).filter_map(|prime| prime.word());
    let mut larger = larger.map(i64::cast_unsigned).take_while(|&prime| prime > y).peekable();
    let (mut products, mut larger_count, mut survivors_before) = (0, 0, 0);
    for start in (0..=x / y / WINDOW).map(|index| index * WINDOW) {
        let mut window = Window::new(start);
        // A larger prime has no more leaves, and has no multiple here that is left to strike.
        let largest = if start <= y { y } else { (x / start).max(start + WINDOW).isqrt() };
        for leaves in all_leaves.iter_mut().take_while(|leaves| leaves.prime <= largest) {
            with_no_small_factor += leaves.sum_within(&window, x);
            window.strike(leaves.prime);
        }

        // The larger factor of a product runs from the smaller one up to x over that.
        let mut counter = Counter::default();
        while let Some(prime) = larger.next_if(|prime| x / prime < start + WINDOW) {
            let survivors = survivors_before + counter.through(x / prime, &window);
            products += survivors - 1 - larger_count;
            larger_count += 1;
        }
        survivors_before += window.survivors;
    }
    (with_no_small_factor - 1 - products + small_count).cast_unsigned()
}

#[derive(Clone, Copy)]
struct Squarefree {
    number: u32,
    least_factor: u32,
    /// μ: 1 for an even count of factors, and -1 for an odd one.
    sign: i8,
}

/// Those up to `y`, rising.
fn squarefree_odd_numbers(y: u64, odd_primes: &[u32]) -> Vec<Squarefree> {
    let unfactored = |number| Squarefree { number, least_factor: u32::MAX, sign: 1 };
    let mut numbers: Vec<_> = (1..=y as u32).step_by(2).map(unfactored).collect();
    for &prime in odd_primes.iter().rev() {
        for multiple in numbers[prime as usize / 2..].iter_mut().step_by(prime as usize) {
            let has_square = (multiple.number / prime).is_multiple_of(prime);
            multiple.sign = if has_square { 0 } else { -multiple.sign };
            multiple.least_factor = prime;
        }
    }
    numbers.retain(|m| m.sign != 0);
    numbers
}

/// The leaves of one small prime.
struct Leaves<'a> {
    prime: u64,
    /// The numbers m that are still to be looked at. The last has the lowest t.
    left: &'a [Squarefree],
    /// How many numbers before the present window have no factor below the prime.
    survivors_before: i64,
}

impl Leaves<'_> {
    /// The `window` has had every smaller prime struck out.
    fn sum_within(&mut self, window: &Window, x: u64) -> i64 {
        let (mut sum, mut counter) = (0, Counter::default());
        while let [rest @ .., m] = self.left {
            let t = x / (self.prime * u64::from(m.number));
            if t >= window.start + WINDOW {
                break;
            }
            if u64::from(m.least_factor) > self.prime {
                sum -= i64::from(m.sign) * (self.survivors_before + counter.through(t, window));
            }
            self.left = rest;
        }
        self.survivors_before += window.survivors;
        sum
    }
}

/// The odd numbers from an even `start` on, with a bit that is set for each that is not struck out.
struct Window {
    start: u64,
    /// The last word is always 0. It lets a count reach the very end.
    words: Vec<u64>,
    survivors: i64,
}

impl Window {
    fn new(start: u64) -> Self {
        let mut words = vec![u64::MAX; WORDS + 1];
        words[WORDS] = 0;
        Self { start, words, survivors: (WINDOW / 2).cast_signed() }
    }

    /// Strikes out `prime` itself too.
    fn strike(&mut self, prime: u64) {
        let first_multiple = (self.start.div_ceil(prime) | 1) * prime;
        let (words, mut survivors) = (&mut self.words[..WORDS], self.survivors);
        let mut bit = (first_multiple - self.start) / 2;
        while bit < WINDOW / 2 {
            let word = &mut words[(bit / 64) as usize];
            survivors -= (*word >> (bit % 64) & 1).cast_signed();
            *word &= !(1 << (bit % 64));
            bit += prime;
        }
        self.survivors = survivors;
    }
}

/// Counts a window's survivors up to one number after another. Those numbers must not fall.
#[derive(Default)]
struct Counter {
    whole_words: usize,
    in_whole_words: i64,
}

impl Counter {
    fn through(&mut self, number: u64, window: &Window) -> i64 {
        let bits = (number - window.start).div_ceil(2);
        let whole_words = (bits / 64) as usize;
        let passed = &window.words[self.whole_words..whole_words];
        self.in_whole_words += i64::from(passed.iter().map(|word| word.count_ones()).sum::<u32>());
        self.whole_words = whole_words;
        let partial = window.words[whole_words] & ((1 << (bits % 64)) - 1);
        self.in_whole_words + i64::from(partial.count_ones())
    }
}
