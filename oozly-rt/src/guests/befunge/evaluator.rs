//! Interprets the playfield one cell at a time, for a program that has changed its own code.

use super::{
    HEIGHT, Playfield, Stack, WIDTH, divide, greater, not, read_character, read_number, remainder,
    write_character, write_number,
};
use crate::guests::Io;
use crate::{Flow, Stop};

/// The way that the instruction pointer is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `>`
    Right,
    /// `<`
    Left,
    /// `^`
    Up,
    /// `v`
    Down,
}

impl Direction {
    /// Returns the next cell in this direction. The playfield wraps round at its edges.
    #[inline]
    fn step(self, (x, y): (usize, usize)) -> (usize, usize) {
        let forward = |coordinate, size| if coordinate + 1 == size { 0 } else { coordinate + 1 };
        let back = |coordinate, size| if coordinate == 0 { size - 1 } else { coordinate - 1 };
        match self {
            Self::Right => (forward(x, WIDTH), y),
            Self::Left => (back(x, WIDTH), y),
            Self::Up => (x, back(y, HEIGHT)),
            Self::Down => (x, forward(y, HEIGHT)),
        }
    }
}

/// Runs the rest of the program, from the cell at `(x, y)`. It always ends with a [`Stop`], so the
/// caller may choose any type for `Never`.
pub fn evaluate<Never>(
    io: &mut Io,
    stack: &mut Stack,
    field: &mut Playfield,
    (x, y): (usize, usize),
    direction: Direction,
) -> Flow<Never> {
    run(io, stack, field, (x % WIDTH, y % HEIGHT), direction)?;
    Err(Stop::halt())
}

fn run(
    io: &mut Io,
    stack: &mut Stack,
    field: &mut Playfield,
    mut at: (usize, usize),
    mut direction: Direction,
) -> Flow {
    use Direction::{Down, Left, Right, Up};
    loop {
        match u8::try_from(field.cells[at.1][at.0]).unwrap_or(b' ') {
            b'>' => direction = Right,
            b'<' => direction = Left,
            b'^' => direction = Up,
            b'v' => direction = Down,
            b'?' => direction = io.choose([Right, Left, Up, Down]),
            b'_' => direction = if stack.pop() == 0 { Right } else { Left },
            b'|' => direction = if stack.pop() == 0 { Down } else { Up },
            b'#' => at = direction.step(at),
            b'@' => return Ok(()),
            b'"' => loop {
                at = direction.step(at);
                match field.cells[at.1][at.0] {
                    cell if cell == i64::from(b'"') => break,
                    cell => stack.push(cell),
                }
            },
            digit @ b'0'..=b'9' => stack.push((digit - b'0').into()),
            b'+' => combine(stack, |left, right| Ok(left.wrapping_add(right)))?,
            b'-' => combine(stack, |left, right| Ok(left.wrapping_sub(right)))?,
            b'*' => combine(stack, |left, right| Ok(left.wrapping_mul(right)))?,
            b'/' => combine(stack, |left, right| divide(io, left, right))?,
            b'%' => combine(stack, |left, right| remainder(io, left, right))?,
            b'`' => combine(stack, |left, right| Ok(greater(left, right)))?,
            b'g' => combine(stack, |x, y| Ok(field.get(x, y)))?,
            b'p' => {
                let y = stack.pop();
                let x = stack.pop();
                field.put(x, y, stack.pop());
            }
            b'!' => {
                let top = stack.pop();
                stack.push(not(top));
            }
            b':' => {
                let top = stack.pop();
                stack.0.extend([top, top]);
            }
            b'\\' => {
                let swapped = [stack.pop(), stack.pop()];
                stack.0.extend(swapped);
            }
            b'$' => _ = stack.pop(),
            b'.' => write_number(io, stack.pop())?,
            b',' => write_character(io, stack.pop())?,
            b'&' => stack.push(read_number(io)?),
            b'~' => stack.push(read_character(io)?),
            _ => {}
        }
        at = direction.step(at);
    }
}

/// Replaces the top two values by the result of `operator`, whose right operand is the top one.
#[inline]
fn combine(stack: &mut Stack, operator: impl FnOnce(i64, i64) -> Flow<i64>) -> Flow {
    let right = stack.pop();
    let left = stack.pop();
    stack.push(operator(left, right)?);
    Ok(())
}
