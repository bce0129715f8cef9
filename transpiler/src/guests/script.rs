//! The `#!/` line at the top of a file that is run as a script.
//!
//! That line is for the operating system, and most guest languages have no comment that could hide it.
//! So it is cut off here, and no parser ever sees it.

use std::borrow::Cow;

use crate::front_end::diagnostic::{Diagnostics, Report};
use crate::front_end::source::Source;

/// A guest's file, and the program in it.
pub(super) struct Script<'a> {
    file: &'a Source,
    /// The length of the `#!/` line, or 0 if there is none.
    start: u32,
    /// The text after that line. Its offsets start again from 0, but its lines and columns are the file's.
    pub(super) program: Cow<'a, Source>,
}

impl<'a> Script<'a> {
    pub(super) fn new(file: &'a Source) -> Self {
        if !file.text().starts_with("#!/") {
            return Self { file, start: 0, program: Cow::Borrowed(file) };
        }
        let start = file.start_of_second_line();
        Self { file, start, program: Cow::Owned(file.tail_from(start)) }
    }

    /// The messages of a `report` about the program, at their places in the whole file.
    pub(super) fn diagnostics(&self, mut report: Report) -> Diagnostics {
        report.move_spans_by(self.start);
        report.finish(self.file)
    }
}
