//! The dynasts that exist but have not started.

use std::collections::{BTreeMap, VecDeque};

use super::Instance;
use crate::Int;

#[derive(Default)]
pub(super) struct Waiting {
    /// A slot for each label just above the running one, where nearly all look-ups fall.
    near: VecDeque<Option<Instance>>,
    /// How many of those slots are filled.
    near_count: usize,
    far: BTreeMap<Int, Instance>,
}

#[inline]
fn slot_of(label: &Int, running: &Int) -> Option<usize> {
    usize::try_from(label - running).ok()?.checked_sub(1)
}

impl Waiting {
    #[inline]
    pub(super) fn get(&self, label: &Int, running: &Int) -> Option<&Instance> {
        match slot_of(label, running).and_then(|slot| self.near.get(slot)) {
            Some(Some(dynast)) => Some(dynast),
            _ if self.far.is_empty() => None,
            _ => self.far.get(label),
        }
    }

    pub(super) fn insert(&mut self, label: Int, dynast: Instance, running: &Int) {
        // Empty slots stay in proportion to dynasts, however far apart the labels are.
        let reach = self.near.len().max(1024 + 8 * self.near_count);
        match slot_of(&label, running) {
            Some(slot) if slot < reach => {
                self.near.resize_with(self.near.len().max(slot + 1), || None);
                self.near[slot] = Some(dynast);
                self.near_count += 1;
            }
            _ => {
                self.far.insert(label, dynast);
            }
        }
    }

    /// Moves on to the label `next`, and takes out its dynast.
    pub(super) fn advance(&mut self, next: &Int) -> Option<Instance> {
        let near = self.near.pop_front().flatten();
        self.near_count -= usize::from(near.is_some());
        near.or_else(|| self.far.remove(next))
    }

    pub(super) fn labels(&self, running: &Int) -> impl Iterator<Item = Int> {
        let filled = self.near.iter().zip(1_i64..).filter(|(slot, _)| slot.is_some());
        filled.map(move |(_, distance)| running + distance).chain(self.far.keys().cloned())
    }
}
