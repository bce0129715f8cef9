//! The `oozly2rs` command.

fn main() -> std::process::ExitCode {
    oozly2rs::command::main()
}
