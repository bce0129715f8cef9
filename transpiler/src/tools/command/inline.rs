//! The programs inside a Rust file.

use super::arguments::ReadOptions;
use super::console::Console;
use super::failure::{Failure, Outcome};
use super::origin::Origin;
use crate::front_end::diagnostic::Edit;
use crate::front_end::source::{Dialect, Source, Span, printable};
use crate::tools::embedding::{InlineProgram, programs_in};

/// More lines to choose from than this are not listed.
const LISTED: usize = 12;

pub(super) struct Host {
    pub(super) file: Source,
    /// All of them, or the one that `--line` chooses.
    programs: Vec<InlineProgram>,
}

impl ReadOptions {
    /// Whether `origin` is to be read as Rust.
    pub(super) fn is_rust(&self, origin: &Origin) -> bool {
        let extension = origin.named_file().and_then(|file| file.extension());
        extension.is_some_and(|extension| extension == "rs") && self.guest_options.is_empty()
    }
}

impl Host {
    /// `None` if `origin` is no Rust file.
    pub(super) fn read(origin: &Origin, reading: &ReadOptions) -> Outcome<Option<Self>> {
        if !reading.is_rust(origin) {
            return Ok(None);
        }
        let file = origin.source()?;
        let mut host = Self { programs: programs_in(&file), file };
        // A program may be in a file of any name. Its size is the front end's to complain of.
        let is_program = |file: &Source| !crate::driver::check(&file.clone().draft()).has_errors();
        if host.file.is_too_long() || host.programs.is_empty() && is_program(&host.file) {
            return Ok(None);
        }
        if let Some(line) = reading.line {
            let chosen = host.programs.iter().position(|program| program.lines.contains(&line));
            let chosen =
                chosen.ok_or_else(|| host.no_choice(&format!("no program at line {line}")))?;
            host.programs = vec![host.programs.swap_remove(chosen)];
        }
        if reading.draft {
            let sources = host.programs.iter_mut().map(|program| &mut program.source);
            sources.for_each(|source| *source = source.take().map(Source::draft));
        }
        Ok(Some(host))
    }

    /// For a command that needs one program.
    pub(super) fn only_program(self) -> Outcome<Source> {
        match &self.programs[..] {
            [InlineProgram { source: Some(source), .. }] => Ok(source.clone()),
            [template] => Err(Failure::usage(self.is_template(template))),
            [] => Err(self.no_choice("no `oozly!` program")),
            several => Err(self.no_choice(&format!("{} programs", several.len()))),
        }
    }

    /// For a command that takes every program that can be read. It says which cannot.
    pub(super) fn sources(&self, console: Console) -> impl Iterator<Item = &Source> {
        if self.programs.is_empty() {
            console.advise(&format!("{} has no `oozly!` program", printable(self.file.name())));
        }
        self.programs.iter().filter_map(move |program| {
            if program.source.is_none() {
                console.advise(&self.is_template(program));
            }
            program.source.as_ref()
        })
    }

    /// The file with each program made strict, after showing what is wrong with any.
    pub(super) fn fixed(&self, console: Console) -> Outcome<Vec<u8>> {
        let outcomes = self.sources(console).map(|source| {
            let (edits, warnings) = console.accepted(crate::driver::fix::corrections(source))?;
            console.report(&warnings);
            self.edits_in_file(source, &edits)
        });
        let edits = Vec::from_iter(outcomes).into_iter().collect::<Outcome<Vec<_>>>()?;
        Ok(self.file.edited(&edits.concat()))
    }

    /// Rust's lexer takes part of `/pp*/*/qq*/` for a comment, which a new spelling could leave
    /// open. So the edits are tried first.
    fn edits_in_file(&self, source: &Source, edits: &[Edit]) -> Outcome<Vec<Edit>> {
        let is_rust = |source: &Source| {
            // The bracket on a line of its own shows whether a comment is still open.
            format!("({}\n)", source.text()).parse::<proc_macro2::TokenStream>().is_ok()
        };
        if source.dialect() == Dialect::Tokens && is_rust(source) && !is_rust(&source.after(edits))
        {
            return Err(Failure::usage(format!(
                "{}:{}: once corrected, this program would not get past Rust's lexer; \
                 put spaces round each `*` that multiplies, or use the string form",
                printable(source.name()),
                source.position(0).line
            )));
        }
        let in_file = |edit: &Edit| {
            let [start, end] = [edit.span.start, edit.span.end].map(|at| source.offset_in_file(at));
            Edit::new(Span { start, end }, &edit.replacement)
        };
        Ok(edits.iter().map(in_file).collect())
    }

    fn is_template(&self, program: &InlineProgram) -> String {
        let (name, line) = (printable(self.file.name()), program.lines.start());
        format!("{name}:{line}: only rustc can read this program, which `macro_rules!` fills in")
    }

    /// The file has `what`, in place of one program.
    fn no_choice(&self, what: &str) -> Failure {
        let lines =
            self.programs.iter().take(LISTED).map(|program| program.lines.start().to_string());
        let more = if self.programs.len() > LISTED { ", ..." } else { "" };
        let advice = match Vec::from_iter(lines).join(", ") {
            lines if lines.is_empty() => lines,
            lines => format!("; choose one with `--line N`, where N is one of {lines}{more}"),
        };
        Failure::usage(format!("{} has {what}{advice}", printable(self.file.name())))
    }
}
