//! Runs a *search* symbolically: on unknown numbers, and down every path at once. A search is a loop
//! that looks for two primes whose sum is a new label; the parent module says what is proved of it.
//!
//! A [`World`] is what is known on one path. Where a test could go either way the world is split in
//! two, and each half learns what it can from the answer. So `p + q == #myself# + 1` lets the half
//! where it holds replace `q` by `#myself# + 1 - p`, and then see where `copy/dynast` copies to.
//! Every real run follows one of these paths. The machine gives `None` for whatever it cannot follow.

use std::collections::{BTreeMap, BTreeSet};

use super::linear::{Atom, Linear};
use super::{CopiedFrom, LOWEST_LABEL};
use crate::front_end::analysis::{Facts, is_small_prime};
use crate::front_end::tree::VariableId;
use crate::middle::ir::{
    Action, Expression, Location, Loop, Node, Operation, Operator, Sort, Statement,
};

/// How many expressions may be evaluated. The usual searches need a few thousand.
const FUEL: usize = 60_000;

/// A loop whose worlds have not settled after this many is given up.
const MOST_WORLDS: usize = 64;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Question {
    Exists,
    IsPrime,
}

#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct World {
    /// A logic value or a test is 0 or 1. A logic variable that is missing may be unassigned.
    pub(super) values: BTreeMap<Location, Linear>,
    pub(super) answers: BTreeMap<(Question, Linear), bool>,
}

/// Each way that an evaluation can go, with its result.
type Outcomes<T> = Option<Vec<(World, T)>>;

pub(super) struct Machine<'a> {
    facts: &'a Facts,
    fuel: usize,
    unknowns: u32,
    /// To prove that the search succeeds: assume that `#myself#` plus this stride is the sum of these
    /// two primes. The outer loop is then sure to come to the first, and an inner one to the second.
    pub(super) pair: Option<(i64, [Linear; 2])>,
    /// The label of each copy that was made, and its source.
    pub(super) labels: BTreeSet<Linear>,
    pub(super) sources: Vec<CopiedFrom>,
    /// The global arrays that were taken to be empty.
    pub(super) empty_arrays: BTreeSet<VariableId>,
}

impl World {
    /// Numbers the unknowns from 0, so that two worlds that say the same are equal.
    fn tidied(mut self) -> Self {
        let mut names = BTreeMap::new();
        for value in self.values.values_mut() {
            *value = value.renamed(|atom| match (atom, Atom::Unknown(names.len() as u32)) {
                (Atom::Unknown(_), next) => *names.entry(atom).or_insert(next),
                _ => atom,
            });
        }
        self.answers.retain(|(_, number), _| number.unknowns().next().is_none());
        self
    }

    /// With the knowledge that `zero` is 0.
    fn given_zero(self, zero: &Linear) -> Option<Self> {
        let Some(atom) =
            zero.unknowns().filter(|&atom| zero.factor(atom).unsigned_abs() == 1).last()
        else {
            return Some(self);
        };
        let values = self
            .values
            .into_iter()
            .map(|(location, value)| Some((location, value.without(atom, zero)?)));
        let answers = (self.answers.into_iter()).map(|((question, number), answer)| {
            Some(((question, number.without(atom, zero)?), answer))
        });
        Some(Self {
            values: values.collect::<Option<_>>()?,
            answers: answers.collect::<Option<_>>()?,
        })
    }

    /// Any label that was missing may have been made.
    fn forget_missing_labels(&mut self) {
        self.answers.retain(|(question, _), answer| *question != Question::Exists || *answer);
    }

    fn ask(self, question: Question, number: &Linear) -> Vec<(Self, bool)> {
        let key = (question, number.clone());
        let computed =
            number.as_constant().filter(|_| question == Question::IsPrime).and_then(is_small_prime);
        if let Some(answer) = computed.or(self.answers.get(&key).copied()) {
            return vec![(self, answer)];
        }
        let answered = |answer| {
            let mut world = self.clone();
            world.answers.insert(key.clone(), answer);
            (world, answer)
        };
        [true, false].map(answered).into()
    }
}

impl<'a> Machine<'a> {
    pub(super) fn new(facts: &'a Facts) -> Self {
        // Fresh unknowns are numbered above those of any tidied world.
        let (labels, sources, empty_arrays) = Default::default();
        Self { facts, fuel: FUEL, unknowns: 1 << 16, pair: None, labels, sources, empty_arrays }
    }

