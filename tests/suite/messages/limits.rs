//! Right at each limit a program compiles and runs, and one step past it is refused.
//!
//! The front end runs here unoptimised, on a test thread's small stack.

use oozly2rs::{Source, check};

use crate::support::{Batch, codes, module};

const NESTING: usize = 200;
const PAREN_NESTING: usize = 30;
const SOURCE_BYTES: usize = 16 << 20;
const CHAIN: usize = 20_000;

/// Two lines: declarations, and a dynast that prints `A` after it has evaluated `body`.
fn program(body: &str) -> String {
    let declarations = "VARIABLES ARE i /am a wimp*/, i /x*/, a /a*/, p /p*/. {@+}{@>}";
    format!("{declarations}\ndynast(1) <-> do /x*/ := {body} then write 65")
}

/// Each way of nesting, `depth` levels deep. `do` and `:=` are the first two.
fn nested(depth: usize) -> Vec<(&'static str, String)> {
    let around =
        |open: &str, close: &str, count| open.repeat(count) + "/x*/" + &close.repeat(count);
    let conversions: Vec<_> =
        ["cvt? ", "to? ", "not? ", "if? "].into_iter().cycle().take(depth - 4).collect();
    let conversions: String = conversions.into_iter().rev().collect();
    let programs = [
        ("minuses", around("minus ", "", depth - 2)),
        ("assignments", around("/x*/ := ", "", depth - 2)),
        ("loops", around("for each prime /p*/ below 2 do ", "", depth - 2)),
        ("indexes", around("/a*/[", "]", depth - 2)),
        (
            "sums",
            around("1 + P? ", "", depth / 2 - 1).replace("/x*/", &"minus ".repeat(depth % 2))
                + "/x*/",
        ),
        (
            "guards",
            around("/a*/[/a*/ ? 0 ,then ", "]", depth / 2 - 1)
                .replace("/x*/", &("minus ".repeat(depth % 2) + "/x*/")),
        ),
        ("conversions", format!("do {conversions}/a*/ ? 0 then 0")),
        ("pattern", format!("/{}x*{}/", "(".repeat(depth), ")".repeat(depth))),
    ];
    programs.map(|(name, body)| (name, program(&body))).into()
}

fn in_parens(depth: usize) -> String {
    let counts = (0..depth)
        .scan((1, 1), |pair, _| Some(std::mem::replace(pair, (pair.1, pair.0 + pair.1)).0));
    let counts: Vec<usize> = counts.collect();
    program(&counts.iter().rfold("/x*/".into(), |inner, &count| {
        format!("{}.{inner} + 1.{}", "(".repeat(count), ")".repeat(count))
    }))
}

pub fn deepest() -> Vec<(&'static str, String)> {
    nested(NESTING).into_iter().chain([("parens", in_parens(PAREN_NESTING))]).collect()
}

pub fn longest() -> [(&'static str, String); 4] {
    let chain = |link: &str| link.repeat(CHAIN) + "/x*/";
    [
        ("sum", "/x*/ + "),
        ("product", "/x*/ * "),
        ("then", "do /x*/ := 1 then "),
        ("comma_then", "do /x*/ := 1 ,then "),
    ]
    .map(|(name, link)| (name, program(&chain(link))))
}

fn assert_refused(name: &str, program: &str) {
    let messages = check(&Source::new("test.oozm", program));
    let titles: Vec<_> = messages.iter().map(|message| message.title()).collect();
    assert!(titles.len() == 1 && titles[0].contains("the limit is"), "{name}: {titles:?}");
    assert!(messages.to_string().len() < 2_000, "{name}");
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn the_deepest_and_longest_programs_compile_and_run() {
    let names: Vec<_> = (0..1_000).map(|number| format!("i /v{number}x*/")).collect();
    let declarations = format!("VARIABLES ARE {}.", names.join(", "));
    // Some of the groups that so many private variables are put in are used, and some are not.
    let body = "dynast(1) <-> do /v0x**/ := 60 ,then do /v999x**/ := 5 ,then write (./v0x*x*/ + /v999x*x*/.)";
    let variables = [
        ("privates", format!("{declarations} {body}")),
        ("globals", format!("{declarations} {{@+}}{{@>}} {body}")),
    ];
    let programs: Vec<_> = deepest().into_iter().chain(longest()).chain(variables).collect();
    let mut batch = Batch::new("");
    for (name, program) in &programs {
        batch.add(name, &module(program), "program().run().unwrap();");
    }
    assert_eq!(batch.run(), "A".repeat(programs.len()));
}

#[test]
fn one_level_deeper_is_refused() {
    nested(NESTING + 1).iter().for_each(|(name, program)| assert_refused(name, program));
    let plain = "(".repeat(PAREN_NESTING + 1) + "0" + &")".repeat(PAREN_NESTING + 1);
    assert!(codes(program(&plain)).contains(&"limit"));
}

#[test]
fn the_source_may_be_exactly_as_long_as_the_limit() {
    let padded = |length: usize| "/".repeat(length - 23) + "\ndynast(1) <-> write 65";
    assert_eq!(codes(padded(SOURCE_BYTES)), [""; 0]);
    assert_refused("source", &padded(SOURCE_BYTES + 1));
}

#[test]
fn a_name_may_have_exactly_as_many_states_as_the_limit() {
    let with_states = |count: usize| format!("VARIABLES ARE i /{}b*/.", "a".repeat(count - 1));
    assert!(module(with_states(50_000)).contains("pub aaaa"));
    assert_refused("states", &with_states(50_001));
}

#[test]
#[ignore = "long; .ci/run runs it"]
fn heavy_names_share_one_budget() {
    let heavy = |count: usize| {
        let names: Vec<_> = (0..count)
            .map(|number| {
                format!("i /v{number}(a|b{})*a{}/", "|b".repeat(2_000), "(a|b)".repeat(8))
            })
            .collect();
        format!("VARIABLES ARE {}.", names.join(","))
    };
    assert_eq!(codes(heavy(1)), [""; 0]);
    assert_refused("work", &heavy(1_000));
}

#[test]
fn fix_refuses_to_outgrow_the_source_limit() {
    let plain = "(".repeat(PAREN_NESTING) + "0" + &")".repeat(PAREN_NESTING) + " + ";
    let errors =
        oozly2rs::fix(&Source::new("", program(&(plain.repeat(1_000) + "0")))).unwrap_err();
    assert!(errors.to_string().contains("the limit is"));
}

#[test]
fn the_docs_state_each_limit() {
    let page = std::fs::read_to_string(crate::support::repository("docs/messages.md")).unwrap();
    for limit in [
        format!("{} MiB", SOURCE_BYTES >> 20),
        format!("{NESTING} levels"),
        format!("{PAREN_NESTING} levels"),
        "50,000 states".into(),
    ] {
        assert!(page.contains(&limit), "{limit}");
    }
}
