//! A Rust variable that a program may change.
//!
//! It is held as a `Cell`, so that a run needs only `&self`, as every other program's does.

use std::cell::Cell;

use super::value::{RustArray, RustInteger, Value};
use crate::{Array, Int};

pub enum Loan<'a> {
    Integer(&'a dyn Place<Int>),
    Array(&'a dyn Place<Array>),
    /// A slice has no size, so it cannot be one `dyn Place`.
    Slice(Vec<&'a dyn Place<Int>>),
    Logic(&'a Cell<bool>),
}

pub trait Place<T> {
    fn read(&self) -> T;
    /// `None`, and no change, if the value does not fit.
    fn write(&self, value: T) -> Option<()>;
}

impl Loan<'_> {
    pub(super) fn read(&self) -> Value {
        match self {
            Self::Integer(place) => Value::Integer(place.read()),
            Self::Array(place) => Value::Array(place.read()),
            Self::Slice(places) => Value::Array(places.iter().map(|place| place.read()).collect()),
            Self::Logic(place) => Value::Logic(place.get()),
        }
    }

    /// `None`, and no change, if the value does not fit.
    pub(super) fn write(&self, value: Value) -> Option<()> {
        match (self, value) {
            (Self::Integer(place), Value::Integer(int)) => place.write(int),
            (Self::Array(place), Value::Array(array)) => place.write(array),
            (Self::Slice(places), Value::Array(array)) if length(&array)? <= places.len() => {
                let fill = |array: &Array| {
                    (places.iter().enumerate())
                        .try_for_each(|(index, place)| place.write(array.load(index)))
                };
                let before = places.iter().map(|place| place.read()).collect();
                fill(&array).or_else(|| fill(&before).and(None))
            }
            (Self::Logic(place), Value::Logic(holds)) => {
                place.set(holds);
                Some(())
            }
            _ => None,
        }
    }
}

/// How many entries from index 0 hold all that are not 0. `None` if some are out of a slice's reach.
fn length(array: &Array) -> Option<usize> {
    array.entries().try_fold(0, |_, (index, _)| usize::try_from(index).ok()?.checked_add(1))
}

fn look<T: Default, Seen>(cell: &Cell<T>, at: impl FnOnce(&T) -> Seen) -> Seen {
    let value = cell.take();
    let seen = at(&value);
    cell.set(value);
    seen
}

#[diagnostic::on_unimplemented(
    message = "a program cannot assign an integer to a `{Self}`",
    label = "not a Rust integer, `char`, `BigInt` or `Int`"
)]
pub trait AssignableInteger: RustInteger + Default + TryFrom<Int> {}

#[diagnostic::do_not_recommend]
impl<T: RustInteger + Default + TryFrom<Int>> AssignableInteger for T {}

impl<T: AssignableInteger> Place<Int> for Cell<T> {
    fn read(&self) -> Int {
        look(self, T::to_int)
    }

    fn write(&self, int: Int) -> Option<()> {
        T::try_from(int).ok().map(|value| self.set(value))
    }
}

/// It grows to hold what is stored beyond its end.
impl<T: AssignableInteger> Place<Array> for Cell<Vec<T>> {
    fn read(&self) -> Array {
        look(self, Vec::to_array)
    }

    fn write(&self, array: Array) -> Option<()> {
        let length = length(&array)?.max(look(self, Vec::len));
        array.to_vec(0..length).ok().map(|vector| self.set(vector))
    }
}

/// It ends with the last entry that is not 0.
impl Place<Array> for Cell<String> {
    fn read(&self) -> Array {
        look(self, String::to_array)
    }

    fn write(&self, array: Array) -> Option<()> {
        array.to_string(0..length(&array)?).ok().map(|text| self.set(text))
    }
}

impl Place<Array> for Cell<Array> {
    fn read(&self) -> Array {
        look(self, Array::clone)
    }

    fn write(&self, array: Array) -> Option<()> {
        self.set(array);
        Some(())
    }
}

#[diagnostic::on_unimplemented(
    message = "a program cannot store into a `{Self}`",
    label = "not a mutable slice, array or `Vec` of integers, a `String`, or an `Array`"
)]
pub trait AssignableArray {
    fn loan(&mut self) -> Loan<'_>;
}

macro_rules! arrays {
    ($([$($generics:tt)*] $Type:ty: |$variable:ident| $loan:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> AssignableArray for $Type {
            fn loan(&mut self) -> Loan<'_> {
                let $variable = self;
                $loan
            }
        }
    )*};
}

arrays! {
    [T: AssignableInteger] [T]: |slice| {
        Loan::Slice(slice.iter_mut().map(|entry| Cell::from_mut(entry) as _).collect())
    };
    [T: AssignableInteger, const N: usize] [T; N]: |array| array[..].loan();
    [T: AssignableInteger] Box<[T]>: |slice| slice[..].loan();
    [T: AssignableInteger] Vec<T>: |vector| Loan::Array(Cell::from_mut(vector));
    [] String: |text| Loan::Array(Cell::from_mut(text));
    [] Array: |array| Loan::Array(Cell::from_mut(array));
}

pub fn lend_integer(variable: &mut impl AssignableInteger) -> Loan<'_> {
    Loan::Integer(Cell::from_mut(variable))
}

pub fn lend_array(variable: &mut (impl AssignableArray + ?Sized)) -> Loan<'_> {
    variable.loan()
}

pub fn lend_logic(variable: &mut bool) -> Loan<'_> {
    Loan::Logic(Cell::from_mut(variable))
}

/// As a method, this takes both a `mut` variable and one that holds a `&mut`, as `&mut` would not.
pub trait Reborrow {
    fn lend_to_oozly(&mut self) -> &mut Self {
        self
    }
}

impl<T: ?Sized> Reborrow for T {}
