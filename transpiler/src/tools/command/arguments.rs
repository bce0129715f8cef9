//! The command line, and its help.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;

use super::console::Console;
use super::languages::GuestOptions;
use crate::guests::Engine;
use crate::middle::style::Comments;

const EXAMPLES: &str = "\
Examples:
  oozly2rs run prog.oozm                Translate, compile and run
  oozly2rs run --draft prog.oozm        The same, with plain parens and repeated names
  oozly2rs run prog.oozm --watch all    The same, reporting each assignment
  oozly2rs run prog.oozm --engine evaluator
                                        Run at once, more slowly, and with no Rust toolchain
  oozly2rs run -e 'dynast(1) <-> write 65'
  oozly2rs prog.oozm > prog.rs          Translate to Rust that is meant to be read
  oozly2rs -O prog.oozm > prog.rs       Translate to Rust that is meant to be fast
  rustc -O prog.rs $(oozly2rs flags)    Compile either yourself
  oozly2rs build prog.oozm              Make the executable `prog`
  oozly2rs fix --write prog.oozm        Make a draft a strict program
  oozly2rs show prog.oozm --run         Make prog.html, to explore it and step through a run
  oozly2rs src/main.rs --line 12        Translate the program in an `oozly!` at that line
  oozly2rs explain type-mismatch        Read about a kind of message
  oozly2rs new prog prog.oozm           Make a Cargo project
  oozly2rs languages                    List the guest languages; `--help` has their options

Exit status:
  0  Translated; or the program halted, or its output pipe was closed
  1  The program was rejected
  2  Wrong usage, an unreadable or unwritable file, or no Rust toolchain
  3  The program faulted, or its input or output failed
  4  The program reached its --max-dynasts

Environment:
  OOZLY_CACHE_DIR  Where the compiled runtime and programs are kept
  OOZLY_CACHE_MIB  How large that cache may grow [default: 256]";

/// Translates Oozlybub and Murphy to readable Rust, and runs it
#[derive(Parser)]
#[command(name = "oozly2rs", bin_name = "oozly2rs", version, after_help = EXAMPLES)]
#[command(arg_required_else_help = true)]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub(super) action: Option<Action>,
    #[command(flatten)]
    pub(super) translate: Translate,
    /// How to word errors and warnings
    #[arg(long, global = true, value_name = "FORMAT", default_value = "human")]
    pub(super) message_format: Console,
    #[command(flatten)]
    pub(super) reading: ReadOptions,
}

/// Where a program comes from if not from a file, and how it is to be read.
#[derive(Args)]
pub(super) struct ReadOptions {
    /// Take this text as the program, in place of FILE
    #[arg(short, long, global = true, value_name = "PROGRAM", allow_hyphen_values = true)]
    pub(super) eval: Option<OsString>,
    /// Accept plain parens, repeated spellings and quoted characters, as `fix` would mend them
    #[arg(long, global = true)]
    pub(super) draft: bool,
    /// In a Rust file, take only the `oozly!` program that is at line N
    #[arg(long, global = true, value_name = "N")]
    pub(super) line: Option<u32>,
    #[command(flatten)]
    pub(super) guest_options: GuestOptions,
}

