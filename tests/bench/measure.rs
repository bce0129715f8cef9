//! Whole processes, timed and weighed.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

fn quietly<'c>(command: &'c mut Command, input: &Path) -> &'c mut Command {
    command.stdin(File::open(input).unwrap()).stdout(Stdio::null()).stderr(Stdio::null())
}

pub fn output_of(command: &mut Command, input: &Path) -> Vec<u8> {
    quietly(command, input).stdout(Stdio::piped()).output().unwrap().stdout
}

pub fn seconds(command: &mut Command, input: &Path) -> f64 {
    let start = Instant::now();
    assert!(quietly(command, input).status().unwrap().success(), "{command:?}");
    start.elapsed().as_secs_f64()
}

/// The last high-water mark that Linux shows for the process before it ends.
pub fn peak_mib(command: &mut Command, input: &Path) -> f64 {
    let mut child = quietly(command, input).spawn().unwrap();
    let mut kib = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
        let mark = status.lines().find_map(|line| {
            line.strip_prefix("VmHWM:")?.trim_end_matches("kB").trim().parse().ok()
        });
        kib = mark.unwrap_or(kib);
        std::thread::sleep(Duration::from_millis(1));
    }
    kib / 1024.0
}

pub fn median<const N: usize>(mut values: [f64; N]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[N / 2]
}
