//! Random programs as people write them: comparisons, counters and tables, with the near misses
//! that look the same and mean something else.

use fastrand::Rng;
use num_bigint::BigInt;

use super::generate::{converted, infix, logged, number, prefix, unknown};
use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

const PRIVATE_INTEGERS: [Name; 3] = [private(1), private(2), private(3)];
const GLOBAL_INTEGERS: [Name; 2] = [global(2), global(3)];

pub const fn private(index: usize) -> Name {
    Name { is_global: false, index }
}

pub const fn global(index: usize) -> Name {
    Name { is_global: true, index }
}

pub fn program(random: &mut Rng) -> Program {
    let first = random.choice([1, 1, 1, 1, 1, 2, 3]).unwrap();
    // The gap lets a copy run before a written dynast has had its turn.
    let labels = [first, first + 1, first + random.choice([3, 3, 5]).unwrap()];
    let is_calm = random.bool();
    let mut writer = Writer { random, is_calm };
    let maker = writer.random.choice([0, 0, 0, 0, 1, 2]).unwrap();
    let dynast = |(index, &label): (usize, &u8)| {
        let mut steps: Vec<_> = (0..writer.random.u8(2..6)).flat_map(|_| writer.steps(2)).collect();
        if index == maker {
            let place = if writer.one_in(3) { writer.random.usize(..=steps.len()) } else { 0 };
            steps.insert(place, writer.odd_labels(labels[2]));
        }
        if writer.one_in(3) {
            steps.insert(writer.random.usize(..=steps.len()), writer.copy(&labels));
        }
        steps.extend(PRIVATE_INTEGERS.map(|name| logged(Variable(name))));
        (label.into(), in_turn(steps))
    };
    let dynasts = labels.iter().enumerate().map(dynast).collect();
    writer.finish(dynasts, 12)
}

pub fn in_turn(steps: Vec<Expression>) -> Expression {
    steps.into_iter().rfold(number(0), |rest, step| infix(prefix("do", step), ",then", rest))
}

pub fn minus(left: Expression, right: Expression) -> Expression {
    infix(left, "+", prefix("minus", right))
}

pub fn negation(condition: Expression) -> Expression {
    converted(condition, 'c', 'c')
}

pub fn at_most(left: Expression, right: Expression) -> Expression {
    let odd = minus(infix(number(2), "*", minus(left, right)), number(1));
    converted(prefix("exists/dynast", odd), 'z', 'c')
}

pub struct Writer<'a> {
    pub random: &'a mut Rng,
    /// Keeps large numbers out of the private variables, so that some can be proved small.
    pub is_calm: bool,
}

