//! The `$e:expr` of a `macro_rules!` comes in invisible delimiters, which neither the grammar of goals nor rustc,
//! once it has been through a procedural macro, takes for parentheses. So `$e * 2` would lose its grouping.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use syn::Expr;

/// Puts each such expression that has a binary operator in parentheses. Any other fragment, such as
/// a range or the name of a relation, is read as part of what surrounds it.
pub(crate) fn parenthesise(tokens: TokenStream) -> TokenStream {
    rewrite(tokens.clone()).unwrap_or(tokens)
}

/// `None` if there is nothing to change. A group that is made anew loses the places of its delimiters.
fn rewrite(tokens: TokenStream) -> Option<TokenStream> {
    let mut trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut has_changed: bool = false;
    for tree in &mut trees {
        let TokenTree::Group(group) = tree else {
            continue;
        };
        let is_operation: bool = group.delimiter() == Delimiter::None
            && matches!(
                syn::parse2(group.stream()),
                Ok(Expr::Binary(_) | Expr::Cast(_))
            );
        let (delimiter, span): (Delimiter, Span) = match is_operation {
            // With this hygiene, needless parentheses earn no warning.
            true => (
                Delimiter::Parenthesis,
                Span::mixed_site().located_at(group.span()),
            ),
            false => (group.delimiter(), group.span()),
        };
        if let Some(inside) =
            rewrite(group.stream()).or_else(|| is_operation.then(|| group.stream()))
        {
            (*group, has_changed) = (Group::new(delimiter, inside), true);
            group.set_span(span);
        }
    }
    has_changed.then(|| trees.into_iter().collect())
}
