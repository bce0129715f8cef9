//! Joins the two loops of a signed division into one division, in the word version.
//!
//! To divide a number of either sign, a program has two loops, in either order. The *subtracting* loop takes the
//! divisor from the number while that is too large, and the *adding* loop adds it while the number is too small.
//! Earlier passes have made each of them a division of its own:
//!
//! ```text
//! let down = reduce(y, limit, n)               =>    let down = reduce_to_floor(y, limit, n)
//! x += down                                          x += down
//! let up = try_divide(y - 1 - n, y, limit)
//! n += y * up
//! x -= up
//! ```
//!
//! # Proof
//!
//! If the divisor is positive and the primes do not run out, then at most one of the loops has any rounds. Suppose
//! that a round of the adding loop does just the opposite of a round of the subtracting loop. Then its rounds can count
//! as negative rounds of the subtracting loop, and one signed quotient serves for both.
//!
//! If the divisor is not positive, or the primes may run out, the joined division hands over. It has the point of the
//! earlier loop, so the exact version runs both loops.
//!
//! One of the updates may also hand over, after the division. If the exact version then goes on to the adding loop, it
//! finds the remainder in the number, for which that loop has no rounds.

use crate::middle::idioms::induction::Increment;
use crate::middle::ir::{
    Action, Block, Expression, LocalId, Location, Node, Operation, Rounding, Sign, Sort, Statement,
    Terms,
};
use crate::middle::tune::quotients::{Quotient, leading_updates};

/// Joins each such pair of divisions in `block` itself. The blocks within it are left to the caller.
pub(super) fn join_divisions(block: &mut Block) {
    let mut index = 0;
    while index < block.len() {
        let remaining = &block[index..];
        if let Some(joined) = join_pair(remaining).or_else(|| join_guarded_pair(remaining)) {
            block.splice(index..index + joined.replaced, joined.statements);
        }
        index += 1;
    }
}

/// The result of joining two divisions.
struct Joined {
    /// How many of the old statements are replaced.
    replaced: usize,
    statements: Block,
}

/// The statements that one loop may have become: a `let` for its quotient, and the updates that use the quotient.
#[derive(Clone, Copy)]
struct DividingLoop<'a> {
    binding: &'a Statement,
    /// The local that `binding` declares.
    times: LocalId,
    updates: &'a [Statement],
}

impl<'a> DividingLoop<'a> {
    /// Takes the `let` at the start of `statements`, if there is one, and its updates.
    fn at_start_of(statements: &'a [Statement]) -> Option<Self> {
        let (binding, rest) = statements.split_first()?;
        let Action::Let(times, _) = binding.action else { return None };
        Some(Self { binding, times, updates: leading_updates(rest, times) })
    }

    fn statement_count(self) -> usize {
        1 + self.updates.len()
    }
}

/// Joins the two divisions at the start of `statements`, if they are such a pair.
fn join_pair(statements: &[Statement]) -> Option<Joined> {
    let first = DividingLoop::at_start_of(statements)?;
    let second = DividingLoop::at_start_of(&statements[first.statement_count()..])?;
    let replaced = first.statement_count() + second.statement_count();

    // The pass `quotients` has made the subtracting loop a `reduce`, and left the adding loop a plain division.
    let is_first_adding = Quotient::of(first.binding).is_some();
    let adding = if is_first_adding { first } else { second };
    let subtracting = if is_first_adding { second } else { first };
    let adding_quotient = Quotient::of(adding.binding)?;
    let Action::Let(_, reduce) = &subtracting.binding.action else { return None };
    let Node::Call(Operation::Reduce, operands) = &reduce.node else { return None };
    let [divisor, limit, number, _position] = &operands[..] else { return None };
    if !divisor.is_like(adding_quotient.divisor) || !limit.is_like(adding_quotient.limit) {
        return None;
    }
    // One quotient will be gone and the other will have a new meaning, so no later statement may read either.
    let mentioned_later = Statement::mentions(&statements[replaced..]);
    let is_read_later = |times| mentioned_later.contains(&Location::Local(times));
    if is_read_later(first.times) || is_read_later(second.times) {
        return None;
    }
    let rounding = rounding_of(&adding_quotient, divisor, number)?;

    // The adding loop has to add the divisor to the number, undo each other update, and do nothing else.
    let mut unmatched: Vec<_> = adding.updates.iter().collect();
    let adds_divisor =
        |update: &&Statement| adding_quotient.is_applied_by(update, number, Sign::Plus);
    unmatched.remove(unmatched.iter().position(adds_divisor)?);
    for update in subtracting.updates {
        let is_opposite =
            |other: &&Statement| cancels(other, adding.times, update, subtracting.times);
        unmatched.remove(unmatched.iter().position(is_opposite)?);
    }
    if !unmatched.is_empty() {
        return None;
    }

    let operands = [divisor.clone(), limit.clone(), number.clone()];
    let call = Expression::call(Operation::ReduceWords(rounding), operands);
    let action = Action::Let(subtracting.times, call);
    let mut statements = vec![Statement { action, ..first.binding.clone() }];
    statements.extend_from_slice(subtracting.updates);
    Some(Joined { replaced, statements })
}

