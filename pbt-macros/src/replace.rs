//! Replacing a name in a token stream, and the span of one.

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;

/// The same name with a span of ours. That brings our edition, in which `gen` is a keyword.
pub(crate) fn with_span(name: &Ident, span: Span) -> Ident {
    let mut name: Ident = match name == "gen" {
        true => Ident::new_raw("gen", span),
        false => name.clone(),
    };
    name.set_span(span);
    name
}

/// Replaces each `name` that is not part of a longer path.
pub(crate) fn replace_name(tokens: TokenStream, name: &str, with: &TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let is_colon =
        |at: usize| matches!(trees.get(at), Some(TokenTree::Punct(p)) if p.as_char() == ':');
    let rewrite = |(at, tree): (usize, &TokenTree)| match tree {
        TokenTree::Ident(ident)
            if ident == name && !is_colon(at.wrapping_sub(1)) && !is_colon(at + 1) =>
        {
            with.clone()
        }
        TokenTree::Group(group) => {
            let inside: TokenStream = replace_name(group.stream(), name, with);
            let mut rewritten: Group = Group::new(group.delimiter(), inside);
            rewritten.set_span(group.span());
            rewritten.into_token_stream()
        }
        _ => tree.into_token_stream(),
    };
    trees.iter().enumerate().map(rewrite).collect()
}
