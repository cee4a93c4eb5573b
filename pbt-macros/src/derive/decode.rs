//! The body of `Term::decode_term`. It avoids `?`, which is a call for each use in a debug build.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::{Ident, Type};

use super::expand::{construction, field_variable, local, private, shown_at, through};
use super::model::{Definition, Field, Variant};

/// An enum with more fields than this decodes each variant in a stack frame of its own.
const MOST_FIELDS_IN_A_FRAME: usize = 16;

pub(super) fn body(definition: &Definition) -> TokenStream {
    let private: TokenStream = private();
    let [decoder, part, node] = ["decoder", "part", "node"].map(local);
    let fields: usize = definition.variants.iter().map(|it| it.fields.len()).sum();
    let is_large: bool = definition.is_enum && fields > MOST_FIELDS_IN_A_FRAME;
    let constructors = definition.constructors().map(|(index, variant)| {
        let steps = variant
            .arguments()
            .map(|(position, it)| field(variant, position, it));
        let skipped = variant.fields.iter().filter(|it| it.skip.is_some());
        let defaults = skipped.map(default);
        let value: TokenStream = construction(definition, variant);
        let arm: TokenStream =
            quote!({ #(#steps)* #(#defaults)* ::core::option::Option::Some(#value) });
        match is_large && !variant.fields.is_empty() {
            true => quote!(#index => #decoder.apart(|#decoder| #arm),),
            false => quote!(#index => #arm),
        }
    });
    let variable: Option<TokenStream> = definition.variable().map(|variant| {
        let field: &Field = &variant.fields[0];
        let decode: TokenStream = through("Variable", &field.ty, "decode_variable");
        let step: TokenStream = unwrap_into(field, &quote!(#decode(#decoder, #node)));
        let value: TokenStream = construction(definition, variant);
        quote!(#private::Node::VARIABLE => { #step ::core::option::Option::Some(#value) })
    });
    quote! {
        let #node = #decoder.variant(#part);
        match #node.variant {
            #(#constructors)*
            #variable
            _ => #decoder.other(#node),
        }
    }
}

/// Sets the variable of `field`, and those of the names of its binders.
fn field(variant: &Variant, position: u32, field: &Field) -> TokenStream {
    let [decoder, node, body] = ["decoder", "node", "body"].map(local);
    let mut part: TokenStream = quote!(#node.field(#position));
    let (mut open, mut close): (Vec<TokenStream>, Vec<TokenStream>) = Default::default();
    for (depth, binder) in field.binders.iter().enumerate() {
        let opened: Ident = local(&format!("binder{depth}"));
        open.push(quote!(let #opened = #decoder.open(#part);));
        open.extend(variant.name_of(binder).map(|name| {
            let from_text: TokenStream = through("VariableName", &name.ty, "from_text");
            let name: Ident = field_variable(name);
            quote!(let #name = #from_text(#decoder.binder_name(#opened));)
        }));
        close.insert(0, quote!(#decoder.close(#opened);));
        part = quote!(#opened.body);
    }
    let decode: TokenStream = through("Term", &field.ty, "decode_term");
    if field.binders.is_empty() {
        return unwrap_into(field, &quote!(#decode(#decoder, #part)));
    }
    let unwrap: TokenStream = unwrap_into(field, &quote!(#body));
    quote! {
        #(#open)*
        let #body = #decode(#decoder, #part);
        #(#close)*
        #unwrap
    }
}

fn default(field: &Field) -> TokenStream {
    let (variable, ty): (Ident, &Type) = (field_variable(field), &field.ty);
    quote_spanned!(shown_at(ty)=> let #variable = <#ty as ::core::default::Default>::default();)
}

fn unwrap_into(field: &Field, option: &TokenStream) -> TokenStream {
    let variable: Ident = field_variable(field);
    quote! {
        let ::core::option::Option::Some(#variable) = #option else {
            return ::core::option::Option::None;
        };
    }
}
