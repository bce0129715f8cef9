//! A translation with its source map, for this project's own tools and tests. It may change in any
//! release.

pub use crate::emit::source_map::{Entry, Mapped, SourceMap};
use crate::{Diagnostics, Form, Source, Style, Translation};

/// As [`translate`](crate::translate), and with the same Rust.
///
/// # Errors
///
/// If the program is rejected.
pub fn translate(source: &Source, form: Form) -> Result<(Translation, SourceMap), Diagnostics> {
    let mut map = SourceMap::default();
    Ok((crate::translate_with(source, form, Style::default(), Some(&mut map))?, map))
}
