//! The dynasts that have run, kept in case one is copied.

use std::collections::BTreeMap;

use super::Instance;
use crate::Int;

pub(crate) enum Finished {
    /// All of them, in the order in which they ran.
    All(Vec<Instance>),
    /// Only those with the labels that the program can copy from.
    Listed(BTreeMap<Int, Option<Instance>>),
}

impl Finished {
    pub(crate) fn keeping(labels: Option<&[i64]>) -> Self {
        match labels {
            None => Self::All(Vec::new()),
            Some(labels) => {
                Self::Listed(labels.iter().map(|&label| (label.into(), None)).collect())
            }
        }
    }

    pub(super) fn push(&mut self, label: &Int, dynast: Instance) {
        match self {
            Self::All(dynasts) => dynasts.push(dynast),
            Self::Listed(dynasts) => {
                if let Some(slot) = dynasts.get_mut(label) {
                    *slot = Some(dynast);
                }
            }
        }
    }

    /// `first` is the label that ran first.
    pub(super) fn get(&self, label: &Int, first: &Int) -> Option<&Instance> {
        match self {
            Self::All(dynasts) => dynasts.get(usize::try_from(label - first).ok()?),
            Self::Listed(dynasts) => dynasts.get(label)?.as_ref(),
        }
    }
}
