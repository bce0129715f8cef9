//! Whole processes, timed and weighed.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Child, Command, Stdio};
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
    let mut mib = f64::NAN;
    while child.try_wait().unwrap().is_none() {
        mib = peak_mib_so_far(&child).unwrap_or(mib);
        std::thread::sleep(Duration::from_millis(1));
    }
    mib
}

pub fn peak_mib_so_far(child: &Child) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{}/status", child.id())).ok()?;
    let kib = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(kib.trim_end_matches("kB").trim().parse::<f64>().ok()? / 1024.0)
}

pub fn median<const N: usize>(mut values: [f64; N]) -> f64 {
    values.sort_by(f64::total_cmp);
    values[N / 2]
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}
