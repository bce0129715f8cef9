//! The copy of the runtime that the command carries must be the runtime.

use std::collections::BTreeSet;
use std::fs;

use crate::support::{files_under, repository};

#[test]
fn every_source_file_is_carried() {
    let carried =
        oozly_templates::runtime_workspace().into_iter().filter(|file| file.path.ends_with(".rs"));
    let carried: BTreeSet<_> = carried.map(|file| repository(&file.path)).collect();
    assert_eq!(carried, BTreeSet::from_iter(files_under(&repository("oozly-rt/src"))));
}

#[test]
fn the_carried_manifest_has_the_same_dependencies() {
    let dependencies = |path| {
        let manifest = fs::read_to_string(repository(path)).unwrap();
        let lines = manifest.split_once("\n[dependencies]\n").unwrap().1.lines();
        lines.take_while(|line| !line.is_empty()).map(String::from).collect::<Vec<_>>()
    };
    assert_eq!(
        dependencies("templates/files/runtime/Cargo.toml.template"),
        dependencies("oozly-rt/Cargo.toml")
    );
}
