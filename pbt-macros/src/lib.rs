//! The macros of `pbt-harness`. Depend on that crate, not on this one.
//!
//! They are documented where `pbt-harness` re-exports them, to which rustdoc would append any
//! words here.

#![forbid(unsafe_code)]
#![warn(unreachable_pub)]

mod derive;
mod fragments;
mod language;
mod property;
mod query;
mod rename;
mod replace;
mod spec;
mod toml;

use proc_macro::TokenStream;

#[proc_macro_derive(Term, attributes(term))]
pub fn derive_term(input: TokenStream) -> TokenStream {
    let input: TokenStream = begin(input).into();
    finish(derive::expand_derive(&syn::parse_macro_input!(input)))
}

#[proc_macro]
pub fn spec(input: TokenStream) -> TokenStream {
    finish(spec::expand(begin(input)))
}

#[proc_macro]
pub fn holds(input: TokenStream) -> TokenStream {
    finish(query::holds(begin(input)))
}

#[proc_macro]
pub fn solve(input: TokenStream) -> TokenStream {
    finish(query::solve(begin(input)))
}

#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    finish(query::generate(begin(input)))
}

#[proc_macro_attribute]
pub fn pbt_property(options: TokenStream, item: TokenStream) -> TokenStream {
    finish(
        property::expand(begin(options), begin(item))
            .unwrap_or_else(syn::Error::into_compile_error),
    )
}

fn begin(input: TokenStream) -> proc_macro2::TokenStream {
    fragments::parenthesise(input.into())
}

fn finish(generated: proc_macro2::TokenStream) -> TokenStream {
    rename::follow_manifest(generated).into()
}
