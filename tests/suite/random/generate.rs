//! Random well-typed programs.

use fastrand::Rng;
use num_bigint::BigInt;

use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

pub fn program(random: &mut Rng) -> Program {
    let is_wimp = random.bool();
    let first: BigInt =
        random.choice([1_i128, 2, 3, 3, 3, 6, i64::MAX.into(), u64::MAX.into()]).unwrap().into();
    // Now and then a dynast is long enough to be split into parts, and tame enough to reach them.
    let is_long = random.u8(..25) == 0;
    let mut generator = Generator { random, is_wimp, is_tame: is_long, first: first.clone() };
    let count = if is_long { 1 } else { generator.random.u8(1..=3) };
    let labels = [0, 1, 6].into_iter().take(count.into()).map(|offset| &first + offset);
    let dynasts = labels.map(|label| (label, generator.body(is_long))).collect();
    Program { is_wimp, dynasts, given: Vec::new(), given_entries: Vec::new(), max_dynasts: 12 }
}

struct Generator<'a> {
    random: &'a mut Rng,
    is_wimp: bool,
    /// Avoids what may halt or fault.
    is_tame: bool,
    first: BigInt,
}

pub fn number(value: impl Into<BigInt>) -> Expression {
    Number(value.into())
}

/// `value`, in a form that is no constant. A loop with this for its limit may be hot, and so the tuned
/// form gives it a version in words.
pub fn unknown(value: impl Into<BigInt>) -> Expression {
    let zero = Load(Variable(Name { is_global: false, index: EMPTY }).into(), number(99).into());
    infix(zero, "+", number(value))
}

pub fn prefix(keyword: &'static str, operand: Expression) -> Expression {
    Prefix(keyword, operand.into())
}

pub fn infix(left: Expression, operator: &'static str, right: Expression) -> Expression {
    Infix(left.into(), operator, right.into())
}

/// The logic type that converts to `ty`, and the keyword that does it.
fn conversion_to(ty: char) -> (char, &'static str) {
    match ty {
        'c' => ('b', "if?"),
        't' => ('c', "cvt?"),
        'z' => ('t', "to?"),
        _ => ('z', "not?"),
    }
}

/// `operand`, of type `from`, converted at least once until it has the type `to`.
pub fn converted(operand: Expression, from: char, to: char) -> Expression {
    let (before, keyword) = conversion_to(to);
    prefix(keyword, if before == from { operand } else { converted(operand, from, before) })
}

/// Appends `value` to the log, where the test can see it.
pub fn logged(value: Expression) -> Expression {
    let [log, length] = [0, 1].map(|index| Name { is_global: true, index });
    let next = Assign(length, infix(Variable(length), "+", number(1)).into());
    Store(Variable(log).into(), next.into(), value.into())
}

