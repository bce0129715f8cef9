//! Carries out instructions.

use std::io::{Read, Write};

use oozly_rt::evaluation::{Listener, Settings};
use oozly_rt::{Array, Error, Flow, Int, PrimesDown, Rounds, Runtime};

use super::Executable;
use super::code::{Instruction, Routine};
use super::observer::Observer;

/// The registers of one run. The globals are among them, so a host can set those before the run,
/// and read them after it.
pub(crate) struct Machine<'a> {
    executable: &'a Executable,
    pub(crate) numbers: Vec<Int>,
    pub(crate) arrays: Vec<Array>,
    observer: Option<&'a Observer<'a>>,
}

/// A dynast's private variables while it is not running. Both lists are empty until it first runs.
#[derive(Clone, Default)]
pub(super) struct Privates {
    pub(super) numbers: Vec<Int>,
    pub(super) arrays: Vec<Array>,
}

/// One run of a routine.
pub(super) struct Activation<'a, 'run> {
    pub(super) rt: &'a mut Runtime<'run>,
    pub(super) executable: &'a Executable,
    pub(super) routine: &'a Routine,
    pub(super) observer: Option<&'a Observer<'a>>,
    /// While the variables are in their registers, this has what those held before.
    pub(super) own: &'a mut Privates,
    pub(super) numbers: &'a mut [Int],
    pub(super) arrays: &'a mut [Array],
    pub(super) rounds: Vec<Rounds<'run>>,
    pub(super) primes: Vec<PrimesDown<'run>>,
}

impl<'a> Machine<'a> {
    pub(crate) fn new(executable: &'a Executable, observer: Option<&'a Observer<'a>>) -> Self {
        let arrays = vec![Array::default(); executable.array_count];
        Self { executable, numbers: executable.numbers.clone(), arrays, observer }
    }

    /// Does all that the built program's `main` would, with these `arguments`.
    #[cfg(feature = "command")]
    pub(crate) fn main(mut self, arguments: Vec<std::ffi::OsString>) -> std::process::ExitCode {
        let evaluation = &self.executable.evaluation;
        evaluation.main(arguments, &mut |body, rt, own| self.run_dynast(body, rt, own))
    }

    /// The `listener` gets what a built program would print on standard error.
    pub(crate) fn run_with(
        &mut self,
        settings: Settings,
        reader: impl Read,
        writer: impl Write,
        listener: &Listener,
    ) -> Result<(), Error> {
        let evaluation = &self.executable.evaluation;
        evaluation.run_with(settings, reader, writer, listener, &mut |body, rt, own| {
            self.run_dynast(body, rt, own)
        })
    }

    fn run_dynast(&mut self, body: usize, rt: &mut Runtime, own: &mut Privates) -> Flow {
        let Self { executable, observer, .. } = *self;
        let routine = &executable.routines[body];
        if own.numbers.is_empty() && own.arrays.is_empty() {
            own.numbers.extend_from_slice(&executable.numbers[routine.private_numbers.clone()]);
            own.arrays.resize_with(routine.private_arrays.len(), Array::default);
        }
        let mut activation = Activation {
            rt,
            executable,
            routine,
            observer,
            own,
            numbers: &mut self.numbers,
            arrays: &mut self.arrays,
            rounds: vec![Rounds::default(); routine.rounds_count],
            primes: (0..routine.primes_count).map(|_| PrimesDown::default()).collect(),
        };
        activation.exchange_privates();
        activation.run()?;
        activation.exchange_privates();
        Ok(())
    }
}

impl Activation<'_, '_> {
    /// Moves the private variables into their registers, or out of them again.
    pub(super) fn exchange_privates(&mut self) {
        self.numbers[self.routine.private_numbers.clone()].swap_with_slice(&mut self.own.numbers);
        self.arrays[self.routine.private_arrays.clone()].swap_with_slice(&mut self.own.arrays);
    }

    fn run(&mut self) -> Flow {
        let instructions = &self.routine.instructions[..];
        let mut next = 0;
        while let Some(instruction) = instructions.get(next) {
            next += 1;
            let mut jump_if = |holds: bool, target: u32| {
                if holds {
                    // Without this, LLVM picks the address with no branch, and the processor then has
                    // to wait for each test where it could have guessed.
                    std::hint::black_box(());
                    next = target as usize;
                }
            };
            let (numbers, arrays) = (&mut *self.numbers, &mut *self.arrays);
            match *instruction {
                Instruction::Copy { to, from } => numbers[to] = numbers[from].clone(),
                Instruction::CopyArray { to, from } => arrays[to] = arrays[from].clone(),

                Instruction::Add { to, left, right } => {
                    numbers[to] = &numbers[left] + &numbers[right]
                }
                Instruction::Subtract { to, left, right } => {
                    numbers[to] = &numbers[left] - &numbers[right];
                }
                Instruction::Multiply { to, left, right } => {
                    numbers[to] = &numbers[left] * &numbers[right];
                }
                Instruction::AddTo { place, amount } => {
                    let amount = numbers[amount].clone();
                    numbers[place] += amount;
                }
                Instruction::SubtractFrom { place, amount } => {
                    let amount = numbers[amount].clone();
                    numbers[place] -= amount;
                }
                Instruction::MultiplyBy { place, factor } => {
                    let factor = numbers[factor].clone();
                    numbers[place] *= factor;
                }

                Instruction::Load { to, array, index } => {
                    numbers[to] = arrays[array].get(&numbers[index]);
                }
                Instruction::Store { array, index, value } => {
                    arrays[array].set(&numbers[index], &numbers[value]);
                }
                Instruction::AddAt { array, index, amount } => {
                    arrays[array].add_at(&numbers[index], &numbers[amount]);
                }

                Instruction::Jump { target } => jump_if(true, target),
                Instruction::JumpIfLess { left, right, target } => {
                    jump_if(numbers[left] < numbers[right], target);
                }
                Instruction::JumpIfAtMost { left, right, target } => {
                    jump_if(numbers[left] <= numbers[right], target);
                }
                Instruction::JumpIfEqual { left, right, target } => {
                    jump_if(numbers[left] == numbers[right], target);
                }
                Instruction::JumpIfUnequal { left, right, target } => {
                    jump_if(numbers[left] != numbers[right], target);
                }
                Instruction::JumpUnlessWord { number, target } => {
                    jump_if(numbers[number].word().is_none(), target);
                }
                Instruction::JumpIfRound { rounds, target } => {
                    jump_if(self.rounds[rounds.index()].remain(), target);
                }
                Instruction::JumpIfPrime { primes, variable, target } => {
                    if let Some(prime) = self.primes[primes.index()].next() {
                        numbers[variable] = prime.into();
                        jump_if(true, target);
                    }
                }

                Instruction::Call(ref call) => self.call(call)?,
                Instruction::Print(ref text) => self.rt.print(text)?,
                Instruction::OddStart { to, variable, ty } => self.odd_start(to, variable, ty),
                Instruction::Watch(ref watch) => self.watch(watch)?,
                Instruction::Observe(ref observed) => self.observe(observed.0, &observed.1)?,
            }
        }
        Ok(())
    }
}
