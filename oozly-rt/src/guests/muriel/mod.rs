//! Muriel, a language whose only control flow is `@`, which replaces the program with a string.
//!
//! A loop is therefore a *quine*: a program that builds its own text and runs that. This module has
//! the operations on strings, which are bytes, and the evaluator for `@`.

mod cache;
mod evaluator;
#[doc(hidden)]
pub mod syntax;

pub use evaluator::execute;

use super::fault;
use crate::{Flow, Int, Integer, Position};

/// `"X"+"Y"`
pub fn join(pieces: &[&[u8]]) -> Vec<u8> {
    pieces.concat()
}

/// `$n`
pub fn decimal(number: impl Integer) -> Vec<u8> {
    number.into_int().to_string().into_bytes()
}

/// `&N`
pub fn length(text: &[u8]) -> Int {
    text.len().into()
}

/// `#N`, which allows spaces around the number. Anything else in the string is a fault.
pub fn number(text: &[u8], position: Position) -> Flow<Int> {
    match Int::split_decimal(text.trim_ascii()) {
        Some((number, [])) => Ok(number),
        _ => Err(fault(format!("`#` cannot make a number of {}", excerpt(text)), position)),
    }
}

/// `|N`: the text as it would be written between quotes.
pub fn quotify(text: &[u8]) -> Vec<u8> {
    let mut quoted = Vec::with_capacity(text.len() + text.len() / 4);
    let mut rest = text;
    while let [special, after @ ..] = copy_until(rest, [b'"', b'\\', b'\n'], &mut quoted) {
        let escaped = if *special == b'\n' { b'n' } else { *special };
        quoted.extend([b'\\', escaped]);
        rest = after;
    }
    quoted
}

/// Appends `text` to `copy`, up to the first byte that is one of `stops`, and returns the rest. A
/// program quotes and unquotes all of itself on each pass of a loop, so this takes eight bytes at a
/// time.
#[inline]
fn copy_until<'a>(mut text: &'a [u8], stops: [u8; 3], copy: &mut Vec<u8>) -> &'a [u8] {
    /// A word with a 1 in each of its bytes.
    const ONES: u64 = u64::MAX / 255;
    while let Some((chunk, after)) = text.split_first_chunk::<8>() {
        // The lowest bit that this sets is in the first byte of `word` that is 0.
        let zero_bytes = |word: u64| word.wrapping_sub(ONES) & !word & (ONES << 7);
        let word = u64::from_le_bytes(*chunk);
        let mut found = 0;
        for stop in stops {
            // The exclusive or turns each byte that is `stop` into 0.
            found |= zero_bytes(word ^ (ONES * u64::from(stop)));
        }
        copy.extend_from_slice(chunk);
        if found != 0 {
            let plain = found.trailing_zeros() as usize / 8;
            copy.truncate(copy.len() - 8 + plain);
            return &text[plain..];
        }
        text = after;
    }
    let plain_length = text.iter().take_while(|byte| !stops.contains(byte)).count();
    let (plain, rest) = text.split_at(plain_length);
    copy.extend_from_slice(plain);
    rest
}

/// `%N,a,b`. An `end` past the string is its end; any other impossible range is a fault.
pub fn substring(
    text: &[u8],
    start: impl Integer,
    end: impl Integer,
    position: Position,
) -> Flow<&[u8]> {
    let start = start.into_int();
    let end = end.into_int();
    if let Ok(from) = usize::try_from(&start)
        && let Ok(to) = usize::try_from((&end).min(&length(text)))
        && let Some(part) = text.get(from..to)
    {
        return Ok(part);
    }
    let start = start.abridged();
    let end = end.abridged();
    let length = text.len();
    let explanation = format!("`%` cannot take {start} to {end} from a string of length {length}");
    Err(fault(explanation, position))
}

/// Returns the start of `text` for a message: in quotes, and with any control characters escaped.
fn excerpt(text: &[u8]) -> String {
    let (start, rest) = text.split_at(text.len().min(40));
    format!("\"{}\"{}", start.escape_ascii(), if rest.is_empty() { "" } else { "..." })
}
