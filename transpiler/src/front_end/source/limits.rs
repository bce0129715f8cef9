//! What the front end refuses, so that no input can exhaust it or rustc.
//!
//! `docs/messages.md` states these to users; a test keeps it in step.

/// Bytes of source.
pub(crate) const SOURCE_BYTES: usize = 16 << 20;

/// Operands within operands, and groups within groups in a name. The passes recurse this deep.
pub(crate) const NESTING: usize = 200;

/// Dotted parens within dotted parens. The innermost then has 832,040 parens a side.
pub(crate) const PAREN_NESTING: usize = 30;

/// States of one name's DFA, before it is minimised.
pub(crate) const DFA_STATES: usize = 50_000;

/// Steps of DFA construction that each character of a name may take freely. Ordinary names stay
/// below this, so that no number of them reaches the next limit.
pub(crate) const DFA_STEPS_PER_CHARACTER: usize = 32;

/// Further steps of DFA construction, which all the names of a program share.
pub(crate) const DFA_SHARED_STEPS: usize = 20_000_000;

/// Messages of one kind that a run shows; the rest are counted.
pub(crate) const MESSAGES_PER_CODE: usize = 20;

/// The same, for the errors that `fix` mends. A person sees only the first, but an editor marks each.
pub(crate) const MECHANICAL_MESSAGES_PER_CODE: usize = 1_000;

/// Bytes of source, and steps of DFA construction, that trying out suggested edits may take.
pub(crate) const TRIAL_WORK: usize = 2 << 20;
