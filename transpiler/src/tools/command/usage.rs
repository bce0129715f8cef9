//! The rules of the command line that clap cannot state, and the documents that it can write.

use std::env;
use std::io;
use std::path::Path;

use clap::error::ErrorKind;
use clap::{Arg, CommandFactory, Parser};
use clap_complete::Shell;
use clap_mangen::Man;

use super::arguments::{Arguments, Emitted, Translate};
use super::failure::shown;
use crate::middle::style::Comments;

const NAME: &str = "oozly2rs";

/// Exits on `--help` and on wrong usage.
pub(super) fn arguments() -> Arguments {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        if error.use_stderr() {
            env::args_os().nth(1).inspect(|first| refuse_misspelt_command(first.as_ref()));
        }
        error.exit()
    });
    let Translate { file, output, module, optimise, comments, emit } = &arguments.translate;
    file.iter().for_each(|file| refuse_misspelt_command(file));
    // clap can forbid every option before a command, but `--message-format` belongs there too.
    let shapes_rust = *module || *optimise || comments.is_some();
    if arguments.action.is_some()
        && (file.is_some() || output.is_some() || shapes_rust || *emit != Emitted::Rust)
    {
        let complaint = "FILE, --output, --module, --optimise, --comments and --emit are for translating, and cannot come before a command";
        refuse(ErrorKind::ArgumentConflict, complaint);
    }
    if shapes_rust && *emit != Emitted::Rust {
        refuse(
            ErrorKind::ArgumentConflict,
            "only Rust can be a --module, or take --optimise or --comments",
        );
    }
    if *optimise && comments.is_some_and(|comments| comments != Comments::None) {
        refuse(
            ErrorKind::ArgumentConflict,
            "the tuned form of --optimise has no --comments; the plain form is the one to read",
        );
    }
    arguments
}

fn refuse(kind: ErrorKind, complaint: &str) -> ! {
    Arguments::command().error(kind, complaint).exit()
}

/// To clap, any word that is not a command is the file to translate.
fn refuse_misspelt_command(word: &Path) {
    if word.symlink_metadata().is_ok() {
        return;
    }
    let command = Arguments::command();
    let names = command.get_subcommands().map(clap::Command::get_name).chain(["help"]);
    if let Some(name) = nearest(word, names) {
        let complaint =
            format!("`{}` is neither a command nor a file; did you mean `{name}`?", shown(word));
        refuse(ErrorKind::InvalidSubcommand, &complaint);
    }
}

/// The one of `names` that `word` is a slip for, if it is not one of them itself.
pub(super) fn nearest<'a>(word: &Path, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let word = word.to_str().filter(|word| !word.starts_with('-') && !word.contains(['.', '/']))?;
    let (distance, name) = names.map(|name| (strsim::osa_distance(name, word), name)).min()?;
    (1..=1 + name.len() / 6).contains(&distance).then_some(name)
}

pub(super) fn completions(shell: Shell) -> Vec<u8> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), NAME, &mut script);
    script
}

/// One page, with a section for each command.
pub(super) fn manual_page() -> io::Result<Vec<u8>> {
    let (mut command, mut page) = (Arguments::command().disable_help_subcommand(true), Vec::new());
    command.build();
    let whole = Man::new(command.clone());
    whole.render_title(&mut page)?;
    whole.render_name_section(&mut page)?;
    whole.render_synopsis_section(&mut page)?;
    whole.render_options_section(&mut page)?;
    let hide_shared = |option: Arg| {
        let is_shared = option.is_global_set() || option.get_id() == "help";
        option.hide(is_shared)
    };
    page.extend(b".SH COMMANDS\n");
    for subcommand in command.get_subcommands() {
        let name = format!("{NAME} {}", subcommand.get_name());
        let (part, mut text) = (Man::new(subcommand.clone().mut_args(hide_shared)), Vec::new());
        part.render_synopsis_section(&mut text)?;
        part.render_description_section(&mut text)?;
        part.render_options_section(&mut text)?;
        page.extend(format!(".SS {name}\n").as_bytes());
        // The headings of a page of its own would end this section.
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        page.extend(lines.flat_map(|line| if line.starts_with(b".SH") { b".PP\n" } else { line }));
    }
    // The examples, statuses and variables are laid out already.
    let after_help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    for (heading, body) in after_help.split("\n\n").filter_map(|section| section.split_once(":\n"))
    {
        let (heading, body) =
            (heading.to_uppercase(), body.replace('-', r"\-").replace('\'', r"\(aq"));
        page.extend(format!(".SH \"{heading}\"\n.nf\n{body}\n.fi\n").as_bytes());
    }
    Ok(page)
}
