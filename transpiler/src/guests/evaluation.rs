//! Running a guest's program within the command, where rustc would keep its user waiting.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::ValueEnum;
use oozly_rt::Flow;
use oozly_rt::guests::{Io, Program};

use super::script::Script;
use super::{Guest, Parsed, brainfuck, excess, reading, spoon};
use crate::front_end::diagnostic::{Diagnostics, Report};
use crate::front_end::source::{Source, printable};

/// Any other language's program is not parsed twice to find that it has no [`Evaluation`].
const WITH_EVALUATOR: [&str; 3] =
    [brainfuck::LANGUAGE.name, spoon::LANGUAGE.name, reading::LANGUAGE.name];

/// Statements on a tape that rustc builds in about two seconds.
const QUICK_BUILD: usize = 4_500;

/// What runs a program.
#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(crate) enum Engine {
    /// rustc, unless a program of a tape language would take it over two seconds or so
    Auto,
    /// Always translate and build: slower to start, and several times faster to run
    Rustc,
    /// Start at once, with no Rust toolchain: for Oozlybub and Murphy, and the tape languages
    Evaluator,
}

pub(super) struct Evaluation<'a> {
    /// About how many rustc would have to build instead.
    pub(super) statements: usize,
    pub(super) run: Box<Run<'a>>,
}

type Run<'a> = dyn Fn(&mut Io) -> Flow + 'a;

/// A program that the evaluator is to run, or one that was rejected on the way there.
pub(crate) struct Evaluated {
    program: Box<dyn Parsed>,
    name: String,
    pub(crate) diagnostics: Diagnostics,
}

impl Guest {
    pub(crate) fn has_evaluator(&self) -> bool {
        WITH_EVALUATOR.contains(&self.language.name)
    }

    /// `None` leaves the program to rustc: by the choice of `engine`, or for want of an evaluator.
    pub(crate) fn for_evaluator(&self, source: &Source, engine: Engine) -> Option<Evaluated> {
        if engine == Engine::Rustc || !self.has_evaluator() {
            return None;
        }
        let script = Script::new(source);
        let mut report = Report::default();
        let program = self.parse(&script.program, &mut report);
        let is_quick = |evaluation: Evaluation| {
            evaluation.statements <= QUICK_BUILD && excess(&*program, &script.program).is_none()
        };
        if engine == Engine::Auto && program.evaluation().is_some_and(is_quick) {
            return None;
        }
        let name = printable(source.file_name());
        Some(Evaluated { program, name, diagnostics: script.diagnostics(report) })
    }
}

impl Evaluated {
    /// Does all that the built program's `main` would, with these `arguments`.
    pub(crate) fn main(self, arguments: Vec<OsString>) -> ExitCode {
        let evaluation = self.program.evaluation();
        // A program that is ill-formed, but not rejected, halts at once.
        let run = |io: &mut Io| evaluation.as_ref().map_or(Ok(()), |found| (found.run)(io));
        Program::new(self.name.leak(), |_| Ok(())).main_with(arguments, &run)
    }
}
