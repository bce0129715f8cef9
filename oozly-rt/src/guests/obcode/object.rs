//! ObCode's objects, which are lists of objects.
//!
//! They may nest to any depth. So nothing here, not even dropping or comparing, recurses without a
//! bound.

use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::mem;
use std::rc::Rc;

use rustc_hash::FxHashSet;

/// A list of objects. A copy shares its items until either side changes them, and the empty list
/// needs no allocation.
#[derive(Clone, Default)]
pub(super) struct Object(Option<Rc<Items>>);

#[derive(Clone, Default)]
struct Items(VecDeque<Object>);

impl Object {
    /// Returns a list of `length` empty lists, which is how ObCode represents a number.
    pub(super) fn number(length: usize) -> Self {
        if length == 0 {
            return Self::default();
        }
        let items = Items(vec![Self::default(); length].into());
        Self(Some(Rc::new(items)))
    }

    /// The first object in `text`, which has only parens and spaces.
    pub(super) fn parse(text: &str) -> Self {
        let mut current = Self::default();
        let mut enclosing = Vec::new();
        for paren in text.bytes() {
            if paren == b'(' {
                enclosing.push(mem::take(&mut current));
            } else if paren == b')'
                && let Some(parent) = enclosing.pop()
            {
                let child = mem::replace(&mut current, parent);
                current.items().push_back(child);
            }
        }
        current.get(0).cloned().unwrap_or_default()
    }

    pub(super) fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |items| items.0.len())
    }

    pub(super) fn get(&self, index: usize) -> Option<&Self> {
        self.0.as_ref()?.0.get(index)
    }

    pub(super) fn iter(&self) -> impl DoubleEndedIterator<Item = &Self> {
        self.0.iter().flat_map(|items| &items.0)
    }

    /// Returns the items for changing. If another object shares them, they are copied first.
    pub(super) fn items(&mut self) -> &mut VecDeque<Self> {
        &mut Rc::make_mut(self.0.get_or_insert_default()).0
    }

    /// Concatenates two lists. The shorter is copied into the longer, so a list grows cheaply at
    /// either end.
    pub(super) fn followed_by(mut self, mut other: Self) -> Self {
        if self.len() >= other.len() {
            for item in other.iter() {
                self.items().push_back(item.clone());
            }
            self
        } else {
            for item in self.iter().rev() {
                other.items().push_front(item.clone());
            }
            other
        }
    }

    /// Writes this object's parens into `buffer`, as far as they fit, and returns the part that was
    /// filled.
    pub(super) fn spelling<'a>(&self, buffer: &'a mut [u8]) -> &'a [u8] {
        let unused = self.spell(buffer).map_or(0, |rest| rest.len());
        &buffer[..buffer.len() - unused]
    }

    /// Writes this object's parens into `buffer`, and returns the part that is left, or `None` if
    /// they do not all fit. Each level of recursion uses a byte, so the buffer bounds the depth.
    fn spell<'a>(&self, buffer: &'a mut [u8]) -> Option<&'a mut [u8]> {
        let put = |paren, buffer: &'a mut [u8]| {
            let (first, rest) = buffer.split_first_mut()?;
            *first = paren;
            Some(rest)
        };
        let mut rest = put(b'(', buffer)?;
        for item in self.iter() {
            rest = item.spell(rest)?;
        }
        put(b')', rest)
    }
}

// The items of each unshared child are moved up into this list, so that dropping does not recurse.
impl Drop for Items {
    fn drop(&mut self) {
        while let Some(Object(item)) = self.0.pop_back() {
            if let Some(mut unshared) = item.and_then(Rc::into_inner) {
                self.0.append(&mut unshared.0);
            }
        }
    }
}

impl PartialEq for Object {
    fn eq(&self, other: &Self) -> bool {
        // With sharing, an object can be exponentially larger than its memory. So the pairs that
        // have been compared are remembered, and none is compared twice.
        let mut pending = vec![(self, other)];
        let mut seen = FxHashSet::default();
        while let Some((left, right)) = pending.pop() {
            if left.len() != right.len() {
                return false;
            }
            if let (Some(these), Some(those)) = (&left.0, &right.0)
                && !Rc::ptr_eq(these, those)
                && seen.insert((Rc::as_ptr(these), Rc::as_ptr(those)))
            {
                pending.extend(left.iter().zip(right.iter()));
            }
        }
        true
    }
}

impl Eq for Object {}

impl Hash for Object {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.len(), self.spelling(&mut [0; 64])).hash(state);
    }
}
