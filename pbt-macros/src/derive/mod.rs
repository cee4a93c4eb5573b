//! `#[derive(Term)]`, and `extern` types in `spec!`.

mod bounds;
mod check;
mod decode;
mod describe;
mod encode;
mod expand;
mod marks;
mod model;
mod parse;
mod restated;
mod view;

use proc_macro2::TokenStream;
use syn::DeriveInput;

pub(crate) use marks::{ALL_FIELDS, name_hash};
use model::{Definition, Origin};
pub(crate) use parse::ExternItem;

pub(crate) fn expand_derive(input: &DeriveInput) -> TokenStream {
    implement(input, input.ident.clone().into(), Origin::Derived)
}

pub(crate) fn expand_extern(item: ExternItem) -> TokenStream {
    implement(&item.restatement, item.path, Origin::Extern)
}

fn implement(input: &DeriveInput, path: syn::Path, origin: Origin) -> TokenStream {
    let mut errors: Vec<syn::Error> = Vec::new();
    let definition: Definition = parse::definition(input, path, origin, &mut errors);
    if errors.is_empty() {
        errors = check::misuses(&definition);
    }
    if errors.is_empty() {
        let mut tokens: TokenStream = expand::implementation(&definition);
        tokens.extend(marks::implementations(&definition));
        return tokens;
    }
    let mut tokens: TokenStream = expand::fallback(&definition);
    tokens.extend(errors.into_iter().map(syn::Error::into_compile_error));
    tokens
}
