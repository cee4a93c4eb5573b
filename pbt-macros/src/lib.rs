//! The macros of `pbt-harness`. Depend on that crate, not on this one.

mod derive;
mod language;
mod property;
mod query;
mod spec;
mod tokens;

use proc_macro::TokenStream;

/// Implements `Term` for an enum or struct.
#[proc_macro_derive(Term, attributes(term))]
pub fn derive_term(input: TokenStream) -> TokenStream {
    derive::expand_derive(&syn::parse_macro_input!(input)).into()
}

/// Declares relations and gives their rules.
#[proc_macro]
pub fn spec(input: TokenStream) -> TokenStream {
    spec::expand(input.into()).into()
}

/// Tells whether a goal has a proof.
#[proc_macro]
pub fn holds(input: TokenStream) -> TokenStream {
    query::holds(input.into()).into()
}

/// Iterates over the solutions of a goal.
#[proc_macro]
pub fn solve(input: TokenStream) -> TokenStream {
    query::solve(input.into()).into()
}

/// Iterates over the proofs of a goal that a certificate admits.
#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    query::generate(input.into()).into()
}

/// Makes a function a property.
#[proc_macro_attribute]
pub fn pbt_property(options: TokenStream, item: TokenStream) -> TokenStream {
    property::expand(options.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
