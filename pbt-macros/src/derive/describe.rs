//! The body of `Describe::describe`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Member};

use super::expand::{bound_type, local, private, shown_at, through};
use super::model::{Binder, Definition, Field, Notation, Variant};

pub(super) fn body(definition: &Definition) -> TokenStream {
    let (private, types): (TokenStream, Ident) = (private(), local("types"));
    let has_variables: bool = definition.variable().is_some();
    let variants = definition.constructors().map(|(_, it)| variant(it));
    let unnamed = (definition.variants.iter()).filter(|it| it.names().next().is_none());
    let checks = unnamed.flat_map(Variant::binders).map(require_indices);
    quote! {
        #(#checks)*
        #private::declare_derived::<Self, _>(#types, #has_variables, |#types| {
            ::std::vec![#(#variants),*]
        })
    }
}

fn variant(variant: &Variant) -> TokenStream {
    let private: TokenStream = private();
    let name: String = variant.name.unraw().to_string();
    let notation: TokenStream = match variant.notation {
        Notation::Unit => quote!(Unit),
        Notation::Positional => quote!(Positional),
        Notation::Named => quote!(Named),
    };
    let fields = variant.arguments().map(|(_, it)| field(it));
    quote!((#name, #private::Notation::#notation, ::std::vec![#(#fields),*]))
}

fn field(field: &Field) -> TokenStream {
    let private: TokenStream = private();
    let [types, bound, body] = ["types", "bound", "body"].map(local);
    let name: String = match &field.member {
        Member::Named(name) => name.unraw().to_string(),
        Member::Unnamed(_) => String::new(),
    };
    let describe: TokenStream = through("Term", &field.ty, "describe_field");
    let mut ty: TokenStream = quote!(#describe(#types));
    for binder in field.binders.iter().rev() {
        let describe: TokenStream = through("Bindable", &bound_type(binder), "describe_variable");
        ty = quote!({
            let (#bound, #body) = (#describe(#types), #ty);
            #private::declare_function(#types, #bound, #body)
        });
    }
    quote!((#name, #ty))
}

/// A binder without a name could never be referred to by one.
fn require_indices(binder: &Binder) -> TokenStream {
    let named: TokenStream = through("Bindable", &bound_type(binder), "NAMED");
    let message: &str = "this binds a named variable, so its variant needs a `#[term(name)]` field";
    quote_spanned!(shown_at(&binder.span)=> const { ::core::assert!(!#named, #message) };)
}
