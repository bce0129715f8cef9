//! The allocations of finished dynasts, for the next ones of the same bodies to use.

use super::{Body, Instance, Privates};

/// Gives a body's variables as they start. They go in the spare allocation, if there is one.
pub(crate) type Initialiser = fn(Option<Box<dyn Privates>>) -> Box<dyn Privates>;

/// By the index of the body.
#[derive(Default)]
pub(crate) struct Spares(Vec<Option<Spare>>);

struct Spare {
    initialiser: Initialiser,
    allocation: Option<Box<dyn Privates>>,
}

impl Spares {
    pub(crate) fn declare(&mut self, body: Body, initialiser: Initialiser) {
        let index = body.index as usize;
        self.0.resize_with(self.0.len().max(index + 1), || None);
        self.0[index] = (!body.is_blank).then_some(Spare { initialiser, allocation: None });
    }

    /// [`Self::reset`] has to follow before another dynast runs.
    #[inline]
    pub(super) fn put(&mut self, Instance { body, privates }: Instance) {
        if let Some(Some(spare)) = self.0.get_mut(body.index as usize) {
            spare.allocation = Some(privates);
        }
    }

    /// An array that was left in a spare allocation would make its copies look shared.
    #[inline]
    pub(super) fn reset(&mut self, body: Body) {
        if let Some(Some(Spare { initialiser, allocation: allocation @ Some(_) })) =
            self.0.get_mut(body.index as usize)
        {
            *allocation = Some(initialiser(allocation.take()));
        }
    }

    #[inline]
    pub(crate) fn take(&mut self, body: Body) -> Option<Box<dyn Privates>> {
        self.0.get_mut(body.index as usize)?.as_mut()?.allocation.take()
    }
}