#[derive(Args)]
pub(super) struct Translate {
    /// The program to translate, or - for standard input
    pub(super) file: Option<PathBuf>,
    /// Write to OUT, whole or not at all
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// Write items for `mod` or `include!`, with no `main`
    #[arg(long)]
    pub(super) module: bool,
    /// Write the tuned form, which `run` and `build` use: for running, and not for reading
    #[arg(short = 'O', long, visible_alias = "optimize")]
    pub(super) optimise: bool,
    /// Which comments to write [default: all]
    #[arg(long, value_name = "WHICH")]
    pub(super) comments: Option<Comments>,
    /// The language to translate to; `oozly` compiles Brainfuck to Oozlybub and Murphy
    #[arg(long, value_name = "LANGUAGE", default_value = "rust", hide_short_help = true)]
    pub(super) emit: Emitted,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub(super) enum Emitted {
    /// From any language to Rust
    Rust,
    /// From Brainfuck to Oozlybub and Murphy
    Oozly,
}

/// What `run` and `build` have in common.
#[derive(Args)]
pub(super) struct Compile {
    /// A program, a generated .rs file, or - for standard input
    pub(super) file: Option<PathBuf>,
    /// Report each assignment to a variable on standard error: any spelling of its name, or `all`
    #[arg(long, value_name = "NAME")]
    pub(super) watch: Vec<String>,
}

/// Every built program takes these too. A guest's takes only the seed.
#[derive(Args)]
#[command(next_help_heading = "Options of the program")]
pub(super) struct ProgramOptions {
    /// Make the random numbers of `,then` repeatable
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Stop, with status 4, if more than N dynasts are due to run
    #[arg(long, value_name = "N")]
    max_dynasts: Option<u64>,
    /// Report each dynast started or created, on standard error
    #[arg(long)]
    trace: bool,
    /// Arguments that the program gets as they are
    #[arg(last = true)]
    args: Vec<OsString>,
}

impl ProgramOptions {
    pub(super) fn into_arguments(self) -> Vec<OsString> {
        let options = [
            self.seed.map(|seed| format!("--seed={seed}")),
            self.max_dynasts.map(|limit| format!("--max-dynasts={limit}")),
            self.trace.then(|| "--trace".into()),
        ];
        options.into_iter().flatten().map(OsString::from).chain(self.args).collect()
    }
}

#[derive(Args)]
pub(super) struct Fix {
    /// Programs, or - for standard input; several need --write or --check
    #[arg(value_name = "FILE")]
    pub(super) files: Vec<PathBuf>,
    /// Replace each file, and print nothing
    #[arg(long, conflicts_with = "eval")]
    pub(super) write: bool,
    /// Change nothing; name each file that would change, and exit with status 1 if any would
    #[arg(long, conflicts_with = "write")]
    pub(super) check: bool,
}

#[derive(Args)]
pub(super) struct Show {
    /// The program, or - for standard input
    pub(super) file: Option<PathBuf>,
    /// The page to write [default: FILE with the extension .html]
    #[arg(short, long, value_name = "PAGE")]
    pub(super) output: Option<PathBuf>,
    /// Record a run of the program in the page
    #[arg(long)]
    pub(super) run: bool,
    /// What that run reads, or - for standard input [default: nothing]
    #[arg(long, value_name = "FILE", requires = "run")]
    pub(super) input: Option<PathBuf>,
    /// The seed for the random numbers of `,then`
    #[arg(long, value_name = "N", default_value_t = 0, requires = "run")]
    pub(super) seed: u64,
    /// Cut the run off after N steps
    #[arg(long, value_name = "N", default_value_t = 100_000, requires = "run")]
    pub(super) max_steps: u64,
}

#[derive(Subcommand)]
pub(super) enum Action {
    /// Compile a program and run it
    #[command(
        after_help = "Example:\n  oozly2rs run loop.oozm --max-dynasts 500 --trace --watch count"
    )]
    Run {
        #[command(flatten)]
        compile: Compile,
        /// Whether the program is built, or evaluated at once
        #[arg(long, default_value = "auto")]
        engine: Engine,
        #[command(flatten)]
        options: ProgramOptions,
    },
    /// Compile a program to an executable
    #[command(after_help = "Example:\n  oozly2rs build prog.oozm && ./prog --help")]
    Build {
        #[command(flatten)]
        compile: Compile,
        /// The executable to write [default: FILE's name without its extension, in this folder]
        #[arg(short, long, value_name = "EXE")]
        output: Option<PathBuf>,
    },
    /// Report the errors and warnings in programs
    #[command(after_help = "Example:\n  oozly2rs check *.oozm")]
    Check {
        /// Programs, or - for standard input
        #[arg(value_name = "FILE")]
        files: Vec<PathBuf>,
    },
    /// Make a draft a strict program: respell names, correct parens, and replace quotes
    #[command(after_help = "Example:\n  oozly2rs fix --write draft.oozm")]
    Fix(Fix),
    /// Show a program's streams, variables and grouping; or explain a message's code
    #[command(
        after_help = "Examples:\n  oozly2rs explain --dot prog.oozm | dot -Tsvg > names.svg\n  oozly2rs explain undeclared-name"
    )]
    Explain {
        /// The program, - for standard input, or the code of a message
        #[arg(value_name = "FILE|CODE")]
        file: Option<PathBuf>,
        /// Draw each variable's minimal DFA, for Graphviz
        #[arg(long)]
        dot: bool,
    },
    /// Write a web page that links a program's source, its Rust and a run
    #[command(
        after_help = "Example:\n  oozly2rs show prog.oozm --run --input words.txt -o prog.html"
    )]
    Show(Show),
    /// Serve an editor by the Language Server Protocol, on standard input and output
    #[command(after_help = "Example, for an editor's settings:\n  oozly2rs lsp --draft")]
    Lsp {
        /// Some editors say this; there is no other way to serve
        #[arg(long, hide = true)]
        stdio: bool,
        /// The editor's process, with which the server is to end
        #[arg(long = "clientProcessId", value_name = "ID", hide = true)]
        editor: Option<i32>,
    },
    /// Print the flags with which rustc compiles a generated file
    #[command(after_help = "Example:\n  rustc -O prog.rs $(oozly2rs flags)")]
    Flags {
        /// The Rust edition to compile as
        #[arg(long, default_value = "2024", value_parser = ["2018", "2021", "2024"])]
        edition: String,
    },
    /// Lay out a Cargo project that builds without this tool
    #[command(
        after_help = "Example:\n  oozly2rs new prog prog.oozm && cd prog && cargo run --release\n\n\
        The project has a copy of the runtime. Any crate can use that: cargo add --path prog/oozly-rt"
    )]
    New {
        /// The project's folder, which must be new or empty
        dir: PathBuf,
        /// The program, or the Rust that was made from it, or - for standard input
        file: Option<PathBuf>,
        /// Write the tuned form: for running, and not for reading
        #[arg(short = 'O', long, visible_alias = "optimize")]
        optimise: bool,
    },
    /// List the languages, with their file extensions and options
    Languages,
    /// Print the script with which a shell completes this command's arguments
    #[command(after_help = "Example:\n  source <(oozly2rs completions bash)")]
    Completions {
        /// The shell to write for
        shell: Shell,
    },
    /// Print the manual page
    #[command(after_help = "Example:\n  oozly2rs man | man -l -")]
    Man,
}
