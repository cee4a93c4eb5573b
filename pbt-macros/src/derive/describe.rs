//! The body of `Describe::describe_term`.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{Ident, Member, Path, Type};

use super::expand::{bound_type, local, private, shown_at, through};
use super::model::{Binder, Definition, Field, Notation, Variant};

pub(super) fn body(definition: &Definition, marker: &TokenStream) -> TokenStream {
    let (private, types): (TokenStream, Ident) = (private(), local("types"));
    let has_variables: bool = definition.variable().is_some();
    let variants = definition.constructors().map(|(_, it)| variant(it));
    let unnamed = (definition.variants.iter()).filter(|it| it.names().next().is_none());
    let checks = unnamed
        .flat_map(Variant::binders)
        .map(|it| require_indices(definition, it));
    let declared: TokenStream = quote! {
        #(#checks)*
        #private::declare_derived::<Self, #marker>(#types, #has_variables, |#types| {
            ::std::vec![#(#variants),*]
        })
    };
    with_discriminants(declared, definition)
}

fn with_discriminants(body: TokenStream, definition: &Definition) -> TokenStream {
    if (definition.variants.iter()).all(|it| it.discriminant.is_none()) {
        return body;
    }
    let (private, repr): (TokenStream, &Ident) = (private(), &definition.repr);
    let [types, declared, written] = ["types", "declared", "written"].map(local);
    let values = definition.variants.iter().map(|it| match &it.discriminant {
        Some(value) => quote!(::core::option::Option::Some(#value)),
        None => quote!(::core::option::Option::None),
    });
    let are_constructors = definition.variants.iter().map(|it| it.var.is_none());
    quote! {
        let #declared = { #body };
        #[allow(clippy::all, overflowing_literals, unused_parens, unused_braces)]
        let #written: &[::core::option::Option<::core::primitive::#repr>] = &[#(#values),*];
        #private::declare_discriminants(#types, #declared, #written, &[#(#are_constructors),*])
    }
}

/// Adds the type's invariant to the `body` that declares it.
pub(super) fn with_invariant(body: &TokenStream, relation: &Path) -> TokenStream {
    let private: TokenStream = private();
    let [types, declared, recorder] = ["types", "declared", "recorder"].map(local);
    let record: TokenStream = quote_spanned! {shown_at(relation)=>
        #recorder.relation(#relation {
            signature: ::pbt_harness::__private::rules::Slot::<
                fn(Self) -> ::pbt_harness::__private::rules::typing::Goal
            >::NEW,
        })
    };
    quote! {
        let #declared = { #body };
        #private::rules::declare_invariant::<Self>(#types, #declared, |#recorder| #record)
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
        Member::Unnamed(index) => index.index.to_string(),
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
fn require_indices(definition: &Definition, binder: &Binder) -> TokenStream {
    let span: Span = shown_at(&binder.span);
    let check = |ty: TokenStream| {
        let named: TokenStream = through("Bindable", &ty, "NAMED");
        quote_spanned!(span=> ::core::assert!(
            !#named,
            "this binds a named variable, so its variant needs a `#[term(name)]` field",
        ))
    };
    // An item cannot use generics; an inline constant can, but `cargo check` passes over it.
    if definition.generics.params.is_empty() {
        let own: TokenStream = definition.path.to_token_stream();
        let check: TokenStream = check(binder.ty.as_ref().map_or(own, Type::to_token_stream));
        quote_spanned!(span=> const _: () = #check;)
    } else {
        let check: TokenStream = check(bound_type(binder));
        quote_spanned!(span=> const { #check };)
    }
}
