//! The macros of `pbt-harness`. Depend on that crate, not on this one.
//!
//! They are documented where `pbt-harness` re-exports them, to which rustdoc would append any
//! words here.

#![forbid(unsafe_code)]
#![warn(unreachable_pub)]

mod derive;
mod language;
mod property;
mod query;
mod replace;
mod spec;

use proc_macro::TokenStream;

#[proc_macro_derive(Term, attributes(term))]
pub fn derive_term(input: TokenStream) -> TokenStream {
    derive::expand_derive(&syn::parse_macro_input!(input)).into()
}

#[proc_macro]
pub fn spec(input: TokenStream) -> TokenStream {
    spec::expand(input.into()).into()
}

#[proc_macro]
pub fn holds(input: TokenStream) -> TokenStream {
    query::holds(input.into()).into()
}

#[proc_macro]
pub fn solve(input: TokenStream) -> TokenStream {
    query::solve(input.into()).into()
}

#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    query::generate(input.into()).into()
}

#[proc_macro_attribute]
pub fn pbt_property(options: TokenStream, item: TokenStream) -> TokenStream {
    property::expand(options.into(), item.into())
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}
