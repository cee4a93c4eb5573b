//! `#[pbt_property]`.

mod expand;
mod function;
mod options;

use proc_macro2::TokenStream;

use function::{Function, Item};
use options::Options;

/// On an error the function is left out, since as it stands it would only raise more.
pub(crate) fn expand(options: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let options: Options = syn::parse2(options)?;
    let item: Item = syn::parse2(item).map_err(|error| {
        syn::Error::new(
            error.span(),
            format!("`#[pbt_property]` goes on a function: {error}"),
        )
    })?;
    expand::property(&options, &Function::check(item)?)
}
