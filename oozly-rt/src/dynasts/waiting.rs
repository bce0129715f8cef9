//! The dynasts that exist but have not started.

use std::collections::{BTreeMap, VecDeque};

use super::Instance;
use crate::Int;
use crate::int::Operand;

#[derive(Default)]
pub(super) struct Waiting {
    /// A slot for each label just above the running one, where nearly all look-ups fall.
    near: VecDeque<Option<Instance>>,
    /// Those whose labels have no slot.
    far: BTreeMap<Int, Instance>,
    count: usize,
}

/// Labels beyond a word are rare, and have no slots.
#[inline]
fn slot_of(label: &Int, running: &Int) -> Option<usize> {
    usize::try_from(label.word()?.checked_sub(running.word()?)?).ok()?.checked_sub(1)
}

impl Waiting {
    #[inline(always)]
    pub(super) fn get(&self, label: &Int, running: &Int) -> Option<&Instance> {
        match slot_of(label, running).and_then(|slot| self.near.get(slot)) {
            Some(slot) => slot.as_ref(),
            None if self.far.is_empty() => None,
            None => self.get_far(label),
        }
    }

    #[inline(never)]
    fn get_far(&self, label: &Int) -> Option<&Instance> {
        self.far.get(label)
    }

    pub(super) fn insert(&mut self, label: Int, dynast: Instance, running: &Int) {
        // Empty slots stay in proportion to dynasts, however far apart the labels are.
        let reach = self.near.len().max(1024 + 32 * self.count);
        self.count += 1;
        match slot_of(&label, running) {
            Some(slot) if slot < reach => {
                if slot >= self.near.len() {
                    self.widen(slot + 1, running);
                }
                self.near[slot] = Some(dynast);
            }
            _ => drop(self.far.insert(label, dynast)),
        }
    }

    fn widen(&mut self, slots: usize, running: &Int) {
        self.near.resize_with(slots, || None);
        if self.far.is_empty() {
            return;
        }
        let covered = running + 1..=running + Int::from(slots);
        for (label, dynast) in self.far.extract_if(covered, |_, _| true) {
            self.near[slot_of(&label, running).expect("the label is just ahead")] = Some(dynast);
        }
    }

    /// Moves on to the label `next`, and takes out its dynast.
    pub(super) fn advance(&mut self, next: &Int) -> Option<Instance> {
        self.near.pop_front().unwrap_or_else(|| self.far.remove(next)).inspect(|_| self.count -= 1)
    }

    pub(super) fn labels(&self, running: &Int) -> impl Iterator<Item = Int> {
        let filled = self.near.iter().zip(1_i64..).filter(|(slot, _)| slot.is_some());
        filled.map(move |(_, distance)| running + distance).chain(self.far.keys().cloned())
    }
}
