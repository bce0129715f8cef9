//! The answer to each kind of request. Each is a function of one [`View`](super::document::View).

pub(super) mod actions;
pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod hints;
pub(super) mod hover;
pub(super) mod navigation;
pub(super) mod rename;
pub(super) mod semantic_tokens;
mod snippets;
pub(super) mod symbols;
mod vocabulary;
