fn main() {
    // The accent is a character of its own, which a pattern cannot have.
    let _ = oozly::oozly! { VARIABLES ARE i /é*/. };
}
