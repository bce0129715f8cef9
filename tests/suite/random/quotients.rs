//! Random divisions of numbers of either sign, with limits that are products, and their near misses.

use fastrand::Rng;

use super::generate::{infix, logged, number, prefix, unknown};
use super::idioms::{Writer, at_most, global, in_turn, minus, private};
use super::loops::{add, guarded};
use super::tree::Expression::{self, *};
use super::tree::{Program, Variable as Name};

const REST: Name = private(1);
const DIVISOR: Name = private(2);
const LIMIT: Name = private(3);
const COUNT: Name = global(2);

pub fn program(random: &mut Rng) -> Program {
    let mut writer = Writer { random, is_calm: true };
    let steps = (0..writer.random.u8(1..4)).map(|_| writer.divisions()).collect();
    let odd = CreateMany(number(1).into(), number(1).into());
    writer.finish(vec![(1.into(), odd), (2.into(), in_turn(steps))], 12)
}

impl Writer<'_> {
    /// A loop that may be hot, and that divides another number in each round.
    fn divisions(&mut self) -> Expression {
        let size = if self.one_in(3) { self.literal() } else { number(1) };
        let scaled = |number| infix(size.clone(), "*", number);
        let multiple =
            infix(minus(Variable(private(4)), number(6)), "*", number(self.random.u8(1..9)));
        let divisor = minus(number(self.random.u8(..12)), number(1));
        let mut steps = vec![
            Assign(REST, infix(scaled(multiple), "+", self.small()).into()),
            Assign(DIVISOR, scaled(divisor).into()),
        ];
        let is_literal = matches!(&size, Number(size) if *size == 1.into()) && self.random.bool();
        let divisor = if is_literal { number(self.random.u8(1..9)) } else { Variable(DIVISOR) };

        let mut limit = self.limit_of_division();
        let is_limit_kept = self.one_in(4);
        if is_limit_kept {
            steps.push(Assign(LIMIT, limit.into()));
            steps.extend(self.one_in(3).then(|| add(REST, self.small())));
            limit = Variable(LIMIT);
        }
        let counts = !self.one_in(4);
        let mut loops = vec![down(divisor.clone(), limit.clone(), counts)];
        if !self.one_in(4) {
            let limit = if self.one_in(8) { self.limit_of_division() } else { limit };
            let up = self.up(divisor, limit, counts);
            loops.insert(self.random.usize(..2), up);
        }
        if self.one_in(10) {
            loops.insert(1, add(REST, self.small()));
        }
        steps.append(&mut loops);
        steps.extend([REST, COUNT].map(|name| logged(Variable(name))));
        steps.extend((is_limit_kept && self.one_in(3)).then(|| logged(Variable(LIMIT))));
        Loop(private(4), unknown(13).into(), in_turn(steps).into())
    }

    fn limit_of_division(&mut self) -> Expression {
        let square = || infix(Variable(REST), "*", Variable(REST));
        match self.random.u8(..10) {
            0 => square(),
            1 => infix(square(), "+", number(self.random.u8(..200))),
            2 => infix(minus(square(), self.small()), "*", Variable(REST)),
            3 => infix(Variable(DIVISOR), "*", number(self.random.u8(..40))),
            4 => unknown(self.random.u8(..30)),
            5 | 6 => number(self.random.u8(3..200)),
            _ => self.limit_too_large_to_run(),
        }
    }

    /// The loop for a negative number.
    fn up(&mut self, divisor: Expression, limit: Expression, counts: bool) -> Expression {
        let bound = match self.random.u8(..8) {
            0 | 1 => divisor.clone(),
            2 => self.small(),
            _ => number(1),
        };
        let amount = if self.one_in(10) { infix(divisor, "+", number(1)) } else { divisor };
        let step = if self.one_in(8) { self.small() } else { prefix("minus", number(1)) };
        let guard = at_most(Variable(REST), prefix("minus", bound));
        division(limit, guard, amount, (counts != self.one_in(12)).then_some(step))
    }
}

fn down(divisor: Expression, limit: Expression, counts: bool) -> Expression {
    let guard = at_most(divisor.clone(), Variable(REST));
    division(limit, guard, prefix("minus", divisor), counts.then(|| number(1)))
}

fn division(
    limit: Expression,
    guard: Expression,
    amount: Expression,
    step: Option<Expression>,
) -> Expression {
    let count = step.map(|step| prefix("do", add(COUNT, step)));
    let round = guarded(Vec::from_iter([guard].into_iter().chain(count)), add(REST, amount));
    Loop(private(5), limit.into(), round.into())
}
