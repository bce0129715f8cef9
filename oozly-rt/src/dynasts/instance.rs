//! One dynast: the code that it runs, and its own variables.

use std::any::Any;

/// A dynast's private variables. Any struct that can be cloned will do.
pub trait Privates: Snapshot {}

impl<T: Clone + 'static> Privates for T {}

pub trait Snapshot: Any {
    fn snapshot(&self) -> Box<dyn Privates>;
}

impl<T: Clone + 'static> Snapshot for T {
    fn snapshot(&self) -> Box<dyn Privates> {
        Box::new(self.clone())
    }
}

/// What a dynast that declares no variables passes in place of its own.
pub const NO_PRIVATES: &() = &();

pub(crate) struct Instance {
    /// Which of the program's functions this dynast runs.
    pub(crate) body: usize,
    pub(crate) privates: Box<dyn Privates>,
}

impl Clone for Instance {
    fn clone(&self) -> Self {
        Self { body: self.body, privates: (*self.privates).snapshot() }
    }
}
