//! Conversions between an [`Array`] and Rust's own integers, collections and strings.

use super::{Array, Indexes};
use crate::{Int, OutOfRange};

impl Array {
    /// Returns the entry at `index`, like [`get`](Self::get), but takes any of Rust's integer
    /// types.
    ///
    /// ```
    /// let mut array = oozly_rt::Array::default();
    /// for (index, byte) in "hi".bytes().enumerate() {
    ///     array.store(index, byte);
    /// }
    /// assert_eq!(array.load(1_usize), 105);
    /// ```
    // `get` and `set` cannot take every integer type themselves. Given a choice of types, rustc
    // makes a literal an `i32`, and so would refuse `array.get(5_000_000_000)`.
    #[inline]
    pub fn load(&self, index: impl Into<Int>) -> Int {
        self.get(index.into())
    }

    /// Stores `value` at `index`, like [`set`](Self::set), but takes any of Rust's integer types,
    /// or a `char`, for either.
    #[inline]
    pub fn store(&mut self, index: impl Into<Int>, value: impl Into<Int>) {
        self.set(index.into(), value.into());
    }

    /// The entries at `indexes`, zeros included. A range with no start begins at 0, and one with no
    /// end stops after the last entry that is not 0.
    ///
    /// ```
    /// let array = oozly_rt::Array::from([3, 0, 400]);
    /// assert_eq!(array.to_vec(0..4), Ok(vec![3_u16, 0, 400, 0]));
    /// assert_eq!(array.to_vec(1..), Ok(vec![0_i64, 400]));
    /// assert!(array.to_vec::<u8>(0..3).is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// If an entry does not fit a `T`, or the range is too long for any `Vec` in memory.
    pub fn to_vec<T: TryFrom<Int>>(&self, indexes: impl Indexes) -> Result<Vec<T>, OutOfRange> {
        let (start, end) = indexes.ends();
        let start = start.unwrap_or(Int::ZERO);
        let end = end.unwrap_or_else(|| match self.entries().last() {
            Some((last_index, _)) => last_index + 1,
            None => start.clone(),
        });
        let length = usize::try_from((end - &start).max(Int::ZERO))?;
        let mut entries = Vec::new();
        entries.try_reserve_exact(length).or(Err(OutOfRange))?;
        for offset in 0..length {
            let entry = self.get(&start + Int::from(offset));
            entries.push(T::try_from(entry).or(Err(OutOfRange))?);
        }
        Ok(entries)
    }

    /// The characters whose code points are at `indexes`, as [`to_vec`](Self::to_vec) finds them.
    ///
    /// ```
    /// let array = oozly_rt::Array::from("déjà vu");
    /// assert_eq!(array.to_string(..4)?, "déjà");
    /// assert_eq!(array.to_string(..)?, "déjà vu");
    /// # Ok::<(), oozly_rt::OutOfRange>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an entry is no character's code point, or the range is too long.
    pub fn to_string(&self, indexes: impl Indexes) -> Result<String, OutOfRange> {
        self.to_vec::<char>(indexes).map(String::from_iter)
    }
}

/// The first item goes to index 0.
impl<T: Into<Int>> FromIterator<T> for Array {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        let mut array = Self::default();
        for (index, item) in (0..).zip(items) {
            array.set(index, item.into());
        }
        array
    }
}

impl<T: Into<Int> + Clone> From<&[T]> for Array {
    fn from(items: &[T]) -> Self {
        items.iter().cloned().collect()
    }
}

impl<T: Into<Int> + Clone, const N: usize> From<&[T; N]> for Array {
    fn from(items: &[T; N]) -> Self {
        items[..].into()
    }
}

impl<T: Into<Int> + Clone> From<&Vec<T>> for Array {
    fn from(items: &Vec<T>) -> Self {
        items[..].into()
    }
}

impl<T: Into<Int>, const N: usize> From<[T; N]> for Array {
    fn from(items: [T; N]) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Int>> From<Vec<T>> for Array {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

/// Each character's code point becomes one entry, from index 0 on.
impl From<&str> for Array {
    fn from(text: &str) -> Self {
        text.chars().collect()
    }
}

impl From<&String> for Array {
    fn from(text: &String) -> Self {
        text.as_str().into()
    }
}

impl From<String> for Array {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}
