//! The language's keywords and signs, with what each means.

/// Where a word can stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// It starts an operand. With this after it, in the form of `snippets`, that is a whole integer.
    Integer(&'static str),
    /// It starts an operand of another type, or one that `snippets` has.
    Operand,
    /// It follows an operand, or goes on with a loop's heading.
    Continuation,
    Type,
    /// Nobody needs it completed.
    Other,
}

use Role::*;

pub(crate) const WORDS: &[(&str, Role, &str)] = &[
    (
        "write",
        Integer(" «65»"),
        "`write i` prints the character with that code point, and gives the number. It takes one operand, not a whole sum.",
    ),
    ("minus", Integer(" «1»"), "`minus i` negates one operand. `a + minus b` subtracts."),
    (
        "#read#",
        Integer(""),
        "`#read#` gives the next character's code point, or -1 at the end of the input.",
    ),
    ("#myself#", Integer(""), "`#myself#` gives the label of the running dynast."),
    (
        "P?",
        Integer(" «2»"),
        "`P? i` gives the number as a prime, or 2 if it is none. Then `P? i [flag]` also sets that truth-value to no.",
    ),
    (
        "copy/dynast",
        Integer(" «#myself#», P? «2», P? «2»"),
        "`copy/dynast i, p, q` copies dynast `i` to the label `p + q`. If that label is taken, the program halts.",
    ),
    (
        "create/countably/many/dynasts",
        Integer(" «#myself#», «1»"),
        "`create/countably/many/dynasts i, n` copies dynast `i` to every odd label above `n`. If one is taken, the program halts.",
    ),
    (
        "exists/dynast",
        Operand,
        "`exists/dynast i` gives the bit one if that label is finished, running or waiting.",
    ),
    ("do", Operand, "`do x` evaluates anything, and gives go. In a loop, `do` starts the body."),
    ("for", Operand, LOOP),
    ("if?", Operand, "`if? b` turns a boolean into a condition: true is go."),
    ("cvt?", Operand, "`cvt? c` turns a condition into a truth-value: go is yes."),
    ("to?", Operand, "`to? t` turns a truth-value into a bit: yes is one."),
    ("not?", Operand, "`not? z` turns a bit into a boolean, and negates it: zero is true."),
    (
        ",then",
        Continuation,
        "`c ,then i` evaluates the integer only if the condition is go. Otherwise it gives a random number.",
    ),
    (
        "then",
        Continuation,
        "`c then x` evaluates both, whatever the condition, and gives `x`. It needs wimpmode.",
    ),
    (
        "and",
        Continuation,
        "`b and b` gives the bit one if both booleans are true. Both are evaluated.",
    ),
    (
        "or",
        Continuation,
        "`c or c` gives the truth-value yes if either condition is go. Both are evaluated.",
    ),
    ("each", Continuation, LOOP),
    ("prime", Continuation, LOOP),
    ("below", Continuation, LOOP),
    ("i", Type, "An integer of any size. It starts as 0."),
    ("p", Type, "A prime, which may stand for an integer. It starts as 2."),
    (
        "a",
        Type,
        "An array, with an integer at every integer index. All start as 0, and assignment copies.",
    ),
    ("b", Type, "A boolean: true or false. It starts unassigned."),
    ("c", Type, "A condition: go or nogo. It starts unassigned."),
    ("t", Type, "A truth-value: yes or no. It starts unassigned."),
    ("z", Type, "A bit: one or zero. It starts unassigned."),
    ("VARIABLES", Other, DECLARATIONS),
    ("ARE", Other, DECLARATIONS),
    ("dynast", Other, DYNAST),
    ("<->", Other, DYNAST),
    (":=", Other, "`:=` assigns all of the sum on its right, and gives that value."),
    (
        "?",
        Other,
        "`a ? i` is go if the array's entry at `i` is `i`. On an array that stays empty, that tests for zero.",
    ),
    (
        "+",
        Other,
        "`+` adds. Its terms are evaluated from left to right, so it also means \"and then\".",
    ),
    ("*", Other, "`*` multiplies."),
    (
        "{@+}",
        Other,
        "Creates a parse stream to the right of the current one, and does not switch to it.",
    ),
    (
        "{@-}",
        Other,
        "Deletes the current parse stream, whose text still counts, and switches to the one on its left.",
    ),
    ("{@>}", Other, "Switches to the parse stream on the right."),
    ("{@<}", Other, "Switches to the parse stream on the left."),
];

const LOOP: &str = "`for each prime p below i do body` evaluates the body for each prime from the limit, which is included, down to 2.";
const DECLARATIONS: &str = "Declares variables. They are private to the dynast in this parse stream, or global if it has none.";
const DYNAST: &str = "`dynast(label) <-> body` is evaluated once. The program starts at the lowest label, and goes on to each next one.";

pub(crate) fn meaning(text: &str) -> Option<&'static str> {
    WORDS.iter().find(|(word, ..)| *word == text).map(|&(.., meaning)| meaning)
}
