//! The Aho-Corasick automaton, which finds all the rules' patterns in one pass over the string.
//!
//! A state stands for the longest suffix of the text so far that is a prefix of some pattern. The
//! automaton is written out here for two reasons. A rewrite has to restart it in the middle of the
//! string, from a saved state. And a crate for it would be compiled by everyone who runs any guest
//! language.

use std::collections::VecDeque;

use super::Rule;

pub(super) type State = u32;

pub(super) const START: State = 0;

pub(super) struct Automaton {
    /// The column of `successors` for each byte. All the bytes that are in no pattern share
    /// column 0.
    classes: [u16; 256],
    class_count: usize,
    /// The next state for each state and class of byte, with one row for each state.
    successors: Vec<State>,
    nodes: Vec<Node>,
}

/// What is known about one state, and the string that it stands for.
#[derive(Default)]
struct Node {
    /// The length of that string.
    length: usize,
    /// The rules whose pattern is exactly that string.
    rules: Vec<usize>,
    /// The state of that string's longest proper suffix that is a whole pattern.
    shorter: State,
    /// How many rules match at the end of that string, including those of its suffixes.
    match_count: usize,
}

impl Automaton {
    pub(super) fn new(rules: &[Rule]) -> Self {
        let mut classes = [0; 256];
        let mut class_count = 1;
        for &byte in rules.iter().flat_map(|rule| rule.pattern) {
            if classes[usize::from(byte)] == 0 {
                classes[usize::from(byte)] = class_count;
                class_count += 1;
            }
        }
        let class_count = usize::from(class_count);
        let mut automaton = Self {
            classes,
            class_count,
            successors: vec![START; class_count],
            nodes: vec![Node::default()],
        };
        for (index, rule) in rules.iter().enumerate().filter(|(_, rule)| !rule.pattern.is_empty()) {
            let mut end = START;
            for &byte in rule.pattern {
                end = automaton.extend(end, byte);
            }
            automaton.nodes[end as usize].rules.push(index);
        }
        automaton.add_fallbacks();
        automaton
    }

    /// Returns the state for the string of `state` followed by `byte`, and adds that state if it is
    /// new.
    fn extend(&mut self, state: State, byte: u8) -> State {
        let edge = self.edge(state, byte);
        if self.successors[edge] == START {
            self.successors[edge] = self.nodes.len() as State;
            self.successors.resize(self.successors.len() + self.class_count, START);
            self.nodes.push(Node { length: self.node(state).length + 1, ..Node::default() });
        }
        self.successors[edge]
    }

    /// Fills in each missing successor from the state's *fallback*, which is the state of its
    /// longest proper suffix. The states are taken breadth first, so a fallback, being shorter, is
    /// always complete by then.
    fn add_fallbacks(&mut self) {
        let first_row = self.successors[..self.class_count].iter().filter(|&&child| child != START);
        let mut pending: VecDeque<_> = first_row.map(|&child| (child, START)).collect();
        while let Some((state, fallback)) = pending.pop_front() {
            let Node { ref rules, shorter, match_count, .. } = *self.node(fallback);
            let shorter = if rules.is_empty() { shorter } else { fallback };
            let node = &mut self.nodes[state as usize];
            node.shorter = shorter;
            node.match_count = node.rules.len() + match_count;
            for class in 0..self.class_count {
                let inherited = self.successors[fallback as usize * self.class_count + class];
                let successor = &mut self.successors[state as usize * self.class_count + class];
                if *successor == START {
                    *successor = inherited;
                } else {
                    pending.push_back((*successor, inherited));
                }
            }
        }
    }

    /// Returns the index in `successors` for this `state` and `byte`.
    #[inline]
    fn edge(&self, state: State, byte: u8) -> usize {
        state as usize * self.class_count + usize::from(self.classes[usize::from(byte)])
    }

    #[inline]
    fn node(&self, state: State) -> &Node {
        &self.nodes[state as usize]
    }

    #[inline]
    pub(super) fn next(&self, state: State, byte: u8) -> State {
        self.successors[self.edge(state, byte)]
    }

    /// For each state, how many rules match the end of the text.
    pub(super) fn match_counts(&self) -> impl Iterator<Item = usize> {
        self.nodes.iter().map(|node| node.match_count)
    }

    /// Returns one of the rules that match at the end of the text in this `state`. `index` picks
    /// among them, and must be below the state's count of matches.
    #[inline]
    pub(super) fn matching_rule(&self, state: State, mut index: usize) -> usize {
        let mut node = self.node(state);
        while index >= node.rules.len() {
            index -= node.rules.len();
            node = self.node(node.shorter);
        }
        node.rules[index]
    }

    /// The rules that match at the start of `text`.
    #[inline]
    pub(super) fn rules_starting(
        &self,
        text: impl Iterator<Item = u8>,
    ) -> impl Iterator<Item = usize> {
        // Once the state stands for less than all the text so far, no longer pattern can match.
        let nodes = text.zip(1..).scan(START, |state, (byte, length)| {
            *state = self.next(*state, byte);
            Some(self.node(*state)).filter(|node| node.length == length)
        });
        nodes.flat_map(|node| &node.rules).copied()
    }
}
