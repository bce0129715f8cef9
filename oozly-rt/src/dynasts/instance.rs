//! One dynast: the code that it runs, and its private variables.
//!
//! Each dynast in the source has its own struct of private variables, which generic code here calls
//! `Own`. The runtime is compiled before any of those structs exist, so it holds them as
//! `Box<dyn Privates>`.

use std::any::Any;

/// A dynast's private variables. Any struct that can be cloned will do.
pub trait Privates: Snapshot {}

impl<T: Clone + 'static> Privates for T {}

/// The cloning of a `dyn Privates`. It is a separate trait, which users cannot name, to keep it out
/// of the public interface.
pub trait Snapshot: Any {
    /// Returns a boxed clone. It goes in the `recycled` box, if that has the right type.
    fn snapshot(&self, recycled: Option<Box<dyn Privates>>) -> Box<dyn Privates>;
}

impl<T: Clone + 'static> Snapshot for T {
    fn snapshot(&self, recycled: Option<Box<dyn Privates>>) -> Box<dyn Privates> {
        box_reusing(|| self.clone(), recycled)
    }
}

/// Boxes the result of `make_own`, in the `recycled` box if that has the right type, and otherwise
/// in a new one. The value is made only once its box is chosen, so that a large one is not moved
/// twice.
#[inline]
pub(crate) fn box_reusing<Own: Clone + 'static>(
    make_own: impl FnOnce() -> Own,
    recycled: Option<Box<dyn Privates>>,
) -> Box<dyn Privates> {
    if let Some(recycled) = recycled
        && let Ok(mut reused) = (recycled as Box<dyn Any>).downcast::<Own>()
    {
        *reused = make_own();
        reused
    } else {
        Box::new(make_own())
    }
}

/// Clones `field` in a call that is never inlined. Generated code uses this for a dynast with so
/// many variables that inlining each clone would make rustc slow.
#[inline(never)]
pub fn cloned<T: Clone>(field: &T) -> T {
    field.clone()
}

/// What a dynast that declares no variables passes where a method asks for its private variables.
pub const NO_PRIVATES: &() = &();

/// Identifies the code of a dynast, which is one of the program's functions. A copy has the same
/// body as its source.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Body {
    /// The position of the function among the program's, in the order that they were added.
    pub(crate) index: u32,
    /// Whether the function needs no private variables, so that all the dynasts that run it are
    /// alike.
    pub(crate) is_blank: bool,
}

impl Body {
    /// Fills a field that is not read until a real body has been stored in it.
    pub(super) const PLACEHOLDER: Self = Self { index: 0, is_blank: true };
}

/// A dynast without its label.
pub(crate) struct Instance {
    pub(crate) body: Body,
    pub(crate) privates: Box<dyn Privates>,
}

impl Instance {
    /// Returns a dynast with this `body` and a clone of `privates`. The clone goes in the
    /// `recycled` box, if that has the right type.
    #[inline]
    pub(crate) fn copy_of(
        body: Body,
        privates: &dyn Privates,
        recycled: Option<Box<dyn Privates>>,
    ) -> Self {
        // A box of `()` allocates nothing.
        let privates = if body.is_blank { Box::new(()) } else { privates.snapshot(recycled) };
        Self { body, privates }
    }
}
