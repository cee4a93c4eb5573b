//! Expands a relation into a struct and its implementation of `RelationItem`.
//!
//! A struct with braces lives only among types, so it clashes with no function or variable.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Generics, Ident, Path, Token, Type, parse_quote};

use super::check::Relation;
use super::parse::Declaration;
use super::rules::{self, Expansion};
use crate::language::{generated, imports, local, optional};

/// What `#[__library(..)]` holds.
struct Library {
    kind: Ident,
    /// The function that makes the automata of `matches`.
    regexes: Option<Path>,
}

impl Parse for Library {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let (kind, comma): (Ident, Option<Token![,]>) = (input.parse()?, input.parse()?);
        let regexes: Option<Path> = comma.map(|_| input.parse()).transpose()?;
        Ok(Self { kind, regexes })
    }
}

/// Expands `relation`, whose `spec!` declares `siblings`.
pub(super) fn relation(relation: &Relation, siblings: &[Relation]) -> TokenStream {
    let Declaration {
        attributes,
        visibility,
        name,
        signature,
    } = &relation.declaration;
    let (generics, ty, expansion): (Generics, TokenStream, Expansion) = match signature {
        Ok(signature) => {
            let private: TokenStream = quote!(::pbt_harness::__private::rules);
            let parameters: &[Type] = &signature.parameters;
            let ty: TokenStream =
                quote!(#private::Slot<fn(#(#parameters),*) -> #private::typing::Goal>);
            (
                signature.generics.clone(),
                ty,
                rules::expand(relation, signature, siblings),
            )
        }
        Err(error) => {
            // rustc says nothing more about the uses of a type that has an error in it.
            let error: TokenStream = error.to_compile_error();
            (
                Generics::default(),
                quote!([(); { #error }]),
                Expansion::default(),
            )
        }
    };
    let conditions = attributes.iter().filter(|it| it.path().is_ident("cfg"));
    let bounds: Option<&syn::WhereClause> = generics.where_clause.as_ref();
    // Only `pbt_harness::relations` has this attribute.
    let (library, attributes): (Vec<&Attribute>, Vec<&Attribute>) = attributes
        .iter()
        .partition(|it| it.path().is_ident("__library"));
    let library: Option<Library> = library.first().and_then(|it| it.parse_args().ok());
    let implementation: TokenStream = implementation(name, &generics, expansion, library);
    // rustc suggests a name for a misspelt one only if its item does not span the mistake.
    let item: TokenStream = quote_spanned! {generated(name.span())=>
        #visibility struct #name #generics #bounds {
            #[doc(hidden)]
            #visibility signature: #ty,
        }
    };
    quote! {
        #(#attributes)*
        #[allow(non_camel_case_types, dead_code, private_interfaces, missing_debug_implementations)]
        #item

        #(#conditions)*
        const _: () = { #implementation };
    }
}

fn implementation(
    name: &Ident,
    generics: &Generics,
    expansion: Expansion,
    library: Option<Library>,
) -> TokenStream {
    let Expansion { data, parts } = expansion;
    let (bounded, markers): (Generics, TokenStream) = with_term_bounds(generics);
    let (parameters, _, bounds) = bounded.split_for_impl();
    let arguments: syn::TypeGenerics<'_> = generics.split_for_impl().1;
    let recorder: Ident = local("recorder", Span::call_site());
    let implement = |interface: &TokenStream, items: TokenStream, record: TokenStream| {
        quote! {
            #[automatically_derived]
            impl #parameters __rules::#interface for #name #arguments #bounds {
                #items

                // `dead_code` keeps what the rules mention in use, even if no query reaches them.
                #[allow(dead_code, unreachable_patterns)]
                fn record(#recorder: &mut __rules::Recorder) { #record }
            }
        }
    };
    let mut output: TokenStream = imports();
    let mut parts = parts.into_iter().enumerate();
    let mut record: TokenStream = parts.next().unwrap_or_default().1;
    for (number, part) in parts {
        let interface: TokenStream = quote!(Part<#number, #markers>);
        record.extend(quote!(<Self as __rules::#interface>::record(#recorder);));
        output.extend(implement(&interface, TokenStream::new(), part));
    }
    if let Some(compile) = library.as_ref().and_then(|it| it.regexes.as_ref()) {
        record.extend(quote!(#recorder.regexes(#compile);));
    }
    let library: TokenStream =
        optional(library.map(|Library { kind, .. }| quote!(__source::Library::#kind)));
    let name: String = name.unraw().to_string();
    let declaration: TokenStream = quote! {
        const DECLARATION: &'static __source::Declaration =
            &__source::Declaration { name: #name, rules: &[#(#data),*], built_in: false, library: #library };
    };
    output.extend(implement(
        &quote!(RelationItem<#markers>),
        declaration,
        record,
    ));
    output
}

/// A type parameter ranges over types as rules see them. Also gives the tuple of their markers.
fn with_term_bounds(generics: &Generics) -> (Generics, TokenStream) {
    let mut bounded: Generics = generics.clone();
    let mut markers: Vec<Ident> = Vec::new();
    for parameter in generics.type_params() {
        let name: &Ident = &parameter.ident;
        let marker: Ident = format_ident!("__Marker{}", markers.len());
        bounded.params.push(parse_quote!(#marker));
        let bound: syn::WherePredicate =
            parse_quote!(#name: ::pbt_harness::__private::Unboxed<#marker>);
        bounded.make_where_clause().predicates.push(bound);
        markers.push(marker);
    }
    (bounded, quote!((#(#markers,)*)))
}
