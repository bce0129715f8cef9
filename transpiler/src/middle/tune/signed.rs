//! In words, the two loops of a signed division are one division.
//!
//! One loop subtracts the divisor while the number is too large, and the other adds it while the number is
//! too small. If the divisor is positive and the primes do not run out, at most one of them has any rounds,
//! in either order. So if the second does just the opposite of the first in each round, its rounds can count
//! as negative rounds of the first. In any other case the division hands over, at the earlier loop.
//!
//! An update may hand over after the division. If the exact version then goes on to the loop that adds, it
//! finds a number that needs no round.

use super::quotients::{count_updates, division, moves_by};
use crate::middle::idioms::change::addition;
use crate::middle::ir::{
    Action, Block, Expression, Location, Node, Operation, Rounding, Sign, Sort, Statement, Terms,
};

/// Changes `block` itself, and not the blocks within it.
pub(super) fn join_divisions(block: &mut Block) {
    let mut index = 0;
    while index < block.len() {
        if let Some((length, joined)) = joined(&block[index..]).or_else(|| guarded(&block[index..]))
        {
            block.splice(index..index + length, joined);
        }
        index += 1;
    }
}

/// The same as [`joined`], for two divisions that each stand behind the same guard.
fn guarded(statements: &[Statement]) -> Option<(usize, Block)> {
    let [first, second, ..] = statements else { return None };
    let (Action::Steps(ours), Action::Steps(theirs)) = (&first.action, &second.action) else {
        return None;
    };
    let (Action::Guard(test), Action::Guard(again)) =
        (&ours.first()?.action, &theirs.first()?.action)
    else {
        return None;
    };
    let written = Statement::writes(ours);
    if !test.is_like(again)
        || test.has_effect()
        || test.reads(|location| written.contains(&location))
    {
        return None;
    }
    let both = [&ours[1..], &theirs[1..]].concat();
    let (_, mut steps) = joined(&both).filter(|&(length, _)| length == both.len())?;
    steps.insert(0, ours[0].clone());
    Some((2, vec![Statement { action: Action::Steps(steps), ..first.clone() }]))
}

/// If `statements` start with such a pair: how many of them it takes, and what stands in their place.
fn joined(statements: &[Statement]) -> Option<(usize, Block)> {
    let (first, rest) = split_division(statements)?;
    let (second, rest) = split_division(rest)?;
    let (down, up) = if division(&first[0]).is_some() { (second, first) } else { (first, second) };
    let (up_times, [up_dividend, up_divisor, up_limit]) = division(&up[0])?;
    let Action::Let(times, Expression { node: Node::Call(Operation::Reduce, operands), .. }) =
        &down[0].action
    else {
        return None;
    };
    let [divisor, limit, number, _] = &operands[..] else { return None };
    let later = Statement::mentions(rest);
    if !divisor.is_like(up_divisor)
        || !limit.is_like(up_limit)
        || [*times, up_times].iter().any(|&local| later.contains(&Location::Local(local)))
    {
        return None;
    }

    let rounding = rounding(up_dividend, divisor, number)?;
    let [down_times, up_times] =
        [*times, up_times].map(|local| Expression::local(local, Sort::INTEGER));
    let mut unmatched = Vec::from_iter(&up[1..]);
    let mut take = |is_wanted: &dyn Fn(&Statement) -> bool| {
        Some(unmatched.remove(unmatched.iter().position(|update| is_wanted(update))?))
    };
    take(&|update| moves_by(update, number, Sign::Plus, [divisor, &up_times]))?;
    for update in &down[1..] {
        take(&|other| undoes(other, &up_times, update, &down_times))?;
    }
    let call = Expression::call(Operation::ReduceWords(rounding), &operands[..3]);
    let quotient = Statement { action: Action::Let(*times, call), ..first[0].clone() };
    let joined = [quotient].into_iter().chain(down[1..].iter().cloned());
    unmatched.is_empty().then(|| (first.len() + second.len(), joined.collect()))
}

/// A `let` with the updates that follow it, and then the rest.
fn split_division(statements: &[Statement]) -> Option<(&[Statement], &[Statement])> {
    let Action::Let(times, _) = statements.first()?.action else { return None };
    Some(statements.split_at(1 + count_updates(&statements[1..], times)))
}

/// A loop that runs while `number < 0` has the dividend `divisor - 1 - number`, and one that runs while
/// `number <= -divisor` has `-number`.
fn rounding(dividend: &Expression, divisor: &Expression, number: &Expression) -> Option<Rounding> {
    let mut excess = Terms::of(dividend.clone());
    excess.add(Sign::Plus, number.clone());
    if excess.clone().simplified().as_constant() == Some(0) {
        return Some(Rounding::TowardsZero);
    }
    excess.add(Sign::Minus, divisor.clone());
    (excess.simplified().as_constant() == Some(-1)).then_some(Rounding::Floor)
}

/// Whether `one` and `other` would cancel out, if their two numbers of times were the same.
fn undoes(
    one: &Statement,
    times: &Expression,
    other: &Statement,
    other_times: &Expression,
) -> bool {
    let Some(((place, amount), (other_place, mut total))) = addition(one).zip(addition(other))
    else {
        return false;
    };
    let mut amount = amount.into_sum();
    amount.rewrite(&mut |inner| {
        if inner.is_like(times) {
            *inner = other_times.clone();
        }
    });
    total.add(Sign::Plus, amount);
    place.is_like(&other_place) && total.simplified().as_constant() == Some(0)
}

#[cfg(test)]
mod tests {
    use crate::middle::testing::after;

    const DOWN: &str = "IF $n >= $y; do $n := $n + minus $y ,then $x := $x + 1";
    const UP: &str = "IF minus 1 >= $n; do $n := $n + $y ,then $x := $x + minus 1";

    /// The divisions in the version in words of a loop around these two.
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
