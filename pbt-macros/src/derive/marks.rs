//! Tells the type check of rules where `#[term(..)]` attributes make a constructor differ from
//! the Rust one, and how many named fields each has.
//!
//! The check finds a constructor by its name. One that was imported under another name is found
//! by its Rust types, if every constructor with those types has the same attributes.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Generics, Member, parse_quote};

use super::expand::private;
use super::model::{Binder, Definition, Field, Notation, Variant};
use crate::replace::replace_name;

/// Stands for a constructor or one of its named fields, under a name or under any. FNV-1a.
pub(crate) fn name_hash(constructor: Option<&str>, field: Option<&str>) -> u64 {
    let parts: [&str; 3] = [constructor, Some("."), field].map(Option::unwrap_or_default);
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    parts.concat().bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}

/// The field under which a constructor's number of named fields is kept.
pub(crate) const ALL_FIELDS: &str = "..";

/// How rules see a constructor function, a named field, or the number of those.
struct Mark {
    constructor: String,
    field: Option<String>,
    /// A type parameter of the implementation, besides those of the type.
    parameter: Option<syn::GenericParam>,
    written: TokenStream,
    seen: TokenStream,
    is_hidden: bool,
    has_attributes: bool,
}

impl Mark {
    /// What is left to tell marks apart without their constructors' names.
    fn signature(&self) -> (Option<&String>, String) {
        let (parameter, written) = (&self.parameter, &self.written);
        (self.field.as_ref(), quote!(#parameter #written).to_string())
    }

    fn agrees_with(&self, other: &Self) -> bool {
        self.is_hidden == other.is_hidden && self.seen.to_string() == other.seen.to_string()
    }
}

pub(super) fn implementations(definition: &Definition) -> TokenStream {
    let (path, arguments) = (&definition.path, definition.generics.split_for_impl().1);
    let owner: TokenStream = quote!(#path #arguments);
    let mut marks: Vec<Mark> = (definition.variants.iter())
        .flat_map(|variant| marks_of(variant, &owner))
        .collect();
    if !marks.iter().any(|mark| mark.has_attributes) {
        marks.retain(|mark| mark.field.as_deref() == Some(ALL_FIELDS));
    }
    let mut items: TokenStream = TokenStream::new();
    for (number, mark) in marks.iter().enumerate() {
        let is_alike = |other: &Mark| other.signature() == mark.signature();
        let needs_no_name: bool = mark.has_attributes
            && !marks[..number].iter().any(is_alike)
            && (marks[number..].iter()).all(|other| !is_alike(other) || other.agrees_with(mark));
        let names = [Some(mark.constructor.as_str()), None];
        for name in &names[..=usize::from(needs_no_name)] {
            let hash: u64 = name_hash(*name, mark.field.as_deref());
            items.extend(implement(mark, number, hash, &definition.generics));
        }
    }
    if items.is_empty() {
        return items;
    }
    let (private, items): (TokenStream, TokenStream) =
        (private(), replace_name(items, "Self", &owner));
    quote! {
        #[allow(deprecated)]
        const _: () = {
            use #private::rules::typing as __typing;
            pub struct __PbtOwner<const MARK: ::core::primitive::usize>;
            #items
        };
    }
}

fn marks_of(variant: &Variant, owner: &TokenStream) -> Vec<Mark> {
    let constructor: String = variant.name.unraw().to_string();
    let is_hidden = |field: &Field| variant.var.is_some() || field.is_hidden();
    let has_attributes = |field: &Field| is_hidden(field) || !field.binders.is_empty();
    let named_field = |field: &Field| {
        let (written, seen): (&syn::Type, TokenStream) = (&field.ty, seen(field));
        Mark {
            constructor: constructor.clone(),
            field: Some(match &field.member {
                Member::Named(name) => name.unraw().to_string(),
                Member::Unnamed(index) => index.index.to_string(),
            }),
            parameter: None,
            written: quote!((#owner, #written)),
            seen: quote!((#owner, #seen)),
            is_hidden: is_hidden(field),
            has_attributes: has_attributes(field),
        }
    };
    match variant.notation {
        Notation::Unit => Vec::new(),
        Notation::Positional => {
            let written = variant.fields.iter().map(|field| &field.ty);
            let seen = variant.arguments().map(|(_, field)| seen(field));
            vec![Mark {
                constructor,
                field: None,
                parameter: Some(
                    parse_quote!(__PbtWritten: ::core::ops::Fn(#(#written),*) -> #owner),
                ),
                written: quote!(__PbtWritten),
                seen: quote!(fn(#(#seen),*) -> #owner),
                is_hidden: variant.var.is_some(),
                has_attributes: variant.fields.iter().any(has_attributes),
            }]
        }
        Notation::Named => {
            // A Rust pattern without `..` would have to mention the hidden fields too.
            let count: usize = variant.arguments().count();
            let all_fields: Mark = Mark {
                constructor: constructor.clone(),
                field: Some(ALL_FIELDS.to_owned()),
                parameter: Some(parse_quote!(__PbtWritten)),
                written: quote!((#owner, __PbtWritten)),
                seen: quote!((#owner, __typing::Fields<#count>)),
                is_hidden: false,
                has_attributes: false,
            };
            variant
                .fields
                .iter()
                .map(named_field)
                .chain([all_fields])
                .collect()
        }
    }
}

fn seen(field: &Field) -> TokenStream {
    let bind = |body: TokenStream, binder: &Binder| match &binder.ty {
        Some(ty) => quote!(fn(#ty) -> #body),
        None => quote!(fn(Self) -> #body),
    };
    field
        .binders
        .iter()
        .rev()
        .fold(field.ty.to_token_stream(), bind)
}

fn implement(mark: &Mark, number: usize, hash: u64, generics: &Generics) -> TokenStream {
    let mut generics: Generics = generics.clone();
    generics.params.extend(mark.parameter.clone());
    let (parameters, _, bounds) = generics.split_for_impl();
    let Mark { written, seen, .. } = mark;
    let usage: TokenStream = match mark.is_hidden {
        true => quote!(__typing::VariableOrName),
        false => quote!(__typing::Visible),
    };
    quote! {
        impl #parameters __typing::Mark<__PbtOwner<#number>, #written, #seen, #usage>
            for __typing::Name<#hash> #bounds {}
    }
}
