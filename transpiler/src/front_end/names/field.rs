//! The Rust field for a class.
//!
//! Users' code names these fields, so nothing here may ever change. `docs/architecture.md` defines it.

use super::Dfa;

const STEM_LENGTH: usize = 24;

pub(crate) fn field_name(dfa: &Dfa) -> String {
    format!("{}_{:08x}", stem(&dfa.shortest_names(1).concat()), fnv_1a(&dfa.canonical_text()))
}

pub(crate) fn stem(name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric());
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    let mut words = words.join("_").to_ascii_lowercase();
    words.truncate(STEM_LENGTH);
    match words.trim_end_matches('_') {
        "" => "space".into(),
        digits if digits.starts_with(|first: char| first.is_ascii_digit()) => format!("n{digits}"),
        words => words.into(),
    }
}

fn fnv_1a(text: &str) -> u32 {
    text.bytes().fold(0x811c_9dc5, |hash, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::front_end::names::dfa_of;

    /// The hashes were worked out apart from this code, from the texts and the definition in the docs.
    #[test]
    fn field_names_are_pinned() {
        let pinned = [
            (["/pp*/", "/p|ppp*/"], "-p1,;+p1,;", "p_814dfd95"),
            (["/p*/", "/(|pp|p)**/"], "+p0,;", "p_1b62a7db"),
            (["/P*/", "/P*P*/"], "+P0,;", "p_9b365bbb"),
            (["/(0|1)*/", "/(1*0*)*/"], "+00,10,;", "n0_3680eb2a"),
            (["/ */", "/ **/"], "+ 0,;", "space_d15755cb"),
            (["/totals*/", "/total|totals*/"], "-t1,;-o2,;-t3,;-a4,;-l5,;+s5,;", "total_dda5397c"),
            (["/b(c|a) d*/", "/(ba|bc) d*/"], "-b1,;-a2,c2,;- 3,;+d3,;", "ba_b7572d08"),
            (["/a b*c/", "/a (c|bb*c)/"], "-a1,;- 2,;-b2,c3,;+;", "a_c_dc7e4755"),
        ];
        for (spellings, text, field) in pinned {
            for spelling in spellings {
                let dfa = dfa_of(spelling).unwrap();
                assert_eq!((&*dfa.canonical_text(), &*field_name(&dfa)), (text, field));
            }
        }
    }

    #[test]
    fn a_long_stem_is_cut_and_never_ends_in_an_underscore() {
        assert_eq!(stem("The  quick brown fox ate it"), "the_quick_brown_fox_ate");
    }
}
