//! Rewriting that chooses each match at random.
//!
//! The string is a doubly linked list with one *link* for each byte, and each link keeps the
//! automaton's state after that byte. A rewrite runs the automaton again from where it starts,
//! until the states agree with the old ones. That happens within one pattern's length of where it
//! ends.
//!
//! To give every match the same odds, the links at which matches end are kept in *groups*,
//! according to how many matches end at each.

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
    /// If matches end at this link, its index in the `links` of its group.
    index_in_group: usize,
}

/// The links at each of which exactly `matches_each` matches end.
struct Group {
    matches_each: usize,
    links: Vec<usize>,
}

struct Text<'a> {
    automaton: &'a Automaton,
    links: Vec<Link>,
    /// The links that are not part of the string, and can be used again.
    free_list: Vec<usize>,
    /// For each state of the automaton, the group of a link in that state, or `None` if no rule
    /// matches there.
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
            free_list: Vec::new(),
            group_of: automaton
                .match_counts()
                .map(|count| counts.binary_search(&count).ok())
                .collect(),
            groups: counts.iter().map(group).collect(),
            match_count: 0,
        }
    }

    /// Draws one of the matches, and returns its last link and the index of its rule. Returns
    /// `None` if there are no matches.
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
        let following = self.links[end].next;
        let mut last = end;
        for _ in 0..length {
            self.set_state(last, START);
            self.free_list.push(last);
            last = self.links[last].previous;
        }
        for &byte in replacement {
            let link = self.free_list.pop().unwrap_or_else(|| {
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
        self.links[left].next = right;
        self.links[right].previous = left;
    }

    /// Works out the state of `link` from that of the link before it, and returns whether it has
    /// changed.
    #[inline]
    fn rescan(&mut self, link: usize) -> bool {
        let Link { byte, state: old, previous, .. } = self.links[link];
        let state = self.automaton.next(self.links[previous].state, byte);
        self.set_state(link, state);
        state != old
    }

    /// Sets the state of `link`, and moves the link to the group for that state.
    #[inline]
    fn set_state(&mut self, link: usize, state: State) {
        let Link { state: old, index_in_group, .. } = self.links[link];
        if let Some(group) = self.group_of[old as usize] {
            let Group { matches_each, links } = &mut self.groups[group];
            // The group's last link is about to take this one's index.
            let moved = links[links.len() - 1];
            self.links[moved].index_in_group = index_in_group;
            links.swap_remove(index_in_group);
            self.match_count -= *matches_each;
        }
        self.links[link].state = state;
        if let Some(group) = self.group_of[state as usize] {
            let Group { matches_each, links } = &mut self.groups[group];
            self.links[link].index_in_group = links.len();
            links.push(link);
            self.match_count += *matches_each;
        }
    }
}
