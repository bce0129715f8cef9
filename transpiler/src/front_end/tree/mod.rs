//! The typed tree. In an accepted program every name is resolved, and every operand has the type
//! that it needs. In a rejected one, [`Kind::Error`] stands wherever that is not so.
//!
//! It is the program as written, and never changes once `syntax` has handed it over. What later
//! stages find out goes into tables beside it.

mod natural;
mod rust_names;
mod types;
mod variables;

use std::cmp::Ordering;
use std::mem;

use crate::front_end::source::Span;

pub(crate) use natural::Natural;
pub(crate) use rust_names::RustNames;
pub(crate) use types::{Logic, Type};
pub(crate) use variables::{CONFESSION, Scope, Variable, VariableId, Variables};

#[derive(Default)]
pub(crate) struct Program {
    pub(crate) variables: Variables,
    /// By rising label.
    pub(crate) dynasts: Vec<Dynast>,
    /// Those that hold any lexemes, in the order of their creation.
    pub(crate) streams: Vec<Stream>,
    /// The comments of the streams that hold nothing else.
    pub(crate) loose_comments: Vec<Span>,
    /// The numbers that a draft has in quotes, in the order of the text.
    pub(crate) quoted_characters: Vec<(Span, char)>,
    /// Every [`Expression::number`] is below this.
    pub(crate) expression_count: usize,
}

pub(crate) struct Stream {
    /// Its lexemes and comments, in order. Other streams' text may lie between them.
    pub(crate) text: Vec<Span>,
    /// The runs of its lexemes that no pragma interrupts.
    pub(crate) runs: Vec<Span>,
}

pub(crate) struct Dynast {
    /// In a rejected program, it is 0 if it could not be read.
    pub(crate) label: Natural,
    pub(crate) label_span: Span,
    pub(crate) privates: Vec<VariableId>,
    pub(crate) body: Expression,
    /// From `dynast` to `<->`.
    pub(crate) heading: Span,
    /// Its index in [`Program::streams`].
    pub(crate) stream: usize,
}

pub(crate) struct Expression {
    pub(crate) kind: Kind,
    pub(crate) ty: Type,
    pub(crate) span: Span,
    /// Its place in the tables that are kept beside the tree.
    pub(crate) number: u32,
    /// It is an error, or has one within it. Any other expression is well typed.
    pub(crate) has_error: bool,
}

