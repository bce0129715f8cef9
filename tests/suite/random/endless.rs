//! Random endless loops, with the search for a successor in many spellings, and their near misses.

use fastrand::Rng;

use super::generate::{converted, infix, logged, number, prefix};
use super::idioms::{Writer, at_most, global, in_turn, minus, negation, private};
use super::loops::{add, guarded};
use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

const FLAG: Name = private(10);
const FOUND: Name = private(3);

pub fn program(random: &mut Rng) -> Program {
    let is_calm = random.bool();
    let mut writer = Writer { random, is_calm };
    let is_global = writer.one_in(6);
    let [p, q] = [4, 5].map(|index| Name { is_global, index });
    // With a stride of 2, the odd dynasts are copies of dynast 3.
    let stride = if writer.one_in(3) { 2 } else { 1 };
    let search = Search { p, q, stride, empty: Name { is_global: writer.one_in(4), index: EMPTY } };

    let mut steps = vec![prefix("write", infix(Myself, "+", number(48))), add(global(2), Myself)];
    (0..writer.random.u8(..3)).for_each(|_| steps.extend(writer.work(&search)));
    let mut whole =
        if writer.one_in(6) { writer.loop_and_copy(&search) } else { writer.search(&search) };
    if writer.one_in(8) {
        whole = guarded([at_most(Myself, number(writer.random.u8(6..30)))], whole);
    }
    let place = if writer.one_in(3) { writer.random.usize(..=steps.len()) } else { steps.len() };
    steps.insert(place, whole);

    let odd = CreateMany(number(1 + stride).into(), number(2 * stride - 1).into());
    let mut dynasts = vec![(1.into(), odd), (2.into(), in_turn(steps))];
    dynasts.extend(
        (stride == 2)
            .then(|| (3.into(), if writer.one_in(4) { logged(Myself) } else { number(0) })),
    );
    if writer.one_in(6) {
        dynasts.push((
            14.into(),
            if writer.random.bool() { logged(Myself) } else { writer.copy(&[2, 8]) },
        ));
    }
    let max_dynasts = writer.random.u64(22..28);
    writer.finish(dynasts, max_dynasts)
}

struct Search {
    p: Name,
    q: Name,
    stride: u8,
    empty: Name,
}

pub fn is_missing(label: Expression) -> Expression {
    converted(prefix("exists/dynast", label), 'z', 'c')
}

impl Search {
    fn wanted(&self) -> Expression {
        infix(Myself, "+", number(self.stride))
    }

    fn sum(&self) -> Expression {
        infix(Variable(self.p), "+", Variable(self.q))
    }

    fn is_pair(&self) -> Expression {
        infix(Variable(self.empty), "?", minus(self.sum(), self.wanted()))
    }

    fn rest(&self, flag: Option<Name>) -> Expression {
        prefix(
            "do",
            Assign(self.q, PrimeTest(minus(self.wanted(), Variable(self.p)).into(), flag).into()),
        )
    }
}

