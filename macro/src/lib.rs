//! Oozlybub and Murphy inline in Rust. A program becomes native code at compile time, and its
//! errors are underlined in your own file.
//!
//! ```
//! use oozly::oozly;
//!
//! let limit = 7;
//! let countdown = oozly! {
//!     VARIABLES ARE p /pp*/.
//!     dynast(1) <-> for each prime /p*p/ below 'limit do write (./p|pp*/ + 48.)
//! };
//! assert_eq!(countdown.run_str("")?, "7532");
//! # Ok::<(), oozly::Error>(())
//! ```
//!
//! | macro | for |
//! |---|---|
//! | [`oozly!`] | a program, as tokens or as a string; as a value or as a module |
//! | [`include_oozly!`] | the same from a file |
//! | [`field!`] | a global variable, under any spelling of its name |
//! | [`embed!`] | the spelling `oozly!< ... >` |
//!
//! A [`Program`] never panics or exits. A fault is an [`Error`] that carries its position.
//!
//! # Rust's lexer gets there first
//!
//! The string form, `oozly!(r"...")`, takes any program. Bare tokens have to get past rustc:
//!
//! | you write | what happens | what to do |
//! |---|---|---|
//! | `#myself#`, `#read#` | "prefix `read` is unknown", from edition 2021 on | write `#myself #`, `#read #` |
//! | `/p*p/*2` | "unterminated block comment" | write `/p*p/ * 2` |
//! | `/0x*/`, `/1e*/` | rustc finds a bad number | write `/0(x)*/`, `/1(e)*/`, or use a string |
//! | streams that unbalance brackets | "mismatched closing delimiter" | use a string |
//! | `/a  b*/`, `/pp*/*/qq*/`, `/a*/// note` | they work: the text is read back from your file | if it cannot be, an error asks for a string |
//!
//! # Warnings
//!
//! Stable Rust gives macros no warnings of their own, so ours arrive as the `deprecated` lint.
//! Put `#[allow(deprecated)]` on the statement or function around a program, or before its `mod`.

pub use oozly_rt::{
    AnyGlobals, Array, BigInt, Bit, Boolean, BorrowingProgram, Condition, Error, ErrorKind,
    Indexes, Int, Integer, OutOfRange, Position, Prime, Program, Run, TruthValue,
};

/// What [`include_oozly!`] gives for a file in a guest language.
#[cfg(feature = "guests")]
pub use oozly_rt::guests::Program as GuestProgram;

/// Translates a program at compile time.
///
/// As an expression it gives a [`Program`]. The program may be tokens, or one string literal:
///
/// ```
/// use oozly::oozly;
///
/// let tokens = oozly! { dynast(1) <-> write (.#read # + 1.) };
/// let string = oozly!(r"dynast(1) <-> write (.#read# + 1.)");
/// assert_eq!(tokens.run_str("H")?, "I");
/// assert_eq!(string.run_str("H")?, "I");
///
/// let error = oozly! { dynast(1) <-> write 1114112 }.run_str("").unwrap_err();
/// assert!(matches!(error.kind(), oozly::ErrorKind::NotACharacter(_)));
/// # Ok::<(), oozly::Error>(())
/// ```
///
/// Among tokens, `'name` is a Rust variable. With no declaration it is an integer that is only read:
/// any Rust integer, a `char`, a [`BigInt`] or an [`Int`]. Declared among the globals, it may be
/// changed, and may be an array (a slice, a `Vec`, a string or an [`Array`]) or a `bool`. Any of these
/// may be behind a pointer, such as a `Box` or a `MutexGuard`. A program that changes one is a
/// [`BorrowingProgram`]. A `Vec` grows only to its last entry that is not 0, so to keep zeros at its
/// end, give it its length beforehand, or `resize` it afterwards.
///
/// ```
/// let (mut list, last) = (vec![1_u8, 2], 3);
/// oozly::oozly! {
///     VARIABLES ARE a 'list. {@+}{@>}
///     dynast(1) <-> 'list[2] := 'list[1] * 'last
/// }
/// .run()?;
/// assert_eq!(list, [1, 2, 6]);
/// # Ok::<(), oozly::Error>(())
/// ```
///
/// [`Program::boxed`] gives programs one type, to keep in a `Vec`, a `static` or a struct.
///
/// After `mod NAME;`, with any attributes and visibility, it is an item: a module with the struct
/// `Globals` and the function `program()`. Rust can then set variables, and read them back.
///
/// ```
/// use oozly::{field, oozly};
///
/// oozly! {
///     pub mod square;
///     VARIABLES ARE i /nn*/. {@+}{@>}
///     dynast(1) <-> /n*n/ := /n|nn*/ * /nn**/
/// }
///
/// let mut globals = square::Globals::default();
/// field!(globals, /nn*/) = u64::MAX.into();
/// square::program().with_globals(&mut globals).run()?;
/// assert_eq!(field!(globals, /nn*/).to_string(), "340282366920938463426481119284349108225");
/// # Ok::<(), oozly::Error>(())
/// ```
///
/// After `draft;`, a program may have plain parens, repeated spellings, `'A'` and `write "text"`.
/// After `watch NAMES;` or
/// `watch all;`, it reports each assignment to those variables on standard error. In a module, these
/// markers follow `mod NAME;`.
///
/// ```
/// let double = oozly::oozly! {
///     draft;
///     VARIABLES ARE i /n*/.
///     dynast(1) <-> do /n*/ := #read # ,then write (/n*/ + /n*/)
/// };
/// assert_eq!(double.run_str("!")?, "B");
/// # Ok::<(), oozly::Error>(())
/// ```
#[macro_export]
macro_rules! oozly {
    ($($input:tt)*) => { $crate::__private::program! { $crate $($input)* } };
}

