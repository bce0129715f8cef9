//! A regular expression as other tools write it -> the nearest pattern of ours.

use std::str::Chars;

use super::is_pattern_character;

/// A longer pattern would be no help to anyone.
const LONGEST: usize = 400;

/// How to do without the operator that `character` is, if it is one.
pub(super) fn idiom(character: char) -> Option<&'static str> {
    Some(match character {
        '+' => "for one or more, write `xx*` in place of `x+`",
        '?' => "for an optional part, write `(x|)` in place of `x?`",
        '[' | '.' | '\\' => "there are no classes of characters; list the choices, as in `(a|b|c)`",
        '{' => "there are no counts; write `xxx` in place of `x{3}`",
        '^' | '$' => "a pattern always matches a whole string, and needs no anchors",
        _ => return None,
    })
}

/// Where to insert what, so that `pattern` matches infinitely many strings.
pub(super) fn repetition(pattern: &str) -> (usize, &'static str) {
    let last_symbol = pattern.rfind(|symbol: char| symbol.is_ascii_alphanumeric() || symbol == ' ');
    last_symbol.map_or((pattern.len(), "x*"), |at| (at + 1, "*"))
}

/// `foreign` is what stands between a name's slashes.
pub(crate) fn mended(foreign: &str) -> Option<String> {
    let (mut pattern, mut rest) = (String::new(), foreign.chars());
    // Where each open group starts, and where the latest atom does.
    let (mut groups, mut atom) = (Vec::new(), 0);
    while let Some(character) = rest.next() {
        let (end, last) = (pattern.len(), pattern[atom..].to_string());
        match character {
            '*' => pattern.push('*'),
            '+' | '?' if last.is_empty() || last.ends_with('*') => {}
            '+' => pattern += &format!("{last}*"),
            '?' => pattern.replace_range(atom.., &format!("({last}|)")),
            '{' => pattern.replace_range(atom.., &counted(&last, until('}', &mut rest)?)?),
            '(' | '|' => {
                groups.extend((character == '(').then_some(end));
                pattern.push(character);
                atom = pattern.len();
            }
            ')' => {
                pattern.push(')');
                atom = groups.pop()?;
            }
            _ if let Some(written) = one_atom(character, &mut rest)? => {
                pattern += &written;
                atom = end;
            }
            _ => {}
        }
        if pattern.len() > LONGEST {
            return None;
        }
    }
    if !pattern.contains('*') {
        let (at, addition) = repetition(&pattern);
        pattern.insert_str(at, addition);
    }
    Some(pattern)
}

/// Our form of the atom that starts with `first`. Within, `None` if it is best left out.
fn one_atom(first: char, rest: &mut Chars) -> Option<Option<String>> {
    Some(match first {
        '[' => Some(choice(until(']', rest)?)?),
        '\\' => match rest.next()? {
            'd' => Some(choice("0-9")?),
            's' => Some(" ".into()),
            _ => return None,
        },
        '.' => return None,
        _ if is_pattern_character(first) => Some(first.into()),
        _ if first.is_whitespace() || "_-".contains(first) => Some(" ".into()),
        _ => None,
    })
}

fn until<'a>(closer: char, rest: &mut Chars<'a>) -> Option<&'a str> {
    let (inside, after) = rest.as_str().split_once(closer)?;
    *rest = after.chars();
    Some(inside)
}

/// `a-cx` -> `(a|b|c|x)`
fn choice(class: &str) -> Option<String> {
    let (mut members, mut rest) = (Vec::new(), class.as_bytes());
    while let [low, after @ ..] = rest {
        let (high, after) =
            if let [b'-', high, after @ ..] = after { (high, after) } else { (low, after) };
        members.extend(
            (*low..=*high)
                .filter(u8::is_ascii_alphanumeric)
                .map(|member| char::from(member).to_string()),
        );
        rest = after;
    }
    (!members.is_empty() && !class.starts_with('^')).then(|| format!("({})", members.join("|")))
}

/// `atom`, as often as `counts` says: `3`, `2,` or `2,4`.
fn counted(atom: &str, counts: &str) -> Option<String> {
    let count = |digits: &str| digits.parse::<u8>().ok().map(usize::from);
    let (least, most) = counts.split_once(',').unwrap_or((counts, counts));
    let least = count(least)?;
    let more = match most {
        "" => format!("{atom}*"),
        _ => format!("({atom}|)").repeat(count(most)?.checked_sub(least)?),
    };
    Some(atom.repeat(least) + &more)
}

#[cfg(test)]
#[test]
fn each_operator_becomes_what_it_means() {
    for (foreign, ours) in [
        ("x+", "xx*"),
        ("a(b|c)+d", "a(b|c)(b|c)*d"),
        ("^colou?r*$", "colo(u|)r*"),
        ("[a-cx]+", "(a|b|c|x)(a|b|c|x)*"),
        ("ab{2,}", "abbb*"),
        ("a{1,3}b*", "a(a|)(a|)b*"),
        (r"\d*", "(0|1|2|3|4|5|6|7|8|9)*"),
        ("my_total", "my total*"),
    ] {
        assert_eq!(mended(foreign).as_deref(), Some(ours));
    }
    assert_eq!([".*", "[^a]*", "a{x}", "a+)"].map(mended), [const { None }; 4]);
}
