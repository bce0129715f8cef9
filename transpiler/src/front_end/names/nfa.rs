//! Thompson's construction.

use super::pattern::Pattern;

#[derive(Clone, Copy)]
pub(super) enum Node {
    Accept,
    Symbol(u8, u32),
    /// Goes both ways without reading anything.
    Fork(u32, u32),
}

/// Every node can reach [`Nfa::ACCEPT`], since no pattern matches nothing at all.
pub(super) struct Nfa {
    pub(super) nodes: Vec<Node>,
    pub(super) start: u32,
}

impl Nfa {
    pub(super) const ACCEPT: u32 = 0;

    pub(super) fn new(pattern: &Pattern) -> Self {
        let mut nfa = Self { nodes: vec![Node::Accept], start: Self::ACCEPT };
        nfa.start = nfa.build(pattern, Self::ACCEPT);
        nfa
    }

    /// The node from which `pattern` is matched, and then whatever `next` matches. Building back
    /// to front leaves no loose ends to patch, except a star's loop.
    fn build(&mut self, pattern: &Pattern, next: u32) -> u32 {
        match pattern {
            Pattern::Symbol(symbol) => self.add(Node::Symbol(*symbol, next)),
            Pattern::Sequence(items) => {
                items.iter().rfold(next, |next, item| self.build(item, next))
            }
            Pattern::Choice(branches) => {
                let first = self.build(&branches[0], next);
                branches[1..].iter().fold(first, |others, branch| {
                    let start = self.build(branch, next);
                    self.add(Node::Fork(others, start))
                })
            }
            Pattern::Star(repeated) => {
                let fork = self.add(Node::Fork(next, next));
                self.nodes[fork as usize] = Node::Fork(self.build(repeated, fork), next);
                fork
            }
        }
    }

    fn add(&mut self, node: Node) -> u32 {
        self.nodes.push(node);
        self.nodes.len() as u32 - 1
    }
}