impl Generator<'_> {
    fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    fn body(&mut self, is_long: bool) -> Expression {
        // A logic variable that nothing assigns is a compile error, so each is assigned somewhere.
        let (mut steps, mut late) = (Vec::new(), Vec::new());
        for name in Name::all().filter(|name| "btzc".contains(name.ty())) {
            let exists = prefix("exists/dynast", number(&self.first + self.random.u8(..2) * 100));
            let assignment = prefix("do", Assign(name, converted(exists, 'z', name.ty()).into()));
            if self.is_tame || !self.one_in(30) { &mut steps } else { &mut late }.push(assignment);
        }
        for _ in 0..if is_long { 70 } else { self.random.u8(2..7) } {
            let mut step = self.step(3);
            // So every kind of statement gets to hand over, with numbers at the edges of a word.
            if !is_long && self.one_in(3) {
                step = Loop(self.name('p'), unknown(self.random.u8(2..6)).into(), step.into());
            }
            steps.push(prefix("do", step));
            if is_long && self.one_in(5) {
                // Go, though only a run can tell.
                steps.push(converted(
                    converted(prefix("exists/dynast", Myself), 'z', 't'),
                    't',
                    'c',
                ));
            }
        }
        if is_long {
            let operator = self.random.choice(["+", "+", "*"]).unwrap();
            let terms: Vec<_> = (0..120).map(|_| self.integer(2)).collect();
            steps.push(prefix(
                "do",
                logged(terms.into_iter().reduce(|sum, term| infix(sum, operator, term)).unwrap()),
            ));
        }
        steps.extend(late);
        steps.into_iter().rfold(number(0), |rest, step| infix(step, ",then", rest))
    }

    /// An integer expression whose own value is not used.
    fn step(&mut self, depth: u32) -> Expression {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 3 } else { 10 }) {
            0..=2 => logged(self.integer(depth + 1)),
            3 => infix(self.step(inner), "+", self.step(inner)),
            4 | 5 => {
                let last = self.step(inner);
                let guards: Vec<_> = (0..self.random.choice([1, 1, 2, 5]).unwrap())
                    .map(|_| self.logic('c', 2))
                    .collect();
                guards.into_iter().fold(last, |rest, guard| infix(guard, ",then", rest))
            }
            6 => Loop(self.name('p'), number(self.random.u8(..9)).into(), self.step(inner).into()),
            8 => {
                let (array, index) = (Variable(self.name('a')), self.integer(inner.min(1)));
                let sum = infix(
                    Load(array.clone().into(), index.clone().into()),
                    "+",
                    self.integer(inner),
                );
                Store(array.into(), index.into(), sum.into())
            }
            7 if !self.is_tame => self.creation(inner),
            _ => self.integer(depth),
        }
    }

    fn creation(&mut self, depth: u32) -> Expression {
        let source = match self.random.u8(..12) {
            0 => self.integer(depth),
            1..=3 => infix(Myself, "+", infix(number(0), "*", self.integer(depth))),
            4..=7 => number(self.first.clone()),
            _ => Myself,
        };
        if self.one_in(4) {
            let above = if self.one_in(3) {
                self.integer(depth)
            } else {
                infix(Myself, "+", number(self.random.u8(..3)))
            };
            return CreateMany(source.into(), above.into());
        }
        let [p, q] = [(); 2].map(|()| match self.random.choice([0, 2, 2, 3, 3, 5]).unwrap() {
            0 => self.prime(depth),
            literal => PrimeTest(number(literal).into(), None),
        });
        let is_free =
            converted(prefix("exists/dynast", infix(p.clone(), "+", q.clone())), 'z', 'c');
        let copy = Copy(source.into(), p.into(), q.into());
        if self.one_in(6) { copy } else { infix(is_free, ",then", copy) }
    }

    fn name(&mut self, ty: char) -> Name {
        let names: Vec<_> = Name::all()
            .filter(|name| name.ty() == ty && (2..EMPTY).contains(&name.index))
            .collect();
        // Mostly the same few, so that operands get in each other's way.
        if self.random.bool() { names[0] } else { self.random.choice(names).unwrap() }
    }

    fn literal(&mut self) -> Expression {
        match self.random.choice([0, 0, 0, 0, 0, 0, 31, 32, 62, 63, 63, 64, 127, 128]).unwrap() {
            0 => number(self.random.u8(..5)),
            bits => number((BigInt::ONE << bits) + self.random.i8(-2..=1)),
        }
    }

    fn of_type(&mut self, ty: char, depth: u32) -> Expression {
        match ty {
            'i' => self.integer(depth),
            'p' => self.prime(depth),
            'a' => self.array(depth),
            _ => self.logic(ty, depth),
        }
    }

    /// The forms that every type has.
    fn common(&mut self, ty: char, depth: u32) -> Expression {
        match (depth, self.random.u8(..5)) {
            (1.., 0 | 1) => Assign(self.name(ty), self.of_type(ty, depth - 1).into()),
            (1.., 2) if self.is_wimp => {
                infix(self.logic('c', depth - 1), "then", self.of_type(ty, depth - 1))
            }
            _ => Variable(self.name(ty)),
        }
    }

    fn integer(&mut self, depth: u32) -> Expression {
        let inner = depth.saturating_sub(1);
        match self.random.u8(..if depth == 0 { 7 } else { 26 }) {
            0..=2 => self.literal(),
            3 => self.random.choice([Myself, Read, Read]).unwrap(),
            4 | 5 | 7 => self.common('i', depth),
            6 => self.prime(depth),
            8..=11 => infix(self.integer(inner), "+", self.integer(inner)),
            12 | 13 => infix(self.integer(inner), "*", self.integer(inner)),
            14 | 15 => prefix("minus", self.integer(inner)),
            16 => Load(self.array(inner).into(), self.integer(inner).into()),
            17 | 18 => Store(
                self.array(inner).into(),
                self.integer(inner).into(),
                self.integer(inner).into(),
            ),
            19 if !self.is_tame && self.one_in(8) => prefix("write", self.integer(inner)),
            19 => prefix(
                "write",
                self.random.choice([Read, number(10), number(34), number(233)]).unwrap(),
            ),
            20 | 21 => {
                let name = self.name('i');
                Assign(
                    name,
                    infix(
                        Variable(name),
                        self.random.choice(["+", "+", "*"]).unwrap(),
                        self.integer(inner),
                    )
                    .into(),
                )
            }
            22 => {
                let limit = if self.one_in(5) && !self.is_tame {
                    self.integer(0)
                } else {
                    number(self.random.u8(..6))
                };
                Loop(self.name('p'), limit.into(), self.integer(inner).into())
            }
            23 if !self.is_tame && self.one_in(4) => self.creation(inner),
            24 => {
                let operand = self.integer(inner);
                infix(operand.clone(), "+", prefix("minus", operand))
            }
            _ => {
                let last = self.integer(inner);
                let guards: Vec<_> = (0..self.random.choice([1, 1, 1, 2, 4]).unwrap())
                    .map(|_| self.likely_go(inner))
                    .collect();
                guards.into_iter().fold(last, |rest, guard| infix(guard, ",then", rest))
            }
        }
    }

    fn likely_go(&mut self, depth: u32) -> Expression {
        match self.random.u8(..12) {
            0 => self.logic('c', depth),
            1..=5 => prefix("do", self.step(depth.saturating_sub(1))),
            _ => converted(prefix("exists/dynast", number(1_000)), 'z', 'c'),
        }
    }

    fn prime(&mut self, depth: u32) -> Expression {
        if depth == 0 || self.random.bool() {
            return self.common('p', depth);
        }
        let flag = self.random.bool().then(|| self.name('t'));
        PrimeTest(self.integer(depth - 1).into(), flag)
    }

    fn array(&mut self, depth: u32) -> Expression {
        let depth = if self.random.bool() { 0 } else { depth };
        self.common('a', depth)
    }

    fn logic(&mut self, ty: char, depth: u32) -> Expression {
        let inner = depth.saturating_sub(1);
        match (ty, self.random.u8(..if depth == 0 { 1 } else { 8 })) {
            (_, 0 | 1) => self.common(ty, depth),
            ('c', 2) => prefix("do", self.step(inner)),
            ('c', 3) => infix(self.array(inner), "?", self.integer(inner)),
            ('c', 4) => {
                let empty = Variable(Name { is_global: self.random.bool(), index: EMPTY });
                infix(empty, "?", self.integer(inner))
            }
            ('z', 2) => prefix("exists/dynast", infix(Myself, "+", self.integer(inner))),
            ('z', 3 | 4) => infix(self.logic('b', inner), "and", self.logic('b', inner)),
            ('t', 2 | 3) => infix(self.logic('c', inner), "or", self.logic('c', inner)),
            ('z', 5) => {
                let formula = self.logic('b', inner.min(1));
                infix(formula.clone(), "and", converted(formula, 'b', 'b'))
            }
            _ => {
                let from = self.random.choice(['b', 'c', 't', 'z']).unwrap();
                converted(self.logic(from, inner), from, ty)
            }
        }
    }
}
