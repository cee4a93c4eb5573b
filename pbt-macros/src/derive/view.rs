//! The code for a type with a view, which never touches its fields.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::bounds::Header;
use super::expand::{Bodies, local, private, shown_at};
use super::model::View;

pub(super) fn bodies(view: &View, marker: &TokenStream) -> Bodies {
    let [types, encoder, slot, decoder, part] =
        ["types", "encoder", "slot", "decoder", "part"].map(local);
    let (private, ty): (TokenStream, &syn::Type) = (private(), &view.ty);
    let arguments: TokenStream = quote!(::<Self, #marker, #ty, _>);
    Bodies {
        describe: quote!(#private::rules::declare_view #arguments(#types)),
        encode: quote!(#private::encode_view #arguments(self, #encoder, #slot);),
        decode: quote!(#private::decode_view #arguments(#decoder, #part)),
        named: None,
    }
}

pub(super) fn implementations(View { ty, from, into }: &View, header: &Header) -> TokenStream {
    let (private, view): (TokenStream, Ident) = (private(), local("view"));
    let (span, function): (Span, Ident) = (shown_at(from), local("into"));
    let construct: TokenStream =
        quote_spanned!(span=> ::pbt_harness::__private::construct::<Self, _, _, _>(#view, #from));
    let functions: TokenStream = quote! {
        fn from_view(#view: #ty) -> ::core::option::Option<Self> {
            #construct
        }

        fn to_view(&self) -> #ty {
            let #function: fn(&Self) -> #ty = #into;
            #function(self)
        }

        fn quote_view(#view: &#ty) -> ::core::option::Option<::std::string::String> {
            #[allow(unused_imports)]
            use #private::Unquotable as _;
            #private::Quote(#view).text()
        }
    };
    let mut items: TokenStream = header.implement_with("Viewed", Some(ty), &TokenStream::new());
    items.extend(header.implement_with("Constructed", Some(ty), &functions));
    items
}
