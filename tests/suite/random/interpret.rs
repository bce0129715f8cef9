//! The rulings, as directly as they can be written.

use std::collections::{BTreeMap, BTreeSet};
use std::iter;
use std::str::Chars;
use std::sync::Mutex;

use num_bigint::BigInt;

use super::tree::Expression::{self, *};
use super::tree::{EMPTY, Program, Variable as Name};

/// A loop with this limit or more is run only if it comes to rest within so many rounds.
const LEAST_TOO_LARGE: u16 = 2_000;
const MOST_ROUNDS_OF_MANY: u64 = 100;

/// The errors are named as in the runtime's `ErrorKind`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Halt,
    UnassignedVariable,
    NotACharacter,
    NoSuchDynast,
    DynastLimit,
    /// A random number was drawn where a compiler may see that it makes no difference.
    Unpredictable,
    TooMuchWork,
}

pub struct Outcome {
    pub ending: Ending,
    pub steps: u32,
    pub draws: u64,
    /// How often a loop has looked for its next prime.
    pub rounds: u64,
    /// Whether a loop has come to rest, and has had most of its rounds left out.
    pub has_rested: bool,
    /// As `--watch` reports them, less the positions and the ends of the names.
    pub assignments: Vec<String>,
    /// The variables in scope after some of those, by the index of each.
    pub states: BTreeMap<usize, BTreeMap<String, String>>,
    pub output: Vec<u8>,
    globals: Vec<String>,
}

impl Outcome {
    pub fn is_known(&self) -> bool {
        !matches!(self.ending, Ending::Unpredictable | Ending::TooMuchWork)
    }

    pub fn line(&self) -> String {
        format!("{:?} {:?} Globals {{ {} }}", self.output, self.ending, self.globals.join(", "))
    }
}

#[derive(Clone)]
enum Value {
    Integer(BigInt),
    Array(BTreeMap<BigInt, BigInt>),
    Logic(bool),
}

/// What becomes of a value. A `,then` draws a random number only if its value is used.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Used,
    Dropped,
    /// It is used, but perhaps to no effect.
    Doubtful,
}

type Variables = BTreeMap<Name, Value>;
type Dynast<'p> = (&'p Expression, Variables);

struct Machine<'p> {
    globals: Variables,
    dynasts: BTreeMap<BigInt, Dynast<'p>>,
    /// Every positive odd label above this is that dynast.
    odd: Option<(BigInt, Dynast<'p>)>,
    myself: BigInt,
    input: Chars<'p>,
    output: Vec<u8>,
    /// Of negative numbers that could not be written.
    complaints: u64,
    steps: u32,
    seed: u64,
    draws: u64,
    /// A loop has drawn for the parts of its value, at a time that the rulings leave open.
    has_lost_count_of_draws: bool,
    /// How often an array has been given other entries than it had.
    array_changes: u64,
    rounds: u64,
    has_rested: bool,
    /// How often each variable has been read.
    reads: BTreeMap<Name, u64>,
    assignments: Vec<String>,
    states: BTreeMap<usize, BTreeMap<String, String>>,
}

pub fn run(program: &Program, input: &str, seed: u64) -> Outcome {
    let entries = program.given_entries.iter().map(|&(index, value)| (index.into(), value.into()));
    let given = program.given.iter().map(|(name, value)| (*name, Value::Integer(value.clone())));
    let filled = (Name { is_global: true, index: EMPTY }, Value::Array(entries.collect()));
    let mut machine = Machine {
        globals: given.chain([filled]).collect(),
        dynasts: program
            .dynasts
            .iter()
            .map(|(label, body)| (label.clone(), (body, Variables::new())))
            .collect(),
        odd: None,
        myself: program.dynasts[0].0.clone(),
        input: input.chars(),
        output: Vec::new(),
        complaints: 0,
        steps: 0,
        seed,
        draws: 0,
        has_lost_count_of_draws: false,
        array_changes: 0,
        rounds: 0,
        has_rested: false,
        reads: BTreeMap::new(),
        assignments: Vec::new(),
        states: BTreeMap::new(),
    };
    let ending = machine.run(program.max_dynasts).err().unwrap_or(Ending::Halt);
    let globals = Name::all()
        .filter(|name| name.is_global)
        .map(|name| show(name, machine.globals.get(&name)));
    let globals = globals.chain(program.is_wimp.then(|| "0".into())).collect();
    let Machine { steps, draws, rounds, has_rested, assignments, states, output, .. } = machine;
    Outcome { ending, steps, draws, rounds, has_rested, assignments, states, output, globals }
}

