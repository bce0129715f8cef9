//! A run as a list of steps, for `oozly2rs show`. Only the command that carries this file reads it.
//!
//! Standard output gets a line for each record: a word, and its fields after tabs. `start` and `step`
//! begin a step, and the other records say what that step did.

use std::fmt;
use std::io::{self, Write};
use std::process::ExitCode;

use crate::command_line::{Setting, apply_command_line};
use crate::event::Event;
use crate::watch::Watched;
use crate::{Flow, Int, Position, Program, Runtime, Stop};

/// Each line leaves at once, so that a run which has to be killed loses nothing.
fn put(record: fmt::Arguments) {
    // If the command has gone, nobody wants the rest, and the limit on steps will end the run.
    let _ = writeln!(io::stdout(), "{record}");
}

/// Takes the program's own output.
struct Written;

impl Write for Written {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        put(format_args!(
            "wrote{}",
            String::from_iter(bytes.iter().map(|byte| format!("\t{byte}")))
        ));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[doc(hidden)]
impl<Globals: Default> Program<Globals> {
    /// As [`main`](Self::main), but prints the records of the run in place of its output.
    pub fn record(mut self) -> ExitCode {
        let plan = &mut *self.plan;
        (plan.tracing, plan.max_steps) = (true, Some(u64::MAX));
        let settings = &mut [
            ("--seed", Setting::Number(&mut plan.seed)),
            ("--max-steps", Setting::Number(&mut plan.max_steps)),
        ];
        if let Some(status) =
            apply_command_line(plan.source_name, std::env::args_os().skip(1), "", settings)
        {
            return status;
        }
        if let Err(error) = self.run_with(io::stdin(), Written) {
            let Position { line, column } = error.position().unwrap_or(crate::at(0, 0));
            put(format_args!("fault\t{line}\t{column}\t{}", error.kind()));
        }
        ExitCode::SUCCESS
    }
}

#[doc(hidden)]
impl Runtime<'_> {
    /// The expression with the number `site` is about to have its effect, or to report it.
    pub fn step(&mut self, site: i64) -> Flow {
        self.begin_step(format_args!("step\t{site}"))
    }

    /// A step that is a `#read#`.
    pub fn step_read(&mut self, site: i64) -> Flow<Int> {
        self.step(site)?;
        self.read_character().inspect(|code_point| put(format_args!("read\t{code_point}")))
    }

    /// A step that is the condition of a `,then`.
    pub fn step_on(&mut self, site: i64, is_go: bool) -> Flow {
        self.step(site)?;
        put(format_args!("go\t{is_go}"));
        Ok(())
    }
}

impl Runtime<'_> {
    pub(crate) fn is_recording(&self) -> bool {
        self.steps_left.is_some()
    }

    fn begin_step(&mut self, record: fmt::Arguments) -> Flow {
        // What is in the buffer belongs to the step before.
        self.output.flush()?;
        self.steps_left = self.steps_left.and_then(|left| left.checked_sub(1));
        if self.steps_left.is_none() {
            put(format_args!("cut"));
            return Err(Stop::halt());
        }
        put(record);
        Ok(())
    }

    pub(crate) fn record_event(&mut self, event: Event) -> Flow {
        match event {
            Event::Start(label) => return self.begin_step(format_args!("start\t{label}")),
            Event::Copy { source, primes: [p, q] } => put(format_args!("copy\t{source}\t{p}\t{q}")),
            Event::OddCopies { source, first } => put(format_args!("odd\t{source}\t{first}")),
            Event::Halt(reason) => put(format_args!("halt\t{reason}")),
        }
        Ok(())
    }

    pub(crate) fn record_change(index: Option<&dyn Watched>, value: &dyn Watched) {
        for (word, part) in [("index", index), ("value", Some(value))] {
            part.and_then(Watched::brief).inspect(|text| put(format_args!("{word}\t{text}")));
        }
    }
}