/// Joins a pair of divisions at the start of `statements` that are each in a block of their own, behind the same guard.
fn join_guarded_pair(statements: &[Statement]) -> Option<Joined> {
    let [first, second, ..] = statements else { return None };
    let Action::Steps(first_steps) = &first.action else { return None };
    let Action::Steps(second_steps) = &second.action else { return None };
    let (first_guard, first_division) = first_steps.split_first()?;
    let (second_guard, second_division) = second_steps.split_first()?;
    let Action::Guard(test) = &first_guard.action else { return None };
    let Action::Guard(second_test) = &second_guard.action else { return None };

    // The second guard has to give the same result as the first.
    let written = Statement::writes(first_steps);
    if !test.is_like(second_test)
        || test.has_effect()
        || test.reads(|location| written.contains(&location))
    {
        return None;
    }
    let both_divisions = [first_division, second_division].concat();
    let joined = join_pair(&both_divisions)?;
    if joined.replaced != both_divisions.len() {
        return None;
    }

    let mut steps = vec![first_guard.clone()];
    steps.extend(joined.statements);
    let statement = Statement { action: Action::Steps(steps), ..first.clone() };
    Some(Joined { replaced: 2, statements: vec![statement] })
}

/// Tells from the dividend of the `adding` loop how the pair rounds a negative `number`:
///
/// | the loop runs while | its dividend | rounding |
/// |---|---|---|
/// | `number <= -divisor` | `-number` | towards zero |
/// | `number < 0` | `divisor - 1 - number` | down |
fn rounding_of(adding: &Quotient, divisor: &Expression, number: &Expression) -> Option<Rounding> {
    let mut sum = Terms::of(adding.dividend.clone());
    sum.add(Sign::Plus, number.clone());
    if sum.clone().simplified().as_constant() == Some(0) {
        return Some(Rounding::TowardsZero);
    }
    sum.add(Sign::Minus, divisor.clone());
    (sum.simplified().as_constant() == Some(-1)).then_some(Rounding::Floor)
}

/// Whether the updates `one` and `other` would cancel out, if the quotients that they use were equal.
fn cancels(one: &Statement, one_times: LocalId, other: &Statement, other_times: LocalId) -> bool {
    let Some(one) = Increment::made_by(one) else { return false };
    let Some(other) = Increment::made_by(other) else { return false };
    let mut amount = one.amount.into_sum();
    amount.rewrite(&mut |inner| {
        if inner.as_place() == Some(Location::Local(one_times)) {
            *inner = Expression::local(other_times, Sort::INTEGER);
        }
    });
    let mut total = other.amount;
    total.add(Sign::Plus, amount);
    one.target.is_like(&other.target) && total.simplified().as_constant() == Some(0)
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    /// The round of a subtracting loop.
    const DOWN: &str = "IF $n >= $y; do $n := $n + minus $y ,then $x := $x + 1";
    /// The round of the adding loop that goes with it.
    const UP: &str = "IF minus 1 >= $n; do $n := $n + $y ,then $x := $x + minus 1";

    /// Puts loops with the rounds `first` and `second` into a hot loop, and returns the names of the
    /// divisions in its word version.
    fn divisions(first: &str, second: &str) -> Vec<&'static str> {
        let each = "do (for each prime $p below 1000000000000000000000000000000 do";
        let printed = after(
            "words",
            &format!(
                "for each prime $q below $g do {each} {first}) ,then {each} {second}) ,then write $x"
            ),
        );
        let names = ["reduce_to_floor", "reduce_towards_zero", "reduce_words", "try_divide"];
        let lines = printed.split_once("words 1").unwrap().1.lines();
        lines.filter_map(|line| names.into_iter().find(|name| line.contains(name))).collect()
    }

    #[test]
    fn two_opposite_loops_are_one_division() {
        assert_eq!(divisions(DOWN, UP), ["reduce_to_floor"]);
        assert_eq!(divisions(UP, DOWN), ["reduce_to_floor"]);
        assert_eq!(
            divisions(DOWN, &UP.replace("minus 1 >=", "minus $y >=")),
            ["reduce_towards_zero"]
        );
        let [down, up] = ["IF $n >= $y; $n := $n + minus $y", "IF minus 1 >= $n; $n := $n + $y"];
        assert_eq!(divisions(down, up), ["reduce_to_floor"]);
    }

    #[test]
    fn near_misses_stay_two() {
        for (right, wrong) in [
            ("minus 1 >=", "0 >="),
            ("$n + $y", "$n + $y + 1"),
            ("$x + minus 1", "$x + 1"),
            ("$x := $x", "$g := $g"),
            ("$x := $x", "do $g := $g + 1 ,then $x := $x"),
        ] {
            assert_eq!(divisions(DOWN, &UP.replace(right, wrong)).len(), 2, "{wrong}");
        }
    }
}
