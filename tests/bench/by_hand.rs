//! The same jobs as the programs here, written by hand with overflow-checked `i64`.

use std::cmp::Ordering;
use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufWriter, Write};
use std::rc::Rc;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;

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

pub fn sort(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size));
    let (mut x, top) = (0, 64 * size);
    let mut items = Vec::new();
    for &p in primes.iter().rev() {
        x += 61 * p;
        if x >= top {
            x -= top;
        }
        items.push(x);
    }
    for _ in 0..items.len() {
        for i in 1..items.len() {
            if items[i - 1] >= items[i] {
                items.swap(i - 1, i);
            }
        }
    }
    (1..).zip(items).map(|(i, item)| i * item).sum()
}

pub fn matrix(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size));
    let n = primes.len();
    let row = |&p: &i64| primes.iter().rev().map(move |&q| p + 2 * q);
    let m = Vec::from_iter(primes.iter().rev().flat_map(row));
    let mut square = vec![0; n * n];
    for i in 0..n {
        for j in 0..n {
            square[i * n + j] = (0..n).map(|k| m[i * n + k] * m[k * n + j]).sum::<i64>();
        }
    }
    (0..n).map(|i| square[i * n + i] + square[i]).sum()
}

pub fn life(size: i64) -> i64 {
    let (mut old, mut new) = (vec![0_i64; 17_000], vec![0; 17_000]);
    for p in primes_up_to(16_500) {
        old[p as usize] = 1;
        old[p as usize + 1] = 1;
    }
    let mut result = 0;
    for _ in primes_up_to(size) {
        for i in 201..=200 + 16_384 {
            let around: i64 = [1, 127, 128, 129].iter().map(|d| old[i + d] + old[i - d]).sum();
            new[i] = match around {
                3 => 1,
                2 => old[i],
                _ => 0,
            };
            result += new[i];
        }
        old.clone_from(&new);
    }
    result
}

pub fn knapsack(size: i64) -> i64 {
    let rounds = primes_up_to(400_000).count();
    let mut ways = vec![0_i64; rounds + size as usize];
    ways[0] = 1;
    for p in Vec::from_iter(primes_up_to(size)).into_iter().rev() {
        for i in 0..rounds {
            let sum = ways[i + p as usize] + ways[i];
            ways[i + p as usize] = if sum >= 1_000_000_007 { sum - 1_000_000_007 } else { sum };
        }
    }
    ways[30_000]
}

pub fn distance(size: i64) -> i64 {
    let primes = Vec::from_iter(primes_up_to(size).chain([size]));
    let gaps = Vec::from_iter(primes.windows(2).rev().map(|pair| pair[1] - pair[0]));
    let mut above = Vec::from_iter(0..=gaps.len() as i64);
    let mut row = above.clone();
    for (i, gap) in (1..).zip(&gaps) {
        row[0] = i;
        for (j, other) in gaps.iter().rev().enumerate() {
            row[j + 1] = (above[j] + i64::from(gap != other)).min(above[j + 1] + 1).min(row[j] + 1);
        }
        std::mem::swap(&mut above, &mut row);
    }
    above[gaps.len()]
}

pub fn ant(size: i64) -> i64 {
    let steps = primes_up_to(size).count() * primes_up_to(1_000).count();
    let (mut black, mut place, mut heading, mut count) = (VecDeque::from([0_i64]), 0_i64, 0, 0);
    for _ in 0..steps {
        let cell = &mut black[place as usize];
        heading = (heading + 1 + 2 * *cell) % 4;
        count += 1 - 2 * *cell;
        *cell = 1 - *cell;
        place += [1, 1_000, -1, -1_000][heading as usize];
        while place < 0 {
            black.push_front(0);
            place += 1;
        }
        if place as usize >= black.len() {
            black.resize(place as usize + 1, 0);
        }
    }
    count
}

