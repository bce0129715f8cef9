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
//! - a *leaf* −μ(m) φ(x / (m p), p) for each odd prime p that is below every factor of m, and
//!   has m · p > y.
//!
//! The first argument t of every leaf is below x / y, and the count of products needs no larger
//! numbers either. So one sieve up to x / y answers everything. It is made one *window* of numbers
//! at a time, and the small primes are struck out of each window in rising order. Just before p is
//! struck out, the survivors are the numbers with no factor below p, and that is when the leaves of
//! p are counted.

use super::PrimesDown;
use super::table::{PrimeTable, TABLE_LIMIT};

/// A larger y means more leaves and a shorter sieve. With this multiple of the cube root, the two
/// take about as long.
const Y_OVER_CUBE_ROOT: f64 = 4.0;

/// How many words one window of the sieve takes. It is few enough to fit the processor's fastest
/// cache.
const WORDS: usize = 4_096;

/// How many numbers one window covers. Only the odd ones have a bit.
const WINDOW: u64 = 2 * 64 * WORDS as u64;

/// Returns how many primes there are up to `x`, which must be at least [`TABLE_LIMIT`].
// Inlined into its caller, its inner loops get fewer registers.
#[inline(never)]
pub(super) fn primes_through(x: u64, table: &PrimeTable) -> u64 {
    let best_y = ((x as f64).cbrt() * Y_OVER_CUBE_ROOT) as u64;
    let y = best_y.min(TABLE_LIMIT - 1);
    let odd_primes = &table.primes_through(y)[1..];
    let squarefree = squarefree_odd_numbers(y, odd_primes);
    let as_squarefree = |&number| Squarefree { number, least_factor: number, sign: -1 };
    let only_primes: Vec<_> = odd_primes.iter().map(as_squarefree).collect();

    // The count starts with the terms μ(m) φ(x / m, 3). The sieve then adds the leaves.
    let mut with_no_small_factor = 0;
    for m in &squarefree {
        let odd_numbers = (x / u64::from(m.number)).div_ceil(2);
        with_no_small_factor += i64::from(m.sign) * odd_numbers.cast_signed();
    }

    let mut all_leaves = Vec::with_capacity(odd_primes.len());
    for &prime in odd_primes {
        let prime = u64::from(prime);
        // If this prime is above the square root of y, then an m with only larger factors is prime.
        let candidates = if prime * prime > y { &only_primes } else { &squarefree };
        // A leaf needs m > p and m · p > y.
        let first_leaf =
            candidates.partition_point(|m| u64::from(m.number) <= prime.max(y / prime));
        all_leaves.push(Leaves {
            prime,
            remaining: &candidates[first_leaf..],
            survivors_before: 0,
        });
    }

    // The smaller factor of a product is a prime above y, and at most the square root of x. These
    // come in falling order, so that x divided by each of them rises with the windows.
    let mut smaller_factors = PrimesDown::new(x.isqrt().cast_signed(), table)
        .filter_map(|prime| prime.word())
        .map(i64::cast_unsigned)
        .take_while(|&prime| prime > y)
        .peekable();
    let mut factors_done = 0;
    let mut products = 0;
    let mut survivors_before = 0;
    for start in (0..=x / y / WINDOW).map(|index| index * WINDOW) {
        let mut window = Window::new(start);
        // A leaf of p has t < x / p², so p has leaves here only if p² < x / start. And p strikes out
        // something new only if p² < start + WINDOW, or if p itself is in this window.
        let largest = if start <= y { y } else { (x / start).max(start + WINDOW).isqrt() };
        for leaves in all_leaves.iter_mut().take_while(|leaves| leaves.prime <= largest) {
            with_no_small_factor += leaves.sum_within(&window, x);
            window.strike(leaves.prime);
        }

        // The survivors are now 1 and the primes above y. For a smaller factor p, the other factor
        // is a prime from p up to x / p. So from the survivors up to x / p we have to subtract 1,
        // and the number of primes between y and p. We visit p downwards, so we do not know that
        // number yet. But over all p it takes the values 0, 1, 2 and so on, so subtracting
        // `factors_done` in its place gives the same total.
        let mut counter = Counter::default();
        while let Some(prime) = smaller_factors.next_if(|prime| x / prime < start + WINDOW) {
            let survivors = survivors_before + counter.count_through(x / prime, &window);
            products += survivors - 1 - factors_done;
            factors_done += 1;
        }
        survivors_before += window.survivors;
    }

    let small_primes = odd_primes.len() as i64 + 1;
    let larger_primes = with_no_small_factor - 1 - products;
    (small_primes + larger_primes).cast_unsigned()
}

