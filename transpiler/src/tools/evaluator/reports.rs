//! The instructions that report a step: to the observer if there is one, and otherwise as `--watch` does.

use oozly_rt::Flow;
use oozly_rt::evaluation::flush;

use super::code::{Change, Observed, Watch};
use super::machine::Activation;
use super::observer::Step;
use crate::front_end::source::Span;
use crate::front_end::tree::{Logic, Type};

impl Activation<'_, '_> {
    pub(super) fn observe(&mut self, span: Span, observed: &Observed) -> Flow {
        let step = match *observed {
            Observed::Round => Step::Round,
            Observed::Condition(test) => Step::Condition { is_go: self.numbers[test] == 1 },
            Observed::Read(code_point) => {
                Step::Read { code_point: self.numbers[code_point].clone() }
            }
            Observed::Effect => Step::Effect,
        };
        self.tell_observer(span, step)
    }

    pub(super) fn watch(&mut self, watch: &Watch) -> Flow {
        if self.observer.is_some() {
            return self.tell_observer(watch.span, self.step_of(&watch.change));
        }
        let (name, position) = (&watch.name, watch.position);
        match watch.change {
            Change::Assignment { variable, ty: Type::Array } => {
                self.rt.watch(name, &self.arrays[variable], position)
            }
            Change::Assignment { variable, ty: Type::Logic(logic) } => {
                self.rt.watch(name, &logic.value_name(self.numbers[variable] == 1), position)
            }
            Change::Assignment { variable, .. } => {
                self.rt.watch(name, &self.numbers[variable], position)
            }
            Change::Entry { array, index } => {
                self.rt.watch_entry(name, &self.arrays[array], &self.numbers[index], position)
            }
            Change::Flag { number } => self.rt.watch_flag(name, &self.numbers[number], position),
        }
    }

    fn step_of(&self, change: &Change) -> Step {
        match *change {
            Change::Assignment { ty: Type::Array, .. } => Step::Array,
            Change::Assignment { variable, ty: Type::Logic(logic) } => {
                Step::Logic(logic.value_name(self.numbers[variable] == 1))
            }
            Change::Assignment { variable, .. } => Step::Number(self.numbers[variable].clone()),
            Change::Entry { array, index } => {
                let index = self.numbers[index].clone();
                Step::Entry { value: self.arrays[array].get(&index), index }
            }
            Change::Flag { number } => {
                let mut flag = None;
                self.rt.prime_or_flag(&self.numbers[number], &mut flag);
                flag.map_or(Step::FlagKept, |_| Step::Logic(Logic::TruthValue.value_name(false)))
            }
        }
    }

    fn tell_observer(&mut self, span: Span, step: Step) -> Flow {
        let Some(observer) = self.observer else { return Ok(()) };
        // What is in the buffer belongs to the step before.
        flush(self.rt)?;
        observer(span, step)
    }
}
