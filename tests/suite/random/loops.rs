//! Random `while` loops and divisions, and their near misses.

use fastrand::Rng;
use num_bigint::BigInt;

use super::generate::{infix, logged, number, prefix, unknown};
use super::idioms::{Writer, at_most, global, in_turn, minus, negation, private};
use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

pub fn program(random: &mut Rng) -> Program {
    let is_calm = random.u8(..3) > 0;
    let mut writer = Writer { random, is_calm };
    let steps: Vec<_> =
        (0..writer.random.u8(2..5)).flat_map(|_| writer.loop_with_setting(1)).collect();
    // Dynast 3 is a copy of dynast 1, and halts. A copy of dynast 2 is only for its variables to be seen.
    let dynasts = vec![
        (1.into(), CreateMany(number(1).into(), number(1).into())),
        (2.into(), in_turn(steps)),
    ];
    writer.finish(dynasts, 12)
}

pub fn guarded(
    guards: impl IntoIterator<Item = Expression, IntoIter: DoubleEndedIterator>,
    last: Expression,
) -> Expression {
    guards.into_iter().rfold(last, |rest, guard| infix(guard, ",then", rest))
}

pub fn add(name: Name, amount: Expression) -> Expression {
    Assign(name, infix(Variable(name), "+", amount).into())
}

