//! Random programs with something far larger than usual: a sum, a nest of loops, or their labels.

use fastrand::Rng;
use num_bigint::BigInt;

use super::endless::is_missing;
use super::generate::{infix, logged, number, prefix, unknown};
use super::idioms::{Writer, at_most, in_turn, private};
use super::loops::{add, guarded};
use super::tree::Expression::{self, *};
use super::tree::{Program, Variable as Name};

const TOTAL: Name = private(1);
const COUNT: Name = private(2);
const PRIME: Name = private(4);

/// Each has two primes: so many below 2⁶³, and a small one. Their sums are 2⁶³ - 2, + 2 and + 4.
const PAIRS_AT_THE_EDGE: [(u16, u16); 3] = [(25, 23), (165, 167), (25, 29)];

pub fn program(random: &mut Rng) -> Program {
    let is_calm = random.u8(..3) > 0;
    let mut writer = Writer { random, is_calm };
    let mut steps = match writer.random.u8(..7) {
        0 | 1 => return writer.labels_at_the_edge(),
        2 | 3 => writer.sums_in_a_loop(),
        4 => writer.long_division(),
        _ => writer.deep_nest(),
    };
    steps.extend([TOTAL, COUNT].map(|name| logged(Variable(name))));
    let odd = CreateMany(number(1).into(), number(1).into());
    writer.finish(vec![(1.into(), odd), (2.into(), in_turn(steps))], 12)
}

fn sum(terms: impl IntoIterator<Item = Expression>) -> Expression {
    terms.into_iter().reduce(|sum, term| infix(sum, "+", term)).unwrap()
}

impl Writer<'_> {
    /// On either side of the length at which a sum takes a statement for each term.
    fn nested_sum(&mut self, depth: u32) -> Expression {
        let length = self.random.choice([2, 3, 11, 11, 11, 12, 13, 20]).unwrap();
        let is_full = self.random.bool();
        let term = |index| match self.random.u8(..12) {
            _ if index == 0 && self.random.bool() => Variable(PRIME),
            0..=3 if depth > 0 => self.nested_sum(depth - 1),
            _ if depth == 1 && is_full => self.nested_sum(0),
            4 => prefix("minus", self.operand(0)),
            5 => self.operand(1),
            _ => Variable(*self.random.choice(&[COUNT, PRIME]).unwrap()),
        };
        sum((0..length).map(term))
    }

    fn sums_in_a_loop(&mut self) -> Vec<Expression> {
        let depth = self.random.choice([0, 1, 1, 1, 2]).unwrap();
        let terms = self.nested_sum(depth);
        let round = match self.random.u8(..4) {
            0 => Assign(TOTAL, terms.into()),
            1 => guarded([at_most(Variable(TOTAL), terms)], add(COUNT, number(1))),
            _ => add(TOTAL, terms),
        };
        let start = Assign(COUNT, self.operand(0).into());
        vec![start, Loop(PRIME, unknown(self.random.u8(2..8)).into(), round.into())]
    }

    /// A division whose divisor is taken away in many pieces.
    fn long_division(&mut self) -> Vec<Expression> {
        let (pieces, terms) = (self.random.usize(10..70), self.random.usize(1..6));
        let piece = prefix("minus", sum(vec![Variable(private(3)); terms]));
        let steps = vec![prefix("do", add(TOTAL, piece)); pieces];
        let links = [at_most(number(0), Variable(TOTAL))].into_iter().chain(steps);
        let round = guarded(Vec::from_iter(links), add(COUNT, number(1)));
        vec![
            Assign(private(3), number(self.random.u8(1..4)).into()),
            Assign(TOTAL, number(self.random.u16(..600)).into()),
            Loop(PRIME, unknown(self.random.u8(2..30)).into(), round.into()),
        ]
    }

    /// Most of its loops make one round, so that the run is short.
    fn deep_nest(&mut self) -> Vec<Expression> {
        let mut nest = add(TOTAL, self.operand(0));
        for _ in 0..self.random.usize(4..30) {
            let step = match self.random.u8(..4) {
                0 => Some(at_most(Variable(COUNT), number(self.random.u8(10..60)))),
                1 => Some(prefix("do", add(COUNT, number(1)))),
                _ => None,
            };
            let limit = unknown(if self.one_in(8) { 3 } else { 2 });
            nest = Loop(private(self.random.usize(4..6)), limit.into(), guarded(step, nest).into());
        }
        vec![nest]
    }

    /// Dynasts on both sides of the largest word, which count their runs and copy each other.
    fn labels_at_the_edge(mut self) -> Program {
        let edge = BigInt::ONE << 63_u8;
        let offsets = self.random.i8(-4..=0)..=self.random.choice([0, 1, 1, 1]).unwrap();
        let labels: Vec<BigInt> = offsets.map(|offset| &edge + offset).collect();
        let mut dynasts = Vec::new();
        for label in &labels {
            let mut steps = vec![logged(add(COUNT, number(1))), logged(Myself)];
            for _ in 0..self.random.u8(..3) {
                let step = self.step_at_the_edge(label, &labels);
                steps.insert(self.random.usize(..=steps.len()), step);
            }
            dynasts.push((label.clone(), in_turn(steps)));
        }
        self.finish(dynasts, 12)
    }

    fn step_at_the_edge(&mut self, own: &BigInt, labels: &[BigInt]) -> Expression {
        let edge = BigInt::ONE << 63_u8;
        let source = match self.random.u8(..4) {
            0 => Myself,
            1 => number(own.clone()),
            _ => number(self.random.choice(labels).unwrap().clone()),
        };
        let (below, small) = self.random.choice(PAIRS_AT_THE_EDGE).unwrap();
        let is_free = is_missing(number(&edge - below + small));
        let [p, q] =
            [&edge - below, small.into()].map(|prime| PrimeTest(number(prime).into(), None));
        match self.random.u8(..8) {
            0 => CreateMany(source.into(), number(&edge + self.random.i8(-1..=2)).into()),
            1 => guarded([is_missing(number(&edge + self.random.i8(-3..=4)))], logged(number(7))),
            _ => guarded([is_free], Copy(source.into(), p.into(), q.into())),
        }
    }
}
