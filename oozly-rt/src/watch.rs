//! The calls with which a program reports its assignments, under `--watch`.
//!
//! The transpiler adds one after each assignment to a watched variable. Each prints a line on
//! standard error, such as `prog.oozm:4:7: dynast 1: /totals*/ = 23`.

use std::fmt::{self, Formatter};

use crate::{
    Array, Bit, Boolean, Condition, Flow, Int, Integer, Position, Prime, Runtime, TruthValue,
};

/// A report shows at most this many entries of an array, and says how many more there are.
const ENTRIES_SHOWN: usize = 20;

/// A value that a report can show in the language's own terms, such as `nogo` or `unassigned`.
pub trait Watched {
    fn show(&self, formatter: &mut Formatter) -> fmt::Result;
}

#[doc(hidden)]
impl Runtime<'_> {
    /// Reports that the variable `name` has just been assigned `value`.
    pub fn watch(&mut self, name: &str, value: &dyn Watched, position: Position) -> Flow {
        self.report_change(name, None, value, position)
    }

    /// Reports that the array `name` has just been stored into at `index`.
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

    /// Reports what `P? number [flag]` has just done to the flag called `name`. It has set the flag
    /// to no, unless the number is prime, and then there is nothing to report.
    pub fn watch_flag(&mut self, name: &str, number: impl Integer, position: Position) -> Flow {
        let mut flag = None;
        self.prime_or_flag(number, &mut flag);
        match flag {
            Some(value) => self.watch(name, &value, position),
            None => Ok(()),
        }
    }

    fn report_change(
        &mut self,
        name: &str,
        index: Option<&dyn Watched>,
        value: &dyn Watched,
        position: Position,
    ) -> Flow {
        let source = self.source_name;
        let Position { line, column } = position;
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

/// Implements [`Watched`] for each type, by displaying the expression after it.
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
    &str: |text| text;
    Prime: |prime| prime;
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
        let mut shown = Vec::new();
        for (index, value) in entries.by_ref().take(ENTRIES_SHOWN) {
            shown.push(format!("{index}: {value}"));
        }
        let more = entries.count();
        if more > 0 {
            shown.push(format!("and {more} more"));
        }
        write!(formatter, "{{{}}}", shown.join(", "))
    }
}
