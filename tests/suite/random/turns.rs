//! Random dynasts that take turns or make up a state machine, and their near misses.

use fastrand::Rng;

use super::endless::is_missing;
use super::generate::{infix, logged, number, prefix};
use super::idioms::{Writer, at_most, global, in_turn, minus, private};
use super::loops::{add, guarded};
use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

/// Where the label of the next dynast is kept. A host sets that variable too.
const NEXT: Name = global(3);
const LABELS: Name = global(7);

/// The last of these waits for ever.
const STATES: [u16; 4] = [2, 4, 6, 5_000];

pub fn program(random: &mut Rng) -> Program {
    let mut writer = Writer { random, is_calm: true };
    let odd_searches = writer.random.bool();
    let mut start = vec![CreateMany(number(3).into(), number(3).into())];
    if !writer.one_in(6) {
        start.push(Assign(NEXT, writer.state().into()));
    }
    for index in 0..2 {
        start.push(Store(Variable(LABELS).into(), number(index).into(), writer.state().into()));
    }
    let mut dynasts = vec![(1.into(), in_turn(start))];
    let mut odd_steps = vec![writer.turn(odd_searches.then_some(1))];
    if writer.one_in(2) {
        // Each odd dynast has to count from the value that it was created with.
        odd_steps.insert(0, logged(add(private(2), number(1))));
    }
    dynasts.push((3.into(), in_turn(odd_steps)));
    for label in STATES {
        let searches = !odd_searches || writer.one_in(4);
        let stride = if writer.one_in(20) { 1 } else { 2 };
        dynasts.push((label.into(), writer.turn(searches.then_some(stride))));
    }
    if writer.one_in(6) {
        dynasts.push((16.into(), logged(Myself)));
    }
    dynasts.sort_by(|(one, _), (other, _)| Ord::cmp(one, other));
    let max_dynasts = writer.random.u64(22..30);
    writer.finish(dynasts, max_dynasts)
}

impl Writer<'_> {
    fn state(&mut self) -> Expression {
        let label = if self.one_in(30) { 3 } else { self.random.choice(STATES).unwrap() };
        number(if self.one_in(60) { 4_000 } else { label })
    }

    /// A dynast's body, with a search for the label `stride` ahead if there is one.
    fn turn(&mut self, stride: Option<u8>) -> Expression {
        let letter = number(self.random.u8(65..91));
        let mut steps = vec![prefix("write", letter), add(global(2), Myself)];
        (0..self.random.u8(..3)).for_each(|_| steps.extend(self.work_of_turn()));
        if let Some(stride) = stride {
            let search = self.search_from_source(stride);
            let place =
                if self.one_in(4) { self.random.usize(..=steps.len()) } else { steps.len() };
            steps.insert(place, search);
        }
        in_turn(steps)
    }

    fn work_of_turn(&mut self) -> Vec<Expression> {
        let (scratch, table) = (private(1), || Box::new(Variable(global(6))));
        let after = |label: u8| at_most(number(label), Myself);
        let in_row = |row, column| infix(infix(row, "*", number(1_u64 << 32)), "+", column);
        match self.random.u8(..14) {
            0 | 1 => vec![Assign(NEXT, self.state().into())],
            2 => vec![guarded([after(self.random.u8(8..24))], Assign(NEXT, self.state().into()))],
            3 => vec![Assign(scratch, Myself.into()), logged(add(scratch, self.literal()))],
            // Rows that are far apart, with now and then an entry that is no word.
            4..=6 => {
                let [stored, loaded] = [(); 2].map(|()| in_row(self.small(), self.small()));
                let amount = if self.one_in(3) { self.literal() } else { Myself };
                let sum = infix(Load(table(), stored.clone().into()), "+", amount);
                vec![
                    Store(table(), stored.into(), sum.into()),
                    logged(Load(table(), loaded.into())),
                ]
            }
            7 => vec![Store(table(), in_row(Myself, self.small()).into(), Myself.into())],
            // With either of these, the dynast has something of its own to remember.
            8 => vec![logged(add(private(2), number(1)))],
            9 => {
                let own = || Box::new(Variable(private(7)));
                vec![
                    logged(Load(own(), number(0).into())),
                    Store(own(), number(0).into(), Myself.into()),
                ]
            }
            10 => {
                let label = infix(Myself, "+", number(self.random.u8(..4)));
                vec![guarded([is_missing(label)], logged(Myself))]
            }
            // A copy further ahead, of a dynast that has just run or is about to.
            11 => {
                let [p, q] = self.random.choice([[7, 7], [7, 11], [11, 11]]).unwrap();
                let source = infix(minus(Myself, number(2)), "+", self.small());
                let guards = [after(p + q - 5), is_missing(number(p + q))];
                let [p, q] = [p, q].map(|prime| PrimeTest(number(prime).into(), None).into());
                vec![guarded(guards, Copy(source.into(), p, q))]
            }
            12 => vec![logged(Read)],
            _ => self.steps(0),
        }
    }

    fn search_from_source(&mut self, stride: u8) -> Expression {
        let [p, q] = [private(4), private(5)];
        let (wanted, mut links) = (|| infix(Myself, "+", number(stride)), Vec::new());
        let source = match self.random.u8(..16) {
            0..=4 => self.state(),
            5..=9 => Variable(NEXT),
            10 => Load(Variable(LABELS).into(), number(self.random.u8(..2)).into()),
            11 => infix(Variable(NEXT), "+", number(2 * self.random.u8(..2))),
            12 => minus(Myself, number(self.random.u8(1..3))),
            // These two are not the same throughout the search.
            13 if self.random.bool() => Variable(p),
            13 => {
                links.push(prefix("do", Assign(private(3), Variable(q).into())));
                Variable(private(3))
            }
            _ => Myself,
        };
        let sum = infix(Variable(p), "+", Variable(q));
        let empty = Variable(Name { is_global: self.one_in(4), index: EMPTY });
        links.extend([
            is_missing(wanted()),
            prefix("do", Assign(q, PrimeTest(minus(wanted(), Variable(p)).into(), None).into())),
            infix(empty, "?", minus(sum, wanted())),
        ]);
        let copy = Copy(source.into(), Variable(p).into(), Variable(q).into());
        Loop(p, Myself.into(), guarded(links, copy).into())
    }
}
