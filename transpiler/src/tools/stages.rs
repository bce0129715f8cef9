//! A program as it is after each pass, ready to be evaluated, for this project's own tests. It may
//! change in any release.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;

pub use oozly_rt::evaluation::Settings;
use oozly_rt::evaluation::{Event, interruption};
use oozly_rt::{Array, Error, Int};

use crate::driver::{Checked, checked};
use crate::front_end::diagnostic::Diagnostics;
use crate::front_end::source::Source;
use crate::front_end::tree::{Scope, Type};
use crate::middle::context::PassContext;
use crate::middle::ir::{Body, Listing, census};
use crate::middle::passes::Route;
use crate::middle::style::{Comments, Style};
use crate::middle::{self};
use crate::tools::evaluator::{Executable, Machine, Observation, Register, Step, logic_value};

/// The program after one pass.
pub struct Stage {
    /// The name of that pass, after `plain` or `tuned` unless both forms have it.
    pub pass: String,
    /// The index of the stage that the pass started from.
    pub follows: Option<usize>,
    /// The names of that pass and of those before it.
    history: Vec<&'static str>,
    /// How many the program has of each kind of statement and expression.
    pub census: BTreeMap<String, usize>,
    executable: Executable,
    /// The name of the field, the type and the register of each global.
    globals: Vec<(String, Type, Register)>,
}

/// What the host puts in some of the globals. Each is known by the start of its field's name.
#[derive(Default)]
pub struct Given {
    /// For integers.
    pub numbers: Vec<(String, Int)>,
    /// For arrays.
    pub arrays: Vec<(String, Array)>,
}

/// The value of a global.
pub enum Value {
    /// An integer or a prime.
    Number(Int),
    /// An array.
    Array(Array),
    /// Whether it is true, go, yes or one, if it is assigned.
    Logic(Option<bool>),
}

/// What has become of a run.
pub struct Outcome {
    /// `None` if it was stopped for making too many rounds.
    pub result: Option<Result<(), Error>>,
    /// What it wrote.
    pub output: Vec<u8>,
    /// The lines that a built program would print on standard error.
    pub remarks: Vec<String>,
    /// In the order of their fields.
    pub globals: Vec<Value>,
}

/// The program as it is lowered, and after each pass on the way to either form.
///
/// # Errors
///
/// If the program is rejected.
pub fn of(source: &Source) -> Result<Vec<Stage>, Diagnostics> {
    let Checked { program, facts, diagnostics } = checked(source);
    let facts = facts.ok_or(diagnostics)?;
    let context = PassContext::new(&program, &facts, source);
    let mut stages: Vec<Stage> = Vec::new();
    // This gives the index of the new stage.
    let mut add = |form: &str, name, follows: Option<usize>, listings: Vec<Listing>| {
        let mut history = follows.map(|index| stages[index].history.clone()).unwrap_or_default();
        history.push(name);
        let pass = format!("{form} {name}").trim_start().into();
        stages.push(Stage { pass, follows, history, ..Stage::new(listings, &context, source) });
        Some(stages.len() - 1)
    };
    let [plain, tuned] = [Route::Plain, Route::Tuned].map(Route::passes);
    let shared = plain.iter().zip(&tuned).take_while(|(one, other)| one.name == other.name).count();

    let mut bodies = context.lowered();
    let mut latest = add("", "lower", None, listings(&bodies));
    for pass in &plain[..shared] {
        context.apply(pass, &mut bodies);
        latest = add("", pass.name, latest, listings(&bodies));
    }
    for (form, style, passes) in
        [("plain", Style::Plain(Comments::None), plain), ("tuned", Style::Tuned, tuned)]
    {
        let (mut bodies, mut latest) = (bodies.clone(), latest);
        for pass in &passes[shared..] {
            context.apply(pass, &mut bodies);
            latest = add(form, pass.name, latest, listings(&bodies));
        }
        let dynasts =
            bodies.into_iter().map(|body| middle::module::dynast(body, &context, style, None));
        let dynasts = Vec::from_iter(dynasts);
        let laid_out = dynasts.iter().map(|dynast| {
            let listing =
                Listing::of_functions(&dynast.functions, &dynast.word_loops, &dynast.locals);
            Listing { is_blank: dynast.is_blank, ..listing }
        });
        add(form, "layout", latest, laid_out.collect());
    }
    Ok(stages)
}

fn listings(bodies: &[Body]) -> Vec<Listing<'_>> {
    bodies.iter().map(Body::listing).collect()
}

impl Stage {
    /// It has no place among the stages yet.
    fn new(listings: Vec<Listing>, context: &PassContext, source: &Source) -> Self {
        let census = census(&listings);
        let executable = Executable::new(listings, Observation::Observed, context, source);
        let globals = (context.program.variables.iter())
            .filter(|(_, variable)| variable.scope == Scope::Global)
            .map(|(id, variable)| {
                (variable.field.clone(), variable.ty, executable.variables[id.index()])
            })
            .collect();
        let (pass, follows, history) = Default::default();
        Self { pass, follows, history, census, executable, globals }
    }

    /// Whether the pass of this `name` has run by now.
    pub fn has_been_through(&self, name: &str) -> bool {
        self.history.contains(&name)
    }

    /// Runs for at most `max_rounds` of its loops.
    pub fn run(&self, settings: Settings, given: &Given, input: &str, max_rounds: u64) -> Outcome {
        let (rounds, remarks, mut output) = (Cell::new(0), RefCell::new(Vec::new()), Vec::new());
        let observer = |_, step| {
            rounds.update(|rounds| rounds + u64::from(matches!(step, Step::Round)));
            if rounds.get() > max_rounds { Err(interruption()) } else { Ok(()) }
        };
        let listener = |event: Event| {
            remarks.borrow_mut().push(event.to_string());
            Ok(())
        };
        let mut machine = Machine::new(&self.executable, Some(&observer));
        for (field, number) in &given.numbers {
            machine.numbers[self.global(field).index()] = number.clone();
        }
        for (field, array) in &given.arrays {
            machine.arrays[self.global(field).index()] = array.clone();
        }
        let result = machine.run_with(settings, input.as_bytes(), &mut output, &listener);

        let value = |&(_, ty, register): &(_, Type, Register)| match ty {
            Type::Integer | Type::Prime => Value::Number(machine.numbers[register.index()].clone()),
            Type::Array => Value::Array(machine.arrays[register.index()].clone()),
            Type::Logic(_) => Value::Logic(logic_value(&machine.numbers[register.index()])),
        };
        let globals = self.globals.iter().map(value).collect();
        let result = (rounds.get() <= max_rounds).then_some(result);
        Outcome { result, output, remarks: remarks.take(), globals }
    }

    fn global(&self, start_of_field: &str) -> Register {
        let global = self.globals.iter().find(|(field, ..)| field.starts_with(start_of_field));
        global.expect("only a global is given").2
    }
}
