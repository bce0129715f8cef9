//! Fresh spellings for a class, since a strict program may use none twice.

use std::collections::{HashMap, HashSet};

/// Hands out spellings that are neither in the program nor handed out before.
pub(crate) struct Respeller {
    taken: HashSet<String>,
    /// How many variants of each spelling have been tried.
    tried: HashMap<String, usize>,
    /// Groups that match only the empty string, shortest first. There are exponentially many, so
    /// the ten-thousandth use of a name is only a dozen characters longer than the first.
    empty_groups: Vec<String>,
}

impl Respeller {
    pub(crate) fn new<'a>(taken: impl Iterator<Item = &'a str>) -> Self {
        Self {
            taken: taken.map(String::from).collect(),
            tried: HashMap::new(),
            empty_groups: Vec::new(),
        }
    }

    /// An unused spelling of the same class as the valid `spelling`. Both have their slashes.
    pub(crate) fn fresh(&mut self, spelling: &str) -> String {
        let pattern = &spelling[1..spelling.len() - 1];
        let readable = star_variants(pattern);
        let mut tried = self.tried.get(spelling).copied().unwrap_or(0);
        loop {
            let variant = match tried.checked_sub(readable.len()) {
                None => format!("/{}/", readable[tried]),
                Some(index) => format!("/{pattern}{}/", self.empty_group(index)),
            };
            tried += 1;
            if self.taken.insert(variant.clone()) {
                self.tried.insert(spelling.into(), tried);
                return variant;
            }
        }
    }

    fn empty_group(&mut self, index: usize) -> &str {
        while self.empty_groups.len() <= index {
            let length = self.empty_groups.last().map_or(2, |longest| longest.len() + 1);
            complete_empty_groups(&mut String::from("("), 1, length, &mut self.empty_groups);
        }
        &self.empty_groups[index]
    }
}

/// The spellings that a person would think of: rewritings of the last starred character.
fn star_variants(pattern: &str) -> Vec<String> {
    let Some(star) = pattern.rfind('*') else { return Vec::new() };
    let (through_star, after) = pattern.split_at(star + 1);
    let mut variants = vec![format!("{through_star}*{after}"), format!("{through_star}**{after}")];
    let unstarred = through_star.trim_end_matches('*');
    let (before, x) = unstarred.split_at(unstarred.len() - 1);
    if x != ")" {
        if let Some(earlier) = before.strip_suffix(x) {
            variants.insert(0, format!("{earlier}{x}*{x}{after}"));
        }
        let rewritings =
            ["_*_*", "(_)*", "(_*)", "_**_*", "_*_**", "(_*)*", "(_|)*", "(|_)*", "(_|_)*"];
        variants.extend(rewritings.map(|form| format!("{before}{}{after}", form.replace('_', x))));
    }
    variants
}

/// Adds every way to complete `start`, which has `depth` groups open, to `length` characters.
fn complete_empty_groups(start: &mut String, depth: usize, length: usize, found: &mut Vec<String>) {
    if start.len() + depth > length {
        return;
    }
    if start.len() == length {
        return found.push(start.clone());
    }
    let choices = [
        (')', depth.checked_sub(1)),
        ('*', start.ends_with([')', '*']).then_some(depth)),
        ('|', (depth > 0).then_some(depth)),
        ('(', Some(depth + 1)),
    ];
    for (character, depth) in choices {
        if let Some(depth) = depth {
            start.push(character);
            complete_empty_groups(start, depth, length, found);
            start.pop();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::names::dfa_of;

    #[test]
    fn respellings_are_equivalent_distinct_and_short() {
        for spelling in ["/pp*/", "/a|b*c/", "/(ab)**|/", "/am *a *wimp/", "/(x|y*)z/", "/a*a*/"] {
            let mut respeller = Respeller::new([spelling, "/pp**/"].into_iter());
            let mut seen = HashSet::from([spelling.to_string(), "/pp**/".to_string()]);
            for _ in 0..3_000 {
                let fresh = respeller.fresh(spelling);
                assert_eq!(dfa_of(&fresh), dfa_of(spelling), "{fresh} for {spelling}");
                assert!(fresh.len() <= spelling.len() + 10, "{fresh}");
                assert!(seen.insert(fresh));
            }
        }
    }
}
