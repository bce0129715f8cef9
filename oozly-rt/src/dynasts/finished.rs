//! The dynasts that have run, kept in case one is copied.
//!
//! Each is known by its *place*: how many ran before it.

use super::{Body, Instance};
use crate::Int;

#[derive(Default)]
pub(crate) struct Finished {
    /// Whether any of them may be copied, and not only those that were listed.
    pub(super) keeps_all: bool,
    /// The places of the listed ones that have not finished, falling.
    ahead: Vec<usize>,
    /// By rising place.
    kept: Vec<(usize, Instance)>,
    /// For each even label, 1 more than the index of its body if that is blank and fits, and otherwise 0.
    blank: Vec<u8>,
}

impl Finished {
    /// `first` is the label that runs first.
    pub(crate) fn keeping(labels: Option<&[i64]>, first: &Int) -> Self {
        let places = labels.unwrap_or_default().iter();
        let mut ahead = Vec::from_iter(places.flat_map(|&label| usize::try_from(label - first)));
        ahead.sort_unstable_by(|first, second| second.cmp(first));
        ahead.dedup();
        Self { keeps_all: labels.is_none(), ahead, ..Self::default() }
    }

    /// Gives `dynast` back, unless it is to be kept whole. Places come in rising order.
    #[inline]
    pub(super) fn push(
        &mut self,
        place: usize,
        is_odd: bool,
        dynast: Instance,
    ) -> Option<Instance> {
        if self.keeps_all && !is_odd && Self::has_byte_for(dynast.body) {
            self.reserve_up_to(place);
            self.note_blank(place, dynast.body);
        } else if self.keeps_all || self.ahead.pop_if(|next| *next == place).is_some() {
            self.kept.push((place, dynast));
            return None;
        }
        Some(dynast)
    }

    #[inline]
    fn has_byte_for(body: Body) -> bool {
        body.is_blank && body.index < u8::MAX.into()
    }

    /// Makes room for [`Self::note_blank`].
    #[inline]
    pub(super) fn reserve_up_to(&mut self, place: usize) {
        if self.blank.len() <= place / 2 {
            self.blank.resize(place / 2 + 1, 0);
        }
    }

    /// For an even label whose body [`has_byte_for`](Self::has_byte_for). It does nothing unless all are kept.
    #[inline(always)]
    pub(super) fn note_blank(&mut self, place: usize, body: Body) {
        if let Some(byte) = self.blank.get_mut(place / 2) {
            *byte = body.index as u8 + 1;
        }
    }

    /// The place of the next one that is listed.
    pub(super) fn next_listed(&self) -> Option<usize> {
        self.ahead.last().copied()
    }

    pub(super) fn get(&self, place: usize) -> Option<&Instance> {
        let found = self.kept.binary_search_by_key(&place, |&(place, _)| place).ok()?;
        Some(&self.kept[found].1)
    }

    /// Of an even label.
    pub(super) fn blank_body(&self, place: usize) -> Option<Body> {
        Some(Body { index: self.blank.get(place / 2)?.checked_sub(1)?.into(), is_blank: true })
    }
}