pub(crate) enum Kind {
    Number(Natural),
    Myself,
    Read,
    Variable(VariableId),
    Assign(VariableId, Box<Expression>),
    /// The array and the index.
    Load(Box<[Expression; 2]>),
    /// The array, the index and the value.
    Store(Box<[Expression; 3]>),
    /// `array ? index`
    Query(Box<[Expression; 2]>),
    Minus(Box<Expression>),
    Write(Box<Expression>),
    /// `not?`, `if?`, `cvt?` or `to?`, whichever takes an operand of this type.
    Convert(Logic, Box<Expression>),
    /// `P?`, with its flag.
    PrimeTest(Box<Expression>, Option<VariableId>),
    /// Chains are flat, so that their length is not depth.
    Product(Vec<Expression>),
    Sum(Vec<Expression>),
    Exists(Box<Expression>),
    /// The source's label and the two primes.
    Copy(Box<[Expression; 3]>),
    /// The source's label, and the number that the new labels are above.
    CreateMany(Box<[Expression; 2]>),
    And(Box<[Expression; 2]>),
    Or(Box<[Expression; 2]>),
    Do(Box<Expression>),
    /// Conditions, each with the link that follows it, and a last expression that gives the value.
    /// If a `,then` meets nogo, the sequence gives a random number.
    Sequence(Vec<Expression>, Vec<Link>),
    /// The variable, then the limit and the body.
    Loop(VariableId, Box<[Expression; 2]>),
    /// Text with an error, and the parts of it that could be understood. Its type means nothing.
    Error(Vec<Expression>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Link {
    /// `then`: the sequence goes on whatever the condition.
    Then,
    /// `,then`: on nogo, the rest of the sequence is skipped.
    CommaThen,
}

/// One `match` for shared and for mutable operands.
macro_rules! operands {
    ($kind:expr, $from_one:path, $($borrow:tt)+) => {
        match $kind {
            Kind::Number(_) | Kind::Myself | Kind::Read | Kind::Variable(_) => $($borrow)+ [],
            Kind::Assign(_, one)
            | Kind::Minus(one)
            | Kind::Write(one)
            | Kind::Convert(_, one)
            | Kind::PrimeTest(one, _)
            | Kind::Exists(one)
            | Kind::Do(one) => $from_one($($borrow)+ **one),
            Kind::Load(two)
            | Kind::Query(two)
            | Kind::CreateMany(two)
            | Kind::And(two)
            | Kind::Or(two)
            | Kind::Loop(_, two) => $($borrow)+ two[..],
            Kind::Store(three) | Kind::Copy(three) => $($borrow)+ three[..],
            Kind::Product(many) | Kind::Sum(many) | Kind::Sequence(many, _) => many,
            Kind::Error(parts) => parts,
        }
    };
}

impl Program {
    /// How many dynasts there are before the first gap in the labels. Each of those runs to its end
    /// before any later one, or any copy, starts.
    pub(crate) fn dynasts_in_turn(&self) -> usize {
        let labels = || self.dynasts.iter().map_while(|dynast| dynast.label.word());
        1 + labels().zip(labels().skip(1)).take_while(|(label, next)| next - label == 1).count()
    }

    /// The index of the dynast that is written with this `label`.
    pub(crate) fn index_of(&self, label: i64) -> Option<usize> {
        let compared = |dynast: &Dynast| match dynast.label.word() {
            Some(written) => written.cmp(&label),
            None => Ordering::Greater,
        };
        self.dynasts.binary_search_by(compared).ok()
    }
}

impl Expression {
    pub(crate) fn new(kind: Kind, ty: Type, span: Span) -> Self {
        let mut new = Self { has_error: matches!(kind, Kind::Error(_)), kind, ty, span, number: 0 };
        new.has_error = new.has_error || new.operands().iter().any(|operand| operand.has_error);
        new
    }

    /// From left to right.
    pub(crate) fn operands(&self) -> &[Self] {
        operands!(&self.kind, std::slice::from_ref, &)
    }

    /// An error that has this one's operands as its parts. If the first is an error too, the others
    /// join it, so that a long chain of errors is no deeper than one.
    pub(crate) fn into_flat_error(mut self) -> Self {
        let take = |operand: &mut Self| {
            mem::replace(operand, Self::new(Kind::Error(Vec::new()), self.ty, self.span))
        };
        let mut operands =
            operands!(&mut self.kind, std::slice::from_mut, &mut).iter_mut().map(take);
        let mut parts = match operands.next() {
            Some(Self { kind: Kind::Error(parts), .. }) => parts,
            first => Vec::from_iter(first),
        };
        parts.extend(operands);
        Self { kind: Kind::Error(parts), has_error: true, ..self }
    }

    /// Numbers this expression and everything within it, from `count` on.
    pub(crate) fn number_from(&mut self, count: &mut usize) {
        self.number = *count as u32;
        *count += 1;
        for operand in operands!(&mut self.kind, std::slice::from_mut, &mut) {
            Self::number_from(operand, count);
        }
    }

    /// Calls `visit` on this expression and on everything within it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    /// Whether it is plainly there for what it does, and not for its value.
    pub(crate) fn is_step(&self) -> bool {
        match &self.kind {
            Kind::Sum(terms) => terms.iter().all(Self::is_step),
            Kind::Write(_) | Kind::Assign(..) | Kind::Store(_) | Kind::Loop(..) => true,
            Kind::Copy(_) | Kind::CreateMany(_) | Kind::Sequence(..) => true,
            _ => false,
        }
    }

    /// Of a loop, all that comes before its `do`. Of anything else, the whole.
    pub(crate) fn heading(&self) -> Span {
        match &self.kind {
            Kind::Loop(_, operands) => Span { end: operands[0].span.end, ..self.span },
            _ => self.span,
        }
    }

    /// The variable that this expression is, if it is just that.
    pub(crate) fn as_variable(&self) -> Option<VariableId> {
        if let Kind::Variable(variable) = self.kind { Some(variable) } else { None }
    }

    /// What is under the conversions at the top of this expression, and the type that each one
    /// takes, innermost first.
    pub(crate) fn under_conversions(&self) -> (&Self, Vec<Logic>) {
        let (mut subject, mut conversions) = (self, Vec::new());
        while let Kind::Convert(from, operand) = &subject.kind {
            conversions.push(*from);
            subject = operand;
        }
        conversions.reverse();
        (subject, conversions)
    }

    /// The variable that this expression itself assigns, apart from what its operands do.
    pub(crate) fn assigned_variable(&self) -> Option<VariableId> {
        match self.kind {
            Kind::Assign(variable, _) | Kind::Loop(variable, _) => Some(variable),
            Kind::PrimeTest(_, flag) => flag,
            Kind::Store(ref operands) => operands[0].as_variable(),
            _ => None,
        }
    }
}

impl Stream {
    /// The parts of `span` that are this stream's own.
    pub(crate) fn within(&self, span: Span) -> impl Iterator<Item = Span> {
        span.overlaps(&self.runs)
    }
}
