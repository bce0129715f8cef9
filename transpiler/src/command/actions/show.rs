//! `oozly2rs show`

use std::io::{self, Read, Seek, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use crate::Checked;
use crate::command::arguments::{ReadOptions, Show};
use crate::command::console::Console;
use crate::command::failure::{Doing, Failure, Outcome, shown};
use crate::command::files;
use crate::command::input::Input;
use crate::command::origin::Origin;
use crate::command::output::{self, FileKind};
use crate::command::toolchain::compiler::Compiler;
use crate::command::toolchain::progress;
use crate::command::toolchain::runtime::Extent;
use crate::page::{self, Recording};
use crate::source::limits;

/// A few steps on enormous numbers can take any time at all.
const TIME_LIMIT: Duration = Duration::from_secs(20);

pub(crate) fn page(show: Show, reading: &ReadOptions, console: Console) -> Outcome {
    let origin = reading.origin(show.file.clone())?;
    let beside = || Some(origin.named_file()?.with_extension("html"));
    let output = show.output.clone().or_else(beside);
    let output = output.ok_or_else(|| {
        Failure::usage("this program has no file name, so the page needs one: -o PAGE")
    })?;
    output::keep_apart(&origin, &output)?;
    let input = program_input(&show, &origin, &output)?;

    let shown_program = Input::read(&origin, reading)?.only_oozly("show")?;
    let source = &shown_program.source;
    let Checked { program, facts, diagnostics } = crate::front_end(source);
    console.report(&diagnostics);
    let facts = facts.ok_or(Failure::Rejected)?;

    let mut recording = None;
    if show.run {
        shown_program.warn_of_rust_variables(console);
        let compiler = Compiler::new(Extent::Core, console)?;
        let executable = compiler.build_recorder(&page::recorder(&program, source))?;
        let run = || record(&executable, input, &show).doing("run", &executable);
        recording = Some(progress::showing(console, "recording the run", run)?);
    }
    let html = page::html(&program, &facts, source, recording.as_ref());
    output::write(&output, html.as_bytes(), FileKind::Text, console)?;
    if show.output.is_none() {
        console.note(&format!("wrote {}", shown(&output)));
    }
    Ok(())
}

fn program_input(show: &Show, program: &Origin, output: &Path) -> Outcome<Vec<u8>> {
    let Some(path) = &show.input else { return Ok(Vec::new()) };
    if files::is_standard_stream(path) && matches!(program, Origin::File(file) if file == path) {
        return Err(Failure::usage("the program and its input cannot both be standard input"));
    }
    output::keep_apart(&Origin::File(path.clone()), output).map_err(|_| {
        Failure::usage(format!("the output {} would overwrite the input", shown(output)))
    })?;
    let input = files::read(path)?;
    if input.len() > limits::SOURCE_BYTES {
        let limit = limits::SOURCE_BYTES >> 20;
        return Err(Failure::usage(format!(
            "{} is too long for a recorded run: the limit is {limit} MiB",
            shown(path)
        )));
    }
    Ok(input)
}

fn record(
    executable: &Path,
    input: Vec<u8>,
    &Show { seed, max_steps, .. }: &Show,
) -> io::Result<Recording> {
    let mut given = tempfile::tempfile()?;
    given.write_all(&input)?;
    given.rewind()?;
    let mut command = Command::new(executable);
    command.args([format!("--seed={seed}"), format!("--max-steps={max_steps}")]);
    let _leash = crate::command::toolchain::leash::Leash::on(&mut command);
    // What it says there about negative numbers is in its steps too.
    let mut child = command.stdin(given).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;

    let mut pipe = child.stdout.take().expect("it is piped");
    let (reading, finished) = mpsc::channel::<()>();
    let reader = thread::spawn(move || {
        let (mut records, _reading) = (String::new(), reading);
        pipe.read_to_string(&mut records).map(|_| records)
    });
    let overran = (finished.recv_timeout(TIME_LIMIT) == Err(mpsc::RecvTimeoutError::Timeout))
        .then_some(TIME_LIMIT);
    if overran.is_some() {
        child.kill()?;
    }
    let status = child.wait()?;
    if !status.success() && overran.is_none() {
        return Err(io::Error::other(status.to_string()));
    }
    let records = reader.join().expect("reading does not panic")?;
    Ok(Recording { records, input, seed, max_steps, overran })
}
