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
mod rename;
mod replace;
mod spec;
mod toml;

use proc_macro::TokenStream;

#[proc_macro_derive(Term, attributes(term))]
pub fn derive_term(input: TokenStream) -> TokenStream {
    finish(derive::expand_derive(&syn::parse_macro_input!(input)))
}

#[proc_macro]
pub fn spec(input: TokenStream) -> TokenStream {
    finish(spec::expand(input.into()))
}

#[proc_macro]
pub fn holds(input: TokenStream) -> TokenStream {
    finish(query::holds(input.into()))
}

#[proc_macro]
pub fn solve(input: TokenStream) -> TokenStream {
    finish(query::solve(input.into()))
}

#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    finish(query::generate(input.into()))
}

#[proc_macro_attribute]
pub fn pbt_property(options: TokenStream, item: TokenStream) -> TokenStream {
    finish(
        property::expand(options.into(), item.into())
            .unwrap_or_else(syn::Error::into_compile_error),
    )
}

fn finish(generated: proc_macro2::TokenStream) -> TokenStream {
    rename::follow_manifest(generated).into()
}
