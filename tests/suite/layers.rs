//! The transpiler's imports go one way, in the order of its pipeline.

use std::fs;

use crate::support::{files_under, repository};

/// The folders of `transpiler/src`. Each may import only those before it.
const LAYERS: [&str; 6] = ["front_end", "middle", "output", "driver", "guests", "tools"];

#[test]
fn no_folder_imports_a_later_one_or_the_library_s_root() {
    let mut imports = 0;
    for (index, layer) in LAYERS.iter().enumerate() {
        for path in files_under(&repository("transpiler/src").join(layer)) {
            // A test may make its input with the whole pipeline.
            if path.ends_with("tests.rs") || path.ends_with("testing.rs") {
                continue;
            }
            let text = fs::read_to_string(&path).unwrap();
            for module in modules_imported_by(&text) {
                assert!(LAYERS[..=index].contains(&module), "{path:?} uses `crate::{module}`");
                imports += 1;
            }
        }
    }
    assert!(imports > 100, "only {imports} imports were found");
}

/// What follows each `crate::` in a file's code, up to the tests at its end.
fn modules_imported_by(text: &str) -> Vec<&str> {
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    let code = code.split("#[cfg(test)]\n#[test]").next().unwrap();
    let lines = code.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = lines.flat_map(|line| line.split("crate::").skip(1));
    paths.map(|path| path.split([':', ';', '(', ')']).next().unwrap()).collect()
}
