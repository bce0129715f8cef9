//! A value on its way between a Rust variable and a global.

use std::ops::Deref;

use crate::{Array, BigInt, Bit, Boolean, Condition, Int, Prime, TruthValue};

pub enum Value {
    Integer(Int),
    Array(Array),
    Logic(bool),
}

/// The type of a global.
pub trait Field {
    /// `None` if the value is not of this type: for a `Prime`, if it is not prime.
    fn set(&mut self, value: Value) -> Option<()>;
    fn get(&self) -> Value;
}

macro_rules! fields {
    ($($Type:ty: $Kind:ident, |$value:ident| $set:expr, |$field:ident| $get:expr;)*) => {$(
        impl Field for $Type {
            fn set(&mut self, value: Value) -> Option<()> {
                let Value::$Kind($value) = value else { return None };
                *self = $set;
                Some(())
            }

            fn get(&self) -> Value {
                let $field = self;
                Value::$Kind($get)
            }
        }
    )*};
}

fields! {
    Int: Integer, |int| int, |int| int.clone();
    Prime: Integer, |int| Prime::new(int)?, |prime| prime.into();
    Array: Array, |array| array, |array| array.clone();
    Option<Boolean>: Logic, |holds| Some(holds.into()), |field| *field == Some(true.into());
    Option<Condition>: Logic, |holds| Some(holds.into()), |field| *field == Some(true.into());
    Option<TruthValue>: Logic, |holds| Some(holds.into()), |field| *field == Some(true.into());
    Option<Bit>: Logic, |holds| Some(holds.into()), |field| *field == Some(true.into());
}

// A `Route` says how a type leads to its value, and rustc infers it. Without one, the `impl` for
// every pointer would overlap with all the others. A method would look through pointers too, but
// needs the variable's type to be known already, which that of a closure's parameter may not be.

/// The type is the value.
pub struct Itself;

/// The type points to one with this route.
pub struct Through<Route>(Route);

/// The type is a list of one with this route.
pub struct ListOf<Route>(Route);

#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an integer",
    label = "not a Rust integer, `char`, `BigInt` or `Int`",
    note = "for an array, or for a `bool`, declare its type among the globals: `VARIABLES ARE a 'list, b 'flag.`"
)]
pub trait RustInteger<Route> {
    fn to_int(&self) -> Int;
}

#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an array",
    label = "not a slice, array or `Vec` of integers, a string, or an `Array`"
)]
pub trait RustArray<Route> {
    fn to_array(&self) -> Array;
}

pub fn read_integer<Route>(variable: &(impl RustInteger<Route> + ?Sized)) -> Value {
    Value::Integer(variable.to_int())
}

pub fn read_array<Route>(variable: &(impl RustArray<Route> + ?Sized)) -> Value {
    Value::Array(variable.to_array())
}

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

/// A `Vec` points to a slice, and a `String` to a `str`.
#[diagnostic::do_not_recommend]
impl<Route, Pointer: Deref<Target: RustArray<Route>>> RustArray<Through<Route>> for Pointer {
    fn to_array(&self) -> Array {
        Pointer::Target::to_array(self)
    }
}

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
