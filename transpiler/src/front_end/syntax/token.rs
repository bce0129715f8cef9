//! The lexemes of the language.

use crate::front_end::source::Span;
use crate::front_end::tree::{Logic, Type};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) lexeme: Lexeme,
    pub(crate) span: Span,
    /// It stands for text that has been reported, and may not be what that meant.
    pub(super) is_guess: bool,
}

impl Token {
    pub(super) fn new(lexeme: Lexeme, span: Span) -> Self {
        Self { lexeme, span, is_guess: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    Variables,
    Are,
    Type(Type),
    Dynast,
    Myself,
    Read,
    Minus,
    Write,
    /// The conversion that takes this type.
    Convert(Logic),
    PrimeTest,
    Exists,
    Copy,
    CreateMany,
    And,
    Or,
    Do,
    Then,
    CommaThen,
    For,
    Each,
    Prime,
    Below,
    Arrow,
    Assign,
    OpenParen,
    CloseParen,
    OpenBracket,
    CloseBracket,
    Dot,
    Comma,
    Query,
    Plus,
    Times,
    Name,
    Number,
    /// A draft's `'A'`, which is that character's number.
    Character(char),
    /// A draft's `"text"`. `quotes` makes a `write` of each of its characters, and leaves none of these.
    Text,
    /// All the parens and the dot on one side of a dotted paren. `parens` puts these together.
    OpenGroup,
    CloseGroup,
    /// Not part of the language. `near_misses` reports these, and leaves none.
    Stray,
    /// Reported already. The parser says nothing more about the step that it is in.
    Invalid,
}

/// Lexemes that end where their letters do.
pub(super) const WORDS: &[(&str, Lexeme)] = &[
    ("write", Lexeme::Write),
    ("do", Lexeme::Do),
    ("then", Lexeme::Then),
    (",then", Lexeme::CommaThen),
    ("minus", Lexeme::Minus),
    ("and", Lexeme::And),
    ("or", Lexeme::Or),
    ("for", Lexeme::For),
    ("each", Lexeme::Each),
    ("prime", Lexeme::Prime),
    ("below", Lexeme::Below),
    ("dynast", Lexeme::Dynast),
    ("exists/dynast", Lexeme::Exists),
    ("copy/dynast", Lexeme::Copy),
    ("create/countably/many/dynasts", Lexeme::CreateMany),
    ("VARIABLES", Lexeme::Variables),
    ("ARE", Lexeme::Are),
    ("i", Lexeme::Type(Type::Integer)),
    ("p", Lexeme::Type(Type::Prime)),
    ("a", Lexeme::Type(Type::Array)),
    ("b", Lexeme::Type(Type::BOOLEAN)),
    ("t", Lexeme::Type(Type::TRUTH_VALUE)),
    ("z", Lexeme::Type(Type::BIT)),
    ("c", Lexeme::Type(Type::CONDITION)),
];

/// Lexemes that end in punctuation, so that anything may follow.
pub(super) const SIGNS: &[(&str, Lexeme)] = &[
    ("(", Lexeme::OpenParen),
    (")", Lexeme::CloseParen),
    (".", Lexeme::Dot),
    ("+", Lexeme::Plus),
    ("*", Lexeme::Times),
    ("[", Lexeme::OpenBracket),
    ("]", Lexeme::CloseBracket),
    (":=", Lexeme::Assign),
    (",", Lexeme::Comma),
    ("?", Lexeme::Query),
    ("<->", Lexeme::Arrow),
    ("not?", Lexeme::Convert(Logic::Bit)),
    ("if?", Lexeme::Convert(Logic::Boolean)),
    ("cvt?", Lexeme::Convert(Logic::Condition)),
    ("to?", Lexeme::Convert(Logic::TruthValue)),
    ("P?", Lexeme::PrimeTest),
    ("#myself#", Lexeme::Myself),
    ("#read#", Lexeme::Read),
];

impl Lexeme {
    /// How it is written, if it is always written the same way.
    pub(super) fn spelling(self) -> Option<&'static str> {
        WORDS.iter().chain(SIGNS).find(|(_, lexeme)| *lexeme == self).map(|(spelling, _)| *spelling)
    }

    /// Whether an operand can end with this, so that an infix operator could come next.
    pub(super) fn ends_operand(self) -> bool {
        use Lexeme::*;
        matches!(
            self,
            Name | Number | Character(_) | Text | Myself | Read | CloseParen | CloseBracket
        )
    }

    pub(crate) fn is_link(self) -> bool {
        matches!(self, Self::Then | Self::CommaThen)
    }

    /// Whether the parser would lose track of more than this token by skipping it.
    pub(super) fn is_structure(self) -> bool {
        matches!(self, Self::Name | Self::OpenGroup | Self::CloseGroup | Self::Dynast | Self::Below)
    }

    /// Whether an operand that starts with this is there for what it does.
    pub(super) fn starts_step(self) -> bool {
        matches!(self, Self::Write | Self::For | Self::Copy | Self::CreateMany)
    }

    pub(super) fn starts_operand(self) -> bool {
        self.starts_integer() || matches!(self, Self::Convert(_) | Self::Exists | Self::Do)
    }

    /// Whether this starts an operand that can be an integer.
    pub(super) fn starts_integer(self) -> bool {
        use Lexeme::*;
        matches!(self, Name | Number | Myself | Read | OpenGroup | Minus | Write | PrimeTest)
            || matches!(self, Character(_) | Copy | CreateMany | For)
    }
}
