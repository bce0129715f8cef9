//! Runs all the rounds of a division loop at once.
//!
//! A Brainfuck program divides with a loop that takes 1 from the dividend and from a *countdown* in
//! each round. When the countdown has run out, the loop *refills* it from the divisor instead, and
//! typically adds 1 to the quotient.

use super::layout::Layout;
use super::{Tape, Wrapping};

/// If the divisor is within this of the largest value of a cell, the loop is run round by round, in
/// case a cell wraps.
#[doc(hidden)]
pub const MARGIN: i64 = 8;

/// The description of a loop that the transpiler has proved to be a division. Cells are named by
/// their distance from the head. This is public only for the transpiler and its output.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Division<'a> {
    pub dividend: isize,
    /// The countdown's cell, and the value at which it is refilled.
    pub countdown: (isize, i64),
    /// A cell that gains whatever the countdown loses.
    pub remainder: Option<isize>,
    /// The number of rounds from one refill to the next, as the sum of these cells and a constant.
    pub divisor: (&'a [isize], i64),
    /// With a divisor below this, the loop does something other than divide.
    pub least_divisor: i64,
    /// The other cells that change. Each comes with what it gains in an ordinary round, and what it
    /// gains in a round that refills.
    pub gains: &'a [(isize, i64, i64)],
    /// The loop's working cells. Each comes with the value that the loop needs there at the start
    /// of a round, and leaves there.
    pub scratch: &'a [(isize, i64)],
}

impl<C: Wrapping, L: Layout<C>> Tape<C, L> {
    /// Does all the remaining rounds of the loop. If the cells are not as the `division` needs
    /// them, this does nothing, and the loop runs as it was written.
    #[doc(hidden)]
    #[inline(always)]
    pub fn divide(&mut self, division: &Division) {
        let value = |cell: isize| -> i64 { self[cell].into() };
        let (countdown, lowest) = division.countdown;
        let (terms, constant) = division.divisor;
        let divisor = terms.iter().map(|&cell| value(cell)).sum::<i64>() + constant;
        let largest_divisor = C::wrap(-1).into() - MARGIN;
        let rounds = value(division.dividend);
        // `before` and `after` are how far the countdown is from running out, before the loop and
        // after it.
        let before = value(countdown) - lowest;
        if before < 0
            || !(division.least_divisor..=largest_divisor).contains(&divisor)
            || division.scratch.iter().any(|&(cell, needed)| self[cell] != C::wrap(needed))
        {
            return;
        }
        let rounds_after_first_refill = rounds - before - 1;
        let (refills, after) = match rounds_after_first_refill {
            ..0 => (0, before - rounds),
            later => (1 + later / divisor, divisor - 1 - later % divisor),
        };
        self.clear(division.dividend);
        self.add(countdown, after - before);
        if let Some(cell) = division.remainder {
            self.add(cell, before - after);
        }
        for &(cell, ordinarily, on_refill) in division.gains {
            self.add(cell, ordinarily.wrapping_mul(rounds - refills));
            self.add(cell, on_refill.wrapping_mul(refills));
        }
    }
}
