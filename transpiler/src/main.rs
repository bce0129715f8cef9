//! The `oozly2rs` command.

use oozly2rs::command::Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn main() -> std::process::ExitCode {
    oozly2rs::command::main()
}
