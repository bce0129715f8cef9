//! Random loops that come to rest in other ways than by a first guard, and their near misses.

use fastrand::Rng;

use super::generate::{converted, infix, logged, number, prefix, unknown};
use super::idioms::{Writer, at_most, global, in_turn, minus, negation, private};
use super::loops::{add, guarded};
use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

const TABLE: Name = private(6);
const STORED_TEST: Name = private(14);

/// The variables of one loop.
#[derive(Clone, Copy)]
struct Cast {
    prime: Name,
    rest: Name,
    count: Name,
    spare: Name,
}

pub fn program(random: &mut Rng) -> Program {
    let mut writer = Writer { random, is_calm: true };
    let steps: Vec<_> = (0..writer.random.u8(1..3)).flat_map(|_| writer.resting_loop(1)).collect();
    let odd = CreateMany(number(1).into(), number(1).into());
    writer.finish(vec![(1.into(), odd), (2.into(), in_turn(steps))], 12)
}

fn equal(left: Expression, right: Expression) -> Expression {
    infix(Variable(private(EMPTY)), "?", minus(left, right))
}

fn set(name: Name, value: Expression) -> Expression {
    Assign(name, value.into())
}

fn step(expression: Expression) -> Expression {
    prefix("do", expression)
}

fn entry(index: Expression) -> Expression {
    Load(Variable(TABLE).into(), index.into())
}

fn store(index: Expression, value: Expression) -> Expression {
    Store(Variable(TABLE).into(), index.into(), value.into())
}

