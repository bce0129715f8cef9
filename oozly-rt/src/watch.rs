//! The hooks through which a program reports its assignments, for `--watch`. No other generated
//! code calls them.

use std::fmt::{self, Formatter};

use crate::{
    Array, Bit, Boolean, Condition, Flow, Int, Integer, Position, Prime, Runtime, TruthValue,
    WordPrime,
};

/// More entries of an array than this are only counted.
const ENTRIES_SHOWN: usize = 20;

/// The type of a field, whose value can be shown in the language's own words.
pub trait Watched {
    fn show(&self, formatter: &mut Formatter) -> fmt::Result;
}

#[doc(hidden)]
impl Runtime<'_> {
    /// The variable `name` has just been assigned `value`.
    pub fn watch(&mut self, name: &str, value: &dyn Watched, position: Position) -> Flow {
        self.report_change(name, None, value, position)
    }

    /// The array `name` has just been stored into.
    pub fn watch_entry(
        &mut self,
        name: &str,
        array: &Array,
        index: impl Integer,
        position: Position,
    ) -> Flow {
        let index = index.into_int();
        self.report_change(name, Some(&index), &array.get(&index), position)
    }

    /// `P?` has just tested `number`, and has assigned its flag `name` unless that is prime.
    pub fn watch_flag(&mut self, name: &str, number: impl Integer, position: Position) -> Flow {
        let mut flag = None;
        self.prime_or_flag(number, &mut flag);
        flag.map_or(Ok(()), |no| self.watch(name, &no, position))
    }

    fn report_change(
        &mut self,
        name: &str,
        index: Option<&dyn Watched>,
        value: &dyn Watched,
        position: Position,
    ) -> Flow {
        let (source, Position { line, column }) = (self.source_name, position);
        let index = index.map(|index| format!("[{index}]")).unwrap_or_default();
        let dynast = self.dynasty.running();
        self.output.remark(format_args!(
            "{source}:{line}:{column}: dynast {dynast}: {name}{index} = {value}"
        ))
    }
}

impl fmt::Display for dyn Watched + '_ {
    fn fmt(&self, formatter: &mut Formatter) -> fmt::Result {
        self.show(formatter)
    }
}

macro_rules! shown_as {
    ($($Type:ty: |$value:ident| $shown:expr;)*) => {$(
        impl Watched for $Type {
            fn show(&self, formatter: &mut Formatter) -> fmt::Result {
                let $value = self;
                write!(formatter, "{}", $shown)
            }
        }
    )*};
}

shown_as! {
    i64: |number| number;
    Int: |number| number;
    &str: |word| word;
    Prime: |prime| prime;
    WordPrime: |prime| prime.value();
    Boolean: |value| if *value == Boolean::True { "true" } else { "false" };
    Condition: |value| if *value == Condition::Go { "go" } else { "nogo" };
    TruthValue: |value| if *value == TruthValue::Yes { "yes" } else { "no" };
    Bit: |value| if *value == Bit::One { "one" } else { "zero" };
}

impl<Logic: Watched> Watched for Option<Logic> {
    fn show(&self, formatter: &mut Formatter) -> fmt::Result {
        match self {
            Some(value) => value.show(formatter),
            None => formatter.write_str("unassigned"),
        }
    }
}

impl Watched for Array {
    fn show(&self, formatter: &mut Formatter) -> fmt::Result {
        let mut entries = self.entries();
        let shown = entries.by_ref().take(ENTRIES_SHOWN);
        let mut shown: Vec<_> = shown.map(|(index, value)| format!("{index}: {value}")).collect();
        if let more @ 1.. = entries.count() {
            shown.push(format!("and {more} more"));
        }
        write!(formatter, "{{{}}}", shown.join(", "))
    }
}
