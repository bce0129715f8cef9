//! A run as a list of steps, each followed by what it did.

use std::cell::Cell;
use std::collections::BTreeSet;
use std::io::{self, Write};

use oozly_rt::Flow;
use oozly_rt::evaluation::{Event, Settings, interruption};

use super::{Executable, Machine, Step, constant_conditions};
use crate::front_end::analysis;
use crate::front_end::source::{Position, Source, Span};
use crate::front_end::tree::{Kind, Program};
use crate::middle::passes::Route;

pub(crate) enum Record {
    // Each of these two begins a step.
    Start {
        label: String,
    },
    Step(Span, Step),

    // These say what the latest step did.
    Wrote(Vec<u8>),
    /// It gave a loop's prime its last value, in place of all the spare rounds.
    Rest,
    Copy {
        source: String,
        primes: [String; 2],
    },
    OddCopies {
        source: String,
        first: String,
    },

    // The run ends with one of these, unless there is no dynast.
    Halt {
        reason: String,
    },
    Fault {
        position: Option<Position>,
        text: String,
    },
    /// The budget of steps is spent.
    Cut,
}

/// A program that reports every step, and every assignment.
pub(crate) struct Recorder {
    executable: Executable,
    /// A guard that has the span of a loop's heading is the test for a quiet round, and not the source's.
    headings: BTreeSet<Span>,
}

impl Recorder {
    pub(crate) fn new(program: &Program, source: &Source) -> Self {
        let all: Vec<_> = program.variables.iter().map(|(id, _)| id).collect();
        let mut facts = analysis::facts(program, &all);
        let mut headings = BTreeSet::new();
        for dynast in &program.dynasts {
            constant_conditions::report(&dynast.body, &mut facts);
            dynast.body.walk(&mut |expression| {
                if let Kind::Loop(..) = expression.kind {
                    headings.insert(expression.heading());
                }
            });
        }
        Self {
            executable: Executable::by_route(Route::Recorded, program, &facts, source),
            headings,
        }
    }

    /// Hands each record to `put` at once, so that a run which is given up on has lost nothing.
    pub(crate) fn run(&self, input: &[u8], seed: u64, max_steps: u64, put: &dyn Fn(Record)) {
        let steps_left = Cell::new(max_steps);
        let begin_step = |record| -> Flow {
            let Some(left) = steps_left.get().checked_sub(1) else {
                put(Record::Cut);
                return Err(interruption());
            };
            steps_left.set(left);
            put(record);
            Ok(())
        };
        let was_round = Cell::new(false);
        let observer = |span, step| {
            let starts_round = was_round.replace(matches!(step, Step::Round));
            match step {
                // A round is recorded as the assignment of its prime.
                Step::Round => Ok(()),
                Step::Condition { .. } if self.headings.contains(&span) => Ok(()),
                Step::Number(_) if self.headings.contains(&span) && !starts_round => {
                    begin_step(Record::Step(span, step)).map(|()| put(Record::Rest))
                }
                step => begin_step(Record::Step(span, step)),
            }
        };
        let listener = |event: Event| {
            match event {
                Event::Start(label) => {
                    return begin_step(Record::Start { label: label.to_string() });
                }
                Event::Copy { source, primes } => {
                    put(Record::Copy {
                        source: source.to_string(),
                        primes: primes.map(ToString::to_string),
                    });
                }
                Event::OddCopies { source, first } => {
                    put(Record::OddCopies { source: source.to_string(), first: first.to_string() });
                }
                Event::Halt(reason) => put(Record::Halt { reason: reason.to_string() }),
                // That a negative number writes nothing can be seen from its step.
                Event::Remark(_) => {}
            }
            Ok(())
        };

        let settings = Settings { seed: Some(seed), is_traced: true, ..Settings::default() };
        let mut machine = Machine::new(&self.executable, Some(&observer));
        if let Err(error) = machine.run_with(settings, input, Written(put), &listener) {
            let position = error.position().map(|at| Position { line: at.line, column: at.column });
            put(Record::Fault { position, text: error.kind().to_string() });
        }
    }
}

/// Takes the program's own output.
struct Written<'a>(&'a dyn Fn(Record));

impl Write for Written<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0(Record::Wrote(bytes.to_vec()));
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