/// A number m that has no square factor.
#[derive(Clone, Copy)]
struct Squarefree {
    number: u32,
    least_factor: u32,
    /// μ: 1 for an even count of factors, and -1 for an odd one.
    sign: i8,
}

/// Returns the odd numbers up to `y` that have no square factor, in rising order. `odd_primes` must
/// be all the odd primes up to `y`.
fn squarefree_odd_numbers(y: u64, odd_primes: &[u32]) -> Vec<Squarefree> {
    let unfactored = |number| Squarefree { number, least_factor: u32::MAX, sign: 1 };
    let mut numbers: Vec<_> = (1..=y as u32).step_by(2).map(unfactored).collect();
    // The primes are taken in falling order, so that the least factor is written last.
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
    /// The numbers m whose leaves have not been counted, in rising order. The last has the lowest
    /// t, so it is due first.
    remaining: &'a [Squarefree],
    /// How many numbers before the present window have no factor below the prime.
    survivors_before: i64,
}

impl Leaves<'_> {
    /// Returns the sum of the leaves whose t is in this `window`. Every smaller prime must have
    /// been struck out of the window, and this one not yet.
    fn sum_within(&mut self, window: &Window, x: u64) -> i64 {
        let mut sum = 0;
        let mut counter = Counter::default();
        while let [rest @ .., m] = self.remaining {
            let t = x / (self.prime * u64::from(m.number));
            if t >= window.start + WINDOW {
                break;
            }
            if u64::from(m.least_factor) > self.prime {
                let mu = i64::from(m.sign);
                let phi = self.survivors_before + counter.count_through(t, window);
                sum -= mu * phi;
            }
            self.remaining = rest;
        }
        self.survivors_before += window.survivors;
        sum
    }
}

/// One window of the sieve: the odd numbers from an even `start` on, each with a bit that is set
/// until it is struck out.
struct Window {
    start: u64,
    /// The bits. There is one extra word that is always 0, so that a count can run to the very end.
    words: Vec<u64>,
    /// How many of the bits are set.
    survivors: i64,
}

impl Window {
    fn new(start: u64) -> Self {
        let mut words = vec![u64::MAX; WORDS + 1];
        words[WORDS] = 0;
        Self { start, words, survivors: (WINDOW / 2).cast_signed() }
    }

    /// Strikes out every multiple of `prime`, including the prime itself.
    fn strike(&mut self, prime: u64) {
        let first_odd_multiple = (self.start.div_ceil(prime) | 1) * prime;
        let words = &mut self.words[..WORDS];
        let mut survivors = self.survivors;
        let mut bit = (first_odd_multiple - self.start) / 2;
        while bit < WINDOW / 2 {
            let word = &mut words[(bit / 64) as usize];
            survivors -= (*word >> (bit % 64) & 1).cast_signed();
            *word &= !(1 << (bit % 64));
            bit += prime;
        }
        self.survivors = survivors;
    }
}

/// Counts a window's survivors up to each of a rising series of numbers, and reads each word only
/// once to do so.
#[derive(Default)]
struct Counter {
    /// How many words from the start of the window have been counted.
    whole_words: usize,
    /// How many survivors there are in those words.
    in_whole_words: i64,
}

impl Counter {
    /// Returns how many of the window's survivors are at most `number`, which must not be below the
    /// number of the previous call.
    fn count_through(&mut self, number: u64, window: &Window) -> i64 {
        let bits = (number - window.start).div_ceil(2);
        let whole_words = (bits / 64) as usize;
        let passed = &window.words[self.whole_words..whole_words];
        self.in_whole_words += i64::from(passed.iter().map(|word| word.count_ones()).sum::<u32>());
        self.whole_words = whole_words;
        let partial = window.words[whole_words] & ((1 << (bits % 64)) - 1);
        self.in_whole_words + i64::from(partial.count_ones())
    }
}
