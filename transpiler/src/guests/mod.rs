//! The other languages that the tool reads. Nothing about Oozlybub and Murphy depends on them.

pub(crate) mod brainfuck;
