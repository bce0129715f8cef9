//! The subset construction, on a budget: its result can be exponential in the pattern.

use std::collections::HashMap;
use std::rc::Rc;

use super::dfa::{Dfa, Edge};
use super::nfa::{Nfa, Node};
use crate::front_end::source::limits;

pub(super) enum Exhausted {
    States,
    Steps,
}

/// A DFA for `nfa`, in which every state can reach an accepting one. Counts `steps` down.
pub(super) fn determinize(nfa: &Nfa, steps: &mut usize) -> Result<Dfa, Exhausted> {
    let mut subsets = Subsets {
        nfa,
        steps,
        by_state: Vec::new(),
        states: HashMap::new(),
        pending: vec![nfa.start],
        members: Vec::new(),
        seen_in_round: vec![0; nfa.nodes.len()],
        round: 0,
    };
    subsets.state_for_pending()?;

    let mut dfa = Dfa::default();
    let mut moves = Vec::new();
    while let Some(subset) = subsets.by_state.get(dfa.len()) {
        dfa.add_state(subset[0] == Nfa::ACCEPT);
        moves.clear();
        moves.extend(subset.iter().filter_map(|&node| match nfa.nodes[node as usize] {
            Node::Symbol(symbol, next) => Some((symbol, next)),
            Node::Accept | Node::Fork(..) => None,
        }));
        moves.sort_unstable();
        for same_symbol in moves.chunk_by(|left, right| left.0 == right.0) {
            subsets.pending.extend(same_symbol.iter().map(|&(_, next)| next));
            dfa.add_edge(Edge { symbol: same_symbol[0].0, target: subsets.state_for_pending()? });
        }
    }
    Ok(dfa)
}

struct Subsets<'a> {
    nfa: &'a Nfa,
    steps: &'a mut usize,
    /// The nodes of each DFA state, sorted, and without forks, which add nothing to its meaning.
    by_state: Vec<Rc<[u32]>>,
    states: HashMap<Rc<[u32]>, u32>,
    pending: Vec<u32>,
    members: Vec<u32>,
    /// Numbering the rounds saves clearing a set for each.
    seen_in_round: Vec<u32>,
    round: u32,
}

impl Subsets<'_> {
    /// The state for the pending nodes and all that their forks lead to.
    fn state_for_pending(&mut self) -> Result<u32, Exhausted> {
        self.round += 1;
        self.members.clear();
        while let Some(node) = self.pending.pop() {
            *self.steps = self.steps.checked_sub(1).ok_or(Exhausted::Steps)?;
            if std::mem::replace(&mut self.seen_in_round[node as usize], self.round) != self.round {
                match self.nfa.nodes[node as usize] {
                    Node::Fork(left, right) => self.pending.extend([left, right]),
                    Node::Accept | Node::Symbol(..) => self.members.push(node),
                }
            }
        }
        self.members.sort_unstable();
        if let Some(&state) = self.states.get(&self.members[..]) {
            return Ok(state);
        }
        if self.by_state.len() == limits::DFA_STATES {
            return Err(Exhausted::States);
        }
        let (subset, state) = (Rc::from(&self.members[..]), self.by_state.len() as u32);
        self.by_state.push(Rc::clone(&subset));
        self.states.insert(subset, state);
        Ok(state)
    }
}
