//! A translation with its source map, for this project's own tools and tests. It may change in any
//! release.

use crate::driver::Translation;
use crate::front_end::diagnostic::Diagnostics;
use crate::front_end::source::Source;
use crate::middle::style::Style;
use crate::output::Form;
pub use crate::output::source_map::{Entry, Mapped, SourceMap};

/// As [`translate`](crate::translate), and with the same Rust.
///
/// # Errors
///
/// If the program is rejected.
pub fn translate(source: &Source, form: Form) -> Result<(Translation, SourceMap), Diagnostics> {
    let mut map = SourceMap::default();
    Ok((crate::driver::translate_with(source, form, Style::default(), Some(&mut map))?, map))
}
