//! The instructions that only ask something of the runtime.

use oozly_rt::evaluation::{known_prime, odd_privates};
use oozly_rt::{Bit, Condition, Flow, Int, Runtime, assigned};

use super::code::{Call, Register, logic_value};
use super::machine::{Activation, Privates};
use crate::front_end::tree::Type;
use crate::middle::ir::{Operation, Rounding};

impl Activation<'_, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Flow {
        let Call { operation, ref operands, result, position } = *call;
        let (rt, numbers) = (&mut *self.rt, &mut *self.numbers);
        let number = |index: usize| &numbers[operands[index]];
        let literal = |index| number(index).nearest_word();
        let test = |holds: bool| Int::new(holds.into());
        numbers[result] = match operation {
            Operation::Read => rt.read_character()?,
            Operation::Write => return rt.write(number(0), position),
            Operation::Random => rt.random_number(),
            Operation::Myself => rt.label(),
            Operation::PrimeOrTwo => rt.prime_or_two(number(0)).into(),
            Operation::PrimeOrFlag => {
                let mut flag = None;
                let prime = rt.prime_or_flag(number(0), &mut flag);
                if flag.is_some() {
                    numbers[operands[1]] = test(false);
                }
                prime.into()
            }
            Operation::Exists | Operation::IsPositive | Operation::ExistsAmongOdd => {
                test(rt.exists_dynast(number(0)) == Bit::One)
            }
            Operation::HoldsIndex => {
                test(self.arrays[operands[0]].holds_index(number(1)) == Condition::Go)
            }
            Operation::IsUntouched => test(self.arrays[operands[0]].is_untouched()),
            Operation::DiffersFrom => {
                test(self.arrays[operands[0]].differs_from(&self.arrays[operands[1]]))
            }
            Operation::Assigned(_) => test(assigned(logic_value(number(0)), position)?),
            Operation::Divide => rt.divide(number(0), number(1), number(2)),
            Operation::TryDivide => rt.try_divide(number(0), number(1), number(2), position)?,
            Operation::Reduce => {
                let [divisor, limit] = [0, 1].map(|index| number(index).clone());
                rt.reduce(divisor, limit, &mut numbers[operands[2]], position)?
            }
            Operation::ReduceWords(rounding) => {
                let (divisor, limit) = (number(0).word(), literal(1));
                // A result that is no word makes the loop hand over.
                reduce_words(rt, rounding, divisor, limit, &mut numbers[operands[2]])
                    .map_or(u64::MAX.into(), Int::new)
            }
            Operation::AmpleProduct => rt.ample_product(number(0), number(1), number(2)),
            Operation::Progress => rt.progress(),

            Operation::Rounds | Operation::AllRounds => {
                self.rounds[result.index()] = match operation {
                    Operation::Rounds => rt.rounds(number(0)),
                    _ => rt.all_rounds(number(0)),
                };
                return Ok(());
            }
            Operation::Primes | Operation::PrimesForHost => {
                self.primes[result.index()] = match operation {
                    Operation::Primes => rt.primes_down_from(number(0)),
                    _ => rt.primes_for_host(number(0)),
                };
                return Ok(());
            }

            Operation::HostSeesGlobals => test(rt.host_sees_globals()),
            Operation::IsSearchSure => test(rt.is_search_sure(literal(0), literal(1))),
            Operation::IsEndless => test(rt.is_endless(literal(0), literal(1))),
            Operation::NextRound => test(rt.next_round(literal(0))),
            Operation::IsLabelOdd => test(rt.is_label_odd()),
            Operation::StartTurn => test(rt.start_turn(literal(0))),
            Operation::IsTurnOf => test(rt.is_turn_of(literal(0))),
            Operation::EndTurn => {
                rt.end_turn();
                return Ok(());
            }
            _ => return self.make_dynasts(call),
        };
        Ok(())
    }

    /// The runtime may copy the running dynast, so its variables leave their registers for a moment.
    fn make_dynasts(&mut self, &Call { operation, ref operands, position, .. }: &Call) -> Flow {
        let operand =
            |index: usize| operands.get(index).map_or(Int::ZERO, |&at| self.numbers[at].clone());
        let [first, second, third] = [0, 1, 2].map(operand);
        self.exchange_privates();
        let (rt, own) = (&mut *self.rt, &*self.own);
        match operation {
            Operation::CopyMyself => {
                rt.copy_myself(&known_prime(first), &known_prime(second), own)?
            }
            Operation::CopyDynast => {
                rt.copy_dynast(first, &known_prime(second), &known_prime(third), own, position)?;
            }
            Operation::CreateMany => rt.create_countably_many(first, second, own, position)?,
            Operation::MakeSuccessor => rt.make_successor(first.nearest_word(), own),
            Operation::MakeSuccessorFrom => {
                rt.make_successor_from(first, second.nearest_word(), own, position)?;
            }
            _ => unreachable!("{operation:?} is assembled from other instructions"),
        }
        self.exchange_privates();
        Ok(())
    }

    /// If the odd dynasts are copies of one that has never run, they have a variable's first value.
    pub(super) fn odd_start(&mut self, to: Register, variable: Register, ty: Type) {
        let odd = odd_privates::<Privates>(self.rt);
        if ty == Type::Array {
            let offset = variable.index() - self.routine.private_arrays.start;
            self.arrays[to] =
                odd.and_then(|odd| odd.arrays.get(offset)).cloned().unwrap_or_default();
        } else {
            let offset = variable.index() - self.routine.private_numbers.start;
            let first = &self.executable.numbers[variable.index()];
            self.numbers[to] = odd.and_then(|odd| odd.numbers.get(offset)).unwrap_or(first).clone();
        }
    }
}

fn reduce_words(
    rt: &Runtime,
    rounding: Rounding,
    divisor: Option<i64>,
    limit: i64,
    number: &mut Int,
) -> Option<i64> {
    let reduce = match rounding {
        Rounding::Unsigned => Runtime::reduce_words,
        Rounding::Floor => Runtime::reduce_to_floor,
        Rounding::TowardsZero => Runtime::reduce_towards_zero,
    };
    let mut word = number.word()?;
    let times = reduce(rt, divisor?, limit, &mut word)?;
    *number = Int::new(word);
    Some(times)
}
