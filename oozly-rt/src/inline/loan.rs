//! A Rust variable that a program may change.

use super::value::{Itself, RustArray, RustInteger, Value};
use crate::{Array, BigInt, Int};

pub enum Loan<'a> {
    Integer(&'a mut dyn Place<Int>),
    Array(&'a mut dyn Place<Array>),
    /// A slice has no size, so it cannot be one `dyn Place`.
    Slice(Vec<&'a mut dyn Place<Int>>),
    Logic(&'a mut bool),
}

pub trait Place<T>: Send {
    fn read(&self) -> T;
    /// `None`, and no change, if the value does not fit.
    fn write(&mut self, value: T) -> Option<()>;
}

impl Loan<'_> {
    pub(super) fn read(&self) -> Value {
        match self {
            Self::Integer(place) => Value::Integer(place.read()),
            Self::Array(place) => Value::Array(place.read()),
            Self::Slice(places) => Value::Array(places.iter().map(|place| place.read()).collect()),
            Self::Logic(place) => Value::Logic(**place),
        }
    }

    /// `None`, and no change, if the value does not fit.
    pub(super) fn write(&mut self, value: Value) -> Option<()> {
        match (self, value) {
            (Self::Integer(place), Value::Integer(int)) => place.write(int),
            (Self::Array(place), Value::Array(array)) => place.write(array),
            (Self::Slice(places), Value::Array(array)) if length(&array)? <= places.len() => {
                let before = places.iter().map(|place| place.read()).collect();
                let mut fill = |array: &Array| {
                    (places.iter_mut().enumerate())
                        .try_for_each(|(index, place)| place.write(array.load(index)))
                };
                fill(&array).or_else(|| fill(&before).and(None))
            }
            (Self::Logic(place), Value::Logic(holds)) => {
                **place = holds;
                Some(())
            }
            _ => None,
        }
    }
}

/// How many entries from index 0 hold all that are not 0. `None` if some are out of a slice's
/// reach.
fn length(array: &Array) -> Option<usize> {
    array.entries().try_fold(0, |_, (index, _)| usize::try_from(index).ok()?.checked_add(1))
}

impl<T: AssignableInteger> Place<Int> for T {
    fn read(&self) -> Int {
        self.to_int()
    }

    fn write(&mut self, int: Int) -> Option<()> {
        *self = T::try_from(int).ok()?;
        Some(())
    }
}

/// It grows to hold what is stored beyond its end, and never shrinks.
impl<T: AssignableInteger> Place<Array> for Vec<T> {
    fn read(&self) -> Array {
        self.iter().map(T::to_int).collect()
    }

    fn write(&mut self, array: Array) -> Option<()> {
        *self = array.to_vec(0..length(&array)?.max(self.len())).ok()?;
        Some(())
    }
}

/// It ends with the last entry that is not 0.
impl Place<Array> for String {
    fn read(&self) -> Array {
        self.to_array()
    }

    fn write(&mut self, array: Array) -> Option<()> {
        *self = array.to_string(0..length(&array)?).ok()?;
        Some(())
    }
}

impl Place<Array> for Array {
    fn read(&self) -> Array {
        self.clone()
    }

    fn write(&mut self, array: Array) -> Option<()> {
        *self = array;
        Some(())
    }
}

// These three traits are called as methods. rustc looks for a method through any number of `&mut`s,
// boxes and guards, and takes the first type that has it. So a `Vec` is lent as itself, and can
// grow, though it points to a slice. Each has one general `impl`, so that rustc complains in the
// words of its bound.

pub trait LendInteger {
    fn lend_integer_to_oozly(&mut self) -> Loan<'_>;
}

#[expect(clippy::needless_maybe_sized, reason = "an unmet `Sized` would displace our own words")]
impl<T: AssignableInteger + ?Sized> LendInteger for T {
    fn lend_integer_to_oozly(&mut self) -> Loan<'_> {
        Loan::Integer(self)
    }
}

pub trait LendArray {
    fn lend_array_to_oozly(&mut self) -> Loan<'_>;
}

impl<T: AssignableArray + ?Sized> LendArray for T {
    fn lend_array_to_oozly(&mut self) -> Loan<'_> {
        self.loan()
    }
}

pub trait LendLogic {
    fn lend_logic_to_oozly(&mut self) -> Loan<'_>;
}

impl<T: AssignableLogic + ?Sized> LendLogic for T {
    fn lend_logic_to_oozly(&mut self) -> Loan<'_> {
        Loan::Logic(self.as_bool())
    }
}

#[diagnostic::on_unimplemented(
    message = "a program cannot assign an integer to a `{Self}`",
    label = "not a Rust integer, `char`, `BigInt` or `Int`"
)]
pub trait AssignableInteger: RustInteger<Itself> + TryFrom<Int> + Send {}

macro_rules! integers {
    ($($Type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl AssignableInteger for $Type {}
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, char, BigInt, Int);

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
        Loan::Slice(slice.iter_mut().map(|entry| entry as _).collect())
    };
    [T: AssignableInteger, const N: usize] [T; N]: |array| array[..].loan();
    [T: AssignableInteger] Vec<T>: |vector| Loan::Array(vector);
    [] String: |text| Loan::Array(text);
    [] Array: |array| Loan::Array(array);
}

#[diagnostic::on_unimplemented(
    message = "a program cannot assign a logical value to a `{Self}`",
    label = "not a `bool`"
)]
pub trait AssignableLogic {
    fn as_bool(&mut self) -> &mut bool;
}

impl AssignableLogic for bool {
    fn as_bool(&mut self) -> &mut bool {
        self
    }
}
