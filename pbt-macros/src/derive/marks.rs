//! Tells the type check of rules where `#[term(..)]` attributes make a constructor differ from
//! the Rust one, and how many named fields each has.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Generics, Member, parse_quote};

use super::expand::private;
use super::model::{Binder, Definition, Field, Notation, Variant};

/// Stands for a constructor, or one of its named fields, in a type. FNV-1a.
pub(crate) fn name_hash(constructor: &str, field: Option<&str>) -> u64 {
    let bytes = [constructor, ".", field.unwrap_or_default()]
        .into_iter()
        .flat_map(str::bytes);
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.fold(0xcbf2_9ce4_8422_2325, mix)
}

pub(super) fn implementations(definition: &Definition) -> TokenStream {
    let (path, arguments) = (&definition.path, definition.generics.split_for_impl().1);
    let marks: Marks<'_> = Marks {
        generics: &definition.generics,
        owner: quote!(#path #arguments),
    };
    let variants = definition.variants.iter();
    let items: TokenStream = variants.map(|variant| marks.variant(variant)).collect();
    if items.is_empty() {
        return items;
    }
    let private: TokenStream = private();
    quote! {
        #[allow(deprecated)]
        const _: () = {
            use #private::rules::typing as __typing;
            pub struct __PbtOwner;
            #items
        };
    }
}

struct Marks<'a> {
    generics: &'a Generics,
    owner: TokenStream,
}

impl Marks<'_> {
    fn variant(&self, variant: &Variant) -> TokenStream {
        let name: String = variant.name.unraw().to_string();
        let is_hidden = |field: &Field| variant.var.is_some() || field.name.is_some();
        let is_marked = |field: &&Field| is_hidden(field) || !field.binders.is_empty();
        let mut marked = variant.fields.iter().filter(is_marked);
        let owner: &TokenStream = &self.owner;
        if variant.notation == Notation::Named {
            let implement = |field: &Field| {
                let Member::Named(member) = &field.member else {
                    unreachable!("the variant has named fields")
                };
                let (written, seen): (TokenStream, TokenStream) =
                    (self.written(field), self.seen(field));
                implement(
                    self.generics,
                    name_hash(&name, Some(&member.unraw().to_string())),
                    &quote!((#owner, #written), (#owner, #seen)),
                    is_hidden(field),
                )
            };
            return marked
                .map(implement)
                .chain([self.field_count(variant, &name)])
                .collect();
        }
        if marked.next().is_none() {
            return TokenStream::new();
        }
        let written = variant.fields.iter().map(|field| self.written(field));
        let seen = variant.arguments().map(|(_, field)| self.seen(field));
        let mut generics: Generics = self.generics.clone();
        let function = parse_quote!(__PbtConstructor: ::core::ops::Fn(#(#written),*) -> #owner);
        generics.params.push(function);
        implement(
            &generics,
            name_hash(&name, None),
            &quote!(__PbtConstructor, fn(#(#seen),*) -> #owner),
            variant.var.is_some(),
        )
    }

    /// A Rust pattern without `..` would have to mention the `#[term(name)]` fields too.
    fn field_count(&self, variant: &Variant, name: &str) -> TokenStream {
        let (owner, count): (&TokenStream, usize) = (&self.owner, variant.arguments().count());
        let mut generics: Generics = self.generics.clone();
        generics.params.push(parse_quote!(__PbtFound));
        let types: TokenStream = quote!((#owner, __PbtFound), (#owner, __typing::Fields<#count>));
        implement(&generics, name_hash(name, Some("..")), &types, false)
    }

    fn written(&self, field: &Field) -> TokenStream {
        let ty: &syn::Type = &field.ty;
        self.without_self(quote!(#ty))
    }

    fn seen(&self, field: &Field) -> TokenStream {
        let bind = |body: TokenStream, binder: &Binder| match &binder.ty {
            Some(ty) => quote!(fn(#ty) -> #body),
            None => quote!(fn(Self) -> #body),
        };
        self.without_self(field.binders.iter().rev().fold(self.written(field), bind))
    }

    /// In these implementations `Self` is another type.
    fn without_self(&self, tokens: TokenStream) -> TokenStream {
        crate::tokens::replace_name(tokens, "Self", &self.owner)
    }
}

fn implement(generics: &Generics, hash: u64, types: &TokenStream, is_hidden: bool) -> TokenStream {
    let (parameters, _, bounds) = generics.split_for_impl();
    let usage: TokenStream = match is_hidden {
        true => quote!(__typing::VariableOrName),
        false => quote!(__typing::Visible),
    };
    quote! {
        impl #parameters __typing::Mark<__PbtOwner, #types, #usage> for __typing::Name<#hash> #bounds {}
    }
}