pub fn euclid(size: i64) -> i64 {
    let (primes, mut result) = (Vec::from_iter(primes_up_to(size)), 0);
    for &p in primes.iter().rev() {
        for &q in primes.iter().rev() {
            let (mut x, mut y) = (p + 1, q + size);
            for _ in 0..25 {
                match x.cmp(&y) {
                    Ordering::Greater => x -= y,
                    Ordering::Less => y -= x,
                    Ordering::Equal => {}
                }
            }
            result += x + y;
        }
    }
    result
}

pub fn turing(size: i64) -> i64 {
    let put = std::hint::black_box([1_i64, 1, 1, 1, 1, 0, 1, 1, 1, 0]);
    let step = std::hint::black_box([1_i64, -1, 1, 1, 1, -1, -1, -1, 1, -1]);
    let next = std::hint::black_box([1_i64, 2, 2, 1, 3, 4, 0, 3, 0, 0]);
    let (mut tape, mut head, mut state, mut result) = (vec![0_i64; 1 << 16], 1_i64 << 15, 0, 0);
    for _ in 0..size {
        let rule = 2 * state + tape[head as usize];
        tape[head as usize] = put[rule as usize];
        head += step[rule as usize];
        state = next[rule as usize];
        result += rule;
    }
    result
}

pub fn queens(size: i64) -> i64 {
    let n = size as usize;
    let [mut column, mut file, mut rising, mut falling] = [(); 4].map(|()| vec![0_i64; 2 * n + 1]);
    let (mut row, mut result) = (1, 0);
    loop {
        let at = column[row] as usize;
        if at == n {
            row -= 1;
            if row == 0 {
                return result;
            }
            let at = column[row] as usize - 1;
            (file[at], rising[row + at], falling[n + row - at]) = (0, 0, 0);
            continue;
        }
        column[row] += 1;
        if file[at] + rising[row + at] + falling[n + row - at] == 0 {
            if row == n {
                result += 1;
            } else {
                (file[at], rising[row + at], falling[n + row - at]) = (1, 1, 1);
                row += 1;
                column[row] = 0;
            }
        }
    }
}

pub fn digits(size: i64) -> i64 {
    let mut result = 0;
    for mut n in primes_up_to(size) {
        while n > 0 {
            result += n % 10;
            n /= 10;
        }
    }
    result
}

pub fn insertion(size: i64) -> i64 {
    let (mut list, mut shift, mut result) = (vec![0_i64], 0, 0);
    for p in Vec::from_iter(primes_up_to(size)).into_iter().rev() {
        shift = (shift + 389) % 1000;
        let (x, mut j) = (size - p + shift + 1, list.len());
        list.push(0);
        while list[j - 1] > x {
            list[j] = list[j - 1];
            j -= 1;
        }
        list[j] = x;
        result += j as i64;
    }
    result
}

pub fn collatz(size: i64) -> i64 {
    let mut result = 0;
    for mut n in 1..=size {
        while n >= 2 {
            n = if n % 2 == 0 { n / 2 } else { 3 * n + 1 };
            result += 1;
        }
    }
    result
}

pub fn heap(size: i64) -> i64 {
    let (mut heap, mut x, mut result) = (vec![0_i64], 0, 0);
    for _ in 0..size {
        x = (48_271 * x + 11) % 2_147_483_647;
        let mut at = heap.len();
        heap.push(x);
        while x < heap[at / 2] {
            heap[at] = heap[at / 2];
            at /= 2;
        }
        heap[at] = x;
    }
    for count in (0..heap.len() - 1).rev() {
        result = heap[1] - result;
        let (last, mut at) = (heap[count + 1], 1);
        while 2 * at <= count {
            let child = 2 * at + usize::from(2 * at < count && heap[2 * at + 1] < heap[2 * at]);
            if last <= heap[child] {
                break;
            }
            (heap[at], at) = (heap[child], child);
        }
        heap[at] = last;
    }
    result
}

