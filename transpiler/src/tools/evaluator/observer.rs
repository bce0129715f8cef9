//! What a run tells whoever watches it step by step.

use oozly_rt::{Flow, Int};

use crate::front_end::source::Span;

/// Whether an executable has the instructions that report its steps. They slow it down.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Observation {
    Observed,
    Unobserved,
}

/// Is told of each step, and of where its source is. It can end the run, as when a budget is spent.
pub(super) type Observer<'a> = dyn Fn(Span, Step) -> Flow + 'a;

pub(crate) enum Step {
    /// A loop is about to see whether it has another round.
    Round,
    /// A guard has been tested.
    Condition {
        is_go: bool,
    },
    Read {
        code_point: Int,
    },
    /// Something is about to be written, or a dynast to be copied.
    Effect,
    /// A watched variable has been given this number.
    Number(Int),
    /// Or the logic value of this name.
    Logic(&'static str),
    /// Or a copy of an array.
    Array,
    /// An entry of a watched array has been given a value.
    Entry {
        index: Int,
        value: Int,
    },
    /// `P?` has found a prime, and so has left its watched flag as it was.
    FlagKept,
}