    fn unknown(&mut self) -> Linear {
        self.unknowns += 1;
        Linear::atom(Atom::Unknown(self.unknowns))
    }

    /// What is known after the statements that come `before` a search in its block, whatever they are.
    pub(super) fn world_after(&mut self, before: &[Statement]) -> World {
        let mut world = World::default();
        for statement in before {
            let is_simple =
                matches!(statement.action, Action::Let(..) | Action::Assign(..) | Action::Guard(_));
            match is_simple
                .then(|| self.statement(statement, world.clone(), &mut Vec::new(), 0))
                .flatten()
            {
                Some(mut worlds) if worlds.len() == 1 => world = worlds.remove(0),
                _ => {
                    Statement::writes([statement]).into_iter().for_each(|location| match location {
                        Location::Dynasts => world.forget_missing_labels(),
                        _ => drop(world.values.remove(&location)),
                    })
                }
            }
        }
        world.tidied()
    }

    /// The worlds at the end of `block`, and those that its guards have stopped.
    pub(super) fn block(
        &mut self,
        block: &[Statement],
        mut worlds: Vec<World>,
        depth: usize,
    ) -> Option<Vec<World>> {
        let mut stopped = Vec::new();
        for statement in block {
            let next = worlds
                .into_iter()
                .map(|world| self.statement(statement, world, &mut stopped, depth));
            worlds = next.collect::<Option<Vec<_>>>()?.concat();
        }
        worlds.append(&mut stopped);
        Some(worlds)
    }

    fn statement(
        &mut self,
        statement: &Statement,
        world: World,
        stopped: &mut Vec<World>,
        depth: usize,
    ) -> Option<Vec<World>> {
        let outcomes = match &statement.action {
            Action::Let(_, value) | Action::Assign(_, None, value) => self.value(value, world)?,
            Action::Assign(place, Some(operator), amount) => {
                self.value(&Expression::binary(place.clone(), *operator, amount.clone()), world)?
            }
            Action::Evaluate(expression) => self.value(expression, world)?,
            Action::Guard(test) => return self.guard(test, world, stopped),
            Action::Steps(steps) => return self.block(steps, vec![world], depth),
            Action::Loop(prime_loop) => {
                return self.prime_loop(prime_loop, world, depth);
            }
            _ => return None,
        };
        let assign = |(mut world, value): (World, Linear)| {
            world.values.extend(statement.assigned().map(|place| (place, value)));
            world
        };
        Some(outcomes.into_iter().map(assign).collect())
    }

    fn guard(
        &mut self,
        test: &Expression,
        world: World,
        stopped: &mut Vec<World>,
    ) -> Option<Vec<World>> {
        let mut going = Vec::new();
        for (world, holds) in self.value(test, world)? {
            if holds.as_constant()? == 1 { &mut going } else { &mut *stopped }.push(world);
        }
        Some(going)
    }

    /// Any number of rounds with any primes. If a prime of the pair is within the limit, then a
    /// round with that one is sure to be among them.
    fn prime_loop(&mut self, prime_loop: &Loop, world: World, depth: usize) -> Option<Vec<World>> {
        let mut all = Vec::new();
        for (world, limit) in self.value(&prime_loop.limit, world)? {
            let mut worlds = self.any_rounds(prime_loop, vec![world], depth)?;
            if let Some(prime) =
                self.pair.as_ref().and_then(|(_, primes)| primes.get(depth).cloned())
                && self.is_never_negative(&limit.plus(-1, &prime)?)
            {
                let after = worlds
                    .into_iter()
                    .map(|world| self.round(prime_loop, prime.clone(), world, depth));
                let after = after.collect::<Option<Vec<_>>>()?.concat();
                worlds = self.any_rounds(prime_loop, after, depth)?;
            }
            all.append(&mut worlds);
        }
        Some(all)
    }

    fn any_rounds(
        &mut self,
        prime_loop: &Loop,
        mut new: Vec<World>,
        depth: usize,
    ) -> Option<Vec<World>> {
        let mut seen = BTreeSet::new();
        while let Some(world) = new.pop().map(World::tidied) {
            if seen.insert(world.clone()) {
                let prime = self.unknown();
                new.extend(
                    self.round(prime_loop, prime, world, depth)
                        .filter(|_| seen.len() <= MOST_WORLDS)?,
                );
            }
        }
        Some(seen.into_iter().collect())
    }

