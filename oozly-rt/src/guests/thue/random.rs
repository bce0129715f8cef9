//! Rewriting a match that is chosen at random.
//!
//! The string is a linked list, and each link keeps the automaton's state after it. A rewrite
//! rescans from its start until the states agree with the old ones, which they do within one
//! pattern of its end. The links at which matches end are kept in groups, by how many end there.

use super::Rule;
use super::automaton::{Automaton, START, State};
use crate::Flow;
use crate::guests::Io;

/// The link that closes the ring, before the first byte and after the last. It stays in [`START`].
const EDGE: usize = 0;

#[derive(Clone, Copy, Default)]
struct Link {
    byte: u8,
    state: State,
    previous: usize,
    next: usize,
    /// Where it is in its group.
    place: usize,
}

struct Group {
    matches_each: usize,
    links: Vec<usize>,
}

struct Text<'a> {
    automaton: &'a Automaton,
    links: Vec<Link>,
    unused: Vec<usize>,
    /// For each state in which some rule matches.
    group_of: Vec<Option<usize>>,
    groups: Vec<Group>,
    match_count: usize,
}

pub(super) fn rewrite(io: &mut Io, rules: &[Rule], automaton: &Automaton, state: &[u8]) -> Flow {
    let mut text = Text::new(automaton);
    text.replace(EDGE, 0, state);
    while let Some((end, rule)) = text.choose(io) {
        text.replace(end, rules[rule].pattern.len(), &rules[rule].apply(io)?);
    }
    Ok(())
}

impl<'a> Text<'a> {
    fn new(automaton: &'a Automaton) -> Self {
        let mut counts: Vec<_> = automaton.match_counts().filter(|&count| count > 0).collect();
        counts.sort_unstable();
        counts.dedup();
        let group = |&matches_each: &usize| Group { matches_each, links: Vec::new() };
        Self {
            automaton,
            links: vec![Link::default()],
            unused: Vec::new(),
            group_of: automaton
                .match_counts()
                .map(|count| counts.binary_search(&count).ok())
                .collect(),
            groups: counts.iter().map(group).collect(),
            match_count: 0,
        }
    }

    /// The last link of a match, and its rule.
    #[inline]
    fn choose(&self, io: &mut Io) -> Option<(usize, usize)> {
        let mut chosen = io.random.below(self.match_count as u64) as usize;
        for Group { matches_each, links } in &self.groups {
            match chosen.checked_sub(matches_each * links.len()) {
                Some(rest) => chosen = rest,
                None => {
                    let end = links[chosen / matches_each];
                    let rule =
                        self.automaton.matching_rule(self.links[end].state, chosen % matches_each);
                    return Some((end, rule));
                }
            }
        }
        None
    }

    /// Replaces the `length` links that end at `end`.
    #[inline]
    fn replace(&mut self, end: usize, length: usize, replacement: &[u8]) {
        let (mut last, following) = (end, self.links[end].next);
        for _ in 0..length {
            self.set_state(last, START);
            self.unused.push(last);
            last = self.links[last].previous;
        }
        for &byte in replacement {
            let link = self.unused.pop().unwrap_or_else(|| {
                self.links.push(Link::default());
                self.links.len() - 1
            });
            self.links[link].byte = byte;
            self.connect(last, link);
            self.rescan(link);
            last = link;
        }
        self.connect(last, following);
        let mut link = following;
        while link != EDGE && self.rescan(link) {
            link = self.links[link].next;
        }
    }

    #[inline]
    fn connect(&mut self, left: usize, right: usize) {
        (self.links[left].next, self.links[right].previous) = (right, left);
    }

    /// Gives whether the link's state has changed.
    #[inline]
    fn rescan(&mut self, link: usize) -> bool {
        let Link { byte, state: old, previous, .. } = self.links[link];
        let state = self.automaton.next(self.links[previous].state, byte);
        self.set_state(link, state);
        state != old
    }

    #[inline]
    fn set_state(&mut self, link: usize, state: State) {
        let Link { state: old, place, .. } = self.links[link];
        if let Some(group) = self.group_of[old as usize] {
            let Group { matches_each, links } = &mut self.groups[group];
            self.links[links[links.len() - 1]].place = place;
            links.swap_remove(place);
            self.match_count -= *matches_each;
        }
        self.links[link].state = state;
        if let Some(group) = self.group_of[state as usize] {
            let Group { matches_each, links } = &mut self.groups[group];
            self.links[link].place = links.len();
            links.push(link);
            self.match_count += *matches_each;
        }
    }
}
