//! Proves that a program never halts, by abstract interpretation.
//!
//! It follows every path from the machine's present state, and knows of each cell only its exact
//! value or a lower bound. If no path can halt, the program loops for ever.
//!
//! This covers programs whose state never repeats, such as one that moves a growing counter back
//! and forth. It works only if the head is at the same cell whenever a path comes to the same
//! bracket.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;

use super::machine::Machine;
use super::operations::Operation;

/// How much work any attempt may do. It may do more in proportion to the steps that have been
/// simulated, so proving never takes much longer than simulating.
const BASIC_ALLOWANCE: u64 = 1_000;

/// What is known of a cell: it is at least `least`, and if `is_exact`, it is just that.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bound {
    least: u64,
    is_exact: bool,
}

impl Bound {
    const ZERO: Self = Self { least: 0, is_exact: true };

    fn plus(self, other: Self) -> Self {
        let sum = self.least.checked_add(other.least);
        Self {
            least: sum.unwrap_or(u64::MAX),
            is_exact: self.is_exact && other.is_exact && sum.is_some(),
        }
    }

    fn times(self, factor: u64) -> Self {
        let product = self.least.checked_mul(factor);
        let is_exact = factor == 0 || (self.is_exact && product.is_some());
        Self { least: product.unwrap_or(u64::MAX), is_exact }
    }

    /// Returns a bound that covers both. A bound that falls drops at once to 1 or 0, so that the
    /// analysis of a loop soon settles.
    fn widened(self, other: Self) -> Self {
        let least = if other.least < self.least { other.least.min(1) } else { self.least };
        Self { least, is_exact: self.is_exact && self == other }
    }
}

/// What is known of the tape at one point of a path.
#[derive(Clone, PartialEq, Eq)]
struct State {
    head: i64,
    /// The cells that the path has changed or tested. Any other still has its value in the machine.
    changed: BTreeMap<i64, Bound>,
}

impl State {
    fn get(&self, place: i64, machine: &Machine) -> Bound {
        let unchanged = Bound { least: machine.value(place), is_exact: true };
        self.changed.get(&place).copied().unwrap_or(unchanged)
    }

    /// Returns this state with `bound` for the cell under the head.
    fn with(mut self, bound: Bound) -> Self {
        self.changed.insert(self.head, bound);
        self
    }

    /// Returns a state that covers both, or `None` if their heads are at different cells.
    fn widened(&self, other: &Self, machine: &Machine) -> Option<Self> {
        let bound =
            |&place: &i64| (place, self.get(place, machine).widened(other.get(place, machine)));
        let changed = self.changed.keys().chain(other.changed.keys()).map(bound).collect();
        (self.head == other.head).then_some(Self { head: self.head, changed })
    }
}

/// How much more work an attempt may do.
struct Allowance(u64);

impl Allowance {
    /// Takes `work` from the allowance, and returns whether there was enough.
    fn spend(&mut self, work: usize) -> bool {
        let Some(left) = self.0.checked_sub(work as u64) else { return false };
        self.0 = left;
        true
    }
}

/// Whether it can be proved that the `machine` never halts from its present state. The answer is
/// `false` as soon as a path may halt or cannot be followed, or the allowance runs out.
pub(super) fn cannot_halt(machine: &Machine) -> bool {
    // Each path that is still to be followed is the index of its next operation, and its state.
    let mut paths = vec![(machine.next, State { head: machine.head, changed: BTreeMap::new() })];
    // For each bracket, a state that covers every path that has come to it.
    let mut at_brackets = BTreeMap::new();
    let mut allowance = Allowance(BASIC_ALLOWANCE + machine.steps / 8);
    while let Some((at, mut state)) = paths.pop() {
        if !allowance.spend(1) {
            return false;
        }
        // A path that runs off the end of the program halts.
        let Some(operation) = machine.operations.get(at) else { return false };
        if let Operation::Open { .. } | Operation::Close { .. } = operation {
            if !allowance.spend(state.changed.len()) {
                return false;
            }
            match at_brackets.entry(at) {
                Entry::Vacant(entry) => {
                    entry.insert(state.clone());
                }
                Entry::Occupied(mut entry) => {
                    let Some(widened) = entry.get().widened(&state, machine) else { return false };
                    if widened == *entry.get() {
                        // An earlier path has covered everything that this one can do.
                        continue;
                    }
                    entry.insert(widened.clone());
                    state = widened;
                }
            }
        }

        let cell = state.get(state.head, machine);
        let mut branch = |state: State, if_zero, otherwise| {
            if cell.least == 0 {
                paths.push((if_zero, state.clone().with(Bound::ZERO)));
            }
            if cell != Bound::ZERO {
                paths.push((otherwise, state.with(Bound { least: cell.least.max(1), ..cell })));
            }
        };
        match *operation {
            Operation::Open { after_loop } => branch(state, after_loop, at + 1),
            Operation::Close { body } => branch(state, at + 1, body),
            Operation::Transfer { after_loop, ref targets } => {
                if !allowance.spend(targets.len()) {
                    return false;
                }
                for &(offset, factor) in targets {
                    let place = state.head + offset;
                    let sum = state.get(place, machine).plus(cell.times(factor));
                    state.changed.insert(place, sum);
                }
                paths.push((after_loop, state.with(Bound::ZERO)));
            }
            Operation::Add(least) => {
                paths.push((at + 1, state.with(cell.plus(Bound { least, is_exact: true }))));
            }
            Operation::Subtract(amount) => {
                // A cell that may go below zero may halt the program.
                let Some(least) = cell.least.checked_sub(amount) else { return false };
                paths.push((at + 1, state.with(Bound { least, ..cell })));
            }
            Operation::Move(distance) => {
                paths.push((at + 1, State { head: state.head + distance, ..state }));
            }
            Operation::Read => {
                paths.push((at + 1, state.with(Bound { least: 0, is_exact: false })))
            }
            Operation::Write | Operation::Dump => paths.push((at + 1, state)),
            Operation::Exit => return false,
        }
    }
    true
}
