//! The `oozly2rs` command: a thin caller of the front end, with the files, processes and terminals
//! that that leaves out. It is public for this workspace's binaries alone.
#![allow(
    clippy::disallowed_methods,
    clippy::disallowed_types,
    reason = "files, processes and the terminal are its job"
)]

mod actions;
mod arguments;
mod console;
mod destination;
mod failure;
mod files;
mod generated;
mod inline;
mod input;
mod languages;
mod origin;
mod output;
mod toolchain;
mod usage;

use std::path::Path;
use std::process::ExitCode;

use crate::guests::brainfuck;
use crate::middle::style::{Comments, Style};
use crate::output::Form;
use crate::tools::lsp;
use actions::{explain, fix, launch, project, show};
use arguments::{Action, Arguments, Emitted, ReadOptions, Translate};
use console::Console;
use failure::{Doing, Outcome};
use input::Input;
use output::FileKind;
use toolchain::compiler::Compiler;
use toolchain::progress::Progress;
use toolchain::runtime::Extent;

/// Tokens and syntax trees are all small allocations, on which the system's allocator would spend
/// half of a translation.
#[cfg(target_os = "linux")]
pub use mimalloc::MiMalloc as Allocator;
#[cfg(not(target_os = "linux"))]
pub use std::alloc::System as Allocator;

/// Does what the process's arguments ask.
pub fn main() -> ExitCode {
    let Arguments { action, translate: translation, message_format: console, reading } =
        usage::arguments();
    let reading = &reading;
    let outcome = match action {
        None => translate(translation, reading, console),
        Some(Action::Check { files }) => {
            let check = |origin: &_| input::check(origin, reading, console);
            return console.worst_status(reading.origins(files), check).into();
        }
        Some(Action::Fix(fix)) => return fix::all(fix, reading, console).into(),
        Some(Action::Run { compile, engine, options }) => {
            match launch::run(compile, engine, options, reading, console) {
                Ok(status) => return status,
                Err(failure) => Err(failure),
            }
        }
        Some(Action::Build { compile, output }) => launch::build(compile, output, reading, console),
        Some(Action::Explain { file, dot }) => reading
            .origin(file)
            .and_then(|origin| explain::program_or_code(&origin, dot, reading, console)),
        Some(Action::Show(show)) => show::page(show, reading, console),
        Some(Action::Lsp { editor, .. }) => {
            let guest_options = reading.guest_options.given().to_vec();
            let settings = lsp::Settings { is_draft: reading.draft, guest_options };
            return lsp::serve(settings, editor).into();
        }
        Some(Action::Flags { edition }) => flags(&edition, console),
        Some(Action::New { dir, file, optimise }) => {
            let style = if optimise { Style::Tuned } else { Style::default() };
            reading
                .origin(file)
                .and_then(|origin| project::create(&dir, &origin, style, reading, console))
        }
        Some(Action::Languages) => console::print(languages::table().as_bytes()),
        Some(Action::Completions { shell }) => console::print(&usage::completions(shell)),
        Some(Action::Man) => usage::manual_page()
            .doing("write", Path::new("the manual page"))
            .and_then(|page| console::print(&page)),
    };
    console.status(outcome).into()
}

fn translate(
    Translate { file, output, module, optimise, comments, emit }: Translate,
    reading: &ReadOptions,
    console: Console,
) -> Outcome {
    let (origin, output) = (reading.origin(file)?, output.unwrap_or_else(|| "-".into()));
    output::keep_apart(&origin, &output)?;
    let form = if module { Form::Module } else { Form::Program };
    let style = if optimise { Style::Tuned } else { Style::Plain(comments.unwrap_or_default()) };
    let text = match emit {
        Emitted::Rust => {
            let mut input = Input::read(&origin, reading)?;
            if comments.is_some_and(|comments| comments != Comments::All) {
                input = input.only_oozly("--comments")?;
            }
            input.translated(form, style, console)?.into()
        }
        Emitted::Oozly => console
            .accepted(brainfuck::to_oozly(&reading.guest_options.read_brainfuck(&origin)?))?,
    };
    output::write(&output, &text, FileKind::Text, console)
}

fn flags(edition: &str, console: Console) -> Outcome {
    let flags = Compiler::new(Extent::WithGuests, Progress::on(console))?.flags(edition)?;
    if flags.iter().any(|flag| flag.to_string_lossy().contains(char::is_whitespace)) {
        console.warn("a shell will split these flags at the space in the cache's path; move it with OOZLY_CACHE_DIR");
    }
    console::print(&[flags.join(" ".as_ref()).as_encoded_bytes(), b"\n"].concat())
}
