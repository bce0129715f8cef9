//! `oozly2rs show`

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{panic, thread};

use crate::driver::Checked;
use crate::front_end::source::limits;
use crate::tools::command::arguments::{ReadOptions, Show};
use crate::tools::command::console::Console;
use crate::tools::command::failure::{Failure, Outcome, shown};
use crate::tools::command::files;
use crate::tools::command::input::Input;
use crate::tools::command::origin::Origin;
use crate::tools::command::output::{self, FileKind};
use crate::tools::command::toolchain::progress::Progress;
use crate::tools::evaluator::recording::Recorder;
use crate::tools::page::{self, Recording};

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
    let Checked { program, facts, diagnostics } = crate::driver::checked(source);
    console.report(&diagnostics);
    let facts = facts.ok_or(Failure::Rejected)?;

    let mut recording = None;
    if show.run {
        shown_program.warn_of_rust_variables(console);
        let run = || record(Recorder::new(&program, source), input, &show);
        recording = Some(Progress::on(console).showing("recording the run", run));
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

/// A run that takes too long cannot be stopped within a step. Its thread is left behind, and ends with
/// the command.
fn record(recorder: Recorder, input: Vec<u8>, &Show { seed, max_steps, .. }: &Show) -> Recording {
    let (sender, receiver) = mpsc::channel();
    let given = input.clone();
    let run = thread::spawn(move || {
        // If nobody is listening any more, the command is about to end.
        recorder.run(&given, seed, max_steps, &|record| drop(sender.send(record)));
    });

    let (deadline, mut records) = (Instant::now() + TIME_LIMIT, Vec::new());
    let overran = loop {
        let Some(time_left) = deadline.checked_duration_since(Instant::now()) else {
            break Some(TIME_LIMIT);
        };
        match receiver.recv_timeout(time_left) {
            Ok(record) => records.push(record),
            Err(RecvTimeoutError::Timeout) => break Some(TIME_LIMIT),
            Err(RecvTimeoutError::Disconnected) => {
                run.join().unwrap_or_else(|payload| panic::resume_unwind(payload));
                break None;
            }
        }
    };
    Recording { records, input, seed, max_steps, overran }
}
