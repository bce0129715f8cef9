//! The stable name of each kind of message.

use crate::front_end::source::limits;

macro_rules! codes {
    (errors { $($(#[$gate:meta])? $Error:ident $error:literal,)* } warnings { $($(#[$warning_gate:meta])? $Warning:ident $warning:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Code {
            $($(#[$gate])? $Error,)*
            $($(#[$warning_gate])? $Warning,)*
        }

        impl Code {
            #[cfg(any(test, feature = "command"))]
            pub(crate) const ALL: &[Self] = &[$($(#[$gate])? Self::$Error,)* $($(#[$warning_gate])? Self::$Warning,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $($(#[$gate])? Self::$Error => $error,)*
                    $($(#[$warning_gate])? Self::$Warning => $warning,)*
                }
            }

            pub(crate) fn is_error(self) -> bool {
                match self {
                    $($(#[$gate])? Self::$Error => true,)*
                    $($(#[$warning_gate])? Self::$Warning => false,)*
                }
            }
        }
    };
}

impl Code {
    /// Whether the first fix is always what the writer meant, so that `fix` may apply it unasked.
    pub(crate) fn is_mechanical(self) -> bool {
        matches!(
            self,
            Self::PlainParens | Self::ParenCount | Self::RepeatedSpelling | Self::QuotedText
        )
    }

    /// How many messages of this kind a run keeps.
    pub(crate) fn most_messages(self) -> usize {
        if self.is_mechanical() {
            limits::MECHANICAL_MESSAGES_PER_CODE
        } else {
            limits::MESSAGES_PER_CODE
        }
    }
}

#[cfg(test)]
#[test]
#[expect(clippy::disallowed_methods, reason = "it checks files of the repository")]
fn every_code_has_a_snapshot_and_an_entry_in_the_docs() {
    let read = |path: &str| {
        std::fs::read_to_string(format!("{}/../{path}", env!("CARGO_MANIFEST_DIR"))).expect(path)
    };
    for name in Code::ALL.iter().map(|code| code.name()) {
        assert!(
            read(&format!("tests/messages/{name}.snap")).contains(&format!("[{name}]")),
            "{name}"
        );
        assert!(read("docs/messages.md").contains(&format!("\n| `{name}` |")), "{name}");
    }
}

codes! {
    errors {
        Encoding "encoding",
        Limit "limit",
        UnknownCharacter "unknown-character",
        UnknownWord "unknown-word",
        UnknownPragma "unknown-pragma",
        MinusSign "minus-sign",
        QuotedText "quoted-text",
        MisplacedQuotes "misplaced-quotes",
        SplitThen "split-then",
        AfterLastStream "after-last-stream",
        UnfinishedStream "unfinished-stream",
        UnexpectedLexeme "unexpected-lexeme",
        SecondDynast "second-dynast",
        PlainParens "plain-parens",
        ParenCount "paren-count",
        UnclosedName "unclosed-name",
        BadPattern "bad-pattern",
        FiniteName "finite-name",
        UndeclaredName "undeclared-name",
        RepeatedSpelling "repeated-spelling",
        DuplicateDeclaration "duplicate-declaration",
        RustVariable "rust-variable",
        FieldCollision "field-collision",
        TypeMismatch "type-mismatch",
        WimpmodeOnly "wimpmode-only",
        NeverAssigned "never-assigned",
        ZeroLabel "zero-label",
        DuplicateLabel "duplicate-label",
        #[cfg(feature = "guests")]
        UnmatchedBracket "unmatched-bracket",
        #[cfg(feature = "guests")]
        UndefinedLabel "undefined-label",
        #[cfg(feature = "guests")]
        UndecidedSubprogram "undecided-subprogram",
        #[cfg(feature = "command")]
        UnknownLanguage "unknown-language",
    }
    warnings {
        HiddenGlobal "hidden-global",
        TemporaryStore "temporary-store",
        WriteGrouping "write-grouping",
        MinusGrouping "minus-grouping",
        DoGrouping "do-grouping",
        UnreachableDynast "unreachable-dynast",
        MissingOddLabel "missing-odd-label",
        MisleadingIndentation "misleading-indentation",
        TakenLabel "taken-label",
        EarlyComparison "early-comparison",
        AssignmentGrouping "assignment-grouping",
        RandomValue "random-value",
        NeverSet "never-set",
        EndlessWhile "endless-while",
        ReadingGuard "reading-guard",
        HugeSearch "huge-search",
        #[cfg(feature = "guests")]
        IllFormedProgram "ill-formed-program",
        #[cfg(feature = "guests")]
        IgnoredText "ignored-text",
        #[cfg(feature = "guests")]
        MissingLine "missing-line",
    }
}
