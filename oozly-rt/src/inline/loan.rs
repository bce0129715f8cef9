//! Mutable borrows of the Rust variables that a program may change.
//!
//! The macro does not know a variable's Rust type, only whether the program uses it as an integer,
//! an array or a logical value. So it calls a method such as `lend_integer_to_oozly` on the
//! variable, and rustc finds the implementation. The result is a [`Loan`], through which a run
//! reads the variable at its start and writes it at its end.

use super::value::{Itself, RustArray, RustInteger, Value};
use crate::{Array, BigInt, Int, OutOfRange};

/// A mutable borrow of a Rust variable, with its type hidden.
pub enum Loan<'a> {
    Integer(&'a mut dyn Variable<Int>),
    Array(&'a mut dyn Variable<Array>),
    /// A slice, borrowed one element at a time. It is unsized, so it cannot be a `dyn Variable`
    /// itself.
    Slice(Vec<&'a mut dyn Variable<Int>>),
    Logic(&'a mut bool),
}

/// A Rust variable that can be read and written as a `T`, which is [`Int`] or [`Array`].
pub trait Variable<T>: Send {
    fn read(&self) -> T;

    /// Stores `value`. If it does not fit the Rust type, the variable stays as it was.
    fn write(&mut self, value: T) -> Result<(), OutOfRange>;
}

impl Loan<'_> {
    pub(super) fn read(&self) -> Value {
        match self {
            Self::Integer(variable) => Value::Integer(variable.read()),
            Self::Array(variable) => Value::Array(variable.read()),
            Self::Slice(elements) => Value::Array(read_slice(elements)),
            Self::Logic(variable) => Value::Logic(**variable),
        }
    }

    /// Stores `value`. If it does not fit the Rust type, the variable stays as it was.
    pub(super) fn write(&mut self, value: Value) -> Result<(), OutOfRange> {
        match (self, value) {
            (Self::Integer(variable), Value::Integer(int)) => variable.write(int),
            (Self::Array(variable), Value::Array(array)) => variable.write(array),
            (Self::Slice(elements), Value::Array(array)) => write_slice(elements, &array),
            (Self::Logic(variable), Value::Logic(holds)) => {
                **variable = holds;
                Ok(())
            }
            _ => Err(OutOfRange),
        }
    }
}

fn read_slice(elements: &[&mut dyn Variable<Int>]) -> Array {
    elements.iter().map(|element| element.read()).collect()
}

/// Stores all of `array` in the `elements` of a slice, or else leaves every one as it was.
fn write_slice(elements: &mut [&mut dyn Variable<Int>], array: &Array) -> Result<(), OutOfRange> {
    if needed_length(array)? > elements.len() {
        return Err(OutOfRange);
    }
    let old_values = read_slice(elements);
    let result = overwrite(elements, array);
    if result.is_err() {
        overwrite(elements, &old_values)?;
    }
    result
}

/// Stores the entries of `array` in the `elements`, and stops at the first that does not fit.
fn overwrite(elements: &mut [&mut dyn Variable<Int>], array: &Array) -> Result<(), OutOfRange> {
    for (index, element) in elements.iter_mut().enumerate() {
        element.write(array.load(index))?;
    }
    Ok(())
}

/// Returns how long a slice must be to hold every entry of `array` that is not 0. It is an error if
/// such an entry has an index that no slice has, such as a negative one.
fn needed_length(array: &Array) -> Result<usize, OutOfRange> {
    let mut length = 0;
    for (index, _) in array.entries() {
        length = usize::try_from(index)?.checked_add(1).ok_or(OutOfRange)?;
    }
    Ok(length)
}

impl<T: AssignableInteger> Variable<Int> for T {
    fn read(&self) -> Int {
        self.to_int()
    }

    fn write(&mut self, int: Int) -> Result<(), OutOfRange> {
        *self = T::try_from(int).or(Err(OutOfRange))?;
        Ok(())
    }
}

/// A `Vec` grows to hold what the program stores beyond its end, and never shrinks.
impl<T: AssignableInteger> Variable<Array> for Vec<T> {
    fn read(&self) -> Array {
        self.iter().map(T::to_int).collect()
    }

    fn write(&mut self, array: Array) -> Result<(), OutOfRange> {
        let length = needed_length(&array)?.max(self.len());
        *self = array.to_vec(0..length)?;
        Ok(())
    }
}

/// A `String` is replaced by the array's characters, up to the last entry that is not 0.
impl Variable<Array> for String {
    fn read(&self) -> Array {
        self.to_array()
    }

    fn write(&mut self, array: Array) -> Result<(), OutOfRange> {
        *self = array.to_string(0..needed_length(&array)?)?;
        Ok(())
    }
}

impl Variable<Array> for Array {
    fn read(&self) -> Array {
        self.clone()
    }

    fn write(&mut self, array: Array) -> Result<(), OutOfRange> {
        *self = array;
        Ok(())
    }
}

// The macro calls the next three traits as methods. rustc looks for a method through any number of
// `&mut`s, boxes and guards, and takes the first type that has it. So a `Vec` is borrowed as a
// `Vec`, and can grow, although it also dereferences to a slice.
//
// Each trait has a single `impl`, for every type that meets an `Assignable` bound. If the variable
// has the wrong type, rustc then prints the message that is attached to that bound.

/// Borrows a variable that the program uses as an `i` or a `p`.
pub trait LendInteger {
    fn lend_integer_to_oozly(&mut self) -> Loan<'_>;
}

#[expect(clippy::needless_maybe_sized, reason = "an unmet `Sized` would replace our own message")]
impl<T: AssignableInteger + ?Sized> LendInteger for T {
    fn lend_integer_to_oozly(&mut self) -> Loan<'_> {
        Loan::Integer(self)
    }
}

/// Borrows a variable that the program uses as an `a`.
pub trait LendArray {
    fn lend_array_to_oozly(&mut self) -> Loan<'_>;
}

impl<T: AssignableArray + ?Sized> LendArray for T {
    fn lend_array_to_oozly(&mut self) -> Loan<'_> {
        self.loan()
    }
}

/// Borrows a variable that the program uses as a `b`, `c`, `t` or `z`.
pub trait LendLogic {
    fn lend_logic_to_oozly(&mut self) -> Loan<'_>;
}

impl<T: AssignableLogic + ?Sized> LendLogic for T {
    fn lend_logic_to_oozly(&mut self) -> Loan<'_> {
        Loan::Logic(self.as_bool())
    }
}

/// A Rust type that a program can assign an integer to.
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

/// A Rust type that a program can store into as an array.
#[diagnostic::on_unimplemented(
    message = "a program cannot store into a `{Self}`",
    label = "not a mutable slice, array or `Vec` of integers, a `String`, or an `Array`"
)]
pub trait AssignableArray {
    fn loan(&mut self) -> Loan<'_>;
}

/// Implements [`AssignableArray`]. Each line has the generic parameters in brackets, the type, and
/// how to borrow it.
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

/// A Rust type that a program can assign a logical value to, which is only `bool`.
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
