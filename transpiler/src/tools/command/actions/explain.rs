//! `oozly2rs explain`

use std::path::Path;

use crate::driver::Checked;
use crate::front_end::diagnostic::Code;
use crate::tools::command::arguments::ReadOptions;
use crate::tools::command::console::{self, Console};
use crate::tools::command::failure::{Failure, Outcome, shown};
use crate::tools::command::input::Input;
use crate::tools::command::origin::Origin;
use crate::tools::command::usage;
use crate::tools::explain;

/// A file is preferred to a code of the same name.
pub(crate) fn program_or_code(
    origin: &Origin,
    dot: bool,
    reading: &ReadOptions,
    console: Console,
) -> Outcome {
    if let Some(word) = origin.named_file().filter(|path| !dot && path.symlink_metadata().is_err())
        && let Some(outcome) = code(word)
    {
        return outcome;
    }
    let input = Input::read(origin, reading)?.only_oozly("explain")?;
    let Checked { program, facts, diagnostics } = crate::driver::checked(&input.source);
    console.report(&diagnostics);
    let description = if dot {
        explain::dot(&program, &input.source)
    } else {
        explain::explain(&program, facts.as_ref(), &input.source)
    };
    console::print(description.as_bytes())?;
    if diagnostics.has_errors() { Err(Failure::Rejected) } else { Ok(()) }
}

/// `None` if `word` is nothing like a code.
fn code(word: &Path) -> Option<Outcome> {
    if let Some(&code) = Code::ALL.iter().find(|code| word == code.name()) {
        return Some(console::print(explain::code(code).as_bytes()));
    }
    let meant = usage::nearest(word, Code::ALL.iter().map(|code| code.name()))?;
    let complaint = format!(
        "`{}` is neither a file nor a message's code; did you mean `{meant}`?",
        shown(word)
    );
    Some(Err(Failure::usage(complaint)))
}
