//! Writes a `#[test]` for each black-box case, so that they run side by side under their own names.

use std::path::Path;
use std::{env, fs};

fn main() -> std::io::Result<()> {
    let mut tests = String::new();
    for (prefix, folder) in
        [("case", "tests/cases"), ("example", "examples"), ("tour", "examples/tour")]
    {
        println!("cargo::rerun-if-changed=../{folder}");
        let names = fs::read_dir(format!("../{folder}"))?
            .flatten()
            .flat_map(|entry| entry.file_name().into_string());
        for stem in names.filter_map(|name| name.strip_suffix(".oozm").map(String::from)) {
            let (function, path) = (stem.replace('-', "_"), format!("{folder}/{stem}.oozm"));
            tests += &format!("#[test] fn {prefix}_{function}() {{ check({path:?}) }}\n");
        }
    }
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("cases.rs"), tests)
}
