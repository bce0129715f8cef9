use std::collections::BTreeMap;

use oozly_rt::{Array, BigInt, Condition, Int};

use crate::edge_number;

#[test]
fn arrays_and_their_copies_agree_with_maps() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut pairs = vec![(Array::default(), BTreeMap::<Int, Int>::new())];
        let mut head = Int::ZERO;
        for _ in 0..3_000 {
            // The head wanders and sometimes jumps, so that clusters form, grow and are left.
            match random.u8(..100) {
                0 => head = edge_number(&mut random).into(),
                1 => head += random.i64(-5_000..5_000),
                _ => head += random.i64(-4..=5),
            }
            let value = Int::from(match random.u8(..8) {
                0 => edge_number(&mut random),
                1 => BigInt::from(i64::MIN),
                _ => random.i8(-2..3).into(),
            });
            let chosen = random.usize(..pairs.len());
            if random.u16(..1_000) == 0 {
                pairs.push(pairs[chosen].clone());
            }
            let (array, map) = &mut pairs[chosen];
            assert_eq!(array.get(&head), map.get(&head).cloned().unwrap_or_default(), "{seed}");
            if random.bool() {
                array.set(&head, &value);
                map.insert(head.clone(), value);
            } else {
                array.add_at(&head, &value);
                *map.entry(head.clone()).or_default() += value;
            }
        }
        for (array, map) in pairs {
            let expected: Vec<_> = map.into_iter().filter(|(_, value)| *value != 0).collect();
            assert_eq!(array.entries().collect::<Vec<_>>(), expected, "seed {seed}");
        }
    }
}

#[test]
fn a_query_compares_the_entry_with_its_index() {
    let mut array = Array::default();
    array.set(4, 4);
    array.set(5, 6);
    let answers = [0, 4, 5, 6].map(|index| array.holds_index(index));
    assert_eq!(answers, [Condition::Go, Condition::Go, Condition::Nogo, Condition::Nogo]);
}

#[test]
fn equality_ignores_history() {
    let mut array = Array::default();
    (0..100).for_each(|index| array.set(index, 1));
    assert_ne!(array, Array::default());
    (0..100).for_each(|index| array.set(index, 0));
    assert_eq!(array, Array::default());
}

#[test]
fn a_probe_is_equality_only_while_the_array_is_empty() {
    let mut array = Array::default();
    let matches = |array: &Array| Vec::from_iter((0..10).filter(|&left| array.probe(left) == 3));
    assert_eq!(matches(&array), [3]);
    array.set(0, 1);
    array.set(4, 4);
    assert_eq!(matches(&array), [7]);
}

/// The index for each step of a pattern of accesses.
type Pattern = fn(i64, &mut fastrand::Rng) -> i64;

#[test]
fn arrays_agree_with_maps_under_each_pattern_of_access() {
    let patterns: [(&str, Pattern); 9] = [
        ("passes", |step, _| step % 9_000),
        ("both ways", |step, _| if step % 2 == 0 { step } else { -step }),
        ("scattered to dense", |_, random| random.i64(0..30_000)),
        ("three clusters", |step, random| ((step % 3 - 1) << 50) + random.i64(0..=step / 4)),
        ("near clusters", |step, random| step % 3 * 9_000 + random.i64(0..=step / 8)),
        ("rows", |step, _| step % 200 * 1_000_000 + step / 200),
        ("a queue", |step, random| step * 20 - random.i64(0..2) * 400),
        ("a ring", |step, _| step * 20 % 300_000),
        ("both ends", |step, _| if step % 2 == 0 { i64::MAX - step } else { i64::MIN + step }),
    ];
    for (seed, (name, pattern)) in (0..).zip(patterns.iter().cycle().take(3 * patterns.len())) {
        let mut random = fastrand::Rng::with_seed(seed);
        let zeros = [0, 90, 100][seed as usize / patterns.len()];
        let (mut array, mut map) = (Array::default(), BTreeMap::<i64, Int>::new());
        let (mut snapshots, mut previous) = (Vec::new(), 0);
        for step in 0..25_000 {
            let index = pattern(step, &mut random);
            let entry = map.get(&index).cloned().unwrap_or_default();
            assert_eq!(array.get(index), entry, "{name}, step {step}");
            let value = match random.u16(..5_000) {
                0 => Int::from(u64::MAX),
                1 => {
                    array.swap(index, previous);
                    map.insert(previous, entry).unwrap_or_default()
                }
                2 => {
                    snapshots.push((array.clone(), map.clone()));
                    entry
                }
                _ => Int::new(if random.u8(..100) < zeros { 0 } else { step }),
            };
            array.set(index, &value);
            map.insert(index, value);
            previous = index;
        }
        for (array, map) in snapshots.into_iter().chain([(array, map)]) {
            let filled = map.into_iter().filter(|(_, value)| *value != 0);
            assert!(
                array.entries().eq(filled.map(|(index, value)| (index.into(), value))),
                "{name}"
            );
        }
    }
}