pub fn maze(size: i64) -> i64 {
    let (mut seen, mut x) = (vec![1_i64; (size * size + size) as usize], 0);
    for cell in 0..size * size {
        x = (x + cell) % 1_000_003;
        seen[cell as usize] = i64::from(x <= 200_000 || cell < size);
    }
    let (mut queue, mut front, mut result) = (vec![3 * size], 0, 0);
    seen[3 * size as usize] = 1;
    while let Some(&here) = queue.get(front) {
        front += 1;
        let distance = seen[here as usize];
        result += distance;
        for next in [here - size, here + size, here - 1, here + 1] {
            if seen[next as usize] == 0 {
                seen[next as usize] = distance + 1;
                queue.push(next);
            }
        }
    }
    result
}

pub fn divisors(size: i64) -> i64 {
    let size = size as usize;
    let mut sums = vec![0; size + 1];
    for divisor in 1..=size / 2 {
        (2 * divisor..=size).step_by(divisor).for_each(|multiple| sums[multiple] += divisor);
    }
    let amicable = (1..=size).filter(|&n| sums[n] < n && sums[sums[n]] == n);
    amicable.map(|n| (n + sums[n]) as i64).sum()
}

pub fn turns(size: i64) -> i64 {
    let (mut seed, mut state, mut length, mut result) = (1_i64, 0, 0, 0);
    for _ in 0..size {
        seed = seed * 75 % 65537;
        match seed {
            ..12000 => {
                result += state * length;
                (state, length) = (0, 0);
            }
            12000..30000 => {
                length += 1;
                if state == 0 {
                    state = 1;
                }
            }
            _ => {
                if state == 1 {
                    result += length;
                    length = 0;
                }
                length += 1;
                state = 2;
            }
        }
    }
    result
}

pub fn factorial(size: i64) -> i64 {
    let mut product = BigUint::from(1_u8);
    for n in 1..=size as u64 {
        product *= n;
    }
    let (ten, mut place, mut result) = (BigUint::from(10_u8), 0, 0);
    while product != BigUint::ZERO {
        let (tenth, digit) = product.div_rem(&ten);
        place += 1;
        result += i64::try_from(digit).unwrap() * place;
        product = tenth;
    }
    result
}

pub fn hash(size: i64) -> i64 {
    const SLOTS: usize = 262_139;
    let (mut keys, mut counts) = (vec![0_i64; SLOTS], vec![0_i64; SLOTS]);
    let (mut seed, mut result) = (0_i64, 0);
    for _ in 0..size {
        seed = (seed * 1_103_515_245 + 12345) % (1 << 31);
        let key = seed / 16384 + 1;
        let mut slot = (key * (key + 40503)) as usize % SLOTS;
        while keys[slot] != 0 && keys[slot] != key {
            slot += 1;
            if slot == SLOTS {
                slot = 0;
            }
        }
        keys[slot] = key;
        counts[slot] += 1;
        result += counts[slot] + slot as i64;
    }
    result
}

pub fn mandelbrot(size: i64) -> i64 {
    let (step, mut result) = (3 * 65536 / size, 0);
    for row in 0..size {
        let cy = row * step - 98304;
        for column in 0..size {
            let cx = column * step - 131_072;
            let (mut x, mut y, mut rounds) = (0_i64, 0_i64, 0);
            while rounds < 100 && x * x + y * y <= 4 << 32 {
                (x, y) = (cx + ((x * x - y * y) >> 16), cy + ((2 * x * y) >> 16));
                rounds += 1;
            }
            result += rounds;
        }
    }
    result
}

#[expect(clippy::needless_range_loop, reason = "a column is in two rows")]
pub fn table(size: i64) -> i64 {
    let (mut table, mut result) = (vec![vec![0_i64; 1001]; 1001], 0);
    for _ in 0..size {
        for row in 1..=1000 {
            for column in 1..1001 {
                table[row][column] += (row + column) as i64;
                result += table[row - 1][column];
            }
        }
    }
    result
}
