//! Types that a relation of the library leaves open, and that nothing else in the clause decides.
//!
//! `length([1, 2], _)` is true of a `Vec` or a `VecDeque`, and of any integer type. A relation of
//! the user's that has one of these names has no defaults, and is left as it is.

use proc_macro2::{Span, TokenStream};
use quote::quote_spanned;
use syn::{Ident, Lit, Path};

use super::Expander;
use crate::language::clause::{Term, TermKind};
use crate::language::tokens::generated;

const WITH_DEFAULTS: [&str; 5] = ["append", "concat", "index", "length", "sum"];

impl Expander<'_> {
    /// `slot` is that of the relation's signature.
    pub(super) fn defaults(&mut self, relation: &Path, slot: &Ident, arguments: &[Term]) {
        let name: Option<&Ident> = relation.segments.last().map(|last| &last.ident);
        let Some(name) = name.filter(|name| WITH_DEFAULTS.iter().any(|it| name == it)) else {
            return;
        };
        let span: Span = generated(name.span());
        let defaults: Ident = self.fresh(span);
        let mut checks: TokenStream =
            quote_spanned!(span=> let #defaults = #relation { signature: #slot }.__defaults(0););
        if arguments
            .iter()
            .any(|it| matches!(it.kind, TermKind::List(..)))
        {
            checks.extend(quote_spanned!(span=> #defaults.list.or_vec();));
        }
        if name == "sum" && !arguments.last().is_some_and(fits_i32) {
            checks.extend(quote_spanned!(span=> #defaults.pair.or_alike();));
        }
        self.last_checks.push((usize::MAX, checks));
    }
}

/// Such a literal needs no other type than the one that rustc falls back on.
fn fits_i32(term: &Term) -> bool {
    matches!(&term.kind, TermKind::Literal(literal)
        if matches!(&literal.lit, Lit::Int(number) if number.base10_parse::<i32>().is_ok()))
}
