//! The body of `Encode::encode_term`.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::Ident;

use super::expand::{bound_type, field_variable, local, pattern, shown_at, through};
use super::model::{Definition, Field, Variant};

pub(super) fn body(definition: &Definition, marker: &TokenStream) -> TokenStream {
    let [encoder, slot] = ["encoder", "slot"].map(local);
    // A variant missing from a restatement is reported here.
    let span: Span = shown_at(definition.name());
    let subject: TokenStream = quote_spanned!(span=> self);
    if definition.variants.is_empty() {
        return quote_spanned!(span=> match *#subject {});
    }
    let constructors = definition.constructors().map(|(index, variant)| {
        let pattern: TokenStream = pattern(definition, variant);
        let steps: TokenStream = constructor(index, variant);
        quote!(#pattern => { #steps })
    });
    let variable: Option<TokenStream> = definition.variable().map(|variant| {
        let pattern: TokenStream = pattern(definition, variant);
        let field: &Field = &variant.fields[0];
        let encode: TokenStream = through("Variable", &field.ty, "encode_variable");
        let (value, owner): (Ident, TokenStream) = (field_variable(field), type_id(&quote!(Self)));
        quote!(#pattern => #encode(#value, #encoder, #slot, #owner),)
    });
    quote! {
        if #slot.is_deep() {
            return #encoder.defer::<Self, #marker>(#subject, #slot);
        }
        match #subject { #(#constructors)* #variable }
    }
}

fn constructor(index: u32, variant: &Variant) -> TokenStream {
    let [encoder, slot, first] = ["encoder", "slot", "first"].map(local);
    let arity: u32 = variant.arguments().count() as u32;
    let fields = variant
        .arguments()
        .map(|(position, it)| field(variant, position, it));
    quote! {
        let #first = #encoder.variant(#slot, #index, #arity);
        #(#fields)*
    }
}

fn field(variant: &Variant, position: u32, field: &Field) -> TokenStream {
    let [encoder, slot, first] = ["encoder", "slot", "first"].map(local);
    let open = field.binders.iter().map(|binder| {
        let bound: TokenStream = type_id(&bound_type(binder));
        let text: TokenStream = match variant.name_of(binder) {
            None => quote!(None),
            Some(name) => {
                let text: TokenStream = through("VariableName", &name.ty, "text");
                let name: Ident = field_variable(name);
                quote!(Some(#text(#name)))
            }
        };
        quote!(let #slot = #encoder.open(#slot, #bound, ::core::option::Option::#text);)
    });
    let close = field.binders.iter().map(|_| quote!(#encoder.close();));
    let encode: TokenStream = through("Term", &field.ty, "encode_field");
    let value: Ident = field_variable(field);
    quote! {
        let #slot = #first.at(#position);
        #(#open)*
        #encode(#value, #encoder, #slot);
        #(#close)*
    }
}

fn type_id(ty: &TokenStream) -> TokenStream {
    quote!(::core::any::TypeId::of::<#ty>())
}
