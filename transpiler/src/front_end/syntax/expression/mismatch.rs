//! Operands of the wrong type, and what to write to give them the right one.

use super::{Operand, Parser};
use crate::front_end::diagnostic::{Code, Edit, Message};
use crate::front_end::source::{Span, abridged};
use crate::front_end::tree::{Expression, Kind, Logic, Type, VariableId};

/// A place for an operand: the type `wanted` there, and the `user` that wants it.
#[derive(Clone, Copy)]
pub(super) enum Slot {
    Left {
        wanted: Type,
        user: Span,
    },
    Right {
        wanted: Type,
        user: Span,
    },
    /// One whose operand takes in further operators until it has the right type.
    Stretching {
        wanted: Type,
        user: Span,
    },
}

impl Slot {
    fn parts(self) -> (Type, Span) {
        let (Self::Left { wanted, user }
        | Self::Right { wanted, user }
        | Self::Stretching { wanted, user }) = self;
        (wanted, user)
    }
}

impl Parser<'_, '_> {
    /// The operand's tree, within an error if it does not fit the slot.
    pub(super) fn require(&mut self, operand: Operand, slot: Slot) -> Expression {
        let tree = operand.tree;
        if tree.has_error || tree.ty.fits(slot.parts().0) {
            return tree;
        }
        // A sequence has the type of its last operand, so that is the one to change.
        let span = match (&tree.kind, tree.operands()) {
            (Kind::Sequence(..), [.., before, _]) if !operand.in_parens => {
                self.operand_after(before, operand.span)
            }
            _ => operand.span,
        };
        self.report_mismatch(tree.ty, span, slot);
        Operand::error(vec![tree], operand.span).tree
    }

    /// What is left of the sequence at `whole` after `before` and its link.
    fn operand_after(&self, before: &Expression, whole: Span) -> Span {
        let tokens = &self.cursor.stream.tokens;
        let after = &tokens[tokens.partition_point(|token| token.span.start < before.span.end)..];
        let mut from_link = after.iter().skip_while(|token| !token.lexeme.is_link());
        from_link.nth(1).map_or(whole, |first| first.span.to(whole.after()))
    }

    pub(super) fn report_mismatch(&mut self, found: Type, span: Span, slot: Slot) {
        if !matches!(slot, Slot::Left { .. }) && self.is_cut_short() {
            return;
        }
        let (wanted, user) = slot.parts();
        let mut message = self.mismatch(found, span, wanted, user);
        let prefix = |text: &str| [Edit::new(span.before(), text)];
        message = match (self.regrouping(span), found, wanted, slot) {
            _ if self.scopes.is_only_read(span) && !matches!(slot, Slot::Left { wanted: Type::CONDITION, .. }) => {
                message.note(self.scopes.how_to_declare(span, wanted))
            }
            (Some(fix), ..) => {
                message.fixes.push(fix);
                message
            }
            (None, Type::Logic(from), Type::Logic(to), _) => with_conversions(message, from, to, span),
            (None, Type::Integer, Type::Prime, _) => {
                message.fix("test it, which gives 2 if it is not prime", prefix("P? "))
            }
            (None, Type::Integer | Type::Prime | Type::Array, Type::CONDITION, Slot::Left { .. })
                if self.cursor.previous.lexeme.is_link() =>
            {
                message.fix("to evaluate it and go on, use `do`", prefix("do "))
            }
            (None, Type::CONDITION, Type::Integer, Slot::Stretching { .. }) => {
                message.fix("end with an integer", [Edit::new(span.after(), " ,then 0")])
            }
            (None, Type::CONDITION, Type::Integer, _) => {
                message.note("a condition leads to an integer as `(.CONDITION ,then INTEGER.)`")
            }
            (None, Type::Array, Type::Integer, _) => {
                message.fix("pick one of its entries", [Edit::new(span.after(), "[0]")])
            }
            (None, Type::Integer | Type::Prime, Type::Logic(_), _) => {
                message.note("to test an integer for zero, write `EMPTY ? INTEGER`, with an array that is never stored into")
            }
            _ => message,
        };
        self.cursor.complain_of_type(message);
    }

    /// Whether the `variable` written at `name` has the type `wanted`; if not, says so.
    pub(super) fn require_variable(
        &mut self,
        variable: VariableId,
        name: Span,
        wanted: Type,
        user: Span,
    ) -> bool {
        let (found, declared_at) =
            (self.scopes.variables[variable].ty, self.scopes.variables[variable].declared_at);
        if found != wanted {
            let message = self.mismatch(found, name, wanted, user);
            self.cursor.complain_of_type(if self.scopes.is_only_read(name) {
                message.note(self.scopes.how_to_declare(name, wanted))
            } else {
                let advice = format!("declare it with the type `{}`", wanted.letter());
                message.related(declared_at, "declared here").note(advice)
            });
        }
        found == wanted
    }

    fn mismatch(&self, found: Type, span: Span, wanted: Type, user: Span) -> Message {
        let user_text = abridged(self.cursor.source.slice(user));
        Message::new(Code::TypeMismatch, span, format!("expected {wanted}, found {found}"))
            .label(format!("has the type `{}`", found.letter()))
            .related(user, format!("`{user_text}` needs the type `{}`", wanted.letter()))
    }
}

fn with_conversions(message: Message, from: Logic, to: Logic, operand: Span) -> Message {
    let (mut chain, mut negates, mut ty) = (String::new(), false, from);
    while ty != to {
        chain = format!("{} {chain}", ty.conversion());
        negates |= ty.conversion_negates();
        ty = ty.converted();
    }
    if !negates {
        return message.fix("convert it", [Edit::new(operand.before(), chain)]);
    }
    let mut longer = chain.clone();
    for _ in 0..4 {
        longer = format!("{} {longer}", ty.conversion());
        ty = ty.converted();
    }
    message
        .fix("convert it; `not?` negates it on the way", [Edit::new(operand.before(), chain)])
        .fix("or keep its sense, by going round once more", [Edit::new(operand.before(), longer)])
}
