//! Tests of the whole tool, as its users meet it. They are one binary, to link only once.

mod brainfuck;
mod cases;
mod command;
mod docs;
mod docs_table;
mod guests;
mod layers;
mod lsp;
mod macros;
mod messages;
mod names;
mod output;
mod programs;
mod random;
mod support;
mod symbols;