/// As the runtime's `Debug` has it.
fn show(name: Name, value: Option<&Value>) -> String {
    match value.cloned().or_else(|| initial(name)) {
        None => show_logic(name.ty(), None),
        Some(Value::Integer(integer)) => integer.to_string(),
        Some(Value::Array(mut entries)) => {
            entries.retain(|_, value| *value != BigInt::ZERO);
            format!("{entries:?}")
        }
        Some(Value::Logic(holds)) => show_logic(name.ty(), Some(holds)),
    }
}

pub fn show_logic(ty: char, holds: Option<bool>) -> String {
    let names = [["False", "True"], ["No", "Yes"], ["Zero", "One"], ["Nogo", "Go"]];
    match holds {
        None => "None".into(),
        Some(holds) => format!("Some({})", names["btzc".find(ty).unwrap()][usize::from(holds)]),
    }
}

/// As the language has it.
fn in_words(name: Name, value: Option<&Value>) -> String {
    show(name, value)
        .replace("None", "unassigned")
        .replace("Some(", "")
        .replace(')', "")
        .to_lowercase()
}

fn initial(name: Name) -> Option<Value> {
    match name.ty() {
        'i' => Some(Value::Integer(0.into())),
        'p' => Some(Value::Integer(2.into())),
        'a' => Some(Value::Array(BTreeMap::new())),
        _ => None,
    }
}

/// Miller-Rabin on a dozen bases, which no number that turns up here fools.
fn is_prime(number: &BigInt) -> bool {
    if let Ok(small) = u16::try_from(number) {
        return small > 1 && (2..=small.isqrt()).all(|divisor| small % divisor != 0);
    }
    if [2_u8, 3, 5, 7, 11, 13].iter().any(|divisor| number % divisor == BigInt::ZERO) {
        return false;
    }
    let less = number - 1_u8;
    let passes = |base: u8| {
        let twos = less.trailing_zeros().unwrap();
        let power = |shift| BigInt::from(base).modpow(&(&less >> shift), number);
        *number == base.into()
            || power(twos) == BigInt::ONE
            || (1..=twos).any(|shift| power(shift) == less)
    };
    *number > BigInt::ONE && [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37].into_iter().all(passes)
}

/// The answers are kept, because the same few large limits come up again and again.
fn prime_at_most(limit: &BigInt) -> Option<BigInt> {
    static FOUND: Mutex<BTreeMap<BigInt, BigInt>> = Mutex::new(BTreeMap::new());
    if let Some(prime) = FOUND.lock().unwrap().get(limit) {
        return Some(prime.clone());
    }
    let numbers = iter::successors(Some(limit.clone()), |number| Some(number - 1));
    let prime = numbers.take_while(|number| *number > BigInt::ONE).find(is_prime)?;
    FOUND.lock().unwrap().insert(limit.clone(), prime.clone());
    Some(prime)
}

/// Whether a `,then` may give a part of the value of `expression`, and not the whole.
fn may_draw_for_part(expression: &Expression, is_part: bool) -> bool {
    match expression {
        Infix(_, ",then", rest) => is_part || may_draw_for_part(rest, false),
        Infix(_, "then", rest) | Loop(_, _, rest) => may_draw_for_part(rest, is_part),
        Infix(left, "+" | "*", right) => {
            may_draw_for_part(left, true) || may_draw_for_part(right, true)
        }
        Prefix("minus", operand) | PrimeTest(operand, None) | Load(_, operand) => {
            may_draw_for_part(operand, true)
        }
        Store(array, _, value) => !matches!(**array, Variable(_)) && may_draw_for_part(value, true),
        _ => false,
    }
}

/// The value of a formula when the variables in `holding` hold. Notes every variable in `seen`.
fn formula(expression: &Expression, holding: &[Name], seen: &mut BTreeSet<Name>) -> Option<bool> {
    match expression {
        Variable(name) if "btzc".contains(name.ty()) => {
            seen.insert(*name);
            Some(holding.contains(name))
        }
        Prefix("not?", operand) => Some(!formula(operand, holding, seen)?),
        Prefix("if?" | "cvt?" | "to?", operand) => formula(operand, holding, seen),
        Infix(left, "and", right) => {
            Some(formula(left, holding, seen)? & formula(right, holding, seen)?)
        }
        Infix(left, "or", right) => {
            Some(formula(left, holding, seen)? | formula(right, holding, seen)?)
        }
        _ => None,
    }
}

