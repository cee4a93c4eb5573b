//! `spec!`: relations, their rules, and `extern` types.

mod check;
mod expand;
mod habits;
mod parse;
mod rules;

use proc_macro2::TokenStream;

use self::parse::Items;
use crate::derive::expand_extern;

/// On bad input, gives the errors together with every item that can stand, so that the code
/// which uses those adds no errors of its own.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut errors: Vec<syn::Error> = Vec::new();
    let items: Items = parse::items(input, &mut errors);
    let mut output: TokenStream = items.externs.into_iter().map(expand_extern).collect();
    let relations = check::relations(items.declarations, items.rules, &mut errors);
    output.extend(relations.iter().map(|it| expand::relation(it, &relations)));
    output.extend(errors.into_iter().map(syn::Error::into_compile_error));
    output
}