    /// One round. The `while` pass may have moved the body's first guards into the loop's condition. That
    /// is run here as a guard again, which is the same, since that pass has proved that it stays nogo.
    fn round(
        &mut self,
        prime_loop: &Loop,
        prime: Linear,
        mut world: World,
        depth: usize,
    ) -> Option<Vec<World>> {
        world.values.insert(Location::Variable(prime_loop.variable), prime);
        let mut stopped = Vec::new();
        let going = match &prime_loop.condition {
            Some(test) => self.guard(test, world, &mut stopped)?,
            None => vec![world],
        };
        Some([self.block(&prime_loop.body, going, depth + 1)?, stopped].concat())
    }

    fn is_never_negative(&self, number: &Linear) -> bool {
        match (number.as_constant(), &self.pair) {
            (Some(constant), _) => constant >= 0,
            (None, pair) => pair
                .as_ref()
                .is_some_and(|&(stride, _)| number.is_never_negative(LOWEST_LABEL, stride)),
        }
    }

    fn value(&mut self, expression: &Expression, mut world: World) -> Outcomes<Linear> {
        self.fuel = self.fuel.checked_sub(1)?;
        let value = match &expression.node {
            Node::Number(value) => Linear::constant(*value),
            Node::Logic(_, value) => Linear::constant((*value).into()),
            Node::Two => Linear::constant(2),
            Node::Variable(_) | Node::Local(_) if expression.sort.is_number() => {
                world.values.entry(expression.as_place()?).or_insert_with(|| self.unknown()).clone()
            }
            Node::Local(_) if expression.sort != Sort::ARRAY => {
                world.values.get(&expression.as_place()?)?.clone()
            }
            Node::Call(Operation::Myself, _) => Linear::atom(Atom::Label),
            Node::Call(Operation::Assigned(_), flag) => {
                world.values.get(&flag[0].as_place()?)?.clone()
            }
            Node::Variable(_) | Node::Digits(_) | Node::Privates | Node::Position(_) => {
                self.unknown()
            }
            _ => {
                let mut outcomes = Vec::new();
                for (world, operands) in self.operands(expression, world)? {
                    outcomes.extend(self.apply(expression, &operands, world)?);
                }
                return Some(outcomes);
            }
        };
        Some(vec![(world, value)])
    }

    /// Both sides of `&&` and `||` are evaluated, which only splits more worlds than it need.
    fn operands(&mut self, expression: &Expression, world: World) -> Outcomes<Vec<Linear>> {
        let mut outcomes = vec![(world, Vec::new())];
        for operand in expression.operands() {
            for (world, earlier) in std::mem::take(&mut outcomes) {
                let values = self.value(operand, world)?.into_iter();
                outcomes.extend(
                    values.map(|(world, value)| (world, [&earlier[..], &[value]].concat())),
                );
            }
        }
        Some(outcomes)
    }

    fn apply(
        &mut self,
        expression: &Expression,
        operands: &[Linear],
        world: World,
    ) -> Outcomes<Linear> {
        let bits = || operands.iter().map(Linear::as_constant).collect::<Option<Vec<_>>>();
        let value = match (&expression.node, operands) {
            (Node::Binary(Operator::Add, _), [left, right]) => left.clone().plus(1, right)?,
            (Node::Binary(Operator::Subtract, _), [left, right]) => left.clone().plus(-1, right)?,
            (Node::Binary(Operator::Multiply, _), [left, right]) => {
                match (left.as_constant(), right.as_constant()) {
                    (Some(factor), _) => Linear::default().plus(factor, right)?,
                    (_, Some(factor)) => Linear::default().plus(factor, left)?,
                    _ => self.unknown(),
                }
            }
            (Node::Opposite(_), [number]) if expression.sort != Sort::Test => {
                Linear::default().plus(-1, number)?
            }
            (Node::Opposite(_), [test]) => Linear::constant(1).plus(-1, test)?,
            (Node::Call(Operation::Convert(from), _), [value]) if from.conversion_negates() => {
                Linear::constant(1).plus(-1, value)?
            }
            (
                Node::Call(Operation::Convert(_) | Operation::FromTest(_) | Operation::Some, _),
                [value],
            ) => value.clone(),
            (Node::Binary(Operator::Both, _) | Node::Call(Operation::And, _), _) => {
                Linear::constant(bits()?.into_iter().min()?)
            }
            (Node::Binary(Operator::Either, _) | Node::Call(Operation::Or, _), _) => {
                Linear::constant(bits()?.into_iter().max()?)
            }
            (Node::Binary(operator, _), [left, right]) => {
                return self.compare(*operator, left.clone().plus(-1, right)?, world);
            }
            (Node::Call(operation, expressions), _) => {
                return self.call(*operation, expressions, operands, world);
            }
            _ => return None,
        };
        Some(vec![(world, value)])
    }

