//! The dynasts that have run, kept in case one is copied.

use super::Instance;
use crate::Int;

pub(crate) enum Finished {
    /// All of them, in the order in which they ran.
    All(Vec<Instance>),
    /// Only those with the labels that the program can copy from.
    Listed {
        /// The labels that have not finished, falling.
        ahead: Vec<i64>,
        /// By rising label.
        kept: Vec<(i64, Instance)>,
    },
}

impl Finished {
    pub(crate) fn keeping(labels: Option<&[i64]>) -> Self {
        labels.map_or(Self::All(Vec::new()), |labels| {
            let mut ahead = labels.to_vec();
            ahead.sort_unstable_by(|first, second| second.cmp(first));
            Self::Listed { ahead, kept: Vec::new() }
        })
    }

    /// Gives `dynast` back, unless it is to be kept. Labels come in rising order.
    #[inline]
    pub(super) fn push(&mut self, label: &Int, dynast: Instance) -> Option<Instance> {
        match self {
            Self::All(dynasts) => dynasts.push(dynast),
            Self::Listed { ahead, kept } => {
                while ahead.pop_if(|next| *label > Int::new(*next)).is_some() {}
                let Some(label) = ahead.pop_if(|next| *label == *next) else { return Some(dynast) };
                kept.push((label, dynast));
            }
        }
        None
    }

    /// The lowest label from `running` on that is to be kept once it has finished.
    pub(super) fn next_kept(&self, running: i64) -> Option<i64> {
        match self {
            Self::All(_) => Some(running),
            Self::Listed { ahead, .. } => ahead.iter().copied().rfind(|&label| label >= running),
        }
    }

    /// `first` is the label that ran first.
    pub(super) fn get(&self, label: &Int, first: &Int) -> Option<&Instance> {
        match self {
            Self::All(dynasts) => dynasts.get(usize::try_from(label - first).ok()?),
            Self::Listed { kept, .. } => {
                let place = kept.binary_search_by_key(&label.word()?, |&(label, _)| label).ok()?;
                Some(&kept[place].1)
            }
        }
    }
}