impl Writer<'_> {
    /// A loop, the steps that set its variables, and those that show what it has done.
    pub fn loop_with_setting(&mut self, depth: u32) -> Vec<Expression> {
        let prime = Name { is_global: self.one_in(4), index: self.random.usize(4..6) };
        let mut names = [private(1), private(2), private(3), global(2), global(3)];
        self.random.shuffle(&mut names[..if self.is_calm { 3 } else { 5 }]);
        let [rest, count, divisor, ..] = names;
        let size = if self.is_calm || self.random.bool() { number(1) } else { self.literal() };
        let mut scaled =
            |most: u8| infix(size.clone(), "*", minus(number(self.random.u8(..most)), number(1)));
        let mut steps = vec![Assign(rest, scaled(60).into()), Assign(divisor, scaled(9).into())];

        let round = if self.random.bool() {
            self.division(prime, names)
        } else {
            self.round(prime, names, depth)
        };
        let limit = match self.random.u8(..12) {
            0 => number(self.random.u8(..3)),
            1 => unknown(self.random.u8(..3)),
            // Beyond the limits whose primes are counted from the start.
            2 if depth > 0 => unknown(1_030),
            3 => Variable(prime),
            4 => self.limit_too_large_to_run(),
            5 | 6 => number(self.random.u8(3..40)),
            _ => unknown(self.random.u8(3..60)),
        };
        let whole = Loop(prime, limit.into(), round.into());
        steps.push(if self.one_in(6) { logged(whole) } else { whole });
        steps.extend([rest, count].map(|name| logged(Variable(name))));
        steps.extend(self.one_in(4).then(|| logged(Variable(prime))));
        steps
    }

    /// On either side of the sizes at which a limit is treated in another way.
    pub fn limit_too_large_to_run(&mut self) -> Expression {
        let power = |base: u8, exponent| BigInt::from(base).pow(exponent);
        let limits = [power(2, 32), power(10, 12), power(2, 63) - 1, power(2, 63), power(10, 21)];
        let limit = self.random.choice(limits).unwrap();
        if self.one_in(4) { unknown(limit) } else { number(limit) }
    }

    fn division(&mut self, prime: Name, [rest, count, divisor, ..]: [Name; 5]) -> Expression {
        let amount =
            if self.random.bool() { Variable(divisor) } else { number(self.random.u8(1..5)) };
        let entry = |offset: u8| {
            Load(Variable(private(6)).into(), infix(Myself, "+", number(offset)).into())
        };
        let add_to = |entry: Expression, amount| match entry.clone() {
            Load(array, index) => Store(array, index, infix(entry, "+", amount).into()),
            _ => unreachable!("it is an entry"),
        };
        let subtract = add(rest, prefix("minus", amount.clone()));
        let (guard, mut steps) = match self.random.u8(..8) {
            0 => (
                at_most(infix(infix(Variable(count), "+", number(1)), "*", amount), Variable(rest)),
                vec![],
            ),
            1 => (negation(at_most(Variable(rest), self.small())), vec![subtract]),
            2 => (at_most(entry(0), Variable(rest)), vec![add_to(entry(0), amount)]),
            _ => (at_most(amount, Variable(rest)), vec![subtract]),
        };
        steps.push(add(count, number(1)));
        steps.extend(match self.random.u8(..16) {
            0 | 1 => Some(add_to(entry(self.random.u8(..2)), self.small())),
            2 => Some(add(count, self.operand(1))),
            // What is left are near misses.
            3 => Some(add(divisor, self.small())),
            4 => Some(add(count, Variable(prime))),
            5 => Some(add(count, Variable(rest))),
            // Not one that assigns an array, since it may come last, where a number is needed.
            6 => self
                .steps(0)
                .pop()
                .filter(|step| !matches!(step, Assign(name, _) if name.index == 6)),
            _ => None,
        });
        self.random.shuffle(&mut steps);
        let last = steps.remove(0);
        let other_guard = self.one_in(6).then(|| self.condition(0));
        guarded(
            other_guard
                .into_iter()
                .chain([guard])
                .chain(steps.into_iter().map(|step| prefix("do", step)))
                .collect::<Vec<_>>(),
            last,
        )
    }

    fn round(
        &mut self,
        prime: Name,
        [rest, count, divisor, ..]: [Name; 5],
        depth: u32,
    ) -> Expression {
        let mut links = vec![at_most(Variable(count), Variable(rest))];
        for _ in 0..self.random.u8(..3) {
            let bound = number(self.random.u8(2..30));
            let link = match self.random.u8(..8) {
                0 => at_most(bound, Variable(prime)),
                1 => at_most(Variable(prime), bound),
                2 => infix(Variable(private(EMPTY)), "?", minus(Variable(prime), number(7))),
                3 => prefix(
                    "do",
                    Assign(divisor, infix(Variable(prime), "*", Variable(rest)).into()),
                ),
                4 => prefix("do", Assign(private(14), self.condition(0).into())),
                5 => prefix("do", self.steps(0).remove(0)),
                _ => self.condition(1),
            };
            links.insert(self.random.usize(..=links.len()), link);
        }
        let mut steps = vec![add(count, number(self.random.u8(1..20)))];
        match self.random.u8(..10) {
            0 => steps.push(logged(Variable(prime))),
            1 => steps.push(prefix("write", number(46))),
            2 => steps.push(Assign(prime, PrimeTest(Variable(count).into(), None).into())),
            // This halts in the middle of the loop, or shows its variables to a copy.
            3 => steps.push(guarded([self.condition(0)], self.copy(&[2]))),
            4 if self.one_in(3) => {
                steps.push(guarded([self.condition(0)], prefix("write", number(0x11_0000))))
            }
            5 | 6 if depth > 0 => steps.extend(self.loop_with_setting(depth - 1)),
            // One of the two terms of this sum is overwritten at once, or is a near miss of that.
            7 | 8 => steps.extend([
                Assign(divisor, infix(Variable(rest), "+", Variable(count)).into()),
                Assign(rest, if self.one_in(4) { self.operand(1) } else { self.small() }.into()),
            ]),
            _ => steps.extend(self.steps(1)),
        }
        let last = steps.remove(0);
        links.extend(steps.into_iter().map(|step| prefix("do", step)));
        let round = guarded(links, last);
        // A step outside the guard may make it go again.
        if self.one_in(6) { infix(round, "+", add(rest, self.small())) } else { round }
    }
}
