//! The types that rules can name: Rust's, and `Goal`, `rel(A, B)` and `fn(A) -> B`.

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseBuffer, ParseStream};
use syn::{Result, Token, Type, parenthesized, parse_quote, token};

use crate::replace::replace_name;

syn::custom_keyword!(rel);

/// Parses a type, and gives the Rust type that stands for it. Functions are curried, and a
/// relation is a function to goals.
pub(crate) fn rule_type(input: ParseStream<'_>) -> Result<Type> {
    let is_relation: bool = input.peek(rel) && input.peek2(token::Paren);
    if !is_relation && !input.peek(Token![fn]) {
        return match input.parse()? {
            Type::Reference(reference) => Err(syn::Error::new_spanned(
                reference,
                "rules hold values, not references: write the owned type, such as `String` or `Vec<T>`",
            )),
            ty => syn::parse2(replace_name(ty.into_token_stream(), "Goal", &goal_type())),
        };
    }
    input.parse::<TokenTree>()?;
    let content: ParseBuffer<'_>;
    parenthesized!(content in input);
    let parameters = content.parse_terminated(rule_type, Token![,])?;
    let result: Type = if is_relation {
        syn::parse2(goal_type())?
    } else {
        input.parse::<Token![->]>()?;
        rule_type(input)?
    };
    let curry = |result: Type, parameter: Type| parse_quote!(fn(#parameter) -> #result);
    Ok(parameters.into_iter().rev().fold(result, curry))
}

fn goal_type() -> TokenStream {
    quote!(::pbt_harness::__private::rules::typing::Goal)
}