#[test]
fn a_loop_in_words_finds_every_cluster_and_no_large_entry() {
    let (mut array, mut credit) = (Array::default(), Default::default());
    let words =
        Vec::from_iter((0..3).flat_map(|row| (1..200).map(move |column| (row << 32) + column)));
    let words = [&words[..], &[-1 << 50]].concat();
    words.iter().for_each(|&index| array.set(index, index));
    array.set(0, Int::from(u64::MAX));
    array.set(i64::MIN, 1);

    let copy = array.clone();
    let mut shared = array.paged_mut::<1>(&mut credit);
    assert!(shared.get(0, 5, 0).is_none() && shared.cell(0, 5, 0).is_none());
    drop(copy);

    let mut paged = array.paged_mut::<2>(&mut credit);
    for &index in &words {
        assert_eq!(paged.get(0, index - 1, 1), Some(index));
        paged.cell(1, index, 0).unwrap().set(7);
    }
    for absent in [1 << 40, (-1 << 50) + 1] {
        assert!(paged.get(0, absent, 0) == Some(0) && paged.cell(1, absent, 0).is_none());
    }
    assert!(paged.get(0, 0, 0).is_none() && paged.cell(1, 0, 0).is_none());
    assert_eq!([paged.get(0, i64::MIN, 0), paged.get(0, i64::MAX, 1)], [None; 2]);
    assert!(words.iter().all(|&index| array.get(index) == 7));
}

#[test]
fn rust_data_goes_in_and_comes_out_unchanged() {
    let list = vec![u64::MAX, 0, 7, 0];
    let array = Array::from(&list);
    for same in [list.iter().collect(), list[..].into(), list.clone().into()] {
        assert_eq!(array, same);
    }
    assert_eq!(array.to_vec(0..list.len()), Ok(list));
    assert_eq!(array.to_vec(-1..=0), Ok(vec![Int::ZERO, u64::MAX.into()]));
    assert_eq!(array.to_vec(Int::new(1)..Int::new(3)), Ok(vec![0_u8, 7]));
    assert_eq!(array.to_vec(1..), Ok(vec![0_u8, 7]));
    assert_eq!(array.to_vec::<u8>(9..), Ok(Vec::new()));
    assert!(array.to_vec::<i64>(0..1).is_err());
    assert!(
        array.to_vec::<i64>(1..u128::MAX).is_err() && array.to_vec::<i64>(1..i64::MAX).is_err()
    );

    let mut text = Array::from("a€\u{10FFFF}");
    text.store(3_u8, 'z');
    assert_eq!(text.to_string(0..).unwrap(), "a€\u{10FFFF}z");
    assert_eq!(char::try_from(text.load(1_usize)), Ok('€'));
    for no_character in [-1, 0xD800, 0x11_0000, 1 << 40] {
        text.set(0, no_character);
        assert!(text.to_string(..1).is_err(), "{no_character}");
    }
    text.store(u128::MAX, i128::MIN);
    assert_eq!(text.to_vec(u128::MAX..), Ok(vec![i128::MIN]));
}
