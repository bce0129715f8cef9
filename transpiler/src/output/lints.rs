//! The attributes that set the levels of lints on generated functions.

use proc_macro2::TokenStream;
use quote::quote;

use super::printer::Output;
use crate::middle::ir::Lint;

/// The `#[expect]` for a function of the plain form that raises `lint`.
pub(super) fn expectation(lint: Lint, output: &dyn Output) -> TokenStream {
    match lint {
        Lint::EqualOperands => {
            quote!(#[expect(clippy::eq_op, reason = "the source has the same operand twice")])
        }
        Lint::EqualBranches => quote! {
            #[expect(clippy::if_same_then_else, reason = "the value is random either way")]
        },
        Lint::UnreadValue => {
            let attribute = quote! {
                #[expect(unused_assignments, reason = "a value is replaced before it is read")]
            };
            output.lint_level(attribute).unwrap_or_default()
        }
    }
}

/// The `#[allow]`s for every function of the tuned form. Nobody reads that form, so it allows the
/// lints instead of avoiding them.
pub(super) fn allowance(output: &dyn Output) -> TokenStream {
    let for_rustc = output.lint_level(quote! {
        #[allow(dead_code, unused_assignments, unused_comparisons, unused_labels, unused_mut, unused_variables)]
    });
    // These are needed in a macro's expansion too, because several of clippy's lints look into one.
    quote! {
        #for_rustc
        #[allow(
            clippy::absurd_extreme_comparisons, clippy::almost_swapped, clippy::double_comparisons,
            clippy::eq_op, clippy::impossible_comparisons, clippy::int_plus_one, clippy::let_and_return,
            clippy::manual_range_contains, clippy::manual_swap, clippy::never_loop, clippy::nonminimal_bool,
            clippy::overly_complex_bool_expr, clippy::redundant_comparisons, clippy::self_assignment
        )]
    }
}
