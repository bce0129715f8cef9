//! A DFA without its dead state, and what can be read off it.

use std::collections::HashSet;
use std::fmt::Write;
use std::ops::Range;

/// State 0 is the start. A missing edge leads to the dead state.
#[derive(Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dfa {
    states: Vec<State>,
    edges: Vec<Edge>,
}

#[derive(Debug, PartialEq, Eq, Hash)]
struct State {
    is_accepting: bool,
    /// By rising symbol.
    edges: Range<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub(crate) symbol: u8,
    pub(crate) target: u32,
}

impl Dfa {
    /// It accepts `text` and nothing else.
    pub(super) fn exactly(text: &str) -> Self {
        let mut dfa = Self::default();
        for (symbol, target) in text.bytes().zip(1..) {
            dfa.add_state(false);
            dfa.add_edge(Edge { symbol, target });
        }
        dfa.add_state(true);
        dfa
    }

    pub(super) fn add_state(&mut self, is_accepting: bool) {
        self.states.push(State { is_accepting, edges: self.edges.len()..self.edges.len() });
    }

    /// Adds an edge out of the newest state.
    pub(super) fn add_edge(&mut self, edge: Edge) {
        self.edges.push(edge);
        self.states.last_mut().expect("a state comes before its edges").edges.end += 1;
    }

    pub(crate) fn len(&self) -> usize {
        self.states.len()
    }

    pub(crate) fn states(&self) -> Range<u32> {
        0..self.states.len() as u32
    }

    pub(crate) fn is_accepting(&self, state: u32) -> bool {
        self.states[state as usize].is_accepting
    }

    pub(crate) fn edges(&self, state: u32) -> &[Edge] {
        &self.edges[self.states[state as usize].edges.clone()]
    }

    fn step(&self, state: u32, symbol: u8) -> Option<u32> {
        self.edges(state).iter().find(|edge| edge.symbol == symbol).map(|edge| edge.target)
    }

    pub(crate) fn matches(&self, text: &str) -> bool {
        let end = text.bytes().try_fold(0, |state, symbol| self.step(state, symbol));
        end.is_some_and(|state| self.is_accepting(state))
    }

    /// Peels off the states that nothing leads to. Whatever is left is on or behind a cycle.
    pub(super) fn has_cycle(&self) -> bool {
        let mut arrivals = vec![0_usize; self.len()];
        self.edges.iter().for_each(|edge| arrivals[edge.target as usize] += 1);
        let mut unreached = Vec::from_iter((arrivals[0] == 0).then_some(0));
        while let Some(state) = unreached.pop() {
            for edge in self.edges(state) {
                arrivals[edge.target as usize] -= 1;
                if arrivals[edge.target as usize] == 0 {
                    unreached.push(edge.target);
                }
            }
        }
        arrivals.iter().any(|&count| count > 0)
    }

    /// The text that a field's hash is taken of. Released programs depend on every byte of it.
    pub(crate) fn canonical_text(&self) -> String {
        let mut text = String::new();
        for state in self.states() {
            text.push(if self.is_accepting(state) { '+' } else { '-' });
            for edge in self.edges(state) {
                let _ = write!(text, "{}{},", char::from(edge.symbol), edge.target);
            }
            text.push(';');
        }
        text
    }

    /// The first `count` non-empty strings that are accepted, by length and then ASCII order.
    pub(crate) fn shortest_names(&self, count: usize) -> Vec<String> {
        // No state lies on the first few paths more often than there are paths, the empty one too.
        let mut visits = vec![0; self.len()];
        let mut search = Search::new(0);
        let mut names = Vec::new();
        while let Some(state) = search.next().filter(|_| names.len() < count) {
            if self.is_accepting(state) {
                names.extend(Some(search.path()).filter(|name| !name.is_empty()));
            }
            for edge in self.edges(state) {
                visits[edge.target as usize] += 1;
                if visits[edge.target as usize] <= count {
                    search.push(edge.symbol, edge.target);
                }
            }
        }
        names
    }

    /// The shortest string that exactly one of the two accepts, if a modest search finds one.
    pub(crate) fn shortest_difference(&self, other: &Self) -> Option<String> {
        let mut search = Search::new([Some(0), Some(0)]);
        let mut seen = HashSet::new();
        while let Some(pair) = search.next().filter(|_| seen.len() < 200_000) {
            let sides = [(self, pair[0]), (other, pair[1])];
            let accepts =
                sides.map(|(dfa, state)| state.is_some_and(|state| dfa.is_accepting(state)));
            if accepts[0] != accepts[1] {
                return Some(search.path());
            }
            for symbol in b' '..=b'z' {
                let next = sides.map(|(dfa, state)| dfa.step(state?, symbol));
                if next != [None, None] && seen.insert(next) {
                    search.push(symbol, next);
                }
            }
        }
        None
    }
}

/// A breadth-first search that remembers how it got to each place.
struct Search<Place> {
    /// Each place, with the symbol that led to it and the index that it was reached from.
    queue: Vec<(Place, u8, usize)>,
    visited: usize,
}

impl<Place: Copy> Search<Place> {
    fn new(start: Place) -> Self {
        Self { queue: vec![(start, 0, 0)], visited: 0 }
    }

    fn next(&mut self) -> Option<Place> {
        self.visited += 1;
        self.queue.get(self.visited - 1).map(|&(place, ..)| place)
    }

    /// Queues a step from the current place.
    fn push(&mut self, symbol: u8, place: Place) {
        self.queue.push((place, symbol, self.visited - 1));
    }

    /// The symbols that lead to the current place.
    fn path(&self) -> String {
        let mut symbols = Vec::new();
        let mut index = self.visited - 1;
        while index != 0 {
            let (_, symbol, from) = self.queue[index];
            symbols.push(symbol);
            index = from;
        }
        symbols.reverse();
        String::from_utf8_lossy(&symbols).into()
    }
}

#[cfg(test)]
mod tests {
    use crate::front_end::names::dfa_of;

    #[test]
    fn only_a_live_cycle_makes_a_name_infinite() {
        for finite in ["/abc/", "/a()*/", "/(|)**/", "/a|b|/", "/(a|b)(a|b)/"] {
            assert_eq!(dfa_of(finite), None, "{finite}");
        }
        for infinite in ["/a*/", "/|a*/", "/ab(c|)*d/", "/ */"] {
            assert_ne!(dfa_of(infinite), None, "{infinite}");
        }
    }

    #[test]
    fn names_come_shortest_first() {
        let names = |spelling| dfa_of(spelling).unwrap().shortest_names(3);
        assert_eq!(names("/x*/"), ["x", "xx", "xxx"]);
        assert_eq!(names("/(b|a|1)*/"), ["1", "a", "b"]);
        assert_eq!(names("/zz|(abc)*/"), ["zz", "abc", "abcabc"]);
    }

    #[test]
    fn a_difference_is_the_shortest_one() {
        let difference = |a, b| dfa_of(a).unwrap().shortest_difference(&dfa_of(b).unwrap());
        assert_eq!(difference("/x*/", "/xx*/").unwrap(), "");
        assert_eq!(difference("/(ab)*/", "/|ab|ababab(ab)*/").unwrap(), "abab");
        assert_eq!(difference("/(ab)*a/", "/a(ba)*/"), None);
    }
}
