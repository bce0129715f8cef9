//! The dynasts that have run, kept in case the program copies one of them.
//!
//! A copy of a finished dynast gets the values that it ended with. The transpiler can often list
//! the only labels that are ever copied, and then only those *listed* dynasts are kept. Otherwise
//! all are kept, as compactly as possible.
//!
//! A finished dynast is identified by its *ordinal*, which is how many dynasts ran before it. If
//! the program starts at label 10, then dynast 13 has the ordinal 3. Unlike a label, an ordinal
//! always fits a `usize`.

use super::{Body, Instance};
use crate::Int;

#[derive(Default)]
pub(crate) struct Finished {
    /// Whether every finished dynast is kept, because there is no list.
    pub(super) keeps_all: bool,
    /// The ordinals of the listed dynasts that have not finished yet, with the next to finish last.
    listed: Vec<usize>,
    /// The dynasts that are kept with their variables, each with its ordinal, in the order that
    /// they ran.
    instances: Vec<(usize, Instance)>,
    /// One byte for each even label, at half its ordinal, which is all that a blank dynast needs.
    /// The byte is 1 more than the index of the body, or 0 if the dynast is not recorded here. This
    /// stays empty unless all dynasts are kept.
    blank_bodies: Vec<u8>,
}

impl Finished {
    /// Returns an empty store that will keep the dynasts with these `labels`, or all dynasts if
    /// that is `None`. `first` is the label that runs first.
    pub(crate) fn keeping(labels: Option<&[i64]>, first: &Int) -> Self {
        let Some(labels) = labels else { return Self { keeps_all: true, ..Self::default() } };
        // A label below the first never runs, and has no ordinal.
        let ordinal_of = |&label: &i64| usize::try_from(label - first).ok();
        let mut listed: Vec<usize> = labels.iter().filter_map(ordinal_of).collect();
        listed.sort_unstable_by(|left, right| right.cmp(left));
        listed.dedup();
        Self { listed, ..Self::default() }
    }

    /// Records a dynast that has just finished. Ordinals must come in rising order.
    ///
    /// Returns the dynast if its variables are not needed here, so that its box can be used again.
    #[inline]
    pub(super) fn push(
        &mut self,
        ordinal: usize,
        has_odd_label: bool,
        dynast: Instance,
    ) -> Option<Instance> {
        if self.keeps_all && !has_odd_label && Self::fits_a_byte(dynast.body) {
            self.reserve_up_to(ordinal);
            self.record_blank(ordinal, dynast.body);
            return Some(dynast);
        }
        let is_listed = self.listed.last() == Some(&ordinal);
        if is_listed {
            self.listed.pop();
        }
        if self.keeps_all || is_listed {
            self.instances.push((ordinal, dynast));
            return None;
        }
        Some(dynast)
    }

    /// Whether a dynast with this `body` can be recorded in `blank_bodies`.
    #[inline]
    fn fits_a_byte(body: Body) -> bool {
        body.is_blank && body.index < u8::MAX.into()
    }

    /// Makes room for [`Self::record_blank`] to record any dynast up to this `ordinal`.
    #[inline]
    pub(super) fn reserve_up_to(&mut self, ordinal: usize) {
        if self.blank_bodies.len() <= ordinal / 2 {
            self.blank_bodies.resize(ordinal / 2 + 1, 0);
        }
    }

    /// Records a dynast that has an even label, and a body that [fits a byte](Self::fits_a_byte).
    /// Room is reserved only if all dynasts are kept, and without room this does nothing.
    #[inline(always)]
    pub(super) fn record_blank(&mut self, ordinal: usize, body: Body) {
        if let Some(byte) = self.blank_bodies.get_mut(ordinal / 2) {
            *byte = body.index as u8 + 1;
        }
    }

    /// Returns the ordinal of the listed dynast that will finish next.
    pub(super) fn next_listed(&self) -> Option<usize> {
        self.listed.last().copied()
    }

    /// Returns the dynast with this `ordinal`, if it was kept with its variables.
    pub(super) fn get(&self, ordinal: usize) -> Option<&Instance> {
        let index = self.instances.binary_search_by_key(&ordinal, |&(ordinal, _)| ordinal).ok()?;
        let (_, dynast) = &self.instances[index];
        Some(dynast)
    }

    /// Returns the body that [`Self::record_blank`] recorded for this `ordinal`, which must be that
    /// of an even label.
    pub(super) fn blank_body(&self, ordinal: usize) -> Option<Body> {
        let byte = self.blank_bodies.get(ordinal / 2)?;
        let index = byte.checked_sub(1)?;
        Some(Body { index: index.into(), is_blank: true })
    }
}
