//! What a message's code means. The text is in `codes.txt`.
//!
//! There `# CODE` starts each entry. A program is indented, and follows `Wrong:` or `Right:`.

use crate::front_end::diagnostic::Code;

const ENTRIES: &str = include_str!("codes.txt");

pub(crate) fn code(code: Code) -> String {
    let severity = if code.is_error() { "error" } else { "warning" };
    format!("{severity}[{}]\n\n{}\n", code.name(), entry(code))
}

pub(crate) fn entry(code: Code) -> &'static str {
    let mut entries = ENTRIES[2..].split("\n# ").filter_map(|entry| entry.split_once('\n'));
    entries.find(|&(name, _)| name == code.name()).map_or("", |(_, text)| text.trim())
}

#[cfg(test)]
#[test]
fn each_code_is_explained_and_its_examples_are_what_they_claim() {
    let mut examples = 0;
    for &code in Code::ALL {
        assert!(!entry(code).is_empty(), "{code:?}");
        let codes_of = |heading: &str| {
            let program = entry(code).split("\n\n").find_map(|part| part.strip_prefix(heading))?;
            let messages =
                crate::driver::check(&crate::front_end::source::Source::new("", program));
            Some(Vec::from_iter(messages.iter().map(|message| message.message.code)))
        };
        if let Some(wrong) = codes_of("Wrong:") {
            assert_eq!(
                (wrong, codes_of("Right:")),
                (vec![code], Some(Vec::new())),
                "`{}` in codes.txt",
                code.name()
            );
            examples += 1;
        }
    }
    assert!(examples > 25, "{examples}");
}
