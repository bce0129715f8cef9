//! Converts between the user's Rust variables and the program's globals.
//!
//! A [`Value`] is the common form in between. [`read_integer`], [`read_array`] and [`read_logic`]
//! make one from a Rust variable of any suitable type, and [`Field`] moves one into a global or out
//! of it.

use std::ops::Deref;

use crate::{Array, BigInt, Bit, Boolean, Condition, Int, Prime, TruthValue};

/// A value on its way between a Rust variable and a global.
pub enum Value {
    Integer(Int),
    Array(Array),
    Logic(bool),
}

/// The type of a field in a program's globals.
pub trait Field {
    /// Stores `value`, if it is of this type, and returns whether it was. The macro always passes
    /// the right kind of value, so only a `Prime` ever refuses one: a number that is not prime.
    #[must_use]
    fn set(&mut self, value: Value) -> bool;

    fn get(&self) -> Value;
}

impl Field for Int {
    fn set(&mut self, value: Value) -> bool {
        let Value::Integer(int) = value else { return false };
        *self = int;
        true
    }

    fn get(&self) -> Value {
        Value::Integer(self.clone())
    }
}

impl Field for Prime {
    fn set(&mut self, value: Value) -> bool {
        let Value::Integer(int) = value else { return false };
        let Some(prime) = Prime::new(int) else { return false };
        *self = prime;
        true
    }

    fn get(&self) -> Value {
        Value::Integer(self.into())
    }
}

impl Field for Array {
    fn set(&mut self, value: Value) -> bool {
        let Value::Array(array) = value else { return false };
        *self = array;
        true
    }

    fn get(&self) -> Value {
        Value::Array(self.clone())
    }
}

/// Implements [`Field`] for a global of each logical type. Such a global is an `Option`, because it
/// starts unassigned, and an unassigned one reads as `false`.
macro_rules! logical_fields {
    ($($Type:ty),*) => {$(
        impl Field for Option<$Type> {
            fn set(&mut self, value: Value) -> bool {
                let Value::Logic(holds) = value else { return false };
                *self = Some(holds.into());
                true
            }

            fn get(&self) -> Value {
                Value::Logic(*self == Some(true.into()))
            }
        }
    )*};
}

logical_fields!(Boolean, Condition, TruthValue, Bit);

// A variable may be behind any number of pointers, so the two traits below are implemented for
// every `Deref` type as well as for the plain types. Those `impl`s would overlap, were it not for
// the `Route` parameter, which rustc infers. It says how a type leads to its value: the route of a
// `&Box<u8>` is `Through<Through<Itself>>`.
//
// A method call would look through pointers too. But it needs the variable's type to be known
// already, and the type of a closure's parameter may not be.

/// The route of a type that is the value itself.
pub struct Itself;

/// The route of a pointer to a type that has this `Route`.
pub struct Through<Route>(Route);

/// The route of a slice or an array whose elements have this `Route`.
pub struct ListOf<Route>(Route);

/// A Rust type that a program can read as an integer.
#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an integer",
    label = "not a Rust integer, `char`, `BigInt` or `Int`",
    note = "for an array, or for a `bool`, declare its type among the globals: `VARIABLES ARE a 'list, b 'flag.`"
)]
pub trait RustInteger<Route> {
    fn to_int(&self) -> Int;
}

/// A Rust type that a program can read as an array.
#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an array",
    label = "not a slice, array or `Vec` of integers, a string, or an `Array`"
)]
pub trait RustArray<Route> {
    fn to_array(&self) -> Array;
}

/// Copies a variable that the program reads as an `i` or a `p`.
pub fn read_integer<Route>(variable: &(impl RustInteger<Route> + ?Sized)) -> Value {
    Value::Integer(variable.to_int())
}

/// Copies a variable that the program reads as an `a`.
pub fn read_array<Route>(variable: &(impl RustArray<Route> + ?Sized)) -> Value {
    Value::Array(variable.to_array())
}

/// Copies a variable that the program reads as a `b`, `c`, `t` or `z`.
pub fn read_logic(variable: &bool) -> Value {
    Value::Logic(*variable)
}

macro_rules! integers {
    ($($Type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl RustInteger<Itself> for $Type {
            fn to_int(&self) -> Int {
                self.clone().into()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, char, BigInt, Int, Prime);

#[diagnostic::do_not_recommend]
impl<Route, Pointer: Deref<Target: RustInteger<Route>>> RustInteger<Through<Route>> for Pointer {
    fn to_int(&self) -> Int {
        Pointer::Target::to_int(self)
    }
}

/// This covers `Vec` and `String` too, since they dereference to a slice and a `str`.
#[diagnostic::do_not_recommend]
impl<Route, Pointer: Deref<Target: RustArray<Route>>> RustArray<Through<Route>> for Pointer {
    fn to_array(&self) -> Array {
        Pointer::Target::to_array(self)
    }
}

/// Implements [`RustArray`]. Each line has the generic parameters in brackets, the type, its route,
/// and how to convert it.
macro_rules! arrays {
    ($([$($generics:tt)*] $Type:ty, $Route:ty: |$variable:ident| $array:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> RustArray<$Route> for $Type {
            fn to_array(&self) -> Array {
                let $variable = self;
                $array
            }
        }
    )*};
}

arrays! {
    [R, T: RustInteger<R>] [T], ListOf<R>: |slice| slice.iter().map(T::to_int).collect();
    [R, T: RustInteger<R>, const N: usize] [T; N], ListOf<R>: |array| array[..].to_array();
    [] str, Itself: |text| text.into();
    [] Array, Itself: |array| array.clone();
}
