//! Hopcroft's minimisation, and the numbering that makes its result canonical.

use std::ops::Range;

use super::dfa::{Dfa, Edge};

/// The canonical DFA for the strings that `dfa` accepts: minimal, with its states numbered in the
/// order in which a breadth-first search meets them.
pub(super) fn minimize(dfa: &Dfa) -> Dfa {
    let partition = equivalent_states(dfa);
    let mut numbers = vec![None; partition.blocks.len()];
    numbers[partition.block_of[0]] = Some(0);
    let mut representatives = vec![0];
    let mut minimal = Dfa::default();
    while let Some(&state) = representatives.get(minimal.len()) {
        minimal.add_state(dfa.is_accepting(state));
        for &Edge { symbol, target } in dfa.edges(state) {
            let number = numbers[partition.block_of[target as usize]].get_or_insert_with(|| {
                representatives.push(target);
                representatives.len() as u32 - 1
            });
            minimal.add_edge(Edge { symbol, target: *number });
        }
    }
    minimal
}

fn equivalent_states(dfa: &Dfa) -> Partition {
    let mut incoming = vec![Vec::new(); dfa.len()];
    for state in dfa.states() {
        for edge in dfa.edges(state) {
            incoming[edge.target as usize].push((edge.symbol, state));
        }
    }

    let mut partition = Partition::new(dfa.len());
    partition.split_off(dfa.states().filter(|&state| dfa.is_accepting(state)));
    // Every block splits the others once. When a block is itself split, its smaller half gets a
    // new number and so a turn of its own, which is enough, and makes this O(n log n).
    let mut arrivals = Vec::new();
    let mut splitter = 0;
    while let Some(block) = partition.blocks.get(splitter) {
        arrivals.clear();
        for &state in &partition.states[block.range.clone()] {
            arrivals.extend_from_slice(&incoming[state as usize]);
        }
        arrivals.sort_unstable();
        for same_symbol in arrivals.chunk_by(|left, right| left.0 == right.0) {
            partition.split_off(same_symbol.iter().map(|&(_, state)| state));
        }
        splitter += 1;
    }
    partition
}

struct Partition {
    /// Ordered so that each block is a range.
    states: Vec<u32>,
    place_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

struct Block {
    range: Range<usize>,
    /// During a split, this many states at the front are the chosen ones.
    chosen: usize,
}

impl Partition {
    fn new(count: usize) -> Self {
        Self {
            states: (0..count as u32).collect(),
            place_of: (0..count).collect(),
            block_of: vec![0; count],
            blocks: vec![Block { range: 0..count, chosen: 0 }],
        }
    }

    /// Splits each block into the states that are among the distinct `chosen`, and the rest.
    fn split_off(&mut self, chosen: impl Iterator<Item = u32> + Clone) {
        for state in chosen.clone().map(|state| state as usize) {
            let block = &mut self.blocks[self.block_of[state]];
            let (from, to) = (self.place_of[state], block.range.start + block.chosen);
            block.chosen += 1;
            self.place_of.swap(state, self.states[to] as usize);
            self.states.swap(from, to);
        }
        for state in chosen {
            let block = &mut self.blocks[self.block_of[state as usize]];
            let middle = block.range.start + std::mem::take(&mut block.chosen);
            let (front, back) = (block.range.start..middle, middle..block.range.end);
            let (smaller, larger) =
                if front.len() < back.len() { (front, back) } else { (back, front) };
            if !smaller.is_empty() {
                block.range = larger;
                for &moved in &self.states[smaller.clone()] {
                    self.block_of[moved as usize] = self.blocks.len();
                }
                self.blocks.push(Block { range: smaller, chosen: 0 });
            }
        }
    }
}