    fn call(
        &mut self,
        operation: Operation,
        expressions: &[Expression],
        operands: &[Linear],
        world: World,
    ) -> Outcomes<Linear> {
        let array = || expressions[0].as_variable().filter(|&array| !self.facts[array].is_changed);
        match (operation, operands) {
            (Operation::Get, _) => Some(vec![(world, self.unknown())]),
            (Operation::HoldsIndex, [_, index]) => {
                self.empty_arrays.insert(array()?);
                self.compare(Operator::Equal, index.clone(), world)
            }
            (Operation::IsUntouched, _) => {
                self.empty_arrays.insert(array()?);
                Some(vec![(world, Linear::constant(1))])
            }
            (Operation::Exists, [label]) => Some(as_bits(world.ask(Question::Exists, label))),
            (Operation::PrimeOrTwo | Operation::PrimeOrFlag, [number, ..]) => {
                let flag = expressions.get(1).and_then(Expression::as_place);
                let tested = |(mut world, is_prime): (World, bool)| {
                    world
                        .values
                        .extend(flag.filter(|_| !is_prime).map(|flag| (flag, Linear::constant(0))));
                    (world, if is_prime { number.clone() } else { Linear::constant(2) })
                };
                Some(world.ask(Question::IsPrime, number).into_iter().map(tested).collect())
            }
            (Operation::CopyMyself, [p, q, _]) => self.copy(None, p.clone().plus(1, q)?, world),
            (Operation::CopyDynast, [source, p, q, ..])
                if let Node::Position(span) = expressions[4].node =>
            {
                let source = if *source == Linear::atom(Atom::Label) {
                    None
                } else {
                    let constant = source.as_constant().filter(|&label| label != i64::MIN);
                    Some((
                        constant.map_or_else(|| expressions[0].clone(), Expression::number),
                        span,
                    ))
                };
                self.copy(source, p.clone().plus(1, q)?, world)
            }
            _ => None,
        }
    }

    /// A copy can be followed only if its label is known to be missing. Otherwise it may halt.
    fn copy(&mut self, source: CopiedFrom, label: Linear, mut world: World) -> Outcomes<Linear> {
        let key = (Question::Exists, label.clone());
        world.answers.get(&key).filter(|&&exists| !exists)?;
        world.forget_missing_labels();
        world.answers.insert(key, true);
        self.labels.insert(label);
        self.sources.push(source);
        Some(vec![(world, Linear::default())])
    }

    /// Compares `difference` with 0.
    fn compare(
        &mut self,
        operator: Operator,
        difference: Linear,
        world: World,
    ) -> Outcomes<Linear> {
        let is_at_least = |factor, least: i64| {
            Some(self.is_never_negative(&Linear::constant(-least).plus(factor, &difference)?))
        };
        let (can_be_below, can_be_above) = (!is_at_least(1, 0)?, !is_at_least(-1, 0)?);
        let can_be_zero = !is_at_least(1, 1)? && !is_at_least(-1, 1)?;
        let [if_below, if_zero, if_above] = match operator {
            Operator::Less => [true, false, false],
            Operator::LessOrEqual => [true, true, false],
            Operator::Greater => [false, false, true],
            Operator::GreaterOrEqual => [false, true, true],
            Operator::Equal => [false, true, false],
            _ => [true, false, true],
        };
        let answers: BTreeSet<_> =
            [can_be_below.then_some(if_below), can_be_above.then_some(if_above)]
                .into_iter()
                .flatten()
                .collect();
        let mut outcomes: Vec<_> = answers.iter().map(|&answer| (world.clone(), answer)).collect();
        if can_be_zero && !answers.contains(&if_zero) {
            outcomes.push((world.given_zero(&difference)?, if_zero));
        }
        Some(as_bits(outcomes))
    }
}

fn as_bits(outcomes: Vec<(World, bool)>) -> Vec<(World, Linear)> {
    outcomes.into_iter().map(|(world, holds)| (world, Linear::constant(holds.into()))).collect()
}
