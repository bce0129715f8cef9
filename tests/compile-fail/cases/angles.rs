fn main() {
    oozly::embed! {
        let _ = oozly!< dynast(1) <-> if? 'code > 3 ,then write 'code >;
        let _ = oozly!< dynast(1) -> write 'code >.run();
    }
}
