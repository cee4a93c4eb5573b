//! The implementations for a type, and what their bodies share.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use super::bounds::Header;
use super::model::{Binder, Definition, Field, Notation, Origin, Variant};
use super::{decode, describe, encode, restated, view};
use crate::replace::with_span;

/// The bodies of the generated methods.
pub(super) struct Bodies {
    pub(super) describe: TokenStream,
    pub(super) encode: TokenStream,
    pub(super) decode: TokenStream,
    /// `Bindable::NAMED`, if the type has variables.
    pub(super) named: Option<TokenStream>,
}

pub(super) fn implementation(definition: &Definition) -> TokenStream {
    let named = |variant: &Variant| through("Variable", &variant.fields[0].ty, "NAMED");
    let marker: TokenStream = Header::new(definition).marker;
    let mut bodies: Bodies = match &definition.view {
        Some(view) => view::bodies(view, &marker),
        None => Bodies {
            describe: describe::body(definition, &marker),
            encode: encode::body(definition, &marker),
            decode: decode::body(definition),
            named: definition.variable().map(named),
        },
    };
    if let Some(relation) = &definition.invariant {
        bodies.describe = describe::with_invariant(&bodies.describe, relation);
    }
    assemble(definition, &bodies)
}

/// Implementations that never run, to go with an error: they keep each use of the type from
/// being one more.
pub(super) fn fallback(definition: &Definition) -> TokenStream {
    if definition.generics.lifetimes().next().is_some() {
        // No implementation compiles for a type that borrows.
        return TokenStream::new();
    }
    let never: TokenStream = quote!(::core::unreachable!());
    let bodies: Bodies = Bodies {
        describe: never.clone(),
        encode: never.clone(),
        decode: never,
        named: Some(quote!(false)),
    };
    assemble(definition, &bodies)
}

fn assemble(definition: &Definition, bodies: &Bodies) -> TokenStream {
    let Bodies {
        describe,
        encode,
        decode,
        named,
    } = bodies;
    let private: TokenStream = private();
    let [types, encoder, slot, decoder, part] =
        ["types", "encoder", "slot", "decoder", "part"].map(local);
    let header: Header = Header::new(definition);
    let marker: &TokenStream = &header.marker;
    let mut items: TokenStream = match definition.origin {
        Origin::Derived => TokenStream::new(),
        // The local type that the orphan rule asks for.
        Origin::Extern => quote!(
            pub struct __PbtExtern<M>(M);
        ),
    };
    items.extend(restated::probe(definition));
    items.extend((definition.view.iter()).map(|it| view::implementations(it, &header)));
    items.extend(header.implement(
        "Describe",
        &quote! {
            type Bare = Self;

            fn describe_term(#types: &mut #private::Types) -> #private::TypeIx { #describe }
        },
    ));
    items.extend(header.implement(
        "Encode",
        &quote! {
            fn encode_term<'__pbt>(
                &'__pbt self,
                #encoder: &mut #private::Encoder<'__pbt>,
                #slot: #private::Slot,
            ) { #encode }
        },
    ));
    items.extend(header.implement(
        "Term",
        &quote! {
            fn decode_term(
                #decoder: &mut #private::Decoder<'_>,
                #part: #private::Part,
            ) -> ::core::option::Option<Self> { #decode }
        },
    ));
    if let Some(named) = named {
        items.extend(header.implement(
            "Bindable",
            &quote! {
                const NAMED: ::core::primitive::bool = #named;

                fn describe_variable(#types: &mut #private::Types) -> #private::TypeIx {
                    <Self as #private::Describe<#marker>>::describe_term(#types)
                }
            },
        ));
    }
    quote! {
        #[allow(deprecated, clippy::question_mark)]
        const _: () = { #items };
    }
}

pub(super) fn private() -> TokenStream {
    quote!(::pbt_harness::__private)
}

/// A variable of generated code. Hygiene does not hide the user's constants, so it has a prefix.
pub(super) fn local(name: &str) -> Ident {
    format_ident!("__pbt_{name}", span = Span::mixed_site())
}

/// A span of generated code whose errors are shown at `tokens`.
pub(super) fn shown_at(tokens: &impl Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}

/// `<ty as Trait<_>>::item`, for a trait of the private module.
pub(super) fn through(name: &str, ty: &impl ToTokens, item: &str) -> TokenStream {
    let span: Span = shown_at(&ty);
    let marker: Option<TokenStream> = (name != "VariableName").then(|| quote_spanned!(span=> <_>));
    let (name, item): (Ident, Ident) = (Ident::new(name, span), Ident::new(item, span));
    quote_spanned!(span=> <#ty as ::pbt_harness::__private::#name #marker>::#item)
}

/// The type of the variable that `binder` binds.
pub(super) fn bound_type(binder: &Binder) -> TokenStream {
    match &binder.ty {
        Some(ty) => ty.to_token_stream(),
        None => quote!(Self),
    }
}

/// The variable that holds a field, or a reference to it.
pub(super) fn field_variable(field: &Field) -> Ident {
    format_ident!("__pbt_field{}", field.position, span = shown_at(&field.ty))
}

/// `variant` made from its [`field_variable`]s. By this and [`pattern`], rustc checks a restatement
/// against the real definition.
pub(super) fn construction(definition: &Definition, variant: &Variant) -> TokenStream {
    with_fields(definition, variant, &TokenStream::new())
}

/// Sets the [`field_variable`]s. It leaves a missing field for [`construction`] to report.
pub(super) fn pattern(definition: &Definition, variant: &Variant) -> TokenStream {
    with_fields(definition, variant, &quote!(..))
}

fn with_fields(definition: &Definition, variant: &Variant, rest: &TokenStream) -> TokenStream {
    let (name, span): (&Ident, Span) = (&variant.name, shown_at(&variant.name));
    let name: Ident = with_span(name, span);
    let path: TokenStream = match definition.is_enum {
        true => quote_spanned!(span=> Self::#name),
        false => quote_spanned!(span=> Self),
    };
    let members = variant.fields.iter().map(|field| &field.member);
    let variables = variant.fields.iter().map(field_variable);
    match variant.notation {
        Notation::Unit => path,
        Notation::Positional => quote_spanned!(span=> #path(#(#variables,)* #rest)),
        Notation::Named => quote_spanned!(span=> #path { #(#members: #variables,)* #rest }),
    }
}
