//! The same jobs as the programs here, written by hand with overflow-checked `i64`.

use std::collections::HashMap;
use std::io::{BufRead, BufWriter, Write};
use std::rc::Rc;

use num_bigint::BigInt;

fn primes_up_to(limit: i64) -> impl Iterator<Item = i64> {
    primal::Primes::all().map(|p| p as i64).take_while(move |&p| p <= limit)
}

fn for_each_pair(primes: &[i64], mut body: impl FnMut(i64, i64)) {
    for (at, &p) in primes.iter().enumerate().rev() {
        for &q in primes[..=at].iter().rev() {
            body(p, q);
        }
    }
}

pub fn pairs(size: i64) -> i64 {
    let mut result = 0;
    for_each_pair(&Vec::from_iter(primes_up_to(size)), |p, q| result = result + p * q - q);
    result
}

pub fn histogram(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size));
    let mut ways = vec![0_i64; 2 * size as usize + 1];
    for_each_pair(&primes, |p, q| ways[(p + q) as usize] += 1);
    primes.iter().map(|&p| ways[p as usize + 1]).sum()
}

pub fn fibonacci(size: i64) -> i64 {
    let (mut x, mut y) = (BigInt::ZERO, BigInt::from(1));
    for _ in primes_up_to(size) {
        x += &y;
        std::mem::swap(&mut x, &mut y);
    }
    (&x * (&x + &y) - &y * &y).pow(2).try_into().unwrap()
}

fn first_labels(count: i64) -> Vec<bool> {
    (0..count).map(|label| label % 2 == 1 || label <= 4).collect()
}

pub fn goldbach(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size + 2));
    let mut exists = first_labels(2 * size + 5);
    let mut result = 0;
    for label in 3..=size {
        for_each_pair(&primes[..primes.partition_point(|&p| p <= label + 2)], |p, q| {
            if !exists[(p + q) as usize] {
                exists[(p + q) as usize] = true;
                result += label;
            }
        });
    }
    result
}

pub fn chain(size: i64) -> i64 {
    let small = Vec::from_iter(primes_up_to(800));
    let sieve = primal::Sieve::new(size as usize + 2);
    let mut exists = first_labels(size + 2);
    let mut result = 0;
    for next in 4..=size + 1 {
        if exists[next as usize] {
            continue;
        }
        for &p in small.iter().rev() {
            if !exists[next as usize] && next > p && sieve.is_prime((next - p) as usize) {
                exists[next as usize] = true;
                result += p;
            }
        }
    }
    result
}

pub fn cat() {
    let mut output = BufWriter::with_capacity(1 << 16, std::io::stdout().lock());
    let (mut input, mut line) = (std::io::stdin().lock(), String::new());
    while input.read_line(&mut line).unwrap() > 0 {
        for character in line.chars() {
            output.write_all(character.encode_utf8(&mut [0; 4]).as_bytes()).unwrap();
        }
        line.clear();
    }
    output.flush().unwrap();
}

pub fn primes(size: i64) -> i64 {
    primes_up_to(size).sum()
}

pub fn sparse(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size));
    let pairs = || primes.iter().rev().flat_map(|&p| primes.iter().rev().map(move |&q| (p, q)));
    let mut seen = HashMap::new();
    pairs().for_each(|(p, q)| *seen.entry(p * q * 1_000_003).or_insert(0) += p);
    pairs().filter_map(|(p, q)| seen.get(&(p * (q + 2) * 1_000_003))).sum()
}

pub fn snapshots(size: i64) -> i64 {
    const LAST: i64 = 4_000_000;
    let mut table = Vec::from_iter(primes_up_to(size).chain([0]));
    table.reverse();
    let table = Rc::new(table);
    let mut dynasts: Vec<_> = (0..LAST + 800)
        .map(|label| (label % 2 == 1 || label == 2).then(|| Rc::clone(&table)))
        .collect();
    let small = Vec::from_iter(primes_up_to(800));
    for &p in Vec::from_iter(primes_up_to(LAST)).iter().rev() {
        for &q in small.iter().rev() {
            dynasts[(p + q) as usize].get_or_insert_with(|| Rc::clone(&table));
        }
    }
    let entry = |label| dynasts[label as usize].take().unwrap().get(label as usize).copied();
    (2..=LAST).filter_map(entry).sum()
}