impl Writer<'_> {
    fn resting_loop(&mut self, depth: u32) -> Vec<Expression> {
        let mut names = [private(1), private(2), private(3), global(2)];
        self.random.shuffle(&mut names);
        let prime = Name { is_global: self.one_in(5), index: self.random.usize(4..6) };
        let cast = Cast { prime, rest: names[0], count: names[1], spare: names[2] };
        let mut steps = vec![
            set(cast.rest, number(self.random.u8(..30))),
            set(cast.count, number(0)),
            set(cast.spare, self.small()),
            set(STORED_TEST, step(number(0))),
        ];
        steps.extend((0..self.random.u8(..4)).map(|index| store(number(index), self.small())));

        let (mut links, last) = self.resting_round(cast);
        for _ in 0..self.random.choice([0, 0, 1, 1, 2]).unwrap() {
            let extra = step(self.disturbance(cast, depth));
            links.insert(self.random.usize(..=links.len()), extra);
        }
        let limit = match self.random.u8(..8) {
            0 => unknown(self.random.u8(..20)),
            1 => number(self.random.u8(..20)),
            2 => infix(number(1_000_000_000_000_u64), "*", number(10_000_000_000_u64)),
            3 => {
                steps.push(set(global(3), self.limit_too_large_to_run()));
                Variable(global(3))
            }
            _ => self.limit_too_large_to_run(),
        };
        let whole = Loop(prime, limit.into(), guarded(links, last).into());
        steps.push(if self.one_in(6) { logged(whole) } else { whole });
        let seen =
            [cast.rest, cast.count, cast.spare, prime].into_iter().filter(|_| self.random.bool());
        steps.extend(Vec::from_iter(seen).into_iter().map(|name| logged(Variable(name))));
        if self.one_in(3) {
            steps.push(guarded([Variable(STORED_TEST)], logged(entry(number(1)))));
        }
        steps
    }

    /// The conditions of a round, and its last step.
    fn resting_round(
        &mut self,
        Cast { rest, count, spare, .. }: Cast,
    ) -> (Vec<Expression>, Expression) {
        let (next, divisor) = (add(count, number(1)), number(self.random.u8(..8)));
        let divisor = if self.one_in(4) { entry(number(1)) } else { divisor };
        let subtract = add(rest, prefix("minus", divisor.clone()));
        let links = match self.random.u8(..10) {
            0 => vec![
                step(set(spare, entry(Variable(count)))),
                negation(equal(Variable(spare), number(0))),
            ],
            1 => {
                let last = if self.one_in(4) { number(55) } else { prefix("minus", number(1)) };
                vec![negation(equal(set(spare, Read), last))]
            }
            2 => vec![
                step(set(spare, Read)),
                at_most(number(self.random.choice([0, 0, 1, 60]).unwrap()), Variable(spare)),
            ],
            3 => vec![
                step(set(spare, minus(Variable(rest), divisor))),
                at_most(number(0), Variable(spare)),
                step(set(rest, Variable(spare))),
            ],
            4 => vec![
                step(set(STORED_TEST, at_most(divisor, Variable(rest)))),
                Variable(STORED_TEST),
                step(subtract),
            ],
            5 => {
                // A sign test on a variable, or on a sum of the same term twice.
                let twice = |name| infix(Variable(name), "+", Variable(name));
                let odd = minus(
                    minus(infix(number(2), "*", divisor), twice(rest)),
                    number(self.random.u8(..3)),
                );
                let (first, label) = if self.random.bool() {
                    (set(spare, odd), Variable(spare))
                } else {
                    (number(0), odd)
                };
                vec![
                    step(first),
                    converted(prefix("exists/dynast", label), 'z', 'c'),
                    step(subtract),
                ]
            }
            6 => vec![
                at_most(divisor, Variable(rest)),
                step(subtract),
                step(set(spare, self.operand(0))),
            ],
            7 => {
                let is_sorted = at_most(entry(number(0)), entry(number(1)));
                let swap = [
                    set(spare, entry(number(0))),
                    store(number(0), entry(number(1))),
                    store(number(1), Variable(spare)),
                ];
                return (Vec::new(), guarded([negation(is_sorted)], in_turn(swap.into())));
            }
            _ => return self.state_machine(spare, next),
        };
        (links, if self.one_in(6) { number(0) } else { next })
    }

    /// A branch for each of three states. The last state may lead back to an earlier one.
    fn state_machine(&mut self, state: Name, work: Expression) -> (Vec<Expression>, Expression) {
        let mut branches = Vec::new();
        for present in 0..3 {
            let mut steps = vec![set(state, number(if self.one_in(8) { 0 } else { present + 1 }))];
            match self.random.u8(..5) {
                0 => steps.push(work.clone()),
                1 => steps.push(prefix("write", number(97 + present))),
                2 => steps.extend(self.steps(0)),
                _ => {}
            }
            branches.push(guarded([equal(Variable(state), number(present))], in_turn(steps)));
        }
        self.random.shuffle(&mut branches);
        let last = branches.remove(0);
        match self.one_in(4) {
            true => {
                (Vec::new(), branches.into_iter().fold(last, |sum, branch| infix(sum, "+", branch)))
            }
            false => (branches.into_iter().map(step).collect(), last),
        }
    }

    /// A step that may keep a round from being quiet, always or only for a while.
    fn disturbance(&mut self, Cast { prime, rest, count, spare }: Cast, depth: u32) -> Expression {
        let for_a_while = |work| guarded([at_most(entry(number(9)), number(4))], work);
        match self.random.u8(..16) {
            0 => store(number(5), Variable(count)),
            1 => for_a_while(store(number(9), infix(entry(number(9)), "+", number(1)))),
            2 => store(number(9), infix(entry(number(9)), "+", entry(number(self.random.u8(..3))))),
            3 => Read,
            4 => store(number(7), guarded([at_most(number(3), Variable(count))], number(1))),
            5 => set(private(7), Variable(TABLE)),
            6 => set(TABLE, Variable(private(7))),
            // This one reads its variable before it sets it, and the next alternates for ever.
            7 => infix(store(number(8), Variable(spare)), "+", set(spare, Variable(rest))),
            8 => {
                guarded([self.condition(0)], set(global(3), minus(number(1), Variable(global(3)))))
            }
            9 => guarded([self.condition(0)], store(number(6), Variable(prime))),
            10 => set(prime, PrimeTest(Variable(count).into(), None)),
            11 => guarded(
                [Variable(STORED_TEST)],
                infix(number(0), "+", in_turn(vec![set(STORED_TEST, self.condition(0))])),
            ),
            12 => self.copy(&[1]),
            13 if depth > 0 => in_turn(self.resting_loop(depth - 1)),
            14 => guarded([at_most(number(1_000), Variable(prime))], add(count, self.small())),
            _ => in_turn(self.steps(1)),
        }
    }
}