fn tautology(expression: &Expression) -> Option<bool> {
    let mut names = BTreeSet::new();
    let first = formula(expression, &[], &mut names)?;
    let agrees = |row: u32| {
        let holding: Vec<_> = (0..)
            .zip(&names)
            .filter(|(bit, _)| row >> bit & 1 == 1)
            .map(|(_, name)| *name)
            .collect();
        formula(expression, &holding, &mut BTreeSet::new()) == Some(first)
    };
    (0..1 << names.len()).all(agrees).then_some(first)
}

impl<'p> Machine<'p> {
    fn run(&mut self, max_dynasts: u64) -> Result<(), Ending> {
        for started in 0.. {
            let Some(dynast) = self.dynast(&self.myself).cloned() else { break };
            if started == max_dynasts {
                return Err(Ending::DynastLimit);
            }
            let body = dynast.0;
            self.dynasts.insert(self.myself.clone(), dynast);
            self.evaluate(body, Fate::Dropped)?;
            self.myself += 1;
        }
        Ok(())
    }

    fn dynast(&self, label: &BigInt) -> Option<&Dynast<'p>> {
        let odd = self.odd.as_ref().filter(|(above, _)| label > above && label.bit(0));
        self.dynasts.get(label).or(odd.map(|(_, dynast)| dynast))
    }

    fn scope(&mut self, name: Name) -> &mut Variables {
        if name.is_global {
            &mut self.globals
        } else {
            &mut self.dynasts.get_mut(&self.myself).unwrap().1
        }
    }

    fn get(&mut self, name: Name) -> Result<Value, Ending> {
        *self.reads.entry(name).or_default() += 1;
        self.scope(name)
            .get(&name)
            .cloned()
            .or_else(|| initial(name))
            .ok_or(Ending::UnassignedVariable)
    }

    fn set(&mut self, name: Name, value: Value) {
        let shown = match &value {
            Value::Array(_) => "{".into(),
            _ => in_words(name, Some(&value)),
        };
        self.replace(name, value);
        self.note(name, format_args!(" = {shown}"));
    }

    fn replace(&mut self, name: Name, value: Value) {
        let old = self.scope(name).insert(name, value.clone());
        if name.ty() == 'a' && show(name, old.as_ref()) != show(name, Some(&value)) {
            self.array_changes += 1;
        }
    }

    fn note(&mut self, name: Name, change: std::fmt::Arguments) {
        let start =
            |name: Name| format!("/{} {}", if name.is_global { "g" } else { "own" }, name.index);
        let index = self.assignments.len();
        self.assignments.push(format!("{}: {}{change}", self.myself, start(name)));
        // All at first, and then ever fewer.
        if index < 30 || (index.isqrt().pow(2) == index && index < 3_000) {
            let state = Name::all()
                .map(|name| (start(name), in_words(name, self.scope(name).get(&name))))
                .collect();
            self.states.insert(index, state);
        }
    }

    fn integer(&mut self, expression: &Expression, fate: Fate) -> Result<BigInt, Ending> {
        let Value::Integer(integer) = self.evaluate(expression, fate)? else {
            panic!("not an integer")
        };
        if integer.bits() > 20_000 { Err(Ending::TooMuchWork) } else { Ok(integer) }
    }

    fn logic(&mut self, expression: &Expression, fate: Fate) -> Result<bool, Ending> {
        let Value::Logic(holds) = self.evaluate(expression, fate)? else { panic!("not logic") };
        Ok(holds)
    }

    /// Evaluates an array and then some integers. A variable is looked at last.
    fn array<const N: usize>(
        &mut self,
        array: &Expression,
        integers: [(&Expression, Fate); N],
    ) -> Result<(BTreeMap<BigInt, BigInt>, Vec<BigInt>), Ending> {
        let early = self.evaluate(array, Fate::Used)?;
        let integers = integers
            .into_iter()
            .map(|(integer, fate)| self.integer(integer, fate))
            .collect::<Result<_, _>>()?;
        let Value::Array(entries) =
            (if let Variable(name) = array { self.get(*name)? } else { early })
        else {
            panic!("not an array")
        };
        Ok((entries, integers))
    }

    fn source(&self, label: &BigInt) -> Result<Dynast<'p>, Ending> {
        self.dynast(label).cloned().ok_or(Ending::NoSuchDynast)
    }

    /// What `,then` gives on nogo: the next number of SplitMix64, scaled.
    fn random(&mut self, fate: Fate) -> Result<u128, Ending> {
        match fate {
            Fate::Used if self.has_lost_count_of_draws => return Err(Ending::Unpredictable),
            Fate::Used => self.draws += 1,
            Fate::Dropped => return Ok(1),
            Fate::Doubtful => return Err(Ending::Unpredictable),
        }
        let state = self.seed.wrapping_add(self.draws.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        let mix = |bits: u64, shift: u32, factor| (bits ^ bits >> shift).wrapping_mul(factor);
        let bits =
            mix(mix(mix(state, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb), 31, 1);
        Ok(((u128::from(bits) * 1_000_000) >> 64) + 1)
    }

    fn evaluate(&mut self, expression: &Expression, fate: Fate) -> Result<Value, Ending> {
        self.steps += 1;
        if self.steps > 40_000 {
            return Err(Ending::TooMuchWork);
        }
        Ok(match (tautology(expression), expression) {
            (Some(holds), _) => Value::Logic(holds),
            (_, Variable(name)) => self.get(*name)?,
            (_, Assign(name, value)) => {
                let value = self.evaluate(value, Fate::Used)?;
                self.set(*name, value.clone());
                value
            }
            (_, Prefix("do", operand)) => {
                self.evaluate(operand, Fate::Dropped).map(|_| Value::Logic(true))?
            }
            (_, Prefix("not?", operand)) => Value::Logic(!self.logic(operand, fate)?),
            (_, Prefix("if?" | "cvt?" | "to?", operand)) => {
                Value::Logic(self.logic(operand, fate)?)
            }
            (_, Prefix("exists/dynast", label)) => {
                let label = self.integer(label, fate)?;
                Value::Logic(self.dynast(&label).is_some())
            }
            (_, Infix(array, "?", index)) => {
                let (entries, index) = self.array(array, [(index, fate)])?;
                Value::Logic(entries.get(&index[0]).unwrap_or(&BigInt::ZERO) == &index[0])
            }
            (_, Infix(left, "and", right)) => {
                Value::Logic(self.logic(left, Fate::Doubtful)? & self.logic(right, Fate::Doubtful)?)
            }
            (_, Infix(left, "or", right)) => {
                Value::Logic(self.logic(left, Fate::Doubtful)? | self.logic(right, Fate::Doubtful)?)
            }
            (_, Infix(left, link @ ("then" | ",then"), right)) => {
                match (self.logic(left, Fate::Doubtful)?, *link) {
                    (false, ",then") => Value::Integer(self.random(fate)?.into()),
                    _ => self.evaluate(right, fate)?,
                }
            }
            _ => Value::Integer(self.evaluate_integer(expression, fate)?),
        })
    }

    fn evaluate_integer(&mut self, expression: &Expression, fate: Fate) -> Result<BigInt, Ending> {
        Ok(match expression {
            Number(number) => number.clone(),
            Myself => self.myself.clone(),
            Read => self.input.next().map_or(-1, |character| character as i32).into(),
            Load(array, index) => {
                let (entries, index) = self.array(array, [(index, fate)])?;
                entries.get(&index[0]).cloned().unwrap_or_default()
            }
            Store(array, index, value) => {
                let fates = if matches!(**array, Variable(_)) {
                    [Fate::Used; 2]
                } else {
                    [Fate::Dropped, fate]
                };
                let (mut entries, integers) =
                    self.array(array, [(index, fates[0]), (value, fates[1])])?;
                entries.insert(integers[0].clone(), integers[1].clone());
                if let Variable(name) = **array {
                    self.replace(name, Value::Array(entries));
                    self.note(name, format_args!("[{}] = {}", integers[0], integers[1]));
                }
                integers[1].clone()
            }
            Prefix("minus", operand) => -self.integer(operand, fate)?,
            Prefix("write", operand) => {
                let number = self.integer(operand, Fate::Used)?;
                let code = u32::try_from(&number).unwrap_or(u32::MAX);
                match (char::from_u32(code), code) {
                    (Some(character), _) => self.output.extend(character.to_string().bytes()),
                    (None, 0xDC80..=0xDCFF) => self.output.push(code as u8),
                    (None, _) if number < BigInt::ZERO => self.complaints += 1,
                    (None, _) => return Err(Ending::NotACharacter),
                }
                number
            }
            Infix(left, "+", right) => self.integer(left, fate)? + self.integer(right, fate)?,
            Infix(left, "*", right) => {
                let draws = self.draws;
                let product = self.integer(left, fate)? * self.integer(right, fate)?;
                if product == BigInt::ZERO && self.draws > draws {
                    return Err(Ending::Unpredictable);
                }
                product
            }
            PrimeTest(number, flag) => match self
                .integer(number, flag.map_or(fate, |_| Fate::Used))?
            {
                number if number.bits() > 400 && number.bit(0) => return Err(Ending::TooMuchWork),
                number if number.bits() <= 400 && is_prime(&number) => number,
                _ => {
                    flag.iter().for_each(|&flag| self.set(flag, Value::Logic(false)));
                    2.into()
                }
            },
            Copy(source, p, q) => {
                let (source, label) = (
                    self.integer(source, Fate::Used)?,
                    self.integer(p, Fate::Used)? + self.integer(q, Fate::Used)?,
                );
                let copy = self.source(&source)?;
                if self.dynast(&label).is_some() {
                    return Err(Ending::Halt);
                }
                self.dynasts.insert(label, copy);
                source
            }
            CreateMany(source, above) => {
                let (source, above) = (
                    self.integer(source, Fate::Used)?,
                    self.integer(above, Fate::Used)?.max(BigInt::ZERO),
                );
                let copy = self.source(&source)?;
                if self.odd.is_some()
                    || self.dynasts.keys().any(|label| *label > above && label.bit(0))
                {
                    return Err(Ending::Halt);
                }
                self.odd = Some((above, copy));
                source
            }
            Loop(name, limit, body) => self.prime_loop(*name, limit, body, fate)?,
            _ => panic!("not an integer"),
        })
    }

    /// A round that never looks at its prime, and leaves everything else as it was, is what each later
    /// round will be. Under a limit that is too large to run, only the last of those is run.
    fn prime_loop(
        &mut self,
        name: Name,
        limit: &Expression,
        body: &Expression,
        fate: Fate,
    ) -> Result<BigInt, Ending> {
        let mut number = self.integer(limit, Fate::Used)?;
        if number.bits() > 100 && number > BigInt::ZERO {
            return Err(Ending::TooMuchWork);
        }
        let (is_too_large, mut last) = (number >= LEAST_TOO_LARGE.into(), BigInt::ZERO);
        self.has_lost_count_of_draws |= fate != Fate::Dropped && may_draw_for_part(body, false);
        let first_round = self.rounds;
        self.rounds += 1;
        while let Some(prime) = prime_at_most(&number) {
            self.rounds += 1;
            if is_too_large && self.rounds - first_round > MOST_ROUNDS_OF_MANY {
                return Err(Ending::TooMuchWork);
            }
            number = &prime - 1;
            let before = is_too_large.then(|| self.all_but(name));
            let fate = if prime == 2.into() { fate } else { Fate::Dropped };
            self.set(name, Value::Integer(prime));
            last = self.integer(body, fate)?;
            if number > 2.into() && before.is_some_and(|before| before == self.all_but(name)) {
                (number, self.has_rested) = (2.into(), true);
            }
        }
        Ok(last)
    }

    /// All that a round can change apart from `prime`, and how often that has been read.
    fn all_but(&self, prime: Name) -> impl PartialEq + use<'p> {
        let own = &self.dynasts[&self.myself].1;
        let value = |name: Name| {
            let scope = if name.is_global { &self.globals } else { own };
            show(name, scope.get(&name))
        };
        let values: Vec<_> = Name::all().filter(|&name| name != prime).map(value).collect();
        let traffic = (self.input.as_str().len(), self.output.len(), self.complaints, self.draws);
        let dynasts = (self.dynasts.len(), self.odd.is_some());
        (values, self.array_changes, traffic, dynasts, self.reads.get(&prime).copied())
    }
}
