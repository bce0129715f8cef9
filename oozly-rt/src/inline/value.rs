//! A value on its way between a Rust variable and a global.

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

#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an integer",
    label = "not a Rust integer, `char`, `BigInt` or `Int`",
    note = "for an array, or for a `bool`, declare its type among the globals: `VARIABLES ARE a 'list, b 'flag.`"
)]
pub trait RustInteger {
    fn to_int(&self) -> Int;
}

#[diagnostic::on_unimplemented(
    message = "a program cannot read a `{Self}` as an array",
    label = "not a slice, array or `Vec` of integers, a string, or an `Array`"
)]
pub trait RustArray {
    fn to_array(&self) -> Array;
}

pub fn read_integer(variable: &(impl RustInteger + ?Sized)) -> Value {
    Value::Integer(variable.to_int())
}

pub fn read_array(variable: &(impl RustArray + ?Sized)) -> Value {
    Value::Array(variable.to_array())
}

pub fn read_logic(variable: &bool) -> Value {
    Value::Logic(*variable)
}

macro_rules! integers {
    ($($Type:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl RustInteger for $Type {
            fn to_int(&self) -> Int {
                self.clone().into()
            }
        }
    )*};
}

integers!(i8, i16, i32, i64, i128, isize, u8, u16, u32, u64, u128, usize, char, BigInt, Int, Prime);

macro_rules! pointers {
    ($($Pointer:ty),*) => {$(
        #[diagnostic::do_not_recommend]
        impl<T: RustInteger + ?Sized> RustInteger for $Pointer {
            fn to_int(&self) -> Int {
                T::to_int(self)
            }
        }

        #[diagnostic::do_not_recommend]
        impl<T: RustArray + ?Sized> RustArray for $Pointer {
            fn to_array(&self) -> Array {
                T::to_array(self)
            }
        }
    )*};
}

pointers!(&T, &mut T, Box<T>);

macro_rules! arrays {
    ($([$($generics:tt)*] $Type:ty: |$variable:ident| $array:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> RustArray for $Type {
            fn to_array(&self) -> Array {
                let $variable = self;
                $array
            }
        }
    )*};
}

arrays! {
    [T: RustInteger] [T]: |slice| slice.iter().map(T::to_int).collect();
    [T: RustInteger, const N: usize] [T; N]: |array| array[..].to_array();
    [T: RustInteger] Vec<T>: |vector| vector[..].to_array();
    [] str: |text| text.into();
    [] String: |text| text.into();
    [] Array: |array| array.clone();
}