impl Writer<'_> {
    pub fn finish(mut self, dynasts: Vec<(BigInt, Expression)>, max_dynasts: u64) -> Program {
        let given = GLOBAL_INTEGERS.map(|name| (name, self.edge_or_small())).into();
        let entries = [(0, 1), (1, 1), (-1, -1), (2, 2), (-2, 5)];
        let is_filled = self.one_in(3);
        let given_entries =
            entries.into_iter().filter(|_| is_filled && self.random.bool()).collect();
        Program { is_wimp: self.random.bool(), dynasts, given, given_entries, max_dynasts }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn small(&mut self) -> Expression {
        number(self.random.u8(..4))
    }

    fn edge_or_small(&mut self) -> BigInt {
        let bits = self.random.choice([0, 0, 1, 2, 31, 60, 61, 62, 63, 63]).unwrap();
        ((BigInt::ONE << bits) + self.random.i8(-3..=1)) * self.random.choice([1, 1, -1]).unwrap()
    }

    pub fn literal(&mut self) -> Expression {
        number(self.edge_or_small().magnitude().clone())
    }

    fn odd_labels(&mut self, source: u8) -> Expression {
        let above = match self.random.u8(..8) {
            0 => Myself,
            1 => self.small(),
            _ => number(1),
        };
        let creation = CreateMany(number(source).into(), above.into());
        match self.random.u8(..10) {
            0 => infix(self.condition(0), ",then", creation),
            1 => Loop(private(5), self.small().into(), creation.into()),
            _ => creation,
        }
    }

    pub fn copy(&mut self, labels: &[u8]) -> Expression {
        let source =
            if self.random.bool() { Myself } else { number(*self.random.choice(labels).unwrap()) };
        let [p, q] = self.random.choice([[2, 2], [3, 3], [3, 3], [3, 5], [2, 3]]).unwrap();
        let is_free = converted(prefix("exists/dynast", number(p + q)), 'z', 'c');
        let [p, q] = [p, q].map(|prime| PrimeTest(number(prime).into(), None).into());
        infix(is_free, ",then", Copy(source.into(), p, q))
    }

    fn variable(&mut self) -> Name {
        let names =
            if !self.is_calm && self.one_in(3) { &GLOBAL_INTEGERS[..] } else { &PRIVATE_INTEGERS };
        *self.random.choice(names).unwrap()
    }

    fn table(&mut self) -> Box<Expression> {
        let is_global = !self.is_calm && self.one_in(4);
        Variable(Name { is_global, index: self.random.usize(6..8) }).into()
    }

    pub fn operand(&mut self, depth: u32) -> Expression {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 9 } else { 16 }) {
            0..=3 => Variable(self.variable()),
            4 | 5 => self.small(),
            6 => Variable(private(self.random.usize(4..6))),
            7 => self.random.choice([Myself, Read]).unwrap(),
            8 if !self.is_calm => self.literal(),
            8..=10 => Load(self.table(), self.operand(inner).into()),
            11 => infix(self.operand(inner), "+", self.operand(inner)),
            12 => minus(self.operand(inner), self.operand(inner)),
            13 => infix(self.operand(inner), "*", self.operand(inner)),
            14 => Assign(self.variable(), self.operand(inner).into()),
            _ => infix(self.condition(0), ",then", self.operand(inner)),
        }
    }

    pub fn condition(&mut self, depth: u32) -> Expression {
        let (left, right) = (self.operand(depth), self.operand(depth));
        let doubled = |difference| infix(number(2), "*", difference);
        let is_absent = |label| converted(prefix("exists/dynast", label), 'z', 'c');
        let condition = match self.random.u8(..if depth == 0 { 11 } else { 13 }) {
            0..=2 => at_most(left, right),
            3 => is_absent(infix(doubled(minus(left, right)), "+", number(self.random.u8(..6)))),
            4 => is_absent(minus(number(self.random.u8(..6)), doubled(left))),
            5 => is_absent(minus(
                infix(left, "*", number(self.random.u8(1..5))),
                infix(doubled(right), "+", number(3)),
            )),
            6 => is_absent(infix(
                infix(doubled(left), "+", number(1)),
                "*",
                minus(doubled(right), number(1)),
            )),
            7..=10 => {
                let difference = if self.one_in(4) { left } else { minus(left, right) };
                infix(Variable(Name { is_global: self.one_in(3), index: EMPTY }), "?", difference)
            }
            11 => converted(infix(self.condition(0), "or", self.condition(0)), 't', 'c'),
            _ => {
                let [left, right] = [(); 2].map(|()| converted(self.condition(0), 'c', 'b'));
                converted(infix(left, "and", right), 'z', 'c')
            }
        };
        if self.one_in(3) { negation(condition) } else { condition }
    }

    pub fn steps(&mut self, depth: u32) -> Vec<Expression> {
        let (inner, name) = (depth.saturating_sub(1), self.variable());
        let update =
            |operator, operand| Assign(name, infix(Variable(name), operator, operand).into());
        vec![match self.random.u8(..if depth == 0 { 9 } else { 24 }) {
            0 | 1 => update("+", self.small()),
            2 => update(self.random.choice(["+", "+", "*"]).unwrap(), self.operand(1)),
            3 if self.one_in(3) => {
                // A step of Fibonacci's, unless the number that is overwritten is read again.
                let (older, newer) = (self.variable(), self.operand(0));
                let sum = Assign(name, infix(Variable(older), "+", newer).into());
                return vec![sum, Assign(older, self.operand(1).into())];
            }
            3 => Assign(name, self.operand(2).into()),
            4 | 5 => Store(self.table(), self.operand(1).into(), self.operand(1).into()),
            6 => logged(self.operand(2)),
            7 => Assign(name, self.literal().into()),
            8 if self.one_in(8) => {
                let empty = Variable(Name { is_global: self.random.bool(), index: EMPTY });
                Store(empty.into(), self.small().into(), self.small().into())
            }
            8 if self.one_in(3) => Assign(private(6), self.table()),
            8 => Assign(
                private(self.random.usize(4..6)),
                PrimeTest(self.operand(1).into(), None).into(),
            ),
            9..=11 => {
                let guards: Vec<_> = (0..self.random.choice([1, 1, 2, 2, 4]).unwrap())
                    .map(|_| self.condition(1))
                    .collect();
                let body = self.body(inner);
                guards.into_iter().fold(body, |rest, guard| infix(guard, ",then", rest))
            }
            12..=14 => {
                let depth = self.random.u32(..2);
                let condition = self.condition(depth);
                let branches = [condition.clone(), negation(condition)];
                return branches.map(|guard| infix(guard, ",then", self.body(0))).into();
            }
            15 => {
                // Arithmetic modulo a number, by comparing and subtracting.
                let (modulus, value) = (self.literal(), self.operand(1));
                let addition =
                    if self.one_in(3) { Assign(name, value.into()) } else { update("+", value) };
                let wrap = update("+", prefix("minus", modulus.clone()));
                let threshold = if self.one_in(4) { self.literal() } else { modulus };
                return vec![addition, infix(at_most(threshold, Variable(name)), ",then", wrap)];
            }
            17 | 20 => return self.swap(name, inner.min(1)),
            18 => {
                // Steps that cross 2⁶³ within a few rounds.
                let step = update(self.random.choice(["+", "*"]).unwrap(), self.literal());
                Loop(private(5), unknown(11).into(), step.into())
            }
            19 => {
                // A loop whose limit cannot be proved small.
                let limit = Variable(global(4));
                Loop(private(4), limit.into(), self.body(inner).into())
            }
            16 => Assign(global(14), self.condition(1).into()),
            _ => {
                let variable = Name { is_global: self.one_in(5), index: self.random.usize(4..6) };
                let limit = if self.random.bool() { number } else { unknown };
                Loop(variable, limit(self.random.u8(..12)).into(), self.body(inner).into())
            }
        }]
    }

    /// A swap by way of `spare`, unless an index reads what the steps change.
    fn swap(&mut self, spare: Name, depth: u32) -> Vec<Expression> {
        let (table, i) = (self.table(), self.operand(depth));
        let entry = |index: &Expression| Load(table.clone(), index.clone().into());
        let j = match self.random.u8(..5) {
            0 => self.operand(depth),
            1 => entry(&i),
            2 => minus(i.clone(), number(1)),
            _ => infix(i.clone(), "+", number(self.random.u8(1..3))),
        };
        let steps = vec![
            Assign(spare, entry(&i).into()),
            Store(table.clone(), i.clone().into(), entry(&j).into()),
            Store(table.clone(), j.clone().into(), Variable(spare).into()),
        ];
        if self.one_in(3) {
            return steps;
        }
        // As a sort makes it: in a hot loop, and only if the two are out of order.
        let round = infix(at_most(entry(&i), entry(&j)), ",then", in_turn(steps));
        vec![Loop(private(5), unknown(7).into(), round.into())]
    }

    fn body(&mut self, depth: u32) -> Expression {
        in_turn((0..self.random.u8(1..3)).flat_map(|_| self.steps(depth)).collect())
    }
}
