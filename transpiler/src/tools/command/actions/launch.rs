//! `build` and `run`.

use std::convert::Infallible;
use std::env::consts::EXE_EXTENSION;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use crate::guests::{Engine, Guest};
use crate::middle::style::Style;
use crate::output::Form;
use crate::tools::command::arguments::{Compile, ProgramOptions, ReadOptions};
use crate::tools::command::console::Console;
use crate::tools::command::failure::{Doing, Failure, Outcome};
use crate::tools::command::generated;
use crate::tools::command::input::Input;
use crate::tools::command::origin::Origin;
use crate::tools::command::output::{self, FileKind};
use crate::tools::command::toolchain::compiler::Compiler;
use crate::tools::command::toolchain::progress::Progress;
use crate::tools::command::toolchain::runtime::Extent;
use crate::tools::evaluator::Machine;

const EVALUATOR_ADVICE: &str = "`run --engine evaluator` needs no build";

/// What `run` and `build` take.
enum Buildable<'a> {
    Rust(&'a Path),
    Program(Input),
}

impl<'a> Buildable<'a> {
    fn read(origin: &'a Origin, reading: &ReadOptions) -> Outcome<Self> {
        match origin.named_file().filter(|_| reading.is_rust(origin) && reading.line.is_none()) {
            Some(file) => Ok(Self::Rust(file)),
            None => Input::read(origin, reading).map(Self::Program),
        }
    }

    /// The executable in the cache, and the compiler that keeps it there.
    fn compile(self, watched: &[String], console: Console) -> Outcome<(PathBuf, Compiler)> {
        match self {
            Self::Rust(_) if !watched.is_empty() => {
                Err(Failure::usage("`--watch` needs the program itself, and not its Rust"))
            }
            Self::Rust(file) => {
                generated::vet(&Origin::File(file.into()).source()?, console)?;
                let compiler = Compiler::new(Extent::WithGuests, Progress::on(console))?;
                Ok((compiler.build_file(file)?, compiler))
            }
            Self::Program(input) => {
                // A wrong program is reported as that, even where there is no toolchain.
                let extent = if input.guest.is_some() { Extent::WithGuests } else { Extent::Core };
                let has_evaluator = input.guest.as_ref().is_none_or(Guest::has_evaluator);
                let advice = has_evaluator.then_some(EVALUATOR_ADVICE);
                input.warn_of_rust_variables(console);
                let rust = match watched {
                    [] => input.translated(Form::Program, Style::Tuned, console)?,
                    names => input.watched(names, console)?,
                };
                let built = Compiler::new(extent, Progress { console, advice })
                    .and_then(|compiler| Ok((compiler.build_generated(&rust)?, compiler)));
                built.map_err(|failure| failure.with_advice(advice))
            }
        }
    }
}

pub(crate) fn build(
    Compile { file, watch }: Compile,
    output: Option<PathBuf>,
    reading: &ReadOptions,
    console: Console,
) -> Outcome {
    let origin = reading.origin(file)?;
    // With the folder, a stem of `-` is not standard output.
    let output = output.or_else(|| Some(Path::new(".").join(origin.named_file()?.file_stem()?)));
    let output = output.ok_or_else(|| {
        Failure::usage("this program has no file name, so the executable needs one: -o EXE")
    })?;
    let output = &output::executable_name(&output, EXE_EXTENSION);
    output::keep_apart(&origin, output)?;
    let (executable, _compiler) = Buildable::read(&origin, reading)?.compile(&watch, console)?;
    let contents = std::fs::read(&executable).doing("read", &executable)?;
    output::write(output, &contents, FileKind::Executable, console)
}

pub(crate) fn run(
    Compile { file, watch }: Compile,
    engine: Engine,
    options: ProgramOptions,
    reading: &ReadOptions,
    console: Console,
) -> Outcome<ExitCode> {
    let origin = reading.origin(file)?;
    let program = Buildable::read(&origin, reading)?;
    if let Buildable::Program(Input { source, guest: Some(guest), .. }) = &program
        && watch.is_empty()
        && let Some(evaluated) = guest.for_evaluator(source, engine)
    {
        console.report(&evaluated.diagnostics);
        if evaluated.diagnostics.has_errors() {
            return Err(Failure::Rejected);
        }
        return Ok(evaluated.main(options.into_arguments()));
    }
    if engine == Engine::Evaluator {
        return match program {
            Buildable::Program(input) if input.guest.is_none() || !watch.is_empty() => {
                let executable = input.evaluated(&watch, console)?;
                Ok(Machine::new(&executable, None).main(options.into_arguments()))
            }
            _ => Err(Failure::usage(
                "`--engine evaluator` is for programs in Oozlybub and Murphy, Brainfuck, Spoon \
                 and You are Reading the Name of this Esolang",
            )),
        };
    }
    let (executable, compiler) = program.compile(&watch, console)?;
    let mut command = Command::new(&executable);
    command.args(options.into_arguments());
    match become_process(&mut command, compiler).doing("run", &executable)? {}
}

/// On Unix, signals and the exit status are then the program's own, and the cache's lock is let go.
fn become_process(command: &mut Command, compiler: Compiler) -> io::Result<Infallible> {
    #[cfg(unix)]
    if !compiler.is_temporary() {
        return Err(std::os::unix::process::CommandExt::exec(command));
    }
    let status = command.status()?;
    drop(compiler);
    // On Windows a crash is a status of 32 bits, which an `ExitCode` cannot hold.
    std::process::exit(status.code().ok_or_else(|| io::Error::other(status.to_string()))?)
}
