//! Where an `oozly!< ... >` ends.
//!
//! Outside brackets the language has a `>` only in `<->`, so any other should be the end. But people
//! write `a > b` and `->` by habit. If the program were cut there, rustc would complain of the rest in
//! its own terms. Left in the program, such a `>` gets our message, which says what to write instead.

/// The index of the closing `>` among the `tokens` after `oozly!<`. A pair of brackets, with all
/// that it holds, is given as its opening one.
pub fn closing_angle(tokens: &[&str]) -> Option<usize> {
    let is_angle = |&at: &usize| tokens[at] == ">" && !tokens[..at].ends_with(&["<", "-"]);
    let first = (0..tokens.len()).find(is_angle)?;
    let is_module = tokens[..first].windows(3).any(|three| matches!(three, ["mod", _, ";"]));
    // The body of a program has neither of these, so a `>` beyond them is Rust's.
    let within_reach =
        (first..tokens.len()).take_while(|&at| ![";", "oozly"].contains(&tokens[at]));
    let can_close = |&at: &usize| {
        !matches!(tokens[..at], [.., "-" | "=" | "<"]) && can_follow(&tokens[at + 1..], is_module)
    };
    within_reach.filter(is_angle).find(can_close).or(Some(first))
}

/// Whether Rust can go on with `tokens` after a program.
fn can_follow(tokens: &[&str], is_module: bool) -> bool {
    match tokens {
        [] | [";" | "," | "." | "{" | "as", ..] | ["=", ">", ..] => true,
        // An item or a statement may come straight after a module.
        ["#", "[", ..] | [":", ":", ..] => is_module,
        [word, ..] => {
            is_module && word.starts_with(char::is_alphabetic) && !["minus", "P"].contains(word)
        }
    }
}

#[cfg(test)]
#[test]
fn a_program_goes_on_past_an_angle_that_cannot_be_its_end() {
    for text in [
        "d < - > 1 ^ . run ( > 0",
        "d < - > a > 3 ^ ; b > c ;",
        "d < - > a > b , then c > = / x * / ^ , e > f",
        "d - > write 1 ^",
        "d < - > a < > ( ^ = > 1",
        "mod m ; d < - > a > minus 1 ^ fn f ( - > Vec < u8 > {",
        "mod m ; d < - > 1 ^ ' outer : loop { oozly ! < d < - > 1 >",
    ] {
        let tokens = Vec::from_iter(text.split(' ').map(|one| if one == "^" { ">" } else { one }));
        assert_eq!(closing_angle(&tokens), text.split(' ').position(|one| one == "^"), "{text}");
    }
}