impl Writer<'_> {
    /// What a dynast does besides searching. Some of it can see how the search went.
    fn work(&mut self, search: &Search) -> Vec<Expression> {
        let counter = private(1);
        match self.random.u8(..14) {
            0 => vec![logged(Variable(*self.random.choice(&[search.p, search.q]).unwrap()))],
            1 => vec![guarded(
                [is_missing(infix(Myself, "+", number(self.random.u8(..5))))],
                logged(Myself),
            )],
            2 | 3 => vec![logged(add(counter, number(1)))],
            4 => vec![logged(Variable(counter)), Assign(counter, self.small().into())],
            5 => vec![
                logged(Load(Variable(private(7)).into(), number(0).into())),
                Store(Variable(private(7)).into(), number(0).into(), Myself.into()),
            ],
            6 => {
                let [two, three] =
                    [2, 3].map(|prime| Box::new(PrimeTest(number(prime).into(), None)));
                let end =
                    in_turn(vec![logged(add(counter, number(1))), Copy(Myself.into(), two, three)]);
                vec![guarded([at_most(number(self.random.u8(10..40)), Myself)], end)]
            }
            7 => vec![self.copy(&[1, 2, 6])],
            8 => self.loop_with_setting(0),
            9 => vec![Assign(global(3), infix(Variable(global(3)), "*", Myself).into())],
            _ => self.steps(1),
        }
    }

    /// An ordinary loop, a step that looks at what it has left, and a copy like that of a search. The
    /// three may pass for a search, unless that step can tell that the loop was cut short.
    fn loop_and_copy(&mut self, search: &Search) -> Expression {
        let Search { p, q, .. } = *search;
        let two = || PrimeTest(number(2).into(), None);
        let round = match self.random.u8(..4) {
            0 => add(FOUND, number(1)),
            1 => Assign(q, Variable(p).into()),
            _ => Assign(FOUND, Variable(p).into()),
        };
        let follower = if matches!(round, Assign(name, _) if name == q) { q } else { FOUND };
        let is_level = infix(Variable(search.empty), "?", minus(Variable(follower), Variable(p)));
        let test = if self.one_in(4) { is_level } else { negation(is_level) };
        let copy = Copy(Myself.into(), Variable(p).into(), Variable(q).into());
        let steps = [
            Assign(p, two().into()),
            Assign(follower, two().into()),
            Loop(p, number(self.random.u8(..12)).into(), round.into()),
            guarded([test], prefix("write", number(33))),
        ];
        let links = steps.map(|step| prefix("do", step)).into_iter();
        guarded(Vec::from_iter(links.chain([search.is_pair(), is_missing(search.wanted())])), copy)
    }

    fn search(&mut self, search: &Search) -> Expression {
        let Search { p, q, .. } = *search;
        let source = self
            .random
            .choice([Myself, Myself, Myself, Myself, Myself, number(2), number(1)])
            .unwrap();
        let mut copy = Copy(source.into(), Variable(p).into(), Variable(q).into());
        if self.one_in(12) {
            copy = infix(logged(Variable(p)), "+", copy);
        }
        let limit = match self.random.u8(..12) {
            0 => number(self.random.u8(3..12)),
            1 => minus(Myself, number(self.random.u8(1..8))),
            2..=6 => Myself,
            _ => infix(Myself, "+", number(2)),
        };
        let missing = is_missing(if self.random.bool() { search.wanted() } else { search.sum() });
        let over = |name, limit: &Expression, body: Expression| {
            Loop(name, limit.clone().into(), body.into())
        };
        let (mut links, inner_limit) = match self.random.u8(..8) {
            0 | 1 => (vec![search.rest(None), search.is_pair(), missing], None),
            2 => {
                let set =
                    prefix("do", Assign(FLAG, converted(prefix("do", number(0)), 'c', 't').into()));
                let is_yes = converted(Variable(FLAG), 't', 'c');
                (vec![set, search.rest(Some(FLAG)), negation(is_yes), missing], None)
            }
            3 => (vec![search.is_pair(), missing], Some(Myself)),
            4 => {
                let found = [
                    infix(Variable(search.empty), "?", Variable(FOUND)),
                    search.rest(None),
                    search.is_pair(),
                ];
                let links =
                    found.into_iter().chain([prefix("do", Assign(FOUND, number(1).into()))]);
                let whole = over(p, &limit, guarded(links.collect::<Vec<_>>(), copy));
                let reset = prefix("do", Assign(FOUND, number(u8::from(self.one_in(10))).into()));
                return guarded([is_missing(search.wanted()), reset], whole);
            }
            5 => (vec![search.rest(None), is_missing(search.sum())], None),
            _ => (vec![is_missing(search.sum())], Some(infix(Variable(p), "+", number(1)))),
        };
        match self.random.u8(..12) {
            0..=3 => links.insert(0, is_missing(search.wanted())),
            4 => links.rotate_right(1),
            // Each of these may miss every pair, or halt.
            5 => links.push(at_most(Variable(p), number(self.random.u8(3..12)))),
            6 => drop(links.pop()),
            _ => {}
        }
        let round = guarded(links, copy);
        let whole =
            over(p, &limit, inner_limit.map_or(round.clone(), |inner| over(q, &inner, round)));
        if self.one_in(5) { guarded([is_missing(search.wanted())], whole) } else { whole }
    }
}
