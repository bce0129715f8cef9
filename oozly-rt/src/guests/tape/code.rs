//! The commands of the tape languages, and the strings of bits that stand for them in Spoon.
//!
//! This module is public only because the transpiler reads programs with it too.

/// Brainfuck's eight commands, and Spoon's two more.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Increment,
    Decrement,
    Right,
    Left,
    Open,
    Close,
    Write,
    Read,
    Dump,
    Exit,
}

/// The code of each command in Spoon. No code is a prefix of another, and every long enough string
/// of bits starts with one of them.
pub const WORDS: [(&str, Command); 10] = [
    ("1", Command::Increment),
    ("000", Command::Decrement),
    ("010", Command::Right),
    ("011", Command::Left),
    ("0011", Command::Close),
    ("00100", Command::Open),
    ("001010", Command::Write),
    ("0010110", Command::Read),
    ("00101110", Command::Dump),
    ("00101111", Command::Exit),
];

/// Splits `bits` into commands. Returns each command with the index of its first bit, and the
/// number of bits that are left over at the end.
pub fn decode(bits: &str) -> (Vec<(Command, usize)>, usize) {
    let mut commands = Vec::new();
    let mut at = 0;
    while let Some(&(code, command)) = WORDS.iter().find(|(code, _)| bits[at..].starts_with(code)) {
        commands.push((command, at));
        at += code.len();
    }
    (commands, bits.len() - at)
}
