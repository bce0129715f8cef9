//! Programs as the specification describes them, with no thought for speed.

use num_bigint::BigInt;

#[derive(Clone)]
pub struct Program {
    pub is_wimp: bool,
    /// The lowest label first.
    pub dynasts: Vec<(BigInt, Expression)>,
    /// What the host puts in integer globals before the run.
    pub given: Vec<(Variable, BigInt)>,
    /// The indexes and values that the host puts in the global [`EMPTY`].
    pub given_entries: Vec<(i64, i64)>,
    /// How many dynasts may run.
    pub max_dynasts: u64,
}

/// Every program has the same globals, and every dynast the same private variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variable {
    pub is_global: bool,
    /// Its index in [`TYPES`].
    pub index: usize,
}

/// The type of each variable of a scope. The first two globals are the log and its length.
pub const TYPES: &str = "aiiippaabbttzzcca";

/// The index of the array that most programs never store into.
pub const EMPTY: usize = 16;

impl Variable {
    pub fn all() -> impl Iterator<Item = Self> {
        [true, false]
            .into_iter()
            .flat_map(|is_global| (0..TYPES.len()).map(move |index| Self { is_global, index }))
    }

    pub fn ty(self) -> char {
        TYPES.as_bytes()[self.index].into()
    }
}

type Operand = Box<Expression>;

#[derive(Clone)]
pub enum Expression {
    Number(BigInt),
    Myself,
    Read,
    Variable(Variable),
    Assign(Variable, Operand),
    Load(Operand, Operand),
    Store(Operand, Operand, Operand),
    /// `minus`, `write`, `do`, `exists/dynast` or a conversion.
    Prefix(&'static str, Operand),
    /// `?`, `*`, `+`, `and`, `or`, `then` or `,then`.
    Infix(Operand, &'static str, Operand),
    PrimeTest(Operand, Option<Variable>),
    Copy(Operand, Operand, Operand),
    CreateMany(Operand, Operand),
    Loop(Variable, Operand, Operand),
}
