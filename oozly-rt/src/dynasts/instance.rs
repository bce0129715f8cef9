//! One dynast: the code that it runs, and its own variables.

use std::any::Any;

/// A dynast's private variables. Any struct that can be cloned will do.
pub trait Privates: Snapshot {}

impl<T: Clone + 'static> Privates for T {}

pub trait Snapshot: Any {
    /// A clone. It goes in the `spare` allocation, if that is of its type.
    fn snapshot(&self, spare: Option<Box<dyn Privates>>) -> Box<dyn Privates>;
}

impl<T: Clone + 'static> Snapshot for T {
    fn snapshot(&self, spare: Option<Box<dyn Privates>>) -> Box<dyn Privates> {
        boxed(|| self.clone(), spare)
    }
}

/// `own` is made only once its place is known, so that it is not moved twice.
#[inline]
pub(crate) fn boxed<Own: Clone + 'static>(
    own: impl FnOnce() -> Own,
    spare: Option<Box<dyn Privates>>,
) -> Box<dyn Privates> {
    match spare.and_then(|spare| (spare as Box<dyn Any>).downcast::<Own>().ok()) {
        Some(mut spare) => {
            *spare = own();
            spare
        }
        None => Box::new(own()),
    }
}

/// `field.clone()`, out of line, for a dynast with so many variables that rustc's time matters more.
#[inline(never)]
pub fn cloned<T: Clone>(field: &T) -> T {
    field.clone()
}

/// What a dynast that declares no variables passes in place of its own.
pub const NO_PRIVATES: &() = &();

/// Which of the program's functions a dynast runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Body {
    pub(crate) index: u32,
    /// It takes no private variables, so all the dynasts that run it are alike.
    pub(crate) is_blank: bool,
}

pub(crate) struct Instance {
    pub(crate) body: Body,
    pub(crate) privates: Box<dyn Privates>,
}

impl Instance {
    /// It goes in the `spare` allocation, if that is of its type.
    #[inline]
    pub(crate) fn copy_of(
        body: Body,
        privates: &dyn Privates,
        spare: Option<Box<dyn Privates>>,
    ) -> Self {
        Self { body, privates: if body.is_blank { Box::new(()) } else { privates.snapshot(spare) } }
    }
}
