//! The guest languages, behind the feature `guests`. Nothing about Oozlybub and Murphy depends on them.
//!
//! ```
//! use oozly2rs::guests::Guest;
//! use oozly2rs::{Form, Source};
//!
//! let source = Source::new("cat.b", ",[.,]");
//! let guest = Guest::choose(&source, &[("cell-bits", "16")])?.expect("`.b` is Brainfuck");
//! assert!(guest.translate(&source, Form::Program)?.rust.contains("while tape[0] != 0"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The Rust needs the feature `guests` of `oozly-rt`.

mod befunge;
pub(crate) mod brainfuck;
mod linguine;
mod muriel;
mod obcode;
mod reading;
mod snusp;
mod spoon;
mod thue;
mod unlambda;
mod whenever;

mod brackets;
mod choice;
mod decimal;
#[cfg(feature = "command")]
mod evaluation;
mod grid;
#[cfg(feature = "command")]
mod guess;
mod rust;
mod scanner;
mod script;
mod settings;
mod tape;

use proc_macro2::TokenStream;
use quote::quote;

use crate::driver::Translation;
use crate::front_end::diagnostic::{Diagnostics, Message, Report};
use crate::front_end::source::Source;
use crate::output;
use crate::output::Form;
pub use choice::Refusal;
use choice::Resemblance;
#[cfg(feature = "command")]
pub(crate) use choice::{LANGUAGE_OPTION, OOZLY};
#[cfg(feature = "command")]
pub(crate) use evaluation::Engine;
#[cfg(feature = "command")]
use evaluation::Evaluation;
#[cfg(feature = "command")]
pub(crate) use guess::unknown_language;
use rust::Rust;
use script::Script;
pub(crate) use settings::Setting;
use settings::Settings;
#[cfg(feature = "command")]
pub(crate) use settings::Values;

/// Every guest. The command's options and lists, the macro and build scripts all work from this.
pub(crate) const LANGUAGES: &[&Language] = &[
    &brainfuck::LANGUAGE,
    &spoon::LANGUAGE,
    &reading::LANGUAGE,
    &muriel::LANGUAGE,
    &obcode::LANGUAGE,
    &obcode::BINARY,
    &befunge::LANGUAGE,
    &snusp::LANGUAGE,
    &snusp::BLOATED,
    &unlambda::LANGUAGE,
    &thue::LANGUAGE,
    &whenever::LANGUAGE,
    &linguine::LANGUAGE,
];

/// Statements in one translation. rustc takes a millisecond or more for each.
const STATEMENTS: usize = 250_000;

/// All that the tool knows of a guest.
pub(crate) struct Language {
    /// What `--lang` calls it.
    pub(crate) name: &'static str,
    pub(crate) title: &'static str,
    pub(crate) extensions: &'static [&'static str],
    pub(crate) settings: &'static [&'static dyn Setting],
    /// What its Rust may import: paths below `oozly_rt::guests`, each with the names there.
    imports: &'static [(&'static str, &'static [&'static str])],
    /// Needed only where another language has the same extension.
    resemblance: Option<fn(&Source) -> Resemblance>,
    /// Reports every mistake. What it gives is used only if there was no error.
    parse: fn(&Source, &Settings, &mut Report) -> Box<dyn Parsed>,
}

/// A program in which nothing is left to go wrong.
trait Parsed {
    /// About how many statements its Rust has, if nothing else keeps that within [`STATEMENTS`].
    fn size(&self) -> usize {
        0
    }

    /// Why rustc could not take its nesting, if nothing else sees to that.
    fn too_deep(&self) -> Option<Message> {
        None
    }

    /// Adds the function `run`, and all that it needs.
    fn emit(&self, rust: &mut Rust);

    /// How to run it without rustc, in a language that has a way.
    #[cfg(feature = "command")]
    fn evaluation(&self) -> Option<Evaluation<'_>> {
        None
    }
}

/// A program that does nothing.
impl Parsed for () {
    fn emit(&self, rust: &mut Rust) {
        rust.run(quote!(Ok(())));
    }
}

/// A guest language, with its options.
#[derive(Clone)]
pub struct Guest {
    language: &'static Language,
    settings: Settings,
}

impl Guest {
    /// The language's name in full.
    pub fn title(&self) -> &'static str {
        self.language.title
    }

    /// The errors and warnings about a program.
    pub fn check(&self, source: &Source) -> Diagnostics {
        self.front_end(&Script::new(source)).1
    }

    /// Translates a program. The same source always gives the same Rust. A [`Form::Module`] has
    /// `pub fn program()`, and no `Globals`.
    ///
    /// # Errors
    ///
    /// If the program is rejected: its errors, with any warnings among them.
    pub fn translate(&self, source: &Source, form: Form) -> Result<Translation, Diagnostics> {
        let script = Script::new(source);
        let (program, diagnostics) = self.front_end(&script);
        if diagnostics.has_errors() {
            return Err(diagnostics);
        }
        let rust = output::file(source, self.title(), form, None, &[], None, |runtime, output| {
            Rust::new(self.language, &script.program, output).finish(&*program, form, runtime)
        });
        Ok(Translation { rust, warnings: diagnostics })
    }

    /// As [`embedding::module`](crate::embedding::module), and like it only for the macros.
    #[doc(hidden)]
    pub fn module(&self, source: &Source, runtime: &TokenStream) -> (TokenStream, Diagnostics) {
        let script = Script::new(source);
        let (program, diagnostics) = self.front_end(&script);
        let mut items = TokenStream::new();
        let imports = Rust::new(self.language, &script.program, &mut items).finish(
            &*program,
            Form::Module,
            runtime,
        );
        (quote!(#imports #items), diagnostics)
    }

    /// Parses and checks the program. If it is rejected, a program that does nothing takes its place.
    fn front_end(&self, script: &Script) -> (Box<dyn Parsed>, Diagnostics) {
        let mut report = Report::default();
        let mut program = self.parse(&script.program, &mut report);
        if let Some(message) = excess(&*program, &script.program) {
            report.add(message);
        }
        if report.has_errors() {
            program = Box::new(());
        }
        (program, script.diagnostics(report))
    }

    /// As [`Self::front_end`], but a program is not rejected for being too much for rustc.
    fn parse(&self, source: &Source, report: &mut Report) -> Box<dyn Parsed> {
        if let Some(message) = source.too_long() {
            report.add(message);
            return Box::new(());
        }
        let program = (self.language.parse)(source, &self.settings, report);
        if report.has_errors() { Box::new(()) } else { program }
    }
}

/// Why `program` is too much to translate, if it is.
fn excess(program: &dyn Parsed, source: &Source) -> Option<Message> {
    let size = program.size();
    let message = program.too_deep().or_else(|| {
        let what = format!("the program would be about {size} statements of Rust");
        (size > STATEMENTS)
            .then(|| Message::limit(source.character_at(0), &what, STATEMENTS, "statements"))
    })?;
    #[cfg(feature = "command")]
    if program.evaluation().is_some() {
        return Some(
            message.note("that is too much for rustc, but `oozly2rs run` can evaluate it"),
        );
    }
    Some(message)
}
