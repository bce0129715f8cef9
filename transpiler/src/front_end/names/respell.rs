//! Fresh spellings for a class, since a strict program may use none twice.

use std::collections::{HashMap, HashSet};

/// In a form, this stands for the part of the pattern that is repeated.
const ATOM: &str = "_";

/// Hands out spellings that are neither in the program nor handed out before.
#[derive(Clone)]
pub(crate) struct Respeller {
    taken: HashSet<String>,
    /// How many variants of each spelling have been tried.
    tried: HashMap<String, usize>,
    for_letters: Forms,
    for_groups: Forms,
}

impl Respeller {
    pub(crate) fn new<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self {
            taken: taken.map(String::from).collect(),
            tried: HashMap::new(),
            for_letters: Forms::new(Atoms::Many),
            for_groups: Forms::new(Atoms::One),
        }
    }

    /// `spelling` itself if that is unused, and otherwise a [fresh](Self::fresh) one.
    pub(crate) fn another(&mut self, spelling: &str) -> String {
        if self.taken.insert(spelling.into()) { spelling.into() } else { self.fresh(spelling) }
    }

    /// The shortest unused spelling of the same class as `spelling`. Both have their slashes.
    pub(crate) fn fresh(&mut self, spelling: &str) -> String {
        let Some((before, atom, after)) = starred_part(spelling) else { return spelling.into() };
        let forms = if atom.len() == 1 { &mut self.for_letters } else { &mut self.for_groups };
        // `xx*` is also `x*x`, which is no longer.
        let swapped =
            before.strip_suffix(atom).map(|earlier| format!("{earlier}{atom}*{atom}{after}"));
        let tried = self.tried.entry(spelling.into()).or_default();
        let others = std::iter::repeat_with(|| {
            *tried += 1;
            format!("{before}{}{after}", forms.nth(*tried - 1).replace(ATOM, atom))
        });
        let mut variants = swapped.into_iter().chain(others);
        variants.find(|variant| self.taken.insert(variant.clone())).expect("the forms never end")
    }
}

/// What precedes an atom that has a star, that atom, and what follows its stars. A letter is
/// preferred to a group, and a later one to an earlier.
fn starred_part(spelling: &str) -> Option<(&str, &str, &str)> {
    let bytes = spelling.as_bytes();
    let last_star = |follows: fn(&u8) -> bool| {
        (1..bytes.len()).rfind(|&at| bytes[at] == b'*' && follows(&bytes[at - 1]))
    };
    let (start, star) = match last_star(|last| last.is_ascii_alphanumeric() || *last == b' ') {
        Some(star) => (star - 1, star),
        None => {
            let (star, mut depth) = (last_star(|&last| last == b')')?, 0);
            let opens = |&at: &usize| {
                depth += i32::from(bytes[at] == b')') - i32::from(bytes[at] == b'(');
                depth == 0
            };
            ((0..star).rfind(opens)?, star)
        }
    };
    Some((&spelling[..start], &spelling[start..star], spelling[star..].trim_start_matches('*')))
}

/// How often a form may have its atom. A group is too long to repeat.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Atoms {
    One,
    Many,
}

/// Patterns that mean `_*`. None has an empty group or an empty branch, which would only puzzle a
/// reader. There are exponentially many, so the ten-thousandth is still short.
#[derive(Clone)]
struct Forms {
    atoms: Atoms,
    /// By length: those that mean `_`, those that mean `_*` and are one atom with its stars, and all
    /// that mean `_*`.
    once: Vec<Vec<String>>,
    starred: Vec<Vec<String>>,
    any: Vec<Vec<String>>,
}

impl Forms {
    fn new(atoms: Atoms) -> Self {
        let none = || vec![Vec::new(); 2];
        Self { atoms, once: vec![Vec::new(), vec![ATOM.into()]], starred: none(), any: none() }
    }

    fn nth(&mut self, mut index: usize) -> &str {
        let mut length = 0;
        while index >= self.any[length].len() {
            index -= self.any[length].len();
            length += 1;
            if length == self.any.len() {
                self.add_length(length);
            }
        }
        &self.any[length][index]
    }

    fn add_length(&mut self, length: usize) {
        let in_parens = |inner: &String| format!("({inner})");
        let once: Vec<_> = self.once[length - 2].iter().map(in_parens).collect();
        let unstarred = self.once[length - 1].iter().chain(&self.starred[length - 1]);
        let mut starred: Vec<_> = unstarred.map(|form| format!("{form}*")).collect();
        starred.extend(self.any[length - 2].iter().map(in_parens));
        let mut any = Vec::new();
        for first in (1..length).filter(|_| self.atoms == Atoms::Many) {
            any.extend(joined(&self.starred[first], &self.any[length - first], ["", "", ""]));
            let Some(second) = length.checked_sub(first + "(|)".len()) else { continue };
            for (left, right) in
                [(&self.once, &self.any), (&self.any, &self.once), (&self.any, &self.any)]
            {
                starred.extend(joined(&left[first], &right[second], ["(", "|", ")"]));
            }
        }
        any.extend(starred.iter().cloned());
        // Best are those that leave the author's word in one piece, with little after it.
        any.sort_by_cached_key(|form| {
            (!form.starts_with(ATOM), form.matches(['(', '|']).count(), form.matches(ATOM).count())
        });
        self.once.push(once);
        self.starred.push(starred);
        self.any.push(any);
    }
}

fn joined(lefts: &[String], rights: &[String], [open, between, close]: [&str; 3]) -> Vec<String> {
    let with_each =
        |left| rights.iter().map(move |right| format!("{open}{left}{between}{right}{close}"));
    lefts.iter().flat_map(with_each).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front_end::names::dfa_of;

    #[test]
    fn respellings_are_equivalent_distinct_and_short() {
        for spelling in ["/pp*/", "/a|b*c/", "/(ab)**|/", "/am *a *wimp/", "/(x|y*)z/", "/a*a*/"] {
            let mut respeller = Respeller::new([spelling, "/pp**/"].into_iter());
            let mut seen = HashSet::from([spelling.to_string(), "/pp**/".to_string()]);
            for _ in 0..3_000 {
                let fresh = respeller.fresh(spelling);
                assert_eq!(dfa_of(&fresh), dfa_of(spelling), "{fresh} for {spelling}");
                assert!(
                    fresh.len() <= spelling.len() + if spelling.contains("b)") { 16 } else { 12 },
                    "{fresh}"
                );
                assert!(seen.insert(fresh));
            }
        }
    }

    #[test]
    fn a_counter_stays_easy_to_read() {
        let mut respeller = Respeller::new(["/k*/"].into_iter());
        let spellings = [(); 30].map(|()| respeller.fresh("/k*/"));
        assert_eq!(spellings[..5], ["/k**/", "/k***/", "/k*k*/", "/(k)*/", "/(k*)/"]);
        assert!(spellings.iter().all(|spelling| spelling.len() <= "/k*(k)*/".len() + 1));
    }
}
