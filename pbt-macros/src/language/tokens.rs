//! Small pieces of generated code.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

/// Shows at the user's token, but can neither see nor hide the user's local variables, and draws
/// no lints.
pub(crate) fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// A local variable of the generated code.
pub(crate) fn local(name: &str, span: Span) -> Ident {
    Ident::new(&format!("__{name}"), generated(span))
}

/// The short names that generated code uses.
pub(crate) fn imports() -> TokenStream {
    quote! {
        #[allow(unused_imports)]
        use ::pbt_harness::__private::rules::{
            self as __rules,
            Slot as __Slot,
            source::{self as __source, Goal as __Goal, Term as __Term},
            typing::{self as __typing, methods::*},
        };
    }
}

/// The file and line of `span`.
pub(crate) fn place(span: Span) -> TokenStream {
    let file: TokenStream = quote_spanned!(span=> ::core::file!());
    let line: TokenStream = quote_spanned!(span=> ::core::line!());
    quote!(__source::Place { file: #file, line: #line })
}

/// An expression of type `Option`.
pub(crate) fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    match value {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    }
}
