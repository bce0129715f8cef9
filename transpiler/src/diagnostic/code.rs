//! The stable name of each kind of message.

macro_rules! codes {
    (errors { $($Error:ident $error:literal,)* } warnings { $($Warning:ident $warning:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Code {
            $($Error,)*
            $($Warning,)*
        }

        impl Code {
            #[cfg(test)]
            pub(crate) const ALL: &[Self] = &[$(Self::$Error,)* $(Self::$Warning,)*];

            pub(crate) fn name(self) -> &'static str {
                match self {
                    $(Self::$Error => $error,)*
                    $(Self::$Warning => $warning,)*
                }
            }

            pub(crate) fn is_error(self) -> bool {
                matches!(self, $(Self::$Error)|*)
            }
        }
    };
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
        FieldCollision "field-collision",
        TypeMismatch "type-mismatch",
        WimpmodeOnly "wimpmode-only",
        NeverAssigned "never-assigned",
        ZeroLabel "zero-label",
        DuplicateLabel "duplicate-label",
    }
    warnings {
        HiddenGlobal "hidden-global",
        TemporaryStore "temporary-store",
        WriteGrouping "write-grouping",
        MinusGrouping "minus-grouping",
        DoGrouping "do-grouping",
        UnreachableDynast "unreachable-dynast",
    }
}
