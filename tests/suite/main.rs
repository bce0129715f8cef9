//! Tests of the whole tool, as its users meet it. They are one binary, to link only once.

mod cache;
mod cases;
mod command;
mod docs;
mod encodings;
mod fix_and_explain;
mod fuzz_findings;
mod limits;
mod macros;
mod messages;
mod names;
mod output;
mod programs;
mod random;
mod support;
mod templates;
