//! Checks where an array puts its cells, and how much memory it takes, for common patterns of
//! stores.

use super::*;
use crate::{Array, Int};

/// Returns an array into which `value` has been stored at each of the `indexes`, in order.
fn filled(indexes: impl IntoIterator<Item = i64>, value: i64) -> Array {
    let mut array = Array::default();
    for index in indexes {
        array.set(index, value);
    }
    array
}

/// Returns the words of memory that the array's window takes, and the words that its hashed pages
/// take.
fn sizes(array: &Array) -> (usize, usize) {
    let layout = &array.0.as_ref().unwrap().layout;
    (layout.window.cells.len(), layout.table.size())
}

#[track_caller]
fn assert_smaller(array: &Array, words: usize) {
    let (window, rest) = sizes(array);
    assert!(window + rest < words, "{window} + {rest} words");
}

#[test]
fn a_run_of_indexes_is_one_window_wherever_it_is() {
    for origin in [0, -77_000, 1_000_000_000_000, 1 << 62] {
        let run = (0..=10_000).map(|offset| origin + offset);
        let outwards =
            (0..=5_000).flat_map(|offset| [origin + 5_000 + offset, origin + 5_000 - offset]);
        for array in [filled(run.clone(), 1), filled(run.rev(), 1), filled(outwards, 1)] {
            assert_eq!(array.entries().count(), 10_001);
            assert!(matches!(sizes(&array), (..21_000, 0)), "{:?} at {origin}", sizes(&array));
        }
    }
}

#[test]
fn zeros_get_a_window_too() {
    for length in [500_000, 2_000_000] {
        let array = filled((0..3).flat_map(|_| 0..length), 0);
        let (window, rest) = sizes(&array);
        assert!(window >= length as usize && rest == 0, "{window} + {rest} for {length}");
    }
}

#[test]
fn a_window_grows_by_leaps_whatever_is_stored() {
    for gap in [1, 30, 101, 10_000, i64::MAX] {
        let mut array = filled([0], 0);
        let mut moves = 0;
        for index in 1..200_000 {
            let before = sizes(&array).0;
            array.set(index, i64::from(index % gap == 0));
            moves += usize::from(sizes(&array).0 != before);
        }
        assert!(moves < 100, "{moves} moves for a gap of {gap}");
    }
}

#[test]
fn scattered_stores_that_grow_dense_end_up_in_the_window() {
    for (seed, value) in (0..6).zip([0, 1].into_iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let array = filled((0..100_000).map(|_| random.i64(0..50_000)), value);
        assert!(matches!(sizes(&array), (..110_000, 0)), "{:?} for {seed}", sizes(&array));
    }
}

#[test]
fn a_stray_entry_joins_the_window_only_if_it_is_near() {
    for value in [0, 1] {
        let with_stray = |index| filled([index].into_iter().chain(0..50_000), value);
        for near in [-10_000, 70_000] {
            assert!(matches!(sizes(&with_stray(near)), (..150_000, 0)), "{value} at {near}");
        }
        for far in [-400_000, 400_000] {
            assert!(matches!(sizes(&with_stray(far)), (..100_000, 1..)), "{value} at {far}");
        }
    }
}

#[test]
fn memory_follows_the_entries_and_not_their_distance() {
    for rows in [2, 3, 100] {
        let columns = (0..5_000).flat_map(|column| (0..rows).map(move |row| (row << 32) + column));
        assert_smaller(&filled(columns, 1), rows as usize * 8_000);
    }
    assert_smaller(&filled((0..10_000).map(|step| step * 1_000_000_007), 1), 40_000);
    assert_smaller(&filled((0..10_000).map(|step| 1 << (step % 62)), 1), 10_000);
}

#[test]
fn queues_leave_their_zeros_behind() {
    for strides in [&[1][..], &[-1], &[1, -1_000]] {
        let mut array = filled([0], 1);
        for step in (1..3_000_000).step_by(20) {
            for stride in strides {
                array.set(stride * (step + 100), 1);
                array.set(stride * step, 0);
            }
        }
        assert_eq!(array.entries().count(), 1 + 5 * strides.len());
        assert_smaller(&array, 3 * SIZE_TO_FREE_ZEROS);
    }
}

#[test]
fn copies_of_a_queue_leave_its_zeros_behind() {
    for stride in [1, -1, 7, 1_000] {
        let mut array = Array::default();
        for index in 1..20_000 {
            let copy = array.clone();
            array.set(stride * (index + 1), 1);
            array.set(stride * index, 0);
            assert_eq!(copy.get(stride * index), i64::from(index > 1));
        }
        assert_smaller(&array, 8 * SIZE_TO_FREE_ZEROS_IN_COPY);
    }
}

#[test]
fn copies_of_a_table_of_zeros_keep_their_window() {
    let mut array = Array::default();
    for round in 0..6 {
        let copy = array.clone();
        array.set(17, 1);
        assert!(round < 4 || sizes(&array).0 >= 10_000, "{:?}", sizes(&array));
        for index in 0..10_000 {
            array.set(index, i64::from(index == 17));
        }
        assert!(copy.entries().count() <= 1);
    }
}

#[test]
fn a_large_entry_leaves_most_of_the_others_in_the_window() {
    let mut array = filled(0..10_000, 1);
    array.set(7, Int::from(u64::MAX));
    let inside = (0..10_000).filter(|&index| array.get_in_window(index) == Some(1)).count();
    assert!(inside > 8_000, "{inside}");
    assert_eq!([6, 7].map(|index| array.get(index)), [Int::new(1), Int::from(u64::MAX)]);
}

#[test]
fn a_clone_shares_its_cells_until_one_side_writes() {
    let original = filled(0..1_000, 1);
    let mut copy = original.clone();
    assert!(!copy.0.as_ref().unwrap().is_unique());
    copy.set(5, 9);
    assert_eq!((original.get(5), copy.get(5)), (Int::new(1), Int::new(9)));
}
