//! The macros of `pbt-harness`. Depend on that crate, not on this one.

mod derive;

use proc_macro::TokenStream;

/// Implements `Term` for an enum or struct.
#[proc_macro_derive(Term, attributes(term))]
pub fn derive_term(input: TokenStream) -> TokenStream {
    derive::expand_derive(&syn::parse_macro_input!(input)).into()
}
