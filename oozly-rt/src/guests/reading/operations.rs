//! Compiles a string of bits to operations, for the prover and the evaluator.
//!
//! A series of equal commands becomes one operation, and so does a loop that only moves one cell's
//! value into others.

use std::collections::BTreeMap;

use crate::guests::tape::code::{Command, decode};

#[derive(Clone, Debug)]
pub(super) enum Operation {
    Add(u64),
    Subtract(u64),
    Move(i64),
    /// The start of a loop, with the index of the operation after its end.
    Open {
        after_loop: usize,
    },
    /// The start of a loop that only counts its cell down to 0 and adds to other cells. Each target
    /// is a cell's offset from the head, and what it gains in each round. The loop's body still
    /// follows, so this can also be run as an `Open`.
    Transfer {
        after_loop: usize,
        targets: Vec<(i64, u64)>,
    },
    /// The end of a loop, with the index of the first operation in its body.
    Close {
        body: usize,
    },
    Write,
    Read,
    Dump,
    Exit,
}

/// Compiles `bits`. Returns `None` if they are ill-formed: some are left over, or a loop is
/// unmatched.
pub(super) fn compile(bits: &str) -> Option<Vec<Operation>> {
    let (commands, leftover_bits) = decode(bits);
    if leftover_bits > 0 {
        return None;
    }
    let mut operations = Vec::new();
    let mut open = Vec::new();
    for (command, _) in commands {
        match (command, operations.last_mut()) {
            (Command::Increment, Some(Operation::Add(amount)))
            | (Command::Decrement, Some(Operation::Subtract(amount))) => *amount += 1,
            (Command::Right, Some(Operation::Move(distance @ 1..))) => *distance += 1,
            (Command::Left, Some(Operation::Move(distance @ ..0))) => *distance -= 1,
            (Command::Increment, _) => operations.push(Operation::Add(1)),
            (Command::Decrement, _) => operations.push(Operation::Subtract(1)),
            (Command::Right, _) => operations.push(Operation::Move(1)),
            (Command::Left, _) => operations.push(Operation::Move(-1)),
            (Command::Write, _) => operations.push(Operation::Write),
            (Command::Read, _) => operations.push(Operation::Read),
            (Command::Dump, _) => operations.push(Operation::Dump),
            (Command::Exit, _) => operations.push(Operation::Exit),
            (Command::Open, _) => {
                open.push(operations.len());
                operations.push(Operation::Open { after_loop: 0 });
            }
            (Command::Close, _) => {
                let start = open.pop()?;
                let after_loop = operations.len() + 1;
                operations[start] = match transfer_targets(&operations[start + 1..]) {
                    Some(targets) => Operation::Transfer { after_loop, targets },
                    None => Operation::Open { after_loop },
                };
                operations.push(Operation::Close { body: start + 1 });
            }
        }
    }
    open.is_empty().then_some(operations)
}

/// Returns the targets of a loop with this `body`, if it is a transfer. A cell that the head only
/// passes is a target with the factor 0, because it still has to count as visited.
fn transfer_targets(body: &[Operation]) -> Option<Vec<(i64, u64)>> {
    let mut factors = BTreeMap::new();
    let mut head = 0;
    let mut counts_down = false;
    for operation in body {
        match *operation {
            Operation::Subtract(1) if head == 0 && !counts_down => counts_down = true,
            Operation::Add(amount) if head != 0 => *factors.entry(head).or_default() += amount,
            Operation::Move(distance) => {
                for _ in 0..distance.abs() {
                    head += distance.signum();
                    factors.entry(head).or_insert(0);
                }
            }
            _ => return None,
        }
    }
    factors.remove(&0);
    (counts_down && head == 0).then(|| factors.into_iter().collect())
}
