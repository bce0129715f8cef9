//! The seven types.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Integer,
    Prime,
    Array,
    Logic(Logic),
}

/// The two-valued types, in the order in which the conversions lead round them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Logic {
    Boolean,
    Condition,
    TruthValue,
    Bit,
}

impl Type {
    pub(crate) const BOOLEAN: Self = Self::Logic(Logic::Boolean);
    pub(crate) const CONDITION: Self = Self::Logic(Logic::Condition);
    pub(crate) const TRUTH_VALUE: Self = Self::Logic(Logic::TruthValue);
    pub(crate) const BIT: Self = Self::Logic(Logic::Bit);

    /// Whether a value of this type may stand where `wanted` is wanted.
    pub(crate) fn fits(self, wanted: Self) -> bool {
        self == wanted || (self, wanted) == (Self::Prime, Self::Integer)
    }

    pub(crate) fn letter(self) -> char {
        self.names().0
    }

    /// The runtime's type for it.
    pub(crate) fn rust_name(self) -> &'static str {
        match self {
            Self::Integer => "Int",
            Self::Prime => "Prime",
            Self::Array => "Array",
            Self::BOOLEAN => "Boolean",
            Self::CONDITION => "Condition",
            Self::TRUTH_VALUE => "TruthValue",
            Self::BIT => "Bit",
        }
    }

    fn names(self) -> (char, &'static str) {
        match self {
            Self::Integer => ('i', "an integer"),
            Self::Prime => ('p', "a prime"),
            Self::Array => ('a', "an array"),
            Self::BOOLEAN => ('b', "a boolean"),
            Self::CONDITION => ('c', "a condition"),
            Self::TRUTH_VALUE => ('t', "a truth-value"),
            Self::BIT => ('z', "a bit"),
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (letter, name) = self.names();
        write!(formatter, "{name} (`{letter}`)")
    }
}

impl Logic {
    /// The type that this one converts to.
    pub(crate) fn converted(self) -> Self {
        match self {
            Self::Boolean => Self::Condition,
            Self::Condition => Self::TruthValue,
            Self::TruthValue => Self::Bit,
            Self::Bit => Self::Boolean,
        }
    }

    /// Whether converting this type negates, as only `not?` does.
    pub(crate) fn conversion_negates(self) -> bool {
        self == Self::Bit
    }

    /// The keyword that converts this type.
    pub(crate) fn conversion(self) -> &'static str {
        match self {
            Self::Boolean => "if?",
            Self::Condition => "cvt?",
            Self::TruthValue => "to?",
            Self::Bit => "not?",
        }
    }

    /// What the language calls a value of this type.
    pub(crate) fn value_name(self, value: bool) -> &'static str {
        let names = match self {
            Self::Boolean => ["false", "true"],
            Self::Condition => ["nogo", "go"],
            Self::TruthValue => ["no", "yes"],
            Self::Bit => ["zero", "one"],
        };
        names[usize::from(value)]
    }
}
