//! Many generated files as the modules of one crate: rustc starts once, not once for each.

use std::fmt::Write;
use std::process::Command;

use super::{Finished, Run, Scratch, oozly2rs};

pub struct Batch {
    scratch: Scratch,
    modules: String,
    calls: String,
}

impl Batch {
    /// `shared` is Rust for the crate's root.
    pub fn new(shared: &str) -> Self {
        Self {
            scratch: Scratch::new(),
            modules: format!("#![forbid(unsafe_code)]\n{shared}\n"),
            calls: String::new(),
        }
    }

    /// Adds `rust` as a module. The crate's `main` runs the statements `call` within that module.
    pub fn add(&mut self, name: &str, rust: &str, call: &str) {
        let name = format!("module_{}", name.replace('-', "_"));
        self.scratch.write(&format!("{name}.rs"), rust);
        writeln!(
            self.modules,
            "mod {name} {{ include!(\"{name}.rs\"); pub fn call() {{ {call} }} }}"
        )
        .unwrap();
        writeln!(self.calls, "{name}::call();").unwrap();
    }

    fn compile(&self, compiler: &str, edition: &str, more: &[&str]) {
        let main = self
            .scratch
            .write("main.rs", format!("{}fn main() {{\n{}}}\n", self.modules, self.calls));
        let flags = oozly2rs().args(["flags", "--edition", edition]).run().succeeded();
        // Split where flags begin, and not at every space: the checkout's path may have one.
        let flags =
            flags.trim_end().replace(" --extern ", "\n--extern\n").replace(" -L ", "\n-L\n");
        let mut command = Command::new(compiler);
        command.args(flags.lines()).args(["-Dwarnings", "-Drust-2018-idioms"]).args(more);
        command.arg(main).arg("--out-dir").arg(self.scratch.path("")).run().succeeded();
    }

    /// Fails on any warning of rustc's or clippy's.
    pub fn lint(&self, edition: &str) {
        self.compile("clippy-driver", edition, &["--emit=metadata"]);
    }

    /// Builds the crate without optimisation, which is quicker for such short runs, and runs it.
    pub fn run(&self) -> String {
        self.run_with(&[])
    }

    pub fn run_with(&self, flags: &[&str]) -> String {
        self.finish(flags).succeeded()
    }

    pub fn finish(&self, flags: &[&str]) -> Finished {
        self.compile("rustc", "2024", flags);
        Command::new(self.scratch.path("main")).run()
    }
}
