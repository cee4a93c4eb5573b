//! Expands a relation into a struct and its implementation of `RelationItem`.
//!
//! A struct with braces lives only among types, so it clashes with no function or variable.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Generics, Ident, Type, parse_quote};

use super::check::{CheckedRule, Relation};
use super::parse::{Declaration, Signature};
use crate::language::{Expander, Signatures, imports, local, place};

/// Expands `relation`, whose `spec!` declares `siblings`.
pub(super) fn relation(relation: &Relation, siblings: &[Relation]) -> TokenStream {
    let Declaration {
        attributes,
        visibility,
        name,
        signature,
    } = &relation.declaration;
    let private: TokenStream = quote!(::pbt_harness::__private);
    let (generics, ty, body): (Generics, TokenStream, Body) = match signature {
        Ok(signature) => {
            let parameters: &[Type] = &signature.parameters;
            let ty = quote!(#private::rules::Slot<fn(#(#parameters),*) -> #private::rules::typing::Goal>);
            (
                signature.generics.clone(),
                ty,
                body(relation, signature, siblings),
            )
        }
        // rustc says nothing more about the uses of a type that is an error.
        Err(error) => (
            Generics::default(),
            error.to_compile_error(),
            Body::default(),
        ),
    };
    let Body { rules, record } = body;
    let conditions = attributes.iter().filter(|it| it.path().is_ident("cfg"));
    let (_, arguments, bounds) = generics.split_for_impl();
    let (bounded, markers): (Generics, Vec<Ident>) = with_term_bounds(&generics);
    let (parameters, _, term_bounds) = bounded.split_for_impl();
    let (imports, text): (TokenStream, String) = (imports(), name.unraw().to_string());
    let recorder: Ident = local("recorder", Span::call_site());
    quote! {
        #(#attributes)*
        #[allow(non_camel_case_types, dead_code, private_interfaces, missing_debug_implementations)]
        #visibility struct #name #generics #bounds {
            #[doc(hidden)]
            #visibility signature: #ty,
        }

        #(#conditions)*
        const _: () = {
            #imports

            #[automatically_derived]
            impl #parameters __rules::RelationItem<(#(#markers,)*)> for #name #arguments #term_bounds {
                const DECLARATION: &'static __source::Declaration =
                    &__source::Declaration { name: #text, rules: &[#(#rules),*], built_in: false };

                // Keeps what the rules mention in use, even if no query reaches them.
                #[allow(dead_code)]
                fn record(#recorder: &mut __rules::Recorder) { #record }
            }
        };
    }
}

#[derive(Default)]
struct Body {
    /// Each rule as static data.
    rules: Vec<TokenStream>,
    record: TokenStream,
}

/// A type parameter ranges over types as rules see them.
fn with_term_bounds(generics: &Generics) -> (Generics, Vec<Ident>) {
    let mut bounded: Generics = generics.clone();
    let mut markers: Vec<Ident> = Vec::new();
    for parameter in generics.type_params() {
        let name: &Ident = &parameter.ident;
        let marker: Ident = format_ident!("__Marker{}", markers.len());
        bounded.params.push(parse_quote!(#marker));
        let bound =
            parse_quote!(#name: ::pbt_harness::__private::Term<#marker, Bare = #name> + 'static);
        bounded.make_where_clause().predicates.push(bound);
        markers.push(marker);
    }
    (bounded, markers)
}

fn body(relation: &Relation, signature: &Signature, siblings: &[Relation]) -> Body {
    let recorder: Ident = local("recorder", Span::call_site());
    let mut values: ParameterValues = ParameterValues::default();
    let own: Vec<Ident> = values.declare(&signature.parameters);
    // Working out a signature once, and not at each atom, keeps long relations quick to compile.
    let mut signatures: Signatures = Signatures::new();
    for Relation { declaration, .. } in siblings {
        let name: &Ident = &declaration.name;
        let calls = |rule: &CheckedRule| rule.clause.relations.contains(name);
        if let Ok(signature) = &declaration.signature
            && signature.generics.params.is_empty()
            && relation.rules.iter().any(calls)
        {
            let parameters: Vec<Ident> = match *name == relation.declaration.name {
                true => own.clone(),
                false => values.declare(&signature.parameters),
            };
            signatures.insert(name.clone(), parameters);
        }
    }
    let (names, checks): (&[Ident], TokenStream) =
        (&values.names, Expander::never_run(&values.checks));
    let types: &[Type] = &signature.parameters;
    let mut record: TokenStream = quote! {
        #(#recorder.parameter(__Slot::<#types>::NEW);)*
        #[allow(unused_variables)]
        let (#(#names,)*);
        #checks
    };
    let is_generic: bool = signature.generics.type_params().next().is_some();
    let expand = |rule: &CheckedRule| {
        let mut expander: Expander<'_> = Expander::new(&rule.clause, &signatures, is_generic);
        let (variables, head): (TokenStream, TokenStream) =
            (expander.variables(), expander.head(&own));
        let body: TokenStream = expander.goals().pop().unwrap_or_else(Expander::truth);
        let (weight, place): (u32, TokenStream) = (rule.weight, place(rule.span));
        expander.finish().into_block().to_tokens(&mut record);
        quote!(__source::Rule { variables: #variables, head: #head, body: #body, weight: #weight, place: #place })
    };
    let rules: Vec<TokenStream> = relation.rules.iter().map(expand).collect();
    Body { rules, record }
}

/// Values of parameter types, as rules see those, for the checks of all rules to share.
#[derive(Default)]
struct ParameterValues {
    names: Vec<Ident>,
    checks: TokenStream,
}

impl ParameterValues {
    fn declare(&mut self, types: &[Type]) -> Vec<Ident> {
        let first: usize = self.names.len();
        for ty in types {
            let name: Ident = local(&format!("parameter{}", self.names.len()), ty.span());
            self.checks.extend(quote::quote_spanned! {name.span()=>
                #name = __typing::view(&__typing::value(__Slot::<#ty>::NEW)).bare();
            });
            self.names.push(name);
        }
        self.names[first..].to_vec()
    }
}
