oozly::oozly! { mod counter; VARIABLES ARE i /count*/. }

fn main() {
    let globals = counter::Globals::default();
    let _ = oozly::field!(globals, /counts*/);
    let _ = oozly::field!(globals, /count/);
    let _ = oozly::field!(globals, count);
    oozly::embed! { drop(oozly!< dynast(1) <-> 0); }
}
