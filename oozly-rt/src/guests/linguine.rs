//! Linguine, a language of numbered lines of commands on unbounded integers.
//!
//! Most commands become a plain operator on [`Int`]. This module has the others.

use std::time::SystemTime;

use num_bigint::Sign;

use super::{Io, fault};
use crate::{Flow, Int, Integer, Position, Stop};

/// The most bits by which a number may be shifted to the left. The result then takes half a
/// gibibyte.
const LONGEST_SHIFT: u32 = u32::MAX;

/// `x|y` is the bitwise NAND of two numbers in two's complement.
#[inline]
pub fn nand(left: impl Integer, right: impl Integer) -> Int {
    match left.word().zip(right.word()) {
        Some((left, right)) => Int::new(!(left & right)),
        None => {
            let both = &*left.into_int().as_big() & &*right.into_int().as_big();
            Int::from(!both)
        }
    }
}

/// `x>y` shifts right, rounding down, or with a negative `distance`, left.
#[inline]
pub fn shift(value: impl Integer, distance: impl Integer, position: Position) -> Flow<Int> {
    match value.word().zip(distance.word()) {
        Some((value, distance @ 0..)) => Ok(Int::new(value >> distance.min(63))),
        Some((value, distance @ -63..0)) => Ok(Int::from(i128::from(value) << -distance)),
        _ => shift_big(&value.into_int(), &distance.into_int(), position),
    }
}

fn shift_big(value: &Int, distance: &Int, position: Position) -> Flow<Int> {
    let big = value.as_big();
    if !distance.is_below(0) || big.sign() == Sign::NoSign {
        let distance = u64::try_from(distance).unwrap_or(u64::MAX).min(big.bits());
        return Ok((&*big >> distance).into());
    }
    let Ok(distance) = u32::try_from(-distance) else {
        return Err(fault(
            format!("cannot shift left by more than {LONGEST_SHIFT} bits"),
            position,
        ));
    };
    Ok((&*big << distance).into())
}

/// `x?` gives a byte, or -1 at the end of the input.
pub fn read(io: &mut Io) -> Flow<Int> {
    Ok(Int::new(io.read()?.map_or(-1, i64::from)))
}

/// `x^` gives the seconds since 1970.
pub fn now() -> Int {
    SystemTime::UNIX_EPOCH.elapsed().map_or(0, |elapsed| elapsed.as_secs()).into()
}

/// The fault of a computed jump to a `label` that no line has.
#[cold]
pub fn no_such_line(label: &Int, position: Position) -> Stop {
    fault(format!("cannot jump to line {}: it does not exist", label.abridged()), position)
}
