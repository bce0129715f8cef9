//! All that the playground asks of the transpiler. It may change in any release.
//!
//! A range here is one of bytes in the program's text, not counting a byte-order mark.

use std::cell::RefCell;
use std::io::Write;
use std::ops::Range;

use oozly_rt::evaluation::{Event, Settings};

use crate::driver::fix::{corrections, repairs};
use crate::driver::{Checked, checked};
use crate::front_end::analysis::Facts;
use crate::front_end::diagnostic::{self, Diagnostic};
use crate::front_end::syntax;
use crate::front_end::tree::Program;
use crate::middle::context::PassContext;
use crate::middle::ir::Body;
use crate::middle::passes::Route;
use crate::tools::evaluator::recording::Recorder;
use crate::tools::evaluator::{Executable, Machine, Observation};
use crate::tools::explain;
use crate::tools::page::{self, Recording};

pub use crate::front_end::source::Source;
pub use crate::middle::style::{Comments, Style};
pub use crate::tools::page::LinkedRust;

/// What the front end has made of a source.
pub struct Analysis {
    source: Source,
    checked: Checked,
}

/// A program that has no errors.
#[derive(Clone, Copy)]
pub struct Accepted<'a> {
    source: &'a Source,
    program: &'a Program,
    facts: &'a Facts,
}

/// An error or a warning.
pub struct Message {
    pub code: &'static str,
    pub is_error: bool,
    pub title: String,
    pub primary: Label,
    pub related: Vec<Label>,
    pub notes: Vec<String>,
    pub fixes: Vec<Fix>,
    /// What `oozly2rs explain` says of its code.
    pub explanation: &'static str,
}

pub struct Label {
    pub range: Range<usize>,
    pub text: String,
}

pub struct Fix {
    pub advice: String,
    pub edits: Vec<Edit>,
}

/// A list of these is in the order of the text.
pub struct Edit {
    pub range: Range<usize>,
    pub replacement: String,
}

impl Analysis {
    pub fn new(source: Source) -> Self {
        Self { checked: checked(&source), source }
    }

    pub fn messages(&self) -> impl Iterator<Item = Message> {
        self.checked.diagnostics.iter().map(message)
    }

    /// Each lexeme, comment and pragma, with its class in the page's style sheet.
    pub fn pieces(&self) -> impl Iterator<Item = (Range<usize>, &'static str)> {
        syntax::highlights(&self.source).map(|(span, kind)| (span.range(), page::class(kind)))
    }

    pub fn accepted(&self) -> Option<Accepted<'_>> {
        let Checked { program, facts, .. } = &self.checked;
        Some(Accepted { source: &self.source, program, facts: facts.as_ref()? })
    }
}

impl Accepted<'_> {
    /// Whether it is accepted only because it is read as a draft.
    pub fn needs_fixing(self) -> bool {
        self.source.is_draft() && !repairs(self.source).is_empty()
    }

    /// Its pieces are those of [`Analysis::pieces`].
    pub fn rust(self, style: Style) -> LinkedRust {
        page::linked_rust(self.program, self.facts, self.source, style)
    }

    /// Runs the program as `run --engine evaluator` does, but holds back none of its output.
    ///
    /// `remark` gets what the command would print on standard error. `pulse` is called in each round
    /// of any loop, so that a host with only one thread has a turn while the program computes.
    pub fn run(
        self,
        input: &[u8],
        seed: u64,
        output: impl Write,
        remark: &dyn Fn(String),
        pulse: &dyn Fn(),
    ) -> Result<(), oozly_rt::Error> {
        let context = PassContext::new(self.program, self.facts, self.source);
        let bodies = context.bodies(Route::Evaluated);
        let listings = bodies.iter().map(Body::listing);
        let executable = Executable::new(listings, Observation::Observed, &context, self.source);
        let observer = |_, _| {
            pulse();
            Ok(())
        };
        let listener = |event: Event| {
            remark(event.to_string());
            Ok(())
        };
        let settings = Settings { seed: Some(seed), ..Settings::default() };
        Machine::new(&executable, Some(&observer)).run_with(settings, input, output, &listener)
    }

    /// The page of `show --run`. There is no clock here, so only `max_steps` cuts the run off.
    pub fn page(self, input: Vec<u8>, seed: u64, max_steps: u64) -> String {
        let records = RefCell::new(Vec::new());
        let recorder = Recorder::new(self.program, self.source);
        recorder.run(&input, seed, max_steps, &|record| records.borrow_mut().push(record));
        let records = records.into_inner();
        let recording = Recording { records, input, seed, max_steps, overran: None };
        page::html(self.program, self.facts, self.source, Some(&recording))
    }
}

/// The edits of `oozly2rs fix`, or else the title of the first error that it cannot mend.
pub fn strict_edits(source: &Source) -> Result<Vec<Edit>, String> {
    match corrections(source) {
        Ok((corrections, _)) => Ok(edits(corrections)),
        Err(diagnostics) => {
            let first = diagnostics.iter().find(Diagnostic::is_error);
            Err(first.map(|error| error.title().into()).unwrap_or_default())
        }
    }
}

fn message(diagnostic: Diagnostic) -> Message {
    let label =
        |label: &diagnostic::Label| Label { range: label.span.range(), text: label.text.clone() };
    let fix = |fix: diagnostic::Fix| Fix { advice: fix.advice, edits: edits(fix.edits) };
    Message {
        code: diagnostic.code(),
        is_error: diagnostic.is_error(),
        title: diagnostic.title().into(),
        primary: label(&diagnostic.message.primary),
        related: diagnostic.message.related.iter().map(label).collect(),
        notes: diagnostic.message.notes.clone(),
        fixes: diagnostic.fixes().map(fix).collect(),
        explanation: explain::entry(diagnostic.message.code),
    }
}

fn edits(mut edits: Vec<diagnostic::Edit>) -> Vec<Edit> {
    edits.sort_by_key(|edit| edit.span);
    let public =
        |edit: diagnostic::Edit| Edit { range: edit.span.range(), replacement: edit.replacement };
    edits.into_iter().map(public).collect()
}
