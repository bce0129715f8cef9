//! What a file explains once, and the words for it.
//!
//! A lesson is for someone who knows Rust and has never seen the language. It uses no word that it
//! has not explained, or else it lists the lessons that do explain it, and those are given first.

macro_rules! lessons {
    ($($topic:ident [$($earlier:ident),*] $text:literal)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub(super) enum Topic {
            $($topic),*
        }

        impl Topic {
            #[cfg(test)]
            pub(super) const ALL: &[Self] = &[$(Self::$topic),*];

            /// Those that have to be explained before this one.
            pub(super) fn prerequisites(self) -> &'static [Self] {
                match self {
                    $(Self::$topic => &[$(Self::$earlier),*]),*
                }
            }

            pub(super) fn text(self) -> &'static str {
                match self {
                    $(Self::$topic => $text),*
                }
            }
        }
    };
}

lessons! {
    // The head of every file.
    Legend []
    "A comment that starts with `>` quotes the source of the Rust below it. The other comments explain \
     the language, each rule where it first matters. \"Our ruling\" marks a choice that we have made, \
     where the language's specification is silent or contradicts itself."

    Dynasts []
    "A program is made of dynasts. `dynast(LABEL) <-> EXPRESSION` is one: an expression with a label, \
     which is a positive integer that no other dynast has. The dynast with the lowest label is \
     evaluated first, and then the one whose label is 1 higher, and so on. If the next label does not \
     exist, the program ends. So no dynast ever runs twice."

    Endings []
    "A program that breaks a rule of the language is refused, and never runs. One that only gets a \
     warning runs as usual. To halt is to end normally. To fault is to end with an error, and whatever \
     was written until then stays written. In the Rust, `rt` holds the running program's input, output \
     and dynasts. Rust's `?` after a call marks where the program may halt or fault; even a plain write \
     may, if the output is closed. `at(line, column)` is the place in the source that a fault names."

    Draft []
    "This source was read as a draft. A draft may have plain parens, may spell a variable the same way \
     twice, and may have `'A'` for 65 and `write \"ab\"` for `write 97 + write 98`. The language proper \
     has none of those, and `oozly2rs fix` rewrites a draft without them."

    Streams []
    "The source is dealt out to several parse streams, by signs called pragmas that the quotes below \
     leave out. The streams form a ring, which starts with one stream, and text goes to the current one. \
     `{@+}` makes a new stream to the right of that, and does not move. `{@>}` moves right and `{@<}` \
     left. `{@-}` takes the current stream out of the ring, and moves left; that stream's text still \
     counts, and must be complete. Any other pragma is refused, and so is anything but white space and \
     comments once the ring is empty. Each stream is parsed by itself. It may hold one block of \
     declarations, and then one dynast."

    // Declarations.
    Declarations []
    "`VARIABLES ARE TYPE NAME, TYPE NAME.` declares variables. A type is one letter. A program is refused \
     if it uses a variable that is not declared, declares one twice in the same scope, or has an operand \
     of the wrong type."

    Names [Declarations]
    "A name is a regular expression between slashes. It may have ASCII letters, digits and spaces, which \
     stand for themselves, and `|`, `*` and `( )`. It has to match infinitely many strings. Two names are \
     the same variable exactly if they match the same strings: `/pp*/` and `/p*p/` are one variable, but \
     `/p*/` is another, because it also matches the empty string. In the Rust each variable is a field of \
     a struct. A global's field starts with the shortest string that is not empty, and a private one with \
     the name that its author seems to mean. Each ends in a hash of the smallest automaton for those \
     strings, so every spelling gives the same hash."

    Globals [Declarations]
    "Variables that are declared with no dynast after them in their stream are global. Every dynast can \
     use them, and any number of streams may declare some. Our ruling: it does not matter whether that \
     stream comes before or after the dynast."

    Privates [Declarations]
    "Variables that are declared just before a dynast, in its stream, are private to it. No other dynast \
     can use them, though it may declare variables of its own that match the same strings. The dynast's \
     function borrows the fields from `own`, and they keep their last values after it has finished."

    Hiding [Privates]
    "Our ruling: a private variable hides a global that has the same name, with a warning."

    Integer []
    "The type `i` is an integer of any size. Such a variable starts as 0."

    Prime []
    "The type `p` is a prime number, and a variable of this type starts as 2. A prime may be used \
     wherever an integer is wanted, but never the other way round: not even the literal 3, or a sum of \
     primes, is a `p`."

    Array []
    "The type `a` is an array. It has an integer at every index, negative ones too, and they all start as 0."

    LogicTypes []
    "Four types have two values each. A boolean, `b`, is true or false. A condition, `c`, is go or nogo. \
     A truth-value, `t`, is yes or no. A bit, `z`, is one or zero. None of them has literals, and none is \
     accepted in place of another, or of an integer."

    Unassigned [LogicTypes]
    "A variable of one of those four types starts with no value. Our ruling: to read it before it is \
     assigned is a fault, which `assigned` raises. The program is refused if it needs the variable's \
     value, and nowhere has it on the left of `:=` or as the flag of a `P?`."

    Wimpmode [Names]
    "A global `i` whose name matches the whole string \"am a wimp\" turns on wimpmode. That allows two things \
     that are otherwise refused: spelling a name the same way twice, and the operator `then`."

    RustVariables []
    "In the `oozly!` macro, `'name` is a global that starts with the value of the Rust variable of that \
     name. Any change is written back after the run."

    // Integers and text.
    Respelling [Names]
    "No spelling of a name may occur twice in the whole source, declarations included, unless the program \
     is in wimpmode, a lenient mode that it has to ask for. So each mention finds another pattern for the \
     same strings."

    Parens []
    "In an expression, parens have a dot inside them, as in `(.1 + 2.)`, and plain ones are refused. From \
     the outermost pair inwards, they are written with 1, 1, 2, 3, 5, 8, ... parens on each side, as in \
     `(.(.((.65.)).).)`. Those are the Fibonacci numbers: each is the sum of the two before it. Any other \
     count is refused. The count starts afresh in each dynast, and square brackets make no difference to \
     it."

    Arithmetic []
    "`A + B` and `A * B` take two integers, and give an integer. `*` binds more tightly than `+`. \
     Operands are evaluated from left to right, and not even a factor of 0 skips one."

    SumOfSteps [Arithmetic]
    "There are no statements, and a dynast's value, of whatever type, is thrown away. So `+` also serves \
     to do one thing after another."

    Minus [Arithmetic]
    "There is no `-`. `minus N` takes an integer and gives its negative, so `A + minus B` subtracts. Our \
     ruling: N stops before any `*` or `+`."

    Write []
    "`write N` prints the character whose Unicode code point is the integer N, as UTF-8, and gives N. Our \
     ruling: N stops before any `*` or `+` that no operator within N has taken for itself, so `write 65 + \
     1` prints \"A\" and gives 66."

    WriteFaults [Write]
    "If the N of `write N` is negative, nothing is printed but a complaint on standard error, and the \
     program goes on with N as the value. Our ruling: it is a fault if N is above 0x10FFFF, or is from \
     0xD800 to 0xDFFF. The exceptions are 0xDC80 to 0xDCFF, which print the single bytes 0x80 to 0xFF."

    Read []
    "`#read#` takes the next character of the input, and gives its code point as an integer. Our ruling: at \
     the end of the input it gives -1, again and again. A byte that is not valid UTF-8 reads as 0xDC00 plus \
     that byte."

    Assignment []
    "`V := X` sets the variable V to X, and gives that value. X must be of V's type, except that a prime \
     will do for an integer. Our ruling: X takes in every operator that follows, so `V := 60 + 5` stores \
     65. Only a `,then` or a `then` ends X, provided that X has the type of V at that point. No operator \
     to the left of V is part of it, so `1 + V := 2` gives 3."

    AssignmentAsOperand [Assignment]
    "An assignment may be an operand like any other. An operand to its left has been evaluated by then, \
     and so gives the value from before the assignment."

    // Arrays.
    Load [Array]
    "`A[N]` gives the entry of the array A at the integer index N. It binds more tightly than any other \
     operator. Our ruling: if A is a variable, N is evaluated first, and so any change that N makes to \
     the array is seen."

    Store [Load, Assignment]
    "`A[N] := X` evaluates N and then the integer X, stores X at that index, and gives X. In the Rust it \
     is `set`, or `add_at` if it only adds to the entry. Our ruling: if A is a variable, with or without \
     parens, N and X are evaluated first, and the store then changes that variable. Any other A is a \
     temporary copy, and the store is lost."

    ArrayAssignment [Array, Assignment]
    "Our ruling: arrays are values. So `:=` copies a whole array, and a later store into one does not \
     change the other."

    // Conditions.
    Chain []
    "A condition is a value that is either go or nogo. `C ,then X` takes a condition C and an integer X, \
     and evaluates X only if C is go. It binds more loosely than the other operators. Several in a row \
     group to the right and make a chain, `C ,then D ,then X`, whose operands are called steps. A chain \
     ends with its first step that is an integer, and gives that integer. A `,then` after that step \
     belongs to a chain further out, and is refused if there is none."

    Do [Chain]
    "`do X` evaluates X, which may be of any type, and gives go. So `do X ,then Y` is Rust's `X; Y`. Our \
     ruling: X takes in all that follows, up to a `,then` or a `then` that no operator within X has taken \
     for itself."

    Filler [Chain]
    "The last `,then` of a chain needs an integer after it, even if nothing uses its value. Any number \
     will do."

    Guard [Chain]
    "A step that may be nogo is called a guard, and is the language's only way to branch. On nogo all the \
     rest of its chain is skipped, and the chain gives a random integer from 1 to 1000000. To guard only \
     some steps, put them in parens as a chain of their own: `do (.GUARD ,then X.) ,then Y` always \
     evaluates Y."

    Random [Guard]
    "The value of this chain is used, so the Rust has to draw the random number of a nogo."

    AssignedChain [Chain, Assignment]
    "Our ruling: in `V := C ,then X`, the condition C alone would be of the wrong type for an integer V. \
     So the right side does not stop at the `,then`, and this means `V := (.C ,then X.)`."

    Then [Chain]
    "`C then X` is allowed only in wimpmode. It takes a condition C, but evaluates X whether that is go \
     or nogo. X may be of any type, and is the result, so `do 0 then do 0` is go. It may join the steps \
     of a chain as `,then` does, and is skipped with them if a `,then` before it meets nogo."

    Else [Guard]
    "There is no `else`. The source has a second guard that tests for the opposite, and the Rust shows that as `else`."

    Query [Array, Chain]
    "`A ? N` takes an array A and an integer N. It gives the condition go if the entry of A at index N is \
     N itself, and otherwise nogo. N is evaluated once, before the entry is looked at. `?` binds more \
     tightly than `*` and `+`, on both sides."

    ZeroTest [Query]
    "There is no `==`. But in an array that is never changed every entry is 0, so `A ? N` is go just if N is 0. \
     With X minus Y as its N, that tests whether X equals Y."

    GlobalZeroTest [ZeroTest]
    "This array is global, and other Rust code may set the fields of `Globals` before it runs the \
     program. So the Rust keeps the look-up, `holds_index`, and does not say `==`."

    Conversions [LogicTypes]
    "Four operators convert among those types, in a ring. `if?` takes a boolean and gives a condition: \
     true gives go. `cvt?` takes a condition and gives a truth-value: go gives yes. `to?` takes a \
     truth-value and gives a bit: yes gives one. `not?` takes a bit and gives a boolean: zero gives true, \
     so it is the only one that negates. Thus `if? not? to? cvt? C` is the opposite of the condition C. \
     An operand that has the right type stops before any `*`, `+`, `and` or `or`."

    And [LogicTypes]
    "`X and Y` takes two booleans, and gives a bit: one if both are true. It evaluates both, always. It binds \
     more loosely than `+`."

    Or [LogicTypes]
    "`C or D` takes two conditions, and gives a truth-value: yes if either is go. It evaluates both, always. It \
     binds more loosely than `+` and `and`."

    Stretching [Conversions]
    "Our ruling: a wrong type can make an operand longer, though never shorter. If it has the wrong type \
     where it would stop, and the next operator can take it as a left side, then it goes on and takes in \
     that operator too. In `not? X and Y`, the boolean X is no bit, so this means `not? (.X and Y.)`. In \
     `if? not? X and Y` the `not?` takes the `and` in the same way, and `if?` takes its result."

    Tautology [Unassigned, Conversions]
    "A formula is an expression that has only conversions, `and`, `or`, parens, and variables of the four \
     two-valued types. If it has the same value whatever its variables hold, then it does not read them, \
     and they may be unassigned. That also holds for a formula within a larger one. That is one way to \
     get a value of a type that has no literals. Our ruling: a formula of more than 16 variables always \
     reads them."

    // Primes and loops.
    PrimeTest [Prime]
    "`P? N` takes an integer, and gives a `p`: N itself if N is prime, and otherwise 2. No number below 2 \
     is prime. Our ruling: N takes in every `*` and `+` that follows, so `P? 4 + 1` is 5."

    Flag [PrimeTest, Unassigned]
    "`P? N [T]` is the same test with a flag: a truth-value variable T, written in square brackets after \
     N. Brackets that hold a `t` variable are always a flag, and N ends before them. If N is not prime, T \
     is set to no. Our ruling: a prime leaves T as it was, even unassigned. So a program sets it to yes \
     first."

    Loop [Prime]
    "`for each prime V below N do X` is the only loop. V is a `p` variable, and N and X are integers. The \
     limit N is all that stands between `below` and `do`, and is evaluated once. Then for each prime from \
     N down to 2 there is a round, which sets V to that prime and evaluates the body X. Despite the word \
     `below`, N itself is included. V keeps its last value afterwards, and assigning it in the body does \
     not disturb the next round. If N is below 2 there are no rounds, and V is not set."

    LoopBody [Loop, Chain]
    "A loop has no closing word. Our ruling: its body takes in all that follows, up to a `,then` or a \
     `then`. But if what stands before that `,then` is a condition, the body is a chain, and ends with \
     its first step that is an integer."

    LoopValue [Loop]
    "A loop gives the value of its body in the last round. Our ruling: with no rounds it gives 0."

    LoopValueOfNogo [LoopValue, Guard]
    "If a guard was nogo in a loop's last round, the loop gives a random number. The earlier rounds make \
     no difference to that, so the Rust only keeps a flag for whether the latest round met nogo, and \
     draws the number after the loop."

    While [Loop, Guard]
    "Short of ending the program, a loop cannot be left early. But once this guard is nogo it stays nogo, \
     and the rounds that are left do nothing. So the Rust stops there, as a `while` does. Those rounds \
     would leave 2 in the loop's variable, and the Rust sets that only if something could see it."

    Break [Loop, Guard]
    "Short of ending the program, a loop cannot be left early. But once the guard in this one is nogo, \
     each round that is left would only repeat the steps before the guard, with the same result, as a \
     `#read#` does at the end of the input. So the Rust stops there, with a `break`."

    Countless [Loop]
    "This limit has more primes than any run could go through one by one, which is how a program says \
     \"for as long as it takes\". So the Rust does not even count them."

    QuietRound [Loop]
    "Short of ending the program, a loop cannot be left early. But suppose that a round has no effect, \
     does not look at its prime, and changes no variable that the next round reads before setting it. \
     Then every later round would do just the same. So the Rust tests for such a round, and stops after \
     it."

    Progress [QuietRound]
    "A round has an effect if it takes a character of input, writes, makes a dynast, or draws a random \
     number that is used. `rt.progress()` counts those events. A `#read#` at the end of the input takes \
     nothing, and so has none."

    Division [Loop, Guard]
    "There is no division. This loop subtracts for as long as its guard is go, and the Rust does all \
     those rounds at once. `rt.divide(A, B, LIMIT)` says how many times it subtracts. For a positive B \
     that is A / B, rounded down and never below 0, but at most one for each prime up to LIMIT. For any \
     other B, subtracting never makes the guard nogo, so there is a round for every prime or none at all."

    TryDivision [Division]
    "`rt.try_divide` is `rt.divide` for a limit that may be above 10^16. The primes up to such a limit \
     are too many to count, so it only checks that they are sure to outnumber the quotient. If they are \
     not, it faults. That is a limit of this implementation, and no rule of the language."

    // Dynasts.
    Myself []
    "`#myself#` gives the label of the running dynast, as an integer. In a copy of a dynast it gives the copy's \
     own label. In the Rust it is `rt.label()`."

    Exists [LogicTypes]
    "`exists/dynast N` takes an integer, and gives a bit: one if some dynast has the label N, whether or \
     not it has run, or ever will. N takes in every `*` and `+` that follows."

    SignTest [Exists, CreateMany]
    "There is no `<`. But no label is negative, so once every positive odd label exists, an odd number is \
     a label just if it is positive. The number 2 * (A - B) - 1 is odd, and is positive just if A > B. \
     With + 1 in place of - 1, it is positive just if A >= B. An `if? not?` before such a test makes a \
     condition that is go for the opposite: A <= B, or A < B. The Rust shows the comparison that is \
     meant."

    Copy [Prime]
    "`copy/dynast D, P, Q` takes an integer D and two primes, and gives D. It makes a new dynast, with \
     the label P + Q, as a copy of the dynast whose label is D. That dynast may be finished, running or \
     yet to run. The copy gets private variables of its own, which start with the values that D's have \
     now. It runs from its start when its label comes up, and so never if that is below the running \
     label. Our ruling: if there is no dynast D, that is a fault. Otherwise, if the label P + Q is taken, \
     the program halts at once. D reaches as far as its comma. P and Q each stop before any `*` or `+`. \
     But the operand of a `P?` does not, so in `copy/dynast 1, P? 2, P? 2 + 1` the second prime is 3."

    CreateMany []
    "`create/countably/many/dynasts D, N` takes two integers, each of which takes in every `*` and `+` \
     that follows, and gives D. It copies the dynast whose label is D to every positive odd label above \
     N, but not to N itself. Each copy gets private variables of its own, which start with the values \
     that D's have now. If any of those labels is taken the program halts at once, so it always halts the \
     second time. Our ruling: if there is no dynast D, that is a fault."

    Goldbach [Copy, CreateMany]
    "To run for ever, a program has to make every later label. The odd ones can be made at once. An even one can only \
     be the sum of two primes, so the dynast before it searches for a pair. That there always is one is Goldbach's conjecture."

    OwnVariables []
    "The runtime cannot see the private variables of the running dynast. So a call that may copy that \
     dynast is handed a struct of their present values, with a default for any variable that its Rust \
     never uses. A call is handed `NO_PRIVATES` if there are none, if it copies another dynast, or if it \
     is sure to halt."

    Forgetting []
    "A finished dynast can still be copied, so its variables have to be kept. But this program copies \
     only `#myself#` and the labels in this list, so the runtime may free any other dynast once it has \
     finished. That changes no result."
}
