//! Tests of the whole tool, as its users meet it. They are one binary, to link only once.

mod cache;
mod cases;
mod command;
mod docs;
mod macros;
mod names;
mod output;
mod programs;
mod random;
mod support;
mod templates;
