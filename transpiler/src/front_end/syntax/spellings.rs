//! The spellings that a program has, and those that a suggested edit may add to it.

use crate::front_end::diagnostic::{Edit, Message};
use crate::front_end::names::Respeller;
use crate::front_end::source::{Source, Span};

pub(super) struct Spellings<'s> {
    source: &'s Source,
    /// Every name in the text, in order.
    pub(super) names: Vec<Span>,
    /// In a draft, and in wimpmode.
    pub(super) may_repeat: bool,
    respeller: Option<Respeller>,
}

impl<'s> Spellings<'s> {
    pub(super) fn new(source: &'s Source, names: Vec<Span>) -> Self {
        Self { source, names, may_repeat: source.is_draft(), respeller: None }
    }

    fn respeller(&mut self) -> &mut Respeller {
        let spellings = self.names.iter().map(|&name| self.source.slice(name));
        self.respeller.get_or_insert_with(|| Respeller::new(spellings))
    }

    /// An unused spelling of the same class.
    pub(super) fn fresh(&mut self, spelling: &str) -> String {
        self.respeller().fresh(spelling)
    }

    /// A spelling of that class for one more mention, as like `spelling` as the program allows.
    pub(super) fn another(&mut self, spelling: &str) -> String {
        if self.may_repeat { spelling.into() } else { self.respeller().another(spelling) }
    }

    /// A wrong spelling gets one `message`, about `name`. Its fixes have to mend every other mention.
    pub(super) fn with_fixes_everywhere(&mut self, mut message: Message, name: Span) -> Message {
        let (text, spelling) = (self.source.text().as_bytes(), self.source.slice(name));
        let mut mentions = self.names.clone();
        mentions.retain(|&other| self.source.slice(other) == spelling);
        for fix in message.fixes.iter_mut().filter(|_| mentions.len() > 1) {
            let mended = String::from_utf8_lossy(&Edit::apply(text, name, &fix.edits)).into_owned();
            fix.edits =
                mentions.iter().map(|&name| Edit::new(name, self.another(&mended))).collect();
        }
        message
    }
}
