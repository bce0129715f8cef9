//! A program that has been read, and whose language is settled.

use super::arguments::ReadOptions;
use super::console::Console;
use super::failure::{Failure, Outcome};
use super::inline::Host;
use super::origin::Origin;
use crate::driver::Translation;
use crate::driver::watching::{self, Refusal};
use crate::front_end::diagnostic::Diagnostics;
use crate::front_end::source::{Source, printable};
use crate::guests::{Guest, OOZLY, unknown_language};
use crate::middle::passes::Route;
use crate::middle::style::Style;
use crate::output::Form;
use crate::tools::evaluator::Executable;

pub(super) struct Input {
    pub(super) source: Source,
    /// `None` for Oozlybub and Murphy.
    pub(super) guest: Option<Guest>,
    /// Whether it is a file that is Oozlybub and Murphy only because nothing says otherwise.
    is_presumed: bool,
}

/// Shows the errors and warnings of each program in `origin`.
pub(super) fn check(origin: &Origin, reading: &ReadOptions, console: Console) -> Outcome {
    let Some(host) = Host::read(origin, reading)? else {
        return Input::read(origin, reading)?.check(console);
    };
    let outcomes = host.sources(console).map(|source| Input::inline(source.clone()).check(console));
    Vec::from_iter(outcomes).into_iter().collect()
}

impl Input {
    pub(super) fn read(origin: &Origin, reading: &ReadOptions) -> Outcome<Self> {
        match Host::read(origin, reading)? {
            Some(host) => host.only_program().map(Self::inline),
            None => Self::new(origin, origin.source()?, reading),
        }
    }

    fn inline(source: Source) -> Self {
        Self { source, guest: None, is_presumed: false }
    }

    pub(super) fn new(origin: &Origin, source: Source, reading: &ReadOptions) -> Outcome<Self> {
        if reading.line.is_some() {
            return Err(Failure::usage("`--line` chooses among the programs in a Rust file"));
        }
        let guest = reading.guest_options.choose(&source)?;
        let source = if reading.draft { source.draft() } else { source };
        let is_own = |extension: &str| ["oozm", OOZLY].contains(&&*extension.to_ascii_lowercase());
        let is_untold = guest.is_none()
            && reading.guest_options.is_empty()
            && !source.extension().is_some_and(is_own);
        let is_file = origin.named_file().is_some();
        match is_untold.then(|| unknown_language(&source, is_file)).flatten() {
            Some(message) => Err(Failure::UnknownLanguage(message)),
            None => Ok(Self { source, guest, is_presumed: is_untold && is_file }),
        }
    }

    /// The same program in a file of another name.
    pub(super) fn copied_to(&self, source: Source) -> Self {
        Self { source, guest: self.guest.clone(), is_presumed: false }
    }

    fn explain_rejection(&self, console: Console) {
        if self.is_presumed {
            console.advise(
                "the file's name tells no language, so it was read as Oozlybub and Murphy; \
                 `--lang` names another",
            );
        }
    }

    /// Refuses a guest, for a `command` that has no meaning in other languages.
    pub(super) fn only_oozly(self, command: &str) -> Outcome<Self> {
        let Some(guest) = &self.guest else { return Ok(self) };
        let (name, language) = (printable(self.source.name()), guest.title());
        Err(Failure::Environment(format!(
            "`{command}` is for Oozlybub and Murphy, and {name} is in {language}"
        )))
    }

    /// A run outside its Rust has no values for a program's `'name`s.
    pub(super) fn warn_of_rust_variables(&self, console: Console) {
        if !self.source.sees_rust_variables() {
            return;
        }
        let program = crate::driver::checked(&self.source).program;
        let variables = program.variables.iter().map(|(_, variable)| variable);
        let mut from_rust = variables.filter(|variable| variable.is_from_rust).peekable();
        if from_rust.peek().is_some() {
            let names = watching::listed(from_rust, &self.source);
            console.warn(&format!(
                "this run has no Rust round it, so these start as any global does: {names}"
            ));
        }
    }

    /// Shows the errors and warnings.
    pub(super) fn check(&self, console: Console) -> Outcome {
        let diagnostics = match &self.guest {
            Some(guest) => guest.check(&self.source),
            None => crate::driver::check(&self.source),
        };
        console.report(&diagnostics);
        let outcome = if diagnostics.has_errors() { Err(Failure::Rejected) } else { Ok(()) };
        outcome.inspect_err(|_| self.explain_rejection(console))
    }

    /// A guest has only one form, whatever the `style`.
    pub(super) fn translate(&self, form: Form, style: Style) -> Result<Translation, Diagnostics> {
        match &self.guest {
            Some(guest) => guest.translate(&self.source, form),
            None => crate::driver::translate_as(&self.source, form, style),
        }
    }

    /// The Rust, after showing the warnings; or the errors.
    pub(super) fn translated(&self, form: Form, style: Style, console: Console) -> Outcome<String> {
        self.rust_of(self.translate(form, style), console)
    }

    /// The same for a whole program that reports assignments to the variables with these `names`.
    pub(super) fn watched(self, names: &[String], console: Console) -> Outcome<String> {
        let input = self.only_oozly("--watch")?;
        let translation = watching::translate(&input.source, Form::Program, names);
        let translation = translation.map_err(|refusal| input.refused(refusal, console))?;
        input.rust_of(Ok(translation), console)
    }

    /// The same again, for the evaluator. There need be no `names`.
    pub(super) fn evaluated(self, names: &[String], console: Console) -> Outcome<Executable> {
        let input = self.only_oozly("--watch")?;
        input.warn_of_rust_variables(console);
        let checked = watching::checked_for_watching(&input.source, names);
        let (program, facts, warnings) =
            checked.map_err(|refusal| input.refused(refusal, console))?;
        console.report(&warnings);
        // The tuned passes would drop assignments that are to be reported.
        let route = if names.is_empty() { Route::Evaluated } else { Route::Plain };
        Ok(Executable::by_route(route, &program, &facts, &input.source))
    }

    fn refused(&self, refusal: Refusal, console: Console) -> Failure {
        match refusal {
            Refusal::Rejected(errors) => {
                console.report(&errors);
                self.explain_rejection(console);
                Failure::Rejected
            }
            Refusal::Unknown(name) => Failure::usage(name.to_string()),
        }
    }

    fn rust_of(
        &self,
        translation: Result<Translation, Diagnostics>,
        console: Console,
    ) -> Outcome<String> {
        let translation =
            console.accepted(translation).inspect_err(|_| self.explain_rejection(console))?;
        console.report(&translation.warnings);
        Ok(translation.rust)
    }
}
