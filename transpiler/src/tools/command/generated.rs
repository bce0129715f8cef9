//! Tells the Rust that this command makes from any other.
//!
//! A generated file may have been edited, or made without comments, so its header proves nothing.
//! What it cannot do without is the runtime.

use super::console::Console;
use super::failure::{Failure, Outcome};
use crate::front_end::source::{Source, printable};
use crate::tools::embedding::programs_in;

pub(super) fn is_generated(file: &Source) -> bool {
    file.text().contains("oozly_rt::")
}

pub(super) fn is_for_a_guest(file: &Source) -> bool {
    file.text().contains("guests::")
}

/// Refuses a `file` that cannot become an executable by itself, and remarks on one that is not ours.
pub(super) fn vet(file: &Source, console: Console) -> Outcome {
    let name = printable(file.name());
    if is_generated(file) {
        if file.text().contains("fn program")
            && !file.text().contains("fn main")
            && !file.is_too_long()
        {
            let cure = "translate the program again without `--module`";
            return Err(Failure::usage(format!("{name} is a module, and has no `main`; {cure}")));
        }
    } else if let Some(program) = programs_in(file).first() {
        return Err(Failure::usage(format!(
            "{name} was not made by oozly2rs, and its macros need cargo; \
             to take one of its programs alone, add `--line {}`",
            program.lines.start()
        )));
    } else {
        console.warn(&format!(
            "{name} was not made by oozly2rs, so it is compiled as plain Rust, without Cargo's dependencies"
        ));
    }
    Ok(())
}
