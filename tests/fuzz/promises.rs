//! What holds for every input. The fuzzer checks it, and so do the tests.

use oozly2rs::{Diagnostics, Form, Source, embedding, fix, translate};

pub fn check(bytes: &[u8]) {
    let source = Source::new("fuzz.oozm", bytes);
    let translation = translate(&source, Form::Program);
    match &translation {
        Ok(translation) => {
            assert_harmless(&translation.rust);
            assert_showable(&translation.warnings);
        }
        Err(errors) => {
            assert!(errors.has_errors());
            assert_showable(errors);
        }
    }
    match fix(&source) {
        Ok(fixed) => {
            let again = fix(&Source::new("fuzz.oozm", &fixed.contents)).unwrap();
            assert_eq!(again.contents, fixed.contents, "a second fix changes something");
        }
        Err(errors) => assert!(translation.is_err(), "only fix rejects it: {errors}"),
    }
}

fn assert_showable(diagnostics: &Diagnostics) {
    for diagnostic in diagnostics.iter() {
        assert_harmless(&diagnostic.to_string());
        assert_harmless(&embedding::prose(diagnostic));
    }
}

fn assert_harmless(text: &str) {
    assert!(
        !text.contains(|character: char| character.is_control() && character != '\n'),
        "{text:?}"
    );
}