/// Like [`oozly!`], for a program in a file. The path is relative to the crate's `Cargo.toml`, and
/// editing the file rebuilds the crate. `draft;` may precede the path.
///
/// ```
/// assert_eq!(oozly::include_oozly!("src/hi.oozm").run_str("")?, "Hi");
///
/// oozly::include_oozly! { pub mod hi; "src/hi.oozm" }
/// assert_eq!(hi::program().run_str("")?, "Hi");
/// # Ok::<(), oozly::Error>(())
/// ```
///
/// With the feature `guests`, the file may be in any language that `oozly2rs languages` lists, and
/// the result is then a `GuestProgram`. The command's options may follow the path:
/// `include_oozly!("life.bf", lang = "befunge", cell_bits = 64)`.
#[macro_export]
macro_rules! include_oozly {
    ($($input:tt)*) => { $crate::__private::include! { $crate $($input)* } };
}

/// The field of a `Globals` struct for a variable, to read, assign or borrow. Any spelling of the
/// name will do, as tokens or as a string.
///
/// ```
/// oozly::oozly! { mod table; VARIABLES ARE a /pp*/. }
///
/// let mut globals = table::Globals::default();
/// oozly::field!(globals, /p*p/).set(3, 14);
/// assert_eq!(oozly::field!(globals, "/p|ppp*/").get(3), 14);
/// ```
#[macro_export]
macro_rules! field {
    ($globals:expr, $($name:tt)+) => { $crate::__private::field!(($globals) $($name)+) };
}

/// Lets the Rust within it write `oozly!< ... >`, at any depth.
///
/// rustc takes only `()`, `[]` and `{}` after a macro's name, except among another macro's tokens.
/// The closing `>` is the first one at its level that is not part of `<->`.
///
/// ```
/// oozly::embed! {
///     fn greeting() -> Result<String, oozly::Error> {
///         oozly!< dynast(1) <-> write 72 + write 105 >.run_str("")
///     }
/// }
/// assert_eq!(greeting()?, "Hi");
/// # Ok::<(), oozly::Error>(())
/// ```
#[macro_export]
macro_rules! embed {
    ($($rust:tt)*) => { $crate::__private::embed! { $crate { $($rust)* } } };
}

/// Calls `embed` again, with each token of some lists in brackets of its own.
#[doc(hidden)]
#[macro_export]
macro_rules! __bracket_each_token {
    ($rust:tt $({ $($token:tt)* })*) => {
        $crate::__private::embed! { $crate $rust $({ $([$token])* })* }
    };
}

/// What the macros expand to. `$crate` leads here under whatever name the user gave this crate.
#[doc(hidden)]
pub mod __private {
    pub use oozly_proc_macro::{embed, field, include, program};
    pub use oozly_rt as runtime;

    pub use crate::__bracket_each_token as bracket_each_token;

    /// What generated code takes for granted.
    pub mod prelude {
        pub use std::prelude::rust_2024::*;
        pub use {core, std};
    }
}
