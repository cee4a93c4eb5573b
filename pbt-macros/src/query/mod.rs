//! `holds!`, `solve!` and `generate!`, and the query of a property.

mod certificate;
mod expand;
mod parse;

use proc_macro2::TokenStream;
use quote::quote;
use syn::parse::{ParseStream, Parser};

pub(crate) use self::certificate::check_certificate;
pub(crate) use self::expand::link_property;
use self::parse::Query;

pub(crate) fn holds(input: TokenStream) -> TokenStream {
    run(parse::holds, input)
}

pub(crate) fn solve(input: TokenStream) -> TokenStream {
    run(parse::solve, input)
}

pub(crate) fn generate(input: TokenStream) -> TokenStream {
    run(parse::generate, input)
}

fn run(parser: fn(ParseStream<'_>) -> syn::Result<Query>, input: TokenStream) -> TokenStream {
    let expanded = parser.parse2(input).and_then(|query| expand::query(&query));
    expanded.unwrap_or_else(|error| {
        let error: TokenStream = error.into_compile_error();
        quote!({ #error })
    })
}
